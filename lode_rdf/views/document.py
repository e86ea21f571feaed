"""The neutral form that every result takes before a terminal or a browser shows it. All its text is plain text."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import islice
from typing import TypeAlias, TypeVar, assert_never

from lode_rdf.support.words import heading, speaks_owl, worded

T = TypeVar("T")

# Control characters steer a terminal, bidirectional overrides reorder text, and lone surrogates cannot be encoded.
UNSAFE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


class Tone(StrEnum):
    PLAIN = "plain"
    STRONG = "strong"
    FAINT = "faint"
    GOOD = "good"
    BAD = "bad"
    DOUBT = "doubt"


@dataclass(frozen=True, slots=True)
class Text:
    """A paragraph, or one line of a list, table or tree. The note follows it in a quieter style."""

    text: str
    tone: Tone = Tone.PLAIN
    note: str = ""


@dataclass(frozen=True, slots=True)
class Statements:
    """Lines of notation."""

    lines: Sequence[Text]


@dataclass(frozen=True, slots=True)
class Table:
    """With no column names, it is a list of labels and their values."""

    columns: Sequence[str]
    rows: Sequence[Sequence[Text]]


@dataclass(frozen=True, slots=True)
class Tree:
    """Each line with its depth, parents before their children. Being flat, it can be shown without recursion."""

    lines: Sequence[tuple[int, Text]]
    aligned: bool = False  # whether the notes stand in a column


@dataclass(frozen=True, slots=True)
class Figure:
    """A terminal leaves it out."""

    svg: str
    caption: str


@dataclass(frozen=True, slots=True)
class Item:
    """A line with its details beneath."""

    lead: Text
    blocks: "Document"


@dataclass(frozen=True, slots=True)
class Section:
    """A folded section starts closed in a browser."""

    title: str
    blocks: "Document"
    folded: bool = False


Block: TypeAlias = Text | Statements | Table | Tree | Figure | Item | Section
Document: TypeAlias = Sequence[Block]


def visible(text: str) -> str:
    """The text with every character that would act, rather than show, spelled as an escape."""
    return UNSAFE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def in_chosen_words(document: Document) -> Document:
    """Whoever shows a document calls this first, so no view has to think of `--words`."""
    return [*map(_worded_block, document)] if speaks_owl() else document


def _worded_block(block: Block) -> Block:
    match block:
        case Text():
            return _worded_text(block)
        case Statements(lines):
            return Statements([*map(_worded_text, lines)])
        case Table(columns, rows):
            return Table([*map(heading, columns)], [[*map(_worded_text, row)] for row in rows])
        case Tree(lines):
            return Tree([(depth, _worded_text(line)) for depth, line in lines])
        case Figure():
            return replace(block, caption=worded(block.caption))
        case Item(lead, blocks):
            return Item(_worded_text(lead), in_chosen_words(blocks))
        case Section(title, blocks):
            return replace(block, title=heading(title), blocks=in_chosen_words(blocks))
    assert_never(block)


def _worded_text(text: Text) -> Text:
    return replace(text, text=worded(text.text), note=worded(text.note))


def abridged(rows: Collection[T], most: int | None, block: Callable[[list[T]], Block]) -> list[Block]:
    """The block made of the first rows, and a line that counts the others. No rows give no block."""
    shown = list(islice(rows, most))
    return [block(shown), *remainder(len(rows) - len(shown))] if shown else []


def remainder(count: int, advice: str = "") -> list[Block]:
    return [Text(f"… and {count:,} more{advice and '; '}{advice}", Tone.FAINT)] if count else []


def section(title: str, blocks: Document, *, folded: bool = False) -> list[Block]:
    """A section, unless it would be empty."""
    return [Section(title, blocks, folded)] if blocks else []
