"""The entities that only serve annotations, such as an ontology's authors. They are no part of the entity graph."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, pairwise

from lode_rdf.formats.rdf import terms
from lode_rdf.logic.expression import walk
from lode_rdf.logic.facts import Pair
from lode_rdf.logic.graphs import reachable, trails
from lode_rdf.logic.names import Anonymous, Entity, Etype, Iri, Value, split_iri
from lode_rdf.logic.statements import Resource, Triple
from lode_rdf.shapes.schema import Schema


class Metadata:
    """What the header, or an annotation of the schema, leads to, unless the rest of the graph has a part in it."""

    def __init__(
        self, schema: Schema, entities: set[int], members: Mapping[Etype, set[int]], links: Mapping[str, set[Pair]]
    ) -> None:
        self._schema, self._ontology, self._nodes = schema, schema.ontology, schema.ontology.facts.nodes
        self._entities, self._members, self._links = entities, members, links
        self.headers = self._ids(map(Iri, schema.ontology_iris)) | self._ids(self._further_headers())

    def find(self, synonyms: Iterable[list[int]]) -> set[int]:
        steps: defaultdict[int, list[int]] = defaultdict(list)
        for first, second in self._unmapped():  # an RDF list, above all
            steps[first].append(second)
        cited = reachable(self.headers | self._cited(), steps)
        if cited.isdisjoint(self._entities):
            return set()
        rings = (pairwise([*names, names[0]]) for names in synonyms)
        for first, second in chain(*self._links.values(), *rings):
            steps[first].append(second)
        data = self._data() - self.headers
        found = set(trails(cited - data, lambda node: (each for each in steps.get(node, ()) if each not in data)))
        steps_of_data = {node: targets for node, targets in steps.items() if node not in self.headers}
        return (found & self._entities) - reachable(self._entities - found, steps_of_data)

    def _further_headers(self) -> Iterator[Resource]:
        for statement in self._ontology.compound:
            match statement:
                case Triple(subject, Iri(terms.TYPE), Iri(terms.ONTOLOGY)):
                    yield subject

    def _unmapped(self) -> Iterator[Pair]:
        for each in self._ontology.compound:
            if isinstance(each, Triple) and isinstance(each.subject, Anonymous) and not isinstance(each.object, Value):
                yield self._id(each.subject), self._id(each.object)

    def _cited(self) -> set[int]:
        """The values of annotations. A named entity that another entity's note cites is as much data as that one."""
        ontology, nodes = self._ontology, self._nodes
        of_axioms = (each for variants in ontology.annotations.values() for said in variants for each in said)
        cited = self._ids(chain.from_iterable(map(walk, chain(ontology.header.annotations, of_axioms))))
        by_data = self._entities - self.headers - {nodes.find(Entity(name.iri)) for name in self._schema.names}
        notes = chain.from_iterable(ontology.facts.notes.values())
        return cited | {said for about, said in notes if about not in by_data or isinstance(nodes[said], Anonymous)}

    def _data(self) -> set[int]:
        """The named entities that are described in the namespaces of the axioms or, with no axioms, at all."""
        namespaces = {split_iri(name.iri)[0] for name in self._schema.in_axioms}

        def is_own(iri: str) -> bool:
            return not Iri(iri).is_builtin and (not namespaces or split_iri(iri)[0] in namespaces)

        typed = (members for etype, members in self._members.items() if is_own(etype.iri))
        subjects = (first for iri, pairs in self._links.items() if is_own(iri) for first, _ in pairs)
        return {node for node in set(subjects).union(*typed) if isinstance(self._nodes[node], Entity)}

    def _ids(self, parts: Iterable[object]) -> set[int]:
        return {self._id(each) for each in parts if isinstance(each, Iri | Anonymous)}

    def _id(self, node: Resource) -> int:
        return self._nodes.intern(Entity(node.iri) if isinstance(node, Iri) else node)
