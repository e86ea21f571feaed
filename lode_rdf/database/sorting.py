"""Sorts the triples into the schema's, which become a document for the ordinary reader, and plain facts, which stay.

The document also gets a few of the facts as samples. So the reader sees every name and how it is used, decides on
kinds as it would with all the facts, and gives the same warnings.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from enum import IntEnum
from pathlib import Path
from typing import NamedTuple

from lode_rdf.database.connection import Row, among
from lode_rdf.database.scanning import FILE_SHIFT, Scan, Shape
from lode_rdf.database.sources import ADDRESS, DataFile
from lode_rdf.database.spelling import decoded, spelled
from lode_rdf.database.verbs import Sort, Verb
from lode_rdf.formats import documents
from lode_rdf.formats.anonymous_labels import ANONYMOUS
from lode_rdf.formats.decoding import STANDARD_INPUT
from lode_rdf.formats.documents import Document
from lode_rdf.formats.rdf import terms as t
from lode_rdf.formats.rdf.reading.structure import (
    DECLARED_KINDS,
    NAMED_INDIVIDUAL,
    is_reserved,
    is_structural,
    is_structural_type,
)
from lode_rdf.formats.rdf.reading.triple_table import Blank, GraphBuilder, Term
from lode_rdf.logic.concepts import Not
from lode_rdf.logic.facts import Facts
from lode_rdf.logic.names import BUILTIN_ANNOTATIONS, LODE, TOP, AnnotationProperty, Attribute, Etype, ObjectProperty

_EQUALITIES = {t.SAME_AS: Sort.SAME, t.DIFFERENT_FROM: Sort.DIFFERENT}


class Route(IntEnum):
    SCHEMA = 0  # to the reader, and so does all that is said of its terms
    READER = 1  # to the reader
    FACT = 2
    EQUALITY = 3  # a fact, but not one of those that memory keeps in its tables
    DENIAL = 4  # likewise


class Use(NamedTuple):
    """The triples of one file that have the same predicate, the same type if that is `rdf:type`, and the same shape."""

    file: int
    predicate: str
    etype: Term | Not | None
    shape: Shape

    @property
    def route(self) -> Route:
        if isinstance(self.etype, Not):
            return Route.DENIAL
        if self.etype == NAMED_INDIVIDUAL:
            return Route.READER if Shape.FROM_BLANK in self.shape else Route.FACT
        if self.etype is not None:
            if is_structural_type(self.etype):
                return Route.SCHEMA
            return Route.READER if is_reserved(str(self.etype)) and self.etype != TOP.iri else Route.FACT
        if self.predicate in _EQUALITIES:
            return Route.READER if Shape.TO_VALUE in self.shape else Route.EQUALITY
        if is_structural(self.predicate):
            return Route.SCHEMA
        is_special = is_reserved(self.predicate) or self.predicate.startswith(LODE)
        return (
            Route.READER if is_special and AnnotationProperty(self.predicate) not in BUILTIN_ANNOTATIONS else Route.FACT
        )

    def verb(self, read: Facts) -> Verb:
        """For a fact, going by what the reader made of this file's samples."""
        if self.etype is not None:
            if isinstance(self.etype, Not):
                return self.etype
            return Sort.DECLARED if self.etype == NAMED_INDIVIDUAL else Etype(str(self.etype))
        prop = Attribute(self.predicate) if Shape.TO_VALUE in self.shape else ObjectProperty(self.predicate)
        return _EQUALITIES.get(self.predicate) or (prop if prop in read.links else AnnotationProperty(self.predicate))


