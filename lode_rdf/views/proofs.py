"""Proofs as documents and as JSON data."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from lode_rdf.logic.names import Concept
from lode_rdf.notation.printer import Printer
from lode_rdf.proofs import By, Proof, Step, wording
from lode_rdf.proofs.steps import OPENING
from lode_rdf.views import reasoning, records
from lode_rdf.views.document import Block, Document, Item, Text, Tone, Tree, section
from lode_rdf.views.look import Look
from lode_rdf.views.records import Record

if TYPE_CHECKING:
    from lode_rdf.services.proving import Attempt, ProvedDiagnosis, ProvedReply

_MOST_DRAWN = 80  # steps


def proof(result: Proof, look: Look) -> Document:
    """Never abridged. The steps of a subproof are the children of the step that opens it."""
    lines = [(wording.indentation(step), _line(result, step, look)) for step in result.steps]
    return [Item(Text(f"{wording.heading(result, look.show)}:"), [Tree(lines, aligned=True)])]


def illustrated(result: Proof, look: Look) -> Document:
    """For a browser: with its picture, folded away."""
    from lode_rdf.views import drawing
    from lode_rdf.views.report import figure

    is_small = len(result.steps) <= _MOST_DRAWN
    picture = figure("The proof as a tree.", lambda: drawing.proof(result, printer=look.show)) if is_small else []
    return [*proof(result, look), *section("As a picture", picture, folded=True)]


def attempt(result: Attempt, look: Look, view: Callable[[Proof, Look], Document] = proof) -> Document:
    if result.proof:
        return view(result.proof, look)
    return [Text(f"No proof to show: {result.obstacle}.", Tone.DOUBT), *reasoning.explanation(result.explanation, look)]


def reply(result: ProvedReply, look: Look) -> Document:
    """The first line is the bare answer, for scripts."""
    answer, *rest = reasoning.reply(replace(result.reply, explanations=()), look)
    if result.attempts:
        return [answer, *rest, *(block for each in result.attempts for block in attempt(each, look))]
    if result.reply.model is None:
        return [answer, Text("This answer has no proof.", Tone.FAINT), *rest]
    what = "That a concept is satisfiable" if isinstance(result.reply.question, Concept) else "What does not follow"
    return [answer, Text(f"{what} is shown by a model, and not by a proof.", Tone.FAINT), *rest]


def diagnosis(result: ProvedDiagnosis, look: Look) -> Document:
    """Each proof stands in the place of its explanation."""
    verdict, *reasons = reasoning.diagnosis(result.diagnosis, look)
    proved: list[Block] = [block for each in result.attempts for block in attempt(each, look)]
    return [verdict, *proved, *reasons[len(result.attempts) :]]


def record(result: Proof, show: Printer) -> Record:
    def step(each: Step) -> Record:
        return {
            "number": each.number,
            "depth": each.depth,
            "statements": [*map(show, each.statements)],
            "rule": each.rule,
            "premises": [*each.premises],
            "text": wording.content(each, show),
            "reason": wording.justification(each, show),
        } | (records.place(result.sources.get(each.statements[0])) if each.rule is By.TOLD else {})

    question = None if result.question is None else show(result.question)
    return {"question": question, "steps": [*map(step, result.steps)], "unique_names": result.unique_names}


def attempts_record(attempts: Sequence[Attempt], show: Printer) -> Record:
    return {
        "proofs": [record(each.proof, show) for each in attempts if each.proof],
        "gave_up": [each.obstacle for each in attempts if not each.proof],
    }


def reply_record(result: ProvedReply, show: Printer) -> Record:
    return records.reply(result.reply, show) | attempts_record(result.attempts, show)


def diagnosis_record(result: ProvedDiagnosis, show: Printer) -> Record:
    return records.diagnosis(result.diagnosis, show) | attempts_record(result.attempts, show)


def _line(result: Proof, step: Step, look: Look) -> Text:
    note = wording.justification(step, look.show)
    if step.rule is By.TOLD and (place := look.place(result.sources.get(step.statements[0]))):
        note += f", {place}"
    is_landmark = step.rule in OPENING or step is result.steps[-1]
    tone = Tone.BAD if not step.statements else Tone.STRONG if is_landmark else Tone.PLAIN
    number = f"{step.number}.".ljust(len(str(len(result.steps))) + 1)
    return Text(f"{number} {wording.content(step, look.show)}", tone, note)
