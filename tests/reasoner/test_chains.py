"""Chains and transitivity imply exactly the links that composing the told ones gives."""

from random import Random

import pytest
from support import ontology

from lode_rdf.errors import LodeError
from lode_rdf.logic.names import DEFAULT_NAMESPACE, Entity, Inverse, ObjectProperty
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Chain, Characteristic, InverseProperties, Relation, SubProperty, Trait
from lode_rdf.reasoner import Reasoner
from lode_rdf.reasoner.chains import as_chain, role_inclusions

PROPERTIES = [ObjectProperty(DEFAULT_NAMESPACE + word) for word in "pqrs"]
ENTITIES = [Entity(DEFAULT_NAMESPACE + word) for word in "abcde"]


def link(role, subject, target):
    return Relation(role.property, target, subject) if isinstance(role, Inverse) else Relation(role, subject, target)


def composed(axioms, links):
    chains = [chain for chain in map(as_chain, axioms) if chain]
    chains += [Chain((sub,), sup) for axiom in axioms for sub, sup in role_inclusions(axiom)]
    links, size = set(links), 0
    while size < (size := len(links)):
        for chain in chains:
            paths = {(entity, entity) for entity in ENTITIES}
            for step in chain.steps:
                paths = {
                    (start, end) for start, middle in paths for end in ENTITIES if link(step, middle, end) in links
                }
            links |= {link(chain.sup, *path) for path in paths}
    return links


def some_links(random):
    return [Relation(random.choice(PROPERTIES), *random.choices(ENTITIES, k=2)) for _ in range(8)]


def some_axiom(random):
    first, second, third = (random.choice([prop, prop, Inverse(prop)]) for prop in random.choices(PROPERTIES, k=3))
    trait = Characteristic(random.choice([Trait.TRANSITIVE, Trait.SYMMETRIC]), random.choice(PROPERTIES))
    inverses = InverseProperties(random.sample(PROPERTIES, 2))
    return random.choice([SubProperty(first, second), Chain((first, second), third), trait, inverses])


def derived(axioms, links, engine):
    return set(Reasoner(Ontology([*axioms, *links]), engine=engine, warn=pytest.fail).materialize().assertions())


@pytest.mark.parametrize("engine", ["hermit", "pellet"])
@pytest.mark.parametrize(
    "text",
    [
        "Trans(r); r ≡ p⁻; p⁻ ⊑ r",
        "q ⊑ s; q ∘ r ⊑ p; s ⊑ p⁻; r ∘ q ⊑ s",
        "Sym(p); p⁻ ∘ p ⊑ r; q ∘ r⁻ ⊑ s; r⁻ ⊑ s⁻",
        "Trans(p); q ∘ r ⊑ p",
        "p ∘ q ∘ q ⊑ p; r ∘ s ∘ p ⊑ p",
    ],
)
def test_axioms_that_an_engine_alone_gets_wrong(engine, text):
    axioms = list(ontology(text).axioms())
    for links in (some_links(Random(seed)) for seed in range(3)):
        assert derived(axioms, links, engine) == composed(axioms, links)


def test_generated_axioms():
    regular = 0
    for random in map(Random, range(60)):
        axioms, links = [some_axiom(random) for _ in range(4)], some_links(random)
        try:
            assert derived(axioms, links, "hermit") == composed(axioms, links), list(map(str, axioms))
            regular += 1
        except LodeError as refusal:
            assert "not regular" in str(refusal)
    assert regular > 20
