"""Reads files of any format, and all that they import, into the model."""

import os
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate, chain, pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from lode_rdf.errors import Warn
from lode_rdf.formats import course_terms, documents
from lode_rdf.formats.documents import Document
from lode_rdf.formats.import_options import USUAL_IMPORTS, ImportOptions
from lode_rdf.formats.imports import Library
from lode_rdf.formats.rdf.reading import guessing
from lode_rdf.formats.rdf.reading.kinds import PROPERTY_KINDS, Kinds
from lode_rdf.formats.rdf.reading.mapping import to_ontology
from lode_rdf.formats.rdf.reading.node_map import NodeMap
from lode_rdf.formats.rdf.reading.structure import Structure
from lode_rdf.formats.registry import Format
from lode_rdf.formats.verbatim import SourceDocuments, Verbatim
from lode_rdf.logic.facts import Nodes
from lode_rdf.logic.names import Iri, Name
from lode_rdf.logic.ontology import Ontology, merged
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.notation.manuscript import Manuscript, Passage
from lode_rdf.support.garbage import collector_paused
from lode_rdf.support.wording import some_of

if TYPE_CHECKING:
    import rdflib


class Part(NamedTuple):
    """What was read from one document, and the number after which its anonymous entities start."""

    ontology: Ontology
    anonymous_after: int


@dataclass(frozen=True)
class Loaded:
    """The two ontologies share one `Nodes`."""

    own: Ontology  # the given files, merged
    imported: Ontology | None
    missing_imports: list[str]
    origin: SourceDocuments
    parts: dict[Document, Part]  # in the order of reading
    by_document: dict[Document, Ontology]  # what each says, in the same order


def load(
    paths: Iterable[str | os.PathLike[str] | Document], *, imports: ImportOptions = USUAL_IMPORTS, warn: Warn
) -> Loaded:
    """`"-"` stands for the standard input."""
    library = Library(imports, warn=warn)
    with collector_paused():
        given = (library.adopt(each) if isinstance(each, Document) else library.open(each) for each in paths)
        return _loaded(list(dict.fromkeys(given)), library, warn)


def parse(text: str, *, imports: ImportOptions = USUAL_IMPORTS, warn: Warn) -> Loaded:
    with collector_paused():
        document = documents.of_text(text, None, fetch=imports.fetch)
        return _loaded([document], Library(imports, warn=warn), warn)


def parse_as(format: Format, text: str, path: Path | None, *, warn: Warn) -> Loaded:
    """A text whose format is known. Its imports are looked for beside the file that it is from."""
    with collector_paused():
        document = documents.of_text(text, str(path) if path else None, format=format)
        document.path = path
        return _loaded([document], Library(warn=warn), warn)


def from_documents(given: list[Document], library: Library, *, warn: Warn) -> Loaded:
    with collector_paused():
        return _loaded(given, library, warn)


def from_rdflib(graph: "rdflib.Graph", *, warn: Warn) -> Loaded:
    from lode_rdf.formats.rdf.reading.from_python import of_rdflib

    with collector_paused():
        return _loaded([documents.of_graph(of_rdflib(graph, warn))], Library(warn=warn), warn)


def from_owlready(ontology: Any, *, warn: Warn) -> Loaded:
    """The ontologies that owlready2 has loaded as its imports count as imported."""
    from lode_rdf.formats.rdf.reading.from_python import of_owlready

    library = Library(warn=warn)
    with collector_paused():
        own, *imports = map(documents.of_graph, of_owlready(ontology, warn))
        return _loaded([own], library, warn, at_hand=imports)


def _loaded(given: list[Document], library: Library, warn: Warn, at_hand: Sequence[Document] = ()) -> Loaded:
    order = library.closure(given, at_hand)
    reading = _Reading(order)
    known = reading.told_names() if reading.has_wrong_guess() else []
    if known:
        reading = _Reading(order, known)
    if offsets := reading.offsets_for(given):
        reading = _Reading(order, known, offsets)
    for message in [each for document in order for each in document.warnings] + reading.warnings():
        warn(message)
    own = _merged([reading.ontologies[document] for document in given]) or Ontology()
    if len(given) > 1:  # what is now a part of the ontology is no longer its import
        own.header.imports = [iri for iri in own.header.imports if library.resolved[iri] not in given]
    imported = _merged([reading.ontologies[document] for document in order if document not in given])
    missing = [iri for iri, found in library.resolved.items() if found is None]
    own.header.missing_imports = tuple(missing)
    own.header.imported_names = frozenset(imported.schema_names() if imported else ())
    parts = tuple(reading.verbatim.get(document, reading.ontologies[document]) for document in order)
    origin = SourceDocuments(
        () if parts == (own,) else parts,
        library.options,
        imported=tuple(part for document, part in zip(order, parts, strict=True) if document not in given),
        manuscript=_manuscript(given, reading.ontologies),
    )
    return Loaded(own, imported, missing, origin, reading.parts(), reading.ontologies)


