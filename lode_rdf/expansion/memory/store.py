"""The growing entity graph. It hands each new fact, a set at a time, to the rules that listen for it."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from operator import itemgetter
from typing import TypeAlias

from lode_rdf.expansion.memory.inferences import Edge, Fact, Inferences, Member, edge, equal
from lode_rdf.expansion.memory.links import Links
from lode_rdf.expansion.results import RuleName
from lode_rdf.expansion.rules.rows import Existential, Table, Why
from lode_rdf.expansion.rules.symbols import Label, RoleId, flipped, is_inverse
from lode_rdf.limits import Limit
from lode_rdf.logic.dtypes import Dtypes
from lode_rdf.logic.facts import Nodes, Pair
from lode_rdf.logic.names import Entity, Value

# The facts that a new one follows from. These functions are called only while tracing, before it is added.
MemberPremises: TypeAlias = Callable[[int], Iterable[Fact]]
LinkPremises: TypeAlias = Callable[[int, int], Iterable[Fact]]

_SYNONYM = Why(RuleName.SYNONYM)


class Store:
    """Told nodes keep their ids, anonymous successors follow them, and nodes that are never shown count down from -1.

    Of several synonyms, one stands for the others: it gets their facts, and the rules go on with it alone.
    """

    def __init__(self, nodes: Nodes, table: Table, dtypes: Dtypes, *, traced: bool = False) -> None:
        self.nodes, self.table, self.symbols, self.dtypes = nodes, table, table.symbols, dtypes
        self.installed = 0  # how many of the table's rows are at work
        self.inferences = Inferences() if traced else None
        self.member_listeners: defaultdict[Label, list[Callable[[set[int]], None]]] = defaultdict(list)
        self.members: defaultdict[Label, set[int]] = defaultdict(set)
        self.pairs: defaultdict[RoleId, set[Pair]] = defaultdict(set)  # no inverse is a key
        self.merged: dict[int, int] = {}  # who stands for each node that was merged away
        self.synonyms: dict[int, list[int]] = {}  # whom each node stands for, itself included
        self.generated: set[int] = set()
        self.shown_count = 0  # how many of the generated nodes are not hidden
        self.unexpanded: set[int] = set()  # those that are there only to be merged
        self.waiting: defaultdict[Existential, set[int]] = defaultdict(set)  # nodes that may need a successor
        self.watched: dict[int, set[Label]] = {}  # all the labels of a few nodes
        self.changed: set[int] = set()  # the watched nodes that gained one, or were merged away
        self._link_listeners: defaultdict[RoleId, list[Callable[[Links], None]]] = defaultdict(list)
        self._links: dict[RoleId, Links] = {}
        self._new_members: dict[Label, set[int]] = {}
        self._new_links: dict[RoleId, int] = {}  # where they start in the columns
        self._catching_up: list[Callable[[], None]] = []  # shows a late listener what is there already
        self._newly_merged: set[int] = set()
        self._started = False

    def on_members(self, label: Label, listener: Callable[[set[int]], None]) -> None:
        self.member_listeners[label].append(listener)
        if self._started and self.members[label]:
            self._catching_up.append(lambda: listener(set(self.members[label])))

    def on_links(self, role: RoleId, listener: Callable[[Links], None], *, catch_up: bool = True) -> None:
        self._link_listeners[role].append(listener)
        if self._started and catch_up:
            self._catching_up.append(lambda: listener(self.links(role).part(0, None)))

    def links(self, role: RoleId) -> Links:
        if role not in self._links:
            self._links[role] = Links([], [])
            self._links[flipped(role)] = self._links[role].inverse()
        return self._links[role]

    def has_link(self, role: RoleId, source: int, target: int) -> bool:
        fact = edge(role, source, target)
        return (fact.source, fact.target) in self.pairs[fact.role]

    def representative(self, node: int) -> int:
        return self.merged.get(node, node)

    def told_synonyms(self, node: int) -> list[int]:
        return [each for each in self.synonyms.get(node, (node,)) if each not in self.generated]

    def is_named(self, node: int) -> bool:
        return node not in self.generated and isinstance(self.nodes[node], Entity)

    def values(self, nodes: Iterable[int]) -> Iterator[tuple[int, Value]]:
        """Those of the nodes that are values."""
        told, generated = self.nodes, self.generated
        return ((node, value) for node in nodes if node not in generated and type(value := told[node]) is Value)

    def new_shown(self, count: int) -> list[int]:
        first = len(self.nodes) + self.shown_count
        self.shown_count += count
        return self._generate(range(first, first + count))

    def new_hidden(self, count: int, *, watched: bool = True) -> list[int]:
        first = self.shown_count - len(self.generated) - 1
        nodes = self._generate(range(first, first - count, -1))
        self.watched.update((node, set()) for node in nodes if watched)
        return nodes

    def add(
        self, label: Label, nodes: set[int], why: Why | None = None, premises: MemberPremises | None = None
    ) -> None:
        """Give the nodes a label. With no `why`, that is told."""
        known = self.members[label]
        if not (new := nodes - known):
            return
        if self.inferences and why:
            for node in sorted(new):
                self.inferences.record(Member(label, node), why, premises(node) if premises else ())
        known |= new
        if self.watched:
            for node in self.watched.keys() & new:
                self.watched[node].add(label)
                self.changed.add(node)
        if label in self._new_members:
            self._new_members[label] |= new
        else:
            self._new_members[label] = new

    def link(
        self, role: RoleId, pairs: Iterable[Pair], why: Why | None = None, premises: LinkPremises | None = None
    ) -> None:
        """Add links. With no `why`, they are told."""
        backwards = is_inverse(role)
        if backwards:
            role, pairs = flipped(role), map(itemgetter(1, 0), pairs)
        known, new = self.pairs[role], set(pairs)
        if known:
            new = new - known
        if self.inferences and why and premises:
            for pair in sorted(new):
                self.inferences.record(Edge(role, *pair), why, premises(*(pair[::-1] if backwards else pair)))
        if new:
            known |= new
            links = self.links(role)
            self._new_links.setdefault(role, len(links.sources))
            links.extend(new)

    def equate(self, one: int, other: int, why: Why, premises: Iterable[Fact] = ()) -> None:
        """Make two nodes synonyms."""
        loser, winner = sorted(map(self.representative, (one, other)), key=self._seniority)
        if loser == winner:
            return
        if self.inferences:
            self.inferences.record(equal(one, other), why, premises)
        absorbed = self.synonyms.pop(loser, [loser])
        self.synonyms.setdefault(winner, [winner]).extend(absorbed)
        self.merged.update(dict.fromkeys(absorbed, winner))
        self._newly_merged.add(loser)
        if loser in self.watched:
            self.changed.add(loser)

    def watch(self, nodes: set[int]) -> None:
        """From now on keep the labels of these nodes at hand."""
        if unwatched := nodes - self.watched.keys():
            self.watched.update((node, set()) for node in unwatched)
            for label, members in self.members.items():
                for node in unwatched & members:
                    self.watched[node].add(label)
        self.changed |= nodes

    def saturate(self) -> None:
        """Apply the rules until nothing is new."""
        self._started = True
        while self._catching_up or self._newly_merged or self._new_links or self._new_members:
            late, self._catching_up = self._catching_up, []
            for catch_up in late:
                catch_up()
            losers, self._newly_merged = self._newly_merged, set()
            if losers:
                self._copy_facts(losers, self._standing_for)
            new_links, self._new_links = self._new_links, {}
            for role, start in new_links.items():
                self._announce_links(role, start)
            new_members, self._new_members = self._new_members, {}
            for label, nodes in new_members.items():
                self._announce_members(label, nodes)

    def share(self) -> None:
        """Give each told node the facts of the synonym that stands for it."""
        if groups := {winner: told for winner in self.synonyms if len(told := self.told_synonyms(winner)) > 1}:
            self._copy_facts(set(groups), lambda node: groups.get(node, (node,)))

    def _generate(self, ids: range) -> list[int]:
        Limit.ANONYMOUS.check(len(self.generated) + len(ids))
        self.generated.update(nodes := [*ids])
        return nodes

    def _announce_members(self, label: Label, nodes: set[int]) -> None:
        if self.merged and (stale := self.merged.keys() & nodes):
            self._copy_members(label, stale, self._standing_for)
            nodes = nodes - stale
        for listener in self.member_listeners.get(label, ()) if nodes else ():
            listener(nodes)

    def _announce_links(self, role: RoleId, start: int) -> None:
        new = self.links(role).part(start, self._new_links.get(role))  # what has come since is for the next round
        merged = self.merged.keys()
        if merged and not (merged.isdisjoint(new.sources) and merged.isdisjoint(new.targets)):
            self._copy_links(role, [pair for pair in new if not merged.isdisjoint(pair)], self._standing_for)
        for direction, links in (role, new), (flipped(role), new.inverse()):
            for listener in self._link_listeners.get(direction, ()):
                listener(links)

    def _standing_for(self, node: int) -> tuple[int]:
        return (self.merged.get(node, node),)

    def _copy_facts(self, nodes: set[int], heirs: Callable[[int], Collection[int]]) -> None:
        for label, members in self.members.items():
            if owners := nodes & members:
                self._copy_members(label, owners, heirs)
        for role in [*self.pairs]:
            arriving = map(itemgetter(1, 0), self.links(flipped(role)).leaving(nodes))
            if touching := [*self.links(role).leaving(nodes), *arriving]:
                self._copy_links(role, touching, heirs)

    def _copy_members(self, label: Label, nodes: set[int], heirs: Callable[[int], Collection[int]]) -> None:
        donors = {heir: node for node in nodes for heir in heirs(node)}
        self.add(label, set(donors), _SYNONYM, lambda heir: (Member(label, donors[heir]), equal(heir, donors[heir])))

    def _copy_links(self, role: RoleId, pairs: list[Pair], heirs: Callable[[int], Collection[int]]) -> None:
        donors = {(source, target): pair for pair in pairs for source in heirs(pair[0]) for target in heirs(pair[1])}

        def premises(source: int, target: int) -> Iterable[Fact]:
            old_source, old_target = donors[source, target]
            return Edge(role, old_source, old_target), equal(source, old_source), equal(target, old_target)

        self.link(role, donors, _SYNONYM, premises)

    def _seniority(self, node: int) -> tuple[int, ...]:
        """Who should stand for a set of synonyms: a name before a blank, and an older successor before a newer."""
        if node in self.generated:
            return 0, node not in self.unexpanded, node >= 0, -abs(node)
        return 1, isinstance(self.nodes[node], Entity), len(self.synonyms.get(node, ())), -node
