"""What a branch shows already: a compound concept is recognised from its parts, and an axiom's body is matched.

Evidence is a list of facts, or None if there is none. A ⊓ or a ⊔ gets no step of its own, but an ∃ does.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations, islice
from typing import TypeAlias, TypeVar

from lode_rdf.logic import statements as s
from lode_rdf.logic.concepts import And, AtLeast, Exactly, HasSelf, HasValue, Not, OneOf, Or, Some, conjuncts
from lode_rdf.logic.names import DATA, TOP, Attribute, Concept, Etype, Node, Property, Value, inverse
from lode_rdf.proofs.atoms import bound, can_stand_for, different, factors, is_value, link, member, terms, with_terms
from lode_rdf.proofs.implications import Implication
from lode_rdf.proofs.search.branch import Branch
from lode_rdf.proofs.search.inferences import Fact, cost, derived
from lode_rdf.proofs.search.theory import opposite
from lode_rdf.proofs.steps import By
from lode_rdf.proofs.value_sets import ValueSets, comparison_holds

T = TypeVar("T")
Evidence: TypeAlias = list[Fact] | None
Binding: TypeAlias = dict[Node, Node]

_MOST_GROUPS = 200


def fact_of(branch: Branch, atom: s.Assertion) -> Fact | None:
    """Exactly this assertion, in one fact."""
    if (facts := evidence(branch, atom)) is None:
        return None
    return facts[0] if len(facts) == 1 and facts[0].statement == atom else derived(atom, By.INTRODUCTION, *facts)


def evidence(branch: Branch, atom: s.Assertion) -> Evidence:
    written = terms(atom)
    nodes = tuple(map(branch.find, written))
    if isinstance(atom, s.Same):
        pairs = (pair for pair in combinations(written, 2) if pair[0] != pair[1])
        return [branch.equality(*pair) for pair in pairs] if len({*nodes}) == 1 else None
    if nodes != written:
        fact = fact_of(branch, with_terms(atom, nodes))
        return fact and [branch.restated(fact, written)]
    match atom:
        case s.Instance(concept) | s.ValueInstance(concept):
            return support(branch, concept, nodes[0])
        case s.Relation(prop):
            return _only(branch.successors(nodes[0], prop).get(nodes[1]))
        case s.Different():
            return all_of(_only(_difference(branch, *pair)) for pair in combinations(nodes, 2))
        case s.BuiltIn() if comparison_holds(atom):
            return [derived(atom, By.VALUES)]
    return _only(branch.denials.get(atom))


def support(branch: Branch, concept: Concept, node: Node) -> Evidence:
    """That a representative is in a concept."""
    branch.theory.budget.spend()
    if concept in (TOP, DATA):
        return []
    if fact := branch.labels[node].get(concept) or branch.recognised.get((concept, node)):
        return [fact]
    match concept:
        case _ if is_value(node):
            fact = value_fact(branch, member(concept, node), Not(concept), node)
        case Etype():
            return None
        case And() | Exactly():
            return all_of(support(branch, each, node) for each in factors(concept))
        case Or(operands):
            return _cheapest(support(branch, each, node) for each in operands)
        case OneOf(members):
            equals = (each for each in members if branch.find(each) == node)
            return [] if node in members else next(([branch.equality(node, each)] for each in equals), None)
        case Not(operand):
            fact = _denial(branch, operand, node)
        case _:
            facts = fulfilment(branch, concept, node)
            facts = promise(branch, concept, node) if facts is None else facts
            fact = None if facts is None else derived(member(concept, node), By.INTRODUCTION, *facts)
    if fact:
        branch.recognised[concept, node] = fact
    return _only(fact)


def fulfilment(branch: Branch, concept: Concept, node: Node) -> Evidence:
    """That the successors which an ∃ or a ≥ calls for are there."""
    match concept:
        case HasSelf(role):
            return evidence(branch, link(role, node, node))
        case HasValue(prop, target) | Some(prop, OneOf((target,))):
            return evidence(branch, link(prop, node, target))
        case Some(prop, filler):
            return _cheapest(fitting(branch, node, prop, filler).values())
        case AtLeast(count, prop, filler):
            found = fitting(branch, node, prop, filler)
            for group in groups(found, count):
                if (apart := all_of(_only(_difference(branch, *pair)) for pair in combinations(group, 2))) is not None:
                    return [*(fact for each in group for fact in found[each]), *apart]
    return None


def fitting(branch: Branch, node: Node, prop: Property, filler: Concept) -> dict[Node, list[Fact]]:
    """The successors that are known to be in the filler."""
    supported = ((each, fact, support(branch, filler, each)) for each, fact in branch.successors(node, prop).items())
    return {each: [fact, *facts] for each, fact, facts in supported if facts is not None}


def groups(nodes: Iterable[Node], size: int) -> Iterator[tuple[Node, ...]]:
    return islice(combinations(nodes, size), _MOST_GROUPS)


def candidates(branch: Branch, facts: Sequence[Fact], node: Node, *ranges: Concept) -> list[Value] | None:
    """The values that a node may be, by these facts about it, these dtype definitions, and some more ranges."""
    statements = tuple(fact.statement for fact in facts)
    known = branch.theory.possible_values
    if (key := (statements, ranges, node)) not in known:
        branch.theory.budget.spend(20)
        sets = ValueSets(each for each in statements if isinstance(each, s.DtypeDefinition))
        told = [each.range for each in statements if isinstance(each, s.ValueInstance)]
        known[key] = sets.candidates([*told, *ranges], node)
    return known[key]


def value_facts(branch: Branch, node: Node) -> list[Fact]:
    return [*branch.theory.definitions, *branch.labels[node].values()]


def value_fact(branch: Branch, conclusion: s.Assertion | None, denied: Concept, node: Node) -> Fact | None:
    """The conclusion, if the node cannot be in the `denied` range, from as few of the facts about it as will do."""
    facts = value_facts(branch, node)
    if candidates(branch, facts, node, denied) != []:
        return None
    for fact in sorted(facts, key=cost, reverse=True):
        if candidates(branch, fewer := [each for each in facts if each is not fact], node, denied) == []:
            facts = fewer
    return derived(conclusion, By.VALUES, *facts, about=[node] * (conclusion is None and isinstance(node, Value)))


def matches(
    branch: Branch, axiom: Implication, test: Callable[[Branch, s.Assertion], list[T] | None]
) -> Iterator[tuple[Binding, list[T]]]:
    """Each way in which every atom of the body passes the test, with all that the test gave."""

    def extended(atoms: Sequence[s.Assertion], binding: Binding, found: list[T]) -> Iterator[tuple[Binding, list[T]]]:
        branch.theory.budget.spend()
        if not atoms:
            yield binding, found
        elif free := [each for each in terms(atoms[0]) if each not in binding and each in axiom.variables]:
            for node in _choices(branch, atoms[0], free, binding):
                if can_stand_for(free[0], node):
                    yield from extended(atoms, binding | {free[0]: node}, found)
        elif (more := test(branch, bound(atoms[0], binding))) is not None:
            yield from extended(atoms[1:], binding, found + more)

    return extended(axiom.body, {}, [])


def all_of(parts: Iterable[list[T] | None]) -> list[T] | None:
    found: list[T] = []
    for part in parts:
        if part is None:
            return None
        found += part
    return found


def _choices(branch: Branch, atom: s.Assertion, free: list[Node], binding: Binding) -> Iterable[Node]:
    """A link with one known end leaves few nodes for the other."""
    if isinstance(atom, s.Relation) and len(free) == 1:
        subject, target = (branch.find(binding.get(each, each)) for each in terms(atom))
        if free[0] == atom.object:
            return branch.successors(subject, atom.property)
        if not isinstance(atom.property, Attribute):
            return branch.successors(target, inverse(atom.property))
    return branch.labels


def _difference(branch: Branch, one: Node, other: Node) -> Fact | None:
    """Two entities also differ if one is in an etype that the other cannot be in."""
    if (known := branch.difference(one, other)) or one == other or is_value(one):
        return known
    branch.theory.budget.spend()
    apart, theirs = different(one, other), branch.labels[other]
    for concept, fact in branch.labels[one].items():
        if isinstance(concept, Etype | Not) and (against := theirs.get(opposite(concept))):
            return _kept(branch, derived(apart, By.DIFFERENCE, fact, against))
        for rival, axiom in branch.theory.disjoint.get(concept, ()):
            if rival in theirs:
                return _kept(branch, derived(apart, By.DIFFERENCE, axiom, fact, theirs[rival]))
    return None


def _kept(branch: Branch, difference: Fact) -> Fact:
    return branch.denials.setdefault(difference.statement, difference)


def _denial(branch: Branch, concept: Concept, node: Node) -> Fact | None:
    denied = member(Not(concept), node)
    for other, axiom in branch.theory.disjoint.get(concept, ()):
        if fact := branch.labels[node].get(other):
            return derived(denied, By.DISJOINTNESS, axiom, fact)
    if (branch.pushes_negation or isinstance(concept, Not)) and (pushed := opposite(concept)) != Not(concept):
        facts = support(branch, pushed, node)
        return None if facts is None else derived(denied, By.INTRODUCTION, *facts)
    return None


def promise(branch: Branch, concept: Concept, node: Node) -> Evidence:
    """A larger ≥ in the label, which spares making its witnesses. For ≥1 the one witness is plainer."""
    if not isinstance(concept, AtLeast) or concept.count < 2:
        return None
    wanted = {*conjuncts(concept.filler)} - {TOP, DATA}
    for each, fact in branch.labels[node].items():
        match each:
            case AtLeast(count, concept.property, filler) if count >= concept.count and wanted <= {*conjuncts(filler)}:
                return [fact]
    return None


def _cheapest(options: Iterable[Evidence]) -> Evidence:
    return min((each for each in options if each is not None), key=lambda facts: sum(map(cost, facts)), default=None)


def _only(fact: Fact | None) -> Evidence:
    return None if fact is None else [fact]
