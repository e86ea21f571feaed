"""From the lines of the data files to `read_terms(id, text)` and `triples(file, place, shape, s, p, o)`.

The files are read once. Lines are split at their spaces, and the pieces are kept: as columns they pack to a fraction of
their size. So a triple also has its `s_text`, `p_text` and `o_text`. A term's id is a hash of its text, and numbering
the triples takes no join. Only if some term has an unusual form is each line checked; the odd ones go to `odd_lines`.
"""

from collections.abc import Iterator, Sequence
from enum import IntFlag

from lode_rdf.database import odd_lines
from lode_rdf.database.connection import Database, UnreadableError
from lode_rdf.database.sources import DataFile, explain_failure
from lode_rdf.database.spelling import LOOSE_LINE, USUAL_TERM, spelled
from lode_rdf.errors import LodeError
from lode_rdf.logic.names import STRING

FILE_SHIFT = 40  # a place is a file's number, and then so many bits that grow along the file

_AS_STRING = f'"^^{spelled(STRING)}'
_FIRST_LINES = 10_000
_TRIPLE = "shape, s_text, p_text, o_text"
_IS_TRIPLE = "shape IS NOT NULL OR unsplit IS NOT NULL"
_IS_USUAL = """shape IS NOT NULL AND matches(s_text, $usual) AND matches(p_text, $usual)
    AND matches(o_text, $usual) AND (g_text IS NULL OR matches(g_text, $usual))"""


class Shape(IntFlag):
    FROM_BLANK = 1
    TO_BLANK = 2
    TO_VALUE = 4
    IN_GRAPH = 8


