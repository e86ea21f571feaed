"""The time-out of one call to an engine."""

import time
from collections.abc import Iterable, Iterator
from typing import TypeVar

from lode_rdf.errors import LimitError

T = TypeVar("T")

_LONGEST_WAIT = 0.2  # on Windows, Ctrl-C is only noticed between waits
_ITEMS_BETWEEN_CHECKS = 1024


class Deadline:
    """With no `seconds`, it never passes. `work` names what is stopped when it does, and `advice` ends the message."""

    def __init__(self, seconds: float | None = None, work: str = "the reasoner", advice: str = "") -> None:
        self._seconds = seconds
        self._work, self._advice = work, advice
        self._start = time.monotonic()

    def check(self, work: str | None = None) -> float:
        """Raises once the time is up. Until then it says how long to wait, at most, before checking again."""
        if self._seconds is None:
            return _LONGEST_WAIT
        if (left := self._start + self._seconds - time.monotonic()) <= 0:
            stopped = f"{work or self._work} was stopped at the time-out of {self._seconds:g} s"
            raise LimitError(f"{stopped}; raise it with --timeout{self._advice}")
        return min(left, _LONGEST_WAIT)

    def watched(self, items: Iterable[T]) -> Iterator[T]:
        """The items of a long loop, for as long as there is time."""
        for index, item in enumerate(items):
            if index % _ITEMS_BETWEEN_CHECKS == 0:
                self.check()
            yield item
