"""Makes the anonymous successors that ∃ calls for, and ends the cycles.

An anonymous entity that meets an ∃ which lies on a cycle becomes a *stub*: it gets no successors, and learns from
`Prototypes` what they would have told it.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable
from typing import TypeAlias

from lode_rdf.expansion.memory.blocking import Prototypes
from lode_rdf.expansion.memory.firing import Existential, implied
from lode_rdf.expansion.memory.inferences import Fact, Member, Why
from lode_rdf.expansion.memory.store import Graph
from lode_rdf.expansion.rules.paths import RoleRules
from lode_rdf.expansion.rules.symbols import EVERYTHING, Stance, canonical, names_first
from lode_rdf.limits import Limit

# The ∃ that made a node, the node's depth, and the same for its parent, unless that one was told.
_Origin: TypeAlias = "tuple[Existential, int, _Origin | None]"


class Successors:
    """`horizon` is the depth down to which no cycle is cut."""

    def __init__(self, graph: Graph, roles: RoleRules, horizon: int) -> None:
        self.graph = graph
        self.shown = range(len(graph.nodes), len(graph.nodes))  # the ids of the successors that are not hidden
        self.stubs: set[int] = set()
        self.hiding = False  # whether all further successors are hidden
        self._roles = roles
        self._horizon = horizon
        self._hidden_count = 0
        self._origins: dict[int, _Origin] = {}
        self._unique: set[int] = set()  # the nodes that are their own prototypes
        self._fired: set[Existential] = set()
        self._cyclic: set[Existential] = set()
        self._ranks: dict[Existential, tuple[object, ...]] = {}
        self._prototypes = Prototypes(graph, lambda: self._new_hidden(1, watched=True)[0])

    def grow(self) -> bool:
        """Serve the ∃ that are waiting, and say whether there was anything to do."""
        graph = self.graph
        if not (graph.waiting or graph.changed):
            return False
        waiting, graph.waiting = graph.waiting, defaultdict(set)
        wanted = {
            rule: lacking
            for rule, nodes in waiting.items()
            if isinstance(rule, Existential) and (lacking := self._lacking(rule, nodes))
        }
        self._cut(wanted)
        for rule in sorted(wanted, key=self._rank) if len(wanted) > 1 else wanted:
            self._serve(rule, self._lacking(rule, wanted[rule]))
            graph.saturate()
        self._uncut(self._prototypes.lead(self.stubs) & self.stubs)
        graph.saturate()
        return True

    def _lacking(self, rule: Existential, nodes: set[int]) -> set[int]:
        """The course's ∃ always wants a new successor; any other takes a known one."""
        graph = self.graph
        if graph.merged or graph.probes:
            nodes = {node for node in nodes if node not in graph.merged} - graph.probes
        if graph.symbols.stances[rule.label] is Stance.INSISTED:
            return nodes
        links, fillers = graph.links(rule.role), graph.members[rule.filler]
        served = links.reaching(nodes, fillers)
        if graph.probes:  # a probe is never expanded, so it will not do
            served = {node for node in served if (fillers.intersection(links.of(node)) - graph.probes)}
        return nodes - served

    def _rank(self, rule: Existential) -> tuple[object, ...]:
        """The ∃ that says most goes first, so that its successor may do for the others. Statement order has no say."""
        if rule not in self._ranks:
            symbols = self.graph.symbols
            self._ranks[rule] = (
                symbols.stances[rule.label] is not Stance.INSISTED,
                -len(implied(self.graph, rule.filler)),
                len(self._roles.below(rule.role)),
                canonical(symbols.concepts[rule.label]),
            )
        return self._ranks[rule]

    def _cut(self, wanted: dict[Existential, set[int]]) -> None:
        """Make a stub of each generated node that is to get no successors."""
        stubs: set[int] = set()
        for rule, nodes in wanted.items():
            generated = (nodes & self.graph.generated) - self.stubs - self._unique
            stubs.update(node for node in generated if node < 0 and node not in self._prototypes)
            if rule in self._fired:
                deep = [node for node in generated if node >= 0 and self._origins[node][1] >= self._horizon]
                if rule in self._cyclic or any(_comes_round(rule, self._origins[node]) for node in deep):
                    self._cyclic.add(rule)
                    stubs.update(deep)
        self.stubs |= stubs
        self.graph.watch(stubs)

    def _uncut(self, stubs: set[int]) -> None:
        """A stub that is its own prototype has none to learn from, so it gets successors after all."""
        self.stubs -= stubs
        self._unique |= stubs
        for stub in stubs:
            for label in self.graph.watched[stub]:
                for rule in self.graph.by_label.get(label, ()):
                    if isinstance(rule, Existential):
                        self.graph.waiting[rule].add(stub)

    def _serve(self, rule: Existential, nodes: set[int]) -> None:
        graph, stubs = self.graph, nodes & self.stubs
        generated = sorted((nodes & graph.generated) - stubs)
        hidden = generated[: bisect_left(generated, 0)]
        shown = sorted(nodes - graph.generated, key=self._place) + generated[len(hidden) :]
        if self.hiding:
            hidden, shown = hidden + shown, []
        self._attach(rule, shown, self._new_shown(rule, shown))
        self._attach(rule, hidden, self._new_hidden(len(hidden), watched=True))
        if rule.role in self._roles.limited:
            # A stub's successor may have to be its own parent. A probe finds that out, by being merged with it.
            probes = self._new_hidden(len(stubs), watched=False)
            graph.probes.update(probes)
            self._attach(rule, sorted(stubs), probes)

    def _attach(self, rule: Existential, parents: list[int], children: list[int]) -> None:
        def premises(child: int) -> Iterable[Fact]:
            return [Member(rule.label, parents[abs(child - children[0])])]

        if parents:
            self._fired.add(rule)
            graph, new = self.graph, set(children)
            graph.link(rule.role, zip(parents, children, strict=True), rule.why, lambda _, child: premises(child))
            graph.add(rule.filler, new, rule.why, premises)
            graph.add(EVERYTHING, new, Why(), premises)

    def _new_shown(self, rule: Existential, parents: list[int]) -> list[int]:
        Limit.ANONYMOUS.check(len(self.shown) + self._hidden_count + len(parents))
        children = [*range(self.shown.stop, self.shown.stop + len(parents))]
        self.shown = range(self.shown.start, self.shown.stop + len(parents))
        self.graph.generated.update(children)
        origins = [(rule, before[1] + 1 if before else 1, before) for before in map(self._origins.get, parents)]
        self._origins.update(zip(children, origins, strict=True))
        return children

    def _new_hidden(self, count: int, *, watched: bool) -> list[int]:
        Limit.ANONYMOUS.check(len(self.shown) + self._hidden_count + count)
        nodes = [*range(-self._hidden_count - 1, -self._hidden_count - count - 1, -1)]
        self._hidden_count += count
        self.graph.generated.update(nodes)
        if watched:
            self.graph.watched.update((node, set()) for node in nodes)
        return nodes

    def _place(self, node: int) -> tuple[int, str, int]:
        """An order of told nodes that does not depend on the order of the statements."""
        graph = self.graph
        told = (graph.nodes[each] for each in graph.synonyms.get(node, (node,)) if each not in graph.generated)
        return min(map(names_first, told))


def _comes_round(rule: Existential, origin: "_Origin | None") -> bool:
    while origin is not None and origin[0] is not rule:
        origin = origin[2]
    return origin is not None
