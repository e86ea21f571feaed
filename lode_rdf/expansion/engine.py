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
        expansion = self._expansion()
        if (answer := expansion.ask(question)) is Answer.UNKNOWN and expansion.caveat:
            self._warn(expansion.caveat)
        return answer

    def find(self, query: Query) -> list[Found]:
        expansion = self._expansion()
        found = expansion.find(query)
        for caveat in filter(None, (expansion.caveat, expansion.caveat_for(query))):
            self._warn(caveat)
        return found
