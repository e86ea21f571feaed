"""The values that data ranges leave, against trying many values one by one."""

from random import Random

import pytest
from generators.redrawing import assume, redrawn
from shorthand import statement

from lode_rdf.logic.concepts import And, Facet, Not, OneOf, Or, Restricted
from lode_rdf.logic.dtypes import BOUND_FACETS, LENGTH_FACETS, Dtypes
from lode_rdf.logic.names import OWL, XSD, Dtype, Value
from lode_rdf.logic.values import identity
from lode_rdf.proofs.atoms import ValueWitness
from lode_rdf.proofs.value_sets import ValueSets

SOME_VALUE = ValueWitness.called("v")
ZONES = ("", "Z", "+14:00", "-14:00")


def values(word, texts):
    return [Value(str(text), Dtype(word if ":" in word else XSD + word)) for text in texts]


INTEGERS = values("integer", [*range(-3, 5), 127, 128, -200, 10**6])
DECIMALS = values("decimal", [n / 8 for n in range(-20, 28)]) + values(OWL + "rational", ["1/3", "-4/3", "7/3"])
DAYS = values("date", [f"2000-01-0{day}{zone}" for day in range(1, 6) for zone in ZONES])
YEARS = values("gYear", [f"{year}{zone}" for year in range(1999, 2003) for zone in ZONES])
DOUBLES = values("double", ["-INF", "-1", "-0.0", "0.0", "0.5", "1", "2", "INF", "NaN"])
TEXTS = values("string", ["", "a", "b", " a", "ab", "a b", "abcd"]) + values("boolean", ["true", "false"])
ALL = [*INTEGERS, *DECIMALS, *DAYS, *YEARS, *DOUBLES, *TEXTS]
FAMILIES = [
    (["integer", "decimal", "byte", "positiveInteger"], INTEGERS[:8] + DECIMALS[::6]),
    (["date"], DAYS),
    (["gYear"], YEARS),
    (["double"], DOUBLES),
    (["string", "token", "boolean"], TEXTS),
]


def data_range(random, family, depth):
    words, members = family
    dtype = Dtype(XSD + random.choice(words))
    match random.randrange(7 if depth else 4):
        case 0:
            return dtype
        case 1:
            return OneOf(random.sample(members, 2))
        case 2 | 3:
            facets, limits = (LENGTH_FACETS, INTEGERS[3:7]) if members is TEXTS else (BOUND_FACETS, members)
            return Restricted(dtype, [Facet(each, random.choice(limits)) for each in random.sample([*facets], 2)])
        case 4:
            return Not(data_range(random, family, depth - 1))
    return random.choice([And, Or])([data_range(random, family, depth - 1) for _ in range(2)])


@pytest.mark.oracle(seeds=3)
@pytest.mark.parametrize("family", FAMILIES, ids=lambda family: family[0][0])
@redrawn
def test_no_value_that_fits_is_left_out(seed, family):
    random = Random(seed)
    drawn = [[data_range(random, family, 2) for _ in range(2)] for _ in range(10)]
    listed = [(ranges, few) for ranges in drawn if (few := ValueSets().candidates(ranges, SOME_VALUE)) is not None]
    assume(listed)
    for ranges, few in listed:
        fitting = {identity(each) for each in ALL if Dtypes().contains(And(ranges), each)}
        assert fitting <= {*map(identity, few)}, And(ranges)


@pytest.mark.parametrize(
    ("text", "left"),
    [
        ("Integer[> 1, < 2]", []),
        ("Real[> 1, < 2]", None),
        ("Real[≥ 1, ≤ 1]", ["1"]),
        ("Integer[≥ 1, ≤ 4] ⊓ ¬{2}", ["1", "3", "4"]),
        ("Natural ⊓ Integer[< 2]", ["0", "1"]),
        ("Integer ⊓ String", []),
        ("Boolean ⊓ ¬{true}", ["false"]),
        ("Date[> 2000-01-01, < 2000-01-01]", []),
        ('xsd:gYear[> "2000"^^xsd:gYear, < "2001"^^xsd:gYear]', []),
        ("String[minLength 3] ⊓ String[maxLength 2]", []),
        ('String[pattern "a+"] ⊓ ¬String[pattern "a+"]', []),
        ('String[pattern "a+"]', None),
    ],
)
def test_what_is_left(text, left):
    few = ValueSets().candidates([statement(f"Range(d, {text})").concept], SOME_VALUE)
    assert (few and sorted(each.text for each in few)) == left