class Sorting:
    """It leaves `sorted(use, stays, …)`, `blanks(id, file, number)` and `handed(place, s, o, route)`."""

    def __init__(self, scan: Scan) -> None:
        self._scan, self._db, self._files = scan, scan.db, scan.files
        self.uses: list[Use] = []
        self._route()
        self._last_blanks = self._number_blanks()
        self.documents = self._documents()

    def _route(self) -> None:
        db = self._db
        db.define(
            "typed_triples",
            f"SELECT *, CASE WHEN p = {self._scan.hash}($rdf_type) THEN o ELSE -1 END AS etype FROM triples",
            rdf_type=spelled(t.TYPE),
        )
        db.store("census", "SELECT file, p, etype, shape, count(*) AS size FROM typed_triples GROUP BY ALL")
        census = db.rows("SELECT file, p, etype, shape, size FROM census ORDER BY file, p, etype, shape")
        named = db.rows("SELECT id, text FROM read_terms WHERE id IN (SELECT unnest([p, etype]) FROM census)")
        terms: dict[int, Term | Not] = {term: decoded(text) for term, text in named}
        shared = {etype for _, _, etype, _, size in census if size > 1 and isinstance(terms.get(etype), Blank)}
        terms |= self._complements(shared) if shared else {}
        self.uses = [Use(file, str(terms[p]), terms.get(etype), Shape(shape)) for file, p, etype, shape, _ in census]
        for use in self.uses:
            self._files[use.file].has_graphs |= Shape.IN_GRAPH in use.shape
        routes = ((*row[:4], index, use.route) for index, (row, use) in enumerate(zip(census, self.uses, strict=True)))
        db.put("routes", "file INTEGER, p, etype, shape TINYINT, use INTEGER, route TINYINT", routes)
        # Each triple has a route. But of an inner join on four columns, a planner may expect so few rows that it holds
        # them all in memory. Without the defaults, it would make this one an inner join.
        db.define(
            "routed",
            """SELECT typed_triples.*, coalesce(use, -1) AS use, coalesce(route, -1) AS route
            FROM typed_triples LEFT JOIN routes USING (file, p, etype, shape)""",
        )
        db.store(
            "schema_terms",
            f"""SELECT unnest([s, o]) AS id FROM routed WHERE route = {Route.SCHEMA}
            UNION SELECT unnest([p, etype]) AS id FROM census""",
        )
        db.define(
            "sorted",
            f"""SELECT use, route, file, place, s, o, s_text, o_text, shape, CASE
                WHEN route < {Route.FACT} OR of_s.id IS NOT NULL THEN FALSE
                WHEN route = {Route.DENIAL} OR (route = {Route.FACT} AND shape & {Shape.TO_BLANK} = 0) THEN TRUE
                ELSE of_o.id IS NULL END AS stays
            FROM routed LEFT JOIN schema_terms AS of_s ON of_s.id = s LEFT JOIN schema_terms AS of_o ON of_o.id = o""",
        )
        db.define("plain", "SELECT * FROM sorted WHERE stays")

    def _complements(self, blanks: set[int]) -> dict[int, Not]:
        """Those of the blank nodes that say just ¬A. Our own output gives one such to a great many entities."""
        self._db.put("wanted", "id", ((each,) for each in blanks))
        said: defaultdict[int, set[tuple[Term, Term]]] = defaultdict(set)
        for blank, predicate, target in self._db.rows(
            "SELECT s, p_text, o_text FROM triples SEMI JOIN wanted ON id = s"
        ):
            said[blank].add((decoded(predicate), decoded(target)))
        found = {}
        for blank, pairs in said.items():
            match [*pairs - {(t.TYPE, t.CLASS)}]:
                case [(t.COMPLEMENT_OF, str(iri))] if not is_reserved(iri):
                    found[blank] = Not(Etype(iri))
        return found

    def _number_blanks(self) -> dict[int, Row]:
        """As in memory: by our own label, or else as they are met. Gives each file's last number and its id."""
        db = self._db
        if not any(use.shape & (Shape.FROM_BLANK | Shape.TO_BLANK) for use in self.uses if use.route >= Route.FACT):
            db.put("blanks", "id, file, number", ())
            return {}
        db.store(
            "labels",
            """SELECT id, CAST(split_part(text, ' ', 2) AS BIGINT) AS file,
                CAST(nullif(regexp_extract(text, $own_label, 1), '') AS BIGINT) AS own
            FROM read_terms WHERE starts_with(text, '_')""",
            own_label=f"^{ANONYMOUS}([1-9][0-9]{{0,8}}) ",
        )
        db.store(
            "blanks",
            f"""SELECT id, file, coalesce(own, coalesce(last_own, 0)
                + row_number() OVER (PARTITION BY file, own IS NULL ORDER BY route, place, id)) AS number
            FROM (
                SELECT id, least(min(route), {Route.EQUALITY}) AS route, min(place) AS place FROM (
                    SELECT s AS id, route, 2 * place AS place FROM plain WHERE shape & {Shape.FROM_BLANK} > 0
                    UNION ALL SELECT o, route, 2 * place + 1 FROM plain
                    WHERE shape & {Shape.TO_BLANK} > 0 AND route <> {Route.DENIAL}
                ) AS ends GROUP BY id
            ) AS met JOIN labels USING (id)
            JOIN (SELECT file, max(own) AS last_own FROM labels GROUP BY file) AS owned USING (file)""",
        )
        db.drop("labels")
        return {
            row[0]: row[1:]
            for row in db.rows("SELECT file, max(number), arg_max(id, number) FROM blanks GROUP BY file")
        }

    def _documents(self) -> list[Document]:
        db = self._db
        # The reader must also meet each dtype, and the last blank node, after which the next file's are numbered.
        ends = [*self._scan.typed_values, *(blank for _, blank in self._last_blanks.values())]
        db.store(
            "chosen",
            f"""SELECT min(place) AS place FROM sorted GROUP BY use, CASE WHEN NOT stays THEN place END,
                CASE WHEN {among("s", ends)} THEN s END, CASE WHEN {among("o", ends)} THEN o END""",
        )
        rows = self._chosen_triples()
        if guessed := self._samples_to_guess_by(rows):
            db.append("chosen", guessed)
            rows = self._chosen_triples()
        by_file: defaultdict[int, list[Row]] = defaultdict(list)
        for row in rows:
            by_file[row[0] >> FILE_SHIFT].append(row)
        return [self._document(file, by_file[number], number) for number, file in enumerate(self._files)]

    def _chosen_triples(self) -> list[Row]:
        """The place, the use, whether it stays, and the texts of its ends."""
        self._db.store("handed", "SELECT * FROM sorted WHERE place IN (SELECT place FROM chosen)")
        return sorted(
            self._db.rows(
                """SELECT place, use, stays, coalesce($anonymous || CAST(of_s.number AS VARCHAR), s_text),
                    coalesce($anonymous || CAST(of_o.number AS VARCHAR), o_text)
                FROM handed LEFT JOIN blanks AS of_s ON of_s.id = s LEFT JOIN blanks AS of_o ON of_o.id = o""",
                anonymous=ANONYMOUS,
            )
        )

    def _samples_to_guess_by(self, rows: list[Row]) -> str | None:
        """An undeclared property is an annotation unless it is used more often on entities than on the schema."""
        uses = self.uses
        declared = {subject for _, use, _, subject, _ in rows if uses[use].etype in DECLARED_KINDS}
        undeclared = {
            index
            for index, use in enumerate(uses)
            if not is_reserved(use.predicate) and spelled(use.predicate) not in declared
        }
        on_schema = [use for _, use, stays, _, _ in rows if use in undeclared and not stays]
        if not on_schema:
            return None
        related = {end for _, use, _, *ends in rows if uses[use].predicate == t.SUB_PROPERTY_OF for end in ends}
        doubtful = related | {spelled(uses[use].predicate) for use in on_schema}
        wanted = (index for index in undeclared if spelled(uses[index].predicate) in doubtful)
        return f"""SELECT place FROM plain WHERE {among("use", wanted)}
            QUALIFY row_number() OVER (PARTITION BY use ORDER BY place) <= {len(on_schema) + 1}"""

    def _document(self, file: DataFile, rows: list[Row], number: int) -> Document:
        def keys(row: Row) -> Iterator[str]:
            _, use, _, subject, target = row
            for text in subject, spelled(self.uses[use].predicate), target:
                yield text.partition(" ")[0] if text.startswith("_") else text

        builder = GraphBuilder[str](file.name)
        for row in rows:
            if file.is_small:
                subject, predicate, target = keys(row)
                builder.add(subject, predicate, target, row[0] - file.first_place + 1)
            else:
                builder.extend(keys(row))
        graph = builder.finish(decoded, file.prefixes, file.warnings.append)
        document = documents.of_graph(replace(graph, numbered=self._last_blanks.get(number, (0,))[0]))
        document.path = None if file.name == STANDARD_INPUT or ADDRESS.match(file.name) else Path(file.name)
        document.warnings = file.warnings
        return document
