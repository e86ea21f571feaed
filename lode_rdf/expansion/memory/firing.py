"""The rules, one class each. A TBox compiles to rows of these, and each row works on sets of new facts only.

The course's expansion rests on four. `Implies` unpacks a definition and splits ⊓, `Existential` is the slides'
rule for ∃, `Universal` is theirs for ∀, and `Conjunction` recognises a defined etype. Recognising ∃r.C needs no rule
of its own: whatever is a C passes "∃r.C" back along r, which is `Universal` on the inverse.
"""

from collections.abc import Collection, Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import compress, product

from lode_rdf.expansion.memory.inferences import Fact, Member, edge
from lode_rdf.expansion.memory.links import Links
from lode_rdf.expansion.memory.store import Graph, Rule
from lode_rdf.expansion.rules.symbols import Label, RoleId, flipped
from lode_rdf.logic.dtypes import Dtypes
from lode_rdf.logic.facts import Pair
from lode_rdf.logic.graphs import trails
from lode_rdf.logic.names import Concept, Entity, Value
from lode_rdf.logic.values import identity


@dataclass(frozen=True, eq=False)
class OnLabel(Rule):
    """A rule that starts from the members of one label."""

    label: Label

    def labels(self) -> Iterable[Label]:
        return (self.label,)


@dataclass(frozen=True, eq=False)
class OnRole(Rule):
    """A rule that starts from the links of one role."""

    role: RoleId

    def roles(self) -> Iterable[RoleId]:
        return (self.role,)


@dataclass(frozen=True, eq=False)
class Implies(OnLabel):
    """A(x) ⟹ B(x)"""

    result: Label

    def on_members(self, graph: Graph, label: Label, nodes: set[int]) -> None:
        graph.add(self.result, nodes, self.why, lambda node: [Member(label, node)])


@dataclass(frozen=True, eq=False)
class Existential(OnLabel):
    """(∃r.C)(x) ⟹ r(x, y), C(y) for a new y. The node waits until no other rule applies; `Successors` then makes y."""

    role: RoleId
    filler: Label

    def on_members(self, graph: Graph, label: Label, nodes: set[int]) -> None:
        graph.waiting[self] |= nodes


@dataclass(frozen=True, eq=False)
class Universal(OnLabel):
    """(∀r.C)(x), r(x, y) ⟹ C(y)"""

    role: RoleId
    filler: Label

    def roles(self) -> Iterable[RoleId]:
        return (self.role,)

    def on_members(self, graph: Graph, label: Label, nodes: set[int]) -> None:
        self._conclude(graph, graph.links(self.role).reached(nodes))

    def on_links(self, graph: Graph, role: RoleId, new: Links) -> None:
        if members := graph.members[self.label]:
            self._conclude(graph, new.reached(members))

    def _conclude(self, graph: Graph, targets: set[int]) -> None:
        def premises(target: int) -> Iterable[Fact]:
            source = next(filter(graph.members[self.label].__contains__, graph.links(flipped(self.role)).of(target)))
            return Member(self.label, source), edge(self.role, source, target)

        graph.add(self.filler, targets, self.why, premises)


@dataclass(frozen=True, eq=False)
class Conjunction(Rule):
    """A(x), B(x), … ⟹ C(x)"""

    conjuncts: tuple[Label, ...]
    result: Label

    def labels(self) -> Iterable[Label]:
        return self.conjuncts

    def on_members(self, graph: Graph, label: Label, nodes: set[int]) -> None:
        nodes = nodes - graph.members[self.result]
        for conjunct in self.conjuncts:
            if conjunct != label and not (nodes := nodes & graph.members[conjunct]):
                return
        graph.add(self.result, nodes, self.why, lambda node: [Member(each, node) for each in self.conjuncts])


@dataclass(frozen=True, eq=False)
class Excludes(OnLabel):
    """A(x) ⟹ ¬B(x) for each other operand B of a disjointness. `position` is A's own place among the `negations`."""

    position: int
    negations: tuple[Label, ...]

    def on_members(self, graph: Graph, label: Label, nodes: set[int]) -> None:
        for position, negation in enumerate(self.negations):
            if position != self.position:
                graph.add(negation, nodes, self.why, lambda node: [Member(label, node)])


