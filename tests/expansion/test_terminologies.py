"""Unfolding, contraction, and the kind and logic of a TBox."""

import pytest
from shorthand import ontology, statement

from lode_rdf.errors import LodeError
from lode_rdf.expansion import contract, expand, profile, unfold
from lode_rdf.logic.names import LABEL, Value
from lode_rdf.logic.statements import Annotation


def unfolded(text):
    return [str(each) for each in unfold(ontology(text)).logical()]


def contracted(told):
    return sorted(map(str, contract(ontology(told) if isinstance(told, str) else told).assertions()))


def test_unfolding_flattens_and_keeps_the_order_of_the_statements():
    assert unfolded(
        "Fan ≡ ∀rides.Ebike ⊔ Any; Ebike ≡ Bike ⊓ Electric; Bike ≡ Vehicle ⊓ Light; Any ≡ P ⊔ Q; Fan(a)"
    ) == [
        "Fan ≡ ∀rides.(Vehicle ⊓ Light ⊓ Electric) ⊔ P ⊔ Q",
        "Ebike ≡ Vehicle ⊓ Light ⊓ Electric",
        "Bike ≡ Vehicle ⊓ Light",
        "Any ≡ P ⊔ Q",
        "Fan(a)",
    ]


def test_only_an_equivalence_is_unfolded_but_in_any_statement_about_etypes():
    assert unfolded("A ≡ P ⊓ Q; P ⊑ ∃r.P ⊓ ¬B; B ≡ ∃s.Q; ∃r.A ⊑ B; A ≡ R ⊓ B") == [
        "A ≡ P ⊓ Q",
        "P ⊑ ∃r.P ⊓ ¬∃s.Q",
        "B ≡ ∃s.Q",
        "∃r.(P ⊓ Q) ⊑ ∃s.Q",
        "A ≡ R ⊓ ∃s.Q",
    ]


def test_of_two_equivalent_names_the_one_without_a_definition_gets_it():
    assert unfolded("A ≡ B; A ≡ P ⊓ Q") == ["B ≡ P ⊓ Q", "A ≡ P ⊓ Q"]


def test_a_cycle_is_named_in_the_order_of_use():
    with pytest.raises(LodeError, match=r"Hen → Egg → Nest → Hen$"):
        unfolded("Hen ≡ ∃from.Egg; Egg ≡ ∃in.Nest; Nest ≡ ∃of.Hen; Farm ≡ ∃has.Hen")


@pytest.mark.parametrize(
    ("text", "kept"),
    [
        ("B ≡ P ⊓ ¬Q; C ≡ B ⊓ R; P(a); ¬Q(a); R(a); P(b); ¬Q(c)", ["C(a)", "P(b)", "¬Q(c)"]),
        ("A ⊑ B; A ⊑ C; D(a); B(a); A(a)", ["A(a)", "D(a)"]),
        ("A ⊑ ∀r.B; A(a); r(a, b); B(b)", ["A(a)", "r(a, b)"]),
        ("A ≡ P ⊓ ∃r.B; P(a); r(a, b); B(b)", ["A(a)", "B(b)", "r(a, b)"]),
        ("A ≡ P ⊓ ∃r.B; P(a); r(a, Anonymous#1); B(Anonymous#1)", ["A(a)"]),
        ("A ⊑ ∃r.B; A(a); r(a, Anonymous#1); C(Anonymous#1)", ["A(a)", "C(Anonymous#1)", "r(a, Anonymous#1)"]),
        ("A ≡ B; A(a); B(a)", ["A(a)"]),
        ("A ⊑ ∀r.A; A(a); A(b); A(c); r(b, c); r(c, b); r(c, a)", ["A(b)", "r(b, c)", "r(c, a)", "r(c, b)"]),
    ],
)
def test_contraction(text, kept):
    assert contracted(text) == kept


@pytest.mark.parametrize("tbox", ["A ≡ P ⊓ ∃r.B ⊓ ∀r.¬P; B ≡ Q ⊓ ∃s.Q", "A ⊑ ∃r.A ⊓ ∃s.B; B ⊑ ∃r.A"])
def test_contraction_undoes_expansion(tbox):
    assert contracted(expand(ontology(f"{tbox}; A(a); A(b)")).ontology) == ["A(a)", "A(b)"]


def test_contraction_keeps_an_annotated_fact():
    told = ontology("A ⊑ B; A(a)")
    told.add(statement("B(a)"), [Annotation(LABEL, Value("checked"))])
    assert set(contract(told).told()) == set(told.told())


def test_contraction_keeps_an_anonymous_entity_that_has_a_value():
    assert len(contracted("A ⊑ ∃r.B; A(a); r(a, Anonymous#1); B(Anonymous#1); age(Anonymous#1, 3)")) == 4


@pytest.mark.parametrize(
    ("text", "kind", "obstacle", "reason"),
    [
        ("A ≡ P ⊓ Q; ∃r.P ⊑ Q", "general", "∃r.P ⊑ Q", "named etype"),
        ("A ⊑ P; A ⊑ Q", "definitional", "A ⊑ Q", "second time"),
        ("A ≡ ∃r.B; B ⊑ A", "definitional", "A ≡ ∃r.B", "A → B → A"),
        ("A ≡ P ⊔ Q", "terminology", "A ≡ P ⊔ Q", "genus"),
        ("A ≡ P ⊓ Q; B ⊑ A", "terminology", "B ⊑ A", "⊑"),
        ("A ≡ P ⊓ ∃r.∃r.Q", "terminology", "A ≡ P ⊓ ∃r.∃r.Q", "∃r.∃r.Q"),
        ("A ≡ P ⊓ Q; B ≡ P ⊓ ∃r.A", "terminology", "B ≡ P ⊓ ∃r.A", "defined etype A"),
    ],
)
def test_the_kind_comes_with_what_keeps_it_from_the_next(text, kind, obstacle, reason):
    found = profile(ontology(text))
    assert (found.kind, str(found.obstacle)) == (kind, obstacle)
    assert reason in found.reason


def test_a_teleontology_may_keep_its_defined_etypes_apart_and_have_an_etg():
    found = profile(ontology("A ≡ P ⊓ ¬Q; B ≡ A ⊓ ∃r.P ⊓ ¬∀age.Integer; C ≡ A ⊓ R; B ⊑ ¬C; r : P → P"))
    assert str(found) == "TBox: teleontology; logic: ALC(D)"


@pytest.mark.parametrize(
    ("text", "logic"),
    [
        ("A(a); r(a, b)", "ALC"),
        ("A ⊑ ≥2 r.B", "ALCQ"),
        ("Func(r); age(a, 1)", "ALCF(D)"),
        ("r ⊑ s; A ⊑ ∃r⁻.B; r(a, b)", "ALCHI"),
        ("Trans(r); s ⊑ r; Sym(r); A ⊑ ∃r.{a} ⊓ ≤2 s; age(a, 1)", "SHOIN(D)"),
        ("r ∘ s ⊑ t; A ≡ {a}; A ⊑ ≤1 r⁻.B", "SROIQ"),
    ],
)
def test_the_logic_is_named(text, logic):
    assert profile(ontology(text)).logic == logic
