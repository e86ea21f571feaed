"""Shapes as nested Python data, and as RDF: Turtle for people, and rdflib graphs for pySHACL."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import cache
from itertools import chain
from typing import TYPE_CHECKING, Any, TypeAlias
from uuid import uuid4

from lode_rdf.formats.interop import rdflib_graph
from lode_rdf.formats.iris import mended
from lode_rdf.formats.rdf.terms import TYPE
from lode_rdf.formats.rdf.writing import graph as rdf
from lode_rdf.formats.rdf.writing import turtle
from lode_rdf.logic.facts import Facts
from lode_rdf.logic.names import STANDARD_PREFIXES, XSD, Anonymous, Dtype, Name, Value
from lode_rdf.support.resources import MAPPINGS

if TYPE_CHECKING:
    import rdflib

SYNONYMS, TYPES = "_:synonyms", "_:types"  # paths that the fixed shapes define

# A str is a prefixed name or a label, a list is an RDF list, a tuple is several objects, and a dict is a blank node.
Term: TypeAlias = "str | int | Name | Anonymous | Value | list[Term] | tuple[Term, ...] | Shape"
Shape: TypeAlias = dict[str, Term]
Described: TypeAlias = Iterable[tuple["Term | None", Shape]]  # subjects, with what is said of each

_PREFIXES = {**STANDARD_PREFIXES, "sh": "http://www.w3.org/ns/shacl#", "shape": "urn:lode-rdf:shape:"}


class ShapeNames:
    """Hands out names for shapes, each one once."""

    def __init__(self) -> None:
        self._uses: Counter[str] = Counter()

    def new(self, *words: str) -> str:
        stem = "-".join(re.sub(r"[^A-Za-z0-9_-]", "_", word) for word in words if word)
        self._uses[stem] += 1
        return f"shape:{stem}" + (f".{self._uses[stem]}" if self._uses[stem] > 1 else "")


def any_of(shapes: list[Term]) -> Term:
    return shapes[0] if len(shapes) == 1 else {"sh:or": shapes} if shapes else {"sh:in": []}


def all_of(shapes: list[Term]) -> Term:
    return shapes[0] if len(shapes) == 1 else {"sh:and": shapes}


def atom(term: Term) -> rdf.Atom:
    """A name, a label or a value, as the writers take it."""
    if isinstance(term, int):
        return Value(str(term).lower(), Dtype(XSD + ("boolean" if isinstance(term, bool) else "integer")))
    if isinstance(term, Name | Anonymous | Value):
        return mended(term.iri) if isinstance(term, Name) else rdf.atom(term)
    key, _, local = str(term).partition(":")
    return TYPE if term == "a" else _PREFIXES[key] + local if key in _PREFIXES else str(term)


def full_iri(term: Term) -> str:
    return str(atom(term))


def as_turtle(described: Described, prefixes: Mapping[str, str] | None = None) -> str:
    return turtle.write(_graph(described, prefixes), lambda _doubt: None)


def as_rdflib(
    described: Described, prefixes: Mapping[str, str] | None = None, *, with_fixed_shapes: bool = False
) -> "rdflib.Graph":
    graph = _graph(described, prefixes)
    triples = chain(graph.flattened(), _fixed_triples() if with_fixed_shapes else ())
    return rdflib_graph(triples, graph.prefixes, scope=f"x{uuid4().hex}")


def fixed_shapes() -> str:
    return (MAPPINGS / "shapes.ttl").read_text("utf-8")


@cache
def _fixed_triples() -> list[rdf.FlatTriple]:
    import pyoxigraph

    def read(term: Any) -> Any:
        if isinstance(term, pyoxigraph.Literal):
            return Value(term.value, Dtype(term.datatype.value))
        return term.value if isinstance(term, pyoxigraph.NamedNode) else str(term)

    quads = pyoxigraph.parse(fixed_shapes(), pyoxigraph.RdfFormat.TURTLE)
    return [(read(quad.subject), read(quad.predicate), read(quad.object)) for quad in quads]


def _graph(described: Described, prefixes: Mapping[str, str] | None) -> rdf.Graph:
    graph = rdf.Graph(Facts())
    graph.prefixes = {key: iri for key, iri in (prefixes or {}).items() if iri not in _PREFIXES.values()} | _PREFIXES
    graph.ontology, graph.sorts_roots = _PREFIXES["shape"], False  # under no heading, and in our own order
    for subject, shape in described:
        graph.add_root(graph.ontology, None if subject is None else full_iri(subject), _pairs(shape))
    return graph


def _pairs(shape: Shape) -> rdf.Pairs:
    rows = ((full_iri(verb), said if isinstance(said, tuple) else (said,)) for verb, said in shape.items())
    return tuple((verb, _term(each)) for verb, objects in rows for each in objects)


def _term(term: Term) -> rdf.Term:
    if isinstance(term, dict):
        return rdf.Blank(_pairs(term))
    return tuple(map(_term, term)) if isinstance(term, list) else atom(term)
