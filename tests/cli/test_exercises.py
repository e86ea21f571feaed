"""The commands, as a student uses them on an exercise."""

import pytest

from lode_rdf import KnowledgeBase, UnknownNameError, parse


@pytest.mark.parametrize(
    ("question", "out"),
    [
        ("¬∃r.C ≡ ∀r.¬C", "yes\n"),
        ("∀r.C ⊑ ∃r.C", "no\n"),
        ("Cat(tom)", "unknown\n"),
        ("A ⊑ Entity", "yes\n"),
        ("A ⊓ ¬B", "yes\nA ⊓ ¬B is satisfiable.\n"),
        ("A ⊓ ¬A", "no\nA ⊓ ¬A is unsatisfiable.\n"),
    ],
)
def test_a_question_needs_no_file(lode, question, out):
    assert lode("ask", question).out == out


@pytest.mark.parametrize("file", ["family.lode", "missing.lode"])
def test_a_file_alone_is_no_question(lode, file):
    assert "and then a question" in lode("ask", file).err


def test_likely_slips_among_new_names_get_a_warning(lode):
    assert "T is read as a name" in lode("ask", "A ⊓ T ≡ A").err
    assert "differ only in case" in lode("ask", "family.lode", "woman ⊑ Person", "--new-names").err


def test_new_names_beside_a_file_must_be_asked_for(lode):
    question = "Woman ⊓ Tall ⊑ Person"
    assert lode("ask", "family.lode", question).status == 2
    assert lode("ask", "family.lode", question, "--new-names").out == "yes\n"
    assert "hasChild is an object property" in lode("ask", "family.lode", "hasChild(Anna)", "--new-names").err


def test_an_empty_concept_of_the_closed_world_is_not_called_unsatisfiable(lode, written):
    file = written("Cat(tom); Dog(rex)")
    assert lode("ask", file, "Cat ⊓ Dog", "--closed").out == "no\n"
    assert lode("ask", file, "Cat ⊓ Dog", "--json").json["satisfiable"] is True


def test_new_names_from_python():
    assert KnowledgeBase().ask("A ⊓ B ⊑ A")
    kb = parse("Cat ⊑ Pet; Entity(it); Cat(tom)")
    assert kb.ask("Cat ⊓ Old ⊑ Pet", new_names=True)
    assert [*map(str, kb.find("Entity"))] == ["it"]
    with pytest.raises(UnknownNameError):
        kb.ask("Cat ⊓ Old ⊑ Pet")
