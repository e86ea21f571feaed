"""The rules that speak of whole concepts, with no entity in sight."""

from collections.abc import Callable, Iterable
from itertools import product
from typing import Any

from lode_rdf.logic import statements as s
from lode_rdf.logic.concepts import And, Not, Or, conjuncts, disjuncts
from lode_rdf.logic.expression import substitute
from lode_rdf.logic.graphs import trails
from lode_rdf.logic.names import BOTTOM, Concept, Etype
from lode_rdf.proofs.checker.premises import Premises, follows, normal
from lode_rdf.proofs.implications import obligations, pieces
from lode_rdf.proofs.steps import By


def follows_by(rule: By, given: Premises, conclusion: s.Statement) -> bool:
    """Each piece of the conclusion must follow."""
    if rule is By.RESTATEMENT:
        known = {_content(piece) for form, _ in given.forms for piece in pieces(form)}
        return all(_content(each) in known or given.show(each) for each in obligations(conclusion))
    if rule is By.CLASH:
        emptied = [*map(_emptied, obligations(conclusion))]
        return all(each is not None and any(map(_clashes, _equals(given, each))) for each in emptied)
    return rule in _INCLUDES and all(
        isinstance(each, s.Inclusion) and _INCLUDES[rule](given, each.sub, each.sup) for each in obligations(conclusion)
    )


def _emptied(piece: s.Statement) -> Concept | None:
    """The concept that it says has no member."""
    match piece:
        case s.Inclusion(sub, sup):
            return normal(And((sub, Not(sup))))
        case s.Disjointness(concepts):
            return normal(And(concepts))
    return None


def _content(piece: s.Statement) -> object:
    return _emptied(piece) or piece


def _equals(given: Premises, concept: Concept) -> list[Concept]:
    """The concept, and those that one premise says are equivalent to it, in normal form."""
    groups = [[*map(normal, each.operands)] for each in _equivalences(given)]
    return [normal(concept), *(other for group in groups if normal(concept) in group for other in group)]


def _equivalences(given: Premises) -> list[s.Equivalence]:
    return [each for line in given.lines for each in line if isinstance(each, s.Equivalence)]


def _clashes(concept: Concept) -> bool:
    branches = (set(conjuncts(branch)) for branch in disjuncts(concept))
    return all(BOTTOM in parts or any(normal(Not(each)) in parts for each in parts) for parts in branches)


def _by_unfolding(given: Premises, sub: Concept, sup: Concept) -> bool:
    bodies: dict[Concept, Concept] = {}
    for sides in (each.operands for each in _equivalences(given)):
        name, body = (sides[0], sides[-1]) if isinstance(sides[0], Etype) else (sides[-1], sides[0])
        bodies[name] = body

    def unfolded(concept: Concept, opened: tuple[Concept, ...] = ()) -> Concept:
        def body(part: Any) -> Concept | None:
            return unfolded(bodies[part], (*opened, part)) if part in bodies and part not in opened else None

        return substitute(concept, body)

    return normal(unfolded(sub)) == normal(unfolded(sup))


def _by_negation(given: Premises, sub: Concept, sup: Concept) -> bool:
    return normal(sup) in _equals(given, sub)


def _by_comparison(given: Premises, sub: Concept, sup: Concept) -> bool:
    return any(follows(right, left) for left, right in product(_equals(given, sub), _equals(given, sup)))


def _by_distribution(given: Premises, sub: Concept, sup: Concept) -> bool:
    return any(
        all(any(other <= branch for other in _branches(right)) for branch in _branches(left))
        for left, right in product(_equals(given, sub), _equals(given, sup))
    )


def _branches(concept: Concept) -> list[frozenset[Concept]]:
    """Its disjunctive normal form, in which ⊥ has no branch."""
    match concept:
        case Or(operands):
            return [branch for each in operands for branch in _branches(each)]
        case And(operands):
            return [frozenset().union(*choice) for choice in product(*map(_branches, operands))]
    return [] if concept == BOTTOM else [frozenset([concept])]


def _by_hierarchy(given: Premises, sub: Concept, sup: Concept) -> bool:
    above: dict[Concept, list[Concept]] = {}
    for form, _ in given.forms:
        if isinstance(form, s.Inclusion):
            above.setdefault(form.sub, []).append(form.sup)

    def next_up(concept: Concept) -> Iterable[Concept]:
        return *conjuncts(concept), *above.get(concept, ())

    return trails([sub], next_up).keys() >= {*conjuncts(sup)}


_INCLUDES: dict[By, Callable[[Premises, Concept, Concept], bool]] = {
    By.UNFOLD: _by_unfolding,
    By.NEGATION: _by_negation,
    By.COMPARISON: _by_comparison,
    By.DISTRIBUTION: _by_distribution,
    By.HIERARCHY: _by_hierarchy,
}
