"""The ETG that an entity graph actually uses."""

from collections.abc import Iterator

from lode_rdf.formats.verbatim import NO_DOCUMENTS, SourceDocuments
from lode_rdf.logic.concepts import intersection
from lode_rdf.logic.names import DATA, Attribute, Concept, ObjectProperty, Value
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Declaration, Inclusion, Link, Statement
from lode_rdf.logic.values import is_ill_typed
from lode_rdf.shapes.checks import grouped
from lode_rdf.shapes.entity_graph import EntityGraph
from lode_rdf.shapes.schema import Schema, by_iri


def derive_schema(ontology: Ontology, origin: SourceDocuments = NO_DOCUMENTS) -> Ontology:
    """A link for each pair of types that a property joins. The graph's links conform to it, with no other schema."""
    return schema_of(EntityGraph(Schema(ontology, origin.ontology_iris)))


def schema_of(graph: EntityGraph) -> Ontology:
    etypes = by_iri(etype for etype in graph.members if not etype.is_builtin)
    derived = Ontology([*map(Declaration, etypes), *_inclusions(graph), *_links(graph)])
    derived.header.prefixes = dict(graph.schema.ontology.header.prefixes)
    return derived


def _inclusions(graph: EntityGraph) -> Iterator[Statement]:
    """As much of the hierarchy as it takes for an entity with several etypes to have a lowest one still."""
    hierarchy = graph.schema.hierarchy
    for kind in graph.kinds:
        for lowest in hierarchy.lowest(kind.etypes):
            above = (etype for etype in kind.etypes if etype != lowest and etype in hierarchy.above(lowest))
            yield from (Inclusion(lowest, etype) for etype in above)


def _links(graph: EntityGraph) -> Iterator[Link]:
    def type_of(node: int) -> Concept:
        if not graph.is_value(node):
            return intersection(graph.schema.hierarchy.lowest(graph.kind[node].etypes))
        value: Value = graph.nodes[node]
        return DATA if is_ill_typed(value) else value.dtype

    classify = graph.classifier([])
    for iri, pairs in sorted(graph.links.items()):
        samples = (group[0] for group in grouped(pairs, lambda link: (graph.kind[link[0]], classify(link[1]))))
        links = {
            Link(Attribute(iri) if graph.is_value(target) else ObjectProperty(iri), type_of(subject), type_of(target))
            for subject, target in samples
        }
        yield from sorted(links, key=repr)
