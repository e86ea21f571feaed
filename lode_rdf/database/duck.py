"""DuckDB, in this process."""

import os
import re
import secrets
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from glob import escape
from pathlib import Path
from typing import ClassVar

import duckdb

from lode_rdf.database import page_cache
from lode_rdf.database.connection import BATCH, Database, Parameters, Row, UnreadableError, union, used_by
from lode_rdf.database.interrupts import on_interrupt
from lode_rdf.database.sources import LONGEST_LINE, DataFile, check_packing
from lode_rdf.database.stages import in_stages
from lode_rdf.errors import LimitError, LodeError

_MEMORY_PER_THREAD = 250_000_000  # with less, a join or a sort cannot even spill
_SETTINGS = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    "allow_community_extensions": False,
    "enable_external_file_cache": False,
    "preserve_insertion_order": False,
}
# One column of whole lines: DuckDB wants a delimiter, so it gets one that cuts no sound line short unnoticed.
_AS_LINES = f"""
    columns = {{'line': 'VARCHAR'}}, delim = '\x01\x02\x03\x04', quote = '', escape = '', header = false,
    auto_detect = false, strict_mode = false, hive_partitioning = false,
    max_line_size = {LONGEST_LINE}, buffer_size = {2 * LONGEST_LINE}"""


class DuckDb(Database):
    title = "DuckDB"
    dialect = "duckdb"
    runs_here = counts_lines = True
    functions: ClassVar[Mapping[str, str]] = {
        "quick_id": "CAST(hash(?) >> 1 AS BIGINT)",
        "sure_id": "CAST(md5_number_lower(?) >> 1 AS BIGINT)",
        "scrambled": "CAST(hash(?) >> 1 AS BIGINT)",
        "matches": "regexp_full_match(?, ?)",
        "item": "list_extract(?, ?)",
        "size_of": "len(?)",
        "unquoted": "json_extract_string(?, '$')",
        "json_rows": """unnest(from_json(?, '[["VARCHAR"]]'))""",
        "serial": "(row_number() OVER () - 1)",
    }

    def __init__(self, lent: duckdb.DuckDBPyConnection | None = None, memory: int | None = None) -> None:
        """A lent connection keeps its settings. We work on a cursor of our own."""
        super().__init__()
        self._is_bounded = bool(memory)
        self._passing: list[Path] = []  # the input that should not stay in the system's cache
        with self.closing:
            settings: dict[str, str | bool | int | float | list[str]] = {**_SETTINGS}
            settings["temp_directory"] = str(self.folder / "spill")
            if memory:
                settings["memory_limit"] = f"{memory}B"
                settings["threads"] = max(1, min(os.cpu_count() or 1, memory // _MEMORY_PER_THREAD))
            with self._failures():
                self._connection = self.closing.enter_context(
                    lent.cursor() if lent else duckdb.connect(config=settings)
                )
            self._run("SET enable_progress_bar = false")
            self._has_file = self._keep_tables_in_a_file(lent)
            self.closing = self.closing.pop_all()

    def store_in_order(self, name: str, query: str, /, **parameters: object) -> None:
        """A row's number would make one thread read all; the place where it is stored says the same."""
        ((was_ordered,),) = self._fetch("SELECT current_setting('preserve_insertion_order')", {})
        self._run("SET preserve_insertion_order = true")
        try:
            with page_cache.passing(self._passing):
                self.store(name, query, **parameters)
        finally:
            self._run(f"SET preserve_insertion_order = {bool(was_ordered)}")
        table = self._tables[f"{name}_unnumbered"] = self._tables.pop(name)
        self._views[name] = f"SELECT * REPLACE (rowid AS position) FROM {table}", {}

    def drop(self, *names: str) -> None:
        super().drop(*names, *(f"{name}_unnumbered" for name in names))

    def define_lines(self, files: Sequence[DataFile]) -> None:
        check_packing(files)
        if self._is_bounded:  # or there is memory to spare, and the next run may find its input there
            paths = (Path(path) for file in files for path in file.paths)
            self._passing = [*filter(page_cache.is_large_and_uncached, paths)]
        parameters: dict[str, object] = {}
        groups: dict[tuple[tuple[str, ...], bool], list[tuple[str, int]]] = {}
        for number, file in enumerate(files):
            groups.setdefault((file.columns, file.is_packed), []).extend((path, number) for path in file.paths)
        scans = []
        for index, ((columns, is_packed), members) in enumerate(groups.items()):
            parameters[f"paths_{index}"] = [escape(path) for path, _ in members]
            parameters[f"files_{index}"] = [number for _, number in members]
            packing = "gzip" if is_packed else "none"
            scan = f"read_csv($paths_{index}, {_AS_LINES}, compression = '{packing}')"
            if columns:
                scan = f"read_parquet($paths_{index}, hive_partitioning = false)"
            line = self._translated(DataFile.line_of(columns))
            file_number = f"CAST($files_{index} AS INTEGER[])[CAST(file_index AS BIGINT) + 1]"
            scans.append(f"SELECT {file_number} AS file, 0 AS position, {line} AS line FROM {scan}")
        self._views["lines"] = union(scans), parameters

    def column_names(self, file: DataFile) -> list[str]:
        described = self._fetch("DESCRIBE FROM read_parquet($path)", {"path": escape(file.paths[0])})
        return [name for name, *_ in described]

    def export(self, query: str, path: Path, *, as_parquet: bool, is_packed: bool) -> None:
        sql, parameters = self._statement(query, {})
        as_lines = f"FORMAT csv, HEADER false, QUOTE '', ESCAPE '', COMPRESSION {'gzip' if is_packed else 'none'}"
        options = "FORMAT parquet, COMPRESSION zstd" if as_parquet else as_lines
        with page_cache.passing([path]):
            self._run(f"COPY ({sql}) TO $target ({options}, USE_TMP_FILE false)", {**parameters, "target": str(path)})

    def _keep_tables_in_a_file(self, lent: duckdb.DuckDBPyConnection | None) -> bool:
        """A temporary table is not packed, and once it has spilled, it is written out again after each scan.

        False if a lent connection may not open the file.
        """
        name, path = f"lode_{secrets.token_hex(8)}", self.folder / "tables.duckdb"
        options = "READ_WRITE, RECOVERY_MODE 'no_wal_writes', STORAGE_VERSION 'latest'"
        try:
            self._run(f"ATTACH $path AS {name} ({options})", {"path": str(path)})
        except UnreadableError:
            if lent:
                return False
            raise
        self._run(f"USE {name}")
        if lent:
            self.closing.callback(_detach, lent, name)
        else:
            self._run("PRAGMA disable_checkpoint_on_shutdown")
        return True

    def _create(self, table: str, sql: str, parameters: Parameters) -> None:
        self._drop(*self._run_query(self._creating(table), sql, parameters))

    def _creating(self, table: str) -> str:
        return f"CREATE {'TEMPORARY ' * (not self._has_file)}TABLE {table} AS "

    def _insert(self, table: str, sql: str, parameters: Parameters) -> None:
        self._drop(*self._run_query(f"INSERT INTO {table} ", sql, parameters))

    def _drop(self, *tables: str) -> None:
        for table in tables:
            self._run(f"DROP TABLE {table}")

    def _fetch(self, sql: str, parameters: Parameters) -> Iterator[Row]:
        stages = self._run_query("", sql, parameters)
        with self._failures():
            while rows := self._connection.fetchmany(BATCH):
                yield from rows
        self._drop(*stages)

    def _run_query(self, opening: str, query: str, parameters: Parameters) -> list[str]:
        """In stages, if it does not fit into memory whole. Gives their tables, to drop once the rows are taken."""
        try:
            self._run(opening + query, parameters)
        except LimitError:
            stages, rest = in_stages(query, lambda: self.new_name("stage"))
            if not stages:
                raise
        else:
            return []
        for table, sql in stages.items():
            self._run(self._creating(table) + sql, used_by(sql, parameters))
        self._run(opening + rest, used_by(rest, parameters))
        return [*stages]

    def _run(self, sql: str, parameters: Parameters | None = None) -> None:
        plain = {name: str(each) if isinstance(each, str) else each for name, each in (parameters or {}).items()}
        with self._failures(), on_interrupt(self._interrupt):
            self._connection.execute(sql, plain)

    def _interrupt(self, as_usual: Callable[[], object]) -> None:
        """After Ctrl-C, DuckDB waits for its other threads, and only `interrupt` tells those to stop."""
        self._connection.interrupt()
        as_usual()

    @contextmanager
    def _failures(self) -> Iterator[None]:
        try:
            yield
        except (RuntimeError, duckdb.Error) as error:
            said = re.sub(r"^[\w ]*Error: ", "", str(error).partition("\n")[0])
            if said == "Query interrupted":  # by Ctrl-C
                self._connection.interrupt()
                raise KeyboardInterrupt from None
            if "max_temp_directory_size" in str(error) or "No space left" in said:
                raise LodeError(f"the disk is full: {said}; TMPDIR says where DuckDB keeps its own files") from None
            if isinstance(error, duckdb.OutOfMemoryException):
                raise LimitError(f"DuckDB needs more memory than it may use; raise --memory ({said})") from None
            if isinstance(error, duckdb.ConnectionException):
                raise LodeError("the connection to DuckDB is closed") from None
            if isinstance(error, duckdb.IOException | duckdb.InvalidInputException | duckdb.PermissionException):
                raise UnreadableError(said) from None
            raise


def _detach(lent: duckdb.DuckDBPyConnection, name: str) -> None:
    with suppress(duckdb.Error), lent.cursor() as cursor:  # its owner may have closed it
        cursor.execute(f"DETACH {name}")
