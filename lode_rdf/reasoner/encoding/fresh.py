"""Fresh names: the reasoner makes them up for its own use, and no knowledge base has them."""

from collections.abc import Iterator
from itertools import count
from typing import TypeVar

from lode_rdf.logic.names import LODE, Anonymous, Name

N = TypeVar("N", bound=Name)

_NAMESPACE = LODE + "fresh-"

# Two entities about which nothing is known. Those of a knowledge base count up from 1.
X, Y = Anonymous(-1), Anonymous(-2)


class FreshNames(dict[object, N]):
    """A name for each key, made when it is first looked up."""

    def __init__(self, kind: type[N], label: str) -> None:
        self._kind, self._label = kind, label

    def __missing__(self, key: object) -> N:
        return self.setdefault(key, fresh(self._kind, f"{self._label}{len(self)}"))


def fresh(kind: type[N], label: object) -> N:
    return kind(f"{_NAMESPACE}{label}")


def strangers() -> Iterator[Anonymous]:
    """X, Y, and ever more of their kind."""
    return map(Anonymous, count(-1, -1))


def is_fresh(leaf: Name | Anonymous) -> bool:
    return leaf.number < 0 if isinstance(leaf, Anonymous) else leaf.iri.startswith(_NAMESPACE)
