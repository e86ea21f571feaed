"""The numbers of owl:real, in the forms that the engines get right.

HermiT fails when it compares a fraction that is no decimal, such as 1/3. So those get a slice of their own (see
`slices`), which is a second number line.
"""

import math
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction

from lode_rdf.logic.concepts import Facet, Not, OneOf, Restricted, intersection, union
from lode_rdf.logic.names import OWL, XSD, Concept, Dtype, Value
from lode_rdf.logic.values import INTEGER_BOUNDS, is_decimal
from lode_rdf.reasoner.encoding.data.slices import FLOOR, INTEGER, between, integer

DECIMAL, RATIONAL, REAL = Dtype(XSD + "decimal"), Dtype(OWL + "rational"), Dtype(OWL + "real")
LARGEST = 10**50  # whole part or denominator, where there are slices

Bounds = Mapping[Facet, Fraction]

_MIN, _MAX, _BELOW = XSD + "minInclusive", XSD + "maxInclusive", XSD + "maxExclusive"
_FINENESS = 10**10 * LARGEST**2  # so that any two numbers have many places between them
_ORIGIN, _REACH = 10**180, 10**170
_LEAST_INT = -(2**31)


def value(number: Fraction) -> Value:
    """One spelling for each number: HermiT would count 0.5 and 1/2 as two."""
    if number.denominator == 1:
        return integer(number.numerator)
    if not is_decimal(number):
        return integer(_ORIGIN + math.floor(number * _FINENESS))
    places = number.denominator.bit_length()
    sign, digits, _ = Decimal(int(number * 10**places)).as_tuple()
    return Value(f"{Decimal((sign, digits, -places)):f}".rstrip("0"), DECIMAL)


def bounded(dtype: Dtype, bounds: Bounds, *, sliced: bool) -> Concept:
    if limits := INTEGER_BOUNDS.get(dtype.iri.removeprefix(XSD)):
        return _integers(*limits, bounds, sliced=sliced)
    facets = [_decimal_bound(*each) for each in bounds.items()] + [Facet(_BELOW, integer(FLOOR))] * sliced
    line = _limited(REAL if dtype == REAL else DECIMAL, facets)
    if any(abs(bound) >= -_LEAST_INT - 1 for bound in bounds.values()):  # HermiT overflows when it rounds these
        line = union([_integers(-math.inf, math.inf, bounds, sliced=sliced), intersection([line, Not(INTEGER)])])
    return union([line, _fractions(bounds)]) if sliced and dtype != DECIMAL else line


def _integers(low: float, high: float, bounds: Bounds, *, sliced: bool) -> Concept:
    low = max([low, *(_cut(*each) for each in bounds.items() if _is_lower(each[0]))])
    high = min(
        [high, FLOOR - 1 if sliced else high, *(_cut(*each) - 1 for each in bounds.items() if not _is_lower(each[0]))]
    )
    if low == _LEAST_INT:  # HermiT skips the ten integers below this bound when it negates it
        wider = _integers(low - 1, high, {}, sliced=sliced)
        return intersection([wider, Not(OneOf((integer(_LEAST_INT - 1),)))])
    ends = ((_MIN, low), (_MAX, high))
    return _limited(INTEGER, [Facet(iri, integer(int(end))) for iri, end in ends if abs(end) != math.inf])


def _fractions(bounds: Bounds) -> Concept:
    """The rationals that are no decimals."""
    firsts, ends = [-_REACH], [_REACH]
    for facet, bound in bounds.items():
        place = math.floor(bound * _FINENESS)
        (firsts if _is_lower(facet) else ends).append(place if is_decimal(bound) else _cut(facet, Fraction(place)))
    return between(_ORIGIN + max(firsts), _ORIGIN + min(ends))


def _decimal_bound(facet: Facet, bound: Fraction) -> Facet:
    """A decimal that is close enough to 1/3 parts the decimals in use just as 1/3 does."""
    if is_decimal(bound):
        return Facet(facet.iri, value(bound))
    return Facet(_MIN if _is_lower(facet) else _BELOW, value(Fraction(math.floor(bound * _FINENESS), _FINENESS)))


def _cut(facet: Facet, bound: Fraction) -> int:
    """The first integer that meets a lower bound, or that fails an upper one."""
    return math.ceil(bound) if facet.iri in (_MIN, _BELOW) else math.floor(bound) + 1


def _is_lower(facet: Facet) -> bool:
    return facet.iri.startswith(XSD + "min")


def _limited(dtype: Dtype, facets: list[Facet]) -> Concept:
    return Restricted(dtype, tuple(facets)) if facets else dtype
