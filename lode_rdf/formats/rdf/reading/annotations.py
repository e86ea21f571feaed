"""Annotations of statements, of the ontology and of other annotations, from the nodes that reify a triple."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from lode_rdf.formats.rdf import terms as t
from lode_rdf.formats.rdf.reading.matcher import Matcher
from lode_rdf.formats.rdf.reading.node_map import NodeMap
from lode_rdf.formats.rdf.reading.structure import REIFIER_TYPES, is_structural
from lode_rdf.formats.rdf.reading.triple_table import Row, Term
from lode_rdf.logic.names import AnnotationProperty
from lode_rdf.logic.statements import Annotation

_PARTS = (t.ANNOTATED_SOURCE, t.ANNOTATED_PROPERTY, t.ANNOTATED_TARGET)


class Annotations:
    def __init__(self, matcher: Matcher, node_map: NodeMap) -> None:
        self._matcher, self._node_map = matcher, node_map
        self._structure = structure = matcher.structure
        self._reifiers: defaultdict[tuple[Term, str, Term], dict[Term, int]] = defaultdict(dict)
        for row in structure.typed(*REIFIER_TYPES):
            match [structure.objects(row.subject, part) for part in _PARTS]:
                case [subjects, [str(predicate)], [target]] if row.has_blank:
                    for subject in subjects:  # the OWL API lets the pairs of a long equivalence share one node
                        self._reifiers[subject, predicate, target][row.subject] = row.number

    def reified(self) -> Iterator[Row]:
        """Each triple that is annotated as a statement, rather than as an annotation."""
        for (subject, predicate, target), nodes in self._reifiers.items():
            if subject not in self._structure.remarks or predicate == t.TYPE or is_structural(predicate):
                yield Row(min(nodes.values()), subject, predicate, target)

    def of_triple(self, row: Row) -> list[tuple[Annotation, ...]]:
        """One set of annotations for each node that reifies it."""
        found = []
        for node in self._reifiers.get(row.triple, ()):
            with self._matcher.inside(node):
                self._matcher.take_types(node, *REIFIER_TYPES)
                for part, term in zip(_PARTS, row.triple, strict=True):
                    self._matcher.take_these(node, part, term)
                found.append(self.of_node(node))
        return found

    def of_node(self, node: Term) -> tuple[Annotation, ...]:
        return self.of_rows(self._structure.remarks.get(node, ()))

    def of_rows(self, rows: Iterable[Row]) -> tuple[Annotation, ...]:
        found = (
            Annotation(AnnotationProperty(row.predicate), self._node_map.target(self._matcher.take(row)), nested)
            for row in sorted(rows)
            for nested in self.of_triple(row) or [()]
        )
        return tuple(dict.fromkeys(found))
