"""Yes, no or unknown for a question to a consistent knowledge base."""

from collections.abc import Iterator, Sequence
from itertools import chain

from lode_rdf.errors import LodeError
from lode_rdf.logic.answer import Answer, Question
from lode_rdf.logic.core import without_links
from lode_rdf.logic.expression import walk
from lode_rdf.logic.names import Concept, anonymous_in
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Assertion, Statement
from lode_rdf.reasoner.encoding.theory import Hypothesis, Theory
from lode_rdf.reasoner.services import approximation
from lode_rdf.reasoner.services.pellet_fragment import FragmentWatch
from lode_rdf.reasoner.services.refutation import ANY_VALUE, counterexamples, example, supposing
from lode_rdf.reasoner.services.rolling_up import absences


class Entailment:
    def __init__(self, theory: Theory, watch: FragmentWatch) -> None:
        self._theory, self._context, self._watch = theory, theory.context, watch

    def decide(self, question: Question) -> tuple[Answer, list[Hypothesis] | None]:
        """The answer and, unless it rests on a model, the refuted hypotheses that it rests on."""
        if isinstance(question, Concept):
            is_empty = self._follows(hypotheses := [example(question)], question)
            if is_empty:
                return Answer.NO, hypotheses
            return Answer.YES if is_empty is Answer.NO else Answer.UNKNOWN, None
        if self._is_told(question):
            return Answer.YES, []
        is_existential = any(each not in self._context.individuals for each in anonymous_in(question))
        hypotheses = absences([question]) if is_existential else counterexamples(question)
        if not isinstance(question, Assertion):
            answer = self._follows(hypotheses, question)
            return answer, hypotheses if answer else None
        for answer, refuted in (Answer.YES, hypotheses), (Answer.NO, [supposing(question)]):
            if next(self._admitted(refuted, question), None) is None:
                return answer, refuted
        return Answer.UNKNOWN, None

    def entails(self, other: Ontology) -> bool:
        statements = [plain for plain, _ in without_links(other.logical())]
        existential = [each for each in statements if anonymous_in(each)]
        ground = (each for each in statements if not self._is_told(each) and not anonymous_in(each))
        if not all(self._follows(counterexamples(each), each) for each in ground):
            return False
        return all(map(self._is_told, existential)) or bool(self._follows(absences(existential), "the conclusion"))

    def _is_told(self, statement: Statement) -> bool:
        return statement in self._context.ontology

    def _follows(self, hypotheses: Sequence[Hypothesis], question: object) -> Answer:
        """Yes if every hypothesis is refuted, and no if one is admitted for certain."""
        theory, suspects = self._theory.covering(chain(*hypotheses)), []
        for hypothesis in self._admitted(hypotheses, question):
            if not (weakened := approximation.bearing_on(theory, hypothesis, question)):
                return Answer.NO
            suspects += weakened
        approximation.warn(theory, f"{question} is unknown", suspects)
        return Answer.UNKNOWN if suspects else Answer.YES

    def _admitted(self, hypotheses: Sequence[Hypothesis], question: object) -> Iterator[Hypothesis]:
        forms, engine = [*chain(*hypotheses)], self._context.engine
        self._context.restrictions.check_asked(forms, question)
        if not engine.takes_unknowns and any(ANY_VALUE in walk(form) for form in forms):
            raise LodeError(f"{engine.title} cannot tell whether {question} follows, though HermiT can")
        for hypothesis in hypotheses:
            self._watch.note_question(hypothesis, question)
        return filter(self._theory.covering(forms).admits, hypotheses)
