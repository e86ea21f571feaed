"""Facts in bulk, against the plain way."""

from itertools import product

import plain_hermit as plain
import pytest
from generators.knowledge import (
    ATOMS,
    ATTRIBUTES,
    COMPOSITE,
    ENTITIES,
    ETYPES,
    INTEGER,
    NUMBERS,
    VALUES,
)
from reasoner.comparing import (
    TRANSITIVE,
    consistent,
    shown,
    until_reached,
)

from lode_rdf.logic.concepts import (
    AtLeast,
    Facet,
    Only,
    Restricted,
    Some,
)
from lode_rdf.logic.names import (
    XSD,
)
from lode_rdf.logic.statements import (
    Inclusion,
    Instance,
    Relation,
)
from lode_rdf.reasoner.services import retrieval


@pytest.mark.oracle(seeds=3)
def test_facts_in_bulk(seed, requests):
    def compare(knowledge):
        reasoner, told = consistent(knowledge.statements(9))
        requests.clear()
        found = set(reasoner.materialize().assertions())
        had_to_check = set(requests) != {"facts"}
        if had_to_check:
            assert found == {atom for atom in ATOMS if plain.entails(told, atom)}, shown(told)
        return had_to_check and found - set(told)

    until_reached(seed, compare)


@pytest.mark.oracle(seeds=4)
def test_unconnected_entities_share_a_mark(seed, monkeypatch):
    groups, far_apart = [], retrieval._Reading._far_apart
    monkeypatch.setattr(
        retrieval._Reading, "_far_apart", lambda *given: groups.extend(found := far_apart(*given)) or found
    )

    def compare(knowledge):
        linked = [Instance(Some(COMPOSITE, knowledge.etype()), entity) for entity in ENTITIES]
        reasoner, told = consistent([*knowledge.statements(6), TRANSITIVE, *linked])
        groups.clear()
        expected = {pair for pair in product(ENTITIES, ENTITIES) if plain.entails(told, Relation(COMPOSITE, *pair))}
        assert set(reasoner.find(COMPOSITE)) == expected, shown(told)
        return expected and any(len(group) > 1 for group in groups)

    until_reached(seed, compare, ["inverses", "counting", "equality", "traits"])


@pytest.mark.oracle(seeds=3)
def test_find(seed):
    def compare(knowledge):
        reasoner, told = consistent(knowledge.statements(9))
        role, attribute = knowledge.role(), knowledge.attribute()
        for prop, targets in ((role, ENTITIES), (attribute, VALUES)):
            pairs = [(subject, target) for subject in ENTITIES for target in targets]
            expected = {pair for pair in pairs if plain.entails(told, Relation(prop, *pair))}
            assert set(reasoner.find(prop)) == expected, shown(told, prop)
        near = (knowledge.question_near(told) for _ in range(6))
        sizes = set()
        for concept in [knowledge.concept(), *(each.concept for each in near if isinstance(each, Instance))]:
            expected = [entity for entity in ENTITIES if plain.entails(told, Instance(concept, entity))]
            assert reasoner.find(concept) == expected, shown(told, concept)
            sizes.add(len(expected))
        return sizes & {1, 2}

    until_reached(seed, compare)


@pytest.mark.oracle(seeds=2)
def test_find_among_entities_of_one_etype(seed, monkeypatch):
    proved, by_etypes_alone = {}, retrieval._by_etypes_alone

    def recorded(*arguments):
        proved.update(found := by_etypes_alone(*arguments))
        return found

    def compare(knowledge):
        shared, wanted, one, other = knowledge.random.sample(ETYPES, 4)
        cases = [Inclusion(shared, one | other), Inclusion(one, wanted), Inclusion(other, knowledge.concept(1))]
        reasoner, told = consistent([*cases, *knowledge.statements(4), *(Instance(shared, each) for each in ENTITIES)])
        expected = [entity for entity in ENTITIES if plain.entails(told, Instance(wanted, entity))]
        assert reasoner.find(wanted) == expected, shown(told, wanted)
        return proved

    monkeypatch.setattr(retrieval, "_by_etypes_alone", recorded)
    until_reached(seed, compare)


@pytest.mark.oracle(seeds=3)
def test_find_values_that_are_not_told(seed):
    def compare(knowledge):
        attribute, entity = ATTRIBUTES[0], knowledge.entity()
        between = [Facet(XSD + word, knowledge.pick(NUMBERS)) for word in ("minInclusive", "maxInclusive")]
        having = Instance(AtLeast(knowledge.pick([1, 2]), attribute, Restricted(INTEGER, between)), entity)
        bounded = Instance(Only(attribute, knowledge.data_range()), entity)
        reasoner, told = consistent([having, bounded, *knowledge.statements(4)])
        pairs = product(ENTITIES, VALUES)
        expected = {pair for pair in pairs if plain.entails(told, Relation(attribute, *pair))}
        assert set(reasoner.find(attribute)) == expected, shown(told, attribute)
        return any(Relation(attribute, *pair) not in told for pair in expected)

    until_reached(seed, compare, focus=["data"])
