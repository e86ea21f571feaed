"""Explanations, diagnoses and the answer to one question."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lode_rdf.logic.answer import Answer
from lode_rdf.logic.names import Concept
from lode_rdf.support.wording import counted
from lode_rdf.views import expansions, interpretations
from lode_rdf.views.document import Block, Document, Item, Text, Tone, Tree
from lode_rdf.views.look import Extension, Look, answer, verdict

if TYPE_CHECKING:
    from lode_rdf.engine.reasons import Diagnosis, Explanation
    from lode_rdf.services.answering import Reply


def explanation(result: Explanation, look: Look) -> Document:
    return [Item(Text(_claim(result, look)), grounds(result, look))]


def grounds(result: Explanation, look: Look) -> Document:
    blocks: list[Block] = [look.cited(result.statements, result.sources)] if result.statements else []
    if result.unique_names:
        blocks.append(Text("Different names are taken to be different entities.", Tone.FAINT))
    return blocks or [Text("No statement is needed: it is so in every knowledge base.", Tone.FAINT)]


def diagnosis(result: Diagnosis, look: Look) -> Document:
    if result.explanation is not None:
        return [verdict("Inconsistent.", False), *explanation(result.explanation, look)]
    if not result.roots:
        return [verdict("Consistent, and every etype is satisfiable.", True)]
    count = len(result.unsatisfiable)
    blocks: list[Block] = [
        Text(f"Consistent, but {counted(count, 'etype')} {'is' if count == 1 else 'are'} unsatisfiable.", Tone.DOUBT),
        *(Item(Text(_claim(each, look), Tone.BAD), grounds(each, look)) for each in result.roots.values()),
    ]
    if derived := result.derived:
        rows = look.lines(derived, lambda etype: Text(look.show(etype), note=f"through {look.names(derived[etype])}"))
        blocks.append(Item(Text("Unsatisfiable only through those:"), rows))
    return blocks


def reply(result: Reply, look: Look) -> Document:
    """The first line is the bare answer, for scripts."""
    blocks: list[Block] = [answer(result.answer)]
    if result.satisfiable is not None:
        blocks.append(Text(f"{look.show(result.question)} is {'' if result.satisfiable else 'un'}satisfiable."))
    for each in result.explanations:
        blocks += explanation(each, look)
    if result.derivation:
        blocks += expansions.derivation(result.derivation, look)
    if result.model:
        lead = f"{_outcome(result, look)} in this model of the knowledge base:"
        blocks.append(Item(Text(lead), interpretations.extensions(result.model, look)))
    elif result.grounds:
        tree = Tree([(each.depth, Text(look.show(each.statement), note=each.note)) for each in result.grounds])
        blocks.append(Item(Text(f"{_outcome(result, look)} in the closed world, where:"), [tree]))
    elif result.failure:
        blocks.append(Text(f"{_outcome(result, look)} in the closed world."))
    return [*blocks, Text(result.remark)] if result.remark else blocks


def found(results: Extension, look: Look) -> Document:
    lines = (f"({look.names(each)})" if isinstance(each, tuple) else look.show(each) for each in results)
    return look.lines([*lines], Text)


def _outcome(result: Reply, look: Look) -> str:
    """What the question comes to in one interpretation."""
    if isinstance(result.question, Concept):
        outcome = "has a member"
    elif result.failure and result.failure.witnesses:
        outcome = result.failure.reason(look.show)
    else:
        outcome = "is true" if result.answer else "is false"
    return f"{look.show(result.question)} {outcome}"


def _claim(result: Explanation, look: Look) -> str:
    if result.question is None:
        return "These statements contradict each other:"
    question = look.show(result.question)
    if isinstance(result.question, Concept):
        return f"{question} can have no members, because of:"
    return f"{question} {'follows from' if result.answer is Answer.YES else 'is ruled out by'}:"
