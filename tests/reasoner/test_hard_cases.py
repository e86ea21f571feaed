"""Inputs on which a shortcut once gave, or would easily give, a wrong or partial answer."""

import pytest

import lode_rdf as lode
from lode_rdf.views import records


def texts(found):
    return [" ".join(map(str, each)) if isinstance(each, tuple) else str(each) for each in found]


def test_a_question_has_data_ranges_of_its_own():
    kb = lode.parse("Old ≡ ∃built.Date[< 1900-01-01]; Func(built); built(mill, 1850-03-01); built(dam, 1990-03-01)")
    assert str(kb.ask("(∃built.Date[> 1950-01-01])(mill)")) == "no"
    assert str(kb.ask("Old ⊑ ∃built.Date[< 1700-01-01]")) == "no"
    assert texts(kb.find("∃built.Date[> 1950-01-01]")) == ["dam"]


def test_a_question_has_nominals_of_its_own():
    kb = lode.parse("Warm ≡ Hue ⊓ {red, pink}; Hue(red); Hue(pink); Hue(blue); AllDifferent(red, pink, blue)")
    assert str(kb.ask("Warm ⊑ Hue ⊓ {blue}")) == "no"
    assert str(kb.ask("(Hue ⊓ {blue})(red)")) == "no"


def test_a_path_that_a_chain_forbids_is_a_contradiction():
    kb = lode.parse("hires ∘ sues ⊑ owl:bottomObjectProperty; hires(ida, leo)")
    assert kb.is_consistent()
    kb.tell("sues(leo, mia)")
    assert not kb.is_consistent()


def test_a_key_sees_a_link_that_passes_an_unnamed_entity():
    kb = lode.parse("Trans(under); Well ⊑ ∃under.∃under.{hill}; Key(Well, under); Well(east); Well(west)")
    assert kb.ask("east = west")
    kb.tell("east ≠ west")
    assert not kb.is_consistent()


def test_a_rule_copies_a_value():
    kb = lode.parse("price(nut, 3); Rule(price(?x, ?n) → cost(?x, ?n))")
    assert kb.ask("cost(nut, 3)")
    assert texts(kb.find("cost")) == ["nut 3"]


@pytest.mark.parametrize(
    "text",
    [
        "Trans(sup); Domain(sub, ∃sup.{depot}); Range(sub, ∃sup⁻.{depot})",
        "Trans(via); via ⊑ sup; Domain(sub, {here}); Range(sub, {there}); via(here, depot); via(depot, there)",
        "Range(sub, {depot}); Domain(sub, ∃sup.{depot})",
        "Range(sub, {1}); Domain(sub, ∃sup.{1})",
        "Ref(stays); sub ∘ stays ⊑ sup",
        "owl:topObjectProperty ⊑ sup; @property sub",
    ],
)
def test_the_taxonomy_has_each_sub_property_that_follows(text):
    kb = lode.parse(text)
    assert kb.ask("sub ⊑ sup")
    taxonomy = kb.classify()
    assert texts(taxonomy.parents("sub")) == (["via"] if "via" in text else ["sup"])


def test_empty_properties_are_listed():
    kb = lode.parse("Range(eats, Fish ⊓ ¬Fish); gulps ⊑ eats; Range(size, Integer ⊓ String); sees(a, b)")
    taxonomy = kb.classify()
    assert texts(taxonomy.empty_properties) == ["eats", "gulps", "size"]
    assert texts(taxonomy.properties) == ["sees"]
    assert records.taxonomy(taxonomy, kb.printer())["empty_properties"] == ["eats", "gulps", "size"]
    assert "Empty: eats, gulps" in taxonomy._repr_html_()


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("(∃d.Integer[> 6, < 8])(a)", ["7"]),
        ("(∃d.Integer[≥ 1, ≤ 2])(a); ¬d(a, 1)", ["2"]),
        ("(∃d.Integer[≥ 3, ≤ 4])(a); (∀d.¬Integer[≤ 3])(a)", ["4"]),  # an unmodified HermiT leaves it 3 as well
        ("(≥2 d.Boolean)(a)", ["false", "true"]),
        ("(∃d.Date[≥ 2020-01-01, ≤ 2020-01-01])(a)", ["2020-01-01"]),
        ("(∃d.Integer[≥ 1, ≤ 2])(a)", []),
    ],
)
def test_find_gives_a_value_that_only_facets_pin_down(text, values):
    kb = lode.parse(text)
    assert [str(value) for _, value in kb.find("d")] == values
    assert not kb.warnings


