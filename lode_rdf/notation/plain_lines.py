"""The quick way through a large file: a run of lines that each hold one fact, note or declaration is one token.

The first and the last line of a run go the usual way, so what stands around a run is read as ever. After any error the
reader starts again with no runs, so only the usual way words a message.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from lode_rdf.errors import InputError, Source
from lode_rdf.logic import names as n
from lode_rdf.logic.statements import Declaration, Instance, Note, Relation, Statement, Told
from lode_rdf.notation.concept_parser import ConceptParser
from lode_rdf.notation.lexer import NAME, VALUE, Text, Token
from lode_rdf.notation.literals import bare_value
from lode_rdf.notation.symbols import CALLS, OPERATOR_WORDS, RESERVED
from lode_rdf.support.lazy import Memo, lazy_pattern

RUN = "a run of plain lines"

_KINDS = {kind.kind: kind for kind in n.DECLARABLE}
_NO_NAMES = {*RESERVED, "true", "false"}
_NO_HEADS = "|".join(sorted({*_NO_NAMES, *CALLS, *OPERATOR_WORDS, "U"}))
_LETTER = "A-Za-zÀ-ÖØ-öø-ɏ"
_TAIL = rf"[{_LETTER}0-9_]*+(?:-[{_LETTER}0-9][{_LETTER}0-9_]*+|\#[0-9]++)*+"
_NAME = rf"[{_LETTER}](?:[{_LETTER}0-9]*+:[{_LETTER}0-9])?{_TAIL}|<[a-z]++:[^\s<>\\]*+>"
_STRING = rf'"[^"\\\n]*+"(?:@[a-zA-Z]++(?:-[a-zA-Z0-9]++)*+|\^\^(?:{_NAME}))?'
_BARE = r"[0-9]{4}-[0-9]{2}-[0-9]{2}(?:T[0-9]{2}:[0-9]{2}:[0-9]{2}Z?)?|-?[0-9]++(?:\.[0-9]++)?|true|false"
_VALUE = f"{_STRING}|{_BARE}"
_LINE = rf"""(?x:
    (?!(?:{_NO_HEADS})\() (?P<head>{_NAME})
        \( (?P<subject>{_NAME}) (?:,\ (?:(?P<value>{_VALUE})|(?P<target>{_NAME})))? \)
  | @note\ (?P<about>{_NAME})\ (?P<property>{_NAME})\ (?:(?P<said>{_VALUE})|(?P<named>{_NAME}))
  | @(?P<kind>{"|".join(_KINDS)})\ (?P<declared>{_NAME})
)"""
_ONE_LINE = lazy_pattern(_LINE)
_RUN = lazy_pattern(r"(?m)^(?:{}(?:\n++|\Z)){{3,}}+".format(re.sub(r"\(\?P<\w+>", "(?:", _LINE)))


class TextInRuns(Text):
    def scanned(self) -> Iterator[Token]:
        content, position, line = self.content, 0, 1
        for run in _RUN.finditer(content):
            start = content.index("\n", run.start()) + 1
            end = content.rindex("\n", 0, run.start() + len(run[0].rstrip("\n"))) + 1
            yield from self._scan(content[position:start], line)
            line += content.count("\n", position, start)
            yield Token(RUN, content[start:end], line, 1, starts_line=True)
            line, position = line + content.count("\n", start, end), end
        yield from self._scan(content[position:], line)


class PlainLines:
    """A word is resolved when it first stands at a kind of place, in the order in which the parser would."""

    def __init__(self, parser: ConceptParser) -> None:
        self._parser, self._resolver = parser, parser.resolver
        self._known: defaultdict[type, dict[str, Any]] = defaultdict(dict)
        self._bare_values = Memo(bare_value)
        self._line = 0

    def drafts(self, run: Token) -> Iterator[tuple[Told, Token]]:
        file, match = self._resolver.text.file, _ONE_LINE.fullmatch
        for self._line, text in enumerate(run.text.split("\n"), run.line):
            if found := match(text):
                try:
                    yield Told(self._statement(found), source=Source(file, self._line)), run
                except ValueError as fault:
                    raise InputError(str(fault)) from None

    def _statement(self, found: re.Match[str]) -> Statement:
        name = self._name
        if found["head"]:
            subject = name(found, "subject", n.Entity)
            if found["target"]:
                target = name(found, "target", n.Entity)
                return Relation(name(found, "head", n.ObjectProperty), subject, target)
            if word := found["value"]:
                if word.isdecimal():
                    self._settle_as_value(word)
                value = self._value(found, "value")
                return Relation(name(found, "head", n.Attribute), subject, value)
            return Instance(name(found, "head", n.Etype), subject)
        if found["kind"]:
            return Declaration(self._resolver.name(self._token(found, "declared"), _KINDS[found["kind"]]))
        about, prop = name(found, "about", n.Iri), name(found, "property", n.AnnotationProperty)
        return Note(prop, about, self._value(found, "said") if found["said"] else name(found, "named", n.Iri))

    def _name(self, found: re.Match[str], place: str, kind: type[n.Name]) -> Any:
        known = self._known[kind]
        if (name := known.get(found[place])) is None:
            token = self._token(found, place)
            anonymous = self._parser.anonymous(token) if kind in (n.Entity, n.Iri) else None
            name = known[token.text] = anonymous or self._resolver.name(token, kind)
        return name

    def _value(self, found: re.Match[str], place: str) -> n.Value:
        if (word := found[place])[0] != '"':
            return self._bare_values[word]
        text, _, rest = word[1:].partition('"')
        if not rest:
            return n.Value(text)
        if rest[0] == "@":
            return n.Value(text, n.LANG_STRING, rest[1:])
        return n.Value(text, self._resolver.name(self._token(found, place, skipped=len(text) + 4), n.Dtype))

    def _settle_as_value(self, numeral: str) -> None:
        resolver = self._resolver
        if numeral not in resolver.numerals_as_values:
            if resolver.knows(Token(VALUE, numeral, self._line, 1, word=numeral), n.Entity):
                raise ValueError(f"{numeral} may name an entity")
            resolver.numerals_as_values.add(numeral)

    def _token(self, found: re.Match[str], place: str, skipped: int = 0) -> Token:
        text, column = found[place][skipped:], found.start(place) + skipped + 1
        if text[0] == "<":
            return Token(NAME, text, self._line, column, iri=text[1:-1])
        if text in _NO_NAMES:
            raise ValueError(f"{text} is not a name")
        prefix, _, word = text.rpartition(":")
        return Token(NAME, text, self._line, column, prefix=prefix or None, word=word)
