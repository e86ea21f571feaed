"""What expansion added and by which steps, and the kind of a TBox."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from typing import TYPE_CHECKING

from lode_rdf.support.wording import counted
from lode_rdf.support.words import speaks_owl
from lode_rdf.views.document import Block, Document, Item, Section, Table, Text, Tone, section
from lode_rdf.views.look import Look, verdict

if TYPE_CHECKING:
    from lode_rdf.expansion import Expansion
    from lode_rdf.expansion.results import Clash, Derivation, KindCheck, Profile, Step, Unused
    from lode_rdf.expansion.sql.expansion import StoredExpansion
    from lode_rdf.models.graph_size import GraphSize


def expansion(result: Expansion, look: Look, *, trace: bool = False, size: GraphSize | None = None) -> Document:
    """The told assertions, the added ones, and the summary."""
    added = steps(result.trace(), look) if trace else look.listed(result.added())
    return [
        *section("Told", look.listed([*result.told.assertions()])),
        Section("Added", added or [Text("Nothing.", Tone.FAINT)]),
        *summary(result, look, size=size),
    ]


def summary(result: Expansion | StoredExpansion, look: Look, *, size: GraphSize | None = None) -> Document:
    blocks: list[Block] = [Text(sizes(result))]
    if size:
        blocks.append(Text(f"With etypes and values as nodes, the graph has {size}."))
    if result.cut:
        cut = look.names(result.cut, 5)
        blocks.append(Text(f"The TBox is cyclic, so these got their etypes but no successors: {cut}.", Tone.FAINT))
    return [
        *section("Not used", unused(result.unused, look)),
        *section("Inconsistent", clash(result.clash, look) if result.clash else []),
        Section("Summary", blocks),
    ]


def sizes(result: Expansion | StoredExpansion) -> str:
    counts, rules = result.counts, "full rules" if result.full else "course's rules"
    graph = f"{counted(counts.nodes, 'node')} ({counts.anonymous:,} anonymous) and {counted(counts.links, 'link')}"
    return f"The {rules} add {counted(counts.added, 'fact')}, giving {graph}."


def unused(statements: Collection[Unused], look: Look) -> list[Block]:
    def line(each: Unused) -> Text:
        return Text(look.show(each.statement), note=f"{'in part: ' if each.partly else ''}{each.reason}")

    return look.lines(statements, line)


def steps(taken: Collection[Step], look: Look) -> list[Block]:
    def row(step: Step) -> list[Text]:
        grounds = "; ".join(map(look.show, step.premises + step.axioms))
        return [Text(look.show(step.fact)), Text(step.rule, Tone.FAINT), Text(grounds)]

    return look.table(["Fact", "Rule", "From"], taken, row)


def derivation(result: Derivation, look: Look) -> Document:
    told = Item(Text(f"{look.show(result.fact)} follows from:"), [look.cited(result.statements, result.sources)])
    return [told, *_by_steps(result.steps, look)]


def clash(result: Clash, look: Look) -> Document:
    lead = verdict(f"A clash: {' and '.join(map(look.show, result.facts))}, because of:", False)
    return [Item(lead, [look.cited(result.statements, result.sources)]), *_by_steps(result.steps, look)]


def profile(result: Profile, look: Look) -> Document:
    def row(check: KindCheck) -> list[Text]:
        name = Text(check.kind[0].upper() + check.kind[1:])
        if check:
            return [name, Text("yes", Tone.GOOD)]
        if check.obstacle is None:
            return [name, Text("no", note=f"({check.reason})")]
        note = f"({check.reason})  {look.place(check.source)}".rstrip()
        return [name, Text(f"no: {look.show(check.obstacle)}", note=note)]

    summary = Table([], profile_rows(replace(result, obstacle=None), look))
    return [summary, *section("Kinds of theory", [] if speaks_owl() else [Table([], [*map(row, result.kinds)])])]


def profile_rows(result: Profile, look: Look) -> list[list[Text]]:
    rows = [[Text("Logic"), Text(result.logic)]]
    if speaks_owl():  # the kinds of theory are the course's alone
        return rows
    rows.append([Text("TBox kind"), Text(result.kind)])
    if result.obstacle is not None:
        article = "" if result.next_kind == "definitional" else "a "
        obstacle = Text(look.show(result.obstacle), note=f"({result.reason})")
        rows.append([Text(f"Not {article}{result.next_kind}"), obstacle])
    if result.cycle:
        from lode_rdf.expansion.terminology import cycle_path

        rows.append([Text("Cycle"), Text(cycle_path(result.cycle, look.show))])
    return rows


def _by_steps(taken: Collection[Step], look: Look) -> list[Block]:
    return [Item(Text("By these steps:"), steps(taken, look))] if taken else []
