import random
from itertools import pairwise

import pytest
from shorthand import ontology

import lode_rdf as lode
from lode_rdf.expansion import expand
from lode_rdf.logic.names import DEFAULT_NAMESPACE, Entity, Etype, ObjectProperty
from lode_rdf.logic.statements import Instance, Relation
from lode_rdf.models import ClosedWorld
from lode_rdf.models.evidence import BY_THE_RULES


def found(kb, query):
    return sorted(map(str, kb.find(query, closed=True)))


def test_a_universal_follows_from_the_listed_successors():
    kb = lode.parse("Vegan ≡ Person ⊓ ∀eats.Plant; Vegan(ada); Person(bo); eats(ada, kale); eats(bo, kale)")
    assert found(kb, "Vegan") == ["ada", "bo"]
    assert not kb.warnings
    assert kb.ask("Vegan(bo)", engine="expansion") == "unknown"


def test_nothing_is_unknown():
    kb = lode.parse("Cat(tom); Dog(rex); chases(rex, tom); Bird ⊑ Pet")
    answers = {
        "Dog(tom)": "no",
        "¬Dog(tom)": "yes",
        "tom ≠ rex": "yes",
        "¬chases(tom, rex)": "yes",
        "Dog ⊑ ∃chases.Cat": "yes",
        "Sym(chases)": "no",
        "Bird": "no",
        "Cat": "yes",
    }
    assert {question: kb.ask(question, closed=True) for question in answers} == answers


def test_synonyms_count_once_and_are_all_found():
    kb = lode.parse("owns(eva, rex); owns(eva, king); rex = king; Dog(king); Func(boss); boss(x, eva); boss(x, eve)")
    assert found(kb, "=1 owns.Dog") == ["eva", "eve"]
    assert len(kb.find("owns", closed=True)) == 4


def test_anonymous_entities_count_but_are_not_found():
    kb = lode.parse("Owner ⊑ ∃owns.Pet; Owner(eva); Owner(ugo); owns(ugo, rex); Pet(rex)")
    assert found(kb, "Pet") == ["rex"]
    assert found(kb, "=1 owns.Pet") == ["eva", "ugo"]


@pytest.mark.parametrize("seed", range(5))
def test_definitions_apply_after_those_they_use_in_any_order(seed):
    lines = [
        "Leaf ≡ ∀child.⊥",
        "Tip ≡ Leaf",
        "Inner ≡ ¬Tip",
        "Low ≡ Inner ⊓ ∀child.¬Inner",
        "Even ≡ ∀child.Odd",
        "Odd ≡ Inner ⊓ ∀child.Even",
        "child(a, b); child(b, c); child(c, d); child(e, e)",
    ]
    random.Random(seed).shuffle(lines)
    kb = lode.parse("\n".join(lines))
    assert [found(kb, name) for name in ("Tip", "Low", "Even", "Odd")] == [["d"], ["c"], ["b", "d"], ["a", "c"]]


def test_a_definition_through_its_own_negation_adds_nothing_and_says_so():
    kb = lode.parse("Day ≡ ¬Night; Night ≡ ¬Day; Day(noon); ⊤(dusk)")
    assert found(kb, "Day ⊔ Night") == ["noon"]
    assert any("its own negation" in warning for warning in kb.warnings)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("Pet ⊑ Cat ⊔ Dog; Pet(rex)", "not a model of the knowledge base: Pet ⊑ Cat ⊔ Dog: fails at rex"),
        ("Pet ≡ ∀bites.⊥; Pet ⊑ Tame; Dog(rex)", "Pet ⊑ Tame: fails at rex"),
        ("Pet(rex); Rule(Pet(rex) → (Cat ⊔ Dog)(rex))", "fails for every choice of units"),
        ("Pet ⊑ ∃mother.Pet; Pet(rex)", "cycle was cut"),
        ("Pet ⊑ Animal", "is empty"),
    ],
)
def test_a_doubtful_world_is_announced(text, warning):
    kb = lode.parse(text)
    kb.ask("Pet", closed=True)
    assert any(warning in each for each in kb.warnings)


