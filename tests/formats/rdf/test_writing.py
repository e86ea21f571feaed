import os
import random
import re
import subprocess
import sys

import pyoxigraph
import pytest
from generators.ontologies import generated
from shorthand import ontology

from lode_rdf.errors import LodeError
from lode_rdf.formats.loading import parse
from lode_rdf.formats.saving import serialize
from lode_rdf.logic.concepts import Not, OneOf, Or, Some
from lode_rdf.logic.names import (
    DEFAULT_NAMESPACE,
    LABEL,
    LANG_STRING,
    RDF,
    XSD,
    AnnotationProperty,
    Attribute,
    Dtype,
    Entity,
    Etype,
    ObjectProperty,
    Value,
)
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Annotation, Inclusion, Instance, Range, Relation

SYNTAXES = {
    "turtle": pyoxigraph.RdfFormat.TURTLE,
    "rdfxml": pyoxigraph.RdfFormat.RDF_XML,
    "ntriples": pyoxigraph.RdfFormat.N_TRIPLES,
    "jsonld": pyoxigraph.RdfFormat.JSON_LD,
}
PROLOGUE = f"""@prefix : <{DEFAULT_NAMESPACE}> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix xsd: <{XSD}> .
@prefix swrl: <http://www.w3.org/2003/11/swrl#> . @prefix var: <urn:swrl:var#> . [] a owl:Ontology .
"""
A, B, ANNA = Etype(DEFAULT_NAMESPACE + "A"), Etype(DEFAULT_NAMESPACE + "B"), Entity(DEFAULT_NAMESPACE + "Anna")
SAYS = Attribute(DEFAULT_NAMESPACE + "says")
every_syntax = pytest.mark.parametrize("syntax", SYNTAXES)


def canonical(quads):
    dataset = pyoxigraph.Dataset(quads)
    dataset.canonicalize(pyoxigraph.CanonicalizationAlgorithm.UNSTABLE)
    return set(map(str, dataset))


def quads(told, syntax, warn=pytest.fail):
    return list(pyoxigraph.parse(serialize(told, syntax, warn=warn), SYNTAXES[syntax]))


def is_declaration(quad):
    kinds = ("Class", "ObjectProperty", "DatatypeProperty", "Datatype")
    return isinstance(quad.subject, pyoxigraph.NamedNode) and str(quad.object).partition("#")[2][:-1] in kinds


def assert_maps_to(told, turtle):
    written = (quad for quad in quads(told, "turtle") if not is_declaration(quad))
    assert canonical(written) == canonical(pyoxigraph.parse(PROLOGUE + turtle, SYNTAXES["turtle"]))


@pytest.mark.parametrize(
    ("text", "turtle"),
    [
        ("A(a); r(a, b); age(a, 42)", ":a a :A ; :r :b ; :age 42 ."),
        ("A ⊑ ∃r.B", ":A rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :r ; owl:someValuesFrom :B ] ."),
        ("¬B ≡ A", ":A owl:equivalentClass [ a owl:Class ; owl:complementOf :B ] ."),
        ("A ⊓ B ⊑ ⊥", "[ a owl:Class ; owl:intersectionOf ( :A :B ) ] rdfs:subClassOf owl:Nothing ."),
        (
            "(≤1 r⁻)(a)",
            ":a a [ a owl:Restriction ; owl:onProperty [ owl:inverseOf :r ] ;"
            ' owl:maxCardinality "1"^^xsd:nonNegativeInteger ] .',
        ),
        (
            "A ⊑ ≥2 age.Integer",
            ":A rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :age ; owl:onDataRange xsd:integer ;"
            ' owl:minQualifiedCardinality "2"^^xsd:nonNegativeInteger ] .',
        ),
        (
            "Range(age, ¬Integer[≥ 18])",
            ":age rdfs:range [ a rdfs:Datatype ; owl:datatypeComplementOf [ a rdfs:Datatype ;"
            " owl:onDatatype xsd:integer ; owl:withRestrictions ( [ xsd:minInclusive 18 ] ) ] ] .",
        ),
        ("A ⊥ B; DisjointUnion(C, A, B)", ":A owl:disjointWith :B . :C owl:disjointUnionOf ( :A :B ) ."),
        ("r ∘ s ⊑ t; Trans(t)", ":t a owl:TransitiveProperty ; owl:propertyChainAxiom ( :r :s ) ."),
        ("r ≡ s⁻; Key(A, r)", ":r owl:inverseOf :s . :A owl:hasKey ( :r ) ."),
        ("a = b; a ≠ c", ":a owl:sameAs :b ; owl:differentFrom :c ."),
        (
            "¬r(a, b)",
            "[] a owl:NegativePropertyAssertion ; owl:sourceIndividual :a ; owl:assertionProperty :r ;"
            " owl:targetIndividual :b .",
        ),
        (
            "Rule(A(?x) → r(?x, a))",
            "var:x a swrl:Variable . [] a swrl:Imp ;"
            " swrl:body ( [ a swrl:ClassAtom ; swrl:classPredicate :A ; swrl:argument1 var:x ] ) ;"
            " swrl:head ( [ a swrl:IndividualPropertyAtom ; swrl:propertyPredicate :r ;"
            " swrl:argument1 var:x ; swrl:argument2 :a ] ) .",
        ),
    ],
)
def test_statements_map_as_the_standard_says(text, turtle):
    assert_maps_to(ontology(text), turtle)


