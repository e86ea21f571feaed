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

from lode_rdf.errors import LodeError

_ENDING_SIGNALS = [each for each in signal.Signals if each.name in ("SIGTERM", "SIGHUP", "SIGQUIT", "SIGXCPU")]


def write_atomically(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Text is written as UTF-8 with Unix line ends everywhere, and packed if the name ends in `.gz`."""
    target = Path(path)
    try:
        data = content.encode() if isinstance(content, str) else content
        if target.suffix.lower() == ".gz":
            data = gzip.compress(data, compresslevel=6, mtime=0)
        if target.is_dir():
            raise LodeError(f"cannot write {path}: it is a folder")
        if target.exists() and not target.is_file():
            target.write_bytes(data)  # a pipe or a device must not be replaced
        else:
            _replace(Path(os.path.realpath(target)), data)
    except FileNotFoundError:
        raise LodeError(f"cannot write {path}: there is no folder {target.parent}") from None
    except (OSError, ValueError) as error:
        raise LodeError(f"cannot write {path}: {getattr(error, 'strerror', None) or error}") from None


def _replace(target: Path, data: bytes) -> None:
    if target.is_symlink():  # though every link was followed
        raise OSError("it is a link that leads back to itself")
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError("it is read-only")
    with _temporary(target.with_name(f".lode-{secrets.token_hex(8)}.tmp")) as draft:
        with draft.open("xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)


@contextmanager
def _temporary(path: Path) -> Iterator[Path]:
    """Remove the file after the block, or before a signal ends the process, which runs no `finally`.

    The handlers last no longer than the block: Python would not get to run them while a solver is busy.
    """

    def remove_and_end(number: int, _frame: object) -> None:
        with suppress(OSError):
            path.unlink()
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)

    may_handle = threading.current_thread() is threading.main_thread()
    unhandled = [each for each in _ENDING_SIGNALS if may_handle and signal.getsignal(each) is signal.SIG_DFL]
    try:
        for each in unhandled:
            signal.signal(each, remove_and_end)
        yield path
    finally:
        with suppress(OSError):
            path.unlink()
        for each in unhandled:
            signal.signal(each, signal.SIG_DFL)
