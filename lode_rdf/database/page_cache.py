"""Lets large files pass through the system's cache without staying in it.

Gigabytes that are read or written once would push out the tables and the spilled rows, which are read again. And a
virtual machine may take longer to provide a fresh page than to fill it.
"""

import os
import threading
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

LARGE = 64_000_000  # bytes

_PAUSE = 0.2  # seconds; each release also loses what the system has read ahead


def is_large_and_uncached(path: Path) -> bool:
    """Going by its middle. False where the system cannot tell."""
    with suppress(OSError, AttributeError), path.open("rb") as file:
        if (size := path.stat().st_size) >= LARGE:
            try:
                os.preadv(file.fileno(), [bytearray(1)], size // 2, os.RWF_NOWAIT)
            except BlockingIOError:
                return True
    return False


@contextmanager
def passing(paths: Collection[Path]) -> Iterator[None]:
    """While the block runs, keep releasing the pages of these files. Those that were written go to the disk first."""
    is_over = threading.Event()

    def keep_releasing() -> None:
        while not is_over.wait(_PAUSE):
            for path in filter(Path.is_file, paths):  # to open a pipe would take its data
                with suppress(OSError), path.open("rb") as file:
                    os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)

    if paths and hasattr(os, "posix_fadvise"):
        threading.Thread(target=keep_releasing, daemon=True).start()
    try:
        yield
    finally:
        is_over.set()
