"""Sorts the given files into data, which the database reads, and the rest, which are read in memory as ever."""

import gzip
import os
import re
import shutil
import sys
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import IO, cast

from lode_rdf.database.connection import BATCH, Database, UnreadableError
from lode_rdf.errors import InputError, LodeError, Source
from lode_rdf.formats import documents
from lode_rdf.formats.decoding import STANDARD_INPUT, decode
from lode_rdf.formats.detection import detect
from lode_rdf.formats.documents import Document
from lode_rdf.formats.inputs import note_input
from lode_rdf.formats.rdf.reading.parsing import LANGUAGE_TAG, LINES_UP_TO, cause_of
from lode_rdf.formats.registry import Format, suggested_by
from lode_rdf.support import progress

ADDRESS = re.compile(r"[a-z][a-z0-9+.-]+://")  # as in hdfs:// or s3a://
LONGEST_LINE = 4_000_000  # bytes
PARQUET_COLUMNS = ("subject", "predicate", "object")

_BY_LINE = (Format.NTRIPLES, Format.NQUADS)
_PLAIN_NAME = re.compile(r"[A-Za-z0-9][\w.-]*", re.ASCII)


@dataclass(eq=False)
class DataFile:
    """A file of triples, or a folder of the parts of one. Its blank nodes are its own."""

    name: str  # as messages name it
    paths: list[str]  # what the database reads
    columns: tuple[str, ...] = ()  # only if it is Parquet
    is_packed: bool = False
    is_small: bool = False  # enough for its lines to be cited, as they are in memory
    is_converted: bool = False  # from Turtle, so its lines are not those of the user's file
    prefixes: dict[str, str] = field(default_factory=dict)
    tags: dict[str, str] = field(default_factory=dict)  # how each language tag is spelled, by its lower case
    first_place: int = 0
    has_graphs: bool = False
    warnings: list[str] = field(default_factory=list)

    @staticmethod
    def line_of(columns: tuple[str, ...]) -> str:
        """The SQL for a row as a line. A row that is no triple must not look like a comment."""
        if not columns:
            return "line"
        s, p, o = (f"coalesce(CAST({column} AS VARCHAR), 'NULL')" for column in columns)
        guard = f"CASE WHEN left({s}, 1) IN ('<', '_', '\"') THEN '' ELSE '? ' END"
        return f"{guard} || {s} || ' ' || {p} || ' ' || {o} || ' .'"


def sorted_files(db: Database, paths: Iterable[str | os.PathLike[str]]) -> list[DataFile | Document | str]:
    """Each file once, in their order. A `str` is the name of one that is to be read in memory."""
    distinct: dict[str, str] = {}
    for name in (os.fspath(each) for each in paths):
        distinct.setdefault(name if "\0" in name else os.path.realpath(name), name)
    return [_sorted(db, name) for name in distinct.values()]


def _sorted(db: Database, name: str) -> DataFile | Document | str:
    if ADDRESS.match(name) and not db.runs_here:
        return _at_address(db, name)
    if os.path.isdir(name):  # noqa: PTH112 (Path raises on a name that is too long)
        return _folder(db, name) or name
    if os.path.isfile(name):  # noqa: PTH113
        return _file(db, name, Path(name)) or name
    if name != "-" and not os.path.exists(name):  # noqa: PTH110
        return name
    # A pipe can be read only once.
    copy, shown = db.folder / db.new_name("piped"), STANDARD_INPUT if name == "-" else name
    with _readable(shown), copy.open("wb") as target:
        shutil.copyfileobj(sys.stdin.buffer if name == "-" else Path(name).open("rb"), target)  # noqa: SIM115
    if found := _file(db, shown, copy):
        return found
    warnings: list[str] = []
    document = documents.of_text(decode(copy.read_bytes(), shown, warnings.append), shown)
    document.warnings[:0] = warnings
    return document


def _file(db: Database, name: str, path: Path) -> DataFile | None:
    try:
        with _opened(path) as stream:
            head, is_packed = stream.read(LINES_UP_TO + 1), isinstance(stream, gzip.GzipFile)
        if head.startswith(b"PAR1") and not is_packed:
            return _parquet(db, DataFile(name, [_plainly_named(db, path, ".parquet")]))
        is_small = len(head) <= LINES_UP_TO
        found = detect(head.decode(errors="replace"), name)
    except (OSError, EOFError, zlib.error):
        return None  # the ordinary reader says what is wrong
    if found in _BY_LINE:
        paths = [_plainly_named(db, path, ".nt.gz" if is_packed else ".nt")]
        return DataFile(name, paths, is_packed=is_packed, is_small=is_small)
    if is_small or found not in (Format.TURTLE, Format.TRIG):
        return None
    if not db.runs_here:
        advice = "convert it, or end its name in .nt or .nq if it is one of those already"
        cause = f"{db.title} takes Turtle only as a schema, and data as N-Triples, N-Quads or Parquet; {advice}"
        raise InputError(cause, Source(name))
    return _converted(db, name, path)


def _folder(db: Database, name: str) -> DataFile | None:
    """As Spark writes one: its files are the parts of one document."""
    parts = [each for each in sorted(Path(name).iterdir()) if not each.name.startswith((".", "_"))]
    is_parquet = bool(parts) and all(each.suffix == ".parquet" for each in parts)
    if not (is_parquet or (parts and suggested_by(name) in _BY_LINE)) or not all(map(Path.is_file, parts)):
        return None
    for part in parts:
        note_input(part)
    packings = {part.suffix == ".gz" for part in parts}
    if len(packings) > 1:
        raise InputError("only some of the files in this folder are packed; name them one by one", Source(name))
    suffix = ".parquet" if is_parquet else ".gz" if True in packings else ""
    file = DataFile(name, [_plainly_named(db, part, suffix) for part in parts], is_packed=True in packings)
    return _parquet(db, file) if is_parquet else file


