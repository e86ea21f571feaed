"""Names that the reasoner makes up for its own use, and that no knowledge base has."""

from typing import TypeVar

from lode_rdf.logic.names import LODE, Anonymous, Name

N = TypeVar("N", bound=Name)

_NAMESPACE = LODE + "helper-"

# Two entities about which nothing is known. Those of a knowledge base count up from 1.
X, Y = Anonymous(-1), Anonymous(-2)


def fresh(kind: type[N], label: object) -> N:
    return kind(f"{_NAMESPACE}{label}")


def is_fresh(leaf: Name | Anonymous) -> bool:
    return leaf.number < 0 if isinstance(leaf, Anonymous) else leaf.iri.startswith(_NAMESPACE)
