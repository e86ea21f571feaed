"""A run in memory that stands for the whole graph.

It has a node for each type, and the *concrete* nodes, which are those that the rules mention by name. Mapping a type's
node to any real node of that type keeps all that is told here true, so whatever follows here holds of each of them.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from lode_rdf.expansion.memory.saturation import Saturation
from lode_rdf.expansion.rules.rows import AtMostOne, Existential, Why
from lode_rdf.expansion.rules.symbols import EVERYTHING, Label, RoleId, flipped
from lode_rdf.logic.names import Anonymous, Node
from lode_rdf.logic.ontology import Ontology

TypeId: TypeAlias = int

BARE: TypeId = 0  # the type with no label, which a node has before anything is known of it


class Type(NamedTuple):
    labels: frozenset[Label]
    node: int  # of the store
    is_concrete: bool = False  # if so, only one real node has this type


class Heir(NamedTuple):
    """Under a ≤1, a real neighbour is the anonymous one, and so gets its labels and its roles."""

    labels: frozenset[Label]
    roles: frozenset[RoleId]


class Abstraction:
    def __init__(self, schema: Ontology) -> None:
        """More rows may be compiled until `start`."""
        self.run = Saturation(schema, full=True, hiding=True)
        self.store, self.compiler, self.table = self.run.store, self.run.compiler, self.run.store.table
        self.types = [Type(frozenset(), -1)]
        self._numbers: dict[tuple[frozenset[Label], int | None], TypeId] = {(frozenset(), None): BARE}
        self._stand_ins: dict[frozenset[Label], int] = {}
        self._twins: dict[int, int] = {}

    def start(self) -> dict[Node, TypeId]:
        """The concrete nodes, with their types."""
        if any(isinstance(row, Existential) for row in self.table.rows):
            self.compiler.paths.add_automata()  # a path may leave the real links, as it may pass a blocked node
        self.run.resume()
        self._has_nominals = bool(self.compiler.paths.nominals())
        self._blanks_after = max((node.number for node in self.store.nodes if type(node) is Anonymous), default=0)
        self.store.watch(set(range(len(self.store.nodes))))
        return {node: self._type_of(index, is_concrete=True) for index, node in enumerate(self.store.nodes)}

    def refined(self, signatures: Sequence[tuple[Collection[TypeId], Collection[Label]]]) -> list[TypeId]:
        """For nodes that have all of some types, and more labels: the types that they come to have."""
        store, nodes = self.store, []
        for types, more in signatures:
            parts = [self.types[each] for each in types]
            labels = frozenset(more).union(*(part.labels for part in parts))
            concrete = [part.node for part in parts if part.is_concrete]
            for other in concrete[1:]:
                store.equate(concrete[0], other, Why())
            if concrete:
                self._give(concrete[0], labels)
            nodes.append((concrete[0], True) if concrete else (self._stand_in(labels), False))
        self.run.resume()
        return [self._type_of(node, is_concrete=is_concrete) for node, is_concrete in nodes]

    def links(self, types: Iterable[TypeId]) -> Iterator[tuple[RoleId, TypeId, TypeId | None]]:
        """Each node of the one type has such a link to each of the other, or with None to itself."""
        at = self._by_node(types)
        for role, pairs in self.store.pairs.items():
            for source, target in pairs:
                if source in at and target in at:
                    ends = [None] if source == target else at[target]
                    yield from ((role, one, other) for one in at[source] for other in ends)

    def synonyms(self, types: Iterable[TypeId]) -> Iterator[list[TypeId]]:
        """Sets of types whose nodes are all one entity."""
        return (alike for node, alike in self._by_node(types).items() if self.store.told_synonyms(node)[1:])

    def heir(self, row: AtMostOne, type_id: TypeId) -> Heir | None:
        store, node = self.store, self.store.representative(self.types[type_id].node)
        counted = {store.representative(each) for each in store.links(row.role).of(node)}
        for other in counted & store.generated & store.members[row.filler]:
            store.watch({other})
            roles = (
                way for role in [*store.pairs] for way in (role, flipped(role)) if store.has_link(way, node, other)
            )
            return Heir(frozenset(store.watched[other]), frozenset(roles))
        return None

    def _stand_in(self, labels: frozenset[Label]) -> int:
        if labels not in self._stand_ins:
            node = self._stand_ins[labels] = self._new_node(labels)
            if self._has_nominals and EVERYTHING in labels:  # two of a type can then meet, and be linked or merged
                self._twins[node] = self._new_node(labels)
        return self._stand_ins[labels]

    def _new_node(self, labels: frozenset[Label]) -> int:
        self._blanks_after += 1
        node = self.store.nodes.intern(Anonymous(self._blanks_after))
        self.store.watched[node] = set()
        self._give(node, labels)
        return node

    def _give(self, node: int, labels: Iterable[Label]) -> None:
        for label in labels:
            self.store.add(label, {node})

    def _type_of(self, node: int, *, is_concrete: bool) -> TypeId:
        standing = self.store.representative(node)
        self.store.watch({standing})
        labels = frozenset(self.store.watched[standing])
        number = self._numbers.setdefault((labels, standing if is_concrete else None), len(self.types))
        if number == len(self.types):
            self.types.append(Type(labels, node, is_concrete))
            if not is_concrete:
                self._stand_ins.setdefault(labels, node)
        return number

    def _by_node(self, types: Iterable[TypeId]) -> dict[int, list[TypeId]]:
        at: defaultdict[int, list[TypeId]] = defaultdict(list)
        for each in filter(None, types):
            node = self.types[each].node
            for standing in set(map(self.store.representative, (node, self._twins.get(node, node)))):
                at[standing].append(each)
        return at
