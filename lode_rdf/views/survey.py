"""Gathers all that a report says. A part that fails or takes too long is skipped, and the others go on."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, TypeVar

from lode_rdf.errors import LimitError, LodeError
from lode_rdf.logic.expression import shown_by
from lode_rdf.views.contents import Census, census

if TYPE_CHECKING:
    from lode_rdf.comparison import Answers, Comparison
    from lode_rdf.expansion import Expansion, Profile
    from lode_rdf.kb import KnowledgeBase
    from lode_rdf.logic.answer import Question
    from lode_rdf.reasoner.results import Diagnosis, Taxonomy
    from lode_rdf.shapes.results import Validation

T = TypeVar("T")

_REASONS = 3


@dataclass
class Survey:
    """A part is None if it was skipped, or if the knowledge base is inconsistent and so has none."""

    kb: KnowledgeBase
    engine: str
    questions: Sequence[Question]
    census: Census
    profile: Profile | None = None
    validation: Validation | None = None
    consistent: bool | None = None
    diagnosis: Diagnosis | None = None
    taxonomy: Taxonomy | None = None
    expansion: Expansion | None = None  # by the course's rules, unless only the full ones find a clash
    comparison: Comparison | None = None
    answers: list[Answers] | None = None
    skipped: dict[str, LodeError] = field(default_factory=dict)

    @property
    def has_finding(self) -> bool:
        checks = (self.validation, self.consistent, self.diagnosis)
        return any(check is not None and not check for check in checks)

    @property
    def hit_limit(self) -> bool:
        return any(isinstance(error, LimitError) for error in self.skipped.values())

    def attempt(self, part: str, work: Callable[[], T]) -> T | None:
        try:
            return work()
        except LodeError as error:
            self.skipped[part] = error
            return None


def survey(
    kb: KnowledgeBase,
    questions: Sequence[Question] = (),
    *,
    engine: str = "hermit",
    complete: bool = False,
    labels: bool = False,
) -> Survey:
    found = Survey(kb, engine, questions, census(kb))
    found.profile = found.attempt("profile", kb.profile)
    with shown_by(kb.printer(labels)):
        found.validation = found.attempt("validation", lambda: kb.validate(complete=complete))
    found.expansion = found.attempt("expansion", kb.expansion)
    _ask_reasoner(found)
    if found.comparison is None and found.consistent is not False:
        _ask_rules(found)
    return found


def _ask_reasoner(found: Survey) -> None:
    """The easier tasks come first and one failure skips the rest, so the reasoner times out only once."""
    kb, engine = found.kb, found.engine
    tasks: dict[str, Callable[[], object]] = {
        "consistent": lambda: kb.is_consistent(engine=engine),
        "diagnosis": lambda: kb.check(engine=engine),
        "answers": lambda: [kb.compare_answers(each, engine=engine) for each in found.questions],
        "taxonomy": lambda: kb.classify(engine=engine),
        "comparison": lambda: kb.compare(engine=engine, reasons=_REASONS),
    }
    if not found.questions:
        del tasks["answers"]
    failure = None
    for part, task in tasks.items():
        if failure:
            found.skipped[part] = failure
        elif found.consistent is not False or part == "diagnosis":
            setattr(found, part, found.attempt(part, task))
            failure = found.skipped.get(part)


def _ask_rules(found: Survey) -> None:
    """With no reasoner, the rules still derive facts, and a clash still proves an inconsistency."""
    full = found.attempt("expansion", lambda: found.kb.expansion(full=True))
    if full and full.clash:
        found.consistent, found.expansion = False, full
    elif full and found.expansion:
        found.comparison = found.kb.compare(engine="expansion")
