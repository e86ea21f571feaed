"""Turtle, TriG, N-Triples, N-Quads and JSON-LD, parsed by pyoxigraph. Terms reach Python as their N-Triples text."""

import io
import json
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from itertools import chain, islice, repeat
from typing import IO, cast

import pyoxigraph
from pyoxigraph import RdfFormat

from lode_rdf.errors import InputError, Source, Warn, ignore
from lode_rdf.formats.decoding import line_at, text_of_line
from lode_rdf.formats.iris import Repairs, resolve
from lode_rdf.formats.rdf.reading import jsonld_losses
from lode_rdf.formats.rdf.reading.contexts import leading_prefixes
from lode_rdf.formats.rdf.reading.triple_table import Blank, Graph, GraphBuilder, Term
from lode_rdf.formats.rdf.terms import NO_TRIPLE_TERMS
from lode_rdf.logic.names import LANG_STRING, Dtype, Value
from lode_rdf.support import progress

LINK_FROM_VALUE = "link-from-value: a link cannot start at a value"

LINES_UP_TO = 1_000_000  # characters; knowing the line of each triple makes parsing three times slower
_BATCH = 2_000  # triples; few enough for their text to stay in the processor's cache

_STRING = r'''"""(?:[^\\]|\\.)*?"""|\'\'\'(?:[^\\]|\\.)*?\'\'\'|"(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.)*+\''''
_ODD_SPACES = "\u00a0\u2007\u2009\u200b\u202f\u3000\ufeff"
_OPAQUE = rf"{_STRING}|<[^<>\n]*+>|\\.|#[^\n\r]*+"  # a search steps over these, where all is ordinary text
_ODD_SPACE_OR_STAR = re.compile(rf"{_OPAQUE}|(?P<space>[{_ODD_SPACES}])|(?P<star><<)", re.DOTALL)
_TERM = r"<[^<>\s]*+>|_:[^\s<]*[^\s<.]"
_QUAD = rf"^[ \t]*+(?:(?:{_TERM})[ \t]*+){{2}}(?:{_TERM}|(?:{_STRING})(?:@[\w-]++|\^\^<[^<>]*+>)?+)[ \t]*+(?:{_TERM})"
_SIGN_OF_DATASET = re.compile(rf"(?P<quad>{_QUAD})|{_OPAQUE}|(?P<block>\{{(?!\|))", re.DOTALL | re.MULTILINE)
_DECLARATION = re.compile(
    rf"{_OPAQUE}|(?P<start>(?<![\w:-])(?i:prefix\s*+(?P<prefix>[^\s:]*+):|base)\s*+)<(?P<iri>[^<>\n]*+)>",
    re.DOTALL,
)
LANGUAGE_TAG = re.compile(r"""@(?<=["']@)([A-Za-z0-9-]+)""")
_POSITION = re.compile(r"Parser error (?:at|between) line [^:]*: ")
_NO_SUBJECT = re.compile(r"(?s)([\"'].*|[+-]?[\d.][\d.eE+-]*|true|false) is not a valid subject")


def read_turtle(text: str, file: str | None, base: str | None, warn: Warn) -> Graph:
    """N-Triples too, which is a part of Turtle. TriG and N-Quads may look like these up to their last line."""
    text = _screened(text, file)
    try:
        return _read_turtle(text, file, base, warn)
    except InputError:
        sound, syntax = _with_sound_namespaces(text, file, base, warn), _dataset_syntax(text)
        if sound == text and not syntax:
            raise
    return _read_by_line(sound, syntax, file, base, warn) if syntax else _read_turtle(sound, file, base, warn)


def is_turtle(text: str) -> bool:
    """Whether all of it parses, if only as TriG, and it holds a triple."""
    with suppress(SyntaxError, MemoryError, InputError):
        text = _with_sound_namespaces(_screened(text, None), None, None, ignore)
        return sum(1 for _ in pyoxigraph.parse(text.encode(errors="replace"), RdfFormat.TRIG, lenient=True)) > 0
    return False


def read_jsonld(text: str, file: str | None, base: str | None, warn: Warn) -> Graph:
    """The text must hold its contexts itself."""
    jsonld_losses.refuse_triple_terms(text, file)
    builder = GraphBuilder[str](file, base)
    with _syntax_errors(text, file):
        # Were it strict, the parser would drop every key that the context does not define, without a word.
        parser = pyoxigraph.parse(text, RdfFormat.JSON_LD, lenient=True)
        for quad in parser:
            builder.extend((str(quad.subject), str(quad.predicate), str(quad.object)))
            builder.place(_graph_name(quad))
    jsonld_losses.report(text, file, warn)
    return builder.finish(term_decoder("", file), leading_prefixes(text) | parser.prefixes, warn)


def _read_turtle(text: str, file: str | None, base: str | None, warn: Warn) -> Graph:
    if len(text) > LINES_UP_TO:
        with suppress(SyntaxError, MemoryError):  # the careful reading mends the fault, or names it
            return _read_in_bulk(text, file, base, warn)
    return _read_by_line(text, RdfFormat.TURTLE, file, base, warn)


def _dataset_syntax(text: str) -> RdfFormat | None:
    sign = next((match for match in _SIGN_OF_DATASET.finditer(text) if match["quad"] or match["block"]), None)
    if sign and sign["block"]:
        return RdfFormat.TRIG
    has_prefixes = any(
        match["iri"] is not None for match in _DECLARATION.finditer(text, 0, sign.start() if sign else 0)
    )
    return RdfFormat.N_QUADS if sign and not has_prefixes else None


