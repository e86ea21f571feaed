"""From the lines of the data files to `read_terms(id, text)` and `triples(file, place, s, p, o, shape)`.

A term's id is a hash of its text, so that numbering the triples takes no join. The files are read twice, which costs
less than to keep their text: once for the distinct terms, and once for the triples. Lines are split at their spaces.
Only if that gives a term of unusual form is each line checked, and the odd ones go to `odd_lines`.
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
_IS_USUAL = """is_shaped AND matches(s_text, $usual) AND matches(p_text, $usual) AND matches(o_text, $usual)
    AND (g_text IS NULL OR matches(g_text, $usual))"""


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
        if not files:
            db.put("read_terms", "id, text VARCHAR", ())
            db.put("triples", "file, place, s, p, o, shape", ())
            return
        db.define_lines(files)
        try:
            if not self._read():
                self.hash = "sure_id"
                if not self._read():
                    raise LodeError("two terms have the same number by both hashes, which is too rare to provide for")
        except UnreadableError:
            explain_failure(files)
            raise

    def _read(self) -> bool:
        """False if two terms have one id."""
        db = self.db
        db.define("split", _split("lines"), as_string=_AS_STRING, usual=USUAL_TERM)
        db.store(
            "read_terms",
            f"""SELECT CASE WHEN matches(text, $usual) THEN {self.hash}(text) END AS id, text
            FROM ({_distinct_terms("split")}) AS found""",
            usual=USUAL_TERM,
        )
        has_odd_lines = bool(db.rows("SELECT 1 FROM read_terms WHERE id IS NULL LIMIT 1"))
        odd = f"CASE WHEN is_triple AND NOT ({_IS_USUAL}) THEN line END" if has_odd_lines else "CAST(NULL AS VARCHAR)"
        db.store_in_order("scanned", f"SELECT file, position, {self._numbered()}, {odd} AS odd FROM split")
        db.define("placed", f"SELECT *, (CAST(file AS BIGINT) << {FILE_SHIFT}) + position AS place FROM scanned")
        for number, place in db.rows("SELECT file, min(place) FROM placed GROUP BY file"):
            self.files[number].first_place = place
        db.define("triples", "SELECT file, place, s, p, o, shape FROM placed WHERE s IS NOT NULL AND odd IS NULL")
        if has_odd_lines:
            self._mend()
        self._respell_tags()
        return not db.rows("SELECT id FROM read_terms GROUP BY id HAVING count(*) > 1 LIMIT 1")

    def _mend(self) -> None:
        db = self.db
        db.define("odd_lines", "SELECT file, place, odd AS line FROM placed WHERE odd IS NOT NULL")
        db.define("tidy_lines", odd_lines.TIDY, loose=LOOSE_LINE)
        db.define("split", _split("tidy_lines", "original"), as_string=_AS_STRING, usual=USUAL_TERM)
        db.store("tidied", f"SELECT *, coalesce({_IS_USUAL}, FALSE) AS is_usual FROM split")
        hard = db.stream("SELECT file, position, original FROM tidied WHERE NOT is_usual ORDER BY position")
        db.put("parsed", "file, position, line VARCHAR", odd_lines.parsed(hard, self.files, db.counts_lines))
        db.define("split", _split("parsed"), as_string=_AS_STRING)
        columns = "file, position, is_triple, is_shaped, s_text, p_text, o_text, g_text"
        db.define("mended", f"SELECT {columns} FROM tidied WHERE is_usual UNION ALL SELECT {columns} FROM split")
        self._add_terms(_distinct_terms("mended"))
        db.store(
            "triples",
            f"SELECT * FROM triples UNION ALL SELECT file, position AS place, {self._numbered()} FROM mended",
        )
        db.drop("scanned", "tidied", "parsed")

    def _numbered(self) -> str:
        ids = ", ".join(f"CASE WHEN is_triple THEN {self.hash}({term}_text) END AS {term}" for term in "spo")
        return f"""{ids}, CAST(
            CASE WHEN starts_with(s_text, '_') THEN {Shape.FROM_BLANK} ELSE 0 END
            + CASE WHEN starts_with(o_text, '_') THEN {Shape.TO_BLANK}
                WHEN starts_with(o_text, '"') THEN {Shape.TO_VALUE} ELSE 0 END
            + CASE WHEN g_text IS NULL THEN 0 ELSE {Shape.IN_GRAPH} END AS TINYINT) AS shape"""

    def _add_terms(self, texts: str) -> None:
        self.db.store(
            "read_terms",
            f"""SELECT {self.hash}(text) AS id, text
            FROM (SELECT text FROM read_terms WHERE id IS NOT NULL UNION {texts}) AS found""",
        )

    def _respell_tags(self) -> None:
        """As in memory, a file has one spelling of each language tag: of `en-gb` and `en-GB`, the later to appear."""
        db = self.db
        db.define("suffixed", """SELECT id, text, split_part(text, '"', -1) AS suffix FROM read_terms
            WHERE id IS NOT NULL AND starts_with(text, '"') AND NOT ends_with(text, '"')""")  # fmt: skip
        suffixes: dict[str, int] = dict(db.rows("SELECT suffix, min(id) FROM suffixed GROUP BY suffix"))
        self.typed_values = [value for suffix, value in suffixes.items() if suffix.startswith("^")]
        tags = [suffix for suffix in suffixes if suffix.startswith("@")]
        is_lowered = any(lower != tag for file in self.files for lower, tag in file.tags.items())
        if not is_lowered and len({tag.lower() for tag in tags}) == len(tags):
            return
        db.put("respellings", "file, suffix VARCHAR, wanted VARCHAR", [*self._respellings()])
        db.store(
            "respelled",
            """SELECT file, id, left(text, length(text) - length(wanted)) || wanted AS text
            FROM suffixed JOIN respellings USING (suffix)""",
        )
        self._add_terms("SELECT text FROM respelled")
        db.store(
            "triples",
            f"""SELECT t.file, place, s, p, CASE WHEN id IS NULL THEN o ELSE {self.hash}(text) END AS o, shape
            FROM triples AS t LEFT JOIN respelled AS r ON r.file = t.file AND r.id = t.o""",
        )
        db.drop("scanned", "respelled")

    def _respellings(self) -> Iterator[tuple[int, str, str]]:
        used = self.db.rows(
            """SELECT file, suffix FROM triples JOIN suffixed ON id = o WHERE starts_with(suffix, '@')
            GROUP BY file, suffix ORDER BY min(place)"""
        )
        last = {(number, suffix.lower()): suffix[1:] for number, suffix in used}
        for number, suffix in used:
            wanted = "@" + self.files[number].tags.get(suffix[1:].lower(), last[number, suffix.lower()])
            if wanted != suffix:
                yield number, suffix, wanted


def _split(lines: str, *kept: str) -> str:
    """The terms of each line, if it is `s p o .` or `s p o g .` with single spaces. Only a value can hold more."""

    def scoped(term: str) -> str:
        return f"CASE WHEN starts_with({term}, '_') THEN {term} || ' ' || CAST(file AS VARCHAR) ELSE {term} END"

    carried = ", ".join(["file", "position", "line", *kept])
    return f"""
        SELECT {carried},
            coalesce(line <> '' AND NOT starts_with(line, '#'), FALSE) AS is_triple,
            words >= 4 AND ends_with(line, ' .') AND NOT starts_with(subject, '"') AND starts_with(p, '<') AS is_shaped,
            {scoped("subject")} AS s_text, p AS p_text, {scoped("graph")} AS g_text,
            CASE WHEN ends_with(target, $as_string) THEN left(target, length(target) - {len(_AS_STRING) - 1})
                ELSE {scoped("target")} END AS o_text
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


def _distinct_terms(split: str) -> str:
    """A line of another shape counts as a term that is not usual."""
    return f"""SELECT text FROM (
        SELECT DISTINCT unnest([s_text, p_text, o_text, CASE WHEN is_shaped THEN g_text ELSE '' END]) AS text
        FROM {split} WHERE is_triple
    ) AS each_term WHERE text IS NOT NULL"""
