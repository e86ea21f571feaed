"""Explanations are made of the user's own statements, and are sufficient and minimal."""

from itertools import combinations

import pytest
from generators.knowledge import Knowledge

import lode_rdf as lode
from lode_rdf.engine.reasons import InconsistentError
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Link
from lode_rdf.reasoner.reasoner import Reasoner


def said(explanation):
    return set(map(str, explanation.statements))


def answer(statements, question):
    reasoner = Reasoner(Ontology(statements), warn=lambda _message: None)
    return reasoner.ask(question) if reasoner.is_consistent() else "inconsistent"


@pytest.mark.oracle(seeds=30)
def test_generated_explanations_are_sufficient_and_minimal(seed):
    """The search narrows by locality, reuses translations and climbs told inclusions; asking does not."""
    knowledge, explanations = Knowledge(seed), []
    while not explanations:
        told = knowledge.statements(9)
        question = knowledge.pick([knowledge.question(), knowledge.question_near(told)])
        expected = answer(told, question)
        reasoner = Reasoner(Ontology(told), warn=lambda _message: None)
        explanations = reasoner.explain(None if expected == "inconsistent" else question, limit=knowledge.pick([1, 2]))
    for reason in (explanation.statements for explanation in explanations):
        assert set(reason) <= set(told)
        assert answer(reason, question) == expected
        # The links of a property stay together, and a told statement is its own reason.
        if reason != (question,) and not any(isinstance(each, Link) for each in reason):
            smaller = combinations(reason, len(reason) - 1) if reason else ()
            assert all(answer(part, question) != expected for part in smaller)


@pytest.mark.parametrize("engine", ["hermit", "pellet"])
def test_all_reasons_are_found_on_request(engine):
    kb = lode.parse("Bat ⊑ Flier; Bat ⊑ Mammal; Flier ⊑ Animal; Mammal ⊑ Animal; Bat ⊑ Animal; Cave ⊑ Place")
    assert sorted(map(sorted, map(said, kb.explanations("Bat ⊑ Animal", engine=engine)))) == [
        ["Bat ⊑ Animal"],
        ["Bat ⊑ Flier", "Flier ⊑ Animal"],
        ["Bat ⊑ Mammal", "Mammal ⊑ Animal"],
    ]
    assert len(kb.explanations("Bat ⊑ Animal", limit=2, engine=engine)) == 2


def test_a_no_is_explained_with_its_lines(tmp_path):
    (path := tmp_path / "zoo.lode").write_text("Fish ⊥ Bird\nEel ⊑ Fish\nBird(tweety)\nEel(ed)\n", encoding="utf-8")
    explanation = lode.load(path).explain("Bird(ed)")
    assert explanation.answer == "no"
    assert [explanation.sources[each].line for each in explanation.statements] == [1, 2, 4]
    assert "zoo.lode:2" in str(explanation)


def test_a_told_statement_is_its_own_reason_even_if_it_always_holds():
    kb = lode.parse("r(a, b); r ⊑ r; s(a, b)")
    assert said(kb.explain("r ⊑ r")) == {"r ⊑ r"}
    assert said(kb.explain("s ⊑ s")) == set()


def test_what_is_open_has_no_explanation():
    kb = lode.parse("Eel ⊑ Fish; Fish(fin)")
    assert kb.explanations("Eel(fin)") == kb.explanations("Fish ⊑ Eel") == kb.explanations() == []


def test_the_links_of_a_property_stand_together():
    kb = lode.parse("has : Cat → Toy; has : Dog → Toy; has : Owner → Toy; eats : Cat → Food; has(rex, ball)")
    assert said(kb.explain("Toy(ball)")) == {
        "has : Cat → Toy",
        "has : Dog → Toy",
        "has : Owner → Toy",
        "has(rex, ball)",
    }


def test_an_inconsistent_knowledge_base_answers_with_its_reason():
    kb = lode.parse("Ice ⊑ Cold; Cold ⊥ Hot; Ice(cube); Hot(cube); Hot(tea)")
    with pytest.raises(InconsistentError) as refusal:
        kb.ask("Hot(tea)")
    assert said(refusal.value.explanation) == {"Ice ⊑ Cold", "Cold ⊥ Hot", "Ice(cube)", "Hot(cube)"}
    assert not kb.check().consistent


def test_a_clash_is_found_in_a_large_graph():
    stops = "\n".join(f"Stop(s{number}); next(s{number}, s{number + 1})" for number in range(1000))
    kb = lode.parse(f"Last ⊑ ∀next.¬Stop; Last(s899)\n{stops}")
    assert said(kb.explain()) == {"Last ⊑ ∀next.¬Stop", "Last(s899)", "next(s899, s900)", "Stop(s900)"}


def test_unique_names_are_named_only_where_they_are_needed():
    assert lode.parse("Func(wife); wife(h, anne); wife(h, jane)", unique_names=True).explain().unique_names
    assert not lode.parse("A(a); ¬A(a); A(b)", unique_names=True).explain().unique_names


def test_check_separates_root_causes():
    diagnosis = lode.parse("""
        Bird ⊑ Flier; Penguin ⊑ Bird ⊓ ¬Flier; Emperor ⊑ Penguin; Colony ⊑ ∃has.Emperor
        Adelie ⊑ Tame ⊔ Penguin; Adelie ⊑ ¬Tame; Square ⊑ Round ⊓ ¬Round; Logo ⊑ Square ⊓ Colony
    """).check()
    assert list(map(str, diagnosis.roots)) == ["Penguin", "Square"]
    assert {str(etype): " ".join(map(str, roots)) for etype, roots in diagnosis.derived.items()} == {
        "Adelie": "Penguin",
        "Colony": "Penguin",
        "Emperor": "Penguin",
        "Logo": "Penguin Square",
    }
    assert diagnosis.consistent and not diagnosis


def test_pizza(shared):
    pizza = lode.load(shared / "corpus/real/classic/pizza.owl")
    assert list(map(str, pizza.check().roots)) == ["CheeseyVegetableTopping", "IceCream"]
    assert list(map(str, pizza.classify().parents("Pizza"))) == ["Food"]
    reason = pizza.explain("Margherita ⊑ VegetarianPizza")
    assert answer(reason.statements, reason.question) == "yes"


def test_the_shortest_told_path_is_the_reason():
    kb = lode.parse("A ⊑ B; B ⊑ C; C ⊑ D; D ⊑ A; A ⊑ E; E ⊑ D")
    assert [str(each) for each in kb.explain("A ⊑ D").statements] == ["A ⊑ E", "E ⊑ D"]
    assert len(kb.explanations("A ⊑ D")) == 2


def test_a_told_path_thousands_long_is_explained():
    kb = lode.parse("\n".join(f"A{n} ⊑ A{n + 1}" for n in range(5000)))
    assert list(kb.explain("A0 ⊑ A5000").statements) == kb.statements
