"""The finite stock of values that attributes may take in a model."""

import math
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from lode_rdf.logic.concepts import Cardinality, Facet, Restricted
from lode_rdf.logic.dtypes import LENGTH_FACETS, Dtypes
from lode_rdf.logic.expression import Expression, walk
from lode_rdf.logic.names import LANG_STRING, OWL, XSD, Attribute, Dtype, Value
from lode_rdf.logic.statements import BuiltIn, DisjointProperties, Key, Rule, Statement
from lode_rdf.logic.values import INTEGER_BOUNDS, identity, is_ill_typed, meaning
from lode_rdf.models.data_ranges import UndecidedError, fits

_MOST_OF_A_KIND = 64
_LONGEST_TEXT = 10_000
# A way to write the n-th value of each dtype that has no neighbours to look for. A bad text is dropped later.
_SPELLINGS = {
    XSD + "string": "text{n}",
    XSD + "language": "x-{n}",
    XSD + "anyURI": "http://example.org/{n}",
    XSD + "boolean": "{flag}",
    XSD + "date": "{year}-01-01",
    XSD + "dateTime": "{year}-01-01T00:00:00",
    XSD + "dateTimeStamp": "{year}-01-01T00:00:00Z",
    XSD + "time": "12:{n:02}:00",
    XSD + "gYear": "{year}",
    XSD + "gYearMonth": "{year}-01",
    XSD + "gMonthDay": "--01-{n:02}",
    XSD + "gMonth": "--{n:02}",
    XSD + "gDay": "---{n:02}",
    XSD + "duration": "P{n}D",
    XSD + "hexBinary": "{n:02x}",
    XSD + "base64Binary": "A{n:03}",
    XSD + "float": "{n}.0",
    XSD + "double": "{n}.0",
    XSD + "decimal": "{n}.5",
    OWL + "rational": "{thirds}/3",
}


def stock(statements: Iterable[Statement], size: int) -> list[Value]:
    """The values that the statements mention, then a few of each kind that their data ranges can tell apart."""
    parts = [part for statement in statements for part in walk(statement)]
    chosen: dict[Hashable, Value] = {}
    for part in parts:
        if isinstance(part, Value):
            chosen.setdefault(identity(part), part)
    if not any(isinstance(part, Attribute) for part in parts):
        return list(chosen.values())
    few = min(_enough(parts, size), _MOST_OF_A_KIND)
    spare = min(len(chosen), _MOST_OF_A_KIND)  # extra candidates, since those that are mentioned are passed over
    parts += [part for bound in _compared(parts) for part in walk(bound)]
    ranges = list(dict.fromkeys(part for part in parts if isinstance(part, Dtype | Restricted)))
    kinds: Counter[tuple[bool, ...]] = Counter()
    for value in _candidates(dict.fromkeys(parts), few + spare):
        if identity(value) not in chosen and (kind := _kind(value, ranges)) is not None and kinds[kind] < few:
            kinds[kind] += 1
            chosen[identity(value)] = value
    return list(chosen.values())


def _enough(parts: list[Expression], size: int) -> int:
    """Enough values of a kind to pass each count, for each attribute and each unit that may need its own."""
    counts = (part.count for part in parts if isinstance(part, Cardinality) and isinstance(part.property, Attribute))
    comparing = (part for part in parts if isinstance(part, DisjointProperties | Key | Rule))
    apart = [(type(each), part) for each in comparing for part in walk(each) if isinstance(part, Attribute)]
    attributes = len({attribute for kind, attribute in apart if kind is not Key}) or 1
    units = size if any(kind is not DisjointProperties for kind, _ in apart) else 1
    return (max([1, *counts]) + 1) * attributes * units + 1  # and one to tell two attributes apart


def _compared(parts: list[Expression]) -> Iterator[Restricted]:
    """A value that a rule compares with is a bound like any other."""
    arguments = (argument for part in parts if isinstance(part, BuiltIn) for argument in part.arguments)
    bounds = (each for each in arguments if isinstance(each, Value) and meaning(each))
    return (Restricted(bound.dtype, (Facet(XSD + "minInclusive", bound),)) for bound in bounds)


