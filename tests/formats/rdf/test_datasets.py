import pickle
import random

import pyoxigraph
import pytest
import rdflib
from generators.graphs import arbitrary_graph
from pyoxigraph import BlankNode, DefaultGraph, NamedNode, Quad, RdfFormat
from rdf_shorthand import EX, PREFIXES, shown

import lode_rdf as lode
from lode_rdf.errors import InputError

SYNTAXES = {"trig": RdfFormat.TRIG, "nquads": RdfFormat.N_QUADS, "jsonld": RdfFormat.JSON_LD}
each_syntax = pytest.mark.parametrize("syntax", SYNTAXES)


def quads(text, syntax="trig"):
    return set(pyoxigraph.parse(text, SYNTAXES[syntax], lenient=True))


def canonical(found):
    dataset = pyoxigraph.Dataset(found)
    dataset.canonicalize(pyoxigraph.CanonicalizationAlgorithm.UNSTABLE)
    return set(dataset)


def named(found):
    return canonical(quad for quad in found if not isinstance(quad.graph_name, DefaultGraph))


def graphs_of(kb, subject):
    found = (quad.graph_name for quad in quads(kb.serialize("trig")) if quad.subject == NamedNode(EX + subject))
    return sorted({"" if isinstance(name, DefaultGraph) else name.value.removeprefix(EX) for name in found})


@each_syntax
@pytest.mark.parametrize(
    "body",
    [
        ':g { :a a :A ; :r :b ; :d "x"@en } :h { :a a :A . :A rdfs:subClassOf :B } :a :r :b .',
        ":g { :a owl:sameAs :b } :h { :b owl:sameAs :a }",
        ':g { <urn:x:o> a owl:Ontology ; rdfs:label "o" } :h { <urn:x:o> owl:versionIRI <urn:x:v> }',
        ':g { [] a owl:Ontology ; rdfs:label "o" }',
        ":g { :A rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :r ; owl:someValuesFrom :B ] }"
        ":h { :A rdfs:subClassOf [ a owl:Class ; owl:unionOf ( :B :C ) ] }",
        ":g { [] a owl:AllDisjointClasses ; owl:members ( :A :B :C ) }",
        ":g { :A rdfs:subClassOf :B } :h { [] a owl:Axiom ; owl:annotatedSource :A ; "
        'owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget :B ; rdfs:comment "why" }',
        ":g { :a :r _:x } :h { _:x :r :b . :b :r [ a :B ] }",
        "_:g { :a :r :b } :h { _:g :r :c }",
        "GRAPH :g { :p a rdf:Property . :A a rdfs:Class }",
    ],
)
def test_each_triple_returns_to_its_graphs(body, syntax):
    kb = lode.parse(PREFIXES + body)
    saved = kb.serialize(syntax)
    assert named(quads(saved, syntax)) == named(quads(PREFIXES + body))
    assert canonical(quads(lode.parse(saved).serialize(syntax), syntax)) == canonical(quads(saved, syntax))
    assert not any("graph" in warning for warning in kb.warnings)


@pytest.mark.oracle(seeds=60)
def test_a_dataset_holds_the_triples_of_its_union_each_where_it_was(seed):
    rng, text = random.Random(seed), arbitrary_graph(seed)
    places = [DefaultGraph(), NamedNode(EX + "g"), NamedNode(EX + "h")]
    triples = [*pyoxigraph.parse(text, RdfFormat.TURTLE)]
    given = [Quad(*each.triple, name) for each in triples for name in rng.sample(places, rng.choice([1, 1, 2]))]
    kb = lode.parse(pyoxigraph.serialize(given, format=RdfFormat.N_QUADS).decode())
    syntax = rng.choice(["trig", "nquads"])
    saved, union = quads(kb.serialize(syntax), syntax), quads(kb.serialize("ntriples"), "nquads")
    ground = {quad.triple for quad in union if not any(isinstance(term, BlankNode) for term in quad)}
    rules = {quad.subject for quad in given if str(quad.object).endswith("swrl#Imp>")}  # whose triples move as one
    assert {quad for quad in given if quad.triple in ground and quad.subject not in rules} <= saved
    assert {quad.triple for quad in saved if not any(isinstance(term, BlankNode) for term in quad)} == ground
    assert canonical(Quad(*quad.triple) for quad in quads(kb.serialize("nquads"), "nquads")) == canonical(union)


def test_reasoning_sees_the_union():
    kb = lode.parse(PREFIXES + ":g { :a a :Van } :h { :Van rdfs:subClassOf :Car }")
    assert kb.ask("Car(a)", engine="expansion")
    assert kb.warnings == []


