import pytest
from shorthand import ontology, statement

import lode_rdf as lode
from lode_rdf.errors import InputError, LodeError
from lode_rdf.models import as_model

TOWN = """
Cook(ada); Cook(bo); Guest(cy); Guest(bo); ⊤(rex)
feeds(ada, bo); feeds(ada, cy); feeds(bo, cy); feeds(cy, cy)
age(ada, 41); age(bo, 17); age(bo, "017"^^xsd:integer); nick(cy, "C")
chef = ada
"""


@pytest.fixture(scope="module")
def town():
    return as_model(ontology(TOWN))


def failures(model, text):
    return {str(failure.statement): failure.reason() for failure in model.satisfies(ontology(text))}


@pytest.mark.parametrize(
    ("concept", "units"),
    [
        ("⊤", "ada bo cy rex"),
        ("⊥", ""),
        ("¬Cook", "cy rex"),
        ("Cook ⊓ Guest", "bo"),
        ("Cook ⊔ Guest", "ada bo cy"),
        ("∃feeds.Cook", "ada"),
        ("∀feeds.¬Cook", "bo cy rex"),
        ("≥2 feeds.Guest", "ada"),
        ("≥0 feeds.Guest", "ada bo cy rex"),
        ("≤1 feeds", "bo cy rex"),
        ("=1 feeds", "bo cy"),
        ("=0 feeds", "rex"),
        ("=3 feeds⁻", "cy"),
        ("∃feeds.Self", "cy"),
        ("∃feeds⁻.{chef}", "bo cy"),
        ("{chef, ada, rex}", "ada rex"),
        ("=2 U.Cook", "ada bo cy rex"),
        ("∀U.Cook", ""),
        ("∃age.Integer[≥ 18]", "ada"),
        ("∀age.¬Integer[≥ 18]", "bo cy rex"),
        ("=1 age", "ada bo"),
        ("∃age.{17.0}", "bo"),
        ("Natural", "17 41"),
    ],
)
def test_every_concept_has_its_extension(town, concept, units):
    assert sorted(map(str, town.evaluate(concept))) == units.split()


def test_a_property_evaluates_to_pairs(town):
    assert [f"{a}<{b}" for a, b in town.evaluate("feeds⁻")] == ["bo<ada", "cy<ada", "cy<bo", "cy<cy"]


@pytest.mark.parametrize(
    "text",
    [
        "Cook ⊑ ∃feeds.Guest",
        "Guest ≡ ∃feeds⁻.⊤",
        "Trans(feeds)",
        "(∃feeds.{Anonymous#1})(bo); Guest(Anonymous#1)",
        "Func(age); age(bo, 17)",
        "feeds : Cook → Guest; feeds : Guest → Guest",
        "age : Cook → Years; Years ≡ Integer[≥ 0]",
        "Key(Cook, age)",
        "Cook(chef); ¬Guest(chef); ¬feeds(bo, chef); chef ≠ bo",
        "Rule(feeds(?x, ?y), age(?x, ?a), swrlb:greaterThan(?a, 18) → Guest(?y))",
        "feeds(Anonymous#1, Anonymous#2); feeds(Anonymous#2, Anonymous#3); Cook(Anonymous#2)",
    ],
)
def test_statements_that_hold(town, text):
    assert town.satisfies(ontology(text))


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("Cook ⊑ Guest", "fails at ada"),
        ("Cook ≡ Guest", "fails at ada, cy"),
        ("Cook ⊥ Guest", "fails at bo"),
        ("Cook ⊥ Cook", "fails at ada, bo"),
        ("nick ⊑ age", 'fails at (cy, "C")'),
        ("Func(feeds)", "fails at ada"),
        ("InvFunc(feeds)", "fails at cy"),
        ("Irr(feeds)", "fails at cy"),
        ("Ref(feeds)", "fails at ada, bo, rex"),
        ("Asym(feeds)", "fails at (cy, cy)"),
        ("Sym(feeds)", "fails at (ada, bo), (ada, cy), (bo, cy)"),
        ("feeds ∘ feeds⁻ ⊑ feeds", "fails at (ada, ada), (bo, ada), (bo, bo), (cy, ada), (cy, bo)"),
        ("Range(age, Integer[≥ 18])", "fails at (bo, 17)"),
        ("Key(Cook, feeds); Ref(U); feeds(ada, bo); feeds ⊑ U", "fails at (ada, bo)"),
        ("Guest(chef)", "fails at ada"),
        ("feeds(bo, chef)", "fails at (bo, ada)"),
        ("chef ≠ ada", "fails at ada"),
        ("Cook(zoe)", "no unit is called zoe"),
        ("Rule(Cook(?x), feeds(?x, ?y) → Cook(?y))", "fails at (ada, cy), (bo, cy)"),
        ("(Cook ⊓ ∃feeds.Self)(Anonymous#1)", "fails for every choice of units"),
    ],
)
def test_a_failing_statement_is_named_with_what_breaks_it(town, text, reason):
    assert list(failures(town, text).values()) == [reason]


