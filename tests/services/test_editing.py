import pickle
from pathlib import Path
from random import Random

import pytest
import rdflib
from generators.ontologies import contents, generated
from generators.redrawing import assume, redrawn

import lode_rdf as lode
from lode_rdf.formats.registry import Format
from lode_rdf.logic.expression import substitute
from lode_rdf.logic.names import Iri, Variable
from lode_rdf.logic.statements import Told

PREFIXES = """@prefix : <urn:x:zoo#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix sh: <http://www.w3.org/ns/shacl#> .
"""


def turtle(text):
    return lode.parse(PREFIXES + text)


def said(kb):
    return sorted(str(each.statement) + kb.printer().annotations(each.annotations) for each in kb.ontology.told())


def saved(kb):
    """In every format. RDF/XML and first-order logic refuse some input, and must then refuse it alike."""
    texts = {}
    for each in Format:
        try:
            texts[each] = kb.serialize(each)
        except lode.LodeError as error:
            texts[each] = str(error)
    return texts | {"as written": kb.serialize(as_written=True)}


def loaded(seed):
    """By way of a file format, since each leaves a header of its own."""
    kb = lode.KnowledgeBase.holding(generated(seed, triples=True, xml_names=True))
    return lode.parse(kb.serialize(Random(seed).choice(["lode", "ascii", "turtle", "ntriples", "functional"])))


def assert_alike(after, before):
    for each, text in before.items():
        assert after[each] == text, each


def own_names(kb):
    return [name for name in kb.vocabulary.all_names() if not name.is_builtin]


@pytest.mark.oracle(seeds=12)
@redrawn
def test_tell_then_retract_restores_the_saved_bytes(seed):
    kb = loaded(seed)
    assume(not kb.ontology.guessed)
    before = saved(kb)
    news = [each.statement for each in generated(seed + 1, size=5).told() if each.statement not in kb.ontology]
    typed = "Fresh ⊑ ∃owning.Stale @[rdfs:comment 2001-02-03]  # new\n@prefix mine: <urn:mine#>\nmine:Own(it)"
    kb.tell(news, typed)
    assert all(text != before[each] for each, text in saved(kb).items() if "\n" in text)
    kb.retract(typed, *news)
    assert_alike(saved(kb), before)


@pytest.mark.oracle(seeds=12)
def test_a_rename_there_and_back_restores_the_saved_bytes(seed):
    kb = loaded(seed)
    before, told = saved(kb), contents(kb.ontology)
    old = Random(seed).choice(own_names(kb)).iri

    def renamed(part):
        is_it = isinstance(part, lode.Name) and part.iri == old and not isinstance(part, Variable)
        return type(part)("urn:new:name") if is_it else None

    kb.rename(Iri(old), "<urn:new:name>")
    expected = {
        Told(substitute(each.statement, renamed), [substitute(one, renamed) for one in each.annotations])
        if isinstance(each.statement, lode.Statement)
        else each
        for each in told
        if isinstance(each.statement, lode.Statement)
    }
    assert set(kb.ontology.told()) == expected
    kb.rename("urn:new:name", Iri(old))
    assert_alike(saved(kb), before)


@pytest.mark.parametrize("form", ["ntriples", "turtle", "functional"])
def test_a_text_leaves_no_default_prefix_behind(form):
    kb = lode.parse(lode.parse("Cat ⊑ Pet").serialize(form))
    before = saved(kb)
    kb.tell("Dog ⊑ Pet")
    kb.retract("Dog ⊑ Pet")
    assert_alike(saved(kb), before)


def test_retracting_changes_the_answers_of_this_knowledge_base_alone():
    kb = lode.parse("Cat ⊑ Pet; Cat(tom); owns(ann, tom)")
    twin = kb.copy()
    assert kb.ask("Pet(tom)")
    kb.retract("Cat ⊑ Pet", kb["owns(ann, tom)"])
    assert twin.ask("Pet(tom)")
    for each in kb, kb.copy(), pickle.loads(pickle.dumps(kb)):
        assert each.ask("Pet(tom)") == each.ask("owns(ann, tom)", engine="expansion") == "unknown"
        assert each.ask("Pet(tom)", closed=True) == "no"
        assert each.find("Pet") == each.find("owns") == []
    assert "Pet" not in kb.serialize("turtle")