def _at_address(db: Database, address: str) -> DataFile:
    """Only Spark can look into it, so its name must say what it is."""
    file = DataFile(address, [address])
    if address.rstrip("/").endswith(".parquet"):
        return _parquet(db, file)
    if suggested_by(address) not in _BY_LINE:
        raise InputError("an address must end in .nt, .nq or .parquet; give the schema as a file", Source(address))
    return file


def _parquet(db: Database, file: DataFile) -> DataFile:
    try:
        names = {name.lower() for name in db.column_names(file)}
    except UnreadableError as error:
        raise InputError(f"this cannot be read as Parquet: {error}", Source(file.name)) from None
    file.columns = next((each for each in (PARQUET_COLUMNS, ("s", "p", "o")) if names.issuperset(each)), ())
    if not file.columns:
        cause = "a table of triples has the columns subject, predicate and object, with terms as N-Triples writes them"
        raise InputError(f"{cause}; this has {', '.join(sorted(names))}", Source(file.name))
    return file


def _plainly_named(db: Database, path: Path, suffix: str) -> str:
    """Spark passes over a file whose name starts with _ or a dot, and goes by the suffix to unpack one."""
    path = path.absolute()
    is_packed_as_named = (path.suffix == ".gz") == suffix.endswith(".gz")
    if db.runs_here or (_PLAIN_NAME.fullmatch(path.name) and is_packed_as_named):
        return str(path)
    link = db.folder / (db.new_name("input") + suffix)
    link.symlink_to(path)
    return str(link)


def _converted(db: Database, name: str, path: Path) -> DataFile:
    """Turtle cannot be read in parallel, so pyoxigraph first spells it out in lines."""
    import pyoxigraph

    lines = db.folder / db.new_name("lines")
    converting = progress.task(f"Converting {name}")
    with _readable(name), _opened(path) as stream, lines.open("wb") as target, converting as advance:
        feed = _TagFeed(stream)
        parser = pyoxigraph.parse(cast("IO[bytes]", feed), pyoxigraph.RdfFormat.TRIG, lenient=True)
        try:
            while batch := pyoxigraph.serialize(islice(parser, BATCH), format=pyoxigraph.RdfFormat.N_QUADS):
                target.write(batch)
                advance(BATCH)
        except SyntaxError as error:
            text = next(islice(_lines(path), error.lineno - 1, None), b"") if error.lineno else b""
            source = Source(name, error.lineno, error.offset)
            raise InputError(cause_of(error), source, text.decode(errors="replace")) from None
        except MemoryError:
            raise InputError("a term is too long, or a quote is never closed", Source(name)) from None
    tags = {tag.lower(): tag for tag in feed.tags}
    return DataFile(name, [str(lines)], is_converted=True, prefixes=parser.prefixes, tags=tags)


class _TagFeed:
    """Feeds the parser, and notes the language tags on the way, which it would put in lower case."""

    def __init__(self, stream: IO[bytes]) -> None:
        self.tags: dict[str, None] = {}
        self._stream, self._block, self._done = stream, b"", 0
        self._is_first = True

    def read(self, size: int) -> bytes:
        if self._done >= len(self._block):
            self._block, self._done = self._stream.read(1 << 20) + self._stream.readline(LONGEST_LINE), 0
            if self._is_first:
                self._block, self._is_first = self._block.removeprefix(b"\xef\xbb\xbf"), False
            self.tags.update(dict.fromkeys(LANGUAGE_TAG.findall(self._block.decode("latin-1"))))
        self._done += size
        return self._block[self._done - size : self._done]


def check_packing(files: Iterable[DataFile]) -> None:
    """For a database that does not compare a gzip file with its checksum, and so may take a damaged one for whole."""
    for file in (each for each in files if each.is_packed):
        with _readable(file.name), progress.task(f"Checking {file.name}") as advance:
            for path in file.paths:
                with gzip.open(path) as stream:
                    while stream.read(1 << 22):
                        advance(1)


def explain_failure(files: Iterable[DataFile]) -> None:
    """After the database has failed to read one of them: raise what is wrong with it, if that can be found."""
    for file in (each for each in files if not each.columns):
        for path in (each for each in file.paths if not ADDRESS.match(each)):
            with _readable(file.name):
                for number, line in enumerate(_lines(Path(path)), 1):
                    if cause := _fault(line):
                        source = Source(file.name, None if file.is_converted or file.paths[1:] else number)
                        raise InputError(cause, source, line[:200].decode(errors="replace"))


def _fault(line: bytes) -> str | None:
    if len(line) >= LONGEST_LINE:
        return f"a back end reads no line of more than {LONGEST_LINE:,} bytes"
    with suppress(UnicodeDecodeError):
        line.decode()
        return None
    return "this is not UTF-8, which is all that a back end reads; convert the file"


def _lines(path: Path) -> Iterator[bytes]:
    with _opened(path) as stream:
        yield from stream


@contextmanager
def _opened(path: Path) -> Iterator[IO[bytes]]:
    with path.open("rb") as stream:
        is_packed = stream.read(2) == b"\x1f\x8b"
        stream.seek(0)
        yield cast("IO[bytes]", gzip.GzipFile(fileobj=stream)) if is_packed else stream


@contextmanager
def _readable(name: str) -> Iterator[None]:
    try:
        yield
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(f"the gzip file is damaged or cut short ({error})", Source(name)) from None
    except OSError as error:
        raise LodeError(f"cannot read {name} into the temporary folder: {error.strerror or error}") from None
