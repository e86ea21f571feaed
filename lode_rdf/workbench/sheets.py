"""A sheet is one tab of the editor. This makes sheets of files in any format."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from lode_rdf.errors import InputError, LimitError, Source, Warn
from lode_rdf.formats.confinement import FoundImports
from lode_rdf.formats.decoding import decode
from lode_rdf.formats.detection import detect
from lode_rdf.formats.registry import Format
from lode_rdf.limits import Limit, limited
from lode_rdf.services.drafts import Draft, Drafts
from lode_rdf.workbench.messages import said

LARGEST_FILE = 20_000_000  # bytes, when unpacked
LONGEST_TEXT = 5_000_000  # characters of notation


@dataclass(frozen=True)
class Sheet:
    name: str
    text: str | None  # None for a file that is too large
    format: Format = Format.LODE  # of the file
    notes: list[str] = field(default_factory=list)


def draft_of(name: str, data: bytes, path: Path | None, warn: Warn) -> Draft | None:
    """The file in its own format, unless it is too large."""
    if len(data) > LARGEST_FILE:
        return None
    try:
        with limited(unpacked=min(LARGEST_FILE, Limit.UNPACKED.bound)):
            text = decode(data, name, warn)
    except LimitError:
        return None
    return Draft(name, text, detect(text, name), path)


def sheets_of(files: Sequence[tuple[str, bytes, Path | None]], imports: FoundImports) -> list[Sheet]:
    """The files are read together, since one may say of what kind the names in another are."""
    if twice := [name for name, _, _ in files if sum(name == other for other, _, _ in files) > 1]:
        raise InputError("two of the files have this name", Source(twice[0]))
    notes: dict[str, list[str]] = {name: [] for name, _, _ in files}
    drafts = {name: draft_of(name, data, path, notes[name].append) for name, data, path in files}
    texts = {draft.name: draft.text for draft in drafts.values() if draft}
    if foreign := [draft for draft in drafts.values() if draft and draft.format is not Format.LODE]:
        try:
            together = Drafts([*filter(None, drafts.values())], imports)
        except InputError:  # an error in the notation is for the editor to show
            together = Drafts(foreign, imports)
        for draft in foreign:
            notes[draft.name] += together.doubts(draft)
            texts[draft.name] = together.as_notation(draft, notes[draft.name].append)
    return [
        Sheet(name, texts[name], draft.format, [*map(said, notes[name])])
        if draft and len(texts[name]) <= LONGEST_TEXT
        else Sheet(name, None)
        for name, draft in drafts.items()
    ]
