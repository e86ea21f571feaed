"""One formula, and the steps that rewrite one."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from lode_rdf.logic.names import Concept
from lode_rdf.logic.statements import Assertion
from lode_rdf.notation.printer import Printer
from lode_rdf.support.words import UsersText, own_words, speaks_owl, worded
from lode_rdf.views.document import Block, Document, Section, Statements, Table, Text, Tone, section
from lode_rdf.views.look import Look, verdict
from lode_rdf.views.records import Record

if TYPE_CHECKING:
    from lode_rdf.logic.rewriting import Rewrite, Rewriting
    from lode_rdf.services.formulas import Formula


def formula(result: Formula, look: Look) -> Document:
    if result.expression is None or result.nnf is None:
        lines = map(UsersText, worded(str(result.error)).splitlines())  # as a whole, in which the excerpt is known
        return [verdict("Not well formed.", False), Statements([*map(Text, lines)])]
    kind = own_words(_kind(result))
    nnf = rewriting(result.nnf, look) if result.nnf.steps else [Text("It is in that form already.", Tone.FAINT)]
    reading: list[Block] = [
        Statements([Text(result.first_order or "")]),
        *(Text(line, Tone.FAINT) for line in result.legend),
    ]
    return [
        verdict(f"A well-formed {kind}: {look.show(result.expression)}", True),
        *section("The course's languages", [] if speaks_owl() else [_memberships(result.languages)]),
        Section("Description logics", [_memberships(result.logics)]),
        Section("Negation normal form", nnf),
        Section("First-order reading", reading),
    ]


def rewriting(result: Rewriting, look: Look) -> Document:
    """The last line is the result."""
    sign = "≡" if isinstance(result.start, Concept) else "⇔"
    steps = [Text(f"{sign} {look.show(step.result)}", note=f"by {_by(step, look.show)}") for step in result.steps]
    return [Statements([Text(f"{'  ' * bool(steps)}{look.show(result.start)}"), *steps])]


def unfolding(result: Rewriting, look: Look) -> Document:
    primitive = Text("There is nothing to unfold: only an etype that is defined with ≡ gives way.", Tone.FAINT)
    return [*rewriting(result, look), *[primitive] * (not result.steps)]


def formula_record(result: Formula, show: Printer) -> Record:
    def memberships(faults: Mapping[str, str | None]) -> list[Record]:
        return [{"name": name, "holds": fault is None, "reason": fault} for name, fault in faults.items()]

    error, source = result.error, result.error and result.error.source
    return {
        "well_formed": bool(result),
        "fault": error and {"message": error.cause, "line": source and source.line, "column": source and source.column},
        "formula": result.expression and show(result.expression),
        "kind": _kind(result) if result else None,
        "languages": memberships(result.languages),
        "logic": result.logic,
        "logics": memberships(result.logics),
        "nnf": result.nnf and rewriting_record(result.nnf, show),
        "first_order": result.first_order,
    }


def rewriting_record(result: Rewriting, show: Printer) -> Record:
    steps = [{"result": show(step.result), "by": _by(step, show)} for step in result.steps]
    return {"start": show(result.start), "steps": steps, "result": show(result.result)}


def _kind(result: Formula) -> str:
    expression = result.expression
    return (
        "concept" if isinstance(expression, Concept) else "assertion" if isinstance(expression, Assertion) else "axiom"
    )


def _by(step: Rewrite, show: Printer) -> str:
    return step.by if isinstance(step.by, str) else show(step.by)


def _memberships(faults: Mapping[str, str | None]) -> Block:
    def answer(fault: str | None) -> Text:
        return Text("yes", Tone.GOOD) if fault is None else Text("no", note=f"({fault})")

    return Table([], [[Text(name), answer(fault)] for name, fault in faults.items()])
