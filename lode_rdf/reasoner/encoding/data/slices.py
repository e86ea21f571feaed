"""Values that the engines lack, such as dates, stand in as integers far beyond any number in use.

Each value space gets a slice of its own up there, in which equality and order are kept. Moments are numbered without
gaps, so that a range has as many integers as it has values: none lies between one year and the next.
"""

from collections.abc import Callable, Hashable
from functools import lru_cache

from lode_rdf.logic.concepts import Facet, Or, Restricted
from lode_rdf.logic.names import XSD, Concept, Dtype, Value
from lode_rdf.logic.values import DAY, MOMENT_PATTERNS, USUAL_YEAR, ZONE_SPREAD, Meaning, Moment, midnight

FLOOR = 10**60
SPACES = (*MOMENT_PATTERNS, "duration", "base64Binary", "XMLLiteral")
INTEGER = Dtype(XSD + "integer")
ALL = Restricted(INTEGER, (Facet(XSD + "minInclusive", Value(str(FLOOR), INTEGER)),))

_WIDTH = 10**66  # of a slice: values with no zone lie before its origin, and those with one from there on
_SECOND = 10**40  # in ticks, which are much finer than any time that can be written
_HORIZON = 10**21 * _SECOND  # and this is much later
_ZONES = range(-ZONE_SPREAD // 60, ZONE_SPREAD // 60 + 1)
_MEAN_MONTH = 146097 * DAY // 4800


class Slices:
    def __init__(self) -> None:
        self._unordered: dict[Hashable, int] = {}

    def value(self, meaning: Meaning) -> Value:
        if not isinstance(moment := meaning.point, Moment):
            return integer(_origin(meaning.space) + self._unordered.setdefault(meaning, len(self._unordered)))
        return integer(_place(meaning.space, int(moment.seconds * _SECOND), moment.zone))


def integer(number: int) -> Value:
    return Value(str(number), INTEGER)


def between(first: int, end: int) -> Concept:
    return Restricted(INTEGER, (Facet(XSD + "minInclusive", integer(first)), Facet(XSD + "maxExclusive", integer(end))))


def whole(space: str, *, only_zoned: bool = False) -> Concept:
    if space not in MOMENT_PATTERNS:
        return between(_origin(space), _origin(space) + _WIDTH // 2)
    return between(_place(space, -_HORIZON, _ZONES[0] if only_zoned else None), _place(space, _HORIZON, _ZONES[0]))


def bounded(space: str, facet_iri: str, bound: Moment) -> Concept:
    """The moments that meet a bound such as xsd:minInclusive."""
    is_lower, halves = facet_iri.startswith(XSD + "min"), []
    for zone in (None, _ZONES[0]):
        seconds, inclusive = bound.seconds, facet_iri.endswith("Inclusive")
        if (zone is None) != (bound.zone is None):
            seconds, inclusive = seconds + (ZONE_SPREAD if is_lower else -ZONE_SPREAD), False
        cut = int(seconds * _SECOND) + (is_lower != inclusive)
        ticks = (cut, _HORIZON) if is_lower else (-_HORIZON, cut)
        halves.append(between(*(_place(space, tick, zone) for tick in ticks)))
    return Or(tuple(halves))


def _origin(space: str) -> int:
    return FLOOR + (SPACES.index(space) + 1) * _WIDTH


@lru_cache(maxsize=1 << 14)
def _place(space: str, tick: int, zone: int | None) -> int:
    """Of the first value from this instant on. The values at one instant are in the order of their zones."""
    count = _COUNTS[space]
    if zone is None:
        return _origin(space) + count(tick) - count(_HORIZON)
    if space == "dateTime":  # every zone has a value at every tick
        return _origin(space) + (tick + _HORIZON) * len(_ZONES) + _ZONES.index(zone)
    earlier = sum(count(tick + each * 60 * _SECOND + (each < zone)) for each in _ZONES)
    return _origin(space) + earlier - count(-_HORIZON) * len(_ZONES)


def _days(tick: int) -> int:
    return -(-tick // (DAY * _SECOND))


def _months(tick: int) -> int:
    month = tick // (_MEAN_MONTH * _SECOND) + 1970 * 12
    return month + sum(_month_start(each) < tick for each in (month - 1, month, month + 1)) - 1


@lru_cache(maxsize=16)
def _month_start(month: int) -> int:
    return midnight(month // 12, month % 12 + 1, 1) * _SECOND


def _within(count: Callable[[int], int], size: int) -> Callable[[int], int]:
    """For a space with a few values, which recur."""
    first = count(midnight(USUAL_YEAR, 1, 1) * _SECOND)
    return lambda tick: min(max(count(tick) - first, 0), size)


# How many values with no zone lie before a tick, counting from some fixed one.
_COUNTS: dict[str, Callable[[int], int]] = {
    "dateTime": int,
    "date": _days,
    "gYearMonth": _months,
    "gYear": lambda tick: -(-_months(tick) // 12),
    "time": _within(int, DAY * _SECOND),
    "gMonthDay": _within(_days, 366),
    "gDay": _within(_days, 31),
    "gMonth": _within(_months, 12),
}
