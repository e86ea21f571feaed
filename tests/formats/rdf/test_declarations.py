"""Saving adds no declaration that an import or another use of the name could contradict."""

import pytest
from rdf_shorthand import PREFIXES

import lode_rdf as lode
from lode_rdf.logic.statements import Declaration

FORMATS = ["lode", "turtle", "rdfxml", "ntriples", "jsonld", "functional", "owlxml", "manchester"]
IMPORTING = PREFIXES + "<urn:x:pets> a owl:Ontology ; owl:imports <urn:x:base> .\n"
PETS = IMPORTING + (
    ':tom a owl:NamedIndividual, :Cat ; :remark "sleeps" ; :chases :jerry . :Cat a rdfs:Class .'
    ":eats a rdf:Property ; rdfs:subPropertyOf :likes . :age rdfs:range :Years . :tom :age '4'^^:Years ."
)


def declarations(kb):
    told = set(kb.ontology.remarks()) - kb.ontology.implied
    return sorted(f"{each.name.local} {each.name.kind}" for each in told if isinstance(each, Declaration))


def through(kb, *formats):
    for format in formats:
        kb = lode.parse(kb.serialize(format))
    return kb


@pytest.mark.parametrize("format", FORMATS)
def test_with_an_import_missing_nothing_is_declared(format):
    kb = lode.parse(PETS)
    for back in (through(kb, format), through(kb, "lode", format)):
        assert declarations(back) == ["tom entity"]
        assert set(back.ontology.logical()) == set(kb.ontology.logical())


def test_rdf_says_which_kinds_only_the_missing_import_can_tell():
    kb = lode.parse(IMPORTING + ':tom :remark "sleeps" .')
    kb.serialize("turtle")
    assert kb.warnings[-1].endswith("the kind of remark")


def test_manchester_gives_a_guessed_property_no_frame_of_its_own():
    assert "DataProperty: remark" not in lode.parse(PETS).serialize("manchester")


def test_a_told_import_is_missing_too():
    kb = lode.parse("Cat(tom)")
    kb.tell("@import <urn:x:base>")
    assert declarations(through(kb, "turtle")) == []


def test_the_import_of_an_import_may_be_the_missing_one(tmp_path):
    (tmp_path / "base.ttl").write_text(PREFIXES + "<urn:x:base> a owl:Ontology ; owl:imports <urn:x:gone> .")
    (tmp_path / "pets.ttl").write_text(PETS)
    assert declarations(through(lode.load(tmp_path / "pets.ttl"), "turtle")) == ["tom entity"]


@pytest.mark.parametrize("format", FORMATS[1:])
def test_no_declaration_contradicts_an_import(format, tmp_path):
    (tmp_path / "base.ttl").write_text(PREFIXES + "<urn:x:base> a owl:Ontology . :remark a owl:AnnotationProperty .")
    (tmp_path / "pets.lode").write_text('@import <urn:x:base>\nCat(Anonymous#1); remark(Anonymous#1, "sleeps")')
    assert declarations(through(lode.load(tmp_path / "pets.lode"), format)) == ["Cat etype"]


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize(
    ("body", "declared"),
    [
        ('<urn:x:o> a owl:Ontology ; :p "Kim" . :a :p "Lee" . :b :p "Max" .', []),
        ('<urn:x:o> a owl:Ontology ; :p "Kim" . :p a rdf:Property . :a :p "Lee" . :b :p "Max" .', []),
        (":p a rdf:Property . :a :p :b, 1 .", []),
        (":p a owl:ObjectProperty . :a :p 1 .", ["p property"]),
        (":p a rdfs:Class, rdfs:Datatype .", ["p dtype"]),
    ],
)
def test_saving_makes_no_illegal_pun(body, declared, format):
    kb = lode.parse(PREFIXES + body)
    back = through(kb, format)
    assert [each for each in declarations(back) if each.startswith("p ")] == declared
    assert set(back.ontology.logical()) == set(kb.ontology.logical())


def test_an_older_declaration_gets_its_owl_2_form_where_that_is_safe():
    kb = lode.parse(PREFIXES + ":A a rdfs:Class . :p a rdf:Property ; rdfs:range xsd:int .")
    assert declarations(through(kb, "turtle")) == ["A etype", "p attribute"]
