"""The grounds of an answer in the closed world."""

import random

import pytest
from support import ontology, statement

from lode_rdf.expansion import expand
from lode_rdf.models import ClosedWorld

TABLE = """
Vegan ≡ Person ⊓ ∀eats.Plant; Adult ≡ ∃age.Integer[≥ 18]; Lasting ≡ Plant ⊔ ∃eats.Lasting
Person(bo); Person(cy); Plant(kale); eats(bo, kale); eats(cy, kale); eats(cy, egg); age(bo, 17); eats(egg, egg)
"""


def grounds(question):
    told = ontology(TABLE)
    found = ClosedWorld(expand(told, full=True), warn=pytest.fail).grounds(statement(question, told))
    return [f"{'.' * each.depth}{each.statement}" for each in found]


@pytest.mark.parametrize(
    ("question", "tree"),
    [
        ("Person(bo)", ["Person(bo)"]),
        ("¬eats(bo, egg)", ["¬eats(bo, egg)"]),
        ("Vegan(bo)", ["Vegan(bo)", ".Person(bo)", ".(∀eats.Plant)(bo)", "..eats(bo, kale)", "..Plant(kale)"]),
        ("Vegan(cy)", ["¬Vegan(cy)", ".(¬∀eats.Plant)(cy)", "..eats(cy, egg)", "..¬Plant(egg)"]),
        ("(≥2 eats.⊤)(cy)", ["(≥2 eats.⊤)(cy)", ".eats(cy, kale)", ".eats(cy, egg)"]),
        ("(∃eats.{kale} ⊔ Plant)(bo)", ["(∃eats.{kale} ⊔ Plant)(bo)", ".(∃eats.{kale})(bo)", "..eats(bo, kale)"]),
        ("Adult(bo)", ["¬Adult(bo)", ".(¬∃age.Integer[≥ 18])(bo)", "..age(bo, 17)", "..(¬Integer[≥ 18])(17)"]),
        ("Plant ⊑ Person", ["Plant(kale)", "¬Person(kale)"]),
        ("Vegan ⊑ Person", []),
    ],
)
def test_the_tree_goes_down_to_single_facts(question, tree):
    assert grounds(question) == tree


def test_a_definition_that_uses_itself_is_followed_once():
    assert grounds("Lasting(egg)")[-2:] == ["..eats(egg, egg)", "..¬Lasting(egg)"]


def test_every_ground_is_true_in_the_world():
    pick = random.Random(1).choice

    def concept(depth):
        if depth == 0:
            return pick(["Vegan", "Adult", "Lasting", "Plant", "⊤", "⊥", "{bo, egg}", "∃eats.Self", "∃age.{17}"])
        quantifier = pick(["∃", "∀", "≤1 ", "=1 ", "≥2 "]) + pick(["eats", "eats⁻"])
        one, other = concept(depth - 1), concept(pick(range(depth)))
        return pick([f"¬({one})", f"({one}) ⊓ ({other})", f"({one}) ⊔ ({other})", f"{quantifier}.({one})"])

    told = ontology(TABLE)
    world = ClosedWorld(expand(told, full=True), warn=pytest.fail)
    for _ in range(200):
        question = statement(f"({concept(3)})({pick(['bo', 'cy', 'kale', 'egg'])})", told)
        found = [*world.grounds(question)]
        assert found and all(world.ask(each.statement) for each in found), question
