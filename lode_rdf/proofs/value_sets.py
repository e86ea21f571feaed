"""Which values some data ranges leave possible. It may leave in too many, but never too few.

The bounds and the values that the ranges mention cut each value space into regions, within which no range tells two
values apart. One sample from each region then decides it.
"""

import math
import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date, timedelta
from fractions import Fraction
from functools import partial
from itertools import pairwise, product
from typing import NamedTuple, TypeAlias

from lode_rdf.logic.concepts import Facet, Not, OneOf, Restricted, conjuncts
from lode_rdf.logic.dtypes import BOUND_FACETS, LENGTH_FACETS, Connectives, Dtypes, in_builtin, meets
from lode_rdf.logic.names import DATA, OWL, RDF, XSD, Concept, Dtype, Node, Value
from lode_rdf.logic.statements import BuiltIn, DtypeDefinition
from lode_rdf.logic.values import (
    DAY,
    INTEGER_BOUNDS,
    MOMENT_PATTERNS,
    STRING_DTYPES,
    ZONE_SPREAD,
    Meaning,
    Moment,
    identity,
    is_decimal,
    is_ill_typed,
    is_known,
    meaning,
    midnight,
    order,
)

Verdict: TypeAlias = Callable[[Concept], bool | None]  # of a leaf of a data range; None where it is open

_MOST_LISTED = 16
_MOST_OPEN_LEAVES = 8
_TWO_VALUED = Connectives[bool](operator.not_, all, any)
_BROAD = (OWL + "real", RDF + "PlainLiteral", RDF + "langString")
_NARROWED = {XSD + word for word in STRING_DTYPES} - {XSD + "string"}
_UNORDERED = ("string", "langString", "anyURI", "hexBinary", "base64Binary", "duration", "any other")
_TRUTHS = [Value(word, Dtype(XSD + "boolean")) for word in ("false", "true")]


class _Region(NamedTuple):
    sample: Meaning
    members: list[Value] | None = None  # if they are few


class ValueSets:
    def __init__(self, definitions: Iterable[DtypeDefinition] = ()) -> None:
        self._dtypes = Dtypes(definitions)

    def entails(self, ranges: Sequence[Concept], node: Node, wanted: Concept) -> bool:
        return self.candidates([*ranges, Not(wanted)], node) == []

    def candidates(self, ranges: Sequence[Concept], node: Node) -> list[Value] | None:
        """What a value or a witness may be, if it is in all these ranges. None if there are too many to list."""
        ranges = [OneOf((node,)), *ranges] if isinstance(node, Value) else ranges
        leaves = list(dict.fromkeys(leaf for each in ranges for leaf in self._dtypes.leaves(each)))
        listed = next((part for each in ranges for part in conjuncts(each) if isinstance(part, OneOf)), None)
        mentioned = _members([listed]) if listed else [*_members(leaves), *_bounds(leaves), *_TRUTHS]
        distinct = {identity(value): value for value in reversed(mentioned)}
        found = [each for each in reversed(distinct.values()) if self._allows(ranges, leaves, partial(_of_value, each))]
        for region in () if listed else _regions(leaves, mentioned):
            if self._allows(ranges, leaves, partial(_of_region, region.sample)):
                if region.members is None:
                    return None
                found += region.members
        return found if listed or len(found) <= _MOST_LISTED else None

    def _allows(self, ranges: Sequence[Concept], leaves: list[Concept], verdict: Verdict) -> bool:
        """Whether the open leaves can be so decided that all the ranges hold."""
        verdicts = {leaf: verdict(leaf) for leaf in leaves}
        undecided = [leaf for leaf in leaves if verdicts[leaf] is None]
        if len(undecided) > _MOST_OPEN_LEAVES:
            return True
        for guesses in product((True, False), repeat=len(undecided)):
            verdicts.update(zip(undecided, guesses, strict=True))
            if all(self._dtypes.fold(each, _TWO_VALUED, lambda leaf: bool(verdicts[leaf])) for each in ranges):
                return True
        return False


def comparison_holds(atom: BuiltIn) -> bool:
    """Whether it is a SWRL comparison of two values, and true."""
    from lode_rdf.models.data_ranges import UndecidedError, builtin_holds

    try:
        return all(isinstance(each, Value) and meaning(each) for each in atom.arguments) and builtin_holds(atom)
    except UndecidedError:
        return False


def _members(leaves: Iterable[Concept]) -> list[Value]:
    return [each for leaf in leaves if isinstance(leaf, OneOf) for each in leaf.members if isinstance(each, Value)]


def _bounds(leaves: Iterable[Concept], facets: Iterable[str] = BOUND_FACETS) -> list[Value]:
    return [each.value for leaf in leaves if isinstance(leaf, Restricted) for each in leaf.facets if each.iri in facets]


def _of_value(value: Value, leaf: Concept) -> bool | None:
    if isinstance(leaf, Restricted):
        return meets(leaf.facets, value)
    return None if is_ill_typed(value) and leaf == value.dtype else Dtypes().contains(leaf, value)


