"""The rows that a query gives: plain Python values for pandas and for people, and the exact terms behind them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from functools import cache, lru_cache
from operator import itemgetter
from typing import TYPE_CHECKING, Any, ClassVar, TypeAlias

from lode_rdf.errors import LodeError
from lode_rdf.logic.names import Anonymous, Iri, Name, Value
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.notation.naming import Naming
from lode_rdf.support.lazy import lazy
from lode_rdf.support.showable import Showable
from lode_rdf.support.wording import counted

if TYPE_CHECKING:
    import rdflib

    from lode_rdf.formats.rdf.writing.graph import FlatTriple

Term: TypeAlias = Name | Anonymous | Value | None  # None where a variable is not bound

_OF_TRIPLES = ("subject", "predicate", "object")


class Row(tuple[Any, ...]):
    """Like a named tuple, but a column may have any name, and `row["class"]` reads it too."""

    __slots__ = ()
    _fields: ClassVar[tuple[str, ...]] = ()

    def __getitem__(self, key: Any) -> Any:
        return self._asdict()[key] if isinstance(key, str) else super().__getitem__(key)

    def _asdict(self) -> dict[str, Any]:
        return dict(zip(self._fields, self, strict=True))

    def __reduce__(self) -> tuple[Any, ...]:
        return _row, (self._fields, tuple(self))

    def __repr__(self) -> str:
        return f"Row({', '.join(f'{column}={cell!r}' for column, cell in self._asdict().items())})"


class Rows(Showable, Sequence[Row]):
    """A sequence of `Row`s. `rows["x"]` is a column, and `terms` has the same cells as `Name`s and `Value`s."""

    def __init__(self, variables: Sequence[str] | None, terms: list[tuple[Term, ...]], vocabulary: Vocabulary) -> None:
        """With no variables, the rows are triples."""
        self.columns = [*(_OF_TRIPLES if variables is None else variables)]
        self.terms = terms
        self.is_graph = variables is None
        self.vocabulary = vocabulary

    def __len__(self) -> int:
        return len(self.terms)

    def __iter__(self) -> Iterator[Row]:
        return iter(self._rows)

    def __getitem__(self, key: Any) -> Any:
        if not isinstance(key, str):
            return self._rows[key]
        position = {column: index for index, column in enumerate(self.columns)}[key]
        return [row[position] for row in self._rows]

    def __eq__(self, other: object) -> bool:
        return self._rows == [*other] if isinstance(other, Rows | list) else NotImplemented

    def __repr__(self) -> str:
        return f"<Rows: {counted(len(self), 'row')} of {', '.join(self.columns) or 'no columns'}>"

    def __str__(self) -> str:
        return "\n".join("\t".join("" if cell is None else str(cell) for cell in row) for row in (self.columns, *self))

    def triples(self) -> Iterator[FlatTriple]:
        from lode_rdf.formats.rdf.writing.graph import atom

        if not self.is_graph:
            raise LodeError("only CONSTRUCT and DESCRIBE give triples")
        rows: list[Any] = self.terms
        return ((str(atom(subject)), verb.iri, atom(target)) for subject, verb, target in rows)

    def to_rdflib(self) -> rdflib.Graph:
        from lode_rdf.formats.interop import rdflib_graph

        return rdflib_graph(self.triples(), self.vocabulary.prefixes)

    @lazy
    def _rows(self) -> list[Row]:
        naming, make = Naming.of(self.vocabulary), _row_type(tuple(self.columns))

        @cache
        def plain(term: Term) -> Any:
            """A name is its local part if no other shares that, and else has a prefix or is its IRI."""
            if isinstance(term, Value):
                return _plain_value(term)
            if not isinstance(term, Name):
                return term and str(term)
            spelled = naming(term)
            if spelled.startswith("<") or (type(term) is Iri and not term.is_builtin):
                return term.iri
            return term.local if spelled.startswith("'") else spelled

        return [make(map(plain, row)) for row in self.terms]


class _NoRows(Rows, dict[str, Any]):  # type: ignore[misc]
    """pandas takes the columns from the first row or, of a dict, from its keys. This keeps them where no row is."""

    def keys(self) -> Any:
        return self.columns

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __reduce__(self) -> tuple[Any, ...]:
        return _NoRows, (None if self.is_graph else self.columns, [], Vocabulary())


def rows_of(variables: Sequence[str] | None, terms: list[tuple[Term, ...]], vocabulary: Vocabulary) -> Rows:
    return (Rows if terms else _NoRows)(variables, terms, vocabulary)


def in_order(rows: Iterable[tuple[Term, ...]]) -> list[tuple[Term, ...]]:
    """So that a query with no order of its own gives the same text each time."""
    rank = cache(_rank)
    return sorted(rows, key=lambda row: [*map(rank, row)])


def _rank(term: Term) -> tuple[int, int, str, str]:
    match term:
        case Name(iri):
            return 1, 0, iri, ""
        case Anonymous(number):
            return 2, number, "", ""
        case Value(text, dtype, language):
            return 3, len(text) if text.isdecimal() else 0, text, language or dtype.iri
    return 0, 0, "", ""


def _plain_value(value: Value) -> Any:
    """A decimal is a float where that prints as the same number, since pandas computes with floats."""
    plain = value.to_python()
    return float(plain) if isinstance(plain, Decimal) and Decimal(repr(float(plain))) == plain else plain


@lru_cache
def _row_type(columns: tuple[str, ...]) -> type[Row]:
    cells = {column: property(itemgetter(index)) for index, column in enumerate(columns) if not column.startswith("_")}
    return type("Row", (Row,), {"__slots__": (), "_fields": columns, **cells})


def _row(columns: tuple[str, ...], cells: tuple[Any, ...]) -> Row:
    return _row_type(columns)(cells)
