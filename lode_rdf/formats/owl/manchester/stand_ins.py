"""What Protégé's Manchester syntax has no form for.

Such a statement is written twice: as the nearest thing that Protégé does read, if there is one, and exactly, in
Functional syntax, inside comments that only we read. Reading those comments back takes the stand-in out again.
"""

import re

from lode_rdf.formats.course_terms import UNDECLARED
from lode_rdf.logic.concepts import And
from lode_rdf.logic.names import Etype, Inverse, Name, Value, inverse
from lode_rdf.logic.statements import (
    Annotation,
    Assertion,
    Chain,
    Characteristic,
    Declaration,
    Domain,
    DtypeDefinition,
    Equivalence,
    Inclusion,
    InverseProperties,
    Range,
    Relation,
    Rule,
    Statement,
    SubProperty,
    Told,
    Trait,
)

MARK = "#lode: "
EXPLANATION = "# Manchester syntax has no exact form for these statements. Protégé skips them; lode reads them."

_MIRRORED = {Trait.FUNCTIONAL: Trait.INVERSE_FUNCTIONAL, Trait.INVERSE_FUNCTIONAL: Trait.FUNCTIONAL}


def commented(text: str) -> str:
    """A literal may hold either line break, and each would end the comment."""
    return MARK + re.sub(r"\r\n|\r|\n", lambda match: match[0] + MARK, text)


def uncommented(line: str) -> str:
    return line.removeprefix(MARK).replace("\r" + MARK, "\r")


def undeclared(name: Name) -> Told:
    """Gives a name's kind, and says that its frame is no declaration."""
    return Told(Declaration(name), (Annotation(UNDECLARED, Value("")),))


def stand_in(told: Told) -> Told:
    """A statement of the same meaning that fits in a frame. Most stand for themselves."""
    takes_annotations = not isinstance(told.statement, Declaration | DtypeDefinition | Rule)
    return Told(_framed(told.statement), told.annotations if takes_annotations else ())


def _framed(statement: Statement) -> Statement:
    match statement:
        case Inclusion(sub, sup) if not isinstance(sub, Etype) and not isinstance(sup, Etype):
            return Equivalence((sub, And((sub, sup))))
        case Domain(Inverse(role), concept):
            return Range(role, concept)
        case Range(Inverse(role), concept):
            return Domain(role, concept)
        case Characteristic(trait, Inverse(role)):
            return Characteristic(_MIRRORED.get(trait, trait), role)
        case SubProperty(Inverse(sub_role), Inverse(sup_role)):
            return SubProperty(sub_role, sup_role)
        case Chain(steps, Inverse(role)):
            return Chain(tuple(map(inverse, reversed(steps))), role)
        case InverseProperties(roles) if all(isinstance(role, Inverse) for role in roles):
            return InverseProperties(tuple(map(inverse, roles)))
        case Rule(body, head):
            return Rule(tuple(map(_forwards, body)), tuple(map(_forwards, head)))
    return statement


def _forwards(atom: Assertion) -> Assertion:
    match atom:
        case Relation(Inverse(role), subject, target) if not isinstance(target, Value):
            return Relation(role, target, subject)
    return atom
