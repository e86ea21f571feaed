import pytest
from shorthand import ontology, statement

from lode_rdf.expansion import expand
from lode_rdf.expansion.results import Counts, RuleName


def added(text):
    return sorted(map(str, expand(ontology(text)).added()))


def test_a_definition_is_split_and_a_negated_etype_kept():
    assert added("Ebike ≡ Bike ⊓ Electric ⊓ ¬Toy; Ebike(zip)") == ["Bike(zip)", "Electric(zip)", "¬Toy(zip)"]


def test_an_existential_gets_a_new_successor_even_where_a_known_one_would_do():
    text = "Host ≡ ∃serves.Dish ⊓ ∀serves.Warm; Host(ida); serves(ida, soup); Dish(soup)"
    assert added(text) == ["Dish(Anonymous#1)", "Warm(Anonymous#1)", "Warm(soup)", "serves(ida, Anonymous#1)"]


def test_one_existential_in_two_definitions_makes_one_successor():
    assert expand(ontology("A ≡ P ⊓ ∃r.B; C ⊑ ∃r.B; A(a); C(a)")).counts.anonymous == 1


def test_recognition_makes_no_successor():
    assert added("Host ≡ Cook ⊓ ∃serves.Dish; Cook(ida); serves(ida, soup); Dish(soup)") == ["Host(ida)"]


def test_recognition_through_a_synonym_makes_no_successor():
    text = "Host ≡ ∃serves.Dish; Server ≡ Host; serves(ida, soup); Dish(soup)"
    assert added(text) == ["Host(ida)", "Server(ida)"]


def test_a_recognised_etype_brings_its_other_axioms():
    text = "Host ≡ ∃serves.Dish; Host ⊑ ∃wears.Apron; serves(ida, soup); Dish(soup)"
    assert added(text) == ["Apron(Anonymous#1)", "Host(ida)", "wears(ida, Anonymous#1)"]


def test_a_universal_is_recognised_from_a_definition_but_never_from_the_listed_successors():
    text = "Vegan ≡ ∀eats.Plant; Monk ≡ Quiet ⊓ ∀eats.Plant; Monk(tam); eats(ida, kale); Plant(kale)"
    assert added(text) == ["Quiet(tam)", "Vegan(tam)"]


def test_a_value_can_meet_a_definition():
    assert added("Adult ≡ ∃age.Integer[≥ 18]; age(ida, 40); age(tam, 9)") == ["Adult(ida)"]


def test_an_existential_met_twice_on_one_path_is_no_cycle():
    expansion = expand(ontology("A ≡ B ⊓ ∀r.B; B ≡ ∃r.C; A(a)"))
    assert (expansion.counts.anonymous, expansion.cut) == (2, [])


def test_new_anonymous_entities_follow_the_told_ones_each_time():
    told = ontology("A ⊑ ∃r.B; A(a); s(a, Anonymous#1)")
    for _ in range(2):
        assert sorted(map(str, expand(told).added())) == ["B(Anonymous#2)", "r(a, Anonymous#2)"]


def test_a_late_trace_is_not_upset_by_what_was_told_since():
    told = ontology("A ⊑ ∃r.B; A(a)")
    expansion = expand(told)
    told.add(statement("B(Anonymous#1)"))
    assert {step.fact for step in expansion.trace()} == set(expansion.added())


def test_a_cycle_ends_with_all_the_etypes_in_place():
    expansion = expand(ontology("Day ⊑ ∃next.Day; Early ≡ ∃next.∃next.∃next.∃next.Day; Day(today)"))
    assert sorted(map(str, expansion.added())) == [
        "Day(Anonymous#1)",
        "Early(Anonymous#1)",
        "Early(today)",
        "next(today, Anonymous#1)",
    ]
    assert [str(each) for each in expansion.cut] == ["Anonymous#1"]


def test_what_could_not_be_used_is_listed():
    told = ontology("A ≡ B ⊔ C; D ⊑ B ⊓ ≥2 r.C; ∃r.B ⊑ C; Trans(r); E ≡ B ⊓ ∀r.C; A(a)")
    assert [str(each) for each in expand(told).unused] == [
        "A ≡ B ⊔ C  (not used: ⊔)",
        "D ⊑ B ⊓ ≥2 r.C  (partly used: counting)",
        "∃r.B ⊑ C  (not used: needs the full expansion)",
        "Trans(r)  (not used: needs the full expansion)",
    ]


def test_the_summary_counts_the_graph():
    expansion = expand(ontology("A ⊑ ∃r.B ⊓ ¬B; A(a); s(a, b); age(b, 3)"))
    assert expansion.counts == Counts(nodes=3, links=3, anonymous=1, added=3)
    assert str(expansion) == "Expansion: nodes: 3 (1 anonymous), links: 3, new facts: 3"


def test_the_trace_names_the_rule_and_what_it_went_by():
    told = ontology("Host ≡ Cook ⊓ ∃serves.Dish ⊓ ∀serves.Warm\nHost(ida)\nserves(ida, soup)\nMeal ≡ Dish ⊓ Warm")
    expansion = expand(told)
    assert {str(step.fact): step.rule for step in expansion.trace()} == {
        "Cook(ida)": RuleName.AND,
        "Warm(soup)": RuleName.ONLY,
        "serves(ida, Anonymous#1)": RuleName.SOME,
        "Dish(Anonymous#1)": RuleName.SOME,
        "Warm(Anonymous#1)": RuleName.ONLY,
        "Meal(Anonymous#1)": RuleName.RECOGNITION,
    }
    why = expansion.why(statement("Warm(soup)"))
    assert str(why) == "Warm(soup)  [∀]  from Host(ida); serves(ida, soup); Host ≡ Cook ⊓ ∃serves.Dish ⊓ ∀serves.Warm"
    assert sorted(source.line for source in why.sources.values()) == [1, 2, 3]
    assert str(expansion.why(statement("Host(ida)"))) == "Host(ida) is told"
    assert expansion.why(statement("Meal(soup)")) is None


def test_each_step_of_a_trace_comes_after_those_it_needs():
    told = ontology("A ⊑ ∀r.A ⊓ ∃s.B; C ≡ A ⊓ ∃s.B; D ≡ ∃r.C; A(a); r(a, b); r(b, c)")
    known = set(told.logical())
    for step in expand(told).trace():
        assert known.issuperset(step.premises + step.axioms)
        known.add(step.fact)
    assert statement("D(b)") in known


@pytest.mark.parametrize(
    "culprits",
    [
        "Tea ⊑ ¬Cold; Iced ⊑ Cold; Tea(cup); Iced(cup)",
        "A ⊑ ∃r.B ⊓ ∀r.¬B; A(a)",
        "A ⊑ ∃r.A ⊓ ∀r.∀r.∀r.⊥; A(a)",
        'A ⊑ ∀age.Integer; A(a); age(a, "old")',
    ],
)
def test_a_clash_is_reported_with_just_its_statements(culprits):
    clash = expand(ontology(f"{culprits}; X ⊑ Y; X(a); X(cup)")).clash
    assert set(clash.statements) == set(ontology(culprits).logical())


def test_the_told_ontology_is_left_alone_and_the_result_keeps_its_remarks():
    told = ontology('A ⊑ B; A(a); @note a rdfs:label "first"')
    before = list(told.told())
    result = expand(told).ontology
    assert list(told.told()) == before
    assert {each.statement for each in result.told()} == {each.statement for each in before} | {statement("B(a)")}
