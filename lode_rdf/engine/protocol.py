"""The one protocol of the engines."""

from lode_rdf.engine.reasons import Diagnosis, Explanation
from lode_rdf.engine.taxonomy import Taxonomy
from lode_rdf.errors import LodeError
from lode_rdf.logic.answer import Answer, Found, Query, Question
from lode_rdf.logic.facts import Facts
from lode_rdf.logic.ontology import Ontology

TRY_KONCLUDE = ", or try --engine konclude, which is often far faster at check and classify"  # after a time-out


class BeyondEngineError(LodeError):
    """An engine was given a task that it cannot do."""


class Engine:
    """Answers for one state of a knowledge base. An engine overrides what it can decide, and refuses the rest.

    Yes and no are certain. Where something was skipped or approximated the answer is unknown, and a result that has no
    place for that comes with a warning. Asking an inconsistent knowledge base raises an error that carries the reason.
    """

    title: str  # as a sentence would start with it
    timeout: float | None = None  # in seconds, for each call

    def ask(self, question: Question) -> Answer:
        """Whether a statement follows, or a concept can have members."""
        raise self._beyond("answer questions")

    def find(self, query: Query) -> list[Found]:
        """The named entities of a concept, the values of a dtype, or the pairs of a property."""
        raise self._beyond("retrieve entities")

    def is_consistent(self) -> bool:
        raise self._beyond("decide consistency")

    def entails(self, other: Ontology) -> bool:
        """Whether all of another ontology follows, its anonymous entities standing for something or other."""
        raise self._beyond("decide entailment")

    def classify(self) -> Taxonomy:
        """The etypes are classified at once. Properties and entities may wait until they are read."""
        raise self._beyond("classify")

    def materialize(self) -> Facts:
        """Every atomic assertion about named entities that follows."""
        raise self._beyond("derive all facts")

    def explain(self, question: Question | None = None, limit: int = 1) -> list[Explanation]:
        """Reasons for the answer or, with no question, for the inconsistency; none where a model is the only reason."""
        raise self._beyond("give minimal explanations")

    def check(self) -> Diagnosis:
        """Consistency and the unsatisfiable etypes, with reasons."""
        raise self._beyond("check consistency")

    def _beyond(self, task: str) -> BeyondEngineError:
        return BeyondEngineError(f"{self.title} cannot {task}; this needs a reasoner such as hermit")
