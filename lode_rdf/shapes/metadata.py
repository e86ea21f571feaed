"""The entities that only serve annotations, such as an ontology's authors. They are no part of the entity graph."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, compress, pairwise
from operator import itemgetter

from lode_rdf.formats.rdf import terms
from lode_rdf.logic.expression import walk
from lode_rdf.logic.facts import Nodes, Pair
from lode_rdf.logic.graphs import reachable, trails
from lode_rdf.logic.names import Anonymous, Entity, Etype, Iri, Value, split_iri
from lode_rdf.logic.statements import Resource
from lode_rdf.shapes.schema import Schema

_IS_AN_ONTOLOGY = Iri(terms.TYPE), Iri(terms.ONTOLOGY)


class Metadata:
    """What the header, or an annotation of the schema, leads to, unless the rest of the graph has a part in it."""

    def __init__(
        self, schema: Schema, entities: set[int], members: Mapping[Etype, set[int]], links: Mapping[str, set[Pair]]
    ) -> None:
        self._schema, self._ontology, self._nodes = schema, schema.ontology, schema.ontology.facts.nodes
        self._entities, self._members, self._links = entities, members, links
        self._namespaces = {split_iri(name.iri)[0] for name in schema.in_axioms}
        further = (each.subject for each in schema.triples if (each.predicate, each.object) == _IS_AN_ONTOLOGY)
        self.headers = self._ids([*map(Iri, schema.ontology_iris), *further])

    def find(self, synonyms: Iterable[list[int]]) -> set[int]:
        steps = self.raw_steps()
        cited = reachable(self.headers | self.cited_by_schema() | self._cited_by_notes(), steps)
        if cited.isdisjoint(self._entities):
            return set()
        # Nearly every link starts in the data, so only the few that do not are indexed.
        data = self._data() - self.headers
        tables = [*self._links.values(), {link for names in synonyms for link in pairwise([*names, names[0]])}]
        others = self._entities - data
        for first, second in chain.from_iterable(links_at(pairs, 0, others) for pairs in tables):
            steps[first].append(second)
        found = set(trails(cited - data, lambda node: (each for each in steps.get(node, ()) if each not in data)))
        used_by_data = {second for pairs in tables for first, second in links_at(pairs, 1, found) if first in data}
        onward = {node: targets for node, targets in steps.items() if node not in self.headers}
        return (found & self._entities) - reachable(used_by_data | (others - found), onward)

    def raw_steps(self) -> defaultdict[int, list[int]]:
        """The triples with no meaning in OWL that lead on from an anonymous entity: an RDF list, above all."""
        steps: defaultdict[int, list[int]] = defaultdict(list)
        for each in self._schema.triples:
            if isinstance(each.subject, Anonymous) and not isinstance(each.object, Value):
                steps[node_id(self._nodes, each.subject)].append(node_id(self._nodes, each.object))
        return steps

    def cited_by_schema(self) -> set[int]:
        """The values of the annotations of the header and of statements."""
        ontology = self._ontology
        of_axioms = (each for variants in ontology.annotations.values() for said in variants for each in said)
        return self._ids(chain.from_iterable(map(walk, chain(ontology.header.annotations, of_axioms))))

    def is_own(self, iri: str) -> bool:
        """Whether it is in a namespace of the axioms or, with no axioms, not built in."""
        return not Iri(iri).is_builtin and (not self._namespaces or split_iri(iri)[0] in self._namespaces)

    def _cited_by_notes(self) -> set[int]:
        """Except for the named entities that a note on the data cites: those are data."""
        ontology, nodes = self._ontology, self._nodes
        by_data = self._entities - self.headers - {nodes.find(Entity(name.iri)) for name in self._schema.names}
        notes = chain.from_iterable(ontology.facts.notes.values())
        return {said for about, said in notes if about not in by_data or isinstance(nodes[said], Anonymous)}

    def _data(self) -> set[int]:
        """The named entities that are described in the schema's own words."""
        typed = (members for etype, members in self._members.items() if self.is_own(etype.iri))
        subjects = (map(itemgetter(0), pairs) for iri, pairs in self._links.items() if self.is_own(iri))
        return {node for node in set[int]().union(*subjects, *typed) if isinstance(self._nodes[node], Entity)}

    def _ids(self, parts: Iterable[object]) -> set[int]:
        return {node_id(self._nodes, each) for each in parts if isinstance(each, Iri | Anonymous)}


def links_at(pairs: set[Pair], end: int, nodes: set[int]) -> Iterator[Pair]:
    """Those that have one of the nodes at this end, with no step in Python for each link."""
    return compress(pairs, map(nodes.__contains__, map(itemgetter(end), pairs)))


def node_id(nodes: Nodes, node: Resource | Value) -> int:
    return nodes.intern(Entity(node.iri) if isinstance(node, Iri) else node)
