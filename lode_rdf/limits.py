"""Bounds that turn runaway input into a quick refusal."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from enum import Enum

from lode_rdf.errors import LimitError, LodeError

_FRAMES_PER_LEVEL = 12
_overrides: ContextVar[dict[str, int]] = ContextVar("limits")


class Limit(Enum):
    NESTING = 256, "levels of nesting"
    UNFOLDED = 1_000_000, "symbols in the unfolded definitions"
    ANONYMOUS = 1_000_000, "anonymous entities"
    XML_EXPANSION = 100_000_000, "characters from XML entities"
    UNPACKED = 1_000_000_000, "bytes after unpacking"
    CLAUSES = 3_000_000, "clauses in the search for a model"
    PROOF_SEARCH = 2_000_000, "tries in the search for a proof"

    def __init__(self, default: int, unit: str) -> None:
        self.default = default
        self.unit = unit

    @property
    def keyword(self) -> str:
        return self.name.lower()

    @property
    def flag(self) -> str:
        return "--max-" + self.keyword.replace("_", "-")

    @property
    def bound(self) -> int:
        return _overrides.get({}).get(self.keyword, self.default)

    def check(self, amount: int, where: object = None) -> None:
        """Refuse an amount past this limit."""
        if amount > self.bound:
            raise LimitError(
                f"{f'{where}: ' if where else ''}past the limit of {self.bound:,} {self.unit}; "
                f"raise it with {self.flag}, or in Python with lode.limited({self.keyword}=…)"
            )
        if self is Limit.NESTING and sys.getrecursionlimit() < 600 + amount * _FRAMES_PER_LEVEL:
            # Whatever is let in must also get through the recursive code that follows.
            sys.setrecursionlimit(1000 + amount * _FRAMES_PER_LEVEL)


@contextmanager
def limited(**bounds: int) -> Iterator[None]:
    """Change limits in a `with` block: nesting, unfolded, anonymous, xml_expansion, unpacked, clauses, proof_search."""
    known = [limit.keyword for limit in Limit]
    if unknown := sorted(bounds.keys() - known):
        raise LodeError(f"there is no limit called {unknown[0]}; the limits are {', '.join(known)}")
    token = _overrides.set(_overrides.get({}) | bounds)
    try:
        yield
    finally:
        _overrides.reset(token)
