"""Keeps Python's garbage collector out of bulk work."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager

_MANY_BLOCKS = 100_000


@contextmanager
def collector_paused() -> Iterator[None]:
    """Loading and saving make millions of objects and no cycles, and Python would search them again and again."""
    was_enabled, blocks = gc.isenabled(), sys.getallocatedblocks()
    gc.disable()
    try:
        yield
    finally:
        if sys.getallocatedblocks() - blocks > _MANY_BLOCKS and not gc.get_freeze_count():
            gc.freeze()  # and back: this moves the new objects to the oldest generation without looking at them
            gc.unfreeze()
        if was_enabled:
            gc.enable()
