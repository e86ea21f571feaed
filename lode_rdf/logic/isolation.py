"""Whether any model stays one with an isolated element more: one with no name, no etype and no link."""

from collections.abc import Iterable
from typing import assert_never

from lode_rdf.logic import concepts as c
from lode_rdf.logic.core import CoreForm
from lode_rdf.logic.expression import leaves
from lode_rdf.logic.names import TOP, UNIVERSAL, Concept, Dtype, Etype
from lode_rdf.logic.sealed import sealed
from lode_rdf.logic.statements import Chain, Disjointness, Inclusion


def allows_isolated_element(forms: Iterable[CoreForm]) -> bool:
    """False where that does not show. Only the universal property would let the other elements notice it."""
    return all(map(_is_kept, forms := list(forms))) and UNIVERSAL not in leaves(forms)


def _is_kept(form: CoreForm) -> bool:
    match form:
        case Inclusion(sub, sup):
            return not _holds(sub) or _holds(sup)
        case Disjointness(concepts):
            return sum(map(_holds, concepts)) <= 1
        case Chain(steps):
            return bool(steps)
    return True  # the others speak of links or of names


def _holds(concept: Concept) -> bool:
    match kind := sealed(concept):
        case Etype():
            return kind == TOP
        case c.Not(operand):
            return not _holds(operand)
        case c.And(operands):
            return all(map(_holds, operands))
        case c.Or(operands):
            return any(map(_holds, operands))
        case c.Only() | c.AtMost():
            return True
        case c.AtLeast(count) | c.Exactly(count):
            return count == 0
        case c.Some() | c.HasValue() | c.HasSelf() | c.OneOf() | c.Restricted() | Dtype():
            return False
    assert_never(kind)
