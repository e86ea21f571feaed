"""Spark. Each table is a folder of Parquet, which cuts the lineage short and outlives any executor."""

import logging
import os
import re
import secrets
import shutil
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, ClassVar

from py4j.protocol import Py4JError
from pyspark.errors import PySparkException
from pyspark.sql import SparkSession

from lode_rdf.database.connection import Database, Parameters, Pattern, Row, UnreadableError, union
from lode_rdf.database.interrupts import on_interrupt
from lode_rdf.database.sources import ADDRESS, DataFile
from lode_rdf.errors import LimitError, LodeError

_NO_JAVA = (
    "Spark needs Java 17 or later on this machine, {}; install one (Debian: openjdk-17-jre-headless) or set JAVA_HOME. "
    "The Java that comes with lode is not enough for it, and --backend duckdb needs none"
)
_CONFIGURED_BY = ("PYSPARK_GATEWAY_PORT", "PYSPARK_SUBMIT_ARGS", "SPARK_CONF_DIR", "SPARK_HOME")
_ON_THIS_MACHINE = {
    "spark.master": "local[*]",
    "spark.driver.host": "127.0.0.1",
    "spark.driver.bindAddress": "127.0.0.1",
    "spark.driver.memory": "2g",
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
    "spark.log.level": "OFF",
    "spark.sql.shuffle.partitions": str(4 * (os.cpu_count() or 1)),
}
_OF_FILES = re.compile(r"FAILED_READ|PATH_NOT_FOUND|CANNOT_READ|UNABLE_TO_INFER|USER_RAISED|IOException|FileSystem")
_ROW_IN_TASK = f"(monotonically_increasing_id() & {2**33 - 1})"


