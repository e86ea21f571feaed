"""Gathers an answer with whatever shows it to be right: statements, steps, or a model."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice
from typing import TYPE_CHECKING, Any

from lode_rdf.engine.protocol import BeyondEngineError
from lode_rdf.errors import LimitError, LodeError
from lode_rdf.logic.answer import Answer, Query, Question
from lode_rdf.logic.concepts import is_data_range
from lode_rdf.logic.names import BOTTOM, Concept
from lode_rdf.logic.normal import negation
from lode_rdf.logic.statements import Axiom, Different, Inclusion, Instance, Relation, Same, Statement, ValueInstance

if TYPE_CHECKING:
    from lode_rdf.engine.reasons import Explanation
    from lode_rdf.expansion.results import Clash, Derivation
    from lode_rdf.models import Failure, Ground, Model
    from lode_rdf.services.engines import Engines

_SEARCH_SECONDS = 10  # a model only illustrates an answer that is known already
_MOST_GROUNDS = 100


@dataclass(frozen=True)
class Reply:
    question: Question
    answer: Answer
    explanations: tuple[Explanation, ...] = ()
    derivation: Derivation | None = None
    model: Model | None = None  # in which the statement is false, or the concept has a member
    failure: Failure | None = None  # where an axiom is false, in that model or in the closed world
    grounds: tuple[Ground, ...] = ()  # what is true in the closed world
    remark: str = ""
    closed: bool = False

    @property
    def satisfiable(self) -> bool | None:
        """What the answer says of a bare concept. One with no member in the closed world may be satisfiable."""
        is_told = isinstance(self.question, Concept) and self.answer is not Answer.UNKNOWN and not self.closed
        return bool(self.answer) if is_told else None


@dataclass(frozen=True)
class NoModel:
    remark: str
    clash: Clash | None = None  # which rules out a model of any size


def reply(engines: Engines, question: Question, *, closed: bool, engine: str, reasons: int) -> Reply:
    """The answer, with up to so many reasons."""
    if closed and reasons:
        return _with_grounds(question, engines)
    bare = Reply(question, engines.named(engine, closed=closed).ask(question), closed=closed)
    if not reasons:
        return bare
    if engine == "expansion":
        return _with_steps(bare, engines)
    try:
        explanations = engines.named(engine).explain(question, reasons)
    except BeyondEngineError as refusal:
        return replace(bare, remark=f"{refusal}.")
    return replace(bare, explanations=tuple(explanations)) if explanations else _with_model(bare, engines)


def as_questions(query: Query, found: Iterable[Any]) -> list[Question]:
    """What the results of `find` come to: an assertion for each or, with none, whether the concept can have members."""
    if not isinstance(query, Concept):
        return [Relation(query, *pair) for pair in found]
    kind = ValueInstance if is_data_range(query) else Instance
    return [kind(query, each) for each in found] or ([query] if kind is Instance else [])


def no_model(engines: Engines, max_size: int | None, what: str = "model") -> NoModel:
    from lode_rdf.models import size_bound

    bound = max_size or size_bound(engines.ontology, unique_names=engines.unique_names)
    searched = f"No {what} of size {bound:,} or less"
    with suppress(LimitError):
        if clash := engines.expansion(full=True).clash:
            return NoModel(f"{searched}, and no larger one: the knowledge base is inconsistent.", clash)
    return NoModel(f"{searched}. A larger or an infinite one may exist.")


def _with_grounds(question: Question, engines: Engines) -> Reply:
    from lode_rdf.models.evidence import BY_THE_RULES

    world = engines.closed_world()
    answer = world.ask(question)
    grounds = tuple(islice(world.grounds(question), _MOST_GROUNDS + 1))
    failure = world.failure(question) if isinstance(question, Axiom) else None
    remark = ""
    if len(grounds) > _MOST_GROUNDS:
        remark = f"Only the first {_MOST_GROUNDS} facts are shown."
    elif any(ground.note == BY_THE_RULES for ground in grounds):
        remark = "What the full expansion settles stands in the closed world."
    elif isinstance(question, Concept) and answer and not grounds and not is_data_range(question):
        remark = "The full expansion finds a member past the point at which it cut a cycle."
    elif isinstance(question, Same | Different):
        remark = "In the closed world, two names are one entity only if the full expansion makes them synonyms."
    elif isinstance(question, Axiom if answer else Concept):
        remark = f"Nothing in the closed world {'breaks' if answer else 'belongs to'} it."
    return Reply(question, answer, grounds=grounds[:_MOST_GROUNDS], failure=failure, remark=remark, closed=True)


def _with_steps(bare: Reply, engines: Engines) -> Reply:
    if bare.answer is Answer.UNKNOWN:
        return replace(bare, remark="The rules of expansion do not settle it. A reasoner may.")
    fact = bare.question if bare.answer else _denial(bare.question)
    if isinstance(fact, Statement) and (derivation := engines.expansion(full=True).why(fact)):
        return replace(bare, derivation=derivation)
    return replace(
        bare, remark="Expansion shows steps only for the facts that it adds. A reasoner explains any answer."
    )


def _denial(question: Question) -> Statement | None:
    return negation(question) if isinstance(question, Instance) else None


def _with_model(bare: Reply, engines: Engines) -> Reply:
    from lode_rdf.models import countermodel, refutation

    denied = Inclusion(bare.question, BOTTOM) if isinstance(bare.question, Concept) else bare.question
    try:
        model = countermodel(engines.ontology, denied, **engines.search_options(seconds=_SEARCH_SECONDS))
    except LodeError as error:
        return replace(bare, remark=f"No model to show: {error}")
    if model is None:
        return replace(bare, remark=no_model(engines, None, "model to show it").remark)
    return replace(bare, model=model, failure=refutation(model, denied) if isinstance(bare.question, Axiom) else None)
