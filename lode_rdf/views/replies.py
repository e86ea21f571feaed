"""Gathers an answer with whatever shows it to be right: statements, steps, or a model."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from lode_rdf.errors import LodeError
from lode_rdf.logic.answer import Answer, Question
from lode_rdf.logic.names import BOTTOM, Concept
from lode_rdf.logic.statements import Inclusion, Statement

if TYPE_CHECKING:
    from lode_rdf.expansion.results import Derivation
    from lode_rdf.kb import KnowledgeBase
    from lode_rdf.models import Model
    from lode_rdf.reasoner.results import Explanation

_SEARCH_SECONDS = 10  # a model only illustrates an answer that is known already


@dataclass(frozen=True)
class Reply:
    question: Question
    answer: Answer
    explanations: tuple[Explanation, ...] = ()
    derivation: Derivation | None = None
    model: Model | None = None  # in which the statement is false, or the concept has a member
    remark: str = ""


def reply(kb: KnowledgeBase, question: Question, *, closed: bool, engine: str, reasons: int) -> Reply:
    """The answer, with up to so many reasons."""
    bare = Reply(question, kb.ask(question, closed=closed, engine=engine))
    if not reasons:
        return bare
    if closed:
        return replace(bare, remark="In the closed world, the facts of the full expansion are all that is true.")
    if engine == "expansion":
        return _with_steps(bare, kb)
    if explanations := kb.explanations(question, limit=reasons, engine=engine):
        return replace(bare, explanations=tuple(explanations))
    return _with_model(bare, kb)


def no_model(kb: KnowledgeBase, max_size: int | None, what: str = "model") -> str:
    from lode_rdf.models import size_bound

    bound = max_size or size_bound(kb.closure, unique_names=kb.unique_names)
    return f"No {what} of size {bound:,} or less. A larger or an infinite one may exist."


def _with_steps(bare: Reply, kb: KnowledgeBase) -> Reply:
    if bare.answer is Answer.UNKNOWN:
        return replace(bare, remark="The rules of expansion do not settle it. A reasoner may.")
    fact = bare.question
    if bare.answer and isinstance(fact, Statement) and (derivation := kb.expansion(full=True).why(fact)):
        return replace(bare, derivation=derivation)
    return replace(
        bare, remark="Expansion shows steps only for the facts that it adds. A reasoner explains any answer."
    )


def _with_model(bare: Reply, kb: KnowledgeBase) -> Reply:
    denied = Inclusion(bare.question, BOTTOM) if isinstance(bare.question, Concept) else bare.question
    searcher = kb.copy()
    searcher.timeout = kb.timeout or _SEARCH_SECONDS
    try:
        model = searcher.countermodel(denied)
    except LodeError as error:
        return replace(bare, remark=f"No model to show: {error}")
    finally:
        kb.warnings = searcher.warnings
    return replace(bare, model=model) if model else replace(bare, remark=no_model(kb, None, "model to show it"))