def test_or_else_says_that_it_may_miss_one():
    kb = lode.parse("(∃d.Date[> 2020-01-01, < 2020-01-03])(a)")
    assert kb.find("d") == []
    assert kb.warnings == ["d may have more values, which only facets pin down"]


@pytest.mark.parametrize(
    ("listing", "subject"),
    [
        (lambda kb: kb.classify(), "the taxonomy"),
        (lambda kb: kb.find("Tall"), "what is found for Tall"),
        (lambda kb: kb.find("height"), "what is found for height"),
        (lambda kb: kb.reasoner().materialize(), "the list of derived facts"),
    ],
)
def test_a_list_that_may_be_incomplete_says_so(listing, subject):
    kb = lode.parse("height(ida, 190)")
    kb.tell("Tall(leo)")
    listing(kb)
    assert not kb.warnings
    kb.tell("Rule(height(?x, ?n), swrlb:greaterThan(?n, 180) → Tall(?x))")
    listing(kb)
    assert any(each.startswith(f"{subject} may be incomplete") and "greaterThan" in each for each in kb.warnings)


@pytest.mark.parametrize(
    ("text", "unique_names", "reason"),
    [
        ("⊤ ⊑ {a}; B(b)", True, ["⊤ ⊑ {a}"]),
        ("⊤ ⊑ {a, b, c, d, e}; B(f)", True, ["⊤ ⊑ {a, b, c, d, e}"]),
        ("Rule(r(?x, ?y) → ?x ≠ ?y); Ref(r); C ≡ ≥2 s.⊤; s(c, c)", False, ["Rule(r(?x, ?y) → ?x ≠ ?y)", "Ref(r)"]),
        ("Rule(A(?x) → ⊥(?x)); ⊤ ⊑ A; B(b)", False, ["Rule(A(?x) → ⊥(?x))", "⊤ ⊑ A"]),
    ],
)
def test_a_reason_may_need_an_entity_that_it_does_not_mention(text, unique_names, reason):
    assert texts(lode.parse(text, unique_names=unique_names).explain().statements) == reason


@pytest.mark.parametrize(
    ("text", "question", "answer"),
    [
        ("Domain(d, ∃d.{1990-05-15}); (=1 d.xsd:double)(a)", "d(a, 2020-01-01)", "unknown"),
        ("D ⊑ ∀d.Integer[≤ 3, > 2] ⊓ ∃t.D; D ⊑ ∃d.Integer[≥ 3, > 2]", "D ⊑ ∃d.Integer[≥ 1, > 2]", "yes"),
        ("@attribute d", "=2 d.DateTime[> 2020-01-01T00:00:00Z, < 2019-01-01T00:00:00Z]", "no"),
        ("@attribute d", "=2 d.DateTime[≥ 2020-01-01T00:00:00Z, < 2020-01-01T00:00:00Z]", "no"),
    ],
)
def test_counting_and_tied_bounds_in_data_ranges(text, question, answer):
    assert str(lode.parse(text).ask(question)) == answer


def test_the_warning_about_built_ins_names_rationals():
    kb = lode.parse('Rule(share(?x, ?v) ∧ swrlb:greaterThan(?v, 0) → Owner(?x)); share(ann, "1/3"^^owl:rational)')
    kb.ask("Owner(ann)", engine="pellet")
    assert any("built-ins" in warning and "owl:rational" in warning for warning in kb.warnings)
