"""A term is stored as its text in N-Triples, spelled as our writer spells it. So equal terms have equal texts."""

from lode_rdf.database.connection import Pattern
from lode_rdf.formats import language_tags
from lode_rdf.formats.anonymous_labels import ANONYMOUS, node_id
from lode_rdf.formats.iris import mended
from lode_rdf.formats.rdf.reading.parsing import term_decoder
from lode_rdf.formats.rdf.reading.triple_table import Blank
from lode_rdf.logic.names import Anonymous, Entity, Name, Node, Value
from lode_rdf.support.escapes import turtle_quoted

_LETTERS = r"\x{A0}-\x{D7FF}\x{F900}-\x{FDCF}\x{FDF0}-\x{FFEF}\x{10000}-\x{1FFFD}\x{20000}-\x{2FFFD}"
_IN_SEGMENT = rf"[!$\x26-.0-;=?-Z_a-z~{_LETTERS}]|%[0-9A-Fa-f]{{2}}"
_PATH = rf"(?:/|{_IN_SEGMENT})*"
_HOST = r"//[A-Za-z0-9._-]*(?::[0-9]*)?"
_IRI = rf"<[A-Za-z][A-Za-z0-9+.-]*:(?:{_HOST}(?:[/?]{_PATH})?|/?(?:(?:{_IN_SEGMENT}){_PATH})?)(?:#{_PATH})?>"
_BLANK = r"_:[A-Za-z0-9_](?:\.*[A-Za-z0-9_-])*"
_TAG = r"@[A-Za-z]+(?:-[A-Za-z0-9]+)*"
_QUOTED = r'"(?:[^\x00-\x1F"\\\x7F\x{85}\x{2028}\x{2029}\x{FFFE}\x{FFFF}]|\\[nrt"\\])*"'

# The terms that need no mending. While it is read, a blank node has its file's number after it.
USUAL_TERM = Pattern(rf"{_IRI}|{_BLANK} [0-9]+|{_QUOTED}(?:{_TAG}|\^\^{_IRI})?")

_CODE = (
    r"\\u(?:00[1-9A-Fa-f][0-9A-Fa-f]|0[1-9A-Fa-f][0-9A-Fa-f]{2}|[1-9A-Ca-cEFef][0-9A-Fa-f]{3}|[Dd][0-7][0-9A-Fa-f]{2})"
)
_ANY_IRI = rf'<(?:[^\x00-\x20<>"\\]|{_CODE})*>'
_ANY_QUOTED = rf'"(?:[^\x00-\x08\x0A-\x1F"\\]|\\[nrt"\\]|{_CODE})*"'
_GAP = r"[ \t]*"

# A line with any spacing, a comment, or escapes that JSON has too. The groups are s, p, o, the rest of a value, and g.
LOOSE_LINE = Pattern(
    rf"\A{_GAP}({_ANY_IRI}|{_BLANK}){_GAP}({_ANY_IRI}){_GAP}"
    rf"({_ANY_IRI}|{_BLANK}|{_ANY_QUOTED})({_TAG}|\^\^{_IRI})?"
    rf"(?:[ \t]+({_IRI}|{_BLANK}))?{_GAP}\.{_GAP}(?:#[^\r\n]*)?\z"
)

decoded = term_decoder("", None)


def spelled(term: Name | Node | Blank | str) -> str:
    """A plain string is an IRI."""
    match term:
        case Value():
            return turtle_quoted(term.text) + language_tags.suffix(term, spelled)
        case Anonymous():
            return node_id(term)
        case Blank(label):
            return f"_:{label}"
    return f"<{mended(term if isinstance(term, str) else term.iri)}>"


def node_of(text: str) -> Node:
    """For a term of the facts, where each blank node has its number."""
    if text.startswith(ANONYMOUS):
        return Anonymous(int(text.removeprefix(ANONYMOUS)))
    return term if isinstance(term := decoded(text), Value) else Entity(text[1:-1])
