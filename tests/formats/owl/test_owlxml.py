import pytest
from shorthand import statement

from lode_rdf.errors import InputError
from lode_rdf.formats.owl import owlxml
from lode_rdf.logic.names import DEFAULT_NAMESPACE, LANG_STRING, OWL, RDF, Attribute, Entity, Value
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Relation


def read(axioms, base=DEFAULT_NAMESPACE, doctype=""):
    text = f'{doctype}<Ontology xmlns="{OWL}" xml:base="{base}">\n{axioms}\n</Ontology>'
    return list(owlxml.read(text, file="pets.owx", warn=pytest.fail).logical())


def test_attributes_are_the_first_arguments():
    assert read("""
        <SubClassOf>
          <Class IRI="Kitten"/>
          <DataMinCardinality cardinality="1">
            <DataProperty IRI="#age"/>
            <DatatypeRestriction>
              <Datatype abbreviatedIRI="xsd:integer"/>
              <FacetRestriction facet="http://www.w3.org/2001/XMLSchema#maxInclusive">
                <Literal datatypeIRI="http://www.w3.org/2001/XMLSchema#integer">1</Literal>
              </FacetRestriction>
            </DatatypeRestriction>
          </DataMinCardinality>
        </SubClassOf>""") == [statement("Kitten ⊑ ≥1 age.Integer[≤ 1]")]


@pytest.mark.parametrize(
    ("base", "written", "iri"),
    [
        ("http://pets.example/onto", "#Cat", "http://pets.example/onto#Cat"),
        ("http://pets.example/onto", "/Cat", "http://pets.example/onto/Cat"),
        ("http://pets.example/onto/", "Cat", "http://pets.example/onto/Cat"),
        ("http://pets.example/onto/v2/", "../Cat", "http://pets.example/onto/Cat"),
        ("urn:pets", "#Cat", "urn:pets#Cat"),
    ],
)
def test_relative_iris_mean_what_protege_meant(base, written, iri):
    (axiom,) = read(f'<SubClassOf><Class IRI="{written}"/><Class IRI="urn:Pet"/></SubClassOf>', base)
    assert axiom.sub.iri == iri


def test_the_literals_and_entities_of_protege_4():
    start = '<DataPropertyAssertion><DataProperty IRI="name"/><NamedIndividual IRI="Tom"/>'
    literals = [
        '<Literal datatypeIRI="&rdf;PlainLiteral">tom@home',
        '<Literal xml:lang="it" datatypeIRI="&rdf;PlainLiteral"> è',
    ]
    axioms = "".join(f"{start}{literal}</Literal></DataPropertyAssertion>" for literal in literals)
    found = read(axioms, doctype=f'<!DOCTYPE Ontology [<!ENTITY rdf "{RDF}">]>')
    assert [fact.object for fact in found] == [Value("tom@home"), Value(" è", LANG_STRING, "it")]


def test_a_control_character_is_reported_and_the_file_stays_well_formed():
    warnings = []
    text = owlxml.write(Ontology([Relation(Attribute("urn:sound"), Entity("urn:Tom"), Value("\a"))]), warnings.append)
    assert list(owlxml.read(text, warn=pytest.fail).logical()) == []
    assert "OWL/XML cannot hold control characters" in warnings[0]


@pytest.mark.parametrize(
    ("axioms", "message"),
    [
        ('<SubClassOf><Class IRI="Cat"/></SubClass>', "2:33: this is not XML: mismatched tag"),
        ("<SubClassOf>\n  <Class/></SubClassOf>", "3:3: Class lacks an IRI"),
        ('<SubClassOf><Class IRI="Cat"/><Datatype IRI="Pet"/></SubClassOf>', "2:1: SubClassOf has something else"),
        ('<Class IRI="Cat"/>', "2:1: expected an axiom, not Class"),
        ("<Declaration>Cat</Declaration>", "2:1: Declaration holds no text"),
    ],
)
def test_an_error_says_where_and_why(axioms, message):
    with pytest.raises(InputError) as raised:
        read(axioms)
    assert str(raised.value).startswith(f"pets.owx:{message}")
