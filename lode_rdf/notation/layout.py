"""A `.lode` text with the place of each statement and name, so that these can change and nothing around them does."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import TypeAlias

from lode_rdf.errors import InputError, ignore
from lode_rdf.logic.names import DECLARABLE, Anonymous, Entity
from lode_rdf.logic.statements import Annotation, Told
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.notation.document_parser import DocumentParser
from lode_rdf.notation.kind_inference import finished
from lode_rdf.notation.lexer import END, NAME, Text, Token
from lode_rdf.notation.reader import read
from lode_rdf.notation.resolver import Resolver

# A statement, an annotation of the ontology, or another line of the header as its directive and IRI.
Item: TypeAlias = Told | Annotation | tuple[str, str]
_Place: TypeAlias = tuple[int, int]  # line and column
_Splice: TypeAlias = tuple[int, int, str]  # from where to where in a line, and what goes there

LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
_COMMENT = re.compile(r"(?<!\\)[#%].*", re.DOTALL)
_SEPARATORS = (";", ",", ".")


@dataclass(eq=False)
class Entry:
    """What was written as one statement. `@etype A, B` says two things."""

    first: Token
    last: Token
    says: list[Item] = field(default_factory=list)


class Layout:
    """Places are those of the text's normal form. A line that no edit touches stays as it is, letter for letter."""

    def __init__(self, text: str, imported: Vocabulary) -> None:
        passes: list[_Parser] = []

        def noting(resolver: Resolver) -> _Parser:
            passes.append(_Parser(resolver))
            return passes[-1]

        self.ontology = read(text, vocabulary=imported, warn=ignore, parser=noting)
        self._parser = parser = passes[-1]
        self.entries = [entry for _, entry in sorted(parser.entries.items())]
        for entry in self.entries:
            entry.says = [
                replace(each, statement=finished(each.statement)) if isinstance(each, Told) else each
                for each in entry.says
            ]
        self.tokens = [token for token in parser.cursor.tokens if token.kind != END]
        self.aliases = parser.resolver.aliases
        self.text = text

    def respelled(self, spellings: Mapping[str, str]) -> str:
        """With the names of these IRIs written anew. An alias stays, and its `@name` line changes."""
        splices: defaultdict[int, list[_Splice]] = defaultdict(list)
        for index, token in enumerate(self.tokens):
            if _place(token) in self._parser.names and (spelling := spellings.get(self._iri(token))):
                # In `:Anna` the colon is a token of its own, which only a plain word can follow.
                start = self.tokens[index - 1] if token.prefix == "" and ":" in spelling else token
                splices[token.line].append((_start(start), _end(token), spelling))
        lines = LINE.findall(self.text)
        for number, changes in splices.items():
            lines[number - 1] = _spliced(lines[number - 1], changes)
        return "".join(lines)

    def replaced(self, texts: Mapping[Entry, str], uncommented: Collection[int] = ()) -> str:
        """An entry whose new text is empty is cut. Its comment stays, except on the `uncommented` lines."""
        index_at = {_place(token): index for index, token in enumerate(self.tokens)}
        cut: set[_Place] = set()
        inserted: dict[_Place, str] = {}
        for entry, text in texts.items():
            first, last = index_at[_place(entry.first)], index_at[_place(entry.last)]
            following = self.tokens[last + 1 : last + 2]
            if not text and following and following[0].kind in _SEPARATORS and following[0].line == entry.last.line:
                last += 1
            cut.update(map(_place, self.tokens[first : last + 1]))
            inserted[_place(entry.first)] = text
        lines, touched = LINE.findall(self.text), {line for line, _ in cut}
        for number, found in groupby(self.tokens, key=lambda token: token.line):
            if number in touched:
                tokens, line = [*found], lines[number - 1]
                if all(_place(token) in cut and not inserted.get(_place(token)) for token in tokens):
                    lines[number - 1] = "" if number in uncommented else _comment(line, _end(tokens[-1]))
                else:
                    lines[number - 1] = _edited(line, tokens, cut, inserted)
        return "".join(lines)

    def _iri(self, token: Token) -> str:
        """Empty for an alias, and for a word that only its place tells apart from another imported name."""
        if token.iri is not None or token.prefix is not None or token.word not in self.aliases:
            with suppress(InputError):
                return self._parser.resolver.iri(token, DECLARABLE)
        return ""


