"""A diagnosis with its repairs: as a document and as JSON."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from lode_rdf.notation.printer import Printer
from lode_rdf.support.wording import counted
from lode_rdf.views import reasoning, records
from lode_rdf.views.document import Block, Document, Item, Section, Text, Tone
from lode_rdf.views.look import Look
from lode_rdf.views.records import Record

if TYPE_CHECKING:
    from lode_rdf.engine.reasons import Diagnosis, Repair

OFFERED = 10


class Offer(NamedTuple):
    diagnosis: Diagnosis
    repairs: list[Repair]
    most: int  # how many to show; one beyond that is only a sign of more


def repair(result: Repair, look: Look, lead: str = "") -> Document:
    heading = f"{lead}Retract {counted(len(result), 'statement')}:"
    return [Item(Text(heading), [look.cited(result.statements, result.sources)])]


def offer(result: Offer, look: Look) -> Document:
    if result.diagnosis:
        return reasoning.diagnosis(result.diagnosis, look)
    shown = enumerate(result.repairs[: result.most], 1)
    blocks: list[Block] = [block for number, each in shown for block in repair(each, look, f"{number}. ")]
    blocks += remarks(result.repairs, result.most)
    return [*reasoning.diagnosis(result.diagnosis, look), Section("Repairs", blocks)]


def remarks(found: list[Repair], most: int) -> Document:
    """What follows a list of the first repairs."""
    if len(found) > most:
        return [Text("There are more, and none of them is smaller.", Tone.FAINT)]
    return [] if found else [Text("There is none: the fault lies in the imports.")]


def offer_record(result: Offer, show: Printer) -> Record:
    repairs = [
        {"statements": [{"statement": show(one)} | records.place(each.sources.get(one)) for one in each]}
        for each in result.repairs[: result.most]
    ]
    more = len(result.repairs) > result.most
    return records.diagnosis(result.diagnosis, show) | {"repairs": repairs, "more_repairs": more}
