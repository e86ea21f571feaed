"""What the course's rules, the full rules and a reasoner each derive."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from lode_rdf.engine.reasons import Explanation
from lode_rdf.logic.answer import Answer, Question
from lode_rdf.logic.statements import Instance, Relation, Statement
from lode_rdf.support.showable import Showable


class Derived(NamedTuple):
    """An assertion that was not told, and who derives it. `reasoner` is None if none was asked."""

    assertion: Instance | Relation
    course: bool
    full: bool
    reasoner: bool | None


@dataclass(frozen=True)
class Comparison(Showable):
    """The atomic assertions about named entities that follow from the told ones."""

    rows: tuple[Derived, ...]
    explanations: Mapping[Statement, Explanation]  # for the first of those that only the reasoner derives
    told: int

    @property
    def course(self) -> list[Statement]:
        return [row.assertion for row in self.rows if row.course]

    @property
    def full(self) -> list[Statement]:
        return [row.assertion for row in self.rows if row.full]

    @property
    def reasoner(self) -> list[Statement]:
        return [row.assertion for row in self.rows if row.reasoner]

    @property
    def only_reasoner(self) -> list[Statement]:
        return [row.assertion for row in self.rows if not (row.course or row.full)]

    def __str__(self) -> str:
        def line(row: Derived) -> str:
            return f"{row.assertion}: {', '.join(who for who in Derived._fields[1:] if getattr(row, who))}"

        return "\n".join([*map(line, self.rows), *map(str, self.explanations.values())])


@dataclass(frozen=True)
class Answers(Showable):
    """One question, as each engine answers it. The explanation is the reasoner's."""

    question: Question
    course: Answer
    full: Answer
    reasoner: Answer
    closed: Answer
    explanation: Explanation | None
    members: Mapping[str, list[Any]] | None = None  # of a bare concept, under the four names above

    def __str__(self) -> str:
        engines = {"course rules": self.course, "full rules": self.full, "reasoner": self.reasoner}
        lines = [f"  {engine}: {answer}" for engine, answer in (engines | {"closed world": self.closed}).items()]
        return "\n".join([str(self.question), *lines])
