"""The fact store: atomic statements as sets of small integers, which become objects only on request."""

import threading
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain, filterfalse
from typing import Any, TypeAlias

from lode_rdf.logic.names import (
    STRING,
    AnnotationProperty,
    Anonymous,
    Attribute,
    Dtype,
    Entity,
    Etype,
    Iri,
    Node,
    ObjectProperty,
    Value,
)
from lode_rdf.logic.statements import Declaration, Instance, Note, Relation, Statement

Pair: TypeAlias = tuple[int, int]

_GROWING = threading.Lock()


class Nodes(list[Node]):
    """Interns entities and values: a node's id is its index. It only grows, so stores and threads may share one.

    A bulk loader may `extend` one that is not shared yet, with nodes that it knows to be new.
    """

    def __init__(self, nodes: Iterable[Node] = ()) -> None:
        super().__init__(nodes)
        self._ids: dict[Node, int] = {}

    def find(self, node: Node) -> int | None:
        if len(self._ids) != len(self):  # not yet indexed, or another thread is adding one
            with _GROWING:
                indexed = len(self._ids)
                self._ids.update(zip(self[indexed:], range(indexed, len(self)), strict=False))
        return self._ids.get(node)

    def intern(self, node: Node) -> int:
        if len(self._ids) != len(self) and (known := self.find(node)) is not None:
            return known
        with _GROWING:
            if (index := self._ids.setdefault(node, len(self))) == len(self):
                self.append(node)
            return index

    def __reduce__(self) -> tuple[Any, ...]:
        return Nodes, (self[:],)


