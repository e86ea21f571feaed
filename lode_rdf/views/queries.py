"""A query's result: as a table for people, in SPARQL's result formats, and as RDF."""

from __future__ import annotations

import csv
import io
import json
import re
from functools import cache
from pathlib import PurePath
from typing import TYPE_CHECKING

from lode_rdf.errors import LodeError, Warn
from lode_rdf.formats import language_tags
from lode_rdf.formats.anonymous_labels import node_id
from lode_rdf.formats.iris import mended
from lode_rdf.formats.registry import SUFFIXES, DatasetWriter, Format, RdfWriter, writer
from lode_rdf.logic.facts import Facts
from lode_rdf.logic.named_graphs import DEFAULT_GRAPH
from lode_rdf.logic.names import STANDARD_PREFIXES, STRING, XSD, Anonymous, Iri, Name, Value
from lode_rdf.logic.values import meaning
from lode_rdf.support.escapes import turtle_quoted
from lode_rdf.support.wording import counted
from lode_rdf.views.document import Document, Text, Tone
from lode_rdf.views.look import Look, verdict
from lode_rdf.views.records import Record

if TYPE_CHECKING:
    from lode_rdf.services.querying.results import Rows, Term

TABLES = ("csv", "tsv", "json")
GRAPHS = (Format.TURTLE, Format.NTRIPLES, Format.RDFXML, Format.JSONLD)

_BARE = {XSD + "integer": r"[+-]?[0-9]+", XSD + "decimal": r"[+-]?[0-9]*\.[0-9]+", XSD + "boolean": "true|false"}
_FORMULA = re.compile(r"[\t\r\n]|\s*[-=+@＝＋－＠]")
_NUMERAL = re.compile(r"[+-]?[0-9.]+([eE][+-]?[0-9]+)?")


def table(result: Rows | bool, look: Look) -> Document:
    if isinstance(result, bool):
        return [verdict(json.dumps(result), result)]

    @cache
    def cell(term: Term) -> Text:
        return Text(
            "" if term is None else look.show.naming.qualified(term.iri) if type(term) is Iri else look.show(term)
        )

    shown = look.table([f"?{column}" for column in result.columns], result.terms, lambda row: [*map(cell, row)])
    return shown if result and result.columns else [Text(f"{counted(len(result), 'row')}.", Tone.FAINT)]


def record(result: Rows | bool) -> Record:
    """SPARQL 1.1 Query Results JSON Format."""
    if isinstance(result, bool):
        return {"head": {}, "boolean": result}
    rows = (zip(result.columns, row, strict=True) for row in result.terms)
    bindings = [{column: _json_term(term) for column, term in row if term is not None} for row in rows]
    return {"head": {"vars": result.columns}, "results": {"bindings": bindings}}


def format_named(word: str | None, file: str | None) -> str | None:
    """By its name or else by the file's suffix."""
    if word is None and file is None:
        return None
    known: dict[str, str] = {suffix[1:]: each for suffix, each in SUFFIXES.items() if each in GRAPHS}
    known |= {each: each for each in (*TABLES, *GRAPHS)} | {"srj": "json"}
    wanted = word or PurePath(str(file).lower().removesuffix(".gz")).suffix
    if (found := known.get(re.sub(r"[./-]", "", wanted.lower()))) is None:
        fault = f"a query's result cannot be written as {word}" if word else f"{file}: the suffix names no format"
        raise LodeError(f"{fault}; use --to {', '.join(TABLES)} or, for triples, {', '.join(GRAPHS)}")
    return found


def written(result: Rows | bool, format: str, warn: Warn) -> str:
    if format == "json":
        return json.dumps(record(result), ensure_ascii=False, indent=2) + "\n"
    if format in TABLES:
        return (
            f"{json.dumps(result)}\n" if isinstance(result, bool) else _csv(result) if format == "csv" else _tsv(result)
        )
    if isinstance(result, bool) or not result.is_graph:
        raise LodeError(f"only CONSTRUCT and DESCRIBE give triples to write as {format}; use {', '.join(TABLES)}")
    return _rdf(result, Format(format), warn)


def _tsv(rows: Rows) -> str:
    def cell(term: Term) -> str:
        is_bare = isinstance(term, Value) and term.dtype.iri in _BARE and re.fullmatch(_BARE[term.dtype.iri], term.text)
        return term.text if is_bare and isinstance(term, Value) else _in_full(term)

    lines = ([f"?{column}" for column in rows.columns], *(map(cell, row) for row in rows.terms))
    return "".join("\t".join(line) + "\n" for line in lines)


def _csv(rows: Rows) -> str:
    """The standard's, except that an apostrophe keeps a spreadsheet from running text as a formula."""

    def cell(term: Term) -> str:
        text = term.text if isinstance(term, Value) else term.iri if isinstance(term, Name) else _in_full(term)
        return f"'{text}" if _FORMULA.match(text) and not _is_number(term) else text

    csv.writer(output := io.StringIO()).writerows(
        [map(cell, map(Value, rows.columns)), *(map(cell, row) for row in rows.terms)]
    )
    return output.getvalue()


def _rdf(rows: Rows, format: Format, warn: Warn) -> str:
    from lode_rdf.formats.rdf.writing.graph import Graph

    if format is Format.NTRIPLES:
        return "".join(f"{' '.join(map(_in_full, row))} .\n" for row in rows.terms)
    graph = Graph(Facts())
    for triple in rows.triples():
        graph.add(*triple)
    graph.prefixes = dict(sorted((STANDARD_PREFIXES | rows.vocabulary.prefixes).items()))
    if isinstance(syntax := writer(format), DatasetWriter):
        return syntax.write({DEFAULT_GRAPH: graph}, warn)
    assert isinstance(syntax, RdfWriter)
    return syntax.write(graph, warn)


def _is_number(term: Term) -> bool:
    point = meaning(term) if isinstance(term, Value) and _NUMERAL.fullmatch(term.text) else None
    return point is not None and point.space in ("number", "float", "double")


def _in_full(term: Term) -> str:
    """As in N-Triples."""
    match term:
        case Name(iri):
            return f"<{mended(iri)}>"
        case Anonymous():
            return node_id(term)
        case Value():
            return turtle_quoted(term.text) + language_tags.suffix(term, lambda iri: _in_full(Iri(iri)))
    return ""


def _json_term(term: Name | Anonymous | Value) -> Record:
    if isinstance(term, Name):
        return {"type": "uri", "value": mended(term.iri)}
    if isinstance(term, Anonymous):
        return {"type": "bnode", "value": node_id(term).removeprefix("_:")}
    language, direction = language_tags.split(term.language)
    details = {
        "xml:lang": language,
        "its:dir": direction,
        "datatype": "" if language or term.dtype == STRING else term.dtype.iri,
    }
    return {"type": "literal", "value": term.text} | {key: said for key, said in details.items() if said}
