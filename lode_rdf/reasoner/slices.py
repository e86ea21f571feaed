"""Values that the engines lack, such as dates, stand in as integers far beyond any number in use.

Each value space gets a slice of its own up there, in which equality and order are kept.
"""

import math
from collections.abc import Hashable
from fractions import Fraction

from lode_rdf.logic.concepts import Facet, Or, Restricted
from lode_rdf.logic.names import XSD, Concept, Dtype, Value
from lode_rdf.logic.values import MOMENT_PATTERNS, Meaning, Moment

FLOOR = 10**60
SPACES = (*MOMENT_PATTERNS, "duration", "base64Binary", "XMLLiteral")
INTEGER = Dtype(XSD + "integer")
ALL = Restricted(INTEGER, (Facet(XSD + "minInclusive", Value(str(FLOOR), INTEGER)),))

_WIDTH = 10**56  # of half a slice: values with no zone come first, then those with one
_ZONES = 2048  # places for one instant, a different value in each zone
_ZONE_SPREAD = 14 * 3600  # how far apart two moments must be to have an order when only one has a zone


class Slices:
    def __init__(self) -> None:
        self._unordered: dict[Hashable, int] = {}

    def value(self, meaning: Meaning) -> Value:
        match meaning.point:
            case Moment(seconds, None):
                return integer(_origin(meaning.space, zoned=False) + int(seconds * _rate(meaning.space, zoned=False)))
            case Moment(seconds, int(zone)):
                tick = int(seconds * _rate(meaning.space, zoned=True))
                return integer(_origin(meaning.space, zoned=True) + tick * _ZONES + zone + _ZONES // 2)
        return integer(_origin(meaning.space, zoned=False) + self._unordered.setdefault(meaning, len(self._unordered)))


def integer(number: int) -> Value:
    return Value(str(number), INTEGER)


def whole(space: str, *, only_zoned: bool = False) -> Concept:
    return _between(_origin(space, zoned=only_zoned) - _WIDTH // 2, _origin(space, zoned=True) + _WIDTH // 2)


def bounded(space: str, facet_iri: str, bound: Moment) -> Concept:
    """The moments that meet a bound such as xsd:minInclusive."""
    is_lower, halves = facet_iri.startswith(XSD + "min"), []
    for zoned in (False, True):
        seconds, inclusive = bound.seconds, facet_iri.endswith("Inclusive")
        if zoned != (bound.zone is not None):
            seconds, inclusive = seconds + (_ZONE_SPREAD if is_lower else -_ZONE_SPREAD), False
        tick, origin = seconds * _rate(space, zoned=zoned), _origin(space, zoned=zoned)
        cut = origin + (math.ceil(tick) if is_lower == inclusive else math.floor(tick) + 1) * (_ZONES if zoned else 1)
        halves.append(_between(cut, origin + _WIDTH // 2) if is_lower else _between(origin - _WIDTH // 2, cut))
    return Or(tuple(halves))


def _origin(space: str, *, zoned: bool) -> int:
    return FLOOR + (2 * SPACES.index(space) + zoned + 1) * _WIDTH


def _rate(space: str, *, zoned: bool) -> Fraction:
    """Ticks a second. Plain dates count in days, so that none lies between one day and the next."""
    if space in ("dateTime", "time"):
        return Fraction(10**30)
    return Fraction(1, 60 if zoned else 86400)


def _between(first: int, end: int) -> Concept:
    return Restricted(INTEGER, (Facet(XSD + "minInclusive", integer(first)), Facet(XSD + "maxExclusive", integer(end))))
