"""Which kind of TBox an ontology has, and which description logic it is written in."""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import TypeAlias

from lode_rdf.expansion.results import KindCheck, Profile, TBoxKind, TheoryKind
from lode_rdf.expansion.theory_kinds import Theory
from lode_rdf.logic import statements as s
from lode_rdf.logic.concepts import Cardinality, HasSelf, HasValue, OneOf, is_data_range
from lode_rdf.logic.core import CoreForm, core_forms
from lode_rdf.logic.expression import Expression, walk
from lode_rdf.logic.names import DATA, TOP, UNIVERSAL, Attribute, Dtype, Inverse, ObjectProperty, Value
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Statement, Trait

_AboutEtypes: TypeAlias = s.Inclusion | s.Equivalence | s.Disjointness | s.DisjointUnion | s.Key

_FOLLOWING = {
    TBoxKind.GENERAL: TheoryKind.DEFINITIONAL,
    TBoxKind.DEFINITIONAL: TheoryKind.TERMINOLOGY,
    TBoxKind.TERMINOLOGY: TheoryKind.LODE_TELEONTOLOGY,
}
_LETTERS_OF_TRAITS = {
    Trait.FUNCTIONAL: "F",
    Trait.INVERSE_FUNCTIONAL: "IF",
    Trait.TRANSITIVE: "S",
    Trait.SYMMETRIC: "I",
    Trait.ASYMMETRIC: "R",
    Trait.REFLEXIVE: "R",
    Trait.IRREFLEXIVE: "R",
}


def profile(ontology: Ontology) -> Profile:
    """ETG links, domains, ranges and the RBox count for the logic, but not for the kind."""
    theory = Theory([each for each in ontology.axioms() if isinstance(each, _AboutEtypes)])
    sources = ontology.sources
    kinds = tuple(
        KindCheck(kind, *found, sources.get(found.statement) if found.statement else None) if found else KindCheck(kind)
        for kind, found in theory.obstacles.items()
    )
    obstacles = ((kind, theory.obstacles[following]) for kind, following in _FOLLOWING.items())
    kind, obstacle = next((each for each in obstacles if each[1]), (TBoxKind.TELEONTOLOGY, None))
    statement, reason = obstacle if obstacle and obstacle.statement else (None, None)
    cycle = tuple(theory.cycle.etypes) if theory.cycle else ()
    return Profile(kind, logic_name(ontology), statement, reason, kinds, cycle)


def logic_name(ontology: Ontology) -> str:
    """ALC, and a letter for each construct beyond it."""
    statements = chain(ontology.axioms(), ontology.compound_assertions())
    used = {letter for each in _with_meanings(statements) for part in walk(each) for letter in _letters(part)}
    if any(pairs and isinstance(prop, Attribute) for prop, pairs in ontology.facts.links.items()):
        used.add("D")
    base = "SR" if "R" in used else ("S" if "S" in used else "ALC") + "H" * ("H" in used)
    counting = next((letter for letter in "QNF" if letter in used), "")
    return base + "".join(letter for letter in "OI" if letter in used) + counting + "(D)" * ("D" in used)


def _with_meanings(statements: Iterable[Statement]) -> Iterator[Statement]:
    """Each statement and, unless its kind has letters of its own, its core forms."""
    for statement in statements:
        yield statement
        if not isinstance(statement, CoreForm | s.Characteristic | s.InverseProperties):
            yield from core_forms(statement)


def _letters(part: Expression) -> str:
    match part:
        case Attribute() | Dtype() | Value():
            return "D"
        case Inverse() | s.InverseProperties():
            return "I"
        case OneOf() if not is_data_range(part):
            return "O"
        case HasValue(_, value) if not isinstance(value, Value):
            return "O"
        case Cardinality(_, _, filler):
            return "N" if filler in (TOP, DATA) else "Q"
        case s.SubProperty() | s.EquivalentProperties():
            return "H"
        case s.Chain() | s.DisjointProperties() | HasSelf() | ObjectProperty(UNIVERSAL.iri):
            return "R"
        case s.Characteristic(trait, _):
            return _LETTERS_OF_TRAITS[trait]
    return ""
