"""Sorts the triples of a graph: the few in OWL's own vocabulary, and the many that are plain facts and notes."""

from collections import defaultdict
from collections.abc import Iterator

from lode_rdf.errors import Source
from lode_rdf.formats.rdf import terms as t
from lode_rdf.formats.rdf.reading.triple_table import Blank, Graph, Row, Term, grouped
from lode_rdf.logic.names import OWL, RDF, RDFS, XSD, AnnotationProperty, Dtype, Entity, Etype, Name

NAMED_INDIVIDUAL = t.DECLARATIONS[Entity]
RDF_PROPERTY = RDF + "Property"
DATA_RANGE = OWL + "DataRange"
DEPRECATED_TYPES = (OWL + "DeprecatedClass", OWL + "DeprecatedProperty")
# How RDFS and OWL 1 declare.
OLD_DECLARATIONS: dict[str, type[Name]] = {
    RDFS + "Class": Etype,
    DATA_RANGE: Dtype,
    OWL + "OntologyProperty": AnnotationProperty,
}
DECLARED_KINDS = {iri: kind for kind, iri in t.DECLARATIONS.items()} | OLD_DECLARATIONS
# A blank node of such a type is a statement, and the plain triples about it are its annotations.
STATEMENT_TYPES = (t.ALL_DISJOINT_CLASSES, t.ALL_DISJOINT_PROPERTIES, t.ALL_DIFFERENT, t.NEGATIVE_ASSERTION)
REIFIER_TYPES = (t.AXIOM, t.ANNOTATION)
# The predicates that say what their subject is made of.
CONSTRUCTORS = frozenset(
    {*t.JUNCTIONS.values(), t.COMPLEMENT_OF, t.DATATYPE_COMPLEMENT_OF, t.ONE_OF, t.ON_DATATYPE, t.ON_PROPERTY}
)
AXIOM_PREDICATES = frozenset(
    {t.SUB_CLASS_OF, t.EQUIVALENT_CLASS, t.DISJOINT_WITH, t.DISJOINT_UNION_OF, t.HAS_KEY, t.SAME_AS, t.DIFFERENT_FROM}
    | {t.SUB_PROPERTY_OF, t.PROPERTY_CHAIN, t.EQUIVALENT_PROPERTY, t.PROPERTY_DISJOINT_WITH, t.INVERSE_OF}
    | {t.DOMAIN, t.RANGE}
)
EXPRESSION_TYPES = (t.CLASS, t.RESTRICTION, t.DATATYPE, DATA_RANGE, RDFS + "Class")

_OF_HEADERS = (t.IMPORTS, t.VERSION_IRI)
_RESERVED = (OWL, RDF, RDFS, XSD, t.SWRL)
_TYPES = frozenset(
    {*DECLARED_KINDS, *STATEMENT_TYPES, *REIFIER_TYPES, *DEPRECATED_TYPES, *t.TRAITS.values()}
    | {t.ONTOLOGY, t.RESTRICTION, t.LIST, RDF_PROPERTY}
) - {NAMED_INDIVIDUAL}
_PREDICATES = frozenset(
    {*CONSTRUCTORS, *AXIOM_PREDICATES, *_OF_HEADERS, t.FIRST, t.REST, t.MEMBERS, t.DISTINCT_MEMBERS}
    | {*t.QUANTIFIERS.values(), *t.CARDINALITIES.values(), *t.QUALIFIED_CARDINALITIES.values()}
    | {t.ON_CLASS, t.ON_DATA_RANGE, t.HAS_VALUE, t.HAS_SELF, t.WITH_RESTRICTIONS, RDF + "langRange"}
    | {t.SOURCE_INDIVIDUAL, t.ASSERTION_PROPERTY, t.TARGET_INDIVIDUAL, t.TARGET_VALUE}
    | {t.ANNOTATED_SOURCE, t.ANNOTATED_PROPERTY, t.ANNOTATED_TARGET}
)


def is_reserved(iri: str) -> bool:
    return iri.startswith(_RESERVED)


def is_structural(predicate: str) -> bool:
    return predicate in _PREDICATES or predicate.startswith((XSD, t.SWRL))


def is_structural_type(term: Term) -> bool:
    return not isinstance(term, str) or term in _TYPES or term.startswith(t.SWRL)