class Scan:
    def __init__(self, db: Database, files: Sequence[DataFile]) -> None:
        self.db, self.files = db, files
        self.hash = "quick_id"
        self.typed_values: list[int] = []  # the id of one value of each dtype
        if files:
            self._read()
        else:
            db.put("read_terms", "id, text VARCHAR", ())
            db.put("texts", "file, place, shape, s_text VARCHAR, p_text VARCHAR, o_text VARCHAR", ())
        ids = ", ".join(f"{self.hash}({term}_text) AS {term}" for term in "spo")
        db.define("triples", f"SELECT *, {ids} FROM texts")

    def _read(self) -> None:
        self._split_lines()
        if not (has_odd_lines := self._starts_oddly()):
            self._store_terms()
            has_odd_lines = self._has_odd_lines()
        if has_odd_lines:
            self._mend()
            self._store_terms()
        suffixes = self._suffixes()
        if self._has_tags_to_respell([suffix for suffix in suffixes if suffix.startswith("@")]):
            self._respell_tags()
            self._store_terms()
            suffixes = self._suffixes()
        self.typed_values = [value for suffix, value in suffixes.items() if suffix.startswith("^")]

    def _split_lines(self) -> None:
        """A line is kept whole only where its pieces do not add up to it."""
        db = self.db
        db.define_lines(self.files)
        db.define("split", _split("lines"), as_string=_AS_STRING)
        try:
            db.store_in_order(
                "scanned",
                f"""SELECT file, position, {_TRIPLE}, g_text, is_string,
                    CASE WHEN shape IS NULL AND line <> '' AND NOT starts_with(line, '#') THEN line END AS unsplit
                FROM split""",
            )
        except UnreadableError:
            explain_failure(self.files)
            raise
        db.define("placed", f"SELECT *, (CAST(file AS BIGINT) << {FILE_SHIFT}) + position AS place FROM scanned")
        for number, place in db.rows("SELECT file, min(place) FROM placed GROUP BY file"):
            self.files[number].first_place = place
        db.define("texts", f"SELECT file, place, {_TRIPLE} FROM placed WHERE shape IS NOT NULL")

    def _store_terms(self) -> None:
        """A column at a time, since a database then looks just once at each text of a packed column."""
        db = self.db
        for function in "quick_id", "sure_id":
            self.hash = function
            db.store("read_terms", f"SELECT {function}(text) AS id, text FROM ({_distinct('p_text')}) AS found")
            for resources in _distinct("s_text"), _distinct("o_text", f"shape & {Shape.TO_VALUE} = 0"):
                new = f"({resources}) AS found ANTI JOIN read_terms USING (text)"
                db.append("read_terms", f"SELECT {function}(text), text FROM {new}")
            values = _distinct("o_text", f"shape & {Shape.TO_VALUE} > 0")
            db.append("read_terms", f"SELECT {function}(text), text FROM ({values}) AS found")
            if not db.rows("SELECT id FROM read_terms GROUP BY id HAVING count(*) > 1 LIMIT 1"):
                return
        raise LodeError("two terms have the same number by both hashes, which is too rare to provide for")

    def _starts_oddly(self) -> bool:
        """Most files with odd lines show one early, which saves collecting the terms twice."""
        firsts = f"SELECT * FROM scanned WHERE {_IS_TRIPLE} LIMIT {_FIRST_LINES}"
        odd = f"SELECT 1 FROM ({firsts}) AS firsts WHERE NOT ({_IS_USUAL}) LIMIT 1"
        return bool(self.db.rows(odd, usual=USUAL_TERM))

    def _has_odd_lines(self) -> bool:
        signs = (
            "scanned WHERE unsplit IS NOT NULL",
            "read_terms WHERE NOT matches(text, $usual)",
            "scanned WHERE shape IS NOT NULL AND NOT matches(g_text, $usual)",
        )
        return any(self.db.rows(f"SELECT 1 FROM {sign} LIMIT 1", usual=USUAL_TERM) for sign in signs)

    def _mend(self) -> None:
        db = self.db
        db.store(
            "checked",
            f"""SELECT file, place, {_TRIPLE},
                CASE WHEN NOT ({_IS_USUAL}) THEN coalesce(unsplit, {_REJOINED}) END AS odd
            FROM placed WHERE {_IS_TRIPLE}""",
            usual=USUAL_TERM,
            as_string=_AS_STRING,
        )
        db.drop("scanned")
        db.define("odd_lines", "SELECT file, place, odd AS line FROM checked WHERE odd IS NOT NULL")
        db.define("tidy_lines", odd_lines.TIDY, loose=LOOSE_LINE)
        db.define("split", _split("tidy_lines", "original"), as_string=_AS_STRING)
        db.store(
            "tidied",
            f"SELECT file, position, {_TRIPLE}, original, {_IS_USUAL} AS is_usual FROM split",
            usual=USUAL_TERM,
        )
        hard = db.stream("SELECT file, position, original FROM tidied WHERE NOT is_usual ORDER BY position")
        db.put("parsed", "file, position, line VARCHAR", odd_lines.parsed(hard, self.files, db.counts_lines))
        db.define("split", _split("parsed"), as_string=_AS_STRING)
        for mended in "tidied WHERE is_usual", "split":
            db.append("checked", f"SELECT file, position, {_TRIPLE}, CAST(NULL AS VARCHAR) FROM {mended}")
        db.define("texts", f"SELECT file, place, {_TRIPLE} FROM checked WHERE odd IS NULL")
        db.drop("tidied", "parsed")

    def _suffixes(self) -> dict[str, int]:
        """Each language tag and each dtype, with the id of a value that has it."""
        samples = """SELECT split_part(text, '"', -1) AS suffix, min(id) FROM read_terms
            WHERE starts_with(text, '"') AND NOT ends_with(text, '"') GROUP BY 1"""
        return dict(self.db.rows(samples))

    def _has_tags_to_respell(self, tags: list[str]) -> bool:
        is_lowered = any(lower != tag for file in self.files for lower, tag in file.tags.items())
        return is_lowered or len({tag.lower() for tag in tags}) < len(tags)

    def _respell_tags(self) -> None:
        """As in memory, a file has one spelling of each language tag: of `en-gb` and `en-GB`, the later to appear."""
        db = self.db
        db.define("tagged", """SELECT *, split_part(o_text, '"', -1) AS suffix FROM texts""")
        db.put("respellings", "file, suffix VARCHAR, wanted VARCHAR", [*self._respellings()])
        db.store(
            "texts",
            """SELECT file, place, shape, s_text, p_text,
                coalesce(left(o_text, length(o_text) - length(wanted)) || wanted, o_text) AS o_text
            FROM tagged LEFT JOIN respellings USING (file, suffix)""",
        )
        db.drop("scanned", "checked")

    def _respellings(self) -> Iterator[tuple[int, str, str]]:
        used = self.db.rows(
            "SELECT file, suffix FROM tagged WHERE starts_with(suffix, '@') GROUP BY file, suffix ORDER BY min(place)"
        )
        last = {(number, suffix.lower()): suffix[1:] for number, suffix in used}
        for number, suffix in used:
            wanted = "@" + self.files[number].tags.get(suffix[1:].lower(), last[number, suffix.lower()])
            if wanted != suffix:
                yield number, suffix, wanted


