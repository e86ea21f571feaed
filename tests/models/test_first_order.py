import pytest
from generators.ontologies import generated
from shorthand import ontology

from lode_rdf.notation import fol


def formulas(text):
    lines = fol.write(ontology(text), pytest.fail).splitlines()
    return [line for line in lines if line and not line.startswith("#")]


@pytest.mark.parametrize(
    ("statement", "formula"),
    [
        ("A ⊑ B ⊓ (C ⊔ ¬D)", "∀x (A(x) → B(x) ∧ (C(x) ∨ ¬D(x)))"),
        ("A ≡ ∃r.∀s⁻.B", "∀x (A(x) ↔ ∃y (r(x, y) ∧ ∀z (s(z, y) → B(z))))"),
        ("⊤ ⊑ ∃r.⊤", "∀x ∃y r(x, y)"),
        ("A ⊑ ⊥", "∀x (A(x) → ⊥)"),
        ("A ⊥ B", "∀x ¬(A(x) ∧ B(x))"),
        ("AllDisjoint(A, B, C, D, E)", "∀x atMostOne(A(x), B(x), C(x), D(x), E(x))"),
        ("A ⊑ {x, y}", "∀z (A(z) → z = x ∨ z = y)"),
        ("A ⊑ ¬{a} ⊓ ∃r.{a} ⊓ ∃r.Self", "∀x (A(x) → ¬(x = a) ∧ r(x, a) ∧ r(x, x))"),
        ("(≥2 r.A)(a)", "∃x ∃y (x ≠ y ∧ r(a, x) ∧ A(x) ∧ r(a, y) ∧ A(y))"),
        ("(=1 r)(a)", "∃x r(a, x) ∧ ¬∃x ∃y (x ≠ y ∧ r(a, x) ∧ r(a, y))"),
        ("(≤11 r.A)(a)", "¬∃≥12 x (r(a, x) ∧ A(x))"),
        ("(∃U.A)(a)", "∃x A(x)"),
        ("A ⊑ ∃age.Integer[≥ 18]", "∀x (A(x) → ∃v (age(x, v) ∧ Integer(v) ∧ v ≥ 18))"),
        ("Adult ≡ Integer[> 17]", "∀v (Adult(v) ↔ Integer(v) ∧ v > 17)"),
        ("r ∘ s⁻ ⊑ t", "∀x ∀y ∀z (r(x, y) ∧ s(z, y) → t(x, z))"),
        ("r ≡ s⁻", "∀x ∀y (r(x, y) ↔ s(y, x))"),
        ("Dis(r, s)", "∀x ∀y ¬(r(x, y) ∧ s(x, y))"),
        ("InvFunc(r)", "∀x ∀y ∀z (r(x, z) ∧ r(y, z) → x = y)"),
        ("Asym(r)", "∀x ∀y (r(x, y) → ¬r(y, x))"),
        ("Range(r, A)", "∀x ∀y (r(x, y) → A(y))"),
        ("¬r⁻(a, b)", "¬r(b, a)"),
        ("a ≠ b", "a ≠ b"),
        ("Rule(A(?p), r(?p, ?q) → B(?q))", "∀x ∀y (named(x) ∧ named(y) ∧ A(x) ∧ r(x, y) → B(y))"),
        (
            "@attribute id; Key(A, id)",
            "∀x ∀y (named(x) ∧ A(x) ∧ named(y) ∧ A(y) ∧ ∃v (id(x, v) ∧ id(y, v)) → x = y)",
        ),
    ],
)
def test_the_reading_of_each_construct(statement, formula):
    assert formulas(statement) == [formula]


def test_the_links_of_a_property_are_alternatives():
    assert formulas("r : A → B; r : C → B") == ["∀x ∀y (r(x, y) → A(x) ∨ C(x))", "∀x ∀y (r(x, y) → B(y))"]


def test_nested_counting_stays_short():
    (formula,) = formulas("A ⊑ " + "=2 r." * 40 + "B")
    assert len(formula) < 2000


def test_annotations_are_left_out_with_a_warning():
    warnings = []
    assert fol.write(ontology('A(a); @note a rdfs:label "x"'), warnings.append) == "A(a)\n"
    assert len(warnings) == 1


@pytest.mark.parametrize("seed", range(20))
def test_every_axiom_has_a_reading(seed):
    told = generated(seed)
    assert fol.write(told, lambda _: None).count("\n# ") >= len([*told.axioms()]) - 1
