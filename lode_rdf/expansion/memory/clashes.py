"""The ways a graph can clash. A clash adds no fact, so these rows are looked at only once, at the end."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from itertools import combinations

from lode_rdf.expansion.memory.inferences import Fact, Member, Reason, edge, equal
from lode_rdf.expansion.memory.store import Graph, Rule
from lode_rdf.expansion.rules.symbols import Label, RoleId
from lode_rdf.logic.dtypes import Dtypes
from lode_rdf.logic.names import Concept, Dtype, Entity, Value
from lode_rdf.logic.values import identity, same_value


class Check(Rule):
    def breaches(self, graph: Graph) -> Iterator[tuple[Fact, ...]]:
        """Sets of facts that cannot hold together."""
        raise NotImplementedError


@dataclass(frozen=True, eq=False)
class Contradiction(Check):
    """C(x) and ¬C(x), or ⊥(x) alone."""

    opposed: tuple[Label, ...]

    def breaches(self, graph: Graph) -> Iterator[tuple[Fact, ...]]:
        if nodes := set.intersection(*(graph.members[label] for label in self.opposed)):
            node = min(nodes, key=lambda node: (node < 0, abs(node)))
            yield tuple(Member(label, node) for label in self.opposed)


@dataclass(frozen=True, eq=False)
class ValueOutside(Check):
    """D(v) for a value v that does not lie in the data range D."""

    label: Label
    values: Concept
    dtypes: Dtypes

    def breaches(self, graph: Graph) -> Iterator[tuple[Fact, ...]]:
        # Values written with this very dtype are passed over: whether their text is valid is for validation to say.
        own, nodes = self.values.iri if isinstance(self.values, Dtype) else None, graph.nodes
        for node in graph.members[self.label] - graph.generated:
            value = nodes[node]
            if type(value) is Value and value.dtype.iri != own and self.dtypes.contains(self.values, value) is False:
                yield (Member(self.label, node),)


@dataclass(frozen=True, eq=False)
class TwoValues(Check):
    """(≤1 age)(x), age(x, v), age(x, w) for different values v and w."""

    label: Label
    role: RoleId

    def breaches(self, graph: Graph) -> Iterator[tuple[Fact, ...]]:
        links = graph.links(self.role)
        for node in links.forking(graph.members[self.label]):
            values = {target: value for target in links.of(node) if isinstance(value := graph.nodes[target], Value)}
            for one, other in combinations(values, 2):
                if same_value(values[one], values[other]) is False:
                    yield Member(self.label, node), edge(self.role, node, one), edge(self.role, node, other)


@dataclass(frozen=True, eq=False)
class SharedLink(Check):
    """r(x, y) and s(x, y) for disjoint properties. An asymmetric one is disjoint from its inverse."""

    first: RoleId
    second: RoleId

    def breaches(self, graph: Graph) -> Iterator[tuple[Fact, ...]]:
        for pair in graph.links(self.first):
            if graph.has_link(self.second, *pair):
                yield edge(self.first, *pair), edge(self.second, *pair)


class SharedValue(SharedLink):
    """age(x, v) and size(x, w) for disjoint attributes, where v and w are spellings of one value."""

    def breaches(self, graph: Graph) -> Iterator[tuple[Fact, ...]]:
        def by_meaning(role: RoleId) -> dict[Hashable, Fact]:
            links = ((node, target, graph.nodes[target]) for node, target in graph.links(role))
            return {(x, identity(value)): edge(role, x, y) for x, y, value in links if isinstance(value, Value)}

        seconds = by_meaning(self.second)
        return ((fact, seconds[key]) for key, fact in by_meaning(self.first).items() if key in seconds)


@dataclass(frozen=True, eq=False)
class Apart(Check):
    """a = b for entities that are told to differ."""

    entities: tuple[int, ...]

    def breaches(self, graph: Graph) -> Iterator[tuple[Fact, ...]]:
        seen: dict[int, int] = {}
        for node in self.entities:
            if (representative := graph.representative(node)) in seen:
                yield (equal(seen[representative], node),)
            seen[representative] = node


class UniqueNames(Check):
    """a = b for any two names."""

    def breaches(self, graph: Graph) -> Iterator[tuple[Fact, ...]]:
        for synonyms in graph.synonyms.values():
            named = [node for node in synonyms if node not in graph.generated and isinstance(graph.nodes[node], Entity)]
            if len(named) > 1:
                yield (equal(*named[:2]),)


def first_clash(graph: Graph) -> Reason | None:
    checks = (rule for rule in graph.rules if isinstance(rule, Check))
    return next((Reason(check.why, facts) for check in checks for facts in check.breaches(graph)), None)
