"""Whatever RDF parses loads, and comes back from every format with nothing lost or made up."""

import re

import pyoxigraph
import pytest
from generators.graphs import arbitrary_graph

import lode_rdf as lode
from lode_rdf.logic.expression import substitute
from lode_rdf.logic.names import Anonymous
from lode_rdf.logic.statements import Declaration, Remark, Told, Triple

RDF_SYNTAXES = {
    "turtle": pyoxigraph.RdfFormat.TURTLE,
    "rdfxml": pyoxigraph.RdfFormat.RDF_XML,
    "ntriples": pyoxigraph.RdfFormat.N_TRIPLES,
    "jsonld": pyoxigraph.RdfFormat.JSON_LD,
}
PROPERTY_TYPES = {"owl:ObjectProperty", "owl:DatatypeProperty", "owl:AnnotationProperty"}
CONCEPT_TYPES = {"owl:Class", "rdfs:Datatype"}
SHORT = {"22-rdf-syntax-ns": "rdf", "rdf-schema": "rdfs", "XMLSchema": "xsd", "t": ""}


def triples(text, syntax="turtle"):
    """By a parser that is not ours, with short names and `_` for each blank node."""

    def short(term):
        if isinstance(term, pyoxigraph.BlankNode):
            return "_"
        return re.sub(r"<[^>]*/([\w-]+)#(\w*)>", lambda iri: f"{SHORT.get(iri[1], iri[1])}:{iri[2]}", str(term))

    return {tuple(map(short, quad.triple)) for quad in pyoxigraph.parse(text, RDF_SYNTAXES[syntax])}


def ground(graph):
    return {triple for triple in graph if "_" not in triple}


def own_terms(graph):
    """OWL has several spellings for what is made of blank nodes, but each of them has the same names and texts."""
    return {term for triple in graph for term in triple if term.startswith((":", '"x"'))}


def declared(graph):
    kinds = PROPERTY_TYPES | CONCEPT_TYPES | {"owl:NamedIndividual"}
    return {(name, kind) for name, verb, kind in ground(graph) if verb == "rdf:type" and kind in kinds}


def puns(declarations):
    rivals = [{one, other} for group in (PROPERTY_TYPES, CONCEPT_TYPES) for one in group for other in group - {one}]
    return {
        (name, kind)
        for name, kind in declarations
        for iri, other in declarations
        if name == iri and {kind, other} in rivals
    }


def said(kb, *, apart_from=(Declaration,)):
    """What it was told, with all anonymous entities alike, since a format may number them anew."""

    def alike(part):
        return substitute(part, lambda each: Anonymous(1) if isinstance(each, Anonymous) else None)

    told = (each for each in kb.ontology.told() if not isinstance(each.statement, apart_from))
    return {Told(alike(each.statement), [*map(alike, each.annotations)]) for each in told} | {
        *map(alike, kb.ontology.header.annotations)
    }


def saved(kb, format):
    """The text, and the warnings of saving it."""
    twin = kb.copy()
    return twin.serialize(format), " ".join(twin.warnings[len(kb.warnings) :])


def check_declarations(before, after):
    if any(verb == "owl:imports" for _, verb, _ in before):
        assert declared(after) <= declared(before)
    assert puns(declared(after)) <= declared(before)


def check_triples(before, after):
    assert ground(before) - after == set()
    made_up = {each for each in ground(after) - before if (each[0], each[2]) not in declared(after)}
    assert {each for each in made_up if each[1] != "owl:deprecated"} == set()
    check_declarations(before, after)
    assert own_terms(before) <= own_terms(after)


@pytest.mark.oracle(seeds=40)
def test_any_graph_comes_back_from_rdf(seed):
    kb = lode.parse(text := arbitrary_graph(seed))
    for syntax in RDF_SYNTAXES:
        written, warnings = saved(kb, syntax)
        if "blank nodes named by" not in warnings:
            check_triples(triples(text), triples(written, syntax))
        back = lode.parse(written)
        if "cannot keep apart" not in warnings:
            assert said(back, apart_from=Remark) == said(kb, apart_from=Remark)


@pytest.mark.oracle(seeds=40)
def test_any_graph_comes_back_from_the_notation(seed):
    kb = lode.parse(text := arbitrary_graph(seed))
    for style in ("lode", "ascii"):
        back = lode.parse(kb.serialize(style))
        assert said(back) == said(kb)
        check_triples(triples(text), triples(back.serialize("ntriples")))


@pytest.mark.oracle(seeds=40)
def test_any_graph_comes_back_from_owl_but_for_what_a_warning_names(seed):
    kb = lode.parse(text := arbitrary_graph(seed))
    for syntax in ("functional", "owlxml", "manchester"):
        written, warnings = saved(kb, syntax)
        back = lode.parse(written)
        check_declarations(triples(text), triples(back.serialize("ntriples")))
        if said(back) != said(kb):
            assert "left out" in warnings
        if warnings.count("left out") <= ("triples" in warnings):
            assert said(back) == said(kb, apart_from=(Declaration, Triple))
