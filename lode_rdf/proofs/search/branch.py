"""The facts of one branch of the tableau. Adding one also takes it apart, and unfolds the names in it."""

from collections import deque
from collections.abc import Iterable
from copy import copy
from itertools import combinations, pairwise

from lode_rdf.logic import statements as s
from lode_rdf.logic.concepts import And, Exactly, HasSelf, HasValue, Not, OneOf, Some
from lode_rdf.logic.names import BOTTOM, CONSTANTS, Anonymous, Attribute, Concept, Node, Property, Value, inverse
from lode_rdf.logic.values import identity, same_value
from lode_rdf.proofs.atoms import (
    NamedWitness,
    bound,
    different,
    factors,
    is_name,
    is_value,
    link,
    member,
    same,
    terms,
    with_terms,
)
from lode_rdf.proofs.search.inferences import Fact, Inference, derived
from lode_rdf.proofs.search.theory import Theory, opposite
from lode_rdf.proofs.steps import OPENING, By

# After these, splitting a ⊓ is a step of its own. Any other rule may give a conjunct straight away.
_GIVE_WHOLES = OPENING | {By.TOLD, By.ASSUMPTION, By.OR, By.EQUALITY, By.REFUTATION, By.CASES, By.GENERALISATION}


class ContradictionError(Exception):
    """The branch is closed."""

    def __init__(self, fact: Fact) -> None:
        self.fact = fact


