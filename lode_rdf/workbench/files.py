"""The files that the server was started with. They are all that it writes."""

import hashlib
import os
import threading
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path

from lode_rdf.errors import InputError, LodeError, Source, ignore
from lode_rdf.formats.confinement import found_imports
from lode_rdf.formats.files import write_atomically
from lode_rdf.formats.import_options import USUAL_IMPORTS, ImportOptions
from lode_rdf.formats.registry import Format, named
from lode_rdf.services.drafts import Draft, Drafts
from lode_rdf.workbench.messages import Event, said
from lode_rdf.workbench.sheets import LARGEST_FILE, draft_of, sheets_of


class Files:
    """The page knows a file by its `id` and names no path. A `version` stands for the bytes that the page has seen."""

    def __init__(self, given: Sequence[str], options: ImportOptions = USUAL_IMPORTS) -> None:
        self._paths = _by_name(given)
        self.by_id = {_digest(os.fsencode(path.resolve())): path for path in self._paths.values()}
        self._lock = threading.Lock()
        self._opened: dict[str, Event] = {}
        small = [path for name, path in self._paths.items() if draft_of(name, _bytes(name, path), path, ignore)]
        # Found once, so that an import that is typed and saved reaches no further than one that is only typed.
        self.imports = found_imports(small, options)
        self._refresh()

    def sheets(self) -> list[Event]:
        """As they are on disk or, if they cannot be read any more, as they last were."""
        with self._lock:
            try:
                self._refresh()
            except LodeError as error:
                note = said(f"this is how it was before a change on disk that cannot be read: {error}")
                return [each | {"notes": [note]} for each in self._opened.values()]
            return [*self._opened.values()]

    def save(self, drafts: Sequence[Draft], name: str, version: str, accepted: Collection[str]) -> Event:
        """Nothing is written while there is a warning that is not `accepted`, or the `version` is not the disk's."""
        draft = next((each for each in drafts if each.name == name), None)
        if not (
            draft and draft.path and draft.path == self._paths.get(name) and self._opened[name]["text"] is not None
        ):
            raise LodeError("only the files that the workbench was started with can be saved")
        with self._lock:
            data = _bytes(name, draft.path) if draft.path.exists() else None
            warnings: list[str] = []
            if (found := "" if data is None else _digest(data)) != version:
                happened = "was deleted or moved" if data is None else "has changed on disk"
                warnings.append(f"{name} {happened} since it was opened here; saving replaces what is there")
            content = self._content(drafts, draft, data, warnings)
            shown = [*dict.fromkeys(map(said, warnings))]
            if found != version or not set(shown).issubset(accepted):
                return {"warnings": shown, "version": found}
            write_atomically(draft.path, content)
            return {"saved": name, "version": _digest(_bytes(name, draft.path))}

    def _content(self, drafts: Sequence[Draft], draft: Draft, data: bytes | None, warnings: list[str]) -> str:
        old = None
        with suppress(LodeError):
            old = draft_of(draft.name, data, draft.path, warnings.append) if data else None
        if (format := named(self._opened[draft.name]["format"])) is Format.LODE:
            return draft.text.replace("\n", "\r\n") if old and "\r\n" in old.text else draft.text
        return Drafts(drafts, self.imports).in_format(draft, format, old, warnings.append)

    def _refresh(self) -> None:
        files = [(name, _bytes(name, path), path) for name, path in self._paths.items()]
        versions = [_digest(data) for _, data, _ in files]
        if versions != [each["version"] for each in self._opened.values()]:
            sheets = zip(sheets_of(files, self.imports), self.by_id, versions, strict=True)
            self._opened = {sheet.name: asdict(sheet) | {"id": key, "version": now} for sheet, key, now in sheets}


def _by_name(given: Sequence[str]) -> dict[str, Path]:
    """Each file once. It goes by its name alone, unless another has the same."""
    distinct: dict[str, Path] = {}
    for file in given:
        if not os.path.isfile(file):  # noqa: PTH113 (Path raises on a name that is too long)
            is_there = file == "-" or os.path.exists(file)  # noqa: PTH110
            raise InputError("only a plain file can be edited" if is_there else "there is no such file", Source(file))
        distinct.setdefault(os.path.realpath(file), Path(file))
    names = [path.name for path in distinct.values()]
    return {path.name if names.count(path.name) == 1 else str(path): path for path in distinct.values()}


def _bytes(name: str, path: Path) -> bytes:
    """Of a file that is too large, only enough to show that."""
    try:
        with path.open("rb") as stream:
            return stream.read(LARGEST_FILE + 1)
    except OSError as error:
        raise InputError(error.strerror or str(error), Source(name)) from None


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:32]