def test_a_retracted_name_may_come_back_as_another_kind():
    kb = lode.parse("likes ⊑ knows")
    kb.retract("likes ⊑ knows")
    kb.tell("likes(a, b)")
    assert kb.vocabulary.names(kb["likes"].iri) == [kb["likes"]]


@pytest.mark.parametrize(
    ("told", "message"),
    [
        ("Pet(tom)", r"Pet\(tom\): it was not told; if it follows"),
        ("Cat(tom); Catt(tom)", "did you mean Cat"),
        ('Cat(tom) @[rdfs:comment "x"]', "not told with these annotations"),
        ("# nothing", "no statement"),
        ("@import <urn:x:a>", "header"),
        ('@about rdfs:label "x"', "not told"),
        (lode.TOP, "only statements can be retracted"),
    ],
)
def test_a_refused_retraction_changes_nothing(told, message):
    kb = lode.parse("Cat ⊑ Pet; Cat(tom)")
    with pytest.raises(lode.LodeError, match=message):
        kb.retract("Cat ⊑ Pet", told)
    assert said(kb) == ["Cat ⊑ Pet", "Cat(tom)"]


def test_annotations_choose_which_telling_goes():
    kb = lode.parse('@about rdfs:label "zoo"\nA ⊥ B; B ⊥ A; A(x); A(x) @[rdfs:label "one"]; A(x) @[rdfs:label "two"]')
    kb.retract('A(x) @[rdfs:label "one"]', "B ⊥ A", '@about rdfs:label "zoo"')
    assert (said(kb), kb.ontology.header.annotations) == (["A(x)", 'A(x) @[rdfs:label "two"]'], [])
    kb.retract("A(x)")
    assert said(kb) == []