def comments(text: str) -> str:
    """All of them, each as a line of its own."""
    ends = {token.line: _end(token) for token in Text(text).tokens() if token.kind != END}
    found = (_comment(line, ends.get(number, 0)) for number, line in enumerate(LINE.findall(text), 1))
    return "".join(f"{each.rstrip()}\n" for each in found if each)


def _edited(line: str, tokens: list[Token], cut: set[_Place], inserted: Mapping[_Place, str]) -> str:
    """Where a cut would take half of a `\\text{…}`, the line is first set without its markup."""
    splices, line = [*_splices(tokens, cut, inserted)], unicodedata.normalize("NFC", line)
    if any(line.count("{", start, end) != line.count("}", start, end) for start, end, _ in splices):
        plain, end = [" "] * len(line), _end(tokens[-1])
        for token in tokens:
            plain[_start(token) : _end(token)] = token.text
        comment = _comment(line, end).lstrip()
        ending = f"  {comment}" if comment else line[len(line.rstrip("\r\n")) :]
        return _spliced("".join(plain[:end]), splices).strip() + ending
    return _spliced(line, splices)


def _splices(tokens: list[Token], cut: set[_Place], inserted: Mapping[_Place, str]) -> Iterator[_Splice]:
    """For a line on which something stays. What is cut takes one of the separators beside it along."""
    for is_cut, run in groupby(range(len(tokens)), key=lambda index: _place(tokens[index]) in cut):
        if not is_cut:
            continue
        indexes = [*run]
        before, inside, after = tokens[: indexes[0]], tokens[indexes[0] : indexes[-1] + 1], tokens[indexes[-1] + 1 :]
        last = inside[-2] if len(inside) > 1 and inside[-1].kind in _SEPARATORS else inside[-1]
        if text := "; ".join(filter(None, (inserted.get(_place(token)) for token in inside))):
            yield _start(inside[0]), _end(last), text
        elif after and after[0].kind != "}":
            yield _start(inside[0]), _start(after[0]), ""
        elif len(before) > 1 and before[-1].kind in _SEPARATORS:
            yield _end(before[-2]), _end(last), ""
        else:
            yield _end(before[-1]) if before else _start(inside[0]), _end(inside[-1]), ""


def _spliced(line: str, splices: list[_Splice]) -> str:
    line = unicodedata.normalize("NFC", line)
    for start, end, text in sorted(splices, reverse=True):
        line = line[:start] + text + line[end:]
    return line


def _comment(line: str, after: int) -> str:
    """As a line of its own."""
    found = _COMMENT.search(unicodedata.normalize("NFC", line), after)
    return line[: len(line) - len(line.lstrip())] + found[0] if found else ""


def _place(token: Token) -> _Place:
    return token.line, token.column


def _start(token: Token) -> int:
    return token.column - 1


def _end(token: Token) -> int:
    return _start(token) + len(token.text)


class _Parser(DocumentParser):
    """Notes where each statement ends, and which tokens are names."""

    def __init__(self, resolver: Resolver) -> None:
        super().__init__(resolver)
        self.entries: dict[_Place, Entry] = {}
        self.names: set[_Place] = set()

    def name_token(self, wanted: str = NAME) -> Token:
        is_variable = self.cursor.last.kind == "?"
        token = super().name_token(wanted)
        if not is_variable:
            self.names.add(_place(token))
        return token

    def entity(self, token: Token) -> Entity | Anonymous:
        self.names.add(_place(token))
        return super().entity(token)

    def drafts(self) -> Iterator[tuple[Told, Token]]:
        for told, first in super().drafts():
            self.entries.setdefault(_place(first), Entry(first, self.cursor.last)).says.append(told)
            yield told, first

    def _header_line(self, word: str) -> None:
        first = self.cursor.last
        super()._header_line(word)
        if word != "@name":
            item = self.header.annotations[-1] if word == "@about" else (word, self.cursor.last.iri or "")
            self.entries[_place(first)] = Entry(first, self.cursor.last, [item])
