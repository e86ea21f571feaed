"""Writing a file so that a failure leaves what was there untouched."""

import gzip
import os
import secrets
import shutil
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from lode_rdf.errors import LodeError

_ENDING_SIGNALS = [each for each in signal.Signals if each.name in ("SIGTERM", "SIGHUP", "SIGQUIT", "SIGXCPU")]
_litter: set[Path] = set()


def write_atomically(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Text is written as UTF-8 with Unix line ends everywhere, and packed if the name ends in `.gz`."""
    with replacing(path) as draft:
        data = content.encode() if isinstance(content, str) else content
        if Path(path).suffix.lower() == ".gz":
            data = gzip.compress(data, compresslevel=6, mtime=0)
        draft.write_bytes(data)


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """The file to write, which takes the place of this one if the block ends well."""
    target = Path(path)
    try:
        if target.is_dir():
            raise LodeError(f"cannot write {path}: it is a folder")
        if target.exists() and not target.is_file():
            yield target  # a pipe or a device must not be replaced
        else:
            with _draft_of(Path(os.path.realpath(target))) as draft:
                yield draft
    except FileNotFoundError:
        raise LodeError(f"cannot write {path}: there is no folder {target.parent}") from None
    except (OSError, ValueError) as error:
        raise LodeError(f"cannot write {path}: {getattr(error, 'strerror', None) or error}") from None


@contextmanager
def _draft_of(target: Path) -> Iterator[Path]:
    if target.is_symlink():  # though every link was followed
        raise OSError("it is a link that leads back to itself")
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError("it is read-only")
    with temporary(target.with_name(f".lode-{secrets.token_hex(8)}.tmp")) as draft:
        draft.touch(exist_ok=False)
        yield draft
        with draft.open("ab") as stream:
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)


@contextmanager
def temporary(path: Path) -> Iterator[Path]:
    """Remove the file or folder after the block, or before a signal ends the process, which runs no `finally`.

    The handlers last no longer than the blocks: Python would not get to run them while a solver is busy.
    """
    try:
        _litter.add(path)
        _swap_handlers(signal.SIG_DFL, _clear_up_and_end)
        yield path
    finally:
        _remove(path)
        _litter.discard(path)
        if not _litter:
            _swap_handlers(_clear_up_and_end, signal.SIG_DFL)


def _swap_handlers(old: Any, new: Any) -> None:
    for each in _ENDING_SIGNALS if threading.current_thread() is threading.main_thread() else ():
        if signal.getsignal(each) is old:
            signal.signal(each, new)


def _clear_up_and_end(number: int, _frame: object) -> None:
    for path in [*_litter]:
        _remove(path)
    signal.signal(number, signal.SIG_DFL)
    signal.raise_signal(number)


def _remove(path: Path) -> None:
    shutil.rmtree(path, ignore_errors=True)
    with suppress(OSError):
        path.unlink()
