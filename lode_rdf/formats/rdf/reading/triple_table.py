"""An RDF graph as columns of small integers, so that its bulk is never handled triple by triple."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from itertools import count
from typing import Generic, NamedTuple, TypeAlias, TypeVar

from lode_rdf.errors import Source, Warn
from lode_rdf.formats.iris import Repairs
from lode_rdf.logic.names import Value

K = TypeVar("K", bound=Hashable)


class Blank(NamedTuple):
    label: str


Term: TypeAlias = str | Blank | Value  # a plain string is an IRI


class Row(NamedTuple):
    """A triple, and its place among those of its file."""

    number: int
    subject: Term
    predicate: str
    object: Term

    @property
    def triple(self) -> tuple[Term, str, Term]:
        return self[1:]

    @property
    def has_blank(self) -> bool:
        return isinstance(self.subject, Blank) or isinstance(self.object, Blank)


@dataclass(frozen=True)
class Graph:
    """The columns hold indexes into `terms`, one for each triple."""

    file: str | None
    prefixes: dict[str, str]
    terms: list[Term]
    subjects: list[int]
    objects: list[int]
    by_predicate: dict[str, list[int]]  # the numbers of the rows
    lines: list[int]  # empty where they are not known
    # The graph of each triple, where None is the default one. Empty unless some triple is in a named graph.
    names: list[Term | None] = field(default_factory=list)
    numbered: int = 0  # if these are only some triples of a file: the last number that its anonymous entities have

    def row(self, number: int, predicate: str) -> Row:
        return Row(number, self.terms[self.subjects[number]], predicate, self.terms[self.objects[number]])

    def subjects_of(self, numbers: Iterable[int]) -> Iterable[int]:
        return map(self.subjects.__getitem__, numbers)

    def objects_of(self, numbers: Iterable[int]) -> Iterable[int]:
        return map(self.objects.__getitem__, numbers)

    def source(self, number: int) -> Source:
        return Source(self.file, self.lines[number] if self.lines else None)


class GraphBuilder(Generic[K]):
    """Collects triples of whatever keys a parser finds cheapest. Each distinct key is decoded once, at the end."""

    def __init__(self, file: str | None, base: str | None = None) -> None:
        self._file, self._base = file, base
        self._ids: defaultdict[K, int] = defaultdict(count().__next__)
        self._flat: list[int] = []
        self._lines: list[int] = []
        self._names: list[int | None] = []

    def add(self, subject: K, predicate: K, target: K, line: int) -> None:
        self._flat += self._ids[subject], self._ids[predicate], self._ids[target]
        self._lines.append(line)

    def extend(self, keys: Iterable[K]) -> None:
        """Take subjects, predicates and objects in turn, with no lines."""
        self._flat += map(self._ids.__getitem__, keys)

    def place(self, name: K | None) -> None:
        """For a dataset, after each triple: the graph that it is in."""
        self._names.append(None if name is None else self._ids[name])

    def finish(self, decode: Callable[[K], Term], prefixes: dict[str, str], warn: Warn) -> Graph:
        terms, flat = list(map(decode, self._ids)), self._flat
        self._ids.clear()
        repairs = Repairs(self._file, self._base, prefixes)
        names = [None if each is None else terms[each] for each in self._names]
        if repairs.are_needed(terms):
            # A repaired term may turn out to be one that the graph already has.
            ids: defaultdict[Term, int] = defaultdict(count().__next__)
            renumbered = [ids[each if isinstance(each, Blank) else repairs.apply(each)] for each in terms]
            terms, flat = list(ids), list(map(renumbered.__getitem__, flat))
            names = [None if each is None else terms[renumbered[each]] for each in self._names]
            repairs.report(warn)
        by_predicate = {str(terms[predicate]): rows for predicate, rows in grouped(count(), flat[1::3]).items()}
        names = names if any(names) else []
        return Graph(self._file, repairs.prefixes, terms, flat[0::3], flat[2::3], by_predicate, self._lines, names)


def grouped(numbers: Iterable[int], keys: Iterable[int]) -> dict[int, list[int]]:
    groups: defaultdict[int, list[int]] = defaultdict(list)
    for number, key in zip(numbers, keys, strict=False):
        groups[key].append(number)
    return groups
