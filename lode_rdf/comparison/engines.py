"""What the course's rules, the full rules and a reasoner each derive."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, NamedTuple

from lode_rdf.logic.answer import Answer, Question
from lode_rdf.logic.facts import Facts
from lode_rdf.logic.names import TOP, Anonymous, Concept, Name, Value
from lode_rdf.logic.statements import Instance, Relation, Statement
from lode_rdf.logic.values import identity
from lode_rdf.showable import Showable

if TYPE_CHECKING:
    from lode_rdf.expansion import Expansion
    from lode_rdf.models import ClosedWorld
    from lode_rdf.reasoner import Reasoner
    from lode_rdf.reasoner.results import Explanation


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


def compare(course: Expansion, full: Expansion, reasoner: Reasoner | None, reasons: int) -> Comparison:
    from lode_rdf.expansion.results import ClashError

    # The reasoner goes first, because it explains an inconsistency with fewer statements than a clash does.
    by_reasoner = _named(reasoner.materialize()) if reasoner else {}
    if full.clash:
        raise ClashError(full.clash)
    told, by_course, by_full = _named(course.told.facts), _named(course.facts), _named(full.facts)
    rows = [
        Derived(assertion, key in by_course, key in by_full, key in by_reasoner if reasoner else None)
        for key, assertion in (by_reasoner | by_full | by_course).items()
        if key not in told
    ]
    rows.sort(key=lambda row: (not row.course, not row.full, _reading_order(row.assertion)))
    wanted: Sequence[Statement] = [row.assertion for row in rows if not (row.course or row.full)][:reasons]
    explanations = {each: found for each in wanted if reasoner for found in reasoner.explain(each)}
    return Comparison(tuple(rows), explanations, len(told))


def compare_answers(
    question: Question, course: Expansion, full: Expansion, reasoner: Reasoner, closed: ClosedWorld
) -> Answers:
    answer, explanation = reasoner.ask(question), next(iter(reasoner.explain(question)), None)
    answers = Answers(question, course.ask(question), full.ask(question), answer, closed.ask(question), explanation)
    if not isinstance(question, Concept):
        return answers
    finders = {"course": course.find, "full": full.find, "reasoner": reasoner.find, "closed": closed.find}
    return replace(answers, members={engine: find(question) for engine, find in finders.items()})


def _named(facts: Facts) -> dict[object, Instance | Relation]:
    """The assertions with no anonymous entity, under keys that ignore how a value is spelled."""
    found: dict[object, Instance | Relation] = {}
    for assertion in facts.assertions():
        match assertion:
            case Instance(_, Anonymous()) | Relation(_, Anonymous(), _) | Relation(_, _, Anonymous()):
                continue
            case Relation(prop, subject, Value() as value):
                found[prop, subject, identity(value)] = assertion
            case Instance(etype, _) if etype == TOP:
                continue
            case _:
                found[assertion] = assertion
    return found


def _reading_order(assertion: Instance | Relation) -> tuple[str, ...]:
    """By entity: its etypes, then its links."""
    if isinstance(assertion, Instance):
        return _spelling(assertion.entity), "", _spelling(assertion.concept)
    return _spelling(assertion.subject), _spelling(assertion.property), _spelling(assertion.object)


def _spelling(part: object) -> str:
    return part.iri if isinstance(part, Name) else str(part)
