"""An axiom is put to the expansion as hypotheses: assume something about fresh entities, and see what follows."""

from itertools import combinations
from typing import TypeAlias, assert_never

from lode_rdf.logic import statements as s
from lode_rdf.logic.concepts import And, AtMost, Only
from lode_rdf.logic.core import CoreAxiom
from lode_rdf.logic.names import BOTTOM, TOP, Anonymous, Attribute, Etype

Hypothesis: TypeAlias = tuple[list[s.Assertion], s.Assertion]  # the assumptions, and what must follow


def hypotheses(axiom: CoreAxiom) -> list[Hypothesis] | None:
    """The axiom follows if all of these hold. None if it cannot be tested so."""
    x, y, z = map(_fresh, range(3))
    absurd = s.Instance(BOTTOM, x)
    match axiom:
        case s.Inclusion(Etype(TOP.iri), Only(role, filler)) if not isinstance(role, Attribute):
            return [([s.Relation(role, x, y)], s.Instance(filler, y))]
        case s.Inclusion(Etype(TOP.iri), AtMost(1, role, Etype(TOP.iri))):
            return [([s.Relation(role, x, y), s.Relation(role, x, z)], s.Same((y, z)))]
        case s.Inclusion(sub, sup):
            return [([s.Instance(sub, x)], s.Instance(sup, x))]
        case s.Disjointness(concepts):
            return [([s.Instance(And(pair), x)], absurd) for pair in combinations(concepts, 2)]
        case s.SubProperty(Attribute()) | s.DisjointProperties((Attribute(), *_)):
            return None  # there is no fresh value, of which nothing is known
        case s.SubProperty(narrower, wider):
            return [([s.Relation(narrower, x, y)], s.Relation(wider, x, y))]
        case s.DisjointProperties(roles):
            return [([s.Relation(each, x, y) for each in pair], absurd) for pair in combinations(roles, 2)]
        case s.Chain(steps, implied):
            path = (s.Relation(step, _fresh(at), _fresh(at + 1)) for at, step in enumerate(steps))
            return [([s.Instance(TOP, x), *path], s.Relation(implied, x, _fresh(len(steps))))]
        case s.Key() | s.Rule() | s.DtypeDefinition():
            return None
    assert_never(axiom)


def _fresh(number: int) -> Anonymous:
    """No told entity has a negative number."""
    return Anonymous(-1 - number)
