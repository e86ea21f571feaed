"""Opens files, and finds the ones that they import."""

import gzip
import os
import zlib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from urllib.parse import unquote

from lode_rdf.errors import InputError, LodeError, Source, Warn
from lode_rdf.formats import documents
from lode_rdf.formats.catalog import Catalogs, Place, is_file, local_path
from lode_rdf.formats.decoding import STANDARD_INPUT, read_text
from lode_rdf.formats.documents import Document
from lode_rdf.formats.fetching import download_ontology, is_web_address
from lode_rdf.formats.import_options import USUAL_IMPORTS, ImportOptions
from lode_rdf.formats.inputs import note_input
from lode_rdf.formats.iris import SCHEME, resolve
from lode_rdf.formats.registry import SUFFIXES
from lode_rdf.support.folding import recurring
from lode_rdf.support.wording import some_of

_HEAD = 1 << 16  # bytes of a neighbour in which its ontology's name is looked for
_SMALL = 1 << 20  # bytes of a neighbour that is worth parsing only to see whether it is another version


class Library:
    """The documents of one load. Each is opened once, however often it is given or imported."""

    def __init__(self, options: ImportOptions = USUAL_IMPORTS, *, warn: Warn) -> None:
        self.options, self.fetch, self._warn = options, options.fetch, cache(warn)  # each warning once
        self._opened: dict[str, Document] = {}
        self._members: list[Document] = []
        self._catalogs = Catalogs(self._warn, options.catalogs)
        self._missing: list[tuple[str, str, Document]] = []  # each with advice, and its importer
        self._found: dict[tuple[str, Document | None], Document | None] = {}
        self.resolved: dict[str, Document | None] = {}  # by the IRI of each import

    def open(self, path: str | os.PathLike[str]) -> Document:
        """A file, or the standard input for "-"."""
        key = STANDARD_INPUT if path == "-" else _identity(path)
        if key not in self._opened:
            warnings: list[str] = []
            file = STANDARD_INPUT if path == "-" else os.fspath(path)
            document = documents.of_text(read_text(path, warnings.append), file, fetch=self.fetch)
            document.path = None if path == "-" else Path(path)
            document.warnings[:0] = warnings
            self._opened[key] = document
        return self._opened[key]

    def adopt(self, document: Document) -> Document:
        """One that was opened elsewhere. An import of its file then finds it here."""
        return self._opened.setdefault(_identity(document.path), document) if document.path else document

    def closure(self, given: Sequence[Document], at_hand: Sequence[Document] = ()) -> list[Document]:
        """The given documents in their order, each after all that it imports. `at_hand` may serve as imports."""
        self._members = [*given, *at_hand]
        order: list[Document] = []
        met: set[Document] = set()
        trail: list[tuple[Document | None, Iterator[Document]]] = [(None, iter(given))]
        while trail:
            importer, imports = trail[-1]
            if document := next((each for each in imports if each not in met), None):
                met.add(document)
                trail.append((document, self._imports(document)))
                continue
            trail.pop()
            if importer:
                order.append(importer)
        self._report_missing()
        for document in order:
            if document.path or document.file == STANDARD_INPUT:
                note_input(document.path or "-", is_given=document in given)
        self._point_out_versions([each for each in order if each not in given], given)
        return order

    def _imports(self, importer: Document) -> Iterator[Document]:
        for iri in importer.header.imports:
            key = iri, None if SCHEME.match(iri) else importer  # a relative path means another file to each importer
            if key not in self._found:
                self._found[key] = self.resolved[iri] = self._find(iri, importer)
            if found := self._found[key]:
                if found not in self._members:
                    self._members.append(found)
                yield found

    def _find(self, iri: str, importer: Document) -> Document | None:
        if named := [each for each in self._members if each.is_named(iri)]:
            return self._one_of(named, iri, importer)
        place = self._listed(iri, importer)
        if isinstance(place, Path):
            return self.open(place)
        is_path = iri.startswith("file:") or ":" not in iri
        if is_path and importer.path and is_file(path := importer.path.parent / local_path(iri)):
            return self.open(path)
        address = place or resolve(importer.address or "", iri)
        return self._nearby(iri, importer) or self._below(iri, importer) or self._downloaded(iri, address, importer)

    def _listed(self, iri: str, importer: Document) -> Place | None:
        """The best place that a catalog gives, passing over files that are gone."""
        # A downloaded document has no folder, but the catalogs of the files that led to it still count.
        folders = dict.fromkeys(each.path.parent for each in (importer, *self._members) if each.path)
        for catalog, places in self._catalogs.answers(iri, folders):
            if not (usable := [each for each in places if isinstance(each, str) or is_file(each)]):
                self._warn(recurring(catalog, "it puts {} at {}, where there is no file", f"<{iri}>", places[0]))
                continue
            if others := [str(each) for each in usable if _identity(each) != _identity(usable[0])]:
                self._warn(_several(catalog, iri, str(usable[0]), others))
            return usable[0]
        return None

    def _one_of(self, named: list[Document], iri: str, importer: Document) -> Document:
        """The document whose version this is, or else the first. Copies of one version need no warning."""
        chosen = next((each for each in named if each.header.version == iri), named[0])
        version = chosen.header.version
        if others := [each for each in named if each is not chosen and (not version or each.header.version != version)]:
            self._warn(_several(importer.file, iri, _titled(chosen), [*map(_titled, others)]))
        return chosen

    def _point_out_versions(self, imported: list[Document], given: Sequence[Document]) -> None:
        """OWL 2 asks that imports bring in only one version of an ontology."""
        first = {each.header.iri: each for each in given}
        for document in imported:
            other = first.setdefault(iri := document.header.iri, document)
            if iri and other.header.version != document.header.version:
                message = "two versions of <{}> are read together: {} and {}"
                self._warn(recurring(None, message, iri, _titled(other), _titled(document), brief="{1} and {2}"))

    def _nearby(self, iri: str, importer: Document) -> Document | None:
        """The neighbour whose ontology has this name or, failing that, a file that is called like its last part."""
        name = unquote(iri.rstrip("#/").replace(":", "/").rpartition("/")[2])
        neighbours = _neighbours(importer.path) if importer.path else []
        named: list[Document] = []
        for path in sorted(neighbours, key=lambda each: _stem(each.name) != _stem(name)):
            if named and _stem(name) not in path.name.lower() and path.stat().st_size > _SMALL:
                continue
            if _stem(path.name) == _stem(name) or _mentions(path, name):
                with suppress(LodeError):  # a broken file that nobody asked for is not our concern
                    if (document := self.open(path)).is_named(iri):
                        named.append(document)
        if named:
            return self._one_of(named, iri, importer)
        others = [each.path for each in self._members if each.path and each is not importer]
        for path in (*others, *neighbours):
            if path.name.removesuffix(".gz") == name:
                return self._by_file_name(iri, importer, self.open(path))
        for path in (*others, *neighbours):
            # Many a name ends in "core", so the stem alone will do only where the file has no name of its own.
            found = self._opened.get(_identity(path)) if _stem(path.name) == _stem(name) else None
            if found and found.header.iri is None:
                return self._by_file_name(iri, importer, found)
        return None

    def _below(self, iri: str, importer: Document) -> Document | None:
        """A file in a subfolder, whose path is how the IRI ends. A relative import of such a file has become that."""
        steps = unquote(iri).split("/")[3:]
        if not importer.path or ".." in steps:
            return None
        paths = (importer.path.parent.joinpath(*steps[start:]) for start in range(len(steps) - 1))
        if (path := next(filter(is_file, paths), None)) is None:
            return None
        return found if (found := self.open(path)).is_named(iri) else self._by_file_name(iri, importer, found)

    def _by_file_name(self, iri: str, importer: Document, found: Document) -> Document:
        message = "the import <{}> was taken to be {}, going by its file name"
        self._warn(recurring(importer.file, message, iri, found.file, brief="{1} for <{0}>"))
        return found

    def _downloaded(self, iri: str, address: str, importer: Document) -> Document | None:
        advice = "give its file too, or put it beside this one"
        if is_web_address(address) and self.fetch:
            try:
                document = self._download(address)
            except InputError as error:
                advice = error.cause
            else:
                own = document.header.version or document.header.iri
                return next((each for each in self._members if own and each.is_named(own)), document)
        elif is_web_address(address):
            advice = "give its file too, put it beside this one, or use --fetch-imports"
        self._missing.append((iri, advice, importer))
        return None

    def _report_missing(self) -> None:
        if self._missing and self.options.required:
            (iri, advice, importer), *rest = self._missing
            others = f" (also missing: {some_of(f'<{other}>' for other, _, _ in rest)})" if rest else ""
            raise InputError(f"the import <{iri}> is missing{others}; {advice}", Source(importer.file))
        for iri, advice, importer in self._missing:
            message = "the import <{}> is missing, so answers may be incomplete; {}"
            self._warn(recurring(importer.file, message, iri, advice, brief="<{}>"))

    def _download(self, address: str) -> Document:
        """Addresses that redirect to the same one give the same document."""
        text, final = download_ontology(address, self._warn)
        if final not in self._opened:
            self._opened[final] = documents.of_text(text, final, base=final, fetch=True)
            self._opened[final].address = final
        return self._opened[final]


