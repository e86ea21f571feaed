"""Which of OWL's profiles a knowledge base is in, and the statements outside them."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING

from lode_rdf.logic.expression import shown_by
from lode_rdf.logic.profiles.results import Breach, OwlProfile, OwlProfiles
from lode_rdf.support.wording import counted
from lode_rdf.views.document import Block, Document, Item, Statements, Table, Text, Tone, remainder, section
from lode_rdf.views.look import Look, verdict
from lode_rdf.views.records import Record, place

if TYPE_CHECKING:
    from lode_rdf.notation.printer import Printer

_EXAMPLES = 3


def profiles(result: OwlProfiles, look: Look, *, required: Collection[OwlProfile] = ()) -> Document:
    """All the statements outside the required profiles or, with none required, a few for each profile."""
    verdicts: list[Block] = [Table([], [_row(profile, breaches) for profile, breaches in result.breaches.items()])]
    if result.undeclared and OwlProfile.DL in result:
        names = look.names(result.undeclared, _EXAMPLES)
        verdicts.append(Text(f"Not declared, which saving as OWL puts right: {names}.", Tone.FAINT))
    blocks = section("Profiles", verdicts)
    outside_dl = {breach.statements for breach in result.outside(OwlProfile.DL)}
    for profile, breaches in result.breaches.items():
        if not required:  # what is outside DL is shown once
            own = [each for each in breaches if profile is OwlProfile.DL or each.statements not in outside_dl]
            rest = remainder(max(len(own) - _EXAMPLES, 0), f"`lode profile --require {profile}` lists all")
            blocks += section(f"Outside OWL 2 {profile}", [*(_breach(each, look) for each in own[:_EXAMPLES]), *rest])
        elif profile in required:
            blocks += section(f"Outside OWL 2 {profile}", [_breach(each, look) for each in breaches])
    return blocks


def record(result: OwlProfiles, show: Printer) -> Record:
    def breach(each: Breach) -> Record:
        told = {"statements": [*map(show, each.statements)], **place(each.source)}
        return told | {"reason": each.reason, "because": [*map(show, each.because)]}

    with shown_by(show):
        outside = {profile: [*map(breach, breaches)] for profile, breaches in result.breaches.items()}
    return {"within": result.within, "outside": outside, "undeclared": [*map(show, result.undeclared)]}


def _row(profile: OwlProfile, breaches: Sequence[Breach]) -> list[Text]:
    answer = f"no, {counted(len(breaches), 'statement')} outside" if breaches else "yes"
    return [Text(f"OWL 2 {profile}"), verdict(answer, not breaches)]


def _breach(breach: Breach, look: Look) -> Item:
    with shown_by(look.show):
        reason = breach.reason
    lead = Text("; ".join(map(look.show, breach.statements)) or "The header", note=look.place(breach.source))
    others = [Text(f"see {look.show(each)}", note=look.place(breach.sources.get(each))) for each in breach.because]
    return Item(lead, [Text(reason, Tone.FAINT), Statements(others)])
