import datetime
from decimal import Decimal
from fractions import Fraction

import pytest

import lode_rdf as lode
from lode_rdf.logic.conformance import as_value

CET = datetime.timezone(datetime.timedelta(hours=1))


def value(written):
    return lode.parse(f"has(a, {written})").assertions[0].object


@pytest.mark.parametrize(
    "given",
    [
        *(True, -42, 10**30, Decimal("1.850"), Fraction(1, 3), "text"),
        *(datetime.date(1, 1, 1), datetime.datetime(1990, 5, 15, 0, 30, 1, 250, CET), datetime.datetime(9999, 1, 1)),
        *(datetime.time(0, 15, tzinfo=CET), datetime.time(23, 59), datetime.timedelta(days=-3, microseconds=7)),
    ],
    ids=repr,
)
def test_a_python_value_comes_back_as_it_was(given):
    assert repr(as_value(given).to_python()) == repr(given)


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ('"+07"^^xsd:byte', 7),
        ('"1e3"^^xsd:double', 1000.0),
        ('"-INF"^^xsd:float', float("-inf")),
        ('"0"^^xsd:boolean', False),
        ('"6869"^^xsd:hexBinary', b"hi"),
        ('"2020-12-31T24:00:00"^^xsd:dateTime', datetime.datetime(2021, 1, 1)),
        ('"gatto"@it', "gatto"),
    ],
)
def test_other_spellings(written, expected):
    assert repr(value(written).to_python()) == repr(expected)


@pytest.mark.parametrize(
    "written",
    [
        *("1,85m", '"many"^^xsd:integer', '"P1M"^^xsd:duration', '"1990"^^xsd:gYear', '"12000-01-01"^^xsd:date'),
        *('"1990-05-15+02:00"^^xsd:date', '"10:00:00.0000001"^^xsd:time'),
    ],
)
def test_what_python_cannot_hold_exactly_stays_text(written):
    assert value(written).to_python() == value(written).text


def test_int_and_float():
    assert (int(value("42")), float(value("1,85"))) == (42, 1.85)
    with pytest.raises(ValueError, match="1,85m"):
        float(value("1,85m"))
