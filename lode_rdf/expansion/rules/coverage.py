"""What each expansion can use of a concept in negation normal form, and a word for what it cannot."""

from collections.abc import Iterable, Iterator
from typing import assert_never

from lode_rdf.logic import concepts as c
from lode_rdf.logic.concepts import And, AtLeast, AtMost, Not, OneOf, Only, Or, Some, disjuncts, is_data_range
from lode_rdf.logic.expression import Expression
from lode_rdf.logic.names import BOTTOM, DATA, Attribute, Concept, Dtype, Etype, ObjectProperty
from lode_rdf.logic.normal import nnf
from lode_rdf.logic.sealed import sealed


def obstacle_at_top(concept: Concept, *, full: bool) -> str | None:
    """What keeps the rules from drawing all that the outermost construct says."""
    match kind := sealed(concept):
        case Or():
            return None if full and as_implication(kind) else "⊔"
        case OneOf(members):
            return None if full and len(members) == 1 else "{…}"
        case Some(_, OneOf((_,))) | c.HasValue():
            return None if full else "{…}"
        case c.HasSelf():
            return None if full else "Self"
        case AtMost(1, Attribute(), filler) if filler != DATA:
            return "counting"
        case AtLeast(count) | AtMost(count) | c.Exactly(count):
            return None if full and count <= 1 else "counting"
        case Etype() | Dtype() | c.Restricted() | Not() | And() | Some() | Only():
            return None
    assert_never(kind)


def obstacles_on_the_right(concept: Concept, *, full: bool) -> Iterator[str]:
    if is_data_range(concept):
        return
    if obstacle := obstacle_at_top(concept, full=full):
        yield obstacle
    match concept:
        case Some(_, OneOf((_,))):
            pass
        case Some(Attribute(), _) | AtLeast(1, Attribute(), _):
            yield "a value that is not known"
        case And(operands):
            for operand in operands:
                yield from obstacles_on_the_right(operand, full=full)
        case Some(_, inner) | Only(_, inner) | AtLeast(1, _, inner):
            yield from obstacles_on_the_right(inner, full=full)
        case Not(inner):
            yield from () if full else obstacles_on_the_right(inner, full=full)
        case AtMost(0, _, inner):
            yield from obstacles_on_the_right(nnf(inner, negated=True), full=full)
        case AtMost(1, _, inner):
            yield from obstacles_on_the_left(inner)
        case Or() if implication := as_implication(concept):
            yield from obstacles_on_the_right(implication[1], full=full)


def obstacles_on_the_left(concept: Concept) -> Iterator[str]:
    """The constructs that facts alone never establish. The rules see them only where an axiom hands them over."""
    if is_data_range(concept):
        return
    match kind := sealed(concept):
        case And(operands) | Or(operands):
            for operand in operands:
                yield from obstacles_on_the_left(operand)
        case Some(_, inner) | AtLeast(1, _, inner):
            yield from obstacles_on_the_left(inner)
        case Not() | Only():
            yield "¬ on the left" if isinstance(kind, Not) else "∀ on the left"
        case AtLeast() | AtMost() | c.Exactly():
            yield "counting"
        case Etype() | Dtype() | c.Restricted() | OneOf() | c.HasValue() | c.HasSelf():
            pass
        case _:
            assert_never(kind)


def built_in_properties(parts: Iterable[Expression]) -> Iterator[str]:
    if any(isinstance(part, (ObjectProperty, Attribute)) and part.is_builtin for part in parts):
        yield "the universal or the empty property"


def is_of_use(concept: Concept, *, full: bool) -> bool:
    """Whether the rules draw anything from the concept."""
    if isinstance(concept, And):
        return any(is_of_use(operand, full=full) for operand in concept.operands)
    return obstacle_at_top(concept, full=full) is None or (full and isinstance(concept, AtLeast))


def as_implication(union: Or) -> tuple[list[Concept], Concept] | None:
    """The conditions and the conclusion of a ⊔ that leaves no choice: ¬A ⊔ B says that an A is a B."""
    conditions, conclusions = [], []
    for operand in disjuncts(union):
        if any(obstacles_on_the_left(negation := nnf(operand, negated=True))):
            conclusions.append(operand)
        else:
            conditions.append(negation)
    return None if len(conclusions) > 1 else (conditions, conclusions[0] if conclusions else BOTTOM)
