"""Values written without quotes."""

from datetime import date

from lode_rdf.logic.names import STRING, XSD, Dtype, Value
from lode_rdf.support.lazy import lazy_pattern

_DAY = r"[0-9]{4}-[0-9]{2}-[0-9]{2}"
_CLOCK = r"[0-9]{2}:[0-9]{2}:[0-9]{2}(?:\.[0-9]+)?"
_ZONE = r"(?:Z|[+-][0-9]{2}:[0-9]{2})?"
_WHOLE = r"[+\-−]?[0-9]+"
_NUMBER = _WHOLE + r"(?:[.,][0-9]+)?"

# Longer forms come first. A form is named after its XSD datatype, if it has one.
_FORMS = {
    "anyURI": r"(?:(?:https?|ftp|file)://|www\.(?=[\w-]+\.))[^\s,;(){}\[\]<>\"\\$]+",
    "dateTime": f"{_DAY}T{_CLOCK}{_ZONE}",
    "date": _DAY + _ZONE,
    "time": _CLOCK + _ZONE,
    "slashed": r"[0-9]{1,2}/[0-9]{1,2}/[0-9]{2,4}",
    "commas": _WHOLE + r"(?:,[0-9]+){2,}",
    "double": _WHOLE + r"(?:\.[0-9]+)?[eE][+-]?[0-9]+(?!\w)",
    "quantity": _NUMBER + r"(?:(?:[^\W\d_]|[°€£])[\w/]*|%(?=[,)}]))",
    "decimal": _WHOLE + r"[.,][0-9]+",
    "integer": _WHOLE,
    "boolean": r"(?:true|false)(?![\w#:'’-])",
}
BARE_VALUE = "|".join(_FORMS.values())
_FORM = lazy_pattern("|".join(f"(?P<{name}>{pattern})" for name, pattern in _FORMS.items()))


def bare_value(text: str) -> Value:
    """Read text that matches `BARE_VALUE`. A ValueError says why it could mean several things, or none."""
    form = found.lastgroup if (found := _FORM.fullmatch(text)) else "quantity"  # `50%` needs what follows it to match
    match form:
        case "slashed":
            return Value(_slashed_date(text).isoformat(), Dtype(XSD + "date"))
        case "commas":
            raise ValueError(f"{text} is ambiguous: a comma between digits is a decimal comma, so add spaces to a list")
        case "quantity":
            return Value(text, STRING)
        case "integer" | "decimal" | "double":
            text = text.replace(",", ".").replace("−", "-")
    return Value(text, Dtype(f"{XSD}{form}"))


def can_be_bare(value: Value) -> bool:
    try:
        return _FORM.fullmatch(value.text) is not None and bare_value(value.text) == value
    except ValueError:
        return False


def _slashed_date(text: str) -> date:
    first, second, year = map(int, text.split("/"))
    if len(text.rpartition("/")[2]) != 4 or (first != second and max(first, second) <= 12):
        raise ValueError(f"the date {text} is ambiguous; write it as YYYY-MM-DD")
    try:
        return date(year, min(first, second), max(first, second))
    except ValueError:
        raise ValueError(f"{text} is not a date") from None
