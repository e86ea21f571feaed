"""Ctrl-C, for a back end that cannot take it just as Python would."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial


@contextmanager
def on_interrupt(handle: Callable[[Callable[[], object]], object]) -> Iterator[None]:
    """In the block, Ctrl-C calls `handle` with what it would have done. Nothing changes where Python gets no Ctrl-C."""
    usual = signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or not callable(usual):
        yield
        return
    signal.signal(signal.SIGINT, lambda number, frame: handle(partial(usual, number, frame)))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)
