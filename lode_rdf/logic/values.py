"""What a value means: the point in OWL's value space that its text and dtype denote."""

import base64
import calendar
import math
import re
import struct
from collections.abc import Callable, Hashable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache, partial
from typing import NamedTuple

from lode_rdf.logic.names import OWL, RDF, XSD, Value
from lode_rdf.logic.patterns import for_python


class Meaning(NamedTuple):
    """Equal meanings are the same value, however they were written. Different spaces share no value."""

    space: str
    point: Hashable


class Moment(NamedTuple):
    """A place on the time line. As in OWL, one instant in two zones is two values, with neither before the other."""

    seconds: Fraction
    zone: int | None  # minutes east of UTC


INTEGER_BOUNDS: dict[str, tuple[float, float]] = {
    "integer": (-math.inf, math.inf),
    "nonNegativeInteger": (0, math.inf),
    "positiveInteger": (1, math.inf),
    "nonPositiveInteger": (-math.inf, 0),
    "negativeInteger": (-math.inf, -1),
    **{word: (-(2 ** (bits - 1)), 2 ** (bits - 1) - 1) for word, bits in (("long", 64), ("int", 32), ("short", 16))},
    "byte": (-128, 127),
    **{f"unsigned{word}": (0, 2**bits - 1) for word, bits in (("Long", 64), ("Int", 32), ("Short", 16), ("Byte", 8))},
}
STRING_DTYPES = {
    "string": r"[\s\S]*",
    "normalizedString": r"[^\t\n\r]*",
    "token": r"(\S+( \S+)*)?",
    "language": r"[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*",
    "NMTOKEN": r"\c+",
    "Name": r"\i\c*",
    "NCName": r"[\i-[:]][\c-[:]]*",
}
STRING_PATTERNS = {word: str(for_python(pattern)) for word, pattern in STRING_DTYPES.items()}  # the same, for `re`
_YEAR, _MONTH, _DAY = r"(?P<year>-?(?:[1-9]\d{4,11}|\d{4}))", r"(?P<month>\d\d)", r"(?P<day>\d\d)"
_CLOCK = r"(?P<hour>\d\d):(?P<minute>[0-5]\d):(?P<second>[0-5]\d(?:\.\d{1,30})?)"
_ZONE = r"(?P<zone>Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))"
MOMENT_PATTERNS = {
    "dateTime": f"{_YEAR}-{_MONTH}-{_DAY}T{_CLOCK}{_ZONE}?",
    "date": f"{_YEAR}-{_MONTH}-{_DAY}{_ZONE}?",
    "time": f"{_CLOCK}{_ZONE}?",
    "gYear": f"{_YEAR}{_ZONE}?",
    "gYearMonth": f"{_YEAR}-{_MONTH}{_ZONE}?",
    "gMonthDay": f"--{_MONTH}-{_DAY}{_ZONE}?",
    "gMonth": f"--{_MONTH}{_ZONE}?",
    "gDay": f"---{_DAY}{_ZONE}?",
}
_DECIMAL = r"[+-]?(\d+\.?\d*|\.\d+)"
_DURATION = r"(-?)P(?=.)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?"
DAY = 86400
ZONE_SPREAD = 14 * 3600  # how far apart two moments must be to have an order when only one has a zone
USUAL_YEAR = 1972  # for the moments that have none; a leap year


def is_known(dtype_iri: str) -> bool:
    """Whether we know what the values written with this dtype mean."""
    return dtype_iri in _READERS


def is_ill_typed(value: Value) -> bool:
    """Whether the text is not valid for its own dtype."""
    return is_known(value.dtype.iri) and meaning(value) is None


@lru_cache(maxsize=1 << 16)
def meaning(value: Value) -> Meaning | None:
    """None if the value is ill-typed, or of a dtype that is not known."""
    if value.language:
        return Meaning("langString", (value.text, value.language.lower()))
    reader = _READERS.get(value.dtype.iri)
    return reader(value.text) if reader else None


def identity(value: Value) -> Meaning | Value:
    """Equal for two spellings of one value. In a user's own dtype, each spelling is a value of its own."""
    return meaning(value) or value


def same_value(first: Value, second: Value) -> bool | None:
    """None where it cannot be told, as for two spellings in a user's own dtype."""
    if first == second:
        return True
    one, other = meaning(first), meaning(second)
    return None if one is None or other is None else one == other


def order(first: Meaning, second: Meaning) -> int | None:
    """Negative, zero or positive; None if the two cannot be compared."""
    if first.space != second.space:
        return None
    match first.point, second.point:
        case Moment(one, one_zone), Moment(other, other_zone):
            if (one_zone is None) != (other_zone is None) and abs(one - other) <= ZONE_SPREAD:
                return None
            return (one > other) - (one < other)
        case Fraction() as one, Fraction() as other:
            return (one > other) - (one < other)
        case str(left), str(right) if first.space in ("float", "double") and "nan" not in (left, right):
            return (float(left) > float(right)) - (float(left) < float(right))
    return None


