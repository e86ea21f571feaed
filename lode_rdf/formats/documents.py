"""A document is a file that has been opened far enough to know its name and its imports."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from importlib import import_module
from pathlib import Path

from lode_rdf.errors import Warn
from lode_rdf.formats.detection import Format, detect
from lode_rdf.formats.fetching import download_context
from lode_rdf.formats.rdf.reading.contexts import self_contained
from lode_rdf.formats.rdf.reading.mapping import read_header
from lode_rdf.formats.rdf.reading.structure import Structure
from lode_rdf.formats.rdf.reading.triple_table import Graph
from lode_rdf.logic.ontology import Header, Ontology

# Each has `read` and `read_header`, and is imported only when a file needs it.
_SYNTAXES = {
    Format.LODE: "lode_rdf.notation.reader",
    Format.FUNCTIONAL: "lode_rdf.formats.owl.functional",
    Format.OWLXML: "lode_rdf.formats.owl.owlxml",
    Format.MANCHESTER: "lode_rdf.formats.owl.manchester",
}


@dataclass(eq=False)
class Document:
    file: str | None  # as messages name it
    header: Header
    content: Structure | Callable[..., Ontology]  # RDF waits for the kinds of its names; the others for a vocabulary
    path: Path | None = None
    address: str | None = None  # where it was downloaded from
    warnings: list[str] = field(default_factory=list)  # held back, since a file may be opened only for a look

    def is_named(self, iri: str) -> bool:
        return any(own and own.rstrip("#/") == iri.rstrip("#/") for own in (self.header.iri, self.header.version))


def of_text(text: str, file: str | None, *, base: str | None = None, fetch: bool = False) -> Document:
    """`base` is the address that the text was downloaded from."""
    text = text.removeprefix("\ufeff")
    if (found := detect(text, file)) in _SYNTAXES:
        syntax = import_module(_SYNTAXES[found])
        return Document(file, syntax.read_header(text, file), partial(syntax.read, text, file=file))
    warnings: list[str] = []
    if found is Format.JSONLD:
        text = self_contained(text, file, base, download_context if fetch else None, warnings.append)
    document = of_graph(_graph_reader(found)(text, file, base, warnings.append))
    document.warnings = warnings
    return document


def of_graph(graph: Graph) -> Document:
    structure = Structure(graph)
    return Document(graph.file, read_header(structure), structure)


def _graph_reader(found: Format) -> Callable[[str, str | None, str | None, Warn], Graph]:
    if found is Format.RDFXML:
        from lode_rdf.formats.rdf.reading import rdfxml

        return rdfxml.read
    from lode_rdf.formats.rdf.reading import parsing

    return parsing.read_jsonld if found is Format.JSONLD else parsing.read_turtle
