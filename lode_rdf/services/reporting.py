"""Gathers all that a report says. A part that fails or takes too long is skipped, and the others go on."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import TypeVar

from lode_rdf.comparison import Answers, Comparison
from lode_rdf.engine.reasons import Diagnosis
from lode_rdf.engine.taxonomy import PARTS, Part, Taxonomy
from lode_rdf.errors import LimitError, LodeError
from lode_rdf.expansion import Expansion, Profile, profile
from lode_rdf.logic.answer import Question
from lode_rdf.logic.census import Census, census
from lode_rdf.logic.ontology import Header
from lode_rdf.services.comparing import compare, compare_answers
from lode_rdf.services.engines import Engines
from lode_rdf.services.proving import Attempt, attempt
from lode_rdf.services.registry import reference_for, registration
from lode_rdf.shapes import validate
from lode_rdf.shapes.results import Validation

T = TypeVar("T")

_REASONS = 3
_MOST_ETYPES_PROVED = 10


@dataclass
class Report:
    """A part is None if it was skipped, or if the knowledge base is inconsistent and so has none."""

    reasoner: str  # its title
    questions: Sequence[Question]
    header: Header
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
    proofs: list[Attempt] = field(default_factory=list)  # see `add_proofs`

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


def report(
    engines: Engines,
    engine: str,
    questions: Sequence[Question] = (),
    *,
    complete: bool = False,
    classified: Sequence[Part] = PARTS,
) -> Report:
    """`classified` are the parts of the taxonomy that will be shown."""
    ontology = engines.ontology
    title = registration(reference_for(engine)).title
    found = Report(title, questions, engines.own.header, census(engines.own, ontology))
    found.profile = found.attempt("profile", lambda: profile(ontology))
    found.validation = found.attempt(
        "validation", lambda: validate(ontology, engines.origin, complete=complete, warn=engines.warn)
    )
    found.expansion = found.attempt("expansion", engines.expansion)
    _ask_reasoner(found, engines, engine, classified)
    if found.comparison is None and found.consistent is not False:
        _ask_rules(found, engines)
    return found


def add_proofs(found: Report, engines: Engines, engine: str) -> None:
    """Of the inconsistency or the first unsatisfiable etypes, and of the answers that follow from statements."""
    if (diagnosis := found.diagnosis) is None:
        return
    reasons = [diagnosis.explanation] if diagnosis.explanation else [*diagnosis.roots.values()][:_MOST_ETYPES_PROVED]
    for question in found.questions if found.answers else ():
        reasons += found.attempt("proofs", partial(engines.reasoner(engine).explain, question, 1)) or ()
    found.proofs = [attempt(engines, each) for each in dict.fromkeys(reasons)]


def _ask_reasoner(found: Report, engines: Engines, engine: str, classified: Sequence[Part]) -> None:
    """The easier tasks come first and one failure skips the rest, so the reasoner times out only once."""
    reasoner = engines.reasoner(engine)
    tasks: dict[str, Callable[[], object]] = {
        "consistent": reasoner.is_consistent,
        "diagnosis": reasoner.check,
        "answers": lambda: [compare_answers(engines, each, engine) for each in found.questions],
        "taxonomy": lambda: reasoner.classify().work_out(*classified),
        "comparison": lambda: compare(engines, engine, _REASONS),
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


def _ask_rules(found: Report, engines: Engines) -> None:
    """With no reasoner, the rules still derive facts, and a clash still proves an inconsistency."""
    full = found.attempt("expansion", lambda: engines.expansion(full=True))
    if full and full.clash:
        found.consistent, found.expansion = False, full
    elif full and found.expansion:
        found.comparison = compare(engines, "expansion", _REASONS)
