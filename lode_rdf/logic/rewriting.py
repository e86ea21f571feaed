"""A formula rewritten one step at a time, and the steps to negation normal form."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from lode_rdf.logic.concepts import And, AtLeast, AtMost, Exactly, HasValue, Not, OneOf, Only, Or, Some
from lode_rdf.logic.expression import Expression, substitute
from lode_rdf.logic.names import BOTTOM, TOP, Concept
from lode_rdf.logic.statements import Statement
from lode_rdf.support.showable import Showable


class Rewrite(NamedTuple):
    """The whole formula after a step, and the law or the told definition that the step goes by."""

    result: Expression
    by: str | Statement


@dataclass(frozen=True)
class Rewriting(Showable):
    start: Expression
    steps: tuple[Rewrite, ...]

    @property
    def result(self) -> Expression:
        return self.steps[-1].result if self.steps else self.start

    def __str__(self) -> str:
        return "\n".join([str(self.start), *(f"{step.result}  [{step.by}]" for step in self.steps)])


def to_negation_normal_form(formula: Expression) -> Rewriting:
    """Each step moves the leftmost ¬ that can move. Unlike `normal.nnf`, it leaves all else as it was written."""
    steps: list[Rewrite] = []
    while step := _step(steps[-1].result if steps else formula):
        steps.append(step)
    return Rewriting(formula, tuple(steps))


def _step(formula: Expression) -> Rewrite | None:
    laws: list[str] = []

    def moved(part: Any) -> Any:
        if laws:
            return part
        if isinstance(part, Not) and (found := _negated(part.operand)):
            laws.append(found[1])
            return found[0]
        return None

    result = substitute(formula, moved)
    return Rewrite(result, laws[0]) if laws else None


def _negated(concept: Concept) -> tuple[Concept, str] | None:
    """The negation with ¬ one level further in, and the law that says so."""
    match concept:
        case Not(operand):
            return operand, "¬¬C ≡ C"
        case And(operands):
            return Or(tuple(map(Not, operands))), "De Morgan: ¬(C ⊓ D) ≡ ¬C ⊔ ¬D"
        case Or(operands):
            return And(tuple(map(Not, operands))), "De Morgan: ¬(C ⊔ D) ≡ ¬C ⊓ ¬D"
        case Some(prop, filler):
            return Only(prop, Not(filler)), "¬∃r.C ≡ ∀r.¬C"
        case HasValue(prop, node):
            return _negated(Some(prop, OneOf((node,))))
        case Only(prop, filler):
            return Some(prop, Not(filler)), "¬∀r.C ≡ ∃r.¬C"
        case AtLeast(0):
            return BOTTOM, "¬≥0 r.C ≡ ⊥"
        case AtLeast(count, prop, filler):
            return AtMost(count - 1, prop, filler), "¬≥n r.C ≡ ≤(n−1) r.C"
        case AtMost(count, prop, filler):
            return AtLeast(count + 1, prop, filler), "¬≤n r.C ≡ ≥(n+1) r.C"
        case Exactly(count, prop, filler):
            return Not(And((AtLeast(count, prop, filler), AtMost(count, prop, filler)))), "=n r.C ≡ ≥n r.C ⊓ ≤n r.C"
    return (BOTTOM, "¬⊤ ≡ ⊥") if concept == TOP else (TOP, "¬⊥ ≡ ⊤") if concept == BOTTOM else None
