import shutil

import pytest
from reasoner.konclude.agreement import outcome

import lode_rdf as lode
from lode_rdf.cli.app import run

pytestmark = pytest.mark.skipif(
    not (shutil.which("Konclude") or shutil.which("konclude")), reason="Konclude is not on the path"
)

ZOO = """Pet ≡ Cat ⊔ Dog; Cat ⊑ Furry; Dog ⊑ Furry; Cat ⊥ Dog; Feline ≡ Cat; Odd ⊑ Cat ⊓ Dog; ⊤ ⊑ Being
Owner ≡ ∃owns.Pet; owns ⊑ knows; Domain(haunts, ⊥); Func(feeds); Range(age, Integer); weeks ⊑ age; @etype Lonely
owns(ann, tom); Cat(tom); feeds(ann, tom); feeds(ann, 'Tom (é)'); age(tom, 3); knows(ann, Anonymous#1); @entity bob"""


def words(names):
    return " ".join(map(str, names))


def warnings_of(text):
    kb = lode.parse(text)
    kb.classify(engine="konclude").work_out()
    return "\n".join(kb.warnings)


def test_the_whole_taxonomy_is_hermits():
    kb = lode.parse(ZOO)
    taxonomy = kb.classify(engine="konclude")
    assert (words(taxonomy.parents("Pet")), words(taxonomy.etypes_of("'Tom (é)'"))) == ("Furry", "Cat Feline")
    assert str(taxonomy) == str(kb.classify(engine="hermit"))


def test_properties_alone_and_an_empty_knowledge_base():
    assert words(lode.parse(ZOO).classify(engine="konclude").parents("owns")) == "knows"
    assert str(lode.KnowledgeBase().classify(engine="konclude")) == ""


@pytest.mark.parametrize("seed", [0, 1, 3, 4, 5])  # on 2 it does not end
def test_random_knowledge_bases(seed):
    assert outcome(seed, ["inverses", "counting", "chains", "equality"])[1] == "same"


def test_faults_come_with_hermits_reasons():
    kb = lode.parse(ZOO)
    assert words(kb.check(engine="konclude").roots[kb["Odd"]].statements) == "Cat ⊥ Dog Odd ⊑ Cat ⊓ Dog"
    kb.tell("Dog(tom)")
    assert not kb.is_consistent(engine="konclude")
    with pytest.raises(lode.InconsistentError, match=r"Dog\(tom\)"):
        kb.classify(engine="konclude")


def test_a_fault_that_hermit_denies_is_not_reported_as_one():
    kb = lode.parse("Named ⊑ ∃name.rdf:langString")
    assert kb.check(engine="konclude")
    assert "Konclude takes Named to be unsatisfiable, but HermiT does not" in kb.warnings
    kb.tell("Named(tom)")
    with pytest.raises(lode.LodeError, match="but HermiT finds a model"):
        kb.classify(engine="konclude")


def test_unique_names():
    text = "Func(feeds); feeds(ann, tom); feeds(ann, rex)\n" + "\n".join(f"Cat(cat{each})" for each in range(150))
    assert lode.parse(text).is_consistent(engine="konclude")
    assert not lode.parse(text, unique_names=True).is_consistent(engine="konclude")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Key(Cat, chip); chip(tom, 1)", "has no keys or rules, and reasons without Key(Cat, chip)"),
        ("Rule(Cat(?x) → Pet(?x))", "the taxonomy may be incomplete"),
        ("Adult ≡ ∃age.Integer[≥ 18]", "unreliable on Adult ≡"),
        ("Range(born, Date)", "unreliable on Range(born, Date)"),
        ("Cat ≡ {tom}", "unreliable on Cat ≡ {tom}"),
        ("Cat ⊑ ∀U.Pet", "unreliable on Cat ⊑ ∀U.Pet"),
    ],
)
def test_what_it_lacks_or_gets_wrong_is_warned_of(text, expected):
    assert expected in warnings_of(text)


def test_a_plain_schema_gets_no_warning():
    assert not warnings_of("Domain(age, Cat); Range(age, Integer); Func(age); age(tom, 3); ⊥ ⊑ ∃r.Self")


def test_refusals():
    with pytest.raises(lode.LodeError, match="outside OWL 2 DL"):
        lode.parse("Trans(r); Func(r)").classify(engine="konclude")
    with pytest.raises(lode.LodeError, match="Konclude cannot answer questions"):
        lode.parse("Cat(tom)").ask("Cat(tom)", engine="konclude")


def test_a_report_compares_expansion_with_hermit(capsys):
    assert run(["report", str(lode.example("family")), "--engine", "konclude"]) == 0
    assert "Expansion beside HermiT" in capsys.readouterr().out
