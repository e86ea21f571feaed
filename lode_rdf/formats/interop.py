"""An ontology as the objects of rdflib and owlready2."""

import copy
import io
import logging
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING, Any
from uuid import uuid4

from lode_rdf.errors import Warn, ignore
from lode_rdf.formats import language_tags
from lode_rdf.formats.plain_owl import as_plain_owl
from lode_rdf.formats.rdf import terms
from lode_rdf.formats.rdf.writing import ntriples
from lode_rdf.formats.rdf.writing.dataset import warn_of_lost_graphs
from lode_rdf.formats.rdf.writing.graph import Atom, FlatTriple, is_label
from lode_rdf.formats.rdf.writing.mapping import to_graph
from lode_rdf.logic.declarations import without_unsafe_declarations
from lode_rdf.logic.names import DEFAULT_NAMESPACE, STRING, Entity, Value
from lode_rdf.logic.ontology import Ontology

if TYPE_CHECKING:
    import rdflib


@contextmanager
def quietly() -> Iterator[None]:
    """Keep rdflib from logging a traceback for each ill-typed literal that it makes."""

    def reject(_record: logging.LogRecord) -> bool:
        return False

    logger = logging.getLogger("rdflib.term")
    logger.addFilter(reject)
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    finally:
        logger.removeFilter(reject)


def to_rdflib(ontology: Ontology, warn: Warn = ignore) -> "rdflib.Graph":
    """The triples that saving would write, with every literal exactly as written."""

    def literal(value: Value) -> "rdflib.Literal":
        if str(made := rdflib_literal(value)) != value.text:
            warn(f"rdflib changed the white space in {value}, which is not valid for its dtype")
        if "--" in value.language:
            warn(f"rdflib knows no direction of a text, so {value} has the tag {made.language} there")
        return made

    warn_of_lost_graphs(ontology, warn)
    graph = to_graph(as_plain_owl(without_unsafe_declarations(ontology), warn), warn)
    # The scope keeps the blank nodes of two exports apart when they are merged.
    return rdflib_graph(graph.flattened(), graph.prefixes, scope=f"x{uuid4().hex}", literal=literal)


def rdflib_literal(value: Value, kind: "type[rdflib.Literal] | None" = None) -> "rdflib.Literal":
    import rdflib

    dtype = None if value.language or value.dtype == STRING else value.dtype.iri
    return (kind or rdflib.Literal)(
        value.text, language_tags.for_rdflib(value.language) or None, dtype, normalize=False
    )


def rdflib_graph(
    triples: Iterable[FlatTriple],
    prefixes: Mapping[str, str] | None = None,
    *,
    scope: str = "",
    literal: "Callable[[Value], rdflib.Literal]" = rdflib_literal,
) -> "rdflib.Graph":
    """`scope` goes after the label of each blank node."""
    import rdflib

    @cache
    def node(atom: Atom) -> "rdflib.term.Node":
        if isinstance(atom, Value):
            return literal(atom)
        return rdflib.BNode(atom[2:] + scope) if is_label(atom) else rdflib.URIRef(atom)

    graph = rdflib.Graph(bind_namespaces="none")
    for key, namespace in (prefixes or {}).items():
        graph.bind(key, namespace)
    with quietly():
        graph.addN((node(subject), node(verb), node(target), graph) for subject, verb, target in triples)
    return graph


def to_owlready(ontology: Ontology, warn: Warn = ignore) -> Any:
    """An `owlready2.Ontology` in a `World` of its own. It names no imports, since owlready2 would download them."""
    import owlready2

    warn_of_lost_graphs(ontology, warn)
    plain = as_plain_owl(without_unsafe_declarations(ontology), warn)
    iri = plain.header.iri or plain.header.prefixes.get("", DEFAULT_NAMESPACE).rstrip("#")
    named = copy.copy(plain)
    named.header = replace(plain.header, iri=iri, imports=[])
    graph = to_graph(named, warn)
    for entity in plain.entities():  # owlready2 lists only the individuals that are declared
        graph.add(entity.iri, terms.TYPE, terms.DECLARATIONS[Entity])
    source = io.BytesIO(ntriples.write(graph, warn).encode())
    return owlready2.World().get_ontology(iri).load(fileobj=source, format="ntriples")
