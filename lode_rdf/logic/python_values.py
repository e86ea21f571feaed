"""Values as Python's numbers, dates and texts. `conformance.as_value` goes the other way."""

import datetime
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

from lode_rdf.logic.names import OWL, XSD, Value
from lode_rdf.logic.values import Meaning, Moment, meaning

PythonValue: TypeAlias = (
    str | bytes | bool | int | float | Decimal | Fraction | datetime.date | datetime.time | datetime.timedelta
)

_EPOCH = datetime.datetime(1970, 1, 1)
_MICRO = 10**6


def to_python(value: Value) -> PythonValue:
    """Where Python has no exact counterpart, as for `1,85m`, a month's duration or the year 12000, it is the text."""
    with suppress(OverflowError):
        match meaning(value):
            case Meaning("number", Fraction() as number):
                if value.dtype.iri == XSD + "decimal":
                    return Decimal(value.text)
                return number if value.dtype.iri == OWL + "rational" else int(number)
            case Meaning("float" | "double", _):
                return float(value.text)
            case Meaning(_, bool() | bytes() | str() as plain):
                return plain
            case Meaning("duration", (0, Fraction() as seconds)) if _is_whole(seconds * _MICRO):
                return _span(seconds)
            case Meaning("dateTime" | "date" | "time" as space, Moment(seconds, zone)) if _is_whole(seconds * _MICRO):
                moment = _EPOCH + _span(seconds + 60 * (zone or 0))
                if zone is not None:
                    moment = moment.replace(tzinfo=datetime.timezone(datetime.timedelta(minutes=zone)))
                if space != "date":
                    return moment if space == "dateTime" else moment.timetz()
                return moment.date() if zone is None else value.text
    return value.text


def _is_whole(number: Fraction) -> bool:
    return number.denominator == 1


def _span(seconds: Fraction) -> datetime.timedelta:
    return datetime.timedelta(microseconds=int(seconds * _MICRO))
