"""What a plan needs of a database. A plan is written once, in DuckDB's SQL, and sqlglot translates it.

Its text holds only our own words and numbers. All else goes in as a `$parameter`, or as the rows of a table.
"""

import json
import re
import tempfile
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from functools import lru_cache
from itertools import count, islice
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, TypeAlias, TypeVar

from lode_rdf.errors import LodeError
from lode_rdf.formats.files import temporary
from lode_rdf.support import progress

if TYPE_CHECKING:
    from lode_rdf.database.sources import DataFile

T = TypeVar("T")
Row: TypeAlias = tuple[Any, ...]
Parameters: TypeAlias = Mapping[str, object]

BATCH = 50_000  # rows that Python holds at a time, where there may be many

_TABLE = re.compile(r"\b__(\w+)__\b")
_PARAMETER = re.compile(r"[$:]([a-z]\w*)")


class Pattern(str):
    """A regular expression that RE2 and Java read alike, and in which no `(…)*` ever has to give anything back."""

    __slots__ = ()


class UnreadableError(LodeError):
    """The database could not read or write a file."""


class Database(ABC):
    """Tables and views go by the plan's names. Storing a table again replaces it, and views see the new one."""

    title: ClassVar[str]
    dialect: ClassVar[str]
    runs_here: ClassVar[bool]  # in this process, so that it can read what we convert, and nothing remote
    counts_lines: ClassVar[bool]  # whether a `position` tells the line in a file of any size
    # The functions that the dialects do not share, each with its arguments as ?:
    #   quick_id(text), sure_id(text)  a hash that is not negative; the second has no known weakness
    #   scrambled(number)              64 bits that look random
    #   matches(text, pattern)         whether all of the text does
    #   item(list, n), size_of(list)   counting from 1, or from -1 at the end; NULL past the end
    #   unquoted(json)                 the text of a JSON string
    #   json_rows(json)                a row for each array of texts
    #   serial()                       a number for each row, from 0, maybe with gaps
    functions: ClassVar[Mapping[str, str]]

    def __init__(self) -> None:
        self.closing, self.is_closed = ExitStack(), False
        self.folder = self.closing.enter_context(temporary(Path(tempfile.mkdtemp(prefix="lode-")).resolve()))
        self._tables: dict[str, str] = {}
        self._views: dict[str, tuple[str, Parameters]] = {}
        self._numbers = count(1)
        self._advance: progress.Advance = lambda _done: None

    def close(self) -> None:
        self.is_closed = True
        self.closing.close()

    def check_open(self) -> None:
        if self.is_closed:
            raise LodeError("this knowledge base is closed")

    @contextmanager
    def working(self, description: str) -> Iterator[None]:
        """Report each statement as a step of this work."""
        before = self._advance
        try:
            with progress.task(description) as self._advance:
                yield
        finally:
            self._advance = before

    def new_name(self, word: str) -> str:
        return f"{word}_{next(self._numbers)}"

    def define(self, name: str, query: str, /, **parameters: object) -> None:
        """Name a query. Whatever uses it gets its parameters too."""
        self.drop(name)
        self._views[name] = self._translated(query), parameters

    def store(self, name: str, query: str, /, **parameters: object) -> None:
        table = self.new_name(name)
        self._create(table, *self._statement(query, parameters))
        self.drop(name)
        self._tables[name] = table

    def append(self, name: str, query: str, /, **parameters: object) -> None:
        self._insert(self._tables[name], *self._statement(query, parameters))

    def put(self, name: str, columns: str, rows: Iterable[Sequence[object]]) -> None:
        """Store rows of Python's, which may come from `stream`. A column is a BIGINT unless its type is given."""
        self.check_open()
        typed = ([*column.split(), "BIGINT"] for column in columns.split(","))
        casts = (f"CAST(item(cells, {n}) AS {kind}) AS {column}" for n, (column, kind, *_) in enumerate(typed, 1))
        query = f"SELECT {', '.join(casts)} FROM (SELECT json_rows($batch) AS cells) AS given"
        with tempfile.TemporaryFile("w+", dir=self.folder) as spool:  # a stream must end before the next statement
            spool.writelines(json.dumps(batch) + "\n" for batch in batched(rows))
            spool.seek(0)
            first, second = spool.readline() or "[]", spool.readline()
            table = self.new_name(name)
            (self._create if second else self._create_small)(table, *self._statement(query, {"batch": first}))
            self.drop(name)
            self._tables[name] = table
            while second:
                self.append(name, query, batch=second)
                second = spool.readline()

    def drop(self, *names: str) -> None:
        for name in names:
            self._views.pop(name, None)
            if table := self._tables.pop(name, None):
                self._drop(table)

    def stream(self, query: str, /, **parameters: object) -> Iterator[Row]:
        """No other statement may run before the last row is taken."""
        return self._fetch(*self._statement(query, parameters))

    def rows(self, query: str, /, **parameters: object) -> list[Row]:
        return [*self.stream(query, **parameters)]

    def column(self, query: str, /, **parameters: object) -> list[Any]:
        return [row[0] for row in self.stream(query, **parameters)]

    def count(self, name: str) -> int:
        return int(self.column(f"SELECT count(*) FROM {name}")[0])

    def is_empty(self, name: str) -> bool:
        return not self.rows(f"SELECT 1 FROM {name} LIMIT 1")

    def store_in_order(self, name: str, query: str, /, **parameters: object) -> None:
        """For a query that has one row for each of `lines`, with its `position`."""
        self.store(name, query, **parameters)

    @abstractmethod
    def define_lines(self, files: "Sequence[DataFile]") -> None:
        """Define `lines(file, position, line)`. A row of Parquet is spelled as a line too."""

    @abstractmethod
    def column_names(self, file: "DataFile") -> list[str]: ...

    @abstractmethod
    def export(self, query: str, path: Path, *, as_parquet: bool, is_packed: bool) -> None:
        """Write one file, which exists. Unless it is Parquet, the query has one column, with the lines."""

    def export_to_address(self, query: str, address: str, *, as_parquet: bool, is_packed: bool) -> None:
        raise LodeError(f"cannot write {address}: the {self.title} back end writes only to this machine's files")

    @abstractmethod
    def _create(self, table: str, sql: str, parameters: Parameters) -> None: ...

    def _create_small(self, table: str, sql: str, parameters: Parameters) -> None:
        self._create(table, sql, parameters)

    @abstractmethod
    def _insert(self, table: str, sql: str, parameters: Parameters) -> None: ...

    @abstractmethod
    def _drop(self, table: str) -> None: ...

    @abstractmethod
    def _fetch(self, sql: str, parameters: Parameters) -> Iterator[Row]: ...

    def _translated(self, query: str) -> str:
        return _translation(query, self.dialect, tuple(self.functions.items()))

    def _statement(self, query: str, parameters: Parameters) -> tuple[str, Parameters]:
        """The SQL to run, with each view written out, and just the parameters that it uses."""
        self.check_open()
        known = dict(parameters)

        def resolved(table: re.Match[str]) -> str:
            if table[1] in self._tables:
                return self._tables[table[1]]
            view, own = self._views[table[1]]
            known.update(own)
            return f"({_TABLE.sub(resolved, view)})"

        sql = _TABLE.sub(resolved, self._translated(query))
        self._advance(1)
        return sql, used_by(sql, known)


