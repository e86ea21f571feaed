"""Moves the plain triples of a graph into the fact store, a column at a time."""

from collections.abc import Iterable, Iterator
from itertools import compress
from operator import not_

from lode_rdf.formats.rdf import terms as t
from lode_rdf.formats.rdf.reading.kinds import Kinds
from lode_rdf.formats.rdf.reading.node_map import NodeMap
from lode_rdf.formats.rdf.reading.structure import NAMED_INDIVIDUAL, Structure
from lode_rdf.formats.rdf.reading.triple_table import Blank, Graph, Row
from lode_rdf.logic.facts import Facts, Nodes
from lode_rdf.logic.names import AnnotationProperty, Attribute, Etype, Node, ObjectProperty, Value
from lode_rdf.logic.statements import Instance, Relation, Statement


class Bulk:
    """The numbers of the plain rows, by the table that they belong in."""

    def __init__(self, structure: Structure, kinds: Kinds, node_map: NodeMap) -> None:
        self._graph, self._node_map = structure.graph, node_map
        self._declared: list[int] = []
        self._members: dict[Etype, list[int]] = {}
        self._pairs: dict[ObjectProperty | Attribute | AnnotationProperty, list[int]] = {}
        self.unmapped: list[Row] = []
        self._sort_typings(structure, kinds)
        self._sort_links(structure, kinds)

    def store(self, facts: Facts) -> None:
        graph = self._graph
        node_id = self._node_ids(facts.nodes).__getitem__
        facts.declared.update(map(node_id, graph.subjects_of(self._declared)))
        for etype, numbers in self._members.items():
            facts.members[etype].update(map(node_id, graph.subjects_of(numbers)))
        for prop, numbers in self._pairs.items():
            table = facts.notes[prop] if isinstance(prop, AnnotationProperty) else facts.links[prop]
            subjects, objects = map(node_id, graph.subjects_of(numbers)), map(node_id, graph.objects_of(numbers))
            table.update(zip(subjects, objects, strict=True))

    def assertions(self) -> Iterator[tuple[Statement, int]]:
        """Each as an object, with the number of its row. This is the slow way, for small graphs."""
        graph, node_map = self._graph, self._node_map
        for etype, numbers in self._members.items():
            for row in _rows(graph, numbers, t.TYPE):
                yield Instance(etype, node_map.individual(row.subject)), row.number
        for prop, numbers in self._pairs.items():
            if not isinstance(prop, AnnotationProperty):
                for row in _rows(graph, numbers, prop.iri):
                    yield Relation(prop, node_map.individual(row.subject), node_map.node(row.object)), row.number

    def _sort_typings(self, structure: Structure, kinds: Kinds) -> None:
        graph = self._graph
        for iri, numbers in structure.members.items():
            if iri == NAMED_INDIVIDUAL:
                is_blank = [type(graph.terms[subject]) is Blank for subject in graph.subjects_of(numbers)]
                self._declared = list(compress(numbers, map(not_, is_blank)))
                self.unmapped += _rows(graph, compress(numbers, is_blank), t.TYPE)
            elif etype := kinds.etype(iri):
                self._members[etype] = numbers
            else:
                self.unmapped += _rows(graph, numbers, t.TYPE)

    def _sort_links(self, structure: Structure, kinds: Kinds) -> None:
        graph = self._graph
        is_value = [type(term) is Value for term in graph.terms]
        for iri, numbers in structure.links.items():
            to_value = list(map(is_value.__getitem__, graph.objects_of(numbers)))
            for data, chosen in ((False, map(not_, to_value)), (True, iter(to_value))):
                if data not in to_value:
                    continue
                if prop := kinds.predicate(iri, data=data):
                    self._pairs.setdefault(prop, []).extend(compress(numbers, chosen))
                else:
                    self.unmapped += _rows(graph, compress(numbers, chosen), iri)

    def _node_ids(self, nodes: Nodes) -> list[int]:
        """For each term that the tables need, the id of its node. The others are never looked up."""
        graph, pairs = self._graph, self._pairs.values()
        subjects = map(graph.subjects_of, (self._declared, *self._members.values(), *pairs))
        needed = sorted(set[int]().union(*subjects, *map(graph.objects_of, pairs)))
        found = list(map(self._node_map.node, map(graph.terms.__getitem__, needed)))
        ids = [0] * len(graph.terms)
        for term_id, node_id in zip(needed, _interned(found, nodes), strict=True):
            ids[term_id] = node_id
        return ids


def _interned(distinct: list[Node], nodes: Nodes) -> Iterable[int]:
    """The ids of the nodes. The new ones are appended without being indexed, which most uses never need."""
    start = len(nodes)
    if not start:
        nodes.extend(distinct)
        return range(len(distinct))
    known = list(map(nodes.find, distinct))
    nodes.extend(node for node, found in zip(distinct, known, strict=True) if found is None)
    fresh = iter(range(start, len(nodes)))
    return (next(fresh) if found is None else found for found in known)


def _rows(graph: Graph, numbers: Iterable[int], predicate: str) -> Iterator[Row]:
    return (graph.row(number, predicate) for number in numbers)
