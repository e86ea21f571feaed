"""Makes the anonymous successors that ∃ calls for."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable

from lode_rdf.expansion.memory.blocking import Blocking
from lode_rdf.expansion.memory.inferences import Fact, Member
from lode_rdf.expansion.memory.store import Store
from lode_rdf.expansion.rules.rows import Existential, Why
from lode_rdf.expansion.rules.symbols import EVERYTHING, Stance, canonical, names_first
from lode_rdf.logic.rbox import RBox


class Successors:
    def __init__(self, store: Store, blocking: Blocking, rbox: RBox) -> None:
        self.hiding = False  # whether all further successors are hidden
        self._store, self._blocking, self._rbox = store, blocking, rbox
        self._ranks: dict[Existential, tuple[object, ...]] = {}

    def grow(self) -> bool:
        """Serve the ∃ that are waiting, and say whether there was anything to do."""
        store = self._store
        if not (store.waiting or store.changed):
            return False
        waiting, store.waiting = store.waiting, defaultdict(set)
        wanted = {row: lacking for row, nodes in waiting.items() if (lacking := self._lacking(row, nodes))}
        self._blocking.block(wanted)
        for row in sorted(wanted, key=self._rank) if len(wanted) > 1 else wanted:
            self._serve(row, self._lacking(row, wanted[row]))
            store.saturate()
        self._blocking.copy_from_blockers()
        store.saturate()
        return True

    def _lacking(self, row: Existential, nodes: set[int]) -> set[int]:
        """The course's ∃ always wants a new successor; any other takes a known one, unless that is never expanded."""
        store, unexpanded = self._store, self._store.unexpanded
        if store.merged or unexpanded:
            nodes = {node for node in nodes if node not in store.merged} - unexpanded
        if store.symbols.stances[row.label] is Stance.UNPACKED:
            return nodes
        links, fillers = store.links(row.role), store.members[row.filler]
        served = links.reaching(nodes, fillers)
        if unexpanded:
            served = {node for node in served if fillers.intersection(links.of(node)) - unexpanded}
        return nodes - served

    def _rank(self, row: Existential) -> tuple[object, ...]:
        """The ∃ that says most goes first, so that its successor may do for the others. Statement order has no say."""
        if row not in self._ranks:
            symbols = self._store.symbols
            self._ranks[row] = (
                symbols.stances[row.label] is not Stance.UNPACKED,
                -len(self._store.table.implied(row.filler)),
                len(self._rbox.hierarchy.below(symbols.properties[row.role])),
                canonical(symbols.concepts[row.label]),
            )
        return self._ranks[row]

    def _serve(self, row: Existential, nodes: set[int]) -> None:
        store = self._store
        generated = sorted((nodes & store.generated) - self._blocking.blocked)
        hidden = generated[: bisect_left(generated, 0)]
        shown = sorted(nodes - store.generated, key=self._place) + generated[len(hidden) :]
        if self.hiding:
            hidden, shown = hidden + shown, []
        self._attach(row, shown, store.new_shown(len(shown)))
        self._attach(row, hidden, store.new_hidden(len(hidden)))
        self._attach(row, *self._blocking.unexpanded_successors(row, nodes))

    def _attach(self, row: Existential, parents: list[int], children: list[int]) -> None:
        def premises(child: int) -> Iterable[Fact]:
            return [Member(row.label, parents[abs(child - children[0])])]

        if parents:
            self._blocking.note_successors(row, parents, children)
            store, new = self._store, set(children)
            store.link(row.role, zip(parents, children, strict=True), row.why, lambda _, child: premises(child))
            store.add(row.filler, new, row.why, premises)
            store.add(EVERYTHING, new, Why(), premises)

    def _place(self, node: int) -> tuple[int, str, int]:
        """An order of told nodes that does not depend on the order of the statements."""
        return min(names_first(self._store.nodes[each]) for each in self._store.told_synonyms(node))
