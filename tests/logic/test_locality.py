"""That a module keeps what follows is tested against HermiT, with the reasoner's justifications."""

import pytest
from generators.knowledge import ETYPES, PROPERTIES, Knowledge

import lode_rdf as lode
from lode_rdf.logic.core import forms_of, premises_of, signature
from lode_rdf.logic.locality import Modules, _Locality, module
from lode_rdf.logic.names import BUILT_IN


def told(premises):
    return [str(statement) for premise in premises for statement in premise.told]


def test_the_three_kinds_of_module():
    kb = lode.parse("Kitten ⊑ Cat; Cat ⊑ Pet; Pet ⊑ Animal; Oak ⊑ Tree")
    premises, names = premises_of(kb.statements), [kb["Cat"], kb["Pet"]]
    assert told(Modules(premises).of(names)) == ["Cat ⊑ Pet", "Pet ⊑ Animal"]
    assert told(Modules(premises, top=True).of(names)) == ["Kitten ⊑ Cat", "Cat ⊑ Pet"]
    assert told(module(premises, names)) == ["Cat ⊑ Pet"]


def test_the_links_of_a_property_stay_together():
    kb = lode.parse("eats : Cat → Fish; eats : Cow → Grass; owns : Person → Cat")
    assert told(Modules(premises_of(kb.statements)).of([kb["eats"]])) == ["eats : Cat → Fish", "eats : Cow → Grass"]


@pytest.mark.oracle(seeds=10)
@pytest.mark.parametrize("top", [False, True])
def test_the_index_gives_what_looking_at_every_premise_gives(seed, top):
    premises = premises_of(Knowledge(seed).statements(12))
    modules = Modules(premises, top=top)
    for name in (*ETYPES, *PROPERTIES):
        kept = []
        for _ in premises:
            locality = _Locality({name, *BUILT_IN, *signature(forms_of(kept))}, top)
            kept = [each for each in premises if not all(map(locality.is_local, each.forms))]
        assert modules.of([name]) == kept
