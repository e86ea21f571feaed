"""Shows a document as lines of text, in colour if asked."""

import textwrap
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from lode_rdf.views.document import (
    Block,
    Document,
    Item,
    Section,
    Statements,
    Table,
    Text,
    Tone,
    Tree,
    in_chosen_words,
    visible,
)

_ANSI = {Tone.STRONG: "1", Tone.FAINT: "2", Tone.GOOD: "32", Tone.BAD: "31", Tone.DOUBT: "33"}
_INDENT = "  "
_WIDEST_COLUMN = 64  # one long cell must not push every row's later cells off the screen
_NARROWEST_PARAGRAPH = 30


@dataclass(frozen=True)
class Terminal:
    """Paragraphs are wrapped only if there is a width. Notation never is, so that it can be copied."""

    colour: bool = False
    width: int | None = None

    def render(self, document: Document) -> str:
        return "\n".join([*self._blocks(in_chosen_words(document), ""), ""])

    def paint(self, text: str, tone: Tone) -> str:
        return f"\x1b[{_ANSI[tone]}m{text}\x1b[0m" if self.colour and text and tone in _ANSI else text

    def _blocks(self, document: Document, indent: str) -> Iterator[str]:
        for position, block in enumerate(document):
            if position and isinstance(block, Section):
                yield ""
            yield from self._block(block, indent)

    def _block(self, block: Block, indent: str) -> Iterator[str]:
        match block:
            case Text():
                yield from self._paragraph(block, indent)
            case Statements(lines) if not any(line.note for line in lines):
                yield from (indent + self._line(line) for line in lines)
            case Statements(lines):
                yield from self._grid(
                    [(Text(each.text, each.tone), Text(each.note, Tone.FAINT)) for each in lines], indent
                )
            case Table(columns, rows) if rows:
                heading = [[Text(column, Tone.STRONG) for column in columns]] if columns else []
                yield from self._grid([*heading, *rows], indent)
            case Tree(lines, aligned=True):
                drawn = zip(_branches([depth for depth, _ in lines]), (line for _, line in lines), strict=True)
                yield from self._block(Statements([replace(x, text=branch + x.text) for branch, x in drawn]), indent)
            case Tree(lines):
                branches = _branches([depth for depth, _ in lines])
                if self.colour:
                    branches = [self.paint(branch, Tone.FAINT) for branch in branches]
                yield from [
                    f"{indent}{each}{self._line(line)}" for each, (_, line) in zip(branches, lines, strict=True)
                ]
            case Item(lead, blocks):
                yield from self._paragraph(lead, indent)
                yield from self._blocks(blocks, indent + _INDENT)
            case Section(title, blocks):
                yield indent + self._line(Text(title, Tone.STRONG))
                yield from self._blocks(blocks, indent + _INDENT)

    def _paragraph(self, text: Text, indent: str) -> Iterator[str]:
        if self.width is None or len(indent) + _width(text) <= self.width:
            yield indent + self._line(text)
            return
        room = max(self.width - len(indent), _NARROWEST_PARAGRAPH)
        *first, last = textwrap.wrap(_one_line(text.text), room, break_long_words=False, break_on_hyphens=False) or [""]
        yield from (indent + self.paint(line, text.tone) for line in first)
        yield indent + self._line(Text(last, text.tone, text.note))

    def _grid(self, rows: Sequence[Sequence[Text]], indent: str) -> Iterator[str]:
        *columns, last = zip(*rows, strict=True)
        for cells in zip(*map(self._padded, columns), map(self._line, last), strict=True):
            yield (indent + "  ".join(cells)).rstrip()

    def _padded(self, column: Sequence[Text]) -> Iterator[str]:
        sizes = [*map(_width, column)]
        width = max((size for size in sizes if size <= _WIDEST_COLUMN), default=0)
        return (self._line(cell) + " " * (width - size) for cell, size in zip(column, sizes, strict=True))

    def _line(self, text: Text) -> str:
        line = self.paint(_one_line(text.text), text.tone)
        return f"{line}  {self.paint(_one_line(text.note), Tone.FAINT)}" if text.note else line


def _one_line(text: str) -> str:
    return text if text.isprintable() else visible(text).replace("\n", "\\n").replace("\t", " ")


def _width(text: Text) -> int:
    """How many cells of a terminal it takes."""
    line = _one_line(f"{text.text}  {text.note}" if text.note else text.text)
    if line.isascii():
        return len(line)
    return sum(1 + (unicodedata.east_asian_width(char) in "WF") for char in line if not unicodedata.combining(char))


def _branches(depths: Sequence[int]) -> list[str]:
    """What is drawn before each line of a tree. Read from the bottom, it is known which levels go on."""
    drawn: list[str] = []
    rails = ""  # three columns for each level of the line below
    for depth in reversed(depths):
        outer = rails[: 3 * depth - 3].ljust(3 * depth - 3) if depth else ""
        drawn.append(outer + ("├─ " if rails.startswith("│", len(outer)) else "└─ ") if depth else "")
        rails = outer + "│  " if depth else ""
    return drawn[::-1]
