"""Reads descriptions out of a graph, and remembers which triples have found a meaning."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from lode_rdf.formats.rdf import terms as t
from lode_rdf.formats.rdf.reading.structure import Structure
from lode_rdf.formats.rdf.reading.triple_table import Row, Term
from lode_rdf.limits import Limit
from lode_rdf.logic.names import RDF

T = TypeVar("T")

_LIST_ENDS = (t.NIL, RDF)  # some tools, and the W3C's own tests, have left out the word "nil"
_FAIR_READINGS = 3  # an annotated axiom is read once for each annotation, besides once for itself


class UnmappableError(Exception):
    """The triples at hand have no meaning in OWL. They stay in the graph, and are carried along."""


class Matcher:
    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.used: set[int] = set()  # the numbers of the rows that were taken in attempts that succeeded
        self.taken: list[int] = []  # those of the latest attempt
        self._open: set[Term] = set()
        self._deepest = 0
        # Blank nodes can share their parts, so a few triples can describe a huge expression.
        self._excess = -_FAIR_READINGS * len(structure.rows)

    def attempt(self, read: Callable[[Row], T], row: Row) -> T | None:
        """What `read` makes of the row, or None. A failure leaves every triple unused."""
        self.taken.clear()
        try:
            result = read(row)
        except UnmappableError:
            return None
        self.used.update(self.taken)
        return result

    def take(self, row: Row) -> Term:
        self.taken.append(row.number)
        self._excess += 1
        return row.object

    def one(self, subject: Term, *predicates: str) -> Term:
        """The only object that the subject has for any of the predicates."""
        about = self.structure.about(subject)
        rows = [row for predicate in predicates for row in about.get(predicate, ())]
        if len(rows) != 1:
            raise UnmappableError
        return self.take(rows[0])

    def take_these(self, subject: Term, predicate: str, *objects: Term) -> None:
        """Those of the triples that the graph has."""
        for row in self.structure.about(subject).get(predicate, ()):
            if row.object in objects:
                self.take(row)

    def take_types(self, subject: Term, *types: str) -> None:
        self.take_these(subject, t.TYPE, *types)

    def items(self, cell: Term, least: int = 0) -> list[Term]:
        items: dict[Term, Term] = {}
        while cell not in _LIST_ENDS:
            if cell in items:
                raise UnmappableError
            self.take_types(cell, t.LIST, t.ATOM_LIST)
            items[cell] = self.one(cell, t.FIRST)
            cell = self.one(cell, t.REST)
        self._check_size()
        if len(items) < least:
            raise UnmappableError
        return list(items.values())

    @contextmanager
    def inside(self, node: Term) -> Iterator[None]:
        """Go one level into a description, which must not contain itself."""
        if node in self._open:
            raise UnmappableError
        if len(self._open) >= self._deepest:
            Limit.NESTING.check(len(self._open) + 1, self.structure.graph.file)
            self._deepest = len(self._open) + 1
        self._check_size()
        self._open.add(node)
        try:
            yield
        finally:
            self._open.remove(node)

    def _check_size(self) -> None:
        if self._excess > 0:
            Limit.UNFOLDED.check(self._excess, self.structure.graph.file)
