"""The full expansion as an engine: never wrong, and sometimes unknown."""

from collections.abc import Callable

from lode_rdf.engine.protocol import Engine
from lode_rdf.errors import Warn
from lode_rdf.expansion.expansion import Expansion
from lode_rdf.logic.answer import Answer, Found, Query, Question


class ExpansionEngine(Engine):
    title = "Expansion"

    def __init__(self, expansion: Callable[[], Expansion], warn: Warn) -> None:
        self._expansion = expansion
        self._warn = warn

    def ask(self, question: Question) -> Answer:
        if (answer := self._expansion().ask(question)) is Answer.UNKNOWN:
            self._warn_of_unused()
        return answer

    def find(self, query: Query) -> list[Found]:
        found = self._expansion().find(query)
        self._warn_of_unused()
        return found

    def _warn_of_unused(self) -> None:
        if caveat := self._expansion().caveat:
            self._warn(caveat)
