"""Writing a file so that a failure leaves what was there untouched."""

import gzip
import os
import secrets
import shutil
from pathlib import Path

from lode_rdf.errors import LodeError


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
    draft = target.with_name(f".lode-{secrets.token_hex(8)}.tmp")
    try:
        with draft.open("xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
