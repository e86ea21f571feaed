import pytest
from rdf_shorthand import EX, PREFIXES, shown, turtle

import lode_rdf as lode
from lode_rdf.logic.names import Name
from lode_rdf.logic.statements import Declaration


def kinds_of(word, ontology):
    return {name.kind for name in ontology.schema_names() if name.iri == EX + word}


@pytest.mark.parametrize(
    ("rdf", "kinds"),
    [
        (":a :p :b .", {"property"}),
        (":a :p 1 .", {"attribute"}),
        (":a :p :b, 1 .", {"property", "attribute"}),
        (':A a owl:Class ; :p "x" .', {"annotation"}),
        (':A a owl:Class, :Species ; :p "x" .', {"attribute"}),
        (':A a owl:Class ; :p "x" . :a :p "y" . :b :p "z" .', {"attribute"}),
        (':p rdfs:range rdfs:Literal . :A a owl:Class ; :p "x" .', {"annotation"}),
        (":p a rdf:Property ; rdfs:range xsd:date .", {"attribute"}),
        (":p rdfs:range :Unheard . :a :p 1 .", {"attribute"}),
        (":p rdfs:domain :A .", {"property"}),
        (":p rdfs:subPropertyOf :q . :q rdfs:subPropertyOf :top . :a :top 1 .", {"attribute"}),
        (":p rdfs:subPropertyOf rdfs:label . :a :p 1 .", {"annotation"}),
        (":p owl:inverseOf :q .", {"property"}),
        (":A rdfs:subClassOf [ owl:onProperty :p ; owl:someValuesFrom [ owl:unionOf (xsd:int) ] ] .", {"attribute"}),
        (":A rdfs:subClassOf [ owl:onProperty :p ; owl:minCardinality 1 ] . :a :p 1 .", {"attribute"}),
    ],
)
def test_an_undeclared_property_takes_its_kind_from_its_use(rdf, kinds):
    ontology, (warning,) = turtle(rdf)
    assert kinds_of("p", ontology) == kinds
    assert "undeclared" in warning


def test_the_guesses_make_one_short_warning_and_no_declaration():
    ontology, (warning,) = turtle(" ".join(f":a :link{n} :b ; :size{n} {n} ." for n in range(40)))
    assert "as object properties: link0, link1, link10, link11, link12 and 35 more; as attributes: size0" in warning
    assert not any(isinstance(each, Declaration) for each in ontology.remarks())


def test_only_a_kind_that_nothing_speaks_for_may_be_overturned():
    ontology, _ = turtle(":p rdfs:domain :A . :a :q :b .")
    assert [name.local for name in ontology.guessed if isinstance(name, Name)] == ["p"]


def test_a_trait_declares_a_property_as_in_owl_1():
    ontology, warnings = turtle(":p a owl:TransitiveProperty .")
    assert (kinds_of("p", ontology), warnings) == ({"property"}, [])


def test_a_use_against_the_declaration_is_kept_and_reported():
    ontology, (warning,) = turtle(':home a owl:ObjectProperty . :a :home "Trento" .')
    assert kinds_of("home", ontology) == {"property", "attribute"}
    assert "values" in warning
    assert "home" in warning


def test_a_label_stays_a_label_however_it_is_declared():
    ontology, _ = turtle('rdfs:label a owl:DatatypeProperty . :a rdfs:label "x" .')
    assert list(ontology.assertions()) == []


def test_a_property_of_no_kind_may_also_be_an_etype():
    kb = lode.parse(PREFIXES + ":when a rdf:Property ; owl:equivalentClass :moment ; rdfs:subPropertyOf :at .")
    assert kinds_of("when", kb.ontology) == {"property", "etype"}
    assert shown(kb.ontology.axioms()) == ["when ≡ moment", "when ⊑ at"]


def test_a_later_value_settles_a_property_of_no_kind_with_its_declaration():
    kb = lode.parse(PREFIXES + ":age a rdf:Property ; rdfs:domain :Dog .")
    kb.tell("age(rex, 4)")
    assert kinds_of("age", kb.ontology) == {"attribute"}


@pytest.mark.parametrize("meaning", ["owl:unionOf ( xsd:int xsd:string )", "owl:oneOf ( 1 2 )"])
def test_an_undeclared_name_that_is_made_of_values_is_a_dtype(meaning):
    ontology, warnings = turtle(f":Code {meaning} .")
    assert (kinds_of("Code", ontology), warnings) == ({"dtype"}, [])
