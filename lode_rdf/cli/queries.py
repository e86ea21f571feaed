"""The command that runs a query."""

import sys
from typing import Annotated

from typer import Argument, Option

from lode_rdf.cli import streams
from lode_rdf.cli.options import Reasoning
from lode_rdf.cli.session import Session
from lode_rdf.cli.status import Status
from lode_rdf.errors import LodeError
from lode_rdf.formats.registry import Format, suggested_by
from lode_rdf.kb import engines_of

_QUERY_FILES = (".rq", ".sparql")


def query(
    session: Session,
    words: Annotated[
        list[str],
        Argument(metavar="FILE... QUERY", help="Files in any format, then the query: in quotes, or as a .rq file."),
    ],
    *,
    told: Annotated[bool, Option("--told", help="Look only at what was told, with no engine.")] = False,
    output: Annotated[
        str | None, Option("--output", "-o", metavar="OUT", help="Write to this file, in its suffix's format.")
    ] = None,
    to: Annotated[
        str | None,
        Option(metavar="FORMAT", help="csv, tsv or json; for triples also turtle, ntriples, rdfxml, jsonld."),
    ] = None,
    how: Reasoning,
) -> Status:
    """Query what is told and what follows, in SPARQL or the notation.

    Variables range over named things and values, never over what is only known to exist.
    The files' prefixes are known. SERVICE, LOAD and updates are refused.

    Examples:
      lode query family.lode "hasChild(?x, ?y), Woman(?y)"
      lode query family.lode "SELECT ?x { ?x a :Parent }" --to csv
    """
    from lode_rdf.services.querying import running
    from lode_rdf.views import queries

    file = None if output == streams.STANDARD else output
    format = queries.format_named(to, file)
    if format and session.as_json and file is None:
        raise LodeError("give --json or --to, and not both")
    text, origin = _query_among(words, session)
    kb = session.load_to_reason(words[:-1], how, needs_java=not told)
    session.check_outputs(file)
    result = running.query(engines_of(kb), text, how.engine, told=told, file=origin)
    if format is None and not session.as_json and not isinstance(result, bool) and result.is_graph:
        format = Format.TURTLE
    if format:
        content = queries.written(result, format, kb.warnings.append)
        session.put(content.replace("\r\n", "\n") if file is None and sys.stdout.isatty() else content, file)
    if session.as_json or not format:
        session.present(result, queries.table, lambda _, show: queries.record(result))
    return Status.of(result is not False)


def _query_among(words: list[str], session: Session) -> tuple[str, str | None]:
    """Its text, and the file that holds it."""
    from lode_rdf.formats.decoding import read_text

    *files, last = words
    is_one_word = len(last.split()) == 1 and not last.endswith((")", "}", ">"))
    if not files or (is_one_word and suggested_by(last)):
        raise LodeError("give one or more files, and then a query")
    if is_one_word and (last.lower().endswith(_QUERY_FILES) or (last == streams.STANDARD and last not in files)):
        session.inputs.add(last, is_given=False)
        return read_text(last, streams.warn), None if last == streams.STANDARD else last
    return streams.decoded(last), None
