"""Engines side by side, and two versions of a knowledge base."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from lode_rdf.logic.statements import Remark
from lode_rdf.support.wording import counted
from lode_rdf.views import reasoning
from lode_rdf.views.document import Document, Item, Table, Text, Tone, remainder, section
from lode_rdf.views.look import Look, answer, verdict

if TYPE_CHECKING:
    from lode_rdf.comparison import Answers, Change, Comparison, Derived, Difference

_MARKS = {True: Text("✓", Tone.GOOD), False: Text("–", Tone.FAINT), None: Text("?", Tone.FAINT)}
_MEANINGS = {True: "changes the meaning", False: "follows from the other version", None: "may change the meaning"}
_CONCLUSIONS = {
    True: Text("The meaning has changed.", Tone.BAD),
    False: Text("The meaning is the same.", Tone.GOOD),
    None: Text("The meaning may have changed.", Tone.DOUBT),
}


def comparison(result: Comparison, look: Look, reasoner: str = "Reasoner") -> Document:
    def row(each: Derived) -> list[Text]:
        return [Text(look.show(each.assertion)), *(_MARKS[mark] for mark in (each.course, each.full, each.reasoner))]

    if not result.rows:
        return [Text(derived(result, reasoner))]
    reasons = [block for each in result.explanations.values() for block in reasoning.explanation(each, look)]
    if reasons:
        reasons += remainder(len(result.only_reasoner) - len(reasons), "`lode ask --why` explains any of them")
    return [
        Text(derived(result, reasoner)),
        *look.table(["Assertion", "Course rules", "Full rules", reasoner], _telling_first(result, look), row),
        *section(f"What only {reasoner} derives", reasons),
    ]


def derived(result: Comparison, reasoner: str) -> str:
    if not result.rows:
        return "No new assertion about a named entity is derived."
    counts = [f"{len(result.course):,} by the course's rules", f"{len(result.full):,} by the full rules"]
    if result.rows[0].reasoner is not None:
        counts.append(f"{len(result.reasoner):,} by {reasoner}")
    return f"New assertions about named entities: {', '.join(counts)}."


def answers(result: Answers, look: Look, reasoner: str = "Reasoner") -> Document:
    """A bare concept is two questions: whether it can have members, and which they are."""
    titles = {"course": "Course rules", "full": "Full rules", "reasoner": reasoner, "closed": "Closed world"}
    rows = {engine: [Text(title), answer(getattr(result, engine))] for engine, title in titles.items()}
    for engine, members in (result.members or {}).items():
        rows[engine].append(Text(f"{{{look.names(members)}}}"))
    table = Table(["Engine", "Satisfiable", "Named members"] if result.members else [], [*rows.values()])
    grounds = reasoning.grounds(result.explanation, look) if result.explanation else []
    reason = [Item(Text(f"{reasoner}'s answer rests on:"), grounds)] if grounds else []
    return [Item(Text(look.show(result.question), Tone.STRONG), [table, *reason])]


def difference(result: Difference, look: Look) -> Document:
    if not result:
        return [verdict("No difference.", True)]
    lines = [
        *(Text(f"- {line}", Tone.BAD) for line in result.removed_header),
        *(Text(f"+ {line}", Tone.GOOD) for line in result.added_header),
        *(_change(change, "-", Tone.BAD, look) for change in result.removed),
        *(_change(change, "+", Tone.GOOD, look) for change in result.added),
    ]
    totals = f"{counted(len(result.added), 'statement')} added, {len(result.removed):,} removed."
    conclusion = _CONCLUSIONS[result.changes_meaning]
    return [*look.lines(lines, lambda line: line), replace(conclusion, text=f"{totals} {conclusion.text}")]


def _change(change: Change, sign: str, tone: Tone, look: Look) -> Text:
    meaning = "no logical meaning" if isinstance(change.statement, Remark) else _MEANINGS[change.changes_meaning]
    return Text(f"{sign} {look.show(change.statement)}{look.show.annotations(change.annotations)}", tone, meaning)


def _telling_first(result: Comparison, look: Look) -> list[Derived]:
    """If the table must be cut, it starts with a share of each pattern of ticks, the disagreements included."""
    if look.most is None or len(result.rows) <= look.most:
        return [*result.rows]
    patterns: dict[object, list[Derived]] = {}
    for row in result.rows:
        patterns.setdefault(row[1:], []).append(row)
    share = look.most // len(patterns)
    firsts = [row for rows in patterns.values() for row in rows[:share]]
    return firsts + [row for rows in patterns.values() for row in rows[share:]]
