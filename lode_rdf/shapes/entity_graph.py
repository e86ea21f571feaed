"""The entity graph, indexed by what the shapes can tell apart. A large graph has few kinds of node."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any, TypeAlias, TypeVar

from lode_rdf.formats.rdf import terms
from lode_rdf.logic.concepts import And, Junction, Not, OneOf, is_data_range
from lode_rdf.logic.core import atomic_parts, lowered
from lode_rdf.logic.expression import walk
from lode_rdf.logic.facts import Pair
from lode_rdf.logic.graphs import adjacency, components
from lode_rdf.logic.names import (
    DATA,
    STRING,
    TOP,
    XSD,
    Anonymous,
    Attribute,
    Concept,
    Entity,
    Etype,
    Inverse,
    Iri,
    Name,
    Node,
    ObjectProperty,
    Property,
    Value,
    iri_of,
)
from lode_rdf.logic.statements import Characteristic, Instance, Relation, Same, Triple
from lode_rdf.logic.values import is_ill_typed
from lode_rdf.shapes.metadata import Metadata, links_at, node_id
from lode_rdf.shapes.schema import Schema, by_iri

K = TypeVar("K")
R = TypeVar("R")
Classifier: TypeAlias = Callable[[int], Hashable]


@dataclass(frozen=True, eq=False, slots=True)
class Kind:
    """Entities that have the same told types, and that the schema does not single out by name."""

    types: tuple[Etype, ...]
    names: tuple[Entity, ...]  # those of an entity that stands in a {…}, or is itself a dtype
    members: list[int]  # one id for each set of synonyms

    @property
    def etypes(self) -> list[Etype]:
        return [each for each in self.types if not each.is_builtin]


class EntityGraph:
    """Entities and values are the ids that they have in the ontology's `Nodes`."""

    def __init__(self, schema: Schema) -> None:
        same = self._read(schema)
        self._drop_metadata(same)
        self._add_builtin_types()
        for names in components(each for each in same if each[0] in self.entities):
            names.sort(key=lambda each: (isinstance(self.nodes[each], Anonymous), each))
            self.synonyms.update(dict.fromkeys(names, names))
        self.kind: dict[int, Kind] = {}
        self.kinds = self._sort_into_kinds()

    def _read(self, schema: Schema) -> list[list[int]]:
        """Take in the ontology's facts. Gives the synonyms, as they were told."""
        self.schema = schema
        self.facts = schema.ontology.facts
        self.nodes: Any = self.facts.nodes  # by id
        forms = [form for form, _ in lowered(schema.ontology.compound_assertions())]
        facts = self.facts.including(atomic_parts(forms))
        self.members = {etype: members for etype, members in facts.members.items() if members}
        self.links: dict[str, set[Pair]] = {}
        self.entities = facts.individuals()
        self.synonyms: dict[int, list[int]] = {}  # for each entity that has any; the first stands for all
        self._successors: dict[Property, dict[int, set[int]]] = {}
        for prop, pairs in facts.links.items():
            if pairs:
                self.links[prop.iri] = self.links[prop.iri] | pairs if prop.iri in self.links else pairs
        same = [[*map(facts.nodes.intern, form.operands)] for form in forms if isinstance(form, Same)]
        self.entities.update(*same, (facts.nodes.intern(form.entity) for form in forms if isinstance(form, Instance)))
        self._read_triples()
        return same

    def first_name(self, node: int) -> int:
        return self.synonyms[node][0] if node in self.synonyms else node

    def lookup(self, node: int) -> tuple[Node, Kind | None]:
        return self.nodes[node], self.kind.get(node)

    def is_value(self, node: int) -> bool:
        return node not in self.kind

    @cached_property
    def node_count(self) -> int:
        """Entities and distinct values, with each set of synonyms as one."""
        return sum(len(kind.members) for kind in self.kinds) + len(self.values)

    @cached_property
    def link_counts(self) -> dict[str, int]:
        return {iri: len(pairs) for iri, pairs in self.links.items()}

    @cached_property
    def value_counts(self) -> dict[str, int]:
        """How many links of each property lead to values."""
        kind = self.kind
        return {iri: sum(target not in kind for _, target in pairs) for iri, pairs in self.links.items()}

    @cached_property
    def values(self) -> set[int]:
        targets = {target for iri, pairs in self.links.items() if self.value_counts[iri] for _, target in pairs}
        return targets - self.entities

    def relation(self, iri: str, link: Pair) -> Relation:
        prop = Attribute(iri) if self.is_value(link[1]) else ObjectProperty(iri)
        return Relation(prop, self.nodes[link[0]], self.nodes[link[1]])

    def instances(self, entity: int) -> list[Instance]:
        """The types of an entity, each under the name that it was told with."""
        names = self.synonyms.get(entity, [entity])
        return [
            Instance(etype, self.nodes[next(name for name in names if name in self.members[etype])])
            for etype in self.kind[entity].types
        ]

    def successors(self, prop: Property) -> dict[int, set[int]]:
        """With each set of synonyms as one node."""
        if prop not in self._successors:
            pairs: Iterable[Pair] = self.links.get(iri_of(prop), ())
            if self.synonyms:
                pairs = ((self.first_name(first), self.first_name(second)) for first, second in pairs)
            self._successors[prop] = adjacency(pairs, backwards=isinstance(prop, Inverse))
        return self._successors[prop]

    def fits(self, kind: Kind, concept: Concept) -> bool:
        """For a `checkable` concept. This only picks whom to ask about, and words the report; it judges nothing."""
        match concept:
            case Etype():
                return concept == TOP or not self.schema.hierarchy.below(concept).isdisjoint(kind.types)
            case Not(operand):
                return not (is_data_range(operand) or self.fits(kind, operand))
            case Junction(operands):
                return (all if isinstance(concept, And) else any)(self.fits(kind, each) for each in operands)
            case OneOf(members):
                return any(name in members for name in kind.names)
        return False

    def classifier(self, concepts: Iterable[Concept]) -> Classifier:
        """A function that gives two nodes the same class only if no type in these concepts tells them apart."""
        leaves = dict.fromkeys(chain.from_iterable(map(self.schema.dtypes.leaves, concepts)))
        ranges = [leaf for leaf in leaves if is_data_range(leaf) and leaf != DATA]
        is_text_alike = all(each == STRING for each in ranges)
        contains, nodes = self.schema.dtypes.contains, self.nodes
        classes: dict[int, Hashable] = {}

        def classify(node: int) -> Hashable:
            if known := self.kind.get(node) or classes.get(node):
                return known
            value: Value = nodes[node]
            if is_text_alike and value.dtype.iri == STRING.iri:
                return STRING.iri
            classes[node] = value.dtype.iri, is_ill_typed(value), *[contains(each, value) for each in ranges]
            return classes[node]

        return classify

    def _read_triples(self) -> None:
        """What OWL could not take still counts: a link of a known property, and a dtype given to an entity."""
        names = chain(self.schema.names, self.facts.links)
        known = {name.iri for name in names if isinstance(name, ObjectProperty | Attribute) and not name.is_builtin}
        nodes = self.facts.nodes
        links, typed = defaultdict[str, set[Pair]](set), defaultdict[Etype, set[int]](set)
        for statement in self.schema.triples:
            match statement:
                case Triple(subject, Iri(iri), target) if iri in known:
                    links[iri].add((node_id(nodes, subject), node_id(nodes, target)))
                case Triple(subject, Iri(terms.TYPE), Iri(iri)) if iri.startswith(XSD) or iri == DATA.iri:
                    typed[Etype(iri)].add(node_id(nodes, subject))
        for iri, pairs in links.items():
            self.links[iri] = self.links.get(iri, set()) | pairs
            self.entities.update(node for pair in pairs for node in pair if not isinstance(nodes[node], Value))
        self._add_members(typed)

    def _drop_metadata(self, same: list[list[int]]) -> None:
        metadata = Metadata(self.schema, self.entities, self.members, self.links)
        nodes = metadata.find(same)
        if subjects := nodes | (metadata.headers & self.entities):
            self.entities -= nodes
            self.members = _without(self.members, lambda _etype: nodes)
            self.links = _without(self.links, lambda iri: set(links_at(self.links[iri], 0, subjects)))

    def _add_builtin_types(self) -> None:
        """An etype that stands in a link is an `owl:Class` there, and so on for the other kinds of name."""
        typed = defaultdict[Etype, set[int]](set)
        for subject, iri in self._builtin_typings():
            node = self.facts.nodes.find(Entity(subject.iri) if isinstance(subject, Name) else subject)
            if node is not None and node in self.entities:
                typed[Etype(iri)].add(node)
        self._add_members(typed)

    def _builtin_typings(self) -> Iterator[tuple[Name | Anonymous, str]]:
        ontology = self.schema.ontology
        yield from ((name, terms.DECLARATIONS[type(name)]) for name in ontology.schema_names())
        yield from ((Iri(iri), terms.ONTOLOGY) for iri in self.schema.ontology_iris)
        for statement in ontology.compound:
            match statement:
                case Characteristic(trait, Name() as prop):
                    yield prop, terms.TRAITS[trait]
                case Triple(subject, Iri(terms.TYPE), Iri(iri) as told) if told.is_builtin:
                    yield subject, iri
                case Triple(subject, Iri(terms.FIRST), _):
                    yield subject, terms.LIST

    def _add_members(self, typed: dict[Etype, set[int]]) -> None:
        self.members |= {etype: self.members.get(etype, set()) | nodes for etype, nodes in typed.items()}
        self.entities.update(*typed.values())

    def _sort_into_kinds(self) -> list[Kind]:
        types = by_iri(self.members)
        told: defaultdict[int, list[int]] = defaultdict(list)
        for index, etype in enumerate(types):
            members = self.members[etype]
            for node in set(map(self.first_name, members)) if self.synonyms else members:
                told[node].append(index)
        singled_out = self._singled_out()
        kinds: dict[Hashable, Kind] = {}
        for node in sorted(self.entities):
            first = self.first_name(node)
            indexes, names = key = tuple(told.get(first, ())), singled_out.get(first, ())
            if (kind := kinds.get(key)) is None:
                kind = kinds[key] = Kind(tuple(types[index] for index in indexes), names, [])
            self.kind[node] = kind
            if node == first:
                kind.members.append(node)
        return list(kinds.values())

    def _iris_of_the_schema(self) -> set[str]:
        parts = chain.from_iterable(map(walk, self.schema.ontology.axioms()))
        return {part.iri for part in parts if isinstance(part, Entity)} | self.schema.own_dtypes

    def _singled_out(self) -> dict[int, tuple[Entity, ...]]:
        iris = self._iris_of_the_schema()
        found: defaultdict[int, tuple[Entity, ...]] = defaultdict(tuple)
        for node in sorted(self.entities):
            if isinstance(entity := self.nodes[node], Entity) and (entity.iri in iris or entity.is_builtin):
                found[self.first_name(node)] += (entity,)
        return found


def _without(tables: dict[K, set[R]], unwanted: Callable[[K], set[R]]) -> dict[K, set[R]]:
    """Only the tables that lose a row are copied, and those that lose all are left out."""
    kept = {key: rows if rows.isdisjoint(lost := unwanted(key)) else rows - lost for key, rows in tables.items()}
    return {key: rows for key, rows in kept.items() if rows}
