"""Parsers and serializers that rdflib finds through the entry points in `pyproject.toml`.

A parser adds the triples that saving as RDF would write. Doubts become Python warnings, and faults a `LodeError`.
"""

import warnings
from pathlib import Path
from typing import IO, Any, ClassVar

from rdflib import Graph
from rdflib.parser import BytesIOWrapper, InputSource, Parser
from rdflib.serializer import Serializer

from lode_rdf.errors import Warn
from lode_rdf.formats import decoding, loading, saving
from lode_rdf.formats.catalog import local_path
from lode_rdf.formats.interop import to_rdflib
from lode_rdf.formats.registry import Format
from lode_rdf.support.folding import folded


class _Parser(Parser):
    format: ClassVar[Format]

    def parse(self, source: InputSource, sink: Graph, **_options: Any) -> None:
        """Imports on the disk are read for the kinds of their names. Their triples are not added."""
        doubts: list[str] = []
        address = source.getSystemId() or ""
        path = Path(local_path(address)) if address.startswith("file:") else None
        text = _text(source, str(path) if path else None, doubts.append)
        graph = to_rdflib(loading.parse_as(self.format, text, path, warn=doubts.append).own, doubts.append)
        _pass_on(doubts)
        for prefix, namespace in graph.namespaces():
            sink.bind(prefix, namespace)
        sink += graph


class _Serializer(Serializer):
    format: ClassVar[Format]

    def serialize(
        self, stream: IO[bytes], base: str | None = None, encoding: str | None = None, **options: Any
    ) -> None:
        """Always in UTF-8. With `labels=True` the notation shows names by their labels."""
        doubts = [] if (encoding or "utf-8").lower() in ("utf-8", "utf8") else [f"UTF-8 was written, not {encoding}"]
        ontology = loading.from_rdflib(self.store, warn=doubts.append).own
        text = saving.serialize(ontology, self.format, warn=doubts.append, labels=options.get("labels", False))
        _pass_on(doubts)
        stream.write(text.encode())


def _text(source: InputSource, file: str | None, warn: Warn) -> str:
    stream: Any = source.getByteStream()
    if stream is None or isinstance(stream, BytesIOWrapper):  # it was given as text
        stream = source.getCharacterStream()
    content: str | bytes = stream.read() if stream else ""
    return content if isinstance(content, str) else decoding.decode(content, file, warn)


def _pass_on(doubts: list[str]) -> None:
    for doubt in folded(doubts):
        warnings.warn(doubt, stacklevel=4)  # the caller of `Graph.parse` or `Graph.serialize`


class NotationParser(_Parser):
    format = Format.LODE


class FunctionalParser(_Parser):
    format = Format.FUNCTIONAL


class OwlXmlParser(_Parser):
    format = Format.OWLXML


class ManchesterParser(_Parser):
    format = Format.MANCHESTER


class NotationSerializer(_Serializer):
    format = Format.LODE


class FunctionalSerializer(_Serializer):
    format = Format.FUNCTIONAL


class OwlXmlSerializer(_Serializer):
    format = Format.OWLXML


class ManchesterSerializer(_Serializer):
    format = Format.MANCHESTER
