"""Stand-ins for the statements that Protégé's Manchester syntax has no form for.

Such a statement is written twice: as the nearest thing that Protégé does read, if there is one, and exactly, in
Functional syntax, inside comments that only we read. Reading those comments back takes the stand-in out again.
"""

import re
from typing import Any

from lode_rdf.formats.course_terms import UNDECLARED
from lode_rdf.logic import statements as s
from lode_rdf.logic.concepts import And
from lode_rdf.logic.core import core_forms
from lode_rdf.logic.names import Etype, Inverse, Name, Value, inverse

MARK = "#lode: "
EXPLANATION = "# Manchester syntax has no exact form for these statements. Protégé skips them; lode reads them."

_MIRRORED = {s.Trait.FUNCTIONAL: s.Trait.INVERSE_FUNCTIONAL, s.Trait.INVERSE_FUNCTIONAL: s.Trait.FUNCTIONAL}


def commented(text: str) -> str:
    """A literal may hold either line break, and each would end the comment."""
    return MARK + re.sub(r"\r\n|\r|\n", lambda match: match[0] + MARK, text)


def uncommented(line: str) -> str:
    return line.removeprefix(MARK).replace("\r" + MARK, "\r")


def undeclared(name: Name) -> s.Told:
    """Gives a name's kind, and says that its frame is no declaration."""
    return s.Told(s.Declaration(name), (s.Annotation(UNDECLARED, Value("")),))


def stand_in(told: s.Told) -> s.Told:
    """A statement of the same meaning that fits in a frame. Most stand for themselves."""
    takes_annotations = not isinstance(told.statement, s.Declaration | s.DtypeDefinition | s.Rule)
    return s.Told(_framed(told.statement), told.annotations if takes_annotations else ())


def _framed(statement: s.Statement) -> s.Statement:
    match statement:
        case s.Inclusion(sub, sup) if not isinstance(sub, Etype) and not isinstance(sup, Etype):
            return s.Equivalence((sub, And((sub, sup))))
        case s.Domain(Inverse(role), concept):
            return s.Range(role, concept)
        case s.Range(Inverse(role), concept):
            return s.Domain(role, concept)
        case s.Characteristic(trait, Inverse(role)):
            return s.Characteristic(_MIRRORED.get(trait, trait), role)
        case s.SubProperty(Inverse(sub_role), Inverse(sup_role)):
            return s.SubProperty(sub_role, sup_role)
        case s.Chain(steps, Inverse(role)):
            return s.Chain(tuple(map(inverse, reversed(steps))), role)
        case s.InverseProperties(roles) if all(isinstance(role, Inverse) for role in roles):
            return s.InverseProperties(tuple(map(inverse, roles)))
        case s.Rule(body, head):
            return s.Rule(tuple(map(_forwards, body)), tuple(map(_forwards, head)))
    return statement


def _forwards(atom: s.Assertion) -> Any:
    """A link is written over a named property, as in its core form."""
    return core_forms(atom)[0] if isinstance(atom, s.Relation) else atom
