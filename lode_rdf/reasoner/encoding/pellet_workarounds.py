"""Equivalent forms of statements, for those that Pellet gets wrong as they are written."""

from collections.abc import Iterator

from lode_rdf.logic.concepts import And, AtLeast, AtMost, Cardinality, Exactly, HasSelf, Not, OneOf, Only, Some
from lode_rdf.logic.expression import Expression, map_parts, walk
from lode_rdf.logic.names import TOP, Attribute, Entity, Etype, Inverse, ObjectProperty, Value
from lode_rdf.logic.statements import Inclusion, Instance, Relation, Statement
from lode_rdf.reasoner.encoding.fresh import X, fresh

_ANCHOR = fresh(Entity, "anchor")
_UNUSED = fresh(Etype, "unused")
_LEADS_TO = fresh(ObjectProperty, "leads to")
_MENTIONS = fresh(Attribute, "mentions")


def worked_around(statement: Statement, *, names_matter: bool) -> Iterator[Statement]:
    if names_matter and isinstance(statement, Instance) and statement.entity == X:
        # Pellet takes an anonymous entity for a named one, so that a rule would act as an inclusion.
        statement = Instance(Some(_LEADS_TO, statement.concept), _ANCHOR)
    yield (simplified := map_parts(statement, _simplified))
    for part in walk(simplified):
        match part:
            case OneOf(members):  # `jvm.pellet` can keep apart only the values that are in the ABox
                yield from (Relation(_MENTIONS, _ANCHOR, each) for each in members if isinstance(each, Value))
            case Cardinality(_, ObjectProperty() | Inverse(), filler) if not isinstance(filler, Etype):
                # Pellet picks its method by the constructs that it sees, and it overlooks those in what is counted.
                yield Inclusion(_UNUSED, Only(_LEADS_TO, filler))


def _simplified(expression: Expression) -> Expression:
    """With no counting where a quantifier will do, and no inverse where it makes no difference."""
    match expression:
        case Value():
            return expression
        case HasSelf(Inverse(role)):
            return HasSelf(role)
        case Exactly(count, prop, filler):
            return _simplified(And((AtLeast(count, prop, filler), AtMost(count, prop, filler))))
        case AtLeast(0):
            return TOP
        case AtLeast(1, prop, filler):
            return _simplified(Some(prop, filler))
        case AtMost(0, prop, filler):
            return _simplified(Only(prop, Not(filler)))
    return map_parts(expression, _simplified)
