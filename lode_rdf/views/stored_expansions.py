"""The expansion of a back end, which lists its new facts only if they are few."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lode_rdf.logic.statements import Statement
from lode_rdf.notation.printer import Printer
from lode_rdf.views import expansions, records
from lode_rdf.views.document import Document, Section, Text, Tone
from lode_rdf.views.look import Look

if TYPE_CHECKING:
    from lode_rdf.expansion.sql.expansion import StoredExpansion


def document(result: StoredExpansion, look: Look, *, added: list[Statement] | None, is_saved: bool) -> Document:
    if is_saved:
        return expansions.summary(result, look)
    instead = Text("Too many to list; -o writes them to a file." if added is None else "Nothing.", Tone.FAINT)
    return [Section("Added", look.listed(added or []) or [instead]), *expansions.summary(result, look)]


def record(result: StoredExpansion, show: Printer, *, added: list[Statement] | None) -> records.Record:
    listed = None if added is None else [*map(show, added)]
    return records.expansion_summary(result, show) | {"added": listed, "trace": None}