def _several(place: object, iri: str, chosen: str, others: list[str]) -> str:
    message = "several files answer to the import <{}>; {} was read, and not {}"
    return recurring(place, message, iri, chosen, some_of(others), brief="{1} and not {2}")


def _titled(document: Document) -> str:
    file = document.file or "the text"
    return f"{file} (<{document.header.version}>)" if document.header.version else file


def _identity(path: str | os.PathLike[str]) -> str:
    try:
        return os.path.realpath(path)
    except ValueError:  # reading it will say what is wrong
        return os.fspath(path)


def _stem(file_name: str) -> str:
    path = Path(file_name.lower().removesuffix(".gz"))
    return path.stem if path.suffix in SUFFIXES else path.name


def _neighbours(path: Path) -> list[Path]:
    try:
        others = sorted(each for each in path.parent.iterdir() if each.name != path.name)
    except OSError:
        return []
    return [each for each in others if _stem(each.name) != each.name.lower() and is_file(each)]


def _mentions(path: Path, word: str) -> bool:
    """A cheap look, so that a folder full of other ontologies is not parsed."""
    try:
        with gzip.open(path) if path.suffix.lower() == ".gz" else path.open("rb") as stream:
            return word.encode(errors="replace") in stream.read(_HEAD).replace(b"\0", b"")  # UTF-16 too
    except (OSError, EOFError, zlib.error):
        return False
