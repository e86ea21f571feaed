"""Chains and transitivity imply exactly what composing the told links gives, also for concepts, keys and rules.

HermiT alone is no oracle here: it misses some of these links.
"""

from itertools import count, product
from random import Random

import pytest
from shorthand import ontology

from lode_rdf.errors import LodeError
from lode_rdf.logic.concepts import HasValue, Only, Some
from lode_rdf.logic.names import (
    DEFAULT_NAMESPACE,
    VARIABLE_NAMESPACE,
    Anonymous,
    Entity,
    Etype,
    Inverse,
    ObjectProperty,
    Variable,
)
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import (
    Chain,
    Characteristic,
    Domain,
    EquivalentProperties,
    Inclusion,
    Instance,
    InverseProperties,
    Key,
    Range,
    Relation,
    Rule,
    SubProperty,
    Trait,
)
from lode_rdf.reasoner.reasoner import Reasoner

PROPERTIES = [ObjectProperty(DEFAULT_NAMESPACE + word) for word in "pqrs"]
ETYPES = [Etype(DEFAULT_NAMESPACE + word) for word in "ABC"]
ENTITIES = [Entity(DEFAULT_NAMESPACE + word) for word in "abcde"]
X, Y = (Variable(VARIABLE_NAMESPACE + word) for word in "xy")


class LeastModel:
    """By brute force: whatever a statement demands is added, until none demands more."""

    def __init__(self, statements):
        self.facts, self._unnamed = set(), map(Anonymous, count(1))
        for each in statements:
            if isinstance(each, Instance):
                self._put(each.concept, each.entity)
        size = -1
        while size < (size := len(self.facts)):
            for each in statements:
                self._apply(each)

    def about_names(self):
        links = {Relation(prop, *pair) for prop in PROPERTIES for pair in self._named(prop)}
        return links | {each for each in self.facts if isinstance(each, Instance) and each.entity in ENTITIES}

    def _apply(self, statement):
        match statement:
            case Relation(role, subject, target):
                self._link(role, [(subject, target)])
            case SubProperty(sub, sup):
                self._link(sup, self._pairs(sub))
            case EquivalentProperties((one, other)):
                self._link(one, self._pairs(other))
                self._link(other, self._pairs(one))
            case InverseProperties((one, other)):
                self._apply(EquivalentProperties((one, Inverse(other))))
            case Characteristic(Trait.SYMMETRIC, prop):
                self._link(Inverse(prop), self._pairs(prop))
            case Characteristic(Trait.TRANSITIVE, role):
                self._apply(Chain((role, role), role))
            case Chain((first, *rest), sup):
                paths = self._pairs(first)
                for step in map(self._pairs, rest):
                    paths = {(start, end) for (start, here), (there, end) in product(paths, step) if here == there}
                self._link(sup, paths)
            case Domain(role, etype):
                self.facts |= {Instance(etype, subject) for subject, _ in self._pairs(role)}
            case Range(role, etype):
                self.facts |= {Instance(etype, target) for _, target in self._pairs(role)}
            case Inclusion(Some(role, filler), etype):
                self.facts |= {Instance(etype, x) for x, y in self._pairs(role) if Instance(filler, y) in self.facts}
            case Inclusion(etype, Only(role, filler)):
                self.facts |= {Instance(filler, y) for x, y in self._pairs(role) if Instance(etype, x) in self.facts}
            case Rule((Relation(seen),), (Relation(made),)):
                self._link(made, self._named(seen))

    def _put(self, concept, node):
        match concept:
            case Some(role, filler):
                self._link(role, [(node, successor := next(self._unnamed))])
                self._put(filler, successor)
            case HasValue(role, target):
                self._link(role, [(node, target)])
            case _:
                self.facts.add(Instance(concept, node))

    def _link(self, role, pairs):
        self.facts |= {
            Relation(role.property, y, x) if isinstance(role, Inverse) else Relation(role, x, y) for x, y in pairs
        }

    def _pairs(self, role):
        if isinstance(role, Inverse):
            return {pair[::-1] for pair in self._pairs(role.property)}
        return {(each.subject, each.object) for each in self.facts if getattr(each, "property", None) == role}

    def _named(self, role):
        return self._pairs(role) & set(product(ENTITIES, repeat=2))


def some_role(random):
    prop = random.choice(PROPERTIES)
    return random.choice([prop, prop, Inverse(prop)])


def some_links(random, number=8):
    return [Relation(random.choice(PROPERTIES), *random.choices(ENTITIES, k=2)) for _ in range(number)]


def some_detour(random):
    """From one entity to another, through one with no name."""
    onwards = HasValue(some_role(random), random.choice(ENTITIES))
    return Instance(Some(some_role(random), onwards), random.choice(ENTITIES))


