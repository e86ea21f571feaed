"""The taxonomy, against the plain way."""

from itertools import combinations

import plain_hermit as plain
import pytest
from generators.knowledge import (
    ATTRIBUTES,
    COMPOSITE,
    ENTITIES,
    ETYPES,
    PROPERTIES,
)
from reasoner.comparing import (
    TRANSITIVE,
    compared_hierarchy,
    consistent,
    shown,
    until_reached,
)

import lode_rdf as lode
from lode_rdf.logic.concepts import (
    HasValue,
    OneOf,
)
from lode_rdf.logic.names import (
    UNIVERSAL,
    Inverse,
)
from lode_rdf.logic.statements import (
    Chain,
    Domain,
    Inclusion,
    Instance,
    Range,
    Same,
    SubProperty,
)


@pytest.mark.oracle(seeds=2)
def test_the_told_hierarchy(seed, requests):
    def compare(knowledge):
        schema = [Inclusion(*knowledge.random.sample(ETYPES, 2)) for _ in range(4)]
        others = [knowledge.property_axiom(), knowledge.property_axiom(), knowledge.assertion(), knowledge.assertion()]
        reasoner, told = consistent([*schema, *others])
        requests.clear()
        reasoner.check()
        is_as_told = "hierarchy" not in requests
        return compared_hierarchy(reasoner.classify(), told, ETYPES) and is_as_told

    until_reached(seed, compare)


@pytest.mark.oracle(seeds=3)
def test_the_hierarchy_of_etypes_and_the_places_of_entities(seed):
    def compare(knowledge):
        reasoner, told = consistent([*knowledge.statements(), knowledge.class_axiom()])
        pairs = compared_hierarchy(taxonomy := reasoner.classify(), told, ETYPES)
        for entity in ENTITIES:
            etypes = {etype for etype in ETYPES if plain.entails(told, Instance(etype, entity))}
            higher = {sup for sub, sup in pairs if sub in etypes and (sup, sub) not in pairs}
            assert set(taxonomy.etypes_of(entity)) == etypes - higher, shown(told, entity)
        for one, other in combinations(ENTITIES, 2):
            assert (other in taxonomy.equivalents(one)) == plain.entails(told, Same((one, other))), shown(told, one)
        return any(Inclusion(*pair) not in told for pair in pairs)

    until_reached(seed, compare)


@pytest.mark.oracle(seeds=2)
@pytest.mark.parametrize("through", ["a hub", "a single target", "a single value"])
def test_the_hierarchies_of_properties(seed, through):
    def compare(knowledge):
        role, hub, value = knowledge.simple_role(), knowledge.entity(), knowledge.value()
        sub, sup = knowledge.random.sample(ATTRIBUTES, 2)
        detour = {
            "a hub": [
                TRANSITIVE,
                Domain(role, HasValue(COMPOSITE, hub)),
                Range(role, HasValue(Inverse(COMPOSITE), hub)),
            ],
            "a single target": [Range(role, OneOf([hub])), Domain(role, HasValue(knowledge.role(), hub))],
            "a single value": [Range(sub, OneOf([value])), Domain(sub, HasValue(sup, value))],
        }[through]
        reasoner, told = consistent([*knowledge.statements(5), knowledge.property_axiom(), *detour])
        taxonomy = reasoner.classify()
        pairs = compared_hierarchy(taxonomy, told, PROPERTIES) | compared_hierarchy(taxonomy, told, ATTRIBUTES)
        return any(SubProperty(*pair) not in told for pair in pairs)

    until_reached(seed, compare)


@pytest.mark.oracle(seeds=4)
def test_told_properties_that_one_model_confirms(seed, requests):
    def compare(knowledge):
        chain = Chain((knowledge.simple_role(), knowledge.simple_role()), COMPOSITE)
        reasoner, told = consistent([*knowledge.statements(), knowledge.property_axiom(), chain])
        taxonomy = reasoner.classify()
        requests.clear()
        pairs = compared_hierarchy(taxonomy, told, PROPERTIES)
        return pairs and requests.count("hierarchy") == 1  # which is that of the attributes

    until_reached(seed, compare)


@pytest.mark.parametrize("engine", ["hermit", "pellet"])
def test_properties_with_a_chain_are_as_told_unless_it_adds_a_parent(engine):
    kb = lode.parse("r ∘ s ⊑ t; r ⊑ q; q ≡ p; p ⊑ w⁻; w⁻ ⊑ v; r(a, b)")
    assert kb.classify(engine=engine).ancestors("r") == [kb["p"], kb["q"], kb["v"]]
    kb.tell("Range(r, {b}); s(b, b)")
    assert kb["t"] in kb.classify(engine=engine).parents("r")


@pytest.mark.parametrize("text", ["⊤ ⊑ {a}; r(a, a)", "⊤ ⊑ ∃r.{a}; Sym(r); Trans(r)", "r(a, b); U ⊑ r"])
def test_a_property_that_links_everything(text):
    assert lode.parse(text).classify().equivalents("r") == [UNIVERSAL]


@pytest.mark.parametrize("loop", ["Domain(r, ∃s.Self)", "Rule(r(?x, ?y) → s(?x, ?x))", "∃r.Self ⊑ ∃s.Self"])
def test_a_loop_is_no_sub_property(loop):
    assert lode.parse(f"{loop}; A ⊑ B ⊔ C").classify(engine="hermit").parents("r") == []