def test_an_annotated_axiom_shares_its_blank_node_with_its_reification():
    told = Ontology()
    told.add(Inclusion(A, Not(B)), [Annotation(LABEL, Value("outer"), (Annotation(LABEL, Value("inner")),))])
    assert_maps_to(
        told,
        """:A rdfs:subClassOf _:c . _:c a owl:Class ; owl:complementOf :B .
        _:x a owl:Axiom ; owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget _:c ;
            rdfs:label "outer" .
        [] a owl:Annotation ; owl:annotatedSource _:x ; owl:annotatedProperty rdfs:label ;
            owl:annotatedTarget "outer" ; rdfs:label "inner" .""",
    )


def test_etypes_and_properties_are_declared_and_entities_are_not():
    declared = {
        quad.subject.value.rpartition("#")[2]
        for quad in quads(ontology("A(a); r(a, b); n(a, 1)"), "turtle")
        if is_declaration(quad)
    }
    assert declared == {"A", "r", "n"}


@pytest.mark.parametrize("seed", range(60))
def test_every_syntax_holds_the_same_graph(seed):
    told, warnings = generated(seed, triples=True), []
    expected = canonical(quads(told, "ntriples", warnings.append))
    for syntax in ("turtle", "jsonld"):
        assert canonical(quads(told, syntax, warnings.append)) == expected
    if all(re.search(r"[#/][A-Za-z]+$", quad.predicate.value) for quad in quads(told, "turtle", warnings.append)):
        assert canonical(quads(told, "rdfxml", warnings.append)) == expected


@every_syntax
def test_literals_stay_as_written(syntax):
    spellings = [("01", "integer"), ("+1", "integer"), ("123", "decimal"), ("1.50", "decimal"), ("1", "boolean")]
    spellings += [("3.141592653589793", "double"), ("2020-01-01T00:00:00Z", "dateTime"), ("soon", "date")]
    spellings += [(text, "string") for text in ("", " a\r\n\tb\\n ", 'ends in "', '"""\n"', "<a/>&amp;]]>", "😀\u2028")]
    values = [Value(text, Dtype(XSD + dtype)) for text, dtype in spellings] + [Value("ciao", LANG_STRING, "it")]
    found = [quad.object for quad in quads(Ontology(Relation(SAYS, ANNA, value) for value in values), syntax)]
    literals = (each for each in found if isinstance(each, pyoxigraph.Literal))
    assert {Value(each.value, Dtype(each.datatype.value), each.language or "") for each in literals} == set(values)


@every_syntax
def test_the_order_of_the_statements_does_not_show(syntax):
    told = [*generated(1, size=40, course=False).told()]
    texts = set()
    for seed in range(3):
        shuffled = Ontology()
        for each in random.Random(seed).sample(told, len(told)):
            shuffled.add(each.statement, each.annotations)
        texts.add(serialize(shuffled, syntax, warn=lambda _: None))
    assert len(texts) == 1


def test_the_hash_seed_does_not_show():
    program = f"""from generators.ontologies import generated
from lode_rdf.formats.loading import parse
from lode_rdf.formats.saving import serialize
for syntax in {[*SYNTAXES]}: print(ascii(serialize(generated(2, size=40), syntax, warn=lambda _: None)))"""

    def output(seed):
        environment = os.environ | {"PYTHONHASHSEED": seed, "PYTHONPATH": os.pathsep.join(sys.path)}
        return subprocess.run([sys.executable, "-c", program], env=environment, capture_output=True, check=True).stdout

    assert output("1") == output("2")