def some_axiom(random):
    first, second, third, fourth = (some_role(random) for _ in range(4))
    chains = [Chain(steps, first) for steps in [(second, third), (first, second), (second, third, fourth)]]
    traits = [Characteristic(trait, random.choice(PROPERTIES)) for trait in (Trait.TRANSITIVE, Trait.SYMMETRIC)]
    inverses = InverseProperties(random.sample(PROPERTIES, 2))
    return random.choice([SubProperty(first, second), random.choice(chains), random.choice(traits), inverses])


def some_class_axiom(random):
    role, (one, other) = some_role(random), random.sample(ETYPES, 2)
    options = [Inclusion(Some(role, one), other), Inclusion(one, Only(role, other))]
    return random.choice([*options, *options, Domain(role, one), Range(role, one)])


def reasoner(statements, engine="hermit"):
    return Reasoner(Ontology(statements), engine=engine, warn=pytest.fail)


def derived(statements, engine="hermit"):
    return set(reasoner(statements, engine).materialize().assertions())


def regular_inputs(random):
    """Axioms and links, of which the reasoner refuses none. Each comes with the same less its chains."""
    transitive = [Characteristic(Trait.TRANSITIVE, prop) for prop in PROPERTIES]
    for _ in range(1000):
        axioms, links = [some_axiom(random) for _ in range(4)], [*some_links(random, 6), some_detour(random)]
        simple = [each for each in axioms if not isinstance(each, Chain) and each not in transitive]
        try:
            assert reasoner(axioms).is_consistent()
        except LodeError as refusal:
            assert "not regular" in str(refusal)
        else:
            yield [*axioms, *links], [*simple, *links]
    pytest.fail("no input needed its chains")


def about(names, statements):
    facts = LeastModel(statements).about_names()
    return {each for each in facts if (each.concept if isinstance(each, Instance) else each.property) in names}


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
    for seed in range(3):
        told = [*ontology(text).axioms(), *some_links(Random(seed))]
        assert derived(told, engine) == LeastModel(told).about_names()


@pytest.mark.oracle(seeds=15)
def test_links_and_etypes_follow_along_paths(seed):
    for told, without_chains in regular_inputs(random := Random(seed)):
        tbox = [*(some_class_axiom(random) for _ in range(3)), Instance(*map(random.choice, (ETYPES, ENTITIES)))]
        if about(ETYPES, told + tbox) != about(ETYPES, without_chains + tbox):
            assert derived(told + tbox) == LeastModel(told + tbox).about_names(), list(map(str, told + tbox))
            break


@pytest.mark.oracle(seeds=6)
def test_rules_see_the_links_between_names(seed):
    for told, without_chains in regular_inputs(random := Random(seed)):
        seen, made = random.sample(PROPERTIES, 2)
        rule = Rule([Relation(seen, X, Y)], [Relation(made, X, Y)])
        if about([seen], told) - about([seen], without_chains) and about([made], [*told, rule]) != about([made], told):
            assert derived([*told, rule]) == LeastModel([*told, rule]).about_names(), list(map(str, [*told, rule]))
            break


@pytest.mark.oracle(seeds=6)
def test_keys_see_the_links_between_names(seed):
    def share_a_target(statements):
        links = about([prop], statements)
        return any({Relation(prop, each, target) for each in pair} <= links for target in ENTITIES)

    wanted = {True, False}
    for told, without_chains in regular_inputs(random := Random(seed)):
        prop, pair = random.choice(PROPERTIES), random.sample(ENTITIES, 2)
        if not share_a_target(without_chains) and (is_one := share_a_target(told)) in wanted:
            keyed = [*told, Key(ETYPES[0], [prop]), *(Instance(ETYPES[0], each) for each in pair)]
            assert (pair[1] in reasoner(keyed).classify().equivalents(pair[0])) == is_one, list(map(str, keyed))
            if not (wanted := wanted - {is_one}):
                break


@pytest.mark.oracle(seeds=10)
def test_the_taxonomy_has_the_sub_properties_that_chains_imply(seed):
    """With a loop at everything, a chain can put one property below another. One link shows which."""
    start, end = ENTITIES[:2]
    for told, _ in regular_inputs(random := Random(seed)):
        axioms, looping = told[:4], random.choice(PROPERTIES)
        loops = [Relation(looping, each, each) for each in (start, end)]

        def above(statements):
            facts = {prop: LeastModel([*statements, Relation(prop, start, end)]).facts for prop in PROPERTIES}
            return {sub: {sup for sup in PROPERTIES if Relation(sup, start, end) in facts[sub]} for sub in PROPERTIES}

        if (expected := above([*axioms, *loops])) != above(axioms):
            taxonomy = reasoner([*axioms, Characteristic(Trait.REFLEXIVE, looping)]).classify()
            for prop in taxonomy.properties:
                higher = {each for parent in taxonomy.parents(prop) for each in expected[parent]}
                assert {prop, *taxonomy.equivalents(prop), *higher} == expected[prop], list(map(str, axioms))
            break