@pytest.fixture
def importing(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("base.ttl").write_text(PREFIXES + "<urn:x:base> a owl:Ontology . :Cat rdfs:subClassOf :Pet . :kit a :Cat .")
    Path("top.ttl").write_text(
        PREFIXES + "<urn:x:top> a owl:Ontology ; owl:imports <urn:x:base> . :tom a :Cat ; :age 3 . :kit a :Cat ."
    )
    return lode.load("top.ttl")


def test_what_is_imported_is_not_edited(importing):
    for edit, *arguments in ("retract", "Cat ⊑ Pet"), ("rename", "Cat", "Lion"), ("delete", "Pet"):
        with pytest.raises(lode.LodeError, match=r"is imported from base\.ttl"):
            getattr(importing, edit)(*arguments)
    importing.retract("Cat(kit)")
    assert importing.warnings[-1] == "Cat(kit) was retracted, but an import still says it"
    assert "urn:x:base" in importing.serialize("turtle") and importing.ask("Pet(kit)")


def test_the_shapes_of_a_user_see_each_edit(importing):
    text = ":S sh:targetClass :Pet ; sh:property [ sh:path :age ; sh:minCount 1 ] ."
    shapes = rdflib.Graph().parse(data=PREFIXES + text)

    def ageless():
        return sorted(
            str(each.focus) for each in importing.validate(shapes=shapes).violations if each.rule == "user-shape"
        )

    importing.retract("age(tom, 3)")
    assert ageless() == ["kit", "tom"]
    importing.rename("tom", "leo")
    importing.tell("age(kit, 1)")
    assert ageless() == ["leo"]
    importing.delete("leo")
    assert ageless() == []


@pytest.mark.parametrize(
    ("text", "statement"),
    [
        (":A a owl:Class ; owl:complementOf :B .", "A ≡ ¬B"),
        (":A a owl:Restriction ; owl:onProperty :r ; owl:someValuesFrom :B . :r a owl:ObjectProperty .", "A ≡ ∃r.B"),
        (':A rdfs:subClassOf [ owl:onProperty :r ; owl:someValuesFrom :B ; rdfs:comment "why" ] .', "A ⊑ ∃r.B"),
    ],
)
@pytest.mark.parametrize("deletes", [False, True])
def test_no_raw_triple_brings_a_statement_back(text, statement, deletes):
    kb = turtle(text + " :A a rdfs:Class . :C owl:complementOf :A .")
    kb.delete("B") if deletes else kb.retract(statement)
    again = lode.parse(kb.serialize("turtle"))
    assert [str(each) for each in again.statements] == ["C ≡ ¬A"]
    assert "rdfs:Class" in again.serialize("turtle") and "onProperty" not in again.serialize("turtle")


def test_a_rename_reaches_puns_annotations_values_and_the_header():
    text = """@about rdfs:seeAlso Eagle
    Eagle(harry) @[rdfs:seeAlso Eagle]; Species(Eagle); @note Eagle rdfs:label "big bird"
    @dtype Span; span(harry, "2m"^^Span); Rule(Eagle(?x) → Bird(?x))"""
    kb = lode.parse(text)
    kb.rename("big bird", "Aquila")
    kb.rename("Span", "Width")
    assert kb.serialize() == lode.parse(text.replace("Eagle", "Aquila").replace("Span", "Width")).serialize()


@pytest.mark.parametrize(
    ("new", "iri"),
    [
        ("Dzo", "http://purl.obolibrary.org/obo/Dzo"),
        ("'wild yak'", "http://purl.obolibrary.org/obo/wild%20yak"),
        ("ZOO:7", "http://purl.obolibrary.org/obo/ZOO_7"),
        ("GO:7", "http://purl.obolibrary.org/obo/GO_7"),
        (":Dzo", "urn:x:zoo#Dzo"),
        ("https://example.org/Dzo", "https://example.org/Dzo"),
    ],
)
def test_how_a_new_name_is_given(new, iri):
    kb = turtle("<http://purl.obolibrary.org/obo/ZOO_1> rdfs:subClassOf :Ox .")
    kb.rename("ZOO:1", new)
    assert kb.statements[0].sub.iri == iri


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Cat", "tom", "in use"),
        ("Cat", "Cited", "in use"),
        ("Catt", "Lion", "did you mean Cat"),
        ("<urn:x:none>", "Lion", "has no name"),
        ("Cat", "owl:Nothing", "built in"),
        ("owl:Thing", "All", "built in"),
        ("Cat", "A ⊓ B", "not a name"),
        ("Cat", "A # B", "not a name"),
        ("Cat", "<relative>", "not a valid IRI"),
        ("Cat", "no:Lion", "no prefix"),
        ("Cat", " ", "empty"),
        ("Cat", 3, "of type int"),
    ],
)
def test_a_refused_rename(old, new, message):
    with pytest.raises(lode.LodeError, match=message):
        lode.parse("Cat ⊑ ⊤; Cat(tom) @[rdfs:seeAlso Cited]").rename(old, new)


def test_delete_takes_what_mentions_the_name_and_no_more():
    kb = lode.parse(
        """AllDisjoint(Gnu, Yak, Ox) @[rdfs:comment "kinds"]; Gnu ⊥ Cat; Lion ⊑ ∃eats.Gnu; Gnu(bo); Rare(Gnu)
        Yak ⊑ Ox @[rdfs:seeAlso Gnu, rdfs:comment "kept" @[rdfs:seeAlso Gnu]]; Ox(bo) @[rdfs:seeAlso Gnu]
        @note Gnu rdfs:label "gnu"; @note Yak rdfs:seeAlso Gnu; @about rdfs:seeAlso Gnu"""
    )
    kb.delete("Gnu")
    assert said(kb) == ["Ox(bo)", 'Yak ⊑ Ox @[rdfs:comment "kept"]', 'Yak ⊥ Ox @[rdfs:comment "kinds"]']
    assert "Gnu" not in kb.serialize()
    with pytest.raises(lode.UnknownNameError):
        kb.ask("Gnu(bo)")
