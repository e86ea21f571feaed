"""The rules that conclude an assertion or, given None, a contradiction."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from typing import TypeAlias

from lode_rdf.logic import statements as s
from lode_rdf.logic.concepts import AtLeast, AtMost, HasSelf, Not, OneOf, Only, Some, disjuncts
from lode_rdf.logic.graphs import components
from lode_rdf.logic.names import CONSTANTS, UNIVERSAL, Concept, Node, Value
from lode_rdf.logic.normal import negation
from lode_rdf.proofs.atoms import (
    Witness,
    bound,
    can_stand_for,
    different,
    is_name,
    is_value,
    link,
    member,
    same,
    successor_kind,
    terms,
)
from lode_rdf.proofs.checker.premises import Premises, normal
from lode_rdf.proofs.implications import Implication, implication, pieces
from lode_rdf.proofs.steps import By
from lode_rdf.proofs.value_sets import ValueSets, comparison_holds

Conclusion: TypeAlias = s.Statement | None

_SOMETHING = Witness.called("something")  # a world is never empty


def follows_by(rule: By, given: Premises, conclusion: Conclusion) -> bool:
    if rule in _RULES:
        return _RULES[rule](given, conclusion)
    axioms = (implication(piece, told[0]) for form, told in given.forms for piece in pieces(form))
    return any(_applies(each, given, conclusion) for each in axioms if each and each.rule is rule)


def are_witnessed(given: Premises, statements: Sequence[s.Statement], new: Sequence[Node]) -> bool:
    """Whether one ∃ or ≥ promises that there are such things as the new witnesses."""
    for concept, node in given.members():
        if isinstance(concept, Some | AtLeast) and len(new) <= (concept.count if isinstance(concept, AtLeast) else 1):
            prop, filler = concept.property, concept.filler
            promised = Premises([[different(*new)], *([link(prop, node, each), member(filler, each)] for each in new)])
            if {*map(type, new)} == {successor_kind(prop)} and all(map(promised.show, statements)):
                return True
    return False


def are_exhaustive(given: Premises, cases: Sequence[s.Statement]) -> bool:
    """Whether the premises leave nothing but these cases."""
    if len(cases) == 2 and are_opposites(*cases):
        return True
    for concept, node in given.members():
        covered = {part for case in cases if terms(case) == (node,) for part in disjuncts(normal(_concept(case)))}
        if all(each in covered or given.rule_out(each, node) for each in disjuncts(concept)):
            return True
        for pairs in _equalities(given, concept, node):
            if all(same(*pair) in cases or given.show(different(*pair)) for pair in pairs):
                return True
    return False


def are_opposites(one: s.Statement, other: s.Statement) -> bool:
    if isinstance(one, s.Instance | s.ValueInstance) and type(other) is type(one):
        return terms(one) == terms(other) and normal(Not(_concept(one))) == normal(_concept(other))
    return negation(one) == other


def _equalities(given: Premises, concept: Concept, node: Node) -> Iterator[list[tuple[Node, Node]]]:
    """Lists of pairs, in each of which one pair must be equal."""
    if isinstance(concept, OneOf):
        yield [(node, each) for each in concept.members]
    elif isinstance(concept, AtMost):
        for too_many in combinations(given.successors(node, concept.property, concept.filler), concept.count + 1):
            yield [*combinations(too_many, 2)]


def _applies(axiom: Implication, given: Premises, conclusion: Conclusion) -> bool:
    nodes = given.nodes | {*terms(conclusion), _SOMETHING}
    if conclusion is None:
        return not axiom.head and any(True for _ in _bindings(axiom, given, nodes, {}))
    if not axiom.head:  # what would complete a contradiction is false
        denial = negation(conclusion)
        return denial is not None and _applies(axiom, Premises([*given.lines, [denial]]), None)
    heads = ([bound(atom, binding) for atom in axiom.head] for binding in _bindings(axiom, given, nodes, {}))
    return any(conclusion in head or Premises([head]).show(conclusion) for head in heads)


def _bindings(
    axiom: Implication, given: Premises, nodes: set[Node], binding: dict[Node, Node]
) -> Iterator[dict[Node, Node]]:
    free = [each for each in axiom.variables if each not in binding]
    if not all(given.show(bound(atom, binding)) for atom in axiom.body if {*terms(atom)}.isdisjoint(free)):
        return
    if not free:
        yield binding
        return
    for node in nodes:
        if can_stand_for(free[0], node):
            yield from _bindings(axiom, given, nodes, binding | {free[0]: node})


def _shown(given: Premises, conclusion: Conclusion) -> bool:
    return conclusion is not None and given.show(conclusion)


def _only_case_left(given: Premises, conclusion: Conclusion) -> bool:
    return are_exhaustive(given, [conclusion] if conclusion else [])


def _only(given: Premises, conclusion: Conclusion) -> bool:
    return any(
        _shown(Premises([[member(concept.filler, target)]]), conclusion)
        for concept, node in given.members()
        if isinstance(concept, Only)
        for target in given.nodes
        if link(concept.property, node, target) in given.atoms
    )


def _some(given: Premises, conclusion: Conclusion) -> bool:
    """An ∃ that needs no witness, since it names its successor."""
    for concept, node in given.members():
        match concept:
            case Some(prop, OneOf((target,))) if conclusion == link(prop, node, target):
                return True
            case HasSelf(role) if conclusion == link(role, node, node):
                return True
    return False


def _equality(given: Premises, conclusion: Conclusion) -> bool:
    groups = components([*terms(atom)] for atom in given.atoms if isinstance(atom, s.Same))
    first = {node: group[0] for group in groups for node in group}
    if not isinstance(conclusion, s.Assertion):
        return False
    assertions = [*given.atoms, *(member(*each) for each in given.members())]
    renamed = Premises([bound(each, first)] for each in assertions if isinstance(each, s.Assertion))
    return renamed.show(bound(conclusion, first))


def _difference(given: Premises, conclusion: Conclusion) -> bool:
    """As one entity, the two would clash, or be in disjoint etypes."""
    if not isinstance(conclusion, s.Different) or len(pair := terms(conclusion)) != 2:
        return False
    as_one = [member(concept, pair[0]) for concept, node in given.members() if node in pair]
    merged = Premises([*given.lines, as_one])
    return _clash(merged, None) or follows_by(By.DISJOINTNESS, merged, None)


def _unique_names(given: Premises, conclusion: Conclusion) -> bool:
    if conclusion is None:
        return any(isinstance(atom, s.Same) and sum(map(is_name, terms(atom))) > 1 for atom in given.atoms)
    names = terms(conclusion)
    return isinstance(conclusion, s.Different) and all(map(is_name, names)) and len({*names}) == len(names)


def _universal(_given: Premises, conclusion: Conclusion) -> bool:
    is_link = isinstance(conclusion, s.Relation) and conclusion.property == UNIVERSAL
    return is_link and not any(map(is_value, terms(conclusion)))


def _values(given: Premises, conclusion: Conclusion) -> bool:
    sets = ValueSets(form for form, _ in given.forms if isinstance(form, s.DtypeDefinition))
    match conclusion:
        case None:
            pairs = (terms(atom) for atom in given.atoms if isinstance(atom, s.Same) and len(terms(atom)) == 2)
            return any(_values(given, different(*pair)) for pair in pairs) or any(
                sets.candidates([*given.concepts.get(node, ())], node) == [] for node in given.nodes if is_value(node)
            )
        case s.ValueInstance(values, node):
            return is_value(node) and sets.entails([*given.concepts.get(node, ())], node, values)
        case s.Same() | s.Different() if len(pair := terms(conclusion)) == 2 and all(map(is_value, pair)):
            node, value = pair if isinstance(pair[1], Value) else pair[::-1]
            wanted = OneOf((value,)) if isinstance(conclusion, s.Same) else Not(OneOf((value,)))
            return isinstance(value, Value) and _values(given, member(wanted, node))
    return isinstance(conclusion, s.BuiltIn) and comparison_holds(conclusion)


def _clash(given: Premises, conclusion: Conclusion) -> bool:
    def is_denied(atom: s.Statement) -> bool:
        if isinstance(atom, s.Different):
            return any(given.show(same(*pair)) for pair in combinations(terms(atom), 2))
        if isinstance(atom, s.NegativeRelation):
            return link(atom.property, *terms(atom)) in given.atoms
        return isinstance(atom, s.Relation) and CONSTANTS.get(atom.property) is False

    is_clash = any(given.rule_out(*each) for each in given.members()) or any(map(is_denied, given.atoms))
    return conclusion is None and is_clash


def _concept(atom: s.Statement) -> Concept:
    assert isinstance(atom, s.Instance | s.ValueInstance)
    return atom.concept if isinstance(atom, s.Instance) else atom.range


_RULES: dict[By, Callable[[Premises, Conclusion], bool]] = {
    **dict.fromkeys([By.AND, By.INTRODUCTION, By.NEGATION], _shown),
    **dict.fromkeys([By.OR, By.NOMINAL, By.AT_MOST], _only_case_left),
    By.ONLY: _only,
    By.SOME: _some,
    By.EQUALITY: _equality,
    By.DIFFERENCE: _difference,
    By.UNIQUE_NAMES: _unique_names,
    By.UNIVERSAL: _universal,
    By.VALUES: _values,
    By.CLASH: _clash,
}
