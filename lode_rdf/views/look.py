"""The choices that every view shares, and the small parts that they all build from."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from pathlib import PurePath
from typing import TypeAlias, TypeVar

from lode_rdf.errors import Source
from lode_rdf.logic.answer import Answer
from lode_rdf.logic.expression import Expression
from lode_rdf.logic.statements import Statement
from lode_rdf.notation.printer import Printer
from lode_rdf.support.wording import enumerated
from lode_rdf.views.document import Block, Statements, Table, Text, Tone, abridged

T = TypeVar("T")
Extension: TypeAlias = Sequence[Expression | tuple[Expression, Expression]]

_ANSWER_TONES = {Answer.YES: Tone.GOOD, Answer.NO: Tone.BAD, Answer.UNKNOWN: Tone.DOUBT}


@dataclass(frozen=True)
class Look:
    show: Printer = field(default_factory=Printer)
    most: int | None = None  # rows of any one list; the others are counted
    paths: bool = True  # whether a file is cited with its folders, which a page for other people must not show
    typed_lines: bool = True  # whether a line is cited that has no file; in the shell each would be line 1

    def place(self, source: Source | None) -> str:
        if source is None or not (source.file or self.typed_lines):
            return ""
        file = source.file if self.paths or source.file is None else PurePath(source.file).name
        return str(Source(file, source.line))

    def cited(self, statements: Iterable[Statement], sources: Mapping[Statement, Source]) -> Statements:
        """Never abridged: a reason with a statement left out is no reason."""
        return Statements([Text(self.show(each), note=self.place(sources.get(each))) for each in statements])

    def listed(self, expressions: Collection[Expression]) -> list[Block]:
        return self.lines(expressions, lambda each: Text(self.show(each)))

    def lines(self, items: Collection[T], line: Callable[[T], Text]) -> list[Block]:
        return abridged(items, self.most, lambda shown: Statements([*map(line, shown)]))

    def table(self, columns: Sequence[str], items: Collection[T], row: Callable[[T], Sequence[Text]]) -> list[Block]:
        return abridged(items, self.most, lambda shown: Table(columns, [*map(row, shown)]))

    def names(self, names: Collection[Expression], most: int | None = None) -> str:
        return enumerated([self.show(name) for name in islice(names, most or self.most)], len(names))


def answer(value: Answer) -> Text:
    return Text(value, _ANSWER_TONES[value])


def verdict(sentence: str, is_fine: bool) -> Text:
    return Text(sentence, Tone.GOOD if is_fine else Tone.BAD)
