"""Imports for text that is not trusted with the disk: it gets only the files that were found for it beforehand."""

import os
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TypeAlias
from urllib.parse import unquote

from lode_rdf.errors import InputError, Warn, ignore
from lode_rdf.formats.documents import Document
from lode_rdf.formats.import_options import ImportOptions
from lode_rdf.formats.imports import Library
from lode_rdf.formats.iris import SCHEME

_Import: TypeAlias = tuple[str, str | None]  # its IRI and, if that is relative, the importing file
FoundImports: TypeAlias = Mapping[_Import, Path]

_ADVICE = "only the open files are read here, and those that they imported at the start"


def found_imports(paths: Iterable[Path], options: ImportOptions) -> FoundImports:
    """Where the imports of these files are, direct or not. A file that cannot be opened has none."""
    library, given = _RecordingLibrary(options), []
    for path in paths:
        with suppress(InputError):
            given.append(library.open(path))
    library.closure(given)
    return library.found


class ConfinedLibrary(Library):
    """It looks at no folder, catalog or address. The given documents stand in for the files that they are from."""

    def __init__(self, given: Sequence[Document], found: FoundImports, *, warn: Warn) -> None:
        super().__init__(warn=warn)
        self._given, self._allowed = given, found
        for document in given:
            self.adopt(document)

    def _find(self, iri: str, importer: Document) -> Document | None:
        if named := [each for each in self._members if each.is_named(iri)]:
            return self._one_of(named, iri, importer)
        if importer.path and (path := self._allowed.get(_key(iri, importer))):
            return self.open(path)
        for other in self._given:
            if other is not importer and other.file == unquote(iri.rpartition("/")[2]):
                return self._by_file_name(iri, importer, other)
        self._missing.append((iri, _ADVICE, importer))
        return None


class _RecordingLibrary(Library):
    def __init__(self, options: ImportOptions) -> None:
        super().__init__(options, warn=ignore)
        self.found: dict[_Import, Path] = {}

    def _find(self, iri: str, importer: Document) -> Document | None:
        document = super()._find(iri, importer)
        if document and document.path:
            self.found[_key(iri, importer)] = document.path
        return document


def _key(iri: str, importer: Document) -> _Import:
    return iri, None if SCHEME.match(iri) or not importer.path else os.path.realpath(importer.path)