def is_decimal(number: Fraction) -> bool:
    return pow(10, number.denominator.bit_length(), number.denominator) == 0


def midnight(year: int, month: int, day: int) -> int:
    """In seconds since 1970."""
    cycles, year_in_cycle = divmod(year, 400)  # the calendar repeats, and Python's covers only years 1 to 9999
    return calendar.timegm((2000 + year_in_cycle, month, day, 0, 0, 0)) + (cycles - 5) * 146097 * DAY


def _matched(pattern: str, text: str) -> re.Match[str] | None:
    return re.fullmatch(pattern, text.strip(" \t\n\r"), re.ASCII)


def _integer(low: float, high: float, text: str) -> Meaning | None:
    if _matched(r"[+-]?\d+", text) and low <= (number := Fraction(Decimal(text))) <= high:
        return Meaning("number", number)
    return None


def _decimal(text: str) -> Meaning | None:
    return Meaning("number", Fraction(Decimal(text))) if _matched(_DECIMAL, text) else None


def _rational(text: str) -> Meaning | None:
    match = _matched(r"([+-]?\d+)/(0*[1-9]\d*)", text)
    return match and Meaning("number", Fraction(Decimal(match[1])) / Fraction(Decimal(match[2])))


def _floating(space: str, text: str) -> Meaning | None:
    if not _matched(rf"{_DECIMAL}([eE][+-]?\d+)?|[+-]?INF|NaN", text):
        return None
    number = float(text)
    if space == "float":
        (number,) = struct.unpack("f", struct.pack("f", number))
    return Meaning(space, repr(number))  # as text, since OWL has NaN equal to itself and -0 apart from 0


def _string(pattern: str, text: str) -> Meaning | None:
    return Meaning("string", text) if re.fullmatch(pattern, text) else None


def _plain_literal(text: str) -> Meaning | None:
    words, at, language = text.rpartition("@")
    if not at:
        return None
    return Meaning("langString", (words, language.lower())) if language else Meaning("string", words)


def _boolean(text: str) -> Meaning | None:
    match = _matched("true|1|false|0", text)
    return match and Meaning("boolean", match[0] in ("true", "1"))


def _hex_binary(text: str) -> Meaning | None:
    return _matched("([0-9a-fA-F]{2})*", text) and Meaning("hexBinary", bytes.fromhex(text))


def _base64_binary(text: str) -> Meaning | None:
    compact = re.sub(r"[ \t\n\r]", "", text)
    try:
        content = base64.b64decode(compact)
    except ValueError:
        return None
    return Meaning("base64Binary", content) if base64.b64encode(content).decode() == compact else None


def _moment(space: str, pattern: str, text: str) -> Meaning | None:
    if not (match := _matched(pattern, text)):
        return None
    fields = match.groupdict()
    year, month, day = int(fields.get("year", USUAL_YEAR)), int(fields.get("month", 1)), int(fields.get("day", 1))
    clock = int(fields.get("hour", 0)) * 3600 + int(fields.get("minute", 0)) * 60 + Fraction(fields.get("second", 0))
    if not 1 <= month <= 12 or not 1 <= day <= calendar.monthrange(2000 + year % 400, month)[1] or clock > DAY:
        return None
    zone = _zone_minutes(fields["zone"])
    local = midnight(year, month, day) + (clock % DAY if space == "time" else clock)
    return Meaning(space, Moment(local - 60 * (zone or 0), zone))


def _zone_minutes(zone: str | None) -> int | None:
    if zone is None or zone == "Z":
        return 0 if zone else None
    return (int(zone[1:3]) * 60 + int(zone[4:])) * (-1 if zone[0] == "-" else 1)


def _duration(text: str) -> Meaning | None:
    if not (match := _matched(_DURATION, text)):
        return None
    years, months, days, hours, minutes, seconds = (Fraction(Decimal(part or 0)) for part in match.groups()[1:])
    sign = -1 if match[1] else 1
    return Meaning(
        "duration", (sign * (12 * years + months), sign * (((days * 24 + hours) * 60 + minutes) * 60 + seconds))
    )


_READERS: dict[str, Callable[[str], Meaning | None]] = {
    **{XSD + word: partial(_integer, *bounds) for word, bounds in INTEGER_BOUNDS.items()},
    **{XSD + word: partial(_string, pattern) for word, pattern in STRING_PATTERNS.items()},
    **{XSD + word: partial(_moment, word, pattern) for word, pattern in MOMENT_PATTERNS.items()},
    **{XSD + word: partial(_floating, word) for word in ("float", "double")},
    XSD + "dateTimeStamp": partial(_moment, "dateTime", MOMENT_PATTERNS["dateTime"].removesuffix("?")),
    XSD + "decimal": _decimal,
    XSD + "boolean": _boolean,
    XSD + "anyURI": partial(Meaning, "anyURI"),
    XSD + "hexBinary": _hex_binary,
    XSD + "base64Binary": _base64_binary,
    XSD + "duration": _duration,
    OWL + "rational": _rational,
    RDF + "PlainLiteral": _plain_literal,
}
