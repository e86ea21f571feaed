"""Which kind of TBox an ontology has, and which description logic it is written in."""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import TypeAlias

from lode_rdf.expansion.results import Profile, TBoxKind
from lode_rdf.expansion.terminology import (
    Definition,
    DefinitionCycleError,
    definitions,
    in_order_of_use,
    is_proper_etype,
)
from lode_rdf.logic import statements as s
from lode_rdf.logic.concepts import Cardinality, HasSelf, HasValue, Not, OneOf, Only, Some, conjuncts, is_data_range
from lode_rdf.logic.core import CoreForm, core_forms
from lode_rdf.logic.expression import Expression, walk
from lode_rdf.logic.names import DATA, TOP, UNIVERSAL, Attribute, Dtype, Etype, Inverse, ObjectProperty, Value
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Statement, Trait

Obstacle: TypeAlias = tuple[Statement, str]
_AboutEtypes: TypeAlias = s.Inclusion | s.Equivalence | s.Disjointness | s.DisjointUnion | s.Key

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
    tbox: list[Statement] = [each for each in ontology.axioms() if isinstance(each, _AboutEtypes)]
    defining, logic = definitions(tbox), logic_name(ontology)
    labels = {each.etype for each in defining.values() if isinstance(each.statement, s.Equivalence)}
    # A teleontology may call two defined etypes disjoint, which does not count as defining one twice.
    rest = [statement for statement in tbox if not _keeps_labels_apart(statement, labels)]
    if rest and not any(obstacle for _, obstacle in _obstacles(rest, defining, labels)):
        return Profile(TBoxKind.TELEONTOLOGY, logic)
    for kind, obstacle in _obstacles(tbox, defining, labels):
        if obstacle:
            return Profile(kind, logic, *obstacle)
    return Profile(TBoxKind.TERMINOLOGY, logic)


def _obstacles(
    tbox: list[Statement], defining: dict[Statement, Definition], labels: set[Etype]
) -> Iterator[tuple[TBoxKind, Obstacle | None]]:
    """For each kind, what keeps a TBox of that kind from the next."""
    general = ((each, "it is not A ≡ C or A ⊑ C with a named etype A") for each in tbox if each not in defining)
    yield TBoxKind.GENERAL, next(general, None)
    told = [defining[statement] for statement in tbox]
    yield TBoxKind.DEFINITIONAL, _redefinition(told) or _cycle(told)
    faults = ((each.statement, fault) for each in told if (fault := _fault_in_genus_and_differentia(each, labels)))
    yield TBoxKind.TERMINOLOGY, next(faults, None)


def _redefinition(told: Iterable[Definition]) -> Obstacle | None:
    seen: set[Etype] = set()
    for etype, _, statement in told:
        if etype in seen:
            return statement, f"it defines {etype} a second time"
        seen.add(etype)
    return None


def _cycle(told: list[Definition]) -> Obstacle | None:
    try:
        in_order_of_use({each.etype: [each.body] for each in told})
    except DefinitionCycleError as cycle:
        first = cycle.etypes[0]
        return next(each.statement for each in told if each.etype == first), f"{first} uses itself ({cycle.path})"
    return None


def _keeps_labels_apart(statement: Statement, labels: set[Etype]) -> bool:
    match statement:
        case s.Inclusion(one, Not(other)):
            return one in labels and other in labels
        case s.Disjointness(operands):
            return labels.issuperset(operands)
    return False


def _fault_in_genus_and_differentia(definition: Definition, labels: set[Etype]) -> str | None:
    """The LoDE grammar: a named genus, then conjuncts that are an etype, ∃r.A or ∀r.A, or the negation of one."""
    if not isinstance(definition.statement, s.Equivalence):
        return "⊑ may only keep two defined etypes apart"
    operands = conjuncts(definition.body)
    named = [operand for operand in operands if is_proper_etype(operand)]
    if not named or len(operands) < 2:
        return "it is not a named genus ⊓ a differentia"
    genus = next((etype for etype in named if etype in labels), named[0])
    for differentia in (operand for operand in operands if operand != genus):
        assertion = differentia.operand if isinstance(differentia, Not) else differentia
        core = assertion
        if isinstance(assertion, Some | Only) and not isinstance(assertion.property, Inverse):
            core = assertion.filler
        if not isinstance(core, Etype | Dtype):
            return f"the differentia {differentia} is not an etype, ∃r.A or ∀r.A, nor the negation of one"
        if core in labels:
            return f"its differentia uses the defined etype {core}"
    return None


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