def test_what_is_told_or_derived_goes_into_the_default_graph():
    kb = lode.parse(PREFIXES + ":g { :a a :Van . :Van rdfs:subClassOf :Car }")
    kb.tell("Van(b)")
    assert (graphs_of(kb, "a"), graphs_of(kb, "b"), graphs_of(kb.expand(), "a")) == (["g"], [""], ["", "g"])
    assert graphs_of(pickle.loads(pickle.dumps(kb)), "a") == ["g"]


def test_merged_datasets_keep_their_graphs_and_their_blank_nodes_apart():
    kb = lode.parse(PREFIXES + ":g { :a :r [] }")
    kb.tell(lode.parse(PREFIXES + ":h { :a :r [] }"))
    assert named(quads(kb.serialize("trig"))) == named(quads(PREFIXES + ":g { :a :r [] } :h { :a :r [] }"))


@pytest.mark.parametrize("format", ["turtle", "ntriples", "rdfxml", "functional", "lode"])
def test_a_format_with_one_graph_warns(format):
    kb = lode.parse(PREFIXES + ":g { :a a :Van }")
    assert shown(lode.parse(kb.serialize(format))) == ["Van(a)"]
    (warning,) = kb.warnings
    assert f"names lost: <{EX}g>" in warning


def test_a_statement_that_is_spread_over_graphs_is_named():
    kb = lode.parse(PREFIXES + ":g { :A rdfs:subClassOf _:x } :h { _:x a owl:Class ; owl:complementOf :B }")
    assert kb.warnings[0].endswith("saved together: A ⊑ ¬B")


def test_an_rdflib_dataset_keeps_its_graphs():
    dataset = rdflib.Dataset().parse(data=PREFIXES + ":b a :Van . :g { :a a :Van }", format="trig")
    kb = lode.from_rdflib(dataset)
    assert (graphs_of(kb, "a"), graphs_of(kb, "b")) == (["g"], [""])
    kb.to_rdflib()
    assert "names lost" in kb.warnings[-1]


@pytest.mark.parametrize(
    "text",
    [
        "<urn:x:a> a <urn:x:A> .\n{ <urn:x:b> a <urn:x:A> }\n<urn:x:g> { <urn:x:c> a <urn:x:A> }",
        "{ <urn:x:a> a <urn:x:A> . <urn:x:b> a <urn:x:A> }\n<urn:x:g> { <urn:x:c> a <urn:x:A> }",
        '<urn:x:a> <urn:x:d> "{" .\n<urn:x:b> <urn:x:d> "y"@en .\n<urn:x:c> <urn:x:d> "z"^^<urn:x:t> <urn:x:g> .',
    ],
)
def test_a_dataset_needs_no_suffix(text):
    kb = lode.parse(text)
    assert (len(kb.assertions), kb.ontology.header.graphs.names) == (3, ("urn:x:g",))


@pytest.mark.parametrize(
    "text", [PREFIXES + ":g { :a a :A .\n:b :r }", "<urn:a> <urn:r> <urn:b> <urn:g> .\n\n<urn:a> <urn:r> ."]
)
def test_a_fault_in_a_dataset_has_its_line(text):
    with pytest.raises(InputError, match=r"^line 3"):
        lode.parse(text)


def test_edits_leave_the_rest_in_its_graphs():
    axiom = ":Van rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :r ; owl:someValuesFrom :Bus ]"
    kb = lode.parse(PREFIXES + f":g {{ :a a :Van . {axiom} }} :h {{ :a a :Old . :b a :Van, :Bus }}")
    before = kb.serialize("trig")
    kb.rename("Van", "Truck")
    assert (graphs_of(kb, "a"), graphs_of(kb, "Truck")) == (["g", "h"], ["", "g"])  # its declaration was added
    kb.rename("Truck", "Van")
    kb.retract("Van(b)")
    kb.tell("Van(b)")
    assert kb.serialize("trig") == before
    kb.delete("Old")
    kb.rename("Van", "Old")
    assert graphs_of(kb, "a") == ["g"]


def test_a_link_of_the_etg_keeps_its_graph_under_a_new_name():
    triples = lode.parse(f"@prefix : <{EX}>\nowns : Person → Dog").serialize("ntriples")
    kb = lode.parse(f"<{EX}g> {{ {triples} }}")
    kb.rename("Dog", "Hound")
    assert graphs_of(kb, "owns") == ["g"]