def test_a_definition_adds_no_member_that_the_expansion_rules_out():
    kb = lode.parse("Vegan ≡ ∀eats.Plant; Hunter ≡ ∀eats.Game; Vegan ⊥ Hunter; Vegan(ada); Calm ≡ ¬Hunter")
    assert found(kb, "Hunter") == []
    assert found(kb, "Calm") == ["ada"]
    assert kb.ask("Vegan ⊥ Hunter", closed=True)
    assert any("Hunter ≡ ∀eats.Game: fails at ada" in warning for warning in kb.warnings)
    assert [*kb.closed_world().grounds(kb["Hunter(ada)"])] == [(0, kb["¬Hunter(ada)"], BY_THE_RULES)]


@pytest.mark.parametrize(
    ("text", "question", "answer"),
    [
        ("Pet ⊑ Cat ⊔ Dog; Pet(rex)", "(Cat ⊔ Dog)(rex)", "yes"),
        ("Pet ⊑ Cat ⊔ Dog; Pet(rex)", "Pet ⊑ Cat ⊔ Dog", "yes"),
        ("Pet ⊑ Cat ⊔ Dog; Pet(rex); Tame ≡ ∀bites.⊥", "(Tame ⊓ (Cat ⊔ Dog))(rex)", "yes"),
        ("Pet ⊑ ≥2 has.Ear; Pet(rex)", "(≤1 has.Ear)(rex)", "no"),
        ("Pet ⊑ ∃age.Integer; Pet(rex)", "(∃age.Integer)(rex)", "yes"),
        ("Pet ⊑ ∃mother.Pet; Pet(rex)", "(∃mother.∃mother.∃mother.Pet)(rex)", "yes"),
        ("Pet ⊑ ∃mother.Pet; Pet(rex)", "Pet ⊓ ∀mother.⊥", "no"),
    ],
)
def test_what_the_expansion_settles_stands(text, question, answer):
    kb = lode.parse(text)
    assert kb.ask(question, closed=True) == answer
    assert any("not a model" in warning for warning in kb.warnings)


def test_each_broken_statement_is_named():
    kb = lode.parse("Pet ⊑ Cat ⊔ Dog; Pet ⊑ Tame ⊔ Wild; Pet(rex); Rule(Pet(?x) → Loved(?x))")
    kb.ask("Pet", closed=True)
    assert all(any(str(axiom) in warning for warning in kb.warnings) for axiom in kb.statements[:3])


def test_a_clash_is_an_error():
    with pytest.raises(lode.LodeError, match="inconsistent"):
        lode.parse("Cat ⊥ Dog; Cat(x); Dog(x)").ask("Cat(x)", closed=True)


def test_a_recursive_definition_runs_down_a_long_chain():
    told = ontology("Finite ≡ ∀next.Finite")
    links = [Entity(f"{DEFAULT_NAMESPACE}n{number}") for number in range(10_000)]
    for pair in pairwise(links):
        told.add(Relation(ObjectProperty(DEFAULT_NAMESPACE + "next"), *pair))
    assert ClosedWorld(expand(told, full=True), warn=pytest.fail).ask(
        Instance(Etype(DEFAULT_NAMESPACE + "Finite"), links[0])
    )


def test_a_deep_stack_of_definitions():
    kb = lode.parse("\n".join(["r(a, b)", "D0 ≡ ∀r.⊥", *(f"D{n + 1} ≡ ¬D{n}" for n in reversed(range(2001)))]))
    assert found(kb, "D2001") == ["a"]


@pytest.mark.parametrize(
    ("broken", "facts"),
    [
        ("Range(age, Integer)", 'age(a, "old"^^xsd:integer)'),
        ("Func(age)", 'age(a, "old"^^xsd:integer); age(a, 1)'),
        ("Range(height, Length)", "@dtype Length; height(a, 2)"),
    ],
)
def test_a_statement_that_a_value_breaks_is_named(broken, facts):
    kb = lode.parse(f"{facts}; {broken}")
    kb.find("⊤", closed=True)
    assert any(f"not a model of the knowledge base: {broken}" in warning for warning in kb.warnings)