def _kind(value: Value, ranges: list[Dtype | Restricted]) -> tuple[bool, ...] | None:
    try:
        return None if is_ill_typed(value) else tuple(fits(Dtypes(), each, value) for each in ranges)
    except UndecidedError:
        return None


def _candidates(parts: Iterable[Expression], few: int) -> Iterator[Value]:
    dtypes = [part for part in parts if isinstance(part, Dtype)]
    facets = [part for part in parts if isinstance(part, Facet)]
    bounds = [facet.value for facet in facets if facet.iri not in LENGTH_FACETS]
    for iri, spelling in _SPELLINGS.items():
        yield from (Value(_spelled(spelling, n), Dtype(iri)) for n in range(1, few + 1))
    yield from _numbers(bounds, dtypes, few)
    for bound in bounds:
        yield from _neighbours(bound, few)
    lengths = [_number(facet.value) for facet in facets if facet.iri in LENGTH_FACETS]
    for length in (int(each) + step for each in lengths if each is not None for step in (0, 1, -1)):
        if length <= _LONGEST_TEXT:
            yield from (Value(chr(ord("a") + n) * length) for n in range(min(few, 26)))
    for n in range(1, few + 1):
        yield from (Value(f"text {n}"), Value(f"text{n}", LANG_STRING, "en"))
        yield from (Value(f"{dtype.local.lower()}{n}", dtype) for dtype in dtypes if not dtype.is_builtin)


def _spelled(spelling: str, n: int) -> str:
    return spelling.format(n=n, year=1999 + n, flag=str(n == 1).lower(), thirds=3 * n - 2)


def _number(value: Value) -> Fraction | None:
    point = meaning(value)
    return point.point if point and isinstance(point.point, Fraction) else None


def _numbers(bounds: list[Value], dtypes: list[Dtype], few: int) -> Iterator[Value]:
    """Integers around each bound, and decimals in each gap between two bounds."""
    ends = (end for dtype in dtypes for end in INTEGER_BOUNDS.get(dtype.iri.removeprefix(XSD), ()))
    marks = {Fraction(0), *(Fraction(end) for end in ends if math.isfinite(end))}
    marks.update(number for number in map(_number, bounds) if number is not None)
    for mark in sorted(marks, key=lambda each: (abs(each), each)):
        for step in _steps(few):
            yield Value(str(Decimal(math.floor(mark) + step)), Dtype(XSD + "integer"))
    for low, high in pairwise([min(marks) - 1, *sorted(marks), max(marks) + 1]):
        for n in range(1, few + 1):
            between = low + min(high - low, Fraction(1)) / 2**n
            yield Value(f"{Decimal(between.numerator) / between.denominator:f}", Dtype(XSD + "decimal"))


def _neighbours(bound: Value, few: int) -> Iterator[Value]:
    """Values on both sides of a bound that is a date, a moment or a floating-point number."""
    point = meaning(bound)
    for step in _steps(few):
        try:
            match point and point.space:
                case "date":
                    texts = [f"{date.fromisoformat(bound.text[:10]) + timedelta(days=step)}{bound.text[10:]}"]
                case "dateTime":
                    texts = [(datetime.fromisoformat(bound.text) + timedelta(seconds=step)).isoformat()]
                case "time":
                    moment = datetime.fromisoformat(f"2000-01-01T{bound.text}") + timedelta(seconds=step)
                    texts = [moment.timetz().isoformat()]
                case "gYear":
                    texts = [f"{int(bound.text) + step:04}"]
                case "float" | "double":
                    texts = [repr(float(bound.text) + step / scale) for scale in (1, 1024)]
                case _:
                    return
        except (ValueError, OverflowError):  # beyond Python's calendar; the bound itself is still in stock
            continue
        yield from (Value(text, bound.dtype) for text in texts)


def _steps(few: int) -> list[int]:
    return [*range(1, few + 1), *range(0, -few - 1, -1)]
