"""N-Triples: one triple a line, sorted."""

import re
from functools import cache

from lode_rdf.errors import Warn
from lode_rdf.formats import language_tags
from lode_rdf.formats.rdf.terms import ONTOLOGY, TYPE
from lode_rdf.formats.rdf.writing.escaping import Escaping
from lode_rdf.formats.rdf.writing.graph import Atom, Graph, is_label
from lode_rdf.logic.names import STRING

_SPECIAL = re.compile(r'[\x00-\x1f"\\\x7f\x85\u2028\u2029\ufffe\uffff]')
_ESCAPES = {'"': r"\"", "\\": r"\\", "\n": r"\n", "\r": r"\r", "\t": r"\t"}


def write(graph: Graph, warn: Warn) -> str:
    escaped = Escaping()

    @cache
    def resource(iri: str) -> str:
        return iri if is_label(iri) else f"<{escaped(iri)}>"

    def spelled(value: Atom) -> str:
        if isinstance(value, str):
            return resource(value)
        if value.language:
            return f"{quoted(value.text)}@{language_tags.mended(value.language)}"
        return quoted(value.text) + ("" if value.dtype.iri == STRING.iri else f"^^{resource(value.dtype.iri)}")

    lines = {
        f"{resource(subject)} {resource(verb)} {spelled(target)} .\n" for subject, verb, target in graph.flattened()
    }
    escaped.report(warn)
    ordered = sorted(lines)
    # Of several ontologies that a file describes, a reader takes the first for its own.
    is_ontology = f" <{TYPE}> <{ONTOLOGY}> .\n"
    first = next(index for index, line in enumerate(ordered) if line.endswith(is_ontology))
    ordered.insert(first, ordered.pop(ordered.index(resource(graph.ontology) + is_ontology)))
    return "".join(ordered)


def quoted(text: str) -> str:
    """A string as N-Triples and Turtle write it on one line."""
    return f'"{_SPECIAL.sub(_escape, text)}"'


def _escape(match: re.Match[str]) -> str:
    return _ESCAPES.get(match[0]) or f"\\u{ord(match[0]):04X}"
