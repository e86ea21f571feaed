"""What HermiT says of values and data ranges, against `Dtypes`, which knows nothing of how they are encoded."""

from itertools import pairwise, product
from random import Random

import pytest
from generators.values import FAMILIES, NEIGHBOURS, ZONES, xsd

from lode_rdf.logic.concepts import And, AtLeast, Not, OneOf, Some
from lode_rdf.logic.dtypes import Dtypes
from lode_rdf.logic.names import Attribute, Entity, Etype
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Characteristic, Equivalence, Inclusion, Instance, Range, Relation, Trait
from lode_rdf.logic.values import meaning, order
from lode_rdf.reasoner.encoding.data.slices import Slices
from lode_rdf.reasoner.reasoner import Reasoner

HAS, ONE, INSIDE = Attribute("urn:test:has"), Entity("urn:test:one"), Etype("urn:test:Inside")

contains = Dtypes().contains
families = pytest.mark.parametrize("kind", FAMILIES, ids=lambda kind: kind.__name__)


def reasoner(*statements):
    """Everything here can be encoded exactly, so a warning is a failure."""
    return Reasoner(Ontology(statements), timeout=30, warn=pytest.fail)


def parting(family, random, values):
    """A range that holds some of the values and lacks others, so that no seed is vacuous."""
    drawn = (family.range(random) for _ in range(1000))
    return next(each for each in drawn if {contains(each, value) for value in values} == {True, False})


@families
@pytest.mark.oracle(seeds=1)
def test_which_values_are_in_a_range(kind, seed):
    family = kind(random := Random(seed))
    values = family.values + [random.choice(other(random).values) for other in random.sample(FAMILIES, 2)]
    holders = {Entity(f"urn:test:holder{index}"): value for index, value in enumerate(values)}
    told, asked = (parting(family, random, values) for _ in range(2))
    facts = [Relation(HAS, *pair) for pair in holders.items()]
    kb = reasoner(*facts, Characteristic(Trait.FUNCTIONAL, HAS), Equivalence((INSIDE, Some(HAS, told))))
    for query, meant in ((INSIDE, told), (Some(HAS, asked), asked), (Some(HAS, Not(asked)), Not(asked))):
        assert set(kb.find(query)) == {each for each, value in holders.items() if contains(meant, value)}, str(meant)
    assert set(kb.find(HAS)) == set(holders.items())
    several = random.sample(values, 5)
    count = len({meaning(each) for each in several if contains(asked, each)})
    kb = reasoner(*(Relation(HAS, ONE, value) for value in several))
    answers = [kb.ask(Instance(AtLeast(count + more, HAS, asked), ONE)) for more in (0, 1)]
    assert (answers[0], bool(answers[1])) == ("yes", False), f"{asked} {count}"
    for value in random.sample(values, 2):
        fact, inside = Relation(HAS, ONE, value), contains(asked, value)
        assert bool(reasoner(fact).ask(Instance(Some(HAS, asked), ONE))) == inside, f"{asked} {value}"
        assert reasoner(fact, Range(HAS, asked)).is_consistent() == inside, f"{asked} {value}"


@families
@pytest.mark.oracle(seeds=1)
def test_which_spellings_are_one_value(kind, seed):
    family = kind(random := Random(seed))
    pairs = random.sample(list(product(family.values, repeat=2)), len(family.values) ** 2)
    pairs.sort(key=lambda pair: pair[0] == pair[1])
    for same in (True, False, False):
        pairs.remove(pair := next(each for each in pairs if (meaning(each[0]) == meaning(each[1])) == same))
        facts = (Relation(HAS, ONE, value) for value in pair)
        assert reasoner(*facts, Characteristic(Trait.FUNCTIONAL, HAS)).is_consistent() == same, pair


@families
@pytest.mark.oracle(seeds=1)
def test_how_many_values_a_range_has_and_which_ranges_include_it(kind, seed):
    family = kind(random := Random(seed))
    visible = [value for value in family.values if contains(family.window, value)]
    part, other = And((family.window, parting(family, random, visible))), parting(family, random, visible)
    kb = reasoner(Equivalence((INSIDE, Some(HAS, part))))
    for few in (part, And((part, other)), And((part, Not(other)))):
        members = {meaning(value): value for value in visible if contains(few, value)}
        assert kb.ask(Inclusion(INSIDE, Some(HAS, few))) == (
            "yes" if all(contains(few, each) for each in visible if contains(part, each)) else "no"
        ), str(few)
        if members:
            assert kb.ask(And((few, Not(OneOf(tuple(members.values())))))) == "no", str(few)
        if len(members) <= 3:  # HermiT tries every way to deal more among the parts of a union
            counts = [kb.ask(AtLeast(len(members) + more, HAS, few)) for more in (0, 1)]
            assert counts == ["yes", "no"], str(few)


@pytest.mark.parametrize(("word", "days"), [(word, days) for word, rows in NEIGHBOURS.items() for days in rows[:2]])
def test_moments_are_numbered_in_order_and_without_gaps(word, days):
    def place(text):
        return int(Slices().value(meaning(xsd(word, text))).text)

    assert [place(day) - place(days[0]) for day in days] == [0, 1, 2]
    for edge in ("+14:00", "-14:00"):
        centre = meaning(xsd(word, days[1] + edge))
        points = {day + zone: meaning(xsd(word, day + zone)) for day in days for zone in ZONES}
        near = [text for text, point in points.items() if abs(point.point.seconds - centre.point.seconds) <= 180]
        near.sort(key=place)
        assert [place(text) - place(near[0]) for text in near] == list(range(len(near)))
        assert all(order(points[first], points[second]) <= 0 for first, second in pairwise(near))
        assert len(near) >= 4
