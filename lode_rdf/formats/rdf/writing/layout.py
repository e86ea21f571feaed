"""The order of a document, which is the same in every syntax that groups triples by subject."""

import re
from abc import ABC, abstractmethod
from bisect import bisect
from collections import defaultdict
from collections.abc import Iterable, Iterator
from operator import itemgetter
from typing import TypeAlias

from lode_rdf.errors import Warn
from lode_rdf.formats.iris import IriEncoder
from lode_rdf.formats.rdf.terms import DECLARATIONS, TYPE
from lode_rdf.formats.rdf.writing.graph import NOBODY, Graph, Pairs, Term, is_label
from lode_rdf.formats.rdf.writing.nesting import nest_anonymous
from lode_rdf.logic.names import AnnotationProperty, Attribute, Dtype, Etype, ObjectProperty
from lode_rdf.support import progress

Description: TypeAlias = tuple[list[str], list[str]]  # the IRIs of the named types, and the rows

INDENT = "    "
# The letters of names, which XML and Turtle agree on.
LETTER = (
    "A-Za-z\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u02ff\u0370-\u037d\u037f-\u1fff\u200c\u200d\u2070-\u218f"
    "\u2c00-\u2fef\u3001-\ud7ff\uf900-\ufdcf\ufdf0-\ufffd"
)
NAME_CHARACTER = LETTER + r"_0-9\-" + "\u00b7\u0300-\u036f\u203f\u2040"

_PREFIX = re.compile(rf"(?:[{LETTER}][{NAME_CHARACTER}.]*(?<!\.))?")
_SECTIONS = {
    DECLARATIONS[Etype]: "Etypes",
    DECLARATIONS[ObjectProperty]: "Object properties",
    DECLARATIONS[Attribute]: "Attributes",
    DECLARATIONS[Dtype]: "Dtypes",
    DECLARATIONS[AnnotationProperty]: "Annotation properties",
}


class Layout(ABC):
    """A syntax says how to spell a term, a row and a block; this puts them in an order that only their text decides."""

    def __init__(self, graph: Graph, warn: Warn) -> None:
        nest_anonymous(graph)
        self.graph = graph
        self.warn = warn
        self.prefixes = {key: iri for key, iri in graph.prefixes.items() if _PREFIX.fullmatch(key) and iri}
        self.keys = {iri: key for key, iri in sorted(self.prefixes.items(), reverse=True)}
        self.encoded = IriEncoder()

    def sections_of(self, graph: Graph) -> Iterator[tuple[str, list[str]]]:
        """Go on to another graph of the same dataset."""
        nest_anonymous(graph)
        self.graph = graph
        return self.sections()

    @abstractmethod
    def term(self, term: Term, depth: int = 1) -> str:
        """An object, in a row that is indented `depth` times."""

    @abstractmethod
    def rows(self, predicate: str, objects: Iterable[str], depth: int = 1) -> list[str]:
        """The predicate with each of these objects, which are spelled already."""

    @abstractmethod
    def block(self, subject: str | None, types: list[str], rows: list[str]) -> str:
        """All that is said about a subject, which is None for a blank node that nothing refers to."""

    def row(self, predicate: str, term: Term, depth: int = 1) -> str:
        return self.rows(predicate, [self.term(term, depth)], depth)[0]

    def described(self, pairs: Pairs, depth: int = 1) -> Description:
        """The named types and the rows of a blank node."""
        types, rows = [], []
        for predicate, term in pairs:
            if predicate == TYPE and isinstance(term, str):
                types.append(term)
            else:
                rows.append(self.row(predicate, term, depth))
        return types, rows

    def sections(self) -> Iterator[tuple[str, list[str]]]:
        """The title and the blocks of each section that has any."""
        blocks, roots = self._blocks(), self.graph.roots
        for title, subjects in self._grouped([*blocks, *(roots.keys() - blocks.keys())]):
            section = []
            for subject in subjects:
                if subject in blocks:
                    section.append(blocks[subject])
                if subject in roots:
                    written = (self.block(each.label, *self.described(each.pairs)) for each in roots[subject])
                    section += sorted(written) if self.graph.sorts_roots else written
            if section:
                yield title, section

    def _grouped(self, subjects: list[str]) -> Iterator[tuple[str, list[str]]]:
        yield "", [self.graph.ontology]
        placed = {self.graph.ontology, NOBODY}
        for kind, title in _SECTIONS.items():
            declared = {subject for subject, term in self.graph.triples[TYPE] if term == kind} - placed
            placed |= declared
            yield title, sorted(declared)
        yield "General axioms", [NOBODY]
        others = sorted(subject for subject in subjects if subject not in placed)
        start, end = bisect(others, "_:"), bisect(others, "_;")  # the labels, which go last and by their numbers
        yield "Entities", others[:start] + others[end:] + sorted(others[start:end], key=len)

    def _blocks(self) -> dict[str, str]:
        """By subject: its types, its axioms and then its facts."""
        graph, told = self.graph, self._told()
        blocks = {}
        with progress.task("Writing"):
            for subject, types, rows in self._facts():
                if subject in told:
                    types, rows = _joined(told.pop(subject), (types, rows))
                blocks[subject] = self.block(subject, types, rows)
        for subject, (types, rows) in told.items():
            is_cited = subject in graph.roots or subject in graph.shared_labels
            needs_no_label = subject == graph.ontology and is_label(subject) and not is_cited
            blocks[subject] = self.block(None if needs_no_label else subject, types, rows)
        return blocks

    def _told(self) -> dict[str, Description]:
        by_subject: defaultdict[str, list[tuple[str, Term]]] = defaultdict(list)
        for predicate, triples in self.graph.triples.items():
            for subject, term in triples:
                by_subject[subject].append((predicate, term))
        told = {subject: self.described(tuple(pairs)) for subject, pairs in by_subject.items()}
        for types, rows in told.values():
            types.sort(key=_declarations_first)
            rows.sort()
        return told

    def _facts(self) -> Iterator[tuple[str, list[str], list[str]]]:
        """This is where a large graph spends its time, so it works on ids, and spells each node and row only once."""
        graph = self.graph
        types: list[list[str]] = [[] for _ in graph.atoms]
        for etype, members in sorted(graph.members, key=lambda entry: _declarations_first(entry[0])):
            for member in members:
                types[member].append(etype)
        rows: list[list[str]] = [[] for _ in graph.atoms]
        tables = [(predicate, pairs, {*map(itemgetter(1), pairs)}) for predicate, pairs in graph.links]
        spelled = {target: self.term(graph.atoms[target]) for target in set().union(*map(itemgetter(2), tables))}
        for predicate, pairs, targets in tables:
            row_for = dict(zip(targets, self.rows(predicate, map(spelled.__getitem__, targets)), strict=True))
            for subject, target in pairs:
                rows[subject].append(row_for[target])
        for node, its_types, its_rows in zip(graph.atoms, types, rows, strict=True):
            if its_types or its_rows:
                its_rows.sort()
                yield str(node), its_types, its_rows


def _declarations_first(etype: str) -> tuple[bool, str]:
    return etype not in DECLARATIONS.values(), etype


def _joined(first: Description, second: Description) -> Description:
    """The first may hold a row twice, for two anonymous entities that look alike."""
    known = {*first[1]}
    return [*dict.fromkeys(first[0] + second[0])], first[1] + [row for row in second[1] if row not in known]