class Structure:
    """Each triple of the graph is in just one of `rows`, `remarks`, `members` and `links`."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.rows: list[Row] = []  # in OWL's vocabulary, in the file's order
        self.triples: set[tuple[Term, str, Term]] = set()  # the same, for looking up
        self.remarks: dict[Term, list[Row]] = {}  # the plain triples about the ontology, and about statements
        self.members: dict[str, list[int]] = {}  # the numbers of the other rdf:type rows, by type
        self.links: dict[str, list[int]] = {}  # and of all the rest, by predicate
        self._about: defaultdict[Term, dict[str, list[Row]]] = defaultdict(dict)
        self._typed: defaultdict[Term, list[Row]] = defaultdict(list)
        self._index(sorted(self._sort_triples()))
        self.ontology = self._find_ontology()
        self._separate_remarks()

    def about(self, subject: Term) -> dict[str, list[Row]]:
        return self._about.get(subject, {})

    def objects(self, subject: Term, predicate: str) -> list[Term]:
        return [row.object for row in self.about(subject).get(predicate, ())]

    def is_a(self, subject: Term, *types: str) -> bool:
        return any(each in types for each in self.objects(subject, t.TYPE))

    def typed(self, *types: str) -> list[Row]:
        return sorted(row for each in types for row in self._typed.get(each, ()))

    def items(self, cell: Term) -> Iterator[Term]:
        """As much of a list as can be followed."""
        seen = set()
        while cell not in seen and (rest := self.objects(cell, t.REST)):
            seen.add(cell)
            yield from self.objects(cell, t.FIRST)
            cell = rest[0]

    def source(self, row: Row) -> Source:
        """Turtle yields the triple that holds a bracket only when the bracket closes, so look inside it too."""
        inner = self.about(row.object).values() if isinstance(row.object, Blank) else ()
        return self.graph.source(min([row.number, *(rows[0].number for rows in inner)]))

    def _sort_triples(self) -> Iterator[Row]:
        """Yield the structural rows, and file the others."""
        graph = self.graph
        for predicate, numbers in graph.by_predicate.items():
            if is_structural(predicate):
                yield from (graph.row(number, predicate) for number in numbers)
            elif predicate != t.TYPE:
                self.links[predicate] = numbers
        typings = graph.by_predicate.get(t.TYPE, [])
        for type_id, numbers in grouped(typings, graph.objects_of(typings)).items():
            term = graph.terms[type_id]
            if isinstance(term, str) and not is_structural_type(term):
                self.members[term] = numbers
            else:
                yield from (graph.row(number, t.TYPE) for number in numbers)

    def _index(self, rows: list[Row]) -> None:
        for row in rows:
            if (triple := row.triple) not in self.triples:
                self.triples.add(triple)
                self.rows.append(row)
                self._about[row.subject].setdefault(row.predicate, []).append(row)
                if row.predicate == t.TYPE:
                    self._typed[row.object].append(row)

    def _find_ontology(self) -> Term | None:
        """Of several, one with imports or a version, and then one that no other cites as its import or forerunner."""
        imports = [row for row in self.rows if row.predicate == t.IMPORTS]
        candidates = [row.subject for row in (*self.typed(t.ONTOLOGY), *imports)]
        if len(distinct := set(candidates)) > 1:
            graph = self.graph
            ids = {index for index, term in enumerate(graph.terms) if term in distinct}
            pairs = zip(graph.subjects, graph.objects, strict=True)
            cited = {graph.terms[second] for first, second in pairs if first in ids and first != second}
            candidates.sort(key=lambda node: (self.about(node).keys().isdisjoint(_OF_HEADERS), node in cited))
        return candidates[0] if candidates else None

    def _separate_remarks(self) -> None:
        graph = self.graph
        nodes = {row.subject for row in self.typed(*STATEMENT_TYPES, *REIFIER_TYPES) if row.has_blank}
        nodes.update(row.subject for row in self.typed(t.IMP))
        if self.ontology is not None:
            nodes.add(self.ontology)
        if not nodes:
            return
        self.remarks = {node: [] for node in nodes}
        ids = {index for index, term in enumerate(graph.terms) if isinstance(term, str | Blank) and term in nodes}
        for predicate, numbers in self.links.items():
            if not ids.isdisjoint(graph.subjects_of(numbers)):
                self.links[predicate] = [number for number in numbers if graph.subjects[number] not in ids]
                for row in (graph.row(number, predicate) for number in numbers if graph.subjects[number] in ids):
                    self.remarks[row.subject].append(row)
