"""The Horn engine alone, on cases that were worked out by hand. Only the reasons need Java."""

import pytest

import lode_rdf as lode


def answer(text, question):
    return str(lode.parse(text).ask(question, engine="horn"))


def spelled(names):
    return " ".join(map(str, names))


@pytest.mark.parametrize(
    ("needed", "rest", "question"),
    [
        ("B ⊑ C", "A ⊑ ∃r.B; ∃r.C ⊑ D", "A ⊑ D"),
        ("B ⊥ C", "A ⊑ ∃r.(B ⊓ C); D ⊑ ⊤", "A ⊑ D"),
        ("Range(s, C)", "r ⊑ s; A ⊑ ∃r.B; ∃r.(B ⊓ C) ⊑ D", "A ⊑ D"),
        ("Trans(r)", "A ⊑ ∃r.∃r.∃r.B; ∃r.B ⊑ D", "A ⊑ D"),
        ("r ∘ s ⊑ t", "A ⊑ ∃r.∃s.B; Range(t, C); ∃r.∃s.(B ⊓ C) ⊑ D", "A ⊑ D"),
        ("r⁻ ∘ s ⊑ t", "A ⊑ ∃r.B ⊓ ∃s.C; B ⊓ ∃t.C ⊑ E; ∃r.E ⊑ D", "A ⊑ D"),  # up to the predecessor, and down again
        ("Ref(r)", "A ⊑ ∀r.D", "A ⊑ D"),
        ("B ⊑ ∀r⁻.D", "A ⊑ ∃r.B; D ⊑ ⊤", "A ⊑ D"),
        ("Func(t)", "r ⊑ t; s ⊑ t; A ⊑ ∃r.B ⊓ ∃s.C; ∃r.C ⊑ D", "A ⊑ D"),
        ("C ⊑ E", "A ⊑ ∃r.B ⊓ ∃r.C ⊓ ≤1 r.E; B ⊑ E; ∃r.(B ⊓ C) ⊑ D", "A ⊑ D"),
        ("InvFunc(r)", "A ⊑ ∃r.∃r⁻.D", "A ⊑ D"),
        ("Func(s)", "Sym(s); D ⊑ ∃s.C; ∃s.C ⊑ C; C ⊑ ∃s.B; B ⊑ ∃s.A", "C ⊑ B"),  # B stays out of a merged core
        ("Func(r)", "A ⊑ ≥3 r.B", "A ⊑ ⊥"),
        ("Dis(r, s)", "Func(t); r ⊑ t; s ⊑ t; A ⊑ ∃r ⊓ ∃s", "A ⊑ ⊥"),
        ("A ⊑ ¬B ⊔ ∀r.C", "A ⊑ B ⊓ ∃r.⊤; ∃r.C ⊑ D", "A ⊑ D"),
        ("Domain(age, D)", "A ⊑ ∃age.Integer; Range(age, Integer); Func(age); D ⊑ ⊤", "A ⊑ D"),
        ("Ref(s)", "r ∘ s ⊑ t", "r ⊑ t"),
    ],
)
def test_each_rule(needed, rest, question):
    assert (answer(f"{rest}; {needed}", question), answer(rest, question)) == ("yes", "no")


def test_it_says_no_only_where_it_is_complete():
    kb = lode.parse("Pet ⊑ Cat ⊔ Dog; Cat ⊑ Furry; Dog ⊑ Furry; Owner ≡ Person ⊓ ∃owns.Pet; Stone ⊑ Thing1")
    questions = "Cat ⊑ Furry", "Cat ⊑ Dog", "Stone", "Owner ⊑ Person", "Pet ⊑ Furry", "Owner ⊑ Stone", "Pet"
    assert spelled(kb.ask(each, engine="horn") for each in questions) == "yes no yes yes unknown unknown unknown"
    assert len(kb.warnings) == 3


