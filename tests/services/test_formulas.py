"""One formula: its languages, its negation normal form and its first-order reading."""

import pytest
from generators.knowledge import Knowledge

from lode_rdf import LodeError, formula
from lode_rdf.logic.concepts import Not, is_data_range
from lode_rdf.logic.expression import walk
from lode_rdf.logic.normal import nnf
from lode_rdf.logic.rewriting import to_negation_normal_form

PERCEPTS, COMPOSITE, DESCRIPTIONS = "LoD etype percepts", "LoD composite etype percepts", "LoD descriptions"


def within(faults):
    return [name for name, fault in faults.items() if fault is None]


@pytest.mark.parametrize(
    ("text", "languages"),
    [
        ("Oak(elder)", ["LoE", "LoDE"]),
        ("height(elder, 3)", ["LoE", "LoDE"]),
        ("A = {Oak(elder)}", ["LoE", "LoDE"]),
        ("¬Oak(elder)", []),
        ("near⁻(a, b)", []),
        ("Integer", [PERCEPTS, COMPOSITE, "LoDE"]),
        ("∀near.∃age.Integer", [PERCEPTS, COMPOSITE]),
        ("Oak ⊓ ¬∃near.Fir", [COMPOSITE, "LoDE"]),
        ("¬(Oak ⊔ ⊥)", [COMPOSITE]),
        ("∃near.(Oak ⊓ Old)", []),
        ("∃near⁻.Oak", []),
        ("Oak ≡ Tree ⊓ ∀near.Fir", [DESCRIPTIONS, "LoDE"]),
        ("Oak ≡ Oak ⊓ Tree", [DESCRIPTIONS]),
        ("Oak ≡ Tree ⊔ Bush", [DESCRIPTIONS]),
        ("Oak ⊑ ¬Fir", [DESCRIPTIONS, "LoDE"]),
        ("Oak ⊥ Fir", [DESCRIPTIONS, "LoDE"]),
        ("Oak ⊑ Tree", [DESCRIPTIONS]),
        ("Trans(near)", []),
    ],
)
def test_the_languages_of_the_course(text, languages):
    assert within(formula(text).languages) == languages


@pytest.mark.parametrize(
    ("text", "least", "logics"),
    [
        ("∃r.(A ⊓ ¬B)", "ALC", ["ALC", "ALCQ", "SHOIN(D)", "SROIQ(D)"]),
        ("≥2 r", "ALCN", ["ALCQ", "SHOIN(D)", "SROIQ(D)"]),
        ("A ⊑ ≥2 r.B", "ALCQ", ["ALCQ", "SROIQ(D)"]),
        ("age(a, 3)", "ALC(D)", ["SHOIN(D)", "SROIQ(D)"]),
        ("r⁻(a, b)", "ALCI", ["SHOIN(D)", "SROIQ(D)"]),
        ("r ∘ s ⊑ t", "SR", ["SROIQ(D)"]),
        ("Rule(A(?x) → B(?x))", None, []),
    ],
)
def test_the_logics(text, least, logics):
    assert (formula(text).logic, within(formula(text).logics)) == (least, logics)


@pytest.mark.parametrize(
    "text", ["", "A ⊓", "∀r", "r.C", "(A ⊔ B", "A ⊑ B ⊑ C", "A ⊓ ∃A.B", "r⁻", "∃(A ⊓ B).C", "A ¬ B"]
)
def test_what_is_not_well_formed(text):
    assert not formula(text)
    assert str(formula(text)).startswith("not well formed: ")


def test_several_statements_are_not_called_ill_formed():
    with pytest.raises(LodeError, match="one at a time"):
        formula("A ⊑ B; B ⊑ C")


def test_each_step_moves_one_negation():
    steps = formula("¬(∀r.¬A ⊔ ≥2 r) ⊑ ¬⊤").nnf.steps
    assert [str(each.result) for each in steps] == [
        "¬∀r.¬A ⊓ ¬≥2 r.⊤ ⊑ ¬⊤",
        "∃r.¬¬A ⊓ ¬≥2 r.⊤ ⊑ ¬⊤",
        "∃r.A ⊓ ¬≥2 r.⊤ ⊑ ¬⊤",
        "∃r.A ⊓ ≤1 r.⊤ ⊑ ¬⊤",
        "∃r.A ⊓ ≤1 r.⊤ ⊑ ⊥",
    ]
    assert "De Morgan" in steps[0].by


@pytest.mark.oracle(seeds=40)
def test_every_step_keeps_the_normal_form_of_the_engines(seed):
    concept = Not(Knowledge(seed).concept(3))
    rewriting = to_negation_normal_form(concept)
    assert {nnf(step.result) for step in rewriting.steps} <= {nnf(concept)}
    assert all(
        nnf(part) == part for part in walk(rewriting.result) if isinstance(part, Not) and not is_data_range(part)
    )


def test_a_concept_is_read_with_a_free_variable():
    assert formula("A ⊓ ∃r.{x}").first_order == "A(y) ∧ r(y, x)"
    assert formula("A ⊑ ∀r.B").first_order == "∀x (A(x) → ∀y (r(x, y) → B(y)))"
    assert "range over values" in formula("∃age.Integer").legend[0]
