"""From an explanation to a checked proof."""

from collections.abc import Callable

from lode_rdf.engine.reasons import Explanation
from lode_rdf.errors import LimitError
from lode_rdf.proofs.checker import flaw
from lode_rdf.proofs.implications import claim
from lode_rdf.proofs.search import NotFoundError, find_steps
from lode_rdf.proofs.steps import By, Proof
from lode_rdf.support.deadline import Deadline


class GaveUpError(LimitError):
    """The answer stands, and has its `explanation`, but there is no proof to show."""

    def __init__(self, cause: str, explanation: Explanation) -> None:
        super().__init__(f"no proof to show: {cause}. {explanation}")
        self.cause = cause
        self.explanation = explanation


def prove(
    explanation: Explanation, *, timeout: float | None = None, is_taken: Callable[[str], object] = lambda _word: False
) -> Proof:
    """No witness is called by a word that `is_taken`."""
    question, answer, told = explanation.question, explanation.answer, explanation.statements
    wanted, deadline = claim(question, answer), Deadline(timeout, "the search")
    try:
        steps = find_steps(wanted, told, unique_names=explanation.unique_names, deadline=deadline, is_taken=is_taken)
    except (NotFoundError, LimitError) as error:
        raise GaveUpError(str(error), explanation) from None
    if fault := flaw(steps, wanted, told, unique_names=explanation.unique_names):
        raise GaveUpError(f"the checker rejected the one that was found ({fault}), which is a bug", explanation)
    used = tuple(statement for step in steps if step.rule is By.TOLD for statement in step.statements)
    sources = {each: explanation.sources[each] for each in used if each in explanation.sources}
    return Proof(question, answer, steps, used, sources, any(step.rule is By.UNIQUE_NAMES for step in steps))
