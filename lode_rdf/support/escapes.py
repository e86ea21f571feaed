"""How text is escaped inside quotes and inside XML, for every syntax. IRIs are in `formats/iris.py`."""

import re
import unicodedata
from collections.abc import Callable
from functools import partial

OWL_STRING = r'"[^"\\]*+(?:\\[\s\S][^"\\]*+)*+"'  # Functional and Manchester syntax
NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_XML_REFERENCES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&apos;"}
_XML_REFERENCES |= {char: f"&#{ord(char)};" for char in "\t\n\r"}

_CHARACTERS = {"n": "\n", "r": "\r", "t": "\t", "\\": "\\", '"': '"', "'": "'"}
_ESCAPED = {char: "\\" + letter for letter, char in _CHARACTERS.items()}
_ESCAPE = re.compile(r"""\\(?:([nrt\\"'])|u([0-9a-fA-F]{4})|U([0-9a-fA-F]{8}))""")
_SPECIAL_IN_TURTLE = re.compile(r'[\x00-\x1f"\\\x7f\x85\u2028\u2029\ufffe\uffff]')


def escaped(text: str, special: str, *, ascii_only: bool = False) -> str:
    """For the notation. What its reader would normalise, or a terminal would obey, is escaped too."""
    ascii_only = ascii_only or not unicodedata.is_normalized("NFC", text)

    def is_plain(piece: str) -> bool:
        is_shown = piece.isprintable() and (piece.isascii() or not ascii_only)
        return is_shown and not any(char in piece for char in special + "\\")

    return text if is_plain(text) else "".join(char if is_plain(char) else _escape(char) for char in text)


def unescaped(text: str) -> str:
    """A backslash that starts no escape stays, as in a Windows path or a pattern."""

    def char(found: re.Match[str]) -> str:
        if found[1]:
            return _CHARACTERS[found[1]]
        code = int(found[2] or found[3], 16)
        if code > 0x10FFFF or 0xD800 <= code <= 0xDFFF:
            raise ValueError(f"{found[0]} is not a character")
        return chr(code)

    return _ESCAPE.sub(char, text) if "\\" in text else text


def code_point(char: str) -> str:
    return f"\\u{ord(char):04X}" if ord(char) <= 0xFFFF else f"\\U{ord(char):08X}"


def turtle_quoted(text: str) -> str:
    """On one line, so N-Triples takes it too."""
    return f'"{_SPECIAL_IN_TURTLE.sub(lambda match: _escape(match[0]), text)}"'


def owl_quoted(text: str) -> str:
    """Functional and Manchester syntax escape only the quote and the backslash."""
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def owl_unquoted(quoted: str) -> str:
    """Also for a Manchester label, which is in single quotes."""
    return re.sub(rf'\\([{quoted[0]}"\\])', r"\1", quoted[1:-1]) if "\\" in quoted else quoted[1:-1]


def xml_escaper(special: str) -> Callable[[str], str]:
    """A function that writes each of these characters as a reference."""
    return partial(re.compile(f"[{special}]").sub, lambda match: _XML_REFERENCES[match[0]])


xml_text, xml_attribute = xml_escaper("&<>\r"), xml_escaper('&<>"\t\n\r')


def _escape(char: str) -> str:
    return _ESCAPED.get(char) or code_point(char)
