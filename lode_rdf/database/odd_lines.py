"""Lines that are not spelled as usual. SQL tidies odd spacing, comments and `\\u` escapes.

What is left needs mending or is wrong, and goes through the ordinary reader, a batch at a time.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from operator import itemgetter

from lode_rdf.database.connection import Row, batched
from lode_rdf.database.sources import DataFile
from lode_rdf.database.spelling import spelled
from lode_rdf.errors import InputError, Source, Warn, ignore
from lode_rdf.formats.rdf.reading.parsing import LANGUAGE_TAG, read_turtle

_MARK = "urn:lode-rdf:end-of-line"
_DIRECTIVE = re.compile(r"\s*(?:@|(?i:prefix|base|version|graph)\s|[{}])")
_BATCH = 5_000


def _unescaped(term: str) -> str:
    """JSON has the same escapes. An IRI that holds what none may is then no usual term."""
    text = rf"unquoted(replace({term}, chr(9), '\t'))"
    for char, escape in ("'\\'", r"'\\'"), ("'\"'", r"""'\"'"""), ("chr(10)", r"'\n'"), ("chr(13)", r"'\r'"):
        text = f"replace({text}, {char}, {escape})"
    return rf"""CASE WHEN NOT (contains({term}, '\u') OR contains({term}, chr(9))) THEN {term}
        WHEN starts_with({term}, '<') THEN replace(unquoted('"' || {term} || '"'), ' ', '<')
        ELSE '"' || replace({text}, chr(9), '\t') || '"' END"""


TIDY = f"""
    SELECT file, place AS position, line AS original,
        {_unescaped("s")} || ' ' || {_unescaped("p")} || ' ' || {_unescaped("o")} || suffix
            || CASE WHEN g = '' THEN '' ELSE ' ' || g END || ' .' AS line
    FROM (
        SELECT *, regexp_extract(line, $loose, 1) AS s, regexp_extract(line, $loose, 2) AS p,
            regexp_extract(line, $loose, 3) AS o, regexp_extract(line, $loose, 4) AS suffix,
            regexp_extract(line, $loose, 5) AS g
        FROM odd_lines
    ) AS parts"""


def parsed(lines: Iterable[Row], files: Sequence[DataFile], counts_lines: bool) -> Iterator[tuple[int, int, str]]:
    """For each file, place and line, in their order: the same for each triple that it holds, spelled as usual."""
    for number, rows in groupby(lines, itemgetter(0)):
        file = files[number]
        for batch in batched(rows, _BATCH):
            try:
                found = _triples([line for _, _, line in batch], file, file.warnings.append)
            except InputError:
                for _, place, line in batch:
                    is_counted = (counts_lines or file.is_small) and not (file.is_converted or file.paths[1:])
                    _refuse_if_bad(line, file, place - file.first_place + 1 if is_counted else None)
                found = [_triples([line], file, file.warnings.append)[0] for _, _, line in batch]
            yield from ((number, row[1], line) for row, some in zip(batch, found, strict=True) for line in some)


def _triples(lines: list[str], file: DataFile, warn: Warn) -> list[list[str]]:
    """Those of each line. A triple of our own after each keeps one from running into the next."""
    if any(map(_DIRECTIVE.match, lines)):
        raise InputError("this line is not N-Triples; if the file is Turtle, end its name in .ttl")
    base = f"@prefix : <{file.prefixes['']}> . " if "" in file.prefixes else ""  # it serves for relative IRIs
    graph = read_turtle(
        base + "".join(f"{line}\n<{_MARK}> <{_MARK}> <{_MARK}> .\n" for line in lines), file.name, None, warn
    )
    texts = [*map(spelled, graph.terms)]
    found: list[list[str]] = [[]]
    for number, predicate in sorted((number, iri) for iri, numbers in graph.by_predicate.items() for number in numbers):
        if predicate == _MARK:
            found.append([])
        else:
            found[-1].append(f"{texts[graph.subjects[number]]} {spelled(predicate)} {texts[graph.objects[number]]} .")
    if len(found) != len(lines) + 1:
        raise InputError("a quote is not closed on this line")
    file.has_graphs |= bool(graph.names)
    return [[_with_own_tag(each, line) for each in some] for line, some in zip(lines, found, strict=False)]


def _with_own_tag(triple: str, line: str) -> str:
    """The reader gives a batch one spelling of each language tag, but that is for the whole file to settle."""
    start, mark, tag = triple.removesuffix(" .").rpartition('"@')
    own = (each for each in LANGUAGE_TAG.findall(line) if each.lower() == tag.lower())
    return f"{start}{mark}{next(own, tag)} ."


def _refuse_if_bad(line: str, file: DataFile, number: int | None) -> None:
    try:
        _triples([line], file, ignore)
    except InputError as error:
        if file.columns:
            cause = f"row {number:,}" if number else "a row"
            raise InputError(f"{cause} is not three terms as N-Triples writes them", Source(file.name), line) from None
        if error.source.line in (None, 1):
            raise InputError(error.cause, Source(file.name, number, number and error.source.column), line) from None
        raise InputError("the triple does not end on this line with a dot", Source(file.name, number), line) from None
