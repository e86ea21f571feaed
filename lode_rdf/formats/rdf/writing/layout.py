"""The order of a document, which is the same in every syntax that groups triples by subject."""

import re
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import itemgetter
from typing import Any
from urllib.parse import quote

from lode_rdf import progress
from lode_rdf.errors import Warn
from lode_rdf.formats.rdf.terms import DECLARATIONS, TYPE
from lode_rdf.formats.rdf.writing.graph import NOBODY, Graph, Pairs, Term, is_label
from lode_rdf.logic.names import OWL, RDF, RDFS, AnnotationProperty, Attribute, Dtype, Etype, ObjectProperty

INDENT = "    "
# The letters of names, which XML and Turtle agree on.
LETTER = (
    "A-Za-z\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u02ff\u0370-\u037d\u037f-\u1fff\u200c\u200d\u2070-\u218f"
    "\u2c00-\u2fef\u3001-\ud7ff\uf900-\ufdcf\ufdf0-\ufffd"
)
NAME_CHARACTER = LETTER + r"_0-9\-" + "\u00b7\u0300-\u036f\u203f\u2040"

_PREFIX = re.compile(rf"(?:[{LETTER}][{NAME_CHARACTER}.]*(?<!\.))?")
_NOT_IN_IRI = re.compile(r'[\x00-\x20<>"{}|\\^`]')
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
        self.graph = graph
        self.warn = warn
        self.prefixes = {key: iri for key, iri in graph.prefixes.items() if _PREFIX.fullmatch(key) and iri}

    @abstractmethod
    def term(self, term: Term, depth: int = 1) -> str:
        """An object, in a row that is indented `depth` times."""

    @abstractmethod
    def row(self, predicate: str, objects: list[str], depth: int = 1) -> str:
        """A predicate with its objects, which are spelled already."""

    @abstractmethod
    def block(self, subject: str | None, types: list[str], rows: list[str]) -> str:
        """All that is said about a subject, which is None for a blank node that nothing refers to."""

    def described(self, pairs: Pairs, depth: int) -> tuple[list[str], list[str]]:
        """The named types and the rows of a blank node."""
        types = [term for predicate, term in pairs if predicate == TYPE and isinstance(term, str)]
        others = (pair for pair in pairs if pair[0] != TYPE or pair[1] not in types)
        return types, [
            self.row(predicate, [self.term(term, depth) for _, term in group], depth)
            for predicate, group in groupby(others, itemgetter(0))
        ]

    def sections(self) -> Iterator[tuple[str, list[str]]]:
        """The title and the blocks of each section that has any."""
        types, rows = self._types(), self._rows()
        for title, subjects in self._subjects({*types, *rows, *self.graph.asides}):
            blocks = []
            for subject in subjects:
                if subject in types or subject in rows:
                    blocks.append(self.block(self._shown(subject), types.pop(subject, []), rows.pop(subject, [])))
                if asides := self.graph.asides.get(subject):
                    blocks += sorted(self.block(each.label, *self.described(each.pairs, 1)) for each in asides)
            if blocks:
                yield title, blocks

    def _shown(self, subject: str) -> str | None:
        is_unreferenced = subject == self.graph.ontology and is_label(subject) and subject not in self.graph.asides
        return None if is_unreferenced else subject

    def _subjects(self, remaining: set[str]) -> Iterator[tuple[str, list[str]]]:
        remaining -= {self.graph.ontology, NOBODY}
        yield "", [self.graph.ontology]
        declarations = self.graph.triples.get(TYPE, {})
        for kind, title in _SECTIONS.items():
            declared = {subject for subject, term in declarations if term == kind and subject in remaining}
            remaining -= declared
            yield title, sorted(declared)
        yield "General axioms", [NOBODY]
        anonymous = set(filter(is_label, remaining))
        yield "Entities", sorted(remaining - anonymous) + sorted(anonymous, key=lambda label: (len(label), label))

    def _types(self) -> dict[str, list[str]]:
        atoms: list[Any] = self.graph.atoms
        instances: defaultdict[str, set[str]] = defaultdict(set)
        for etype, members in self.graph.members:
            instances[etype].update(map(atoms.__getitem__, members))
        for subject, term in self.graph.triples.get(TYPE, ()):
            if isinstance(term, str):
                instances[term].add(subject)
        types: defaultdict[str, list[str]] = defaultdict(list)
        for etype in sorted(instances, key=lambda iri: (iri not in DECLARATIONS.values(), iri)):
            for subject in instances[etype]:
                types[subject].append(etype)
        return types

    def _rows(self) -> dict[str, list[str]]:
        graph = self.graph
        rows: defaultdict[str, list[str]] = defaultdict(list)
        predicates = sorted({*graph.triples, *graph.links}, key=_predicate_order)
        spelled: list[str | None] = [None] * len(graph.atoms)
        with progress.task("Writing", len(predicates)) as advance:
            for predicate in predicates:
                for subject, objects in self._objects(predicate, spelled).items():
                    rows[subject].append(self.row(predicate, sorted(set(objects)) if len(objects) > 1 else objects))
                advance(1)
        return rows

    def _objects(self, predicate: str, spelled: list[str | None]) -> dict[str, list[str]]:
        """By subject, the spelled objects of one predicate. Each node of the facts is spelled only once."""
        atoms: list[Any] = self.graph.atoms
        objects: defaultdict[str, list[str]] = defaultdict(list)
        for pairs in self.graph.links.get(predicate, ()):
            for first, second in pairs:
                if (text := spelled[second]) is None:
                    text = spelled[second] = self.term(atoms[second])
                objects[atoms[first]].append(text)
        for subject, term in self.graph.triples.get(predicate, ()):
            if predicate != TYPE or not isinstance(term, str):
                objects[subject].append(self.term(term))
        return objects


class Abbreviations:
    """Splits an IRI into a prefix and a local part of the form that a syntax allows."""

    def __init__(self, prefixes: Iterable[tuple[str, str]], local: str) -> None:
        self.keys = {namespace: key for key, namespace in sorted(prefixes, reverse=True)}
        longest_first = "|".join(map(re.escape, sorted(self.keys, key=len, reverse=True))) or "(?!)"
        self._split = re.compile(f"({longest_first})({local})").fullmatch

    def __call__(self, iri: str) -> str | None:
        return f"{self.keys[match[1]]}:{match[2]}" if (match := self._split(iri)) else None


class Escaping:
    """Percent-encodes what no IRI may hold, and says so once at the end."""

    def __init__(self) -> None:
        self._changed: set[str] = set()

    def __call__(self, iri: str) -> str:
        if not _NOT_IN_IRI.search(iri):
            return iri
        self._changed.add(iri)
        return _NOT_IN_IRI.sub(lambda match: quote(match[0]), iri)

    def report(self, warn: Warn) -> None:
        if self._changed:
            more = f" and {len(self._changed) - 1:,} more" if len(self._changed) > 1 else ""
            warn(f"characters that an IRI may not hold were percent-encoded in <{min(self._changed)}>{more}")


def _predicate_order(predicate: str) -> tuple[bool, bool, bool, str]:
    """Types, then the label, then OWL's own predicates, then the user's."""
    return predicate != TYPE, predicate != RDFS + "label", not predicate.startswith((OWL, RDF, RDFS)), predicate
