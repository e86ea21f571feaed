"""Small knowledge bases over a few names, dense enough for things to follow from them."""

from lode_rdf.logic.concepts import And, AtLeast, AtMost, HasSelf, HasValue, Not, OneOf, Only, Or, Some
from lode_rdf.logic.names import BOTTOM, DEFAULT_NAMESPACE, TOP, Entity, Etype, Inverse, ObjectProperty
from lode_rdf.logic.statements import (
    Chain,
    Characteristic,
    Different,
    Disjointness,
    DisjointProperties,
    Domain,
    Equivalence,
    Inclusion,
    Instance,
    NegativeRelation,
    Range,
    Relation,
    Same,
    SubProperty,
    Trait,
)

ETYPES = [Etype(DEFAULT_NAMESPACE + word) for word in "ABCD"]
ENTITIES = [Entity(DEFAULT_NAMESPACE + word) for word in "abc"]
SIMPLE = [ObjectProperty(DEFAULT_NAMESPACE + word) for word in "rs"]
COMPOSITE = ObjectProperty(DEFAULT_NAMESPACE + "t")  # never counted and never below another, so all is OWL 2 DL
PROPERTIES = [*SIMPLE, COMPOSITE]


def role(random, among=PROPERTIES):
    chosen = random.choice(among)
    return Inverse(chosen) if random.random() < 0.25 else chosen


def concept(random, depth=2):
    if depth == 0 or random.random() < 0.35:
        return random.choice([*ETYPES * 4, TOP, BOTTOM])
    first, second = concept(random, depth - 1), concept(random, depth - 1)
    return random.choice(
        [
            *[Not(first), And((first, second)), Or((first, second))] * 2,
            *[Some(role(random), first), Only(role(random), first)] * 2,
            AtLeast(random.randrange(3), role(random, SIMPLE), first),
            AtMost(random.randrange(3), role(random, SIMPLE), first),
            OneOf(random.sample(ENTITIES, random.randint(1, 2))),
            HasValue(role(random), random.choice(ENTITIES)),
            HasSelf(role(random, SIMPLE)),
        ]
    )


def statement(random):
    first, second = random.choice(ENTITIES), random.choice(ENTITIES)
    rare = [
        Same(random.sample(ENTITIES, 2)),
        Different(random.sample(ENTITIES, 2)),
        NegativeRelation(role(random), first, second),
        Disjointness((concept(random, 1), concept(random, 1))),
        Domain(role(random), concept(random, 1)),
        Range(role(random), concept(random, 1)),
        DisjointProperties((role(random, SIMPLE), role(random, SIMPLE))),
    ]
    about_properties = [
        SubProperty(role(random, SIMPLE), role(random)),
        Chain((role(random, SIMPLE), role(random, SIMPLE)), COMPOSITE),
        Chain(tuple(random.sample([COMPOSITE, role(random, SIMPLE)], 2)), COMPOSITE),
        Characteristic(random.choice([Trait.TRANSITIVE, Trait.SYMMETRIC]), COMPOSITE),
        Characteristic(
            random.choice([trait for trait in Trait if trait is not Trait.TRANSITIVE]), role(random, SIMPLE)
        ),
    ]
    return random.choice(
        [
            *[Inclusion(random.choice(ETYPES), concept(random)), Instance(concept(random), first)] * 2,
            *[Relation(role(random), first, second), random.choice(about_properties)] * 2,
            Inclusion(concept(random, 1), concept(random)),
            Equivalence((random.choice(ETYPES), concept(random))),
            *[random.choice(rare)] * 2,
        ]
    )
