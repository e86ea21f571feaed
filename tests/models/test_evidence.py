"""The grounds of an answer in the closed world."""

import pytest
from generators.knowledge import Knowledge, declared
from generators.redrawing import assume, redrawn
from shorthand import ontology, statement

from lode_rdf.expansion import expand
from lode_rdf.logic.statements import Instance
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


@pytest.mark.oracle(seeds=20)
@redrawn
def test_every_ground_is_true_in_the_world(seed):
    knowledge = Knowledge(seed)
    full = expand(declared(knowledge.statements()), full=True)
    assume(not full.clash)
    world = ClosedWorld(full, warn=lambda _warning: None)
    for _ in range(8):
        question = Instance(knowledge.concept(3), knowledge.entity())
        found = [*world.grounds(question)]
        assert found and all(world.ask(each.statement) for each in found), (
            f"{question} of {[*map(str, full.told.logical())]}"
        )