@pytest.mark.parametrize("syntax", ["turtle", "rdfxml", "ntriples"])
@pytest.mark.parametrize("added", ["A ⊑ ∀r.(B ⊔ C)", "∃r.A ⊑ C", "r(a, c)", "C(a)", "B ⊥ C"])
def test_adding_a_statement_only_adds_lines(syntax, added):
    text = "A ⊑ ∃r.B; B ⊑ A; C ⊑ ¬A; B ⊓ C ⊑ ⊥; A(a); r(a, b)\n"
    old, new = (serialize(ontology(each), syntax, warn=pytest.fail).splitlines() for each in (text, text + added))
    remaining = iter(new)
    assert all(line in remaining for line in old) and len(new) > len(old)


def test_turtle_is_laid_out_for_people():
    text = serialize(ontology("Mother ≡ Woman ⊓ ∃hasChild.Person"), "turtle", warn=pytest.fail)
    assert (
        """
:Mother
    a owl:Class ;
    owl:equivalentClass [
        a owl:Class ;
        owl:intersectionOf (
            :Woman
            [ a owl:Restriction ; owl:onProperty :hasChild ; owl:someValuesFrom :Person ]
        ) ;
    ] ;
.
"""
        in text
    )


@pytest.mark.parametrize("syntax", ["turtle", "rdfxml", "jsonld"])
def test_unused_prefixes_are_kept(syntax):
    told = ontology("@prefix idle: <http://idle.example/>\nA(a)")
    assert "http://idle.example/" in serialize(told, syntax, warn=pytest.fail)


@every_syntax
def test_long_lists_need_no_recursion(syntax):
    names = Or(tuple(Etype(f"{A.iri}{number}") for number in range(2000)))
    values = OneOf(tuple(Value(str(number)) for number in range(2000)))
    found = quads(Ontology([Inclusion(A, names), Range(SAYS, values)]), syntax)
    assert sum(quad.predicate.value.endswith("#first") for quad in found) == 4000


@every_syntax
def test_what_is_nested_up_to_the_limit_can_be_written(syntax):
    told = ontology("A ⊑ " + "∃r." * 250 + "B")
    assert serialize(told, syntax, warn=pytest.fail).count("onProperty") == 250


@pytest.mark.parametrize(
    ("told", "syntax", "warning"),
    [
        (ontology("a = b = c"), "turtle", "became pairs"),
        (Ontology([Relation(SAYS, ANNA, Value("bell\x07"))]), "rdfxml", "U+0007"),
        (Ontology([Relation(Attribute("http://x.org/1"), ANNA, Value("x"))]), "rdfxml", "owl:Axiom"),
        (Ontology([Instance(A, Entity("http://x.org/a b"))]), "turtle", "percent-encoded"),
        (Ontology([Inclusion(Some(SAYS, Dtype(XSD + "int")), Some(ObjectProperty(SAYS.iri), A))]), "jsonld", "kind"),
    ],
)
def test_what_a_syntax_cannot_hold_is_said(told, syntax, warning):
    warnings = []
    assert quads(told, syntax, warnings.append)
    assert len(warnings) == 1 and warning in warnings[0]


@pytest.mark.parametrize(
    ("text", "is_markup"), [("a <b>bold</b> word", True), ("<br/>", False), ("<open>", False), ("<x:a></x:a>", False)]
)
def test_an_xml_literal_is_markup_where_that_keeps_its_spelling(text, is_markup):
    said = Relation(SAYS, ANNA, Value(text, Dtype(RDF + "XMLLiteral")))
    written = serialize(Ontology([said]), "rdfxml", warn=pytest.fail)
    assert ('parseType="Literal"' in written) == is_markup
    assert said in parse(written, warn=lambda _: None).own


def test_rdfxml_refuses_an_annotation_that_it_has_no_way_to_write():
    told = Ontology()
    told.add(Inclusion(A, B), [Annotation(AnnotationProperty("http://x.org/1"), Value("x"))])
    with pytest.raises(LodeError, match="save as Turtle"):
        serialize(told, "rdfxml", warn=pytest.fail)