def used_by(sql: str, parameters: Parameters) -> Parameters:
    return {name: parameters[name] for name in _PARAMETER.findall(sql) if name in parameters}


def batched(items: Iterable[T], size: int = BATCH) -> Iterator[list[T]]:
    remaining = iter(items)
    while batch := [*islice(remaining, size)]:
        yield batch


def union(queries: Iterable[str]) -> str:
    return " UNION ALL ".join(queries)


def among(column: str, numbers: Iterable[int]) -> str:
    """A condition on a few numbers of our own."""
    listed = ", ".join(f"{number:d}" for number in sorted(numbers))
    return f"{column} IN ({listed})" if listed else "FALSE"


@lru_cache(maxsize=1024)
def _translation(query: str, dialect: str, functions: tuple[tuple[str, str], ...]) -> str:
    """With each table's name as `__name__`."""
    import sqlglot
    from sqlglot import exp

    tree, templates = sqlglot.parse_one(query, read="duckdb"), dict(functions)
    for table in [*tree.find_all(exp.Table)]:
        table.set("alias", exp.TableAlias(this=exp.to_identifier(table.alias or table.name)))
        table.set("this", exp.to_identifier(f"__{table.name}__"))
    for call in reversed([*tree.find_all(exp.Anonymous)]):  # inner calls first
        arguments = (argument.sql(dialect) for argument in call.expressions)
        call.replace(exp.Var(this=templates[call.name.lower()].replace("?", "{}").format(*arguments)))
    return tree.sql(dialect)