@dataclass(frozen=True, eq=False)
class Source(OnRole):
    """r(x, y) ⟹ C(x): a domain or, on the inverse, a range."""

    result: Label

    def on_links(self, graph: Graph, role: RoleId, new: Links) -> None:
        graph.add(self.result, new.starts(), self.why, lambda node: [edge(role, node, graph.links(role).of(node)[0])])


@dataclass(frozen=True, eq=False)
class SubRole(OnRole):
    """r(x, y) ⟹ s(x, y). Inverse and symmetric properties are this rule too, with an inverse on one side."""

    result: RoleId

    def on_links(self, graph: Graph, role: RoleId, new: Links) -> None:
        graph.link(self.result, new, self.why, lambda x, y: [edge(role, x, y)])


@dataclass(frozen=True, eq=False)
class Composition(Rule):
    """r(x, y), s(y, z) ⟹ t(x, z)"""

    first: RoleId
    second: RoleId
    result: RoleId

    def roles(self) -> Iterable[RoleId]:
        return self.first, self.second

    def on_links(self, graph: Graph, role: RoleId, new: Links) -> None:
        if role == self.first:
            after = graph.links(self.second).of
            self._conclude(graph, {(x, z): y for x, y in new for z in after(y)})
        if role == self.second:
            before = graph.links(flipped(self.first)).of
            self._conclude(graph, {(x, z): y for y, z in new for x in before(y)})

    def _conclude(self, graph: Graph, middles: dict[Pair, int]) -> None:
        def premises(x: int, z: int) -> Iterable[Fact]:
            return edge(self.first, x, middles[x, z]), edge(self.second, middles[x, z], z)

        graph.link(self.result, middles, self.why, premises)


@dataclass(frozen=True, eq=False)
class Transitivity(Composition):
    """r(x, y), r(y, z) ⟹ r(x, z). Paths grow a step at a time, so none is found anew for each node on it."""

    steps: Links = field(default_factory=lambda: Links([], []))
    paths: set[Pair] = field(default_factory=set)

    def on_links(self, graph: Graph, role: RoleId, new: Links) -> None:
        steps = set(new) - self.paths
        self.steps.extend(steps)
        before, after = graph.links(flipped(role)).of, self.steps.of
        # A link that has yet to be announced is no path. Taken as one, it might imply itself and never become a step.
        middles = {(x, z): y for y, z in steps for x in before(y) if (x, y) in self.paths}
        self._conclude(graph, middles)
        found = steps.union(middles)
        while paths := found - self.paths:
            self.paths.update(paths)
            middles = {(x, z): y for x, y in paths for z in after(y)}
            self._conclude(graph, middles)
            found = set(middles)


@dataclass(frozen=True, eq=False)
class LinksTo(OnLabel):
    """(∃r.{a})(x) ⟹ r(x, a). With no `target` it is (∃r.Self)(x) ⟹ r(x, x)."""

    role: RoleId
    target: int | None

    def on_members(self, graph: Graph, label: Label, nodes: set[int]) -> None:
        pairs = ((node, node if self.target is None else self.target) for node in nodes)
        graph.link(self.role, pairs, self.why, lambda node, _: [Member(label, node)])


@dataclass(frozen=True, eq=False)
class Loop(OnRole):
    """r(x, x) ⟹ (∃r.Self)(x)"""

    result: Label

    def on_links(self, graph: Graph, role: RoleId, new: Links) -> None:
        loops = set(compress(new.sources, map(int.__eq__, new.sources, new.targets)))
        graph.add(self.result, loops, self.why, lambda node: [edge(role, node, node)])


@dataclass(frozen=True, eq=False)
class ValueTest(OnRole):
    """age(x, v) ⟹ D(v), if the value v lies in the data range D."""

    values: Concept
    dtypes: Dtypes
    result: Label

    def on_links(self, graph: Graph, role: RoleId, new: Links) -> None:
        untested = ((node, graph.nodes[node]) for node in set(new.targets) - graph.members[self.result])
        inside = {node for node, value in untested if type(value) is Value and self.dtypes.contains(self.values, value)}
        graph.add(self.result, inside, self.why)


