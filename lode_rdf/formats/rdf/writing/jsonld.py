"""JSON-LD as a list of nodes with full IRIs, which is the one form of it that every release of the OWL API opens."""

import json
from collections import defaultdict
from collections.abc import Iterable, Mapping

from lode_rdf.errors import Warn
from lode_rdf.formats import language_tags
from lode_rdf.formats.rdf.writing.graph import Blank, Graph, Term, first_cell
from lode_rdf.formats.rdf.writing.layout import Layout
from lode_rdf.logic.named_graphs import DEFAULT_GRAPH
from lode_rdf.logic.names import STRING, Value

_string = json.JSONEncoder(ensure_ascii=False).encode


def write_dataset(dataset: Mapping[str, Graph], warn: Warn) -> str:
    named = {name: graph for name, graph in dataset.items() if name != DEFAULT_GRAPH}
    return _JsonLd(dataset[DEFAULT_GRAPH], warn).document(named)


class _JsonLd(Layout):
    """JSON strings hold no line breaks, so text is indented after it is made, and `depth` is not needed."""

    def document(self, named: Mapping[str, Graph]) -> str:
        nodes = [self._context(), *(block for _title, blocks in self.sections() for block in blocks)]
        for name, graph in named.items():
            inside = [block for _title, blocks in self.sections_of(graph) for block in blocks]
            nodes.append(_enclosed("{}", [f'"@id": {self._iri(name)}', f'"@graph": {_enclosed("[]", inside)}']))
        self.encoded.report(self.warn)
        return _enclosed("[]", nodes) + "\n"

    def term(self, term: Term, depth: int = 1) -> str:
        match term:
            case str():
                return f'{{"@id": {self._iri(term)}}}'
            case Value(text, _, language) if language:
                tag, direction = language_tags.split(language)
                directed = f', "@direction": "{direction}"' if direction else ""
                return f'{{"@value": {_string(text)}, "@language": "{tag}"{directed}}}'
            case Value(text, dtype):
                return (
                    _string(text)
                    if dtype == STRING
                    else f'{{"@value": {_string(text)}, "@type": {self._iri(dtype.iri)}}}'
                )
            case Blank(pairs):
                return self.block(None, *self.described(pairs, depth))
        # JSON-LD 1.0 has no list directly inside another.
        items = (Blank(first_cell(item)) if isinstance(item, tuple) else item for item in term)
        return f'{{"@list": {_enclosed("[]", [*map(self.term, items)])}}}'

    def rows(self, predicate: str, objects: Iterable[str], depth: int = 1) -> list[str]:
        key = self._iri(predicate)
        return [f"{key}: {each}" for each in objects]

    def block(self, subject: str | None, types: list[str], rows: list[str]) -> str:
        identifier = [f'"@id": {self._iri(subject)}'] if subject else []
        typed = [f'"@type": {_one_or_many([*map(self._iri, types)])}'] if types else []
        values = defaultdict(list)  # a key may stand only once
        for row in rows:
            key, _, value = row.partition(": ")
            values[key].append(value)
        return _enclosed("{}", [*identifier, *typed, *(f"{key}: {_one_or_many(each)}" for key, each in values.items())])

    def _context(self) -> str:
        """An item that only keeps the prefixes. One that is named like a scheme would be applied to the others."""
        schemes = {iri.partition(":")[0] for iri in self.prefixes.values()}
        entries = [
            f"{_string(key or '@vocab')}: {self._iri(iri)}" for key, iri in self.prefixes.items() if key not in schemes
        ]
        return _enclosed("{}", [f'"@context": {_enclosed("{}", entries)}'])

    def _iri(self, iri: str) -> str:
        return _string(self.encoded(iri))


def _one_or_many(items: list[str]) -> str:
    return items[0] if len(items) == 1 else _enclosed("[]", items)


def _enclosed(brackets: str, items: list[str]) -> str:
    lines = ("\n" + ",\n".join(items)).replace("\n", "\n  ")
    return f"{brackets[0]}{lines}\n{brackets[1]}" if items else brackets