def _of_region(sample: Meaning, leaf: Concept) -> bool | None:
    match leaf:
        case OneOf():
            return False if all(map(meaning, _members([leaf]))) else None
        case Restricted(_, facets):
            verdicts = {_meets(sample, facet) for facet in facets}
            return False if False in verdicts else None if None in verdicts else True
        case Dtype(iri) if iri == OWL + "rational" and isinstance(sample.point, Fraction):
            return is_decimal(sample.point) or None  # a third stands for the irrational numbers too
        case Dtype(iri) if iri in _NARROWED and sample.space == "string":
            return None
        case Dtype(iri) if is_known(iri) or iri in _BROAD:
            return in_builtin(iri, sample)
    return leaf == DATA or None


def _meets(sample: Meaning, facet: Facet) -> bool | None:
    if (limit := meaning(facet.value)) is None:
        return None
    if facet.iri in BOUND_FACETS and sample.space == limit.space and sample.space not in _UNORDERED:
        return (sign := order(sample, limit)) is not None and bool(BOUND_FACETS[facet.iri](sign, 0))
    if facet.iri in LENGTH_FACETS and isinstance(sample.point, int) and isinstance(limit.point, Fraction):
        return bool(LENGTH_FACETS[facet.iri](sample.point, limit.point))
    return None


def _regions(leaves: list[Concept], mentioned: list[Value]) -> Iterator[_Region]:
    """Together they hold every value that is not mentioned. An unordered one has a length for its sample."""
    points = [point for point in map(meaning, mentioned) if point]
    limits = [point.point for point in map(meaning, _bounds(leaves, LENGTH_FACETS)) if point]
    lengths = {0, *(max(int(each) + step, 0) for each in limits if isinstance(each, Fraction) for step in (0, 1))}
    yield from (_Region(Meaning(space, length)) for space in _UNORDERED for length in lengths)
    yield from _numbers(leaves, {each.point for each in points if isinstance(each.point, Fraction)})
    for space in ("float", "double"):
        cuts = {0.0, *(float(str(each.point)) for each in points if each.space == space)}
        around = (math.nextafter(cut, side) for cut in cuts for side in (-math.inf, math.inf))
        yield from (_Region(Meaning(space, repr(each))) for each in (0.0, math.nan, *around))
    for space in MOMENT_PATTERNS:
        in_space = (each.point for each in points if each.space == space)
        yield from _moments(space, [each for each in in_space if isinstance(each, Moment)])


def _numbers(leaves: list[Concept], mentioned: set[Fraction]) -> Iterator[_Region]:
    ends = (end for leaf in leaves if isinstance(leaf, Dtype) for end in INTEGER_BOUNDS.get(leaf.local, ()))
    cuts = sorted({Fraction(0), *mentioned, *(Fraction(end) for end in ends if math.isfinite(end))})
    yield from (_Region(Meaning("number", cut), [_integer(int(cut))]) for cut in cuts if cut not in mentioned)
    for low, high in pairwise([cuts[0] - 2 * _MOST_LISTED, *cuts, cuts[-1] + 2 * _MOST_LISTED]):
        if (first := math.floor(low) + 1) < high:
            few = [*map(_integer, range(first, math.ceil(high)))] if high - first <= _MOST_LISTED else None
            yield _Region(Meaning("number", Fraction(first)), few)
        step = Fraction(1, 2 ** (math.ceil(8 / (min(high, Fraction(first)) - low)).bit_length()))
        decimal = (math.floor(low / step) + 1) * step
        yield from (_Region(Meaning("number", each)) for each in (decimal, decimal + step / 3))


def _moments(space: str, mentioned: list[Moment]) -> Iterator[_Region]:
    """Those with a zone and those without lie on two lines, and only a distant bound on one cuts the other."""
    for zone in (None, 0):
        shifts = {True: [0], False: [-ZONE_SPREAD, ZONE_SPREAD]}
        cuts = sorted({each.seconds + by for each in mentioned for by in shifts[(each.zone is None) == (zone is None)]})
        taken = {each.seconds for each in mentioned if each.zone is None and zone is None}
        yield from (_Region(Meaning(space, Moment(cut, zone))) for cut in cuts or [Fraction(0)] if cut not in taken)
        yield from (_Region(Meaning(space, Moment(end, zone))) for end in ((cuts[0] - 1, cuts[-1] + 1) if cuts else ()))
        reach = 0 if zone is None else ZONE_SPREAD
        for low, high in pairwise(cuts):
            if (few := _periods(space, low - reach, high + reach)) != []:
                yield _Region(Meaning(space, Moment((low + high) / 2, zone)), few if zone is None else None)


def _periods(space: str, low: Fraction, high: Fraction) -> list[Value] | None:
    """The days or the years that start strictly between two instants, if they are few."""
    if space not in ("date", "gYear") or not midnight(2, 1, 1) < low < high < midnight(9999, 1, 1):
        return None
    first, last = (date(1970, 1, 1) + timedelta(days) for days in (low // DAY + 1, math.ceil(high / DAY) - 1))
    if space == "date":
        count = (last - first).days + 1
        texts = (str(first + timedelta(days)) for days in range(count))
    else:
        years = range((first - timedelta(1)).year + 1, last.year + 1)
        count, texts = len(years), (f"{year:04}" for year in years)
    return [Value(text, Dtype(XSD + space)) for text in texts] if count <= _MOST_LISTED else None


def _integer(number: int) -> Value:
    return Value(str(number), Dtype(XSD + "integer"))
