"""The catalog-v001.xml in which Protégé notes where each import is kept, resolved as in OASIS XML Catalogs 1.1."""

import os
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple, TypeAlias
from urllib.parse import quote, unquote
from xml.etree import ElementTree

from lode_rdf.errors import InputError, Source, Warn
from lode_rdf.formats import xml_guard
from lode_rdf.formats.decoding import read_text
from lode_rdf.formats.fetching import RESERVED, is_web_address
from lode_rdf.formats.inputs import note_input
from lode_rdf.formats.iris import resolve
from lode_rdf.support.folding import recurring

Place: TypeAlias = Path | str  # a file, or a web address

_FILE_NAME = "catalog-v001.xml"
_NAMESPACE = "{urn:oasis:names:tc:entity:xmlns:xml:catalog}"
_BASE = "{http://www.w3.org/XML/1998/namespace}base"
# For each kind of entry, the attribute that an IRI is compared with, and the one that says where to go.
_ATTRIBUTES = {
    "uri": ("name", "uri"),
    "rewriteURI": ("uriStartString", "rewritePrefix"),
    "uriSuffix": ("uriSuffix", "uri"),
    "delegateURI": ("uriStartString", "catalog"),
    "nextCatalog": ("catalog", "catalog"),
}


class _Entry(NamedTuple):
    key: str
    target: str  # absolute, or relative to the catalog's folder


class Answer(NamedTuple):
    """Where a catalog puts an import. There are several places if it lists that very IRI several times."""

    catalog: Path
    places: list[Place]


class Catalogs:
    """The catalogs of one load. Each file is read once. One that the user has `given` must be a readable catalog."""

    def __init__(self, warn: Warn, given: Sequence[Path] = ()) -> None:
        self._warn = warn
        self._given = given
        self._read = {os.path.realpath(path): self._entries(path) for path in given}

    def answers(self, iri: str, folders: Iterable[Path]) -> Iterator[Answer]:
        """The standard's answer first, then those that it outranks. A folder's catalog comes before its parent's."""
        consulted: set[str] = set()
        for path in self._given:
            yield from self._chain(iri, path, consulted)
        for folder in folders:
            for path in (each / _FILE_NAME for each in (folder, *Path(os.path.realpath(folder)).parents)):
                if is_file(path):
                    yield from self._chain(iri, path, consulted)

    def _chain(self, iri: str, first: Path, consulted: set[str]) -> Iterator[Answer]:
        pending, name = [first], unquote(iri)
        while pending:
            if (identity := os.path.realpath(path := pending.pop(0))) in consulted:
                continue
            consulted.add(identity)
            if identity not in self._read:
                self._read[identity] = self._entries(path)
            entries = self._read[identity]
            yield from (Answer(path, [_located(path, each) for each in found]) for found in _matches(iri, entries))
            if delegates := _longest_first(each for each in entries["delegateURI"] if name.startswith(each.key)):
                pending = self._referred(path, delegates)  # delegation never comes back
            else:
                pending[:0] = self._referred(path, entries["nextCatalog"])

    def _referred(self, catalog: Path, entries: list[_Entry]) -> list[Path]:
        found = []
        for place in (_located(catalog, entry.target) for entry in entries):
            if isinstance(place, Path) and is_file(place):
                found.append(place)
            else:
                self._warn(recurring(catalog, "the catalog {} is not on disk, and was not used", place))
        return found

    def _entries(self, path: Path) -> dict[str, list[_Entry]]:
        """By their kind, in the order of the document."""
        entries: dict[str, list[_Entry]] = defaultdict(list)
        note_input(path)
        try:
            root = ElementTree.fromstring(xml_guard.prepared(read_text(path, self._warn), str(path), self._warn))
        except (InputError, ElementTree.ParseError) as error:
            if path not in self._given:
                self._warn(recurring(None, "{} cannot be read, and was not used: {}", path, error))
                return entries
            if isinstance(error, InputError):
                raise
            raise InputError(f"this is not an XML catalog: {error}", Source(str(path), error.position[0])) from None
        if path in self._given and root.tag.removeprefix(_NAMESPACE) != "catalog":
            raise InputError("this is not an XML catalog: its outermost element must be <catalog>", Source(str(path)))
        pending = [("", root)]
        while pending:
            outer, element = pending.pop()
            kind, base = element.tag.removeprefix(_NAMESPACE), _joined(outer, element.get(_BASE, ""))
            if kind in ("catalog", "group"):
                pending += ((base, child) for child in reversed(element))
            elif kind in _ATTRIBUTES:
                key, target = map(element.get, _ATTRIBUTES[kind])
                if key is not None and target is not None:
                    entries[kind].append(_Entry(unquote(key), _joined(base, target)))
        return entries


def is_file(path: Path) -> bool:
    return os.path.isfile(path)  # noqa: PTH113 (Path.is_file raises on a name that is too long)


def local_path(address: str) -> Path:
    """The file that a `file:` address or a relative one names."""
    return Path(unquote(re.sub(r"\Afile:(//(localhost)?(?=/))?(/(?=[A-Za-z]:))?", "", address)))


def _matches(iri: str, entries: dict[str, list[_Entry]]) -> Iterator[list[str]]:
    """The targets of one catalog, best first: the IRI itself, the longest start, the longest end."""
    name = unquote(iri)
    exact = [each.target for each in entries["uri"] if each.key == name]
    close = [each.target for each in entries["uri"] if _loosely(each.key) == _loosely(name)]
    if close:
        yield exact or close
    for entry in _longest_first(each for each in entries["rewriteURI"] if name.startswith(each.key)):
        if ".." not in (rest := name.removeprefix(entry.key).rstrip("#")).split("/"):  # it stays under the prefix
            yield [entry.target + quote(rest, safe=RESERVED)]
    for entry in _longest_first(each for each in entries["uriSuffix"] if name.endswith(each.key)):
        yield [entry.target]


def _loosely(name: str) -> str:
    """Protégé marks an IRI that several files have as a duplicate, and people drop a final `#` or `/`."""
    return name.removeprefix("duplicate:").rstrip("#/")


def _longest_first(entries: Iterable[_Entry]) -> list[_Entry]:
    return sorted(entries, key=lambda entry: -len(entry.key))


def _located(catalog: Path, target: str) -> Place:
    return target if is_web_address(target) else catalog.parent / os.path.normpath(local_path(target))


def _joined(base: str, place: str) -> str:
    if is_web_address(base):
        return resolve(base, place)
    return place if re.match(r"/|[\w+.-]+:", place) else base[: base.rfind("/") + 1] + place
