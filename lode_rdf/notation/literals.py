"""Values written without quotes, and the escapes inside quotes."""

import re
import unicodedata
from datetime import date

from lode_rdf.logic.names import STRING, XSD, Dtype, Value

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
_FORM = re.compile("|".join(f"(?P<{name}>{pattern})" for name, pattern in _FORMS.items()))

_ESCAPES = {"n": "\n", "r": "\r", "t": "\t", "\\": "\\", '"': '"', "'": "'"}
_ESCAPED = {char: "\\" + letter for letter, char in _ESCAPES.items()}
_ESCAPE = re.compile(r"""\\(?:([nrt\\"'])|u([0-9a-fA-F]{4})|U([0-9a-fA-F]{8}))""")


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


def unescaped(text: str) -> str:
    """A backslash that starts no escape stays, as in a Windows path or a pattern."""

    def char(escape: re.Match[str]) -> str:
        if escape[1]:
            return _ESCAPES[escape[1]]
        code = int(escape[2] or escape[3], 16)
        if code > 0x10FFFF or 0xD800 <= code <= 0xDFFF:
            raise ValueError(f"{escape[0]} is not a character")
        return chr(code)

    return _ESCAPE.sub(char, text) if "\\" in text else text


def escaped(text: str, special: str, *, ascii_only: bool = False) -> str:
    """Safe between quotes. What the reader would compose, or a terminal obey, is spelled out."""
    ascii_only = ascii_only or not unicodedata.is_normalized("NFC", text)

    def spelled(char: str) -> str:
        if char.isprintable() and char not in special and char != "\\" and (char.isascii() or not ascii_only):
            return char
        return _ESCAPED.get(char) or code_point(char)

    plain = text.isprintable() and (text.isascii() or not ascii_only) and not any(c in text for c in special + "\\")
    return text if plain else "".join(map(spelled, text))


def code_point(char: str) -> str:
    return f"\\u{ord(char):04X}" if ord(char) <= 0xFFFF else f"\\U{ord(char):08X}"