def _distinct(column: str, condition: str = "TRUE") -> str:
    return f"SELECT DISTINCT {column} AS text FROM texts WHERE {condition}"


def _scoped(term: str) -> str:
    return f"CASE WHEN starts_with({term}, '_') THEN {term} || ' ' || CAST(file AS VARCHAR) ELSE {term} END"


def _unscoped(text: str) -> str:
    without_file = f"left({text}, length({text}) - length(CAST(file AS VARCHAR)) - 1)"
    return f"CASE WHEN starts_with({text}, '_') THEN {without_file} ELSE {text} END"


def _split(lines: str, *kept: str) -> str:
    """The terms of each line. It has a `shape` only if it is `s p o .` or `s p o g .`, with single spaces.

    Only a value can hold more spaces.
    """
    carried = ", ".join(["file", "position", "line", *kept])
    return f"""
        SELECT {carried}, ends_with(target, $as_string) AS is_string,
            {_scoped("subject")} AS s_text, p AS p_text, {_scoped("graph")} AS g_text,
            CASE WHEN ends_with(target, $as_string) THEN left(target, length(target) - {len(_AS_STRING) - 1})
                ELSE {_scoped("target")} END AS o_text,
            CAST(CASE WHEN words >= 4 AND ends_with(line, ' .') AND starts_with(p, '<') THEN
                CASE WHEN starts_with(subject, '<') THEN 0 WHEN starts_with(subject, '_') THEN {Shape.FROM_BLANK} END
                + CASE WHEN starts_with(target, '_') THEN {Shape.TO_BLANK}
                    WHEN starts_with(target, '"') THEN {Shape.TO_VALUE} ELSE 0 END
                + CASE WHEN graph IS NULL THEN 0 ELSE {Shape.IN_GRAPH} END
            END AS TINYINT) AS shape
        FROM (
            SELECT *, CASE WHEN words = 4 THEN third ELSE substring(line, length(subject) + length(p) + 3,
                length(line) - length(subject) - length(p) - 4 - coalesce(length(graph) + 1, 0)) END AS target
            FROM (
                SELECT {carried}, size_of(pieces) AS words,
                    item(pieces, 1) AS subject, item(pieces, 2) AS p, item(pieces, 3) AS third,
                    CASE WHEN size_of(pieces) > 4 AND NOT contains(item(pieces, -2), '"')
                        THEN item(pieces, -2) END AS graph
                FROM (SELECT *, string_split(line, ' ') AS pieces FROM {lines}) AS cut
            ) AS ends
        ) AS whole"""


# The line that `_split` took apart.
_REJOINED = f"""concat_ws(' ', {_unscoped("s_text")}, p_text,
    CASE WHEN is_string THEN left(o_text, length(o_text) - 1) || $as_string ELSE {_unscoped("o_text")} END,
    {_unscoped("g_text")}, '.')"""
