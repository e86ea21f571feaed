"""The data graph and the shapes graph for a user's own shapes, each with just the triples of its files."""

import os
from collections.abc import Iterable, Sequence
from typing import TypeAlias

from rdflib import RDF, SH, Graph, Literal

from lode_rdf.errors import LodeError, Warn
from lode_rdf.formats import documents
from lode_rdf.formats.documents import Document
from lode_rdf.formats.import_options import ImportOptions
from lode_rdf.formats.imports import Library
from lode_rdf.formats.interop import rdflib_graph, rdflib_literal
from lode_rdf.formats.rdf.reading.from_python import of_rdflib
from lode_rdf.formats.rdf.reading.structure import Structure
from lode_rdf.formats.verbatim import Part, Verbatim, triples_of
from lode_rdf.logic.facts import Nodes
from lode_rdf.logic.names import Value
from lode_rdf.logic.values import is_ill_typed

Given: TypeAlias = str | os.PathLike[str] | Graph


class _IllTyped(Literal):
    """rdflib finds a value in some texts that XML Schema refuses, such as a date with a time, and pySHACL asks it."""

    __slots__ = ()
    ill_typed = True
    value = None

    def eq(self, other: object) -> bool:
        """As in SPARQL. Otherwise rdflib orders it by its dtype's IRI, and it may pass `sh:maxInclusive`."""
        if isinstance(other, Literal) and self != other:
            raise TypeError(f"{self.n3()} has no value to compare")
        return self == other


class ShapesFiles:
    """The given shapes and all that they import."""

    def __init__(self, given: Sequence[Given], imports: ImportOptions, *, warn: Warn) -> None:
        library = Library(imports, warn=warn)
        self.given = list(dict.fromkeys(_opened(each, library, warn) for each in given))
        for document in self.given:  # SHACL's own vocabulary is often imported, and holds no shape
            document.header.imports = [iri for iri in document.header.imports if f"{iri.rstrip('#')}#" != str(SH)]
        self.graphs: dict[Document, Graph] = {}
        self.merged = Graph()
        for number, document in enumerate(library.closure(self.given)):
            for warning in document.warnings:
                warn(warning)
            self.graphs[document] = graph = as_graph([_part(document, warn)], f"shapes{number}")
            self.merged += graph
            for key, namespace in document.header.prefixes.items():
                self.merged.bind(key, namespace)
        for shape in set(self.merged.subjects(SH.target)):  # pySHACL overlooks one that has no type
            self.merged.add((shape, RDF.type, SH.PropertyShape if self.merged.value(shape, SH.path) else SH.NodeShape))


def as_graph(parts: Iterable[Part], scope: str = "") -> Graph:
    """`scope` goes after each blank node's label. Without it, an anonymous entity has the one that writers give it."""
    triples = (triple for number, part in enumerate(parts) for triple in triples_of(part, f"part{number}"))
    return rdflib_graph(triples, scope=scope, literal=_literal)


def _literal(value: Value) -> Literal:
    return rdflib_literal(value, _IllTyped if is_ill_typed(value) else Literal)


def _opened(given: Given, library: Library, warn: Warn) -> Document:
    if isinstance(given, Graph):
        return documents.of_graph(of_rdflib(given, warn))
    if isinstance(given, str | os.PathLike):
        return library.open(given)
    raise LodeError(f"shapes are files or rdflib graphs, and not a {type(given).__name__}")


def _part(document: Document, warn: Warn) -> Part:
    if isinstance(document.content, Structure):
        return Verbatim(document.header, document.content.graph, {})
    return document.content(vocabulary=None, nodes=Nodes(), anonymous_after=0, warn=warn)
