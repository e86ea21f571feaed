"""The catalog-v001.xml in which Protégé notes where each import is kept."""

import os
import re
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote
from xml.etree import ElementTree

from lode_rdf.errors import InputError, Warn
from lode_rdf.formats import xml_guard
from lode_rdf.formats.decoding import read_text
from lode_rdf.formats.fetching import is_web_address

_FILE_NAME = "catalog-v001.xml"
_BASE = "{http://www.w3.org/XML/1998/namespace}base"


class Catalog:
    """The catalog of one folder; empty if it has none."""

    def __init__(self, folder: Path, warn: Warn) -> None:
        self._folder = folder
        self._entries: list[tuple[str, dict[str, str]]] = []  # the xml:base in force, and the attributes
        if not is_file(path := folder / _FILE_NAME):
            return
        try:
            pending = [("", ElementTree.fromstring(xml_guard.prepared(read_text(path, warn), str(path), warn)))]
        except (InputError, ElementTree.ParseError) as error:
            warn(f"{path} cannot be read, and was not used: {error}")
            return
        for outer, element in pending:
            base = _joined(outer, element.get(_BASE, ""))
            self._entries.append((base, element.attrib))
            pending += ((base, child) for child in element)

    def places(self, iri: str) -> Iterator[Path | str]:
        """The files and web addresses that it gives for an import."""
        for base, entry in self._entries:
            match entry:
                case {"name": name, "uri": place} if name.rstrip("#/") == iri.rstrip("#/"):
                    yield self._located(_joined(base, place))
                case {"uriStartString": start, "rewritePrefix": prefix} if iri.startswith(start):
                    yield self._located(_joined(base, prefix + iri.removeprefix(start)))

    def _located(self, place: str) -> Path | str:
        return place if is_web_address(place) else self._folder / local_path(place)


def is_file(path: Path) -> bool:
    return os.path.isfile(path)  # noqa: PTH113 (Path.is_file raises on a name that is too long)


def local_path(address: str) -> Path:
    """The file that a `file:` address or a relative one names."""
    return Path(unquote(re.sub(r"\Afile:(//(localhost)?(?=/))?(/(?=[A-Za-z]:))?", "", address)))


def _joined(base: str, place: str) -> str:
    return place if re.match(r"/|[\w+.-]+:", place) else base[: base.rfind("/") + 1] + place
