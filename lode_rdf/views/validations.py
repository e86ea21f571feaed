"""Well-formedness, cause by cause."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lode_rdf.support.words import UsersText
from lode_rdf.views.document import Document, Item, Statements, Text, Tone, remainder
from lode_rdf.views.look import Look, verdict

if TYPE_CHECKING:
    from lode_rdf.shapes.results import Cause, Validation


def validation(result: Validation, look: Look, *, examples: int | None = 3) -> Document:
    """With so many examples of each cause, or with all its violations."""
    shown = result.causes[: look.most]
    return [
        verdict(result.summary, result.conforms),
        *(_cause(each, look, examples) for each in shown),
        *remainder(len(result.causes) - len(shown), "`lode validate` lists every cause"),
    ]


def _cause(cause: Cause, look: Look, examples: int | None) -> Item:
    kept = UsersText if cause.rule == "user-shape" else str  # its messages are those of the user's shapes
    shown = cause.violations[:examples]
    lines = Statements([Text(kept(each.text(look.show)), note=look.place(each.source)) for each in shown])
    fix = [Text(f"Fix: {cause.fix}", Tone.FAINT)] if cause.fix else []
    return Item(Text(kept(cause.message), Tone.STRONG, note=cause.rule), [lines, *fix])
