"""Raw triples that say a statement over again.

The reader of RDF keeps some triples beside the statement that it read from them: the forms of OWL 1, and a description
that something else refers to. Left behind, they would bring a retracted statement back when the file is next read.
"""

from collections.abc import Collection, Iterator

from lode_rdf.errors import ignore
from lode_rdf.formats import loading
from lode_rdf.formats.rdf import terms
from lode_rdf.formats.rdf.reading.structure import DECLARED_KINDS, RDF_PROPERTY, is_reserved, is_structural
from lode_rdf.formats.saving import serialize
from lode_rdf.logic.expression import walk
from lode_rdf.logic.graphs import components
from lode_rdf.logic.names import Anonymous, Iri, Name, names_in
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Declaration, Statement, Triple


def restating(ontology: Ontology, statements: Collection[Statement]) -> Iterator[Triple]:
    """The triples of each description that reads as one of the statements."""
    if not (triples := [each for each in ontology.compound if isinstance(each, Triple) and _is_owl(each)]):
        return
    wanted = {each for each in statements if not isinstance(each, Triple)}
    names = {name for each in wanted for name in names_in(each)}
    iris = {part.iri for each in wanted for part in walk(each) if isinstance(part, Name) and not part.is_builtin}
    for component in components([triple, *_joints(triple)] for triple in triples):
        description = [each for each in component if isinstance(each, Triple)]
        if cited := iris.intersection(part.iri for each in description for part in walk(each) if isinstance(part, Iri)):
            declarations = [Declaration(name) for name in names if name.iri in cited]
            text = serialize(Ontology([*description, *declarations]), "ntriples", warn=ignore)
            read = loading.parse(text, warn=ignore).own
            said = wanted if _is_declaration(description[0]) else wanted.difference(declarations)
            if any(each in read for each in said):
                yield from description


def _is_owl(triple: Triple) -> bool:
    if triple.predicate.iri == terms.TYPE:
        return isinstance(triple.object, Anonymous) or (
            isinstance(triple.object, Iri) and is_reserved(triple.object.iri)
        )
    return is_structural(triple.predicate.iri) and triple.predicate.iri != terms.IMPORTS


def _is_declaration(triple: Triple) -> bool:
    match triple:
        case Triple(Iri(), Iri(terms.TYPE), Iri(kind)):
            return kind in DECLARED_KINDS or kind == RDF_PROPERTY
    return False


def _joints(triple: Triple) -> list[object]:
    """The nodes by which it belongs with other triples."""
    if _is_declaration(triple):
        return []
    return [triple.subject, *[triple.object] * isinstance(triple.object, Anonymous)]