def test_where_the_entities_may_clash_there_is_no_no():
    kb = lode.parse("A ⊑ B ⊔ C; B ⊑ ⊥; C ⊑ ⊥; A(a); D ⊑ E")
    assert (str(kb.ask("E ⊑ D", engine="horn")), kb.is_consistent(engine="horn")) == ("unknown", True)
    assert kb.warnings[-1] == (
        "no contradiction was found, but there may be one: the Horn engine could not use all of A ⊑ B ⊔ C"
    )


def test_an_incomplete_taxonomy_names_the_statements_that_it_met():
    kb = lode.parse("A ⊑ B ⊔ C; ∃never.⊤ ⊑ B ⊔ C; B ⊑ D")
    assert spelled(kb.classify(engine="horn").parents("B")) == "D"
    assert kb.warnings == ["the taxonomy may be incomplete: the Horn engine could not use all of A ⊑ B ⊔ C"]


def test_all_the_parts_of_a_taxonomy():
    kb = lode.parse("""
        Mother ≡ Woman ⊓ ∃hasChild; Mum ≡ Mother; Stone ⊥ Woman; Statue ⊑ Stone ⊓ Woman; ⊤ ⊑ Being
        hasChild ≡ hasParent⁻; hasMother ⊑ hasParent; Func(hasMother); Domain(carves, Statue); first ⊑ name
        Child ⊑ ∃hasMother.Woman; Child(bo); hasMother(bo, ann); ann = anna; first(bo, "Bo")
    """)
    taxonomy = kb.classify(engine="horn")
    assert [spelled(taxonomy.parents(each)) for each in ("Mum", "Woman", "hasMother", "first")] == [
        *("Woman", "Being", "hasParent", "name")
    ]
    assert [spelled(taxonomy.equivalents(each)) for each in ("Mum", "⊤", "⊥")] == ["Mother", "Being", "Statue"]
    assert (spelled(taxonomy.etypes_of("anna")), spelled(taxonomy.empty_properties)) == ("Mother Mum", "carves")
    assert ([*map(spelled, taxonomy.synonyms)], kb.warnings) == (["ann anna"], [])


def test_assertions():
    text = "Trans(in); in(a, b); in(b, c); Big(c); ∃in.Big ⊑ Small; Small ⊥ Big; ¬in(c, d)"
    questions = "Small(a)", "Big(a)", "in(a, c)", "in(c, d)", "in(d, c)", "in(c, a)"
    assert spelled(answer(text, each) for each in questions) == "yes no yes no unknown no"


def test_reasons_come_from_hermit():
    kb = lode.parse("A ⊑ ∃r.B; B ⊑ C ⊓ ¬C; D ⊑ E")
    assert str(kb.check(engine="horn")) == str(kb.check(engine="hermit"))
    kb.tell("A(a)")
    with pytest.raises(lode.InconsistentError) as caught:
        kb.classify(engine="horn")
    assert len(caught.value.explanation.statements) == 3


@pytest.mark.parametrize("text", ["Trans(r); Func(r)", "r ∘ s ∘ r ⊑ s"])
def test_what_is_outside_owl_2_dl_is_refused(text):
    with pytest.raises(lode.LodeError, match="outside OWL 2 DL"):
        lode.parse(text).classify(engine="horn")


def test_a_time_out_spoils_nothing():
    kb = lode.parse("A ⊑ B; B ⊑ C", timeout=1e-9)
    with pytest.raises(lode.LimitError):
        kb.classify(engine="horn")
    kb.timeout = None
    assert spelled(kb.classify(engine="horn").parents("A")) == "B"


def test_many_disjoint_etypes():
    names = [f"C{number}" for number in range(40)]
    kb = lode.parse(f"{' ⊥ '.join(names)}; D ⊑ ⊤")
    answers = {str(kb.ask(f"{one} ⊓ {other}", engine="horn")) for one in names[::3] for other in names if one != other}
    assert (answers, str(kb.ask("C7 ⊓ D", engine="horn"))) == ({"no"}, "yes")
