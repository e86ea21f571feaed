"""Whether any model stays one with an isolated element more: one with no name and no link."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import assert_never

from lode_rdf.logic import concepts as c
from lode_rdf.logic.core import CoreForm
from lode_rdf.logic.expression import leaves
from lode_rdf.logic.names import BOTTOM, TOP, UNIVERSAL, Concept, Dtype, Etype
from lode_rdf.logic.sealed import sealed
from lode_rdf.logic.statements import Chain, Disjointness, Inclusion


def allows_isolated_element(forms: Iterable[CoreForm]) -> bool:
    """False where that does not show. Only the universal property would let the other elements notice it."""
    forms, etypes = list(forms), {TOP}
    for form in forms:  # as in ¬A ⊑ B
        if isinstance(form, Inclusion) and isinstance(form.sup, Etype) and _holds(etypes, form.sub):
            etypes.add(form.sup)
    is_kept = partial(_is_kept, partial(_holds, etypes))
    return BOTTOM not in etypes and all(map(is_kept, forms)) and UNIVERSAL not in leaves(forms)


def _is_kept(holds: Callable[[Concept], bool], form: CoreForm) -> bool:
    match form:
        case Inclusion(sub, sup):
            return not holds(sub) or holds(sup)
        case Disjointness(concepts):
            return sum(map(holds, concepts)) <= 1
        case Chain(steps):
            return bool(steps)
    return True  # the others speak of links or of names


def _holds(etypes: set[Etype], concept: Concept) -> bool:
    """Of an isolated element that has just these etypes."""
    match kind := sealed(concept):
        case Etype():
            return kind in etypes
        case c.Not(operand):
            return not _holds(etypes, operand)
        case c.And(operands):
            return all(_holds(etypes, each) for each in operands)
        case c.Or(operands):
            return any(_holds(etypes, each) for each in operands)
        case c.Only() | c.AtMost():
            return True
        case c.AtLeast(count) | c.Exactly(count):
            return count == 0
        case c.Some() | c.HasValue() | c.HasSelf() | c.OneOf() | c.Restricted() | Dtype():
            return False
    assert_never(kind)
