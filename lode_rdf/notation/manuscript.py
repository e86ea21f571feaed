"""What a person wrote, kept so that `revision` can save an edited knowledge base in their own layout."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeAlias

from lode_rdf.errors import Source


class Passage(NamedTuple):
    text: str
    file: str | None = None
    # The very objects that its statements carry through every edit. Equal ones may be of another passage.
    sources: tuple[Source, ...] = ()


class Renaming(NamedTuple):
    old: str
    new: str


# None is any other change. What it did is seen by comparing the text with the statements.
Change: TypeAlias = Passage | Renaming | None


@dataclass(frozen=True)
class Manuscript:
    start: Passage | None = None  # the one text that was loaded, if that was in the notation
    changes: tuple[Change, ...] = ()

    def after(self, changes: Sequence[Change]) -> "Manuscript":
        return replace(self, changes=(*self.changes, *changes)) if changes else self

    @property
    def passages(self) -> list[Passage]:
        return [each for each in (self.start, *self.changes) if isinstance(each, Passage)]
