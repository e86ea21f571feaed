"""The graphs of rdflib and owlready2."""

import io
from itertools import chain
from typing import TYPE_CHECKING, Any

from lode_rdf.errors import InputError, Warn
from lode_rdf.formats import language_tags
from lode_rdf.formats.rdf.reading.parsing import LINK_FROM_VALUE, read_turtle
from lode_rdf.formats.rdf.reading.triple_table import Blank, Graph, GraphBuilder, Term
from lode_rdf.logic.names import LANG_STRING, STRING, Dtype, Value

if TYPE_CHECKING:
    import rdflib


def value_of(literal: "rdflib.Literal") -> Value:
    dtype = LANG_STRING if literal.language else Dtype(str(literal.datatype)) if literal.datatype else STRING
    return Value(str(literal), dtype, language_tags.from_rdflib(literal.language or ""))


def of_rdflib(graph: "rdflib.Graph", warn: Warn) -> Graph:
    import rdflib

    if not isinstance(graph, rdflib.Graph):
        raise InputError(f"an rdflib Graph is needed, not a {type(graph).__name__}")

    def term(node: object) -> Term:
        if isinstance(node, rdflib.Literal):
            return value_of(node)
        if isinstance(node, rdflib.URIRef | rdflib.BNode):
            return Blank(str(node)) if isinstance(node, rdflib.BNode) else str(node)
        raise InputError(f"the graph holds a {type(node).__name__}, which RDF has no place for")

    parts = {name: [*_in_order(part)] for name, part in _graphs(graph).items()}
    triples = [(term(one), term(link), term(other)) for part in parts.values() for one, link, other in part]
    for subject, predicate, _ in triples:
        if isinstance(subject, Value):
            raise InputError(f"{LINK_FROM_VALUE}, as one does at {subject.text!r}")
        if not isinstance(predicate, str):
            raise InputError("a predicate must be an IRI")
    builder = GraphBuilder[Term](None)
    builder.extend(chain.from_iterable(triples))
    for name, part in parts.items():
        for _ in part:
            builder.place(None if name is None else term(name))
    stock = set(rdflib.Graph().namespaces())  # some thirty that rdflib binds whether they are used or not
    iris = {each for triple in triples for each in triple if isinstance(each, str)}
    prefixes = {
        prefix: str(namespace)
        for prefix, namespace in graph.namespaces()
        if (prefix, namespace) not in stock or any(iri.startswith(str(namespace)) for iri in iris)
    }
    return builder.finish(lambda each: each, prefixes, warn)


def _graphs(graph: "rdflib.Graph") -> "dict[rdflib.term.Node | None, rdflib.Graph]":
    """By name, where None is the default graph."""
    import rdflib

    if not isinstance(graph, rdflib.Dataset):
        return {None: graph}
    parts = sorted(graph.graphs(), key=lambda part: part.identifier)
    return {None if part == graph.default_graph else part.identifier: part for part in parts}


def _in_order(graph: "rdflib.Graph") -> Any:
    """A graph lists all its triples in an order that changes with the hash seed, but those of one predicate do not."""
    return (triple for link in sorted(set(graph.predicates()), key=str) for triple in graph.triples((None, link, None)))


def of_owlready(ontology: Any, warn: Warn) -> list[Graph]:
    """The graph of an ontology, then those of all that it imports. A whole world is one graph."""
    if not hasattr(ontology, "save") or not hasattr(ontology, "graph"):
        raise InputError(f"an owlready2 Ontology or World is needed, not a {type(ontology).__name__}")
    members = [ontology]
    for member in members:
        members += (each for each in getattr(member, "imported_ontologies", None) or () if each not in members)
    return [read_turtle(_as_ntriples(member), None, None, warn) for member in members]


def _as_ntriples(ontology: Any) -> str:
    ontology.save(stream := io.BytesIO(), format="ntriples")
    return stream.getvalue().decode()
