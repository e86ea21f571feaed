"""Shapes as nested Python data, and their way to Turtle and on to rdflib."""

import re
import textwrap
from collections import Counter
from collections.abc import Mapping
from typing import TYPE_CHECKING, TypeAlias

from lode_rdf.formats.interop import quietly
from lode_rdf.logic.names import STANDARD_PREFIXES, STRING, Anonymous, Name, Value, split_iri
from lode_rdf.support.resources import MAPPINGS

if TYPE_CHECKING:
    import rdflib

SH = "http://www.w3.org/ns/shacl#"
SHAPE = "urn:lode-rdf:shape:"
SYNONYMS, TYPES = "_:synonyms", "_:types"  # paths that the fixed shapes define

# A str is Turtle as it stands, a list is an RDF list, a tuple is several objects, and a dict is a blank node.
Term: TypeAlias = "str | int | Name | Anonymous | Value | list[Term] | tuple[Term, ...] | Shape"
Shape: TypeAlias = dict[str, Term]

_FIXED_PREFIXES = {**STANDARD_PREFIXES, "sh": SH, "shape": SHAPE}
PREFIX_LINES = "".join(f"@prefix {key}: <{iri}> .\n" for key, iri in _FIXED_PREFIXES.items())
_WORD = re.compile(r"[A-Za-z][A-Za-z0-9_-]*")
_NOT_IN_IRI = re.compile(r'[\x00-\x20<>"{}|^`\\]')
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r"})
_WIDTH, _INDENT = 100, "    "


class Turtle:
    """Writes a document that goes on from the fixed shapes."""

    def __init__(self, prefixes: Mapping[str, str] | None = None) -> None:
        usable = {key: iri for key, iri in sorted((prefixes or {}).items()) if not key or _WORD.fullmatch(key)}
        self._added = {key: iri for key, iri in usable.items() if key not in _FIXED_PREFIXES}
        self._keys = {iri: key for key, iri in (self._added | _FIXED_PREFIXES).items()}

    def shapes(self, shapes: Mapping[str, Shape]) -> str:
        prefixes = "".join(f"@prefix {key}: {bracketed(iri)} .\n" for key, iri in self._added.items())
        blocks = (f"{name} " + f" ;\n{_INDENT}".join(self._pairs(shape, 1)) + " .\n" for name, shape in shapes.items())
        fixed = (MAPPINGS / "shapes.ttl").read_text("utf-8")
        return "\n".join([fixed, "# Made from the knowledge base\n", *filter(None, [prefixes]), *blocks])

    def term(self, term: Term, depth: int = 0) -> str:
        match term:
            case str() | int():
                return str(term)
            case Name(iri):
                namespace, local = split_iri(iri)
                is_short = namespace in self._keys and _WORD.fullmatch(local)
                return f"{self._keys[namespace]}:{local}" if is_short else bracketed(iri)
            case Anonymous(number):  # only in samples, where a shape has to name it as its target
                return f"shape:anonymous-{number}"
            case Value(text, dtype, language):
                suffix = f"@{language}" if language else "" if dtype == STRING else f"^^{self.term(dtype)}"
                return f'"{text.translate(_ESCAPES)}"{suffix}'
            case list():
                return _laid_out("(", [self.term(each, depth + 1) for each in term], "", ")", depth)
            case tuple():
                return _laid_out("", [self.term(each, depth + 1) for each in term], ",", "", depth)
            case dict():
                return _laid_out("[", self._pairs(term, depth + 1), " ;", "]", depth)

    def _pairs(self, shape: Shape, depth: int) -> list[str]:
        objects = {verb: self.term(value, depth) for verb, value in shape.items() if value != ()}
        return [verb + ("" if text.startswith("\n") else " ") + text for verb, text in objects.items()]


class ShapeNames:
    """Hands out names for shapes, each one once."""

    def __init__(self) -> None:
        self._uses: Counter[str] = Counter()

    def new(self, *words: str) -> str:
        stem = "-".join(re.sub(r"[^A-Za-z0-9_-]", "_", word) for word in words if word)
        self._uses[stem] += 1
        return f"shape:{stem}" + (f".{self._uses[stem]}" if self._uses[stem] > 1 else "")


def bracketed(iri: str) -> str:
    return "<" + _NOT_IN_IRI.sub(lambda match: f"%{ord(match[0]):02X}", iri) + ">"


def as_rdflib(turtle: str) -> "rdflib.Graph":
    """Parse our own Turtle, quickly and with every literal as written."""
    import pyoxigraph
    import rdflib

    def node(term: object) -> "rdflib.term.Node":
        match term:
            case pyoxigraph.Literal(value=text, language=language, datatype=dtype):
                plain = language or dtype.value == STRING.iri
                return rdflib.Literal(text, language, None if plain else dtype.value, normalize=False)
            case pyoxigraph.NamedNode(value=iri):
                return rdflib.URIRef(iri)
        return rdflib.BNode(str(term).removeprefix("_:"))

    graph = rdflib.Graph(bind_namespaces="none")
    quads = pyoxigraph.parse(turtle, pyoxigraph.RdfFormat.TURTLE, lenient=True, rename_blank_nodes=True)
    with quietly():
        graph.addN((node(quad.subject), node(quad.predicate), node(quad.object), graph) for quad in quads)
    for key, iri in quads.prefixes.items():
        graph.bind(key, iri)
    return graph


def any_of(shapes: list[Term]) -> Term:
    return shapes[0] if len(shapes) == 1 else {"sh:or": shapes} if shapes else {"sh:in": []}


def all_of(shapes: list[Term]) -> Term:
    return shapes[0] if len(shapes) == 1 else {"sh:and": shapes}


def _laid_out(opening: str, parts: list[str], separator: str, closing: str, depth: int) -> str:
    line = " ".join(filter(None, [opening, f"{separator} ".join(parts), closing]))
    if len(line) + depth * len(_INDENT) <= _WIDTH and "\n" not in line:
        return line
    margin = "\n" + _INDENT * depth
    if not any(" " in part for part in parts):  # mere names share their lines
        lines = textwrap.wrap(f"{separator} ".join(parts), _WIDTH, break_long_words=False, break_on_hyphens=False)
        parts = [line.removesuffix(separator) for line in lines]
    return opening + separator.join(margin + _INDENT + part for part in parts) + (margin + closing if closing else "")
