"""Long work says how far it is; whoever has a terminal listens."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar

Advance = Callable[[int], None]
Listener = Callable[[str, int | None], AbstractContextManager[Advance]]

_listener: ContextVar[Listener | None] = ContextVar("progress", default=None)


def task(description: str, total: int | None = None) -> AbstractContextManager[Advance]:
    """Announce a piece of work. The function it yields takes the number of units just done."""
    listener = _listener.get()
    return listener(description, total) if listener else nullcontext(lambda _done: None)


@contextmanager
def reported_to(listener: Listener) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
