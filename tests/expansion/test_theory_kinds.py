"""Each kind of theory, with yes or with what rules it out."""

import pytest
from shorthand import ontology

from lode_rdf.expansion import profile, unfold

TREE = "Oak ≡ Tree ⊓ Broad; Fir ≡ Needled ⊓ Tree; Broad ⊥ Needled; Cork ≡ Oak ⊓ Soft"
DESCRIBED = f"{TREE}; Host ≡ Oak ⊓ ∃bears.(Fir ⊔ Moss) ⊓ ∀age.Integer"
TREES = {"ontology", "language teleontology", "knowledge teleontology"}
BASIC = {"general TBox", "definitional", "terminology"}


def kinds(told):
    return {check.kind for check in profile(ontology(told) if isinstance(told, str) else told).kinds if check}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("∃r.A ⊑ B", {"general TBox"}),
        ("A ⊑ B; A ⊑ C", BASIC - {"terminology"}),
        ("A ≡ ∃r.A", {"general TBox", "definitional", "strongly definitional"}),
        ("A ⊑ B ⊔ C", BASIC),
        ("A(a)", BASIC | {"strongly definitional"}),
        (TREE, BASIC | TREES),
        (DESCRIBED, BASIC | {"knowledge teleontology"}),
        ("A ≡ P ⊓ Q; B ≡ A ⊓ R", BASIC | TREES | {"strongly definitional", "LoDE teleontology"}),
        ("A ≡ P ⊓ ¬Q", BASIC | {"strongly definitional", "LoDE teleontology", "teleology"}),
        ("A ≡ P ⊓ X; B ≡ P ⊓ Y; C ≡ P ⊓ Z; X ⊥ Y; X ⊑ ¬Z; Z ⊥ Y", BASIC | TREES | {"teleology"}),
        ("A ≡ P ⊓ X; B ≡ P ⊓ Y; C ≡ P ⊓ Z; AllDisjoint(X, Y, Z)", BASIC | TREES | {"teleology"}),
    ],
)
def test_the_kinds_that_hold(text, expected):
    assert kinds(text) == expected


@pytest.mark.parametrize("text", [TREE, DESCRIBED])
def test_unfolding_a_teleontology_gives_a_teleology(text):
    assert "teleology" in kinds(unfold(ontology(text))) - kinds(text)


@pytest.mark.parametrize(
    ("more", "kind", "reason"),
    [
        ("Elm ≡ Tree ⊓ Tall", "ontology", "disjoint from a sibling's, Broad"),
        ("Elm ≡ Tree ⊓ Broad", "ontology", "disjoint from a sibling's"),
        ("Cod ≡ Fish ⊓ Cold", "ontology", "not below the root Tree"),
        ("Wide ≡ Cork ⊓ Broad", "ontology", "Broad is used above it"),
        ("Same ≡ Cork ⊓ Tree", "ontology", "Tree is used above it"),
        ("Both ≡ Cork ⊓ Fir", "ontology", "Fir is not primitive"),
        ("Bare ≡ Fir ⊓ ¬Green", "knowledge teleontology", "¬Green is not a primitive etype or a property"),
        ("Host ≡ Fir ⊓ ∃bears.Moss", "language teleontology", "not a primitive etype"),
        ("Host ≡ Fir ⊓ Old ⊓ ∃bears.Moss", "knowledge teleontology", "adds more to its genus"),
        ("Old ⊑ Fir ⊓ Grey", "ontology", "⊑ may only keep etypes apart"),
        ("Host ≡ Fir ⊓ ∃bears.Host", "knowledge teleontology", "Host uses itself"),
        ("Key(Oak, tag)", "definitional", "not A ≡ C or A ⊑ C"),
    ],
)
def test_the_statement_that_rules_a_kind_out(more, kind, reason):
    check = next(each for each in profile(ontology(f"{TREE}\n{more}")).kinds if each.kind == kind)
    assert (str(check.obstacle), check.source.line) == (more, 2)
    assert reason in check.reason


@pytest.mark.parametrize("rest", ["", "; X ⊑ Q", "; A ⊑ Q", "; ∃r.P ⊑ Q", "; B ≡ P ⊓ Y", "; X ⊑ ¬W"])
def test_disjointness_is_one_kind_of_theory_in_both_spellings(rest):
    signed, negated = (f"A ≡ P ⊓ X; X {apart}Y{rest}" for apart in ("⊥ ", "⊑ ¬"))
    assert kinds(signed) == kinds(negated)
    assert profile(ontology(signed)).kind == profile(ontology(negated)).kind


@pytest.mark.parametrize("rest", ["", "; ∃r.A ⊑ C", "; C ⊑ D; C ⊑ E", "; Hen ⊑ Bird", "; C ⊥ D; D ⊑ ¬C"])
def test_a_cycle_is_reported_whatever_else_is_wrong(rest):
    found = profile(ontology(f"Hen ≡ ∃from.Egg; Egg ⊑ ∃from.Hen{rest}"))
    assert {*map(str, found.cycle)} == {"Hen", "Egg"}
    assert str(found).count("Egg → Hen") == 1