class Spark(Database):
    title = "Spark"
    dialect = "spark"
    runs_here = counts_lines = False
    functions: ClassVar[Mapping[str, str]] = {
        "quick_id": "shiftrightunsigned(xxhash64(?), 1)",
        "sure_id": "CAST(conv(left(md5(?), 15), 16, 10) AS BIGINT)",
        "scrambled": "xxhash64(?)",
        "matches": r"rlike(?, '\\A(' || ? || ')\\z')",
        "item": "try_element_at(?, ?)",
        "size_of": "size(?)",
        "unquoted": "element_at(from_json('[' || ? || ']', 'array<string>'), 1)",
        "json_rows": "explode(from_json(?, 'array<array<string>>'))",
        "serial": "monotonically_increasing_id()",
    }

    def __init__(self, lent: Any = None) -> None:
        """Our views and settings are in a session of their own, beside a lent one."""
        super().__init__()
        with self.closing, self._failures():
            self.closing.enter_context(_without_py4j_traceback())
            session = lent or SparkSession.getActiveSession() or self._started()
            if not hasattr(session, "_jvm"):
                raise LodeError("the spark back end needs a classic session, and not one of Spark Connect")
            self._session, self._java = session.newSession(), session._jvm
            self._session.conf.set("spark.sql.shuffle.partitions", session.conf.get("spark.sql.shuffle.partitions"))
            for setting in "ignoreCorruptFiles", "ignoreMissingFiles":
                self._session.conf.set(f"spark.sql.files.{setting}", "false")
            self._root = self._shared_folder()
            self._schemas: dict[str, Any] = {}
            self.closing.callback(self._stop_jobs)
            self.closing = self.closing.pop_all()

    def define_lines(self, files: Sequence[DataFile]) -> None:
        scans = []
        for number, file in enumerate(files):
            with self._failures():
                paths, reader, name = [*map(_address, file.paths)], self._session.read, self.new_name("input")
                frame = reader.parquet(*paths) if file.columns else reader.text(paths)
                frame.selectExpr("*", "_metadata.file_block_start AS block_start").createOrReplaceTempView(name)
            checked = "CASE WHEN is_valid_utf8(value) THEN value ELSE raise_error('a line is not UTF-8') END"
            line = self._translated(DataFile.line_of(file.columns)) if file.columns else checked
            scans.append(
                f"SELECT {number} AS file, block_start + {_ROW_IN_TASK} AS position, {line} AS line FROM {name}"
            )
        self._views["lines"] = union(scans), {}

    def column_names(self, file: DataFile) -> list[str]:
        with self._failures():
            return [*self._session.read.parquet(_address(file.paths[0])).columns]

    def export(self, query: str, path: Path, *, as_parquet: bool, is_packed: bool) -> None:
        """Parts of text, packed or not, can be joined end to end. Parquet must be written by one task."""
        folder = f"{self._root}/{self.new_name('output')}"
        self._write_parts(query, folder, as_parquet=as_parquet, is_packed=is_packed, is_whole=as_parquet)
        with self._failures(), path.open("wb") as target:
            system, local = self._system(folder), self.folder / "part"
            for part in sorted((each.getPath() for each in system.listStatus(self._path(folder))), key=str):
                if part.getName().startswith("part-"):
                    system.copyToLocalFile(True, part, self._path(local.as_uri()), True)
                    with local.open("rb") as stream:
                        shutil.copyfileobj(stream, target)
                    local.unlink()
        self._delete(folder)

    def export_to_address(self, query: str, address: str, *, as_parquet: bool, is_packed: bool) -> None:
        """As a folder of parts, which gets its name once it is whole."""
        draft = f"{address.rstrip('/').rpartition('/')[0]}/lode-{secrets.token_hex(8)}.tmp"
        with self._failures():
            system = self._system(address)
            if system.exists(self._path(address)):
                raise LodeError(f"cannot write {address}: it exists, and a folder cannot be replaced in one step")
            try:
                self._write_parts(query, draft, as_parquet=as_parquet, is_packed=is_packed, is_whole=False)
                if not system.rename(self._path(draft), self._path(address)):
                    raise LodeError(f"cannot write {address}: the finished folder could not be given that name")
            finally:
                self._delete(draft)

    def _write_parts(self, query: str, folder: str, *, as_parquet: bool, is_packed: bool, is_whole: bool) -> None:
        with self._failures():
            frame = self._frame(*self._statement(query, {}))
            writer = (frame.repartition(1) if is_whole else frame).write
            if as_parquet:
                writer.parquet(folder, compression="zstd")
            else:
                writer.text(folder, compression="gzip" if is_packed else "none")

    def _create(self, table: str, sql: str, parameters: Parameters) -> None:
        with self._failures():
            frame = self._frame(sql, parameters)
            self._schemas[table] = frame.schema.toNullable()
            self._save(table, frame)

    def _create_small(self, table: str, sql: str, parameters: Parameters) -> None:
        with self._failures():
            self._frame(sql, parameters).createOrReplaceTempView(table)

    def _insert(self, table: str, sql: str, parameters: Parameters) -> None:
        with self._failures():
            schema = self._schemas[table]
            self._save(table, self._frame(sql, parameters).toDF(*schema.names).to(schema))

    def _save(self, table: str, frame: Any) -> None:
        frame.write.mode("append").parquet(folder := f"{self._root}/{table}")
        self._session.read.schema(self._schemas[table]).parquet(folder).createOrReplaceTempView(table)

    def _drop(self, table: str) -> None:
        with self._failures():
            self._session.catalog.dropTempView(table)
            if self._schemas.pop(table, None):
                self._delete(f"{self._root}/{table}")

    def _fetch(self, sql: str, parameters: Parameters) -> Iterator[Row]:
        with self._failures():
            yield from map(tuple, self._frame(sql, parameters).toLocalIterator())

    def _frame(self, sql: str, parameters: Parameters) -> Any:
        # Java takes a frame of its stack for each turn of a group, unless the group never gives anything back.
        plain = {
            name: each.replace(")*", ")*+") if isinstance(each, Pattern) else each for name, each in parameters.items()
        }
        return self._session.sql(sql, plain or None)

    def _started(self) -> Any:
        """As the user has configured it or, failing that, on this machine and its loopback address."""
        home = os.environ.get("JAVA_HOME")
        if not shutil.which("java", path=str(Path(home, "bin")) if home else None):
            raise LodeError(_NO_JAVA.format(f"and there is none in {home}" if home else "and finds none"))
        builder = SparkSession.builder.appName("lode").config("spark.sql.warehouse.dir", self.folder.as_uri())
        if not any(name in os.environ for name in _CONFIGURED_BY):
            os.environ.setdefault("SPARK_LOCAL_IP", "127.0.0.1")
            builder = builder.config(map=_ON_THIS_MACHINE | {"spark.local.dir": str(self.folder)})
        with _uninterrupted():  # a Java that is left while it starts never ends
            try:
                session = builder.getOrCreate()
            except PySparkException as error:
                if "JAVA_GATEWAY_EXITED" not in str(error):
                    raise
                raise LodeError(_NO_JAVA.format("and did not start on the one that it found")) from None
            self.closing.callback(session.stop)
        return session

    def _shared_folder(self) -> str:
        context = self._session.sparkContext
        if shared := context.getCheckpointDir() or context.getConf().get("spark.checkpoint.dir"):
            root = f"{shared.rstrip('/')}/lode-{secrets.token_hex(8)}"
            self.closing.callback(self._delete, root)
            return root
        if not context.master.startswith("local"):
            raise LodeError("on a cluster, set spark.checkpoint.dir to a folder that all of its machines can reach")
        return f"file://{self.folder / 'tables'}"

    def _stop_jobs(self) -> None:
        """After Ctrl-C, one may still be writing into the folders that are about to be removed."""
        with suppress(Py4JError, OSError):
            self._session.sparkContext.cancelJobsWithTag(self.folder.name)

    def _path(self, address: str) -> Any:
        return self._java.org.apache.hadoop.fs.Path(address)

    def _system(self, address: str) -> Any:
        return self._path(address).getFileSystem(self._session._jsc.hadoopConfiguration())

    def _delete(self, address: str) -> None:
        with suppress(Py4JError, OSError):
            self._system(address).delete(self._path(address), True)

    @contextmanager
    def _failures(self) -> Iterator[None]:
        context = self._session.sparkContext if hasattr(self, "_session") else None
        try:
            if context:
                context.addJobTag(self.folder.name)
            yield
        except (PySparkException, Py4JError) as error:
            text = str(getattr(error, "java_exception", None) or error)
            said = text.strip().partition("\n")[0][:300]
            if "No space left" in str(error):
                raise LodeError(
                    "the disk is full; TMPDIR and spark.local.dir say where Spark keeps its files"
                ) from None
            if "OutOfMemoryError" in text:
                raise LimitError(
                    "Spark needs more memory; raise spark.driver.memory or spark.executor.memory"
                ) from None
            if _OF_FILES.search(text):
                raise UnreadableError(said) from None
            raise LodeError(f"Spark failed: {said}") from error
        finally:
            with suppress(Py4JError, OSError):
                if context:
                    context.removeJobTag(self.folder.name)


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Ctrl-C waits for the end of the block. Any handler that the block sets for it is taken away again."""
    held: list[Callable[[], object]] = []
    try:
        with on_interrupt(held.append):
            yield
    finally:
        if held:
            held[0]()


@contextmanager
def _without_py4j_traceback() -> Iterator[None]:
    """Py4J logs one for each Ctrl-C, and maybe another as it then closes its socket."""

    def is_news(record: logging.LogRecord) -> bool:
        error = record.exc_info[1] if record.exc_info and "py4j" in record.pathname else None
        return not (error and any(isinstance(each, KeyboardInterrupt) for each in (error, error.__context__)))

    with ExitStack() as filtering:
        for logger in map(logging.getLogger, (None, "py4j.clientserver", "py4j.java_gateway")):
            logger.addFilter(is_news)
            filtering.callback(logger.removeFilter, is_news)
        yield


def _address(path: str) -> str:
    """A file of this machine is meant letter for letter, and not as a pattern or as one of the cluster's."""
    return path if ADDRESS.match(path) else "file://" + re.sub(r"[\\*?\[\]{}]", r"\\\g<0>", path)