@dataclass(frozen=True, eq=False)
class Nominal(OnLabel):
    """{a}(x) ⟹ x = a"""

    entity: int

    def on_members(self, graph: Graph, label: Label, nodes: set[int]) -> None:
        for node in sorted(nodes):
            graph.equate(node, self.entity, self.why, [Member(label, node)])


@dataclass(frozen=True, eq=False)
class AtMostOne(Rule):
    """(≤1 r.C)(x), r(x, y), C(y), r(x, z), C(z) ⟹ y = z. For a functional property, both labels are ⊤."""

    label: Label
    role: RoleId
    filler: Label

    def labels(self) -> Iterable[Label]:
        return self.label, self.filler

    def roles(self) -> Iterable[RoleId]:
        return (self.role,)

    def on_members(self, graph: Graph, label: Label, nodes: set[int]) -> None:
        if label == self.label:
            self._merge_successors(graph, nodes)
        if label == self.filler:
            self._merge_successors(graph, graph.links(flipped(self.role)).reached(nodes))

    def on_links(self, graph: Graph, role: RoleId, new: Links) -> None:
        self._merge_successors(graph, new.starts())

    def _merge_successors(self, graph: Graph, nodes: set[int]) -> None:
        links, fillers = graph.links(self.role), graph.members[self.filler]
        for node in links.forking(nodes & graph.members[self.label]):
            successors = [*filter(fillers.__contains__, links.of(node))]
            for other in successors[1:]:
                self._merge(graph, node, (successors[0], other))

    def _merge(self, graph: Graph, node: int, pair: Pair) -> None:
        def premises() -> Iterator[Fact]:
            yield Member(self.label, node)
            for successor in pair:
                yield from (edge(self.role, node, successor), Member(self.filler, successor))

        graph.equate(*pair, self.why, premises())


@dataclass(frozen=True, eq=False)
class Identifies(Rule):
    """Named entities of a concept that agree on every property of its key are synonyms."""

    label: Label
    key: tuple[RoleId, ...]

    def apply(self, graph: Graph) -> None:
        """Unlike the other rules, this one looks at the whole graph, once that has come to rest."""
        holders: dict[tuple[Hashable, ...], tuple[int, tuple[int, ...]]] = {}
        for node in sorted(graph.members[self.label] - graph.generated - graph.merged.keys()):
            if isinstance(graph.nodes[node], Entity):
                for choice in product(*(_identifiers(graph, role, node).items() for role in self.key)):
                    holder = node, tuple(target for _, target in choice)
                    self._merge(graph, holders.setdefault(tuple(sense for sense, _ in choice), holder), holder)

    def _merge(self, graph: Graph, *holders: tuple[int, tuple[int, ...]]) -> None:
        def premises() -> Iterator[Fact]:
            for node, targets in holders:
                yield Member(self.label, node)
                yield from (edge(role, node, target) for role, target in zip(self.key, targets, strict=True))

        graph.equate(holders[0][0], holders[1][0], self.why, premises())


def _identifiers(graph: Graph, role: RoleId, node: int) -> dict[Hashable, int]:
    """The values and named entities that a node links to, by what they mean."""
    found: dict[Hashable, int] = {}
    for target in graph.links(role).of(node):
        match None if target in graph.generated else graph.nodes[target]:
            case Value() as value:
                found[identity(value)] = target
            case Entity():
                found[target] = target
    return found


def nominals(graph: Graph) -> set[int]:
    """The told entities that a rule can lead to from anywhere."""
    found = {rule.entity for rule in graph.rules if isinstance(rule, Nominal)}
    found |= {rule.target for rule in graph.rules if isinstance(rule, LinksTo) and rule.target is not None}
    return {node for node in found if not isinstance(graph.nodes[node], Value)}


def implied(graph: Graph, label: Label) -> Collection[Label]:
    """The label, and those that `Implies` leads to from it."""

    def results(premise: Label) -> Iterator[Label]:
        return (rule.result for rule in graph.by_label.get(premise, ()) if isinstance(rule, Implies))

    return trails([label], results)
