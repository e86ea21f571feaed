"""Normal forms: fewer constructs with the same meaning, for the engines to work on."""

from lode_rdf.logic.concepts import (
    And,
    AtLeast,
    AtMost,
    Cardinality,
    Exactly,
    HasValue,
    Not,
    OneOf,
    Only,
    Or,
    Some,
)
from lode_rdf.logic.names import BOTTOM, TOP, Concept
from lode_rdf.logic.statements import (
    Different,
    Instance,
    NegativeRelation,
    Relation,
    Same,
    Statement,
    ValueInstance,
)


def nnf(concept: Concept, *, negated: bool = False) -> Concept:
    """Negation normal form. `=n` becomes `≥n ⊓ ≤n`, and `HasValue` becomes `Some` of a `OneOf`."""
    match concept:
        case Not(operand):
            return nnf(operand, negated=not negated)
        case And(operands):
            return (Or if negated else And)(tuple(nnf(each, negated=negated) for each in operands))
        case Or(operands):
            return (And if negated else Or)(tuple(nnf(each, negated=negated) for each in operands))
        case Some(prop, filler):
            return (Only if negated else Some)(prop, nnf(filler, negated=negated))
        case Only(prop, filler):
            return (Some if negated else Only)(prop, nnf(filler, negated=negated))
        case HasValue(prop, value):
            return nnf(Some(prop, OneOf((value,))), negated=negated)
        case Cardinality():
            return _counting_nnf(concept, negated)
    if negated and concept in (TOP, BOTTOM):
        return BOTTOM if concept == TOP else TOP
    return Not(concept) if negated else concept


def _counting_nnf(concept: Cardinality, negated: bool) -> Concept:
    count, prop, filler = concept.count, concept.property, nnf(concept.filler)
    at_least: Concept = AtLeast(count, prop, filler)
    at_most: Concept = AtMost(count, prop, filler)
    if negated:
        at_least, at_most = AtMost(count - 1, prop, filler) if count else BOTTOM, AtLeast(count + 1, prop, filler)
    if isinstance(concept, Exactly):
        return (Or if negated else And)((at_least, at_most))
    return at_least if isinstance(concept, AtLeast) else at_most


def negation(assertion: Statement) -> Statement | None:
    """The one assertion that holds exactly when this one does not, if there is one."""
    match assertion:
        case Instance(concept, entity):
            return Instance(concept.operand if isinstance(concept, Not) else Not(concept), entity)
        case ValueInstance(values, value):
            return ValueInstance(values.operand if isinstance(values, Not) else Not(values), value)
        case Relation(prop, subject, target):
            return NegativeRelation(prop, subject, target)
        case NegativeRelation(prop, subject, target):
            return Relation(prop, subject, target)
        case Same((_, _) as pair):
            return Different(pair)
        case Different((_, _) as pair):
            return Same(pair)
    return None
