"""Which files a run has read, so that it writes over none of them."""

import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from lode_rdf.errors import LodeError

_current: ContextVar["Inputs | None"] = ContextVar("inputs", default=None)


class _Input(NamedTuple):
    name: str
    is_given: bool  # by the user, and not only reached through another file


class Inputs:
    """A file is known by its device and inode, so a link to it or another spelling of its name is the same file."""

    def __init__(self) -> None:
        self._files: dict[tuple[int, int], _Input] = {}

    @contextmanager
    def recording(self) -> Iterator[None]:
        token = _current.set(self)
        try:
            yield
        finally:
            _current.reset(token)

    def add(self, path: str | os.PathLike[str], *, is_given: bool) -> None:
        if (key := _identity(path)) and (is_given or key not in self._files):
            self._files[key] = _Input("the standard input" if path == "-" else os.fspath(path), is_given)

    def protect(self, output: str, *, is_revision: bool = False) -> None:
        """Refuse an output that is an input. A revision of the given files may take the place of one of them."""
        found = self._files.get(key) if (key := _identity(output)) else None
        if found and not (is_revision and found.is_given):
            same = "" if found.name == output else f" the same file as {found.name},"
            raise LodeError(f"cannot write {output}: it is{same} an input of this command; name another file")


def note_input(path: str | os.PathLike[str], *, is_given: bool = False) -> None:
    """Tell whoever is recording that this file was used. `"-"` stands for the standard input."""
    if inputs := _current.get():
        inputs.add(path, is_given=is_given)


def is_same_file(first: str, second: str) -> bool:
    """Whether writing one would write over the other. Neither need exist."""
    if os.path.exists(first):  # noqa: PTH110 (Path.exists raises on a name that is too long)
        return (key := _identity(first)) is not None and key == _identity(second)
    return os.path.realpath(first) == os.path.realpath(second)


def _identity(path: str | os.PathLike[str]) -> tuple[int, int] | None:
    """None for what no write can replace: a missing file, a pipe, a terminal."""
    try:
        status = os.fstat(sys.stdin.fileno()) if path == "-" else os.stat(path)  # noqa: PTH116
    except (OSError, ValueError):
        return None
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None
