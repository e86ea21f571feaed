"""Turtle and TriG for people. Each triple has its line and each block its final dot, so that diffs stay small."""

import re
from collections.abc import Iterable, Mapping
from functools import cache

from lode_rdf.errors import Warn
from lode_rdf.formats import language_tags
from lode_rdf.formats.rdf.terms import TYPE
from lode_rdf.formats.rdf.writing.graph import Blank, Graph, Term, is_label
from lode_rdf.formats.rdf.writing.layout import INDENT, LETTER, NAME_CHARACTER, Layout
from lode_rdf.logic.named_graphs import DEFAULT_GRAPH
from lode_rdf.logic.names import XSD, Value
from lode_rdf.support.escapes import turtle_quoted

_WIDTH = 116
_BYTE_ORDER_MARK = "\ufeff"  # outside brackets it would be read as a space that a paste brought along
_PERCENT = "%[0-9A-Fa-f]{2}"
_LOCAL = rf"(?:(?=[{LETTER}_0-9%])(?:[{NAME_CHARACTER}.]++|{_PERCENT})++(?<!\.))?"
# Only spellings that no parser would "improve" go without quotes.
_BARE = {
    XSD + "integer": re.compile("0|-?[1-9][0-9]{0,8}"),
    XSD + "decimal": re.compile(r"-?(?:0|[1-9][0-9]{0,8})\.[0-9]{0,5}[1-9]"),
    XSD + "boolean": re.compile("true|false"),
}


def write(graph: Graph, warn: Warn) -> str:
    return _Turtle(graph, warn).document({})


def write_dataset(dataset: Mapping[str, Graph], warn: Warn) -> str:
    named = {name: graph for name, graph in dataset.items() if name != DEFAULT_GRAPH}
    return _Turtle(dataset[DEFAULT_GRAPH], warn).document(named)


class _Turtle(Layout):
    def __init__(self, graph: Graph, warn: Warn) -> None:
        super().__init__(graph, warn)
        self.prefixes = {key: iri for key, iri in self.prefixes.items() if _BYTE_ORDER_MARK not in key}
        self.keys = {iri: key for iri, key in self.keys.items() if key in self.prefixes}
        longest_first = "|".join(map(re.escape, sorted(self.keys, key=len, reverse=True))) or "(?!)"
        self._split = re.compile(f"({longest_first})({_LOCAL})").fullmatch
        self._typed = cache(self._type_rows)
        self._dtype = cache(self._resource)
        self._verb = cache(lambda iri: "a" if iri == TYPE else self._resource(iri))

    def document(self, named: Mapping[str, Graph]) -> str:
        parts = ["".join(f"@prefix {key}: <{self.encoded(iri)}> .\n" for key, iri in self.prefixes.items())]
        for title, blocks in self.sections():
            parts += [f"\n# {title}\n", *blocks] if title else blocks
        for name, graph in named.items():
            inside = (block for _title, section in self.sections_of(graph) for block in section)
            parts += [f"\n{self._resource(name)} {{\n", *inside, "}\n"]
        self.encoded.report(self.warn)
        return "\n".join(parts)

    def term(self, term: Term, depth: int = 1) -> str:
        if isinstance(term, str):
            return self._resource(term)
        if isinstance(term, Value):
            return self._literal(term)
        if isinstance(term, Blank):
            types, rows = self.described(term.pairs, depth + 1)
            return _bracketed("[", self._typed(depth + 1, *types) + "".join(rows), "]", depth)
        items = "".join(f"{INDENT * (depth + 1)}{self.term(item, depth + 1)}\n" for item in term)
        return _bracketed("(", items, ")", depth)

    def rows(self, predicate: str, objects: Iterable[str], depth: int = 1) -> list[str]:
        start = f"{INDENT * depth}{self._verb(predicate)} "
        return [f"{start}{each} ;\n" for each in objects]

    def block(self, subject: str | None, types: list[str], rows: list[str]) -> str:
        return f"{self._resource(subject) if subject else '[]'}\n{self._typed(1, *types)}{''.join(rows)}.\n"

    def _type_rows(self, depth: int, *types: str) -> str:
        return "".join(self.rows(TYPE, map(self._resource, types), depth))

    def _resource(self, iri: str) -> str:
        if _BYTE_ORDER_MARK not in (iri := self.encoded(iri)) and (match := self._split(iri)):
            return f"{self.keys[match[1]]}:{match[2]}"
        return iri if is_label(iri) else f"<{iri}>"

    def _literal(self, value: Value) -> str:
        text, dtype = value.text, value.dtype.iri
        if dtype in _BARE and _BARE[dtype].fullmatch(text):
            return text
        spelled = turtle_quoted(text) if "\n" not in text else _on_several_lines(text)
        return spelled + language_tags.suffix(value, self._dtype)


def _on_several_lines(text: str) -> str:
    return '"""' + "\n".join(turtle_quoted(line)[1:-1] for line in text.split("\n")) + '"""'


def _bracketed(opening: str, lines: str, closing: str, depth: int) -> str:
    """On one line if that leaves room for a predicate before it."""
    if len(lines) < 2 * _WIDTH + 4 * len(INDENT) * depth and '"""' not in lines:
        content = " ".join(line.lstrip(" ") for line in lines.split("\n")[:-1]).removesuffix(" ;")
        if len(content) + len(INDENT) * depth < _WIDTH - len("owl:equivalentClass [  ] ;"):
            return f"{opening} {content} {closing}" if content else opening + closing
    return f"{opening}\n{lines}{INDENT * depth}{closing}"
