"""Models, and whether an interpretation is one."""

from __future__ import annotations

from itertools import islice
from typing import TYPE_CHECKING

from lode_rdf.support.wording import counted, enumerated
from lode_rdf.views import expansions
from lode_rdf.views.document import Block, Document, Item, Text, Tone
from lode_rdf.views.look import Look, verdict

if TYPE_CHECKING:
    from lode_rdf.models import Failure, Model, Verdict
    from lode_rdf.services.answering import NoModel


def smallest(model: Model, look: Look) -> Document:
    shared = (
        [Text("Some names share a unit; --readable or --unique-names gives each its own.", Tone.FAINT)]
        if model.names
        else []
    )
    lead = verdict(f"A smallest model has {counted(model.size, 'unit')}:", True)
    return [Item(lead, extensions(model, look)), *shared]


def readable(model: Model, look: Look) -> Document:
    return [Item(verdict(f"A model with {counted(model.size, 'unit')}:", True), extensions(model, look))]


def none_found(result: NoModel, look: Look) -> Document:
    if result.clash:
        return [Text(result.remark, Tone.BAD), *expansions.clash(result.clash, look)]
    return [Text(result.remark, Tone.DOUBT), Text("`lode check` decides whether there is any.", Tone.FAINT)]


def extensions(model: Model, look: Look) -> Document:
    """As the slides write an interpretation. An etype or a property that is not listed is empty."""
    show = look.show
    lines = [f"Δ = {{{look.names(model.units)}}}"]
    lines += (f"{show(name)} = {show(unit)}" for name, unit in model.names.items())
    lines += sorted(f"{show(etype)} = {{{look.names(units)}}}" for etype, units in model.etypes.items())
    lines += sorted(
        f"{show(prop)} = {{{enumerated([f'({show(a)}, {show(b)})' for a, b in islice(pairs, look.most)], len(pairs))}}}"
        for prop, pairs in model.links.items()
    )
    return look.lines(lines, Text)


def checked(result: Verdict, look: Look) -> Document:
    def line(failure: Failure) -> Text:
        return Text(f"{look.show(failure.statement)}  {failure.reason(look.show)}", note=look.place(failure.source))

    details: list[Block] = [*look.lines(result.failures, line), *(Text(note, Tone.FAINT) for note in result.notes)]
    return [Item(verdict(f"{result.summary.capitalize()}.", bool(result)), details)]
