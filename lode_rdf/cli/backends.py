"""What `expand`, `validate`, `schema` and `find` do with `--backend`."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import TYPE_CHECKING

from lode_rdf.cli import streams
from lode_rdf.cli.options import Backend, Destination
from lode_rdf.cli.session import Session
from lode_rdf.cli.status import Status
from lode_rdf.errors import LodeError
from lode_rdf.views import stored_expansions

if TYPE_CHECKING:
    from lode_rdf.stored import StoredKnowledgeBase

_LARGE = 100_000_000  # bytes of N-Triples, or about a million triples
_MOST_LISTED = 100_000  # new facts; they would all have to pass through Python


def suggest(files: Sequence[str]) -> None:
    """Before a run in memory that a back end could do. Packing and Turtle make a file smaller than its triples."""
    sizes = ((os.path.getsize(each), each) for each in files if os.path.isfile(each))  # noqa: PTH113, PTH202
    if sum(size * (10 if name.endswith(".gz") else 1) * (3 if ".ttl" in name else 1) for size, name in sizes) > _LARGE:
        streams.note("hint:", "this input is large; --backend duckdb takes less time, and --memory bounds its memory")


def refuse(backend: Backend, **given: object) -> None:
    """Name the options that were given, and that a back end cannot serve."""
    if flags := [f"--{name.replace('_', '-')}" for name, value in given.items() if value]:
        raise LodeError(f"the {backend.name} back end cannot do {' or '.join(flags)}; leave that out, or --backend")


@contextmanager
def connected(
    session: Session, files: Sequence[str], backend: Backend, *, unique_names: bool = False
) -> Iterator["StoredKnowledgeBase"]:
    from lode_rdf.stored import connect

    options = session.reading.imports
    with connect(*files, backend=backend.name, memory=backend.memory, unique_names=unique_names, **options) as kb:
        session.watch(kb)
        session.pass_warnings()
        kb.printer(session.reading.labels)  # so that it fetches the labels, if they are wanted
        yield kb


def expand(session: Session, files: Sequence[str], backend: Backend, output: Destination, unique_names: bool) -> Status:
    from lode_rdf.database.writing import check_target

    if output.is_wanted:
        check_target(output.file, output.to)
    with connected(session, files, backend, unique_names=unique_names) as kb:
        if output.file:
            session.inputs.protect(output.file, is_revision=True)
        stream = session.standard_output() if output.is_wanted and not output.file else None
        expansion = kb.expansion()
        if target := output.file or stream:
            expansion.save(target, output.to)
        is_listed = (session.as_json or not output.is_wanted) and expansion.counts.added <= _MOST_LISTED
        added = expansion.added() if is_listed else None
        view = partial(stored_expansions.document, added=added, is_saved=output.is_wanted)
        session.present(expansion, view, partial(stored_expansions.record, added=added))
        return Status.of(expansion.clash is None)
