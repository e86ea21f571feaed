"""The Horn engine for one state of a knowledge base. It runs one call at a time, and keeps the results."""

import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Protocol

from lode_rdf.engine.hierarchy import Hierarchy
from lode_rdf.engine.protocol import TRY_KONCLUDE, Engine
from lode_rdf.engine.reasons import Diagnosis, Explanation, InconsistentError
from lode_rdf.engine.taxonomy import Taxonomy
from lode_rdf.errors import LodeError, Warn
from lode_rdf.horn.classifier import Classifier
from lode_rdf.horn.questions import decided
from lode_rdf.horn.reduction import Placement
from lode_rdf.logic.answer import Answer, Question
from lode_rdf.logic.core import Provenance
from lode_rdf.logic.names import Concept, Etype
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Assertion
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.support import progress
from lode_rdf.support.deadline import Deadline
from lode_rdf.support.garbage import collector_paused
from lode_rdf.support.wording import some_of


class Explainer(Protocol):
    """The calculus keeps no record of its inferences, so minimal reasons are sought by another engine."""

    def explain(self, question: Question | None = None, limit: int = 1) -> list[Explanation]: ...

    def diagnose(self, unsatisfiable: set[Etype]) -> Diagnosis: ...


class HornEngine(Engine):
    title = "The Horn engine"

    def __init__(
        self,
        ontology: Ontology,
        explainer: Callable[[], Explainer],
        *,
        unique_names: bool = False,
        vocabulary: Vocabulary | None = None,
        warn: Warn,
    ) -> None:
        self._ontology, self._explainer, self._unique_names, self._warn = ontology, explainer, unique_names, warn
        self._vocabulary = vocabulary or Vocabulary([ontology])
        self._classifier: Classifier | None = None
        self._lock = threading.Lock()

    def is_consistent(self) -> bool:
        with self.working("Checking consistency") as classifier:
            if (verdict := classifier.abox.is_consistent) is None:
                self._warn_of("no contradiction was found, but there may be one", classifier.abox.gaps())
            return verdict is not False

    def ask(self, question: Question) -> Answer:
        self._require_consistency()
        with self.working("Reasoning") as classifier:
            answer = decided(classifier, question)
            if answer is None or not (classifier.abox.is_consistent or is_entailment(question, answer)):
                self._warn(f"{question} is beyond the Horn engine in this knowledge base; HermiT can tell")
                return Answer.UNKNOWN
            return answer

    def classify(self) -> Taxonomy:
        self._require_consistency()
        self.is_consistent()
        return Taxonomy.on_demand(
            self._vocabulary,
            etypes=self._hierarchy("the taxonomy", lambda found: [found.etypes]),
            properties=lambda: self._hierarchy("the hierarchy of properties", lambda of: [of.roles, of.attributes]),
            entities=lambda: self._hierarchy("the etypes of the entities", lambda found: [found.entities]),
        )

    def explain(self, question: Question | None = None, limit: int = 1) -> list[Explanation]:
        has_reason = not self.is_consistent() if question is None else is_entailment(question, self.ask(question))
        return self._explainer().explain(question, limit) if has_reason else []

    def check(self) -> Diagnosis:
        if not self.is_consistent():
            return Diagnosis(self._inconsistency())
        with self.working("Checking") as classifier:
            if (etypes := classifier.etypes).undecided:
                self._warn_of("an unsatisfiable etype may have been missed", etypes.gaps)
        return self._explainer().diagnose(etypes.unsatisfiable) if etypes.unsatisfiable else Diagnosis()

    @contextmanager
    def working(self, description: str) -> Iterator[Classifier]:
        """One call, with its own time-out. The classifier is for use within it."""
        deadline = Deadline(self.timeout, advice=TRY_KONCLUDE)
        while not self._lock.acquire(timeout=deadline.check()):
            pass
        try:
            with progress.task(description), collector_paused():
                if self._classifier is None:
                    self._classifier = Classifier(self._ontology, unique_names=self._unique_names, deadline=deadline)
                self._classifier.deadline = deadline
                yield self._classifier
        finally:
            self._lock.release()

    def _hierarchy(self, what: str, placed: Callable[[Classifier], list[Placement]]) -> Hierarchy:
        with self.working("Classifying") as classifier:
            placements = placed(classifier)
            if any(each.undecided for each in placements):
                self._warn_of(f"{what} may be incomplete", (told for each in placements for told in each.gaps))
            return hierarchy_of(placements)

    def _require_consistency(self) -> None:
        with self.working("Checking consistency") as classifier:
            verdict = classifier.abox.is_consistent
        if verdict is False:
            raise InconsistentError(self._inconsistency())

    def _inconsistency(self) -> Explanation:
        for explanation in self._explainer().explain():
            return explanation
        raise LodeError("the knowledge base is inconsistent, for a reason that HermiT cannot follow")

    def _warn_of(self, consequence: str, gaps: Iterable[Provenance]) -> None:
        statements = dict.fromkeys(statement for told in gaps for statement in told)
        unused = f"all of {some_of(map(str, statements), 3)}" if statements else "all that is told of the attributes"
        self._warn(f"{consequence}: the Horn engine could not use {unused}")


def hierarchy_of(placements: list[Placement]) -> Hierarchy:
    parents = {name: above for each in placements for name, above in each.parents.items()}
    return Hierarchy(parents, (group for each in placements for group in each.groups))


def is_entailment(question: Question, answer: Answer) -> bool:
    """Whether the answer says that something follows, rather than that there is a model."""
    if isinstance(question, Concept):
        return answer is Answer.NO
    return answer is not Answer.UNKNOWN if isinstance(question, Assertion) else answer is Answer.YES
