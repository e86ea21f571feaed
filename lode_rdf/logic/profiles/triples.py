"""Which of the triples that were carried along the W3C's mapping from RDF leaves unread. OWL 2 DL allows none."""

from collections.abc import Iterable

from lode_rdf.logic.graphs import adjacency, reachable
from lode_rdf.logic.names import OWL, RDF, RDFS, Anonymous, Iri
from lode_rdf.logic.statements import Statement, Triple

_TYPE = RDF + "type"
# It drops these types, or reads them as a declaration.
_OLDER_TYPES = {
    *map(Iri, (RDFS + "Class", RDF + "Property", RDF + "List")),
    *(
        Iri(OWL + word)
        for word in ("Ontology", "OntologyProperty", "DeprecatedClass", "DeprecatedProperty", "DataRange")
    ),
}
_EXPRESSION_TYPES = {Iri(OWL + "Class"), Iri(OWL + "Restriction"), Iri(RDFS + "Datatype")}
_CONSTRUCTORS = {OWL + word for word in ("intersectionOf", "unionOf", "complementOf", "oneOf")}
_BETWEEN_CONCEPTS = {RDFS + "subClassOf", OWL + "equivalentClass", OWL + "disjointWith", OWL + "hasKey"}


def unread_triples(statements: Iterable[Statement]) -> set[Triple]:
    """A concept that no statement uses is read all the same. One that is malformed is cited where it is used."""
    triples = [each for each in statements if isinstance(each, Triple)]
    blank = [each for each in triples if isinstance(each.subject, Anonymous)]
    concepts = (each.subject for each in blank if each.predicate.iri == _TYPE and each.object in _EXPRESSION_TYPES)
    inside: set[object] = reachable(concepts, adjacency((each.subject, each.object) for each in blank))

    def is_read(triple: Triple) -> bool:
        subject, verb, target = triple.subject, triple.predicate.iri, triple.object
        if verb == _TYPE and target in _OLDER_TYPES:
            return True
        if isinstance(subject, Anonymous):
            return subject in inside and verb not in _BETWEEN_CONCEPTS
        return verb in _CONSTRUCTORS and isinstance(target, Iri)  # OWL 1's way to define an etype

    return {each for each in triples if not is_read(each)}
