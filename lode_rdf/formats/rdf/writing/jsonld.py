"""JSON-LD with a context of its own, so that reading it needs no download."""

import json
import re
from functools import cache

from lode_rdf.errors import Warn
from lode_rdf.formats.rdf.writing.graph import Blank, Graph, Term, is_label
from lode_rdf.formats.rdf.writing.layout import Abbreviations, Escaping, Layout
from lode_rdf.logic.names import STRING, Value

_INDENT = "  "
_string = json.JSONEncoder(ensure_ascii=False).encode


def write(graph: Graph, warn: Warn) -> str:
    layout = _JsonLd(graph, warn)
    text = layout.document()
    if layout.mistakable:
        graph.prefixes = {key: iri for key, iri in graph.prefixes.items() if key not in layout.mistakable}
        warn(f"the prefix {min(layout.mistakable)}: was left out, since JSON-LD would find it in full IRIs too")
        return write(graph, warn)
    layout.escaped.report(warn)
    return text


class _JsonLd(Layout):
    def __init__(self, graph: Graph, warn: Warn) -> None:
        super().__init__(graph, warn)
        self.escaped = Escaping()
        self.mistakable: set[str] = set()  # prefixes that are also the scheme of an IRI that is written in full
        self._vocabulary = self.prefixes.pop("", None)
        self._abbreviated = Abbreviations(self.prefixes.items(), r"(?!//)[\w.%#/-]+")
        self._key = cache(self._new_key)

    def document(self) -> str:
        context = [f"{_string(key)}: {self._definition(iri)}" for key, iri in self.prefixes.items()]
        if self._vocabulary:
            context.insert(0, f'"@vocab": {_string(self._in_full(self._vocabulary))}')
        if any(entry.endswith("}") for entry in context):
            context.insert(0, '"@version": 1.1')
        nodes = [block for _title, blocks in self.sections() for block in blocks]
        members = [f'"@context": {_enclosed("{}", context)}', f'"@graph": {_enclosed("[]", nodes)}']
        return _enclosed("{}", members) + "\n"

    def term(self, term: Term, depth: int = 1) -> str:
        match term:
            case str():
                return f'{{"@id": {_string(self._identifier(term))}}}'
            case Value(text, dtype, language):
                kind = f'"@language": {_string(language)}' if language else f'"@type": {self._key(dtype.iri)}'
                return _string(text) if dtype == STRING and not language else f'{{"@value": {_string(text)}, {kind}}}'
            case Blank(pairs):
                return self._node(None, *self.described(pairs, depth))
        return f'{{"@list": {_enclosed("[]", [self.term(item) for item in term])}}}'

    def row(self, predicate: str, objects: list[str], depth: int = 1) -> str:
        return f"{self._key(predicate)}: {_one_or_many(objects)}"

    def block(self, subject: str | None, types: list[str], rows: list[str]) -> str:
        return self._node(subject, types, rows)

    def _node(self, subject: str | None, types: list[str], rows: list[str]) -> str:
        identifier = [f'"@id": {_string(self._identifier(subject))}'] if subject else []
        typed = [f'"@type": {_one_or_many([*map(self._key, types)])}'] if types else []
        return _enclosed("{}", identifier + typed + rows)

    def _definition(self, namespace: str) -> str:
        spelled = _string(self._in_full(namespace))
        return spelled if namespace[-1] in ":/?#[]@" else f'{{"@id": {spelled}, "@prefix": true}}'

    def _new_key(self, iri: str) -> str:
        """Keys and types, unlike identifiers, may be bare words of the default namespace."""
        word = iri.removeprefix(self._vocabulary or "")
        is_bare = word != iri and re.fullmatch(r"[\w-]+", word) and word not in self.prefixes
        return _string(word if is_bare else self._identifier(iri))

    def _identifier(self, iri: str) -> str:
        return self._abbreviated(iri) or (iri if is_label(iri) else self._in_full(iri))

    def _in_full(self, iri: str) -> str:
        scheme, _, rest = iri.partition(":")
        if scheme in self.prefixes and not rest.startswith("//"):
            self.mistakable.add(scheme)
        return self.escaped(iri)


def _one_or_many(items: list[str]) -> str:
    return items[0] if len(items) == 1 else _enclosed("[]", items)


def _enclosed(brackets: str, items: list[str]) -> str:
    """JSON strings hold no line breaks, so nested text can be indented after it is made."""
    lines = ("\n" + ",\n".join(items)).replace("\n", "\n" + _INDENT)
    return f"{brackets[0]}{lines}\n{brackets[1]}" if items else brackets
