"""Blocking: how a cycle of ∃ is ended without losing a fact about a named entity.

An anonymous entity that meets an ∃ which lies on a cycle is *blocked*: it gets no successors. What they would have
told it is worked out on its *blocker*, a hidden node that starts with the same labels and nothing else. Whatever the
blocker comes to have therefore holds for the blocked node, which copies it and passes it on to its parent as usual.
A blocker has successors, but they are blocked in their turn. There are only so many sets of labels, so this ends.

A nominal can force a blocker to merge with an older node. Then anything with those labels is that node, which is
unblocked, as it has no other to learn from.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from lode_rdf.expansion.memory.firing import install_new_rows
from lode_rdf.expansion.memory.inferences import Fact, Inference, Member, equal
from lode_rdf.expansion.memory.store import MemberPremises, Store
from lode_rdf.expansion.rules.compiler import Compiler
from lode_rdf.expansion.rules.rows import Existential, Why
from lode_rdf.expansion.rules.symbols import Label
from lode_rdf.expansion.terminology import quantifier_depth
from lode_rdf.logic.ontology import Ontology


class _Origin(NamedTuple):
    """The ∃ that made a node. A told parent has no origin."""

    row: Existential
    depth: int
    parent: "_Origin | None"


class Blocking:
    def __init__(self, store: Store, compiler: Compiler, ontology: Ontology) -> None:
        self.blocked: set[int] = set()
        self._store, self._paths = store, compiler.paths
        # No shown node is blocked above this depth. A chain can lead down among the anonymous entities and back up
        # again, so those on its way must be there. The course's expansion spells out all of an acyclic definition.
        self._min_depth = compiler.paths.deepest_detour() if compiler.full else quantifier_depth(ontology)
        self._origins: dict[int, _Origin] = {}
        self._fired: set[Existential] = set()
        self._cyclic: set[Existential] = set()
        self._unblocked: set[int] = set()
        self._seeds: dict[int, frozenset[Label]] = {}  # the labels that each blocker started with
        self._by_seeds: dict[frozenset[Label], int] = {}
        self._blocker_of: dict[int, int] = {}
        self._blocked_by: defaultdict[int, set[int]] = defaultdict(set)

    def note_successors(self, row: Existential, parents: list[int], children: list[int]) -> None:
        self._fired.add(row)
        if children[0] >= 0:
            origins = (_Origin(row, each.depth + 1 if each else 1, each) for each in map(self._origins.get, parents))
            self._origins.update(zip(children, origins, strict=True))

    def block(self, wanted: dict[Existential, set[int]]) -> None:
        """Of the nodes that want successors, block the hidden ones but blockers, and the shown ones on a cycle."""
        blocked: set[int] = set()
        for row, nodes in wanted.items():
            generated = (nodes & self._store.generated) - self.blocked - self._unblocked
            blocked.update(node for node in generated if node < 0 and node not in self._seeds)
            if row in self._fired:
                deep = [node for node in generated if node >= 0 and self._origins[node].depth >= self._min_depth]
                if row in self._cyclic or any(row in _ancestry(self._origins[node]) for node in deep):
                    self._cyclic.add(row)
                    blocked.update(deep)
        self.blocked |= blocked
        self._store.watch(blocked)

    def unexpanded_successors(self, row: Existential, nodes: set[int]) -> tuple[list[int], list[int]]:
        """Under ≤1, a blocked node's successor may have to be its parent. So it gets one, to see if the two merge."""
        is_mergeable = self._store.symbols.properties[row.role] in self._paths.mergeable
        parents = sorted(nodes & self.blocked) if is_mergeable else []
        self._store.unexpanded.update(children := self._store.new_hidden(len(parents), watched=False))
        return parents, children

    def follow_automata(self) -> bool:
        """A blocked node has no links onward, so push each ∀ along its role's automaton instead. False if done."""
        if not (self.blocked and self._paths.add_automata()):
            return False
        install_new_rows(self._store)
        self._store.saturate()
        return True

    def copy_from_blockers(self) -> None:
        """Give each blocked node a blocker that has all of its labels, and copy what the blocker has beyond them."""
        store = self._store
        changed, store.changed = store.changed, set()
        affected = changed.union(*(self._blocked_by.get(node, ()) for node in changed)) & self.blocked
        copies: defaultdict[tuple[int, Label], set[int]] = defaultdict(set)
        merged = set()
        for node in sorted(node for node in affected if node not in store.merged):
            blocker = self._blocker(node)
            if blocker in store.merged:
                merged.add(node)
                same = store.representative(blocker)
                why, premises = self._inference(blocker, equal(blocker, same))
                store.equate(node, same, why, premises(node))
            for label in store.watched[blocker] - store.watched[node]:
                copies[blocker, label].add(node)
        for (blocker, label), nodes in sorted(copies.items()):
            store.add(label, nodes, *self._inference(blocker, Member(label, blocker)))
        self._unblock(set(map(store.representative, merged)) & self.blocked)

    def _unblock(self, nodes: set[int]) -> None:
        self.blocked -= nodes
        self._unblocked |= nodes
        for row in self._store.table.rows if nodes else ():
            if isinstance(row, Existential):
                self._store.waiting[row] |= nodes & self._store.members[row.label]

    def _blocker(self, node: int) -> int:
        store, labels = self._store, self._store.watched[node]
        if (blocker := self._blocker_of.get(node)) is not None:
            if labels <= store.watched[blocker]:
                return blocker
            self._blocked_by[blocker].remove(node)
        if (blocker := self._by_seeds.get(seeds := frozenset(labels))) is None:
            (blocker,) = store.new_hidden(1)
            self._by_seeds[seeds], self._seeds[blocker] = blocker, seeds
            for label in sorted(seeds):
                store.add(label, {blocker}, Why(), {blocker: [Member(label, node)]}.__getitem__)
        self._blocker_of[node] = blocker
        self._blocked_by[blocker].add(node)
        return blocker

    def _inference(self, blocker: int, conclusion: Fact) -> tuple[Why, MemberPremises]:
        """A blocked node's reason is its blocker's, with the one in the place of the other."""

        def is_seed(fact: Fact) -> bool:
            return isinstance(fact, Member) and fact.node == blocker and fact.label in self._seeds[blocker]

        def premises(node: int) -> Iterable[Fact]:
            return (Member(f.label, node) if isinstance(f, Member) and is_seed(f) else f for f in inference.premises)

        inference = Inference(Why(), (conclusion,))
        if self._store.inferences:
            inference = self._store.inferences.flattened(inference, is_seed)
        return inference.why, premises


def _ancestry(origin: _Origin | None) -> Iterator[Existential]:
    while origin:
        yield origin.row
        origin = origin.parent
