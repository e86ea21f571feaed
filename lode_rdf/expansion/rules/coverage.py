"""What each expansion can use of a concept in negation normal form, and a word for what it cannot."""

from collections.abc import Iterator

from lode_rdf.logic.concepts import (
    And,
    AtLeast,
    AtMost,
    Cardinality,
    HasSelf,
    Junction,
    Not,
    OneOf,
    Only,
    Or,
    Some,
    disjuncts,
    is_data_range,
)
from lode_rdf.logic.names import BOTTOM, DATA, Attribute, Concept
from lode_rdf.logic.normal import nnf


def obstacle_at_top(concept: Concept, *, full: bool) -> str | None:
    """What keeps the rules from drawing all that the outermost construct says."""
    match concept:
        case Or():
            return None if full and as_implication(concept) else "⊔"
        case OneOf(members):
            return None if full and len(members) == 1 else "{…}"
        case Some(_, OneOf((_,))) if not full:
            return "{…}"
        case HasSelf() if not full:
            return "Self"
        case AtMost(1, Attribute(), filler) if filler != DATA:
            return "counting"
        case Cardinality(count):
            return None if full and count <= 1 else "counting"
    return None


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
    match concept:
        case _ if is_data_range(concept):
            pass
        case Junction(operands):
            for operand in operands:
                yield from obstacles_on_the_left(operand)
        case Some(_, inner) | AtLeast(1, _, inner):
            yield from obstacles_on_the_left(inner)
        case Not():
            yield "¬ on the left"
        case Only():
            yield "∀ on the left"
        case Cardinality():
            yield "counting"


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
