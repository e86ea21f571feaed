"""The knowledge base that a request is about."""

import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import islice

from lode_rdf.errors import Source
from lode_rdf.kb import KnowledgeBase
from lode_rdf.logic.statements import Statement
from lode_rdf.services.drafts import Draft, Drafts
from lode_rdf.support.folding import folded
from lode_rdf.views.look import Look
from lode_rdf.workbench.messages import Event, Settings, said

_ROWS = 200
_MOST_MARKS = 200
_MOST_NAMES = 20_000


class Bench:
    def __init__(self, drafts: tuple[Draft, ...], settings: Settings) -> None:
        self.engine, self.drafts, self.texts = settings.engine, drafts, Drafts(drafts, settings.imports)
        loaded = self.texts.loaded
        self.kb = KnowledgeBase.holding(
            loaded.own,
            loaded.imported,
            self.texts.warnings,
            loaded.origin,
            unique_names=settings.unique_names,
            timeout=settings.timeout,
        )
        self.look = Look(self.kb.printer(settings.labels), most=_ROWS)

    def names(self) -> Event:
        """Each with its kind and as the panels spell it, and then as each text does."""
        names = [*islice((each for each in self.kb.vocabulary.all_names() if not each.is_builtin), _MOST_NAMES)]
        usual = self.look.show.naming
        spellings = {draft.name: [*map(self.texts.naming(draft, usual), names)] for draft in self.drafts}
        return {"names": [[usual(name), name.kind] for name in names], "spellings": spellings}

    def warnings(self) -> Event:
        """All of them for a list, and those that begin with a line of a draft for the editor."""
        files = "|".join(re.escape(draft.name) for draft in self.drafts)
        placed = re.compile(rf"({files}):(\d+)(?::(\d+))?: (.*)", re.DOTALL)
        found = filter(None, map(placed.match, self.kb.warnings))
        marked = marks((Source(each[1], int(each[2]), int(each[3] or 0)), each[4]) for each in found)
        return {"warnings": [*map(said, folded(self.kb.warnings))], "marks": marked}

    def key(self, statement: Statement) -> str:
        """What the page knows a told statement by."""
        return f"{self.kb.ontology.sources.get(statement)} {self.look.show(statement)}"


@lru_cache(maxsize=1)
def bench_of(drafts: tuple[Draft, ...], settings: Settings) -> Bench:
    """The last one is kept, so that a question finds the reasoner as the panels left it."""
    return Bench(drafts, settings)


def marks(remarks: Iterable[tuple[Source | None, str]]) -> list[Event]:
    found = (
        {"file": at.file, "line": at.line, "column": at.column, "message": said(text)} for at, text in remarks if at
    )
    return [*islice((each for each in found if each["line"]), _MOST_MARKS)]