def test_a_failure_is_a_reason_that_cites_its_statement(town):
    (failure,) = town.satisfies(ontology("Cook ⊑ Guest"))
    assert failure.statements == (failure.statement,)
    assert failure.citations() == ["Cook ⊑ Guest    (line 1)"]


def test_a_verdict_reads_well_and_cites_lines(town):
    verdict = town.satisfies(ontology('Cook ⊑ ∃feeds.Guest\nCook ⊑ Guest\nage(ada, 41); nick(cy, "C")'))
    assert not verdict
    assert str(verdict).startswith("not a model: 1 of 4 statements fails\n  Cook ⊑ Guest: fails at ada (line 2")


def test_names_in_another_namespace_are_matched_by_local_part_or_label():
    knowledge = ontology("""
        @prefix z: <http://example.org/zoo#>
        z:Cat ⊑ ∃z:eats.z:X17; z:Cat(z:tom)
        @note z:X17 rdfs:label "Fish"
    """)
    verdict = as_model(ontology("Cat(a); eats(a, b); Fish(b); tom = a; Dgo(b)")).satisfies(knowledge)
    assert verdict
    assert "in the interpretation only: Dgo" in verdict.notes
    assert not as_model(ontology("Cat(a); eats(a, b); tom = a")).satisfies(knowledge)


def test_a_name_with_two_candidates_is_refused():
    knowledge = ontology("<http://example.org/a#Cat> ⊑ <http://example.org/b#Cat>")
    with pytest.raises(InputError, match=r"a#Cat.*b#Cat"):
        as_model(ontology("Cat(a)")).satisfies(knowledge)


def test_what_cannot_be_checked_is_never_taken_to_hold(town):
    rule = "Rule(age(?x, ?a), swrlb:add(?b, ?a, 1) → age(?x, ?b))"
    with pytest.raises(LodeError, match="cannot tell"):
        town.satisfies(ontology(rule))
    assert "was not checked" in str(town.satisfies(ontology(rule + "; Cook ⊑ Guest")))


def test_an_interpretation_says_which_of_its_statements_it_does_not_use():
    model = as_model(ontology("(Cat ⊓ Pet)(a); likes⁻(a, b); (∃eats.Fish)(a)"))
    verdict = model.satisfies(ontology("Cat ≡ Pet; likes(b, a)"))
    assert verdict
    assert any("(∃eats.Fish)(a)" in note for note in verdict.notes)


def test_an_interpretation_is_never_empty():
    with pytest.raises(InputError, match="at least one unit"):
        as_model(ontology("Cat ⊑ Pet"))


def test_a_model_survives_the_trip_through_its_abox(town):
    abox = town.as_ontology()
    assert statement("chef = ada") in abox
    assert sorted(str(as_model(abox)).split()) == sorted(str(town).split())
    assert town.size == as_model(abox).size == 4


def test_a_link_of_the_etg_fails_as_it_was_written(town):
    assert failures(town, "feeds : Cook → Cook") == {
        "feeds : Cook → Cook": "fails at cy, (ada, cy), (bo, cy), (cy, cy)"
    }


@pytest.mark.parametrize(
    ("text", "is_model"),
    [
        ("Cook ⊑ ∃feeds.{Anonymous#1}", True),
        ("Cook ⊑ ∃feeds.{Anonymous#1}; Guest(Anonymous#1); feeds(Anonymous#2, Anonymous#1)", True),
        ("Cook ⊑ ∃feeds.{Anonymous#1}; Cook(Anonymous#1)", False),
        ("Cook ⊑ {Anonymous#1}", False),
        ("Cook ⊑ {Anonymous#1, Anonymous#2}", True),
    ],
)
def test_an_anonymous_entity_in_an_axiom_is_one_unit_throughout(town, text, is_model):
    verdict = town.satisfies(ontology(text))
    assert bool(verdict) == is_model
    assert not any(failure.missing for failure in verdict)


def test_no_interpretation_has_a_link_of_the_empty_property():
    kb = lode.parse("owl:bottomObjectProperty(a, b)")
    assert not kb.as_model().satisfies(kb)
