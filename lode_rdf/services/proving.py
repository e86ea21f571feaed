"""Has a reasoner explain an answer, and turns the explanation into a proof."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from lode_rdf import proofs
from lode_rdf.engine.reasons import Diagnosis, Explanation, InconsistentError
from lode_rdf.errors import LodeError
from lode_rdf.logic.answer import Question
from lode_rdf.logic.names import Concept
from lode_rdf.services.answering import Reply, reply
from lode_rdf.services.registry import require_reasoner

if TYPE_CHECKING:
    from lode_rdf.services.engines import Engines


@dataclass(frozen=True)
class Attempt:
    """The proof of an explanation, or the `obstacle` that there was to one."""

    explanation: Explanation
    proof: proofs.Proof | None = None
    obstacle: str = ""


@dataclass(frozen=True)
class ProvedReply:
    reply: Reply
    attempts: tuple[Attempt, ...]  # one for each explanation; none where the reason is a model


@dataclass(frozen=True)
class ProvedDiagnosis:
    diagnosis: Diagnosis
    attempts: tuple[Attempt, ...]  # for the inconsistency, or for each etype that is unsatisfiable in its own right


class ProvedInconsistentError(InconsistentError):
    """A proof was asked for, and there is only that of the inconsistency."""

    def __init__(self, attempt: Attempt) -> None:
        super().__init__(attempt.explanation)
        self.attempt = attempt


def prove(engines: Engines, question: Question | None, engine: str) -> proofs.Proof:
    """With no question, of the inconsistency."""
    reasoner = engines.reasoner(engine)
    if explanations := reasoner.explain(question, 1):
        return _proof(engines, explanations[0])
    if question is None:
        raise LodeError("there is nothing to prove: the knowledge base is consistent")
    answer = reasoner.ask(question)
    advice = "" if isinstance(question, Concept) else "; countermodel() can show a world in which it fails"
    raise LodeError(f"there is no proof for {question}: the answer is {answer}, which rests on a model{advice}")


def attempt(engines: Engines, explanation: Explanation) -> Attempt:
    try:
        return Attempt(explanation, _proof(engines, explanation))
    except proofs.GaveUpError as error:
        return Attempt(explanation, obstacle=error.cause)


def proved_reply(engines: Engines, question: Question, engine: str, *, reasons: int = 1) -> ProvedReply:
    require_reasoner(engine)
    try:
        found = reply(engines, question, closed=False, engine=engine, reasons=reasons)
    except InconsistentError as error:
        raise ProvedInconsistentError(attempt(engines, error.explanation)) from None
    return ProvedReply(found, tuple(attempt(engines, each) for each in found.explanations))


def proved_diagnosis(engines: Engines, diagnosis: Diagnosis) -> ProvedDiagnosis:
    explanations = [diagnosis.explanation] if diagnosis.explanation else diagnosis.roots.values()
    return ProvedDiagnosis(diagnosis, tuple(attempt(engines, each) for each in explanations))


def _proof(engines: Engines, explanation: Explanation) -> proofs.Proof:
    vocabulary = engines.vocabulary
    return proofs.prove(
        explanation,
        timeout=engines.timeout,
        is_taken=lambda word: vocabulary.with_local(word) or vocabulary.with_label(word),
    )