class Facts:
    """`A(a)`, `r(a, b)`, and the two remarks that come in such numbers: notes and declarations of entities.

    Read the tables with `.get`, so that looking adds no key.
    """

    def __init__(self, nodes: Nodes | None = None) -> None:
        self.nodes = Nodes() if nodes is None else nodes
        self.members: defaultdict[Etype, set[int]] = defaultdict(set)
        self.links: defaultdict[ObjectProperty | Attribute, set[Pair]] = defaultdict(set)
        self.notes: defaultdict[AnnotationProperty, set[Pair]] = defaultdict(set)  # an IRI is interned as an Entity
        self.declared: set[int] = set()

    def add(self, statement: Statement) -> bool:
        """Store the statement if it is atomic, and say whether it is."""
        if (place := self._place(statement)) is None:
            return False
        table, key, nodes = place
        first = self.nodes.intern(nodes[0])
        rows: set[Any] = self.declared if table is None else table[key]
        rows.add((first, self.nodes.intern(nodes[1])) if len(nodes) > 1 else first)
        return True

    def discard(self, statement: Statement) -> bool:
        """Remove the statement if it is stored, and say whether it was."""
        if statement not in self or (place := self._place(statement)) is None:
            return False
        table, key, nodes = place
        ids = tuple(map(self.nodes.find, nodes))
        rows: set[Any] = self.declared if table is None else table[key]
        rows.remove(ids if len(ids) > 1 else ids[0])
        if table is not None and not rows:
            del table[key]
        return True

    def __contains__(self, statement: Statement) -> bool:
        if (place := self._place(statement)) is None:
            return False
        table, key, nodes = place
        ids = tuple(map(self.nodes.find, nodes))
        return (ids if len(ids) > 1 else ids[0]) in (self.declared if table is None else table.get(key, ()))

    def __len__(self) -> int:
        """The number of assertions."""
        return sum(map(len, self.members.values())) + sum(map(len, self.links.values()))

    def assertions(self) -> Iterator[Instance | Relation]:
        nodes: list[Any] = self.nodes
        for etype, members in self.members.items():
            yield from (Instance(etype, nodes[member]) for member in sorted(members))
        for prop, pairs in self.links.items():
            yield from (Relation(prop, nodes[subject], nodes[target]) for subject, target in sorted(pairs))

    def remarks(self) -> Iterator[Declaration | Note]:
        nodes: list[Any] = self.nodes
        yield from (Declaration(nodes[entity]) for entity in sorted(self.declared))
        for prop, pairs in self.notes.items():
            yield from (Note(prop, _as_iri(nodes[first]), _as_iri(nodes[second])) for first, second in sorted(pairs))

    def individuals(self) -> set[int]:
        """The ids of the entities, named or anonymous, that are declared or take part in an assertion."""
        ids = self.declared.union(*self.members.values())
        for prop, pairs in self.links.items():
            ids.update(chain.from_iterable(pairs) if isinstance(prop, ObjectProperty) else (pair[0] for pair in pairs))
        return ids

    def dtypes(self) -> list[Dtype]:
        """The dtypes of the values, plain text aside. Only for a user's own is it checked that this store uses it."""
        nodes: list[Any] = self.nodes
        found = {node.dtype.iri: node.dtype for node in nodes if type(node) is Value and node.dtype is not STRING}
        if all(dtype.is_builtin for dtype in found.values()):
            return list(found.values())
        targets = (nodes[target] for pairs in (*self.links.values(), *self.notes.values()) for _, target in pairs)
        used = {target.dtype.iri for target in targets if type(target) is Value}
        return [dtype for iri, dtype in found.items() if iri in used]

    def last_anonymous(self) -> int:
        return max((node.number for node in self.nodes if isinstance(node, Anonymous)), default=0)

    def update(self, other: "Facts") -> None:
        """Add all that another store holds."""
        ids = None if other.nodes is self.nodes else [self.nodes.intern(node) for node in other.nodes]

        def singles(found: set[int]) -> Iterable[int]:
            return found if ids is None else map(ids.__getitem__, found)

        def doubles(found: set[Pair]) -> Iterable[Pair]:
            return found if ids is None else ((ids[first], ids[second]) for first, second in found)

        self.declared.update(singles(other.declared))
        for etype, members in other.members.items():
            self.members[etype].update(singles(members))
        for prop, pairs in other.links.items():
            self.links[prop].update(doubles(pairs))
        for annotation, pairs in other.notes.items():
            self.notes[annotation].update(doubles(pairs))

    def mentioning(self, iri: str) -> "Facts":
        """Those in which an IRI occurs, be it only as the dtype of a value."""
        ids = {self.nodes.find(Entity(iri))}
        ids.update(index for index, node in enumerate(self.nodes) if type(node) is Value and node.dtype.iri == iri)
        found = Facts(self.nodes)
        found.declared = self.declared & ids
        for etype, members in self.members.items():
            if rows := set(members) if etype.iri == iri else members & ids:
                found.members[etype] = rows
        tables: list[tuple[Any, Any]] = [(self.links, found.links), (self.notes, found.notes)]
        for mine, theirs in tables:
            for prop, pairs in mine.items():
                if kept := set(pairs if prop.iri == iri else filterfalse(ids.isdisjoint, pairs)):
                    theirs[prop] = kept
        return found

    def including(self, statements: Iterable[Statement]) -> "Facts":
        """A copy with these atomic statements too, or this very store if it has them all."""
        if not (missing := [each for each in statements if each not in self]):
            return self
        facts = Facts(self.nodes)
        facts.update(self)
        for statement in missing:
            facts.add(statement)
        return facts

    def _place(self, statement: Statement) -> tuple[Any, Any, tuple[Node, ...]] | None:
        """The table, key and nodes that an atomic statement is stored as."""
        if type(statement) is Note:  # every statement that is read comes by here, and `match` takes thrice as long
            return self.notes, statement.property, (_as_node(statement.subject), _as_node(statement.object))
        if type(statement) is Instance and type(statement.concept) is Etype:
            return self.members, statement.concept, (statement.entity,)
        if type(statement) is Relation and type(statement.property) in (ObjectProperty, Attribute):
            return self.links, statement.property, (statement.subject, statement.object)
        if type(statement) is Declaration and type(statement.name) is Entity:
            return None, None, (statement.name,)
        return None


def _as_iri(node: Node) -> Any:
    return Iri(node.iri) if isinstance(node, Entity) else node


def _as_node(resource: Node | Iri) -> Node:
    return Entity(resource.iri) if isinstance(resource, Iri) else resource
