"""A document is a file that has been opened far enough to know its name and its imports."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from lode_rdf.formats.detection import detect
from lode_rdf.formats.fetching import download_context
from lode_rdf.formats.rdf.reading.contexts import self_contained
from lode_rdf.formats.rdf.reading.mapping import read_header
from lode_rdf.formats.rdf.reading.structure import Structure
from lode_rdf.formats.rdf.reading.triple_table import Graph
from lode_rdf.formats.registry import Format, ModelReader, reader
from lode_rdf.logic.ontology import Header, Ontology


@dataclass(eq=False)
class Document:
    file: str | None  # as messages name it
    header: Header
    content: Structure | Callable[..., Ontology]  # RDF waits for the kinds of its names; the others for a vocabulary
    path: Path | None = None
    address: str | None = None  # where it was downloaded from
    warnings: list[str] = field(default_factory=list)  # held back, since a file may be opened only for a look
    notation: str | None = None  # its text, if that is in the notation

    def is_named(self, iri: str) -> bool:
        return any(own and own.rstrip("#/") == iri.rstrip("#/") for own in (self.header.iri, self.header.version))


def of_text(
    text: str, file: str | None, *, base: str | None = None, fetch: bool = False, format: Format | None = None
) -> Document:
    """`base` is the address that the text was downloaded from."""
    text = text.removeprefix("\ufeff")
    syntax = reader(found := format or detect(text, file))
    if isinstance(syntax, ModelReader):
        notation = text if found is Format.LODE else None
        return Document(file, syntax.read_header(text, file), partial(syntax.read, text, file=file), notation=notation)
    warnings: list[str] = []
    if found is Format.JSONLD:
        text = self_contained(text, file, base, download_context if fetch else None, warnings.append)
    document = of_graph(syntax.read(text, file, base, warnings.append))
    document.warnings = warnings
    return document


def of_graph(graph: Graph) -> Document:
    structure = Structure(graph)
    return Document(graph.file, read_header(structure), structure)
