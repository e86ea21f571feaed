import pytest
from shorthand import ontology, statement

from lode_rdf.logic.core import without_links
from lode_rdf.logic.normal import nnf


@pytest.mark.parametrize(
    ("concept", "normal"),
    [
        ("¬(A ⊓ ¬∃r.B)", "¬A ⊔ ∃r.B"),
        ("¬∀r.(A ⊔ ⊤)", "∃r.(¬A ⊓ ⊥)"),
        ("¬=2 r.¬¬A", "≤1 r.A ⊔ ≥3 r.A"),
        ("¬≥0 r.A", "⊥"),
        ("¬∃r.{a}", "∀r.¬{a}"),
    ],
)
def test_negation_moves_inward(concept, normal):
    assert str(nnf(statement(f"X ⊑ {concept}").sup)) == normal


def test_the_links_of_a_property_are_one_domain_and_one_range():
    links = list(ontology("eats : Cow → Grass; eats : Wolf → Cow").axioms())
    plain = {str(each): told for each, told in without_links(links)}
    assert plain == {"Domain(eats, Cow ⊔ Wolf)": tuple(links), "Range(eats, Grass ⊔ Cow)": tuple(links)}