def _read_by_line(text: str, syntax: RdfFormat, file: str | None, base: str | None, warn: Warn) -> Graph:
    builder, feed = GraphBuilder[str](file, base), _LineFeed(text)
    has_graphs = syntax.supports_datasets
    with _syntax_errors(text, file):
        parser = pyoxigraph.parse(cast("IO[bytes]", feed), syntax, lenient=True)
        for quad in parser:
            if isinstance(target := quad.object, pyoxigraph.Triple):
                raise InputError(NO_TRIPLE_TERMS, Source(file, feed.line))
            builder.add(str(quad.subject), str(quad.predicate), str(target), feed.line)
            if has_graphs:
                builder.place(_graph_name(quad))
    return builder.finish(term_decoder(text, file), parser.prefixes, warn)


def _graph_name(quad: pyoxigraph.Quad) -> str | None:
    return None if isinstance(name := quad.graph_name, pyoxigraph.DefaultGraph) else str(name)


def _read_in_bulk(text: str, file: str | None, base: str | None, warn: Warn) -> Graph:
    """Having Rust print a batch, and splitting that, is twice as fast as asking each triple for its terms.

    Only a strict parser vouches that no subject or predicate holds a space.
    """
    builder, stream = GraphBuilder[str](file, base), io.BytesIO(data := text.encode(errors="replace"))
    parser, done = pyoxigraph.parse(stream, RdfFormat.TURTLE), 0
    with progress.task(f"Reading {file or 'the text'}", len(data)) as advance:
        while batch := pyoxigraph.serialize(islice(parser, _BATCH), format=RdfFormat.N_TRIPLES):
            lines = batch.decode().split(" .\n")[:-1]
            builder.extend(chain.from_iterable(map(str.split, lines, repeat(" "), repeat(2))))
            advance(stream.tell() - done)
            done = stream.tell()
    return builder.finish(term_decoder(text, file), parser.prefixes, warn)


class _LineFeed:
    """Gives the parser one line at a time, so that each triple comes out while its line is the last one read."""

    def __init__(self, text: str) -> None:
        self._lines = enumerate(text.encode(errors="replace").splitlines(keepends=True), 1)
        self._rest = io.BytesIO()
        self.line = 1

    def read(self, size: int) -> bytes:
        if piece := self._rest.read(size):
            return piece
        self.line, content = next(self._lines, (self.line, b""))
        self._rest = io.BytesIO(content)
        return self._rest.read(size)


def _with_sound_namespaces(text: str, file: str | None, base: str | None, warn: Warn) -> str:
    """Even a lenient parser refuses a name whose namespace is relative or ill-formed, so mend the declarations."""
    declared = {match["prefix"]: match["iri"] for match in _DECLARATION.finditer(text) if match["iri"] is not None}
    repairs, in_force = Repairs(file, None, {"": declared.get("", "")}), base or ""

    def sound(match: re.Match[str]) -> str:
        nonlocal in_force
        if (written := match["iri"]) is None or "\\" in written:
            return match[0]
        iri = repairs.iri(resolve(in_force, written))
        if match["prefix"] is None:
            in_force = iri
        return f"{match['start']}<{iri}>"

    text = _DECLARATION.sub(sound, text)
    repairs.report(warn)
    return text


def _screened(text: str, file: str | None) -> str:
    """Make plain spaces of those that a paste brings along, and refuse RDF-star, whose nesting has no bound."""

    def plain(match: re.Match[str]) -> str:
        if match["star"]:
            raise InputError(NO_TRIPLE_TERMS, Source(file, line_at(text, match.start())))
        return " " if match["space"] else match[0]

    return _ODD_SPACE_OR_STAR.sub(plain, text) if any(mark in text for mark in ("<<", *_ODD_SPACES)) else text


def term_decoder(text: str, file: str | None) -> Callable[[str], Term]:
    dtype, unquoted = cache(Dtype), json.JSONDecoder(strict=False).raw_decode  # JSON has the same escapes

    @cache
    def spellings() -> dict[str, str]:
        """The parser puts language tags in lower case, and a literal is to stay as it was written."""
        return {tag.lower(): tag for tag in dict.fromkeys(LANGUAGE_TAG.findall(text))}

    def decode(token: str) -> Term:
        if token[0] == "<":
            if token.startswith("<<( "):
                raise InputError(NO_TRIPLE_TERMS, Source(file))
            return token[1:-1]
        if token[0] == "_":
            return Blank(token[2:])
        words, end = unquoted(token)
        if end == len(token):
            return Value(words)
        if token[end] == "@":
            return Value(words, LANG_STRING, spellings().get(tag := token[end + 1 :], tag))
        return Value(words, dtype(token[end + 3 : -1]))

    return decode


@contextmanager
def _syntax_errors(text: str, file: str | None) -> Iterator[None]:
    try:
        yield
    except SyntaxError as error:
        line_text = text_of_line(text, error.lineno) if error.lineno else None
        raise InputError(cause_of(error), Source(file, error.lineno, error.offset), line_text) from None
    except MemoryError as error:
        raise InputError(f"a term is too long, or a quote is never closed ({error})", Source(file)) from None


def cause_of(error: SyntaxError) -> str:
    cause = _POSITION.sub("", error.msg, count=1)
    return LINK_FROM_VALUE if _NO_SUBJECT.match(cause) else _shortened(cause)


def _shortened(cause: str, width: int = 200) -> str:
    cause = "".join(char if char.isprintable() else " " for char in cause[: width + 1])
    return cause if len(cause) <= width else cause[:width] + "…"
