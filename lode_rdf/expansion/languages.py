"""The course's languages, by the grammars on its slides. Each check says why a formula is outside, or gives None."""

from collections.abc import Callable, Container, Iterable

from lode_rdf.expansion.terminology import is_proper_etype
from lode_rdf.logic import statements as s
from lode_rdf.logic.answer import Question
from lode_rdf.logic.concepts import And, Junction, Not, Only, Some, conjuncts
from lode_rdf.logic.names import BOTTOM, TOP, Concept, Dtype, Etype, Inverse, Name


def outside_loe(formula: Question) -> str | None:
    """E(e), D(v), O(e, e) and A(e, v)"""
    match formula:
        case s.Instance(head, _) | s.ValueInstance(head, _) | s.Relation(head, _, _):
            return None if isinstance(head, Name) else f"{head} is not a name"
        case s.NegativeRelation():
            return "an assertion cannot be negated"
    return "it is not an etype, a dtype or a property applied to names or values"


def outside_percepts(formula: Question) -> str | None:
    """⊤, ⊥, a name, and ∃r.E or ∀r.E, where E is a name or again of that form"""
    match formula:
        case Etype() | Dtype():
            return None
        case Some(prop, filler) | Only(prop, filler):
            if isinstance(prop, Inverse) or prop.is_builtin:
                return f"{prop} is not the name of a property"
            if filler in (TOP, BOTTOM) or not isinstance(filler, Name | Some | Only):
                return f"the filler {filler} is not a name, an ∃ or a ∀"
            return outside_percepts(filler)
        case Concept():
            return f"{formula} is not a name, an ∃ or a ∀"
    return "it is a statement, not a concept"


def outside_composite_percepts(formula: Question) -> str | None:
    """Percepts, joined by ⊓, ⊔ and ¬"""
    match formula:
        case Not(operand):
            return outside_composite_percepts(operand)
        case Junction(operands):
            return _first(map(outside_composite_percepts, operands))
    return outside_percepts(formula)


def outside_descriptions(formula: Question) -> str | None:
    """⊑, ≡ and ⊥ between composite percepts"""
    match formula:
        case s.Inclusion(sub, sup):
            return _first(map(outside_composite_percepts, (sub, sup)))
        case s.Equivalence(operands) | s.Disjointness(operands):
            return _first(map(outside_composite_percepts, operands))
    return "it is not ⊑, ≡ or ⊥ between concepts"


def outside_lode(formula: Question) -> str | None:
    """The assertions of LoE, A ≡ genus ⊓ differentia, A ⊑ ¬B, and a differentia alone"""
    match formula:
        case s.Assertion():
            return outside_loe(formula)
        case Concept():
            return _first(_fault_in_differentia(each, ()) for each in conjuncts(formula))
        case s.Equivalence((etype, body)) if is_proper_etype(etype):
            return fault_in_definition(body, {etype}) if not _is_own_genus(etype, body) else f"{etype} uses itself"
        case s.Inclusion(one, Not(other)) | s.Disjointness((one, other)) if is_proper_etype(one):
            return None if is_proper_etype(other) else "only two named etypes can be kept apart"
    return "it is neither A ≡ genus ⊓ differentia nor A ⊑ ¬B"


LANGUAGES: dict[str, Callable[[Question], str | None]] = {
    "LoE": outside_loe,
    "LoD etype percepts": outside_percepts,
    "LoD composite etype percepts": outside_composite_percepts,
    "LoD descriptions": outside_descriptions,
    "LoDE": outside_lode,
}


def fault_in_definition(body: Concept, labels: Container[Etype]) -> str | None:
    """The LoDE grammar: a named genus, then conjuncts that are an etype, ∃r.A or ∀r.A, or the negation of one."""
    operands = conjuncts(body)
    named = [operand for operand in operands if is_proper_etype(operand)]
    if not named or len(operands) < 2:
        return "it is not a named genus ⊓ a differentia"
    genus = next((etype for etype in named if etype in labels), named[0])
    return _first(_fault_in_differentia(operand, labels) for operand in operands if operand != genus)


def _fault_in_differentia(differentia: Concept, labels: Container[Etype]) -> str | None:
    core = differentia.operand if isinstance(differentia, Not) else differentia
    if isinstance(core, Some | Only) and not isinstance(core.property, Inverse):
        core = core.filler
    if not isinstance(core, Etype | Dtype):
        return f"the differentia {differentia} is not an etype, ∃r.A or ∀r.A, nor the negation of one"
    return f"its differentia uses the defined etype {core}" if core in labels else None


def _is_own_genus(etype: Etype, body: Concept) -> bool:
    return isinstance(body, And) and etype in conjuncts(body)


def _first(faults: Iterable[str | None]) -> str | None:
    return next(filter(None, faults), None)