class Branch:
    """Of several nodes that are equal, one represents the others, and all facts are kept about that one."""

    def __init__(self, theory: Theory, *, pushes_negation: bool, favoured: Iterable[Node] = ()) -> None:
        self.theory = theory
        self.pushes_negation = pushes_negation
        self.labels: dict[Node, dict[Concept, Fact]] = {}
        self.links: dict[tuple[Node, Property], dict[Node, Fact]] = {}
        self.denials: dict[s.Statement, Fact] = {}  # a ≠ b and ¬r(a, b)
        self.parents: dict[Node, Node] = {}  # of each witness that an ∃ or a ≥ called for
        self.witnessed: set[tuple[Concept, Node]] = set()
        self.recognised: dict[tuple[Concept, Node], Fact] = {}
        self._merged: dict[Node, tuple[Node, Fact]] = {}
        self._favoured = set(favoured)  # what the conclusion is about had best represent its equals
        self._pending: deque[Fact] = deque()
        for constant in theory.constants:
            self.enter(constant)

    def copy(self) -> "Branch":
        self.theory.budget.spend(len(self.labels))
        twin = copy(self)
        twin.labels = {node: {**label} for node, label in self.labels.items()}
        twin.links = {start: {**targets} for start, targets in self.links.items()}
        twin.denials, twin.parents, twin.recognised = {**self.denials}, {**self.parents}, {**self.recognised}
        twin.witnessed, twin._merged, twin._pending = {*self.witnessed}, {**self._merged}, deque()
        return twin

    def enter(self, node: Node) -> None:
        if node in self.labels or node in self._merged:
            return
        spellings = (each for each in (*self.labels, *self._merged) if isinstance(each, Value))
        if isinstance(node, Value) and (twin := next((x for x in spellings if identity(x) == identity(node)), None)):
            self._merged[node] = twin, derived(same(node, twin), By.VALUES)
        else:
            self.labels[node] = {}

    def find(self, node: Node) -> Node:
        while node in self._merged:
            node = self._merged[node][0]
        return node

    def successors(self, node: Node, prop: Property) -> dict[Node, Fact]:
        return self.links.get((node, prop), {})

    def equality(self, one: Node, other: Node) -> Fact:
        """For two nodes that have one representative."""
        path = self._path(one, other)
        is_said = len(path) == 1 and path[0].statement == same(one, other)
        return path[0] if is_said else derived(same(one, other), By.EQUALITY, *path)

    def difference(self, one: Node, other: Node) -> Fact | None:
        """For two representatives."""
        apart = different(one, other)
        if apart in self.denials or one == other:
            return self.denials.get(apart)
        if isinstance(one, Value) and isinstance(other, Value) and same_value(one, other) is False:
            return self.theory.by_values.gives(apart)
        is_unique = self.theory.unique_names and is_name(one) and is_name(other)
        return self.theory.by_names.gives(apart) if is_unique else None

    def restated(self, fact: Fact, nodes: Iterable[Node]) -> Fact:
        """The same fact, about equals of its terms."""
        old, new = terms(fact.statement), tuple(nodes)
        if old == new:
            return fact
        equalities = [each for pair in zip(old, new, strict=True) for each in self._path(*pair)]
        return derived(with_terms(fact.statement, new), By.EQUALITY, fact, *equalities)

    def holds(self, atom: s.Assertion) -> bool:
        """Whether adding it would change nothing."""
        nodes = [*map(self.find, terms(atom))]
        match atom:
            case s.Instance(concept) | s.ValueInstance(concept):
                return concept in self.labels.get(nodes[0], ())
            case s.Relation(prop):
                return nodes[1] in self.successors(nodes[0], prop)
            case s.Same():
                return len(set(nodes)) == 1
            case s.Different():
                return all(different(*pair) in self.denials for pair in combinations(nodes, 2))
        return isinstance(atom, s.BuiltIn) or with_terms(atom, nodes) in self.denials

    def add(self, *facts: Fact) -> None:
        self._pending.extend(facts)
        while self._pending:
            self.theory.budget.spend()
            if (fact := self._pending.popleft()).is_contradiction:
                raise ContradictionError(fact)
            for node in terms(fact.statement):
                self.enter(node)
            if not self.holds(fact.statement):
                self._store(fact)

    def _store(self, fact: Fact) -> None:
        match fact.statement:
            case s.Same(nodes) | s.Different(nodes) if len(nodes) > 2:
                pairs = pairwise(nodes) if isinstance(fact.statement, s.Same) else combinations(nodes, 2)
                self._pending += (fact.source.gives(with_terms(fact.statement, pair)) for pair in pairs)
                return
            case s.Different((one, other)) if self.find(one) == self.find(other):
                raise _clash(fact, *[self.equality(one, other)] * (one != other))
        fact = self.restated(fact, map(self.find, terms(fact.statement)))
        match fact.statement:
            case s.Instance(concept, node) | s.ValueInstance(concept, node):
                self.labels[node][concept] = fact
                self._take_apart(concept, node, fact)
            case s.Relation(prop, subject, target):
                self._link(prop, subject, target, fact)
            case s.NegativeRelation(prop, subject, target) if target in self.successors(subject, prop):
                raise _clash(fact, self.successors(subject, prop)[target])
            case s.Same((one, other)):
                kept, dropped = sorted((one, other), key=self._rank)
                self._merge(kept, dropped, fact)
            case denial:
                self.denials[denial] = fact

    def _take_apart(self, concept: Concept, node: Node, fact: Fact) -> None:
        if is_value(node):
            return  # data ranges are compared as wholes
        match concept:
            case _ if concept == BOTTOM:
                raise ContradictionError(derived(None, By.CLASH, fact, about=[And((BOTTOM,))]))
            case And() | Exactly():
                source = Inference(By.AND, [fact]) if fact.source.rule in _GIVE_WHOLES else fact.source
                self._pending += (source.gives(member(each, node)) for each in factors(concept))
            case Not(operand) if self.pushes_negation and (pushed := opposite(operand)) != concept:
                self._pending.append(derived(member(pushed, node), By.NEGATION, fact))
            case HasValue(prop, target) | Some(prop, OneOf((target,))):
                self._pending.append(derived(link(prop, node, target), By.SOME, fact))
            case HasSelf(role):
                self._pending.append(derived(link(role, node, node), By.SOME, fact))
        for (_, head, (variable,), rule), told in self.theory.by_name.get(concept, ()):
            self._pending.append(derived(bound(head[0], {variable: node}) if head else None, rule, *told, fact))

    def _link(self, prop: Property, subject: Node, target: Node, fact: Fact) -> None:
        if CONSTANTS.get(prop) is False:
            raise _clash(fact)
        if denial := self.denials.get(s.NegativeRelation(prop, *terms(fact.statement))):
            raise _clash(fact, denial)
        self.links.setdefault((subject, prop), {})[target] = fact
        if not isinstance(prop, Attribute):
            self.links.setdefault((target, inverse(prop)), {})[subject] = fact

    def _merge(self, kept: Node, dropped: Node, fact: Fact) -> None:
        if apart := self.difference(kept, dropped):
            is_built_in = apart.source in (self.theory.by_names, self.theory.by_values)
            outright = ContradictionError(derived(None, apart.source.rule, fact, about=terms(fact.statement)))
            raise outright if is_built_in else _clash(fact, apart)
        self._merged[dropped] = kept, fact
        # A ⊓ comes last, so that its conjuncts are carried over and not derived again.
        self._pending += sorted(self.labels.pop(dropped).values(), key=_is_conjunction)
        for (start, _), targets in self.links.items():
            self._pending += [targets.pop(each) for each in [*targets] if dropped in (start, each)]
        self._pending += [self.denials.pop(each) for each in [*self.denials] if dropped in terms(each)]

    def _rank(self, node: Node) -> tuple[bool, bool, bool, int]:
        is_constant = isinstance(node, Value | NamedWitness) or is_name(node)
        is_root = isinstance(node, Anonymous) or node not in self.parents
        return not is_constant, not is_root, node not in self._favoured, [*self.labels].index(node)

    def _path(self, one: Node, other: Node) -> list[Fact]:
        """The equalities that lead from one node to the other."""
        ways: list[dict[Node, Fact]] = [{}, {}]
        for way, node in zip(ways, (one, other), strict=True):
            while node in self._merged:
                way[node], node = self._merged[node][::-1]
        return [fact for way, rival in (ways, ways[::-1]) for node, fact in way.items() if node not in rival]


def _clash(*facts: Fact) -> ContradictionError:
    return ContradictionError(derived(None, By.CLASH, *facts))


def _is_conjunction(fact: Fact) -> bool:
    return isinstance(fact.statement, s.Instance) and isinstance(fact.statement.concept, And | Exactly)