def _manuscript(given: list[Document], ontologies: dict[Document, Ontology]) -> Manuscript:
    passages = [
        Passage(each.notation, each.file, (*ontologies[each].sources.values(),))
        for each in given
        if each.notation is not None
    ]
    if len(given) == len(passages) == 1:
        return Manuscript(passages[0])
    return Manuscript(None, tuple(passages))


class _Reading:
    """Reads the documents in turn. One in RDF takes the kinds of its names from all the others that it can."""

    def __init__(
        self, order: list[Document], known: Sequence[Name] = (), offsets: dict[Document, int] | None = None
    ) -> None:
        """`offsets` say after which number each document's anonymous entities start; else they follow in turn."""
        self._order, self._known = order, known
        self._kinds: Kinds | None = None
        self._warnings: list[str] = []
        self.ontologies: dict[Document, Ontology] = {}
        self.verbatim: dict[Document, Verbatim] = {}
        self._offsets: dict[Document, int] = {}
        nodes, anonymous_after = Nodes(), 0
        for document in order:
            self._offsets[document] = offsets[document] if offsets else anonymous_after
            ontology = self._read(document, nodes, self._offsets[document])
            self.ontologies[document] = course_terms.decoded(ontology, self._warnings.append)
            if document is not order[-1]:
                anonymous_after = max(anonymous_after, ontology.last_anonymous())

    def parts(self) -> dict[Document, Part]:
        return {document: Part(ontology, self._offsets[document]) for document, ontology in self.ontologies.items()}

    def offsets_for(self, given: list[Document]) -> dict[Document, int] | None:
        """Those that number the anonymous entities of the given files before their imports'. None if they are so."""
        if len(given) == len(self._order) or not (last := self._offsets[self._order[-1]]):
            return None
        bounds = [*self._offsets.values(), max(last, self.ontologies[self._order[-1]].last_anonymous())]
        counts = {document: end - start for document, (start, end) in zip(self._order, pairwise(bounds), strict=True)}
        ranked = sorted(self._order, key=lambda document: document not in given)
        offsets = dict(zip(ranked, accumulate(map(counts.__getitem__, ranked), initial=0), strict=False))
        return offsets if any(counts[each] and offsets[each] != self._offsets[each] for each in ranked) else None

    def told_names(self) -> list[Name]:
        """The names of the documents read so far whose syntax shows the kind of each."""
        typed = (each for document, each in self.ontologies.items() if not isinstance(document.content, Structure))
        return [name for ontology in typed for name in ontology.schema_names() if name not in ontology.guessed]

    def has_wrong_guess(self) -> bool:
        """Whether a later document has shown a guessed property to be of another kind."""
        if not (guessed := self._kinds and self._kinds.guessed):
            return False
        properties = (name for name in self.told_names() if isinstance(name, PROPERTY_KINDS))
        return any(name.iri in guessed and type(name) not in guessed[name.iri] for name in properties)

    def warnings(self) -> list[str]:
        found = list(self._warnings)
        if len(self.ontologies) > 1 and (twins := _spelled_twice(self.ontologies.values())):
            found.append(f"accents are encoded in two ways, which makes two names of each of these: {some_of(twins)}")
        if self._kinds:
            guessing.report(self._kinds, {name.iri for name in self.told_names()}, found.append)
        return found

    def _read(self, document: Document, nodes: Nodes, anonymous_after: int) -> Ontology:
        warn = self._warnings.append
        if isinstance(document.content, Structure):
            node_map = NodeMap(document.content.graph, anonymous_after)
            self.verbatim[document] = Verbatim(document.header, document.content.graph, node_map.anonymous)
            return to_ontology(document.content, self._decided_kinds(), nodes, node_map, warn)
        vocabulary = Vocabulary(self.ontologies.values()) if self.ontologies else None
        return document.content(vocabulary=vocabulary, nodes=nodes, anonymous_after=anonymous_after, warn=warn)

    def _decided_kinds(self) -> Kinds:
        if self._kinds is None:
            structures = [each.content for each in self._order if isinstance(each.content, Structure)]
            self._kinds = Kinds(structures, [*self._known, *self.told_names()])
            guessing.guess(structures, self._kinds)
        return self._kinds


def _spelled_twice(ontologies: Collection[Ontology]) -> list[str]:
    """An IRI is kept letter for letter, so an `é` from one file is not the `e` plus accent from another."""
    nodes = next(iter(ontologies)).facts.nodes
    names = chain(nodes, *(ontology.schema_names() for ontology in ontologies))
    iris = {name.iri for name in names if isinstance(name, Name) and not name.iri.isascii()}
    spellings = Counter(unicodedata.normalize("NFC", iri) for iri in iris)
    return sorted(Iri(iri).local for iri, count in spellings.items() if count > 1)


def _merged(ontologies: list[Ontology]) -> Ontology | None:
    return merged(ontologies) if len(ontologies) > 1 else next(iter(ontologies), None)
