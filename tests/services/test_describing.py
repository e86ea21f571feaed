import datetime
from random import Random

import pytest
from generators.ontologies import generated

import lode_rdf as lode
from lode_rdf.logic.vocabulary import Vocabulary

ZOO = """@prefix : <urn:zoo#> . @prefix skos: <http://www.w3.org/2004/02/skos/core#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
:Cat rdfs:subClassOf :Pet ; rdfs:label "gatto"@it, "cat"@en-GB ; skos:prefLabel "chat"@fr, "kitty"@en .
:Pet skos:prefLabel "house pet" . :Dog a owl:Class ; skos:prefLabel "cat" .
<http://purl.obolibrary.org/obo/ZOO_0000007> rdfs:subClassOf :Cat, owl:Thing .
:tom a :Cat ; :age 3 ; :eats :jerry ."""


@pytest.fixture
def kb():
    return lode.parse(ZOO)


def words(names):
    return " ".join(map(str, names))


def test_the_lists_of_names(kb):
    lists = kb.etypes, kb.properties, kb.attributes, kb.entities
    assert [*map(words, lists)] == ["Cat Dog Pet ZOO_0000007", "eats", "age", "jerry tom"]


@pytest.mark.parametrize(
    ("name", "language", "label"),
    [
        *(("Cat", None, "cat"), ("Cat", "it", "gatto"), ("Cat", "IT-ch", "gatto"), ("Cat", "en", "cat")),
        *(("Cat", "fr", "chat"), ("Cat", "de", None), ("Pet", None, "house pet"), ("Pet", "de", "house pet")),
        *(
            ("house pet", None, "house pet"),
            ("urn:zoo#Cat", "it", "gatto"),
            ("cat", "it", "gatto"),
            ("tom", None, None),
        ),
    ],
)
def test_labels(kb, name, language, label):
    assert kb.label(name, language) == label


def test_labels_and_obo_ids_in_questions_and_in_print(kb):
    assert kb.ask("ZOO:0000007 ⊑ 'house pet'") and kb["ZOO:0000007"] == kb["ZOO_0000007"]
    assert "gatto ⊑ 'house pet'" in kb.serialize(labels="it")
    with pytest.raises(lode.UnknownNameError, match="no name ZOO:8"):
        kb.ask("ZOO:8 ⊑ Cat")


def test_annotations_are_set_and_read(kb):
    kb.annotate("tom", "label", "Tom")
    kb.annotate("tom", "rdfs:label", "Tommaso", "it")
    kb.annotate(kb["tom"], "label", "Thomas", replace=True)
    kb.annotate("tom", "dcterms:created", datetime.date(2020, 1, 2))
    kb.annotate("tom", "rival", kb["jerry"])
    for each in kb, lode.parse(kb.serialize("turtle")):
        assert [*map(str, each.annotations("tom"))] == [
            *("created 2020-01-02", 'rdfs:label "Thomas"', 'rdfs:label "Tommaso"@it', "rival jerry")
        ]
    assert kb.annotations("tom")[0].property.iri == "http://purl.org/dc/terms/created"
    assert kb.label("Thomas", "it") == "Tommaso"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("tim", "label", "x"), "did you mean tom"),
        (("tom", "age", 4), "not an annotation property"),
        (("tom", "no:such", "x"), "no prefix"),
        (("tom", "label", None), "NoneType"),
        (("tom", "label", 4, "it"), "only a text"),
        (("tom", "label", "x", "not a tag"), "language tag"),
    ],
)
def test_a_refused_annotation(kb, arguments, message):
    with pytest.raises(lode.LodeError, match=message):
        kb.annotate(*arguments)


def test_a_description(kb):
    found = kb.describe("gatto")
    assert (found.kinds, len(found.annotations)) == (["etype"], 4)
    assert words(each.statement for each in found.about) == "Cat ⊑ Pet"
    assert words(each.statement for each in found.uses) == "ZOO_0000007 ⊑ Cat Cat(tom)"
    [place] = found.places
    assert [*map(words, (place.ancestors, place.descendants, place.entities))] == ["Pet", "ZOO_0000007", "tom"]
    assert words(kb.describe("tom").places[0].ancestors) == "Cat Pet"
    assert words(kb.describe("Cat ⊔ Dog").places[0].children) == "Cat Dog"
    assert "gatto" in found._repr_html_()


def test_what_is_told_is_described_where_the_reasoner_fails():
    found = lode.parse("A(x); ¬A(x); B(A)").describe("A")
    assert (found.kinds, len(found.about), len(found.uses)) == (["etype", "entity"], 1, 2)
    assert "inconsistent" in found.remark


@pytest.mark.oracle(seeds=6)
def test_indexes_kept_across_edits_are_what_new_ones_would_be(seed):
    random, kb = Random(seed), lode.KnowledgeBase.holding(generated(seed))

    def listed(vocabulary):
        names = {name for name in vocabulary.all_names() if not name.is_builtin}
        said = {name: (vocabulary.label(name.iri), vocabulary.annotations(name.iri)) for name in names}
        return said, {word: sorted(vocabulary.with_label(word)) for word in vocabulary.words()}

    for step in range(12):
        name = random.choice([*kb.etypes, *kb.entities])
        if step % 3:
            kb.annotate(name, random.choice(["label", "prefLabel", "novel"]), f"word {step}", replace=bool(step % 2))
        else:
            kb.retract(random.choice([*kb.ontology.told()]).statement)
        assert listed(kb.vocabulary) == listed(Vocabulary([kb.ontology]))
