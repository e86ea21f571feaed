"""The back ends by name. Their libraries are extras, and are imported only here."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from lode_rdf.errors import LodeError

if TYPE_CHECKING:
    from lode_rdf.database.connection import Database

BACKENDS = ("duckdb", "spark")

_SIZE = re.compile(r"\s*([0-9]+(?:\.[0-9]+)?)\s*([kmgt])(i?)b?\s*", re.IGNORECASE)
_LEAST_MEMORY = 100_000_000


def database(backend: Any, memory: str | int | None = None) -> "Database":
    """For the name of a back end, a DuckDB connection or a Spark session."""
    is_named = isinstance(backend, str)
    packages = {kind.__module__.lstrip("_").partition(".")[0].removeprefix("py") for kind in type(backend).__mro__}
    name = backend if is_named else next((each for each in BACKENDS if each in packages), type(backend).__name__)
    if name not in BACKENDS:
        raise LodeError(f"{name} is not a back end; there are duckdb and spark, or a connection or session of theirs")
    if memory is not None and (name == "spark" or not is_named):
        whose = "Spark's is set in its own configuration" if is_named else "one of your own keeps its settings"
        raise LodeError(f"--memory bounds only a DuckDB that lode starts; {whose}")
    with _extra(name):
        import sqlglot  # noqa: F401

        if name == "duckdb":
            from lode_rdf.database.duck import DuckDb

            return DuckDb(None if is_named else backend, None if memory is None else in_bytes(memory))
        from lode_rdf.database.spark import Spark

        return Spark(None if is_named else backend)


def in_bytes(size: str | int) -> int:
    if isinstance(size, str):
        if not (match := _SIZE.fullmatch(size)):
            raise LodeError(f"{size!r} is not an amount of memory; write it like 800MB or 4GB")
        size = int(float(match[1]) * (1024 if match[3] else 1000) ** ("kmgt".index(match[2].lower()) + 1))
    if size < _LEAST_MEMORY:
        raise LodeError(f"DuckDB needs at least {_LEAST_MEMORY // 1_000_000}MB of memory")
    return size


@contextmanager
def _extra(name: str) -> Iterator[None]:
    try:
        yield
    except ModuleNotFoundError as error:
        raise LodeError(f"the {name} back end needs {error.name}: pip install 'lode_rdf[{name}]'") from None
