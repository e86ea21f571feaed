"""The facts of a knowledge base, in a database.

facts(verb, s, o, place, is_spelled)    each fact once; `o` is -1 for an etype, and only a data file's has a `place`
spelled_facts(verb, s_text, o_text)     those that are told just once and have no blank node, as they were read
terms(id, text)                         every entity and value; an id is never negative
mentions(id, rank, is_fact)             where a term was met outside `facts`; see `ranks`
"""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import Any

from lode_rdf.database.connection import Database, Row, union
from lode_rdf.database.scanning import FILE_SHIFT, Scan, Shape
from lode_rdf.database.sorting import Route, Sorting
from lode_rdf.database.sources import DataFile, sorted_files
from lode_rdf.database.spelling import node_of, spelled
from lode_rdf.database.verbs import Sort, Verb, Verbs, of_sort
from lode_rdf.errors import LodeError, Source, Warn
from lode_rdf.formats import loading
from lode_rdf.formats.anonymous_labels import ANONYMOUS
from lode_rdf.formats.import_options import ImportOptions
from lode_rdf.logic.concepts import Not
from lode_rdf.logic.facts import Facts
from lode_rdf.logic.names import Attribute, Etype, Node, ObjectProperty
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Different, Instance, Relation, Same, Statement

NO_OBJECT = -1
LATE = 1 << 61  # added to the rank of a term that is in none of memory's tables of facts

_BEFORE_FILE = 1 << 32
_MARK = "xor(scrambled(xor(scrambled(s), o)), CAST(verb AS BIGINT))"


class StoredFacts:
    """`loaded` has the schema, and of the facts only those of files that were read in memory, and a few samples."""

    def __init__(
        self, db: Database, paths: Iterable[str | os.PathLike[str]], imports: ImportOptions, warn: Warn
    ) -> None:
        self.db, self.verbs = db, Verbs()
        self.last_run: object = None  # of the rules; the tables of a run last until the next
        self.introduce: Callable[[Iterable[int]], None] = lambda _ids: None  # is told the ids that will be shown
        self._ids: dict[Node, int] = {}
        self._nodes: dict[int, Node] = {}
        self._added: dict[int, str] = {}  # the terms that no data file has
        given = sorted_files(db, paths)
        self.files = [each for each in given if isinstance(each, DataFile)]
        with db.working("Reading the data"):
            scan = Scan(db, self.files)
            self._hash = scan.hash
            sorting = Sorting(scan)
            documents = iter(sorting.documents)
            opened = [next(documents) if isinstance(each, DataFile) else each for each in given]
            self.loaded = loading.load(opened, imports=imports, warn=warn)
            self._store(sorting)

    def ids(self, nodes: Iterable[Node]) -> dict[Node, int]:
        """The ids of these, and of all that were asked about before. A node that is not a term yet becomes one."""
        if new := [*{node: None for node in nodes if node not in self._ids}]:
            db = self.db
            db.put("asked", "number, text VARCHAR", enumerate(map(spelled, new)))
            db.define(
                "asked_ids",
                f"""SELECT number, text, coalesce(id, {self._hash}(text)) AS id
                FROM asked LEFT JOIN anonymous USING (text)""",
            )
            found = db.rows(
                """SELECT number, asked_ids.id, terms.text = asked_ids.text
                FROM asked_ids
                LEFT JOIN (SELECT * FROM terms WHERE id IN (SELECT id FROM asked_ids)) AS terms USING (id)"""
            )
            if any(is_same is False for _, _, is_same in found):
                raise LodeError("two terms have the same number, which is too rare to provide for")
            for number, term, _ in found:
                self._ids[new[number]], self._nodes[term] = term, new[number]
            self._added.update((term, spelled(new[number])) for number, term, is_same in found if is_same is None)
            db.put("added_terms", "id, text VARCHAR", self._added.items())
        return self._ids

    def nodes(self, ids: Iterable[int]) -> dict[int, Any]:
        """The nodes of these, and of all that were asked about before."""
        if new := {each for each in ids if each not in self._nodes and each != NO_OBJECT}:
            self.db.put("asked", "id", ((each,) for each in new))
            for term, text in self.db.stream("SELECT id, text FROM terms WHERE id IN (SELECT id FROM asked)"):
                node = self._nodes[term] = node_of(text)
                self._ids[node] = term
        return self._nodes

    def statements(self, rows: Sequence[Row]) -> list[Statement]:
        """For rows that start with a verb, a subject and an object."""
        nodes = self.nodes(end for row in rows for end in row[1:3])
        return [self.verbs.statement(verb, nodes[s], nodes.get(o)) for verb, s, o, *_ in rows]

    def source(self, place: int | None) -> Source | None:
        """As in memory, the line of a fact is known only in a small file."""
        if place is None or not (file := self.files[place >> FILE_SHIFT]).is_small:
            return None
        return Source(file.name, place - file.first_place + 1)

    def sources(self, statements: Iterable[Statement]) -> dict[Statement, Source]:
        if not any(file.is_small for file in self.files):
            return {}
        facts = [(each, *atom) for each in dict.fromkeys(statements) if (atom := _as_fact(each))]
        rows = self.encoded(fact[1:] for fact in facts)
        self.db.put("asked", "number, verb, s, o", ((number, *row) for number, row in enumerate(rows)))
        places = self.db.rows("SELECT number, place FROM asked JOIN facts USING (verb, s, o)")
        return {facts[number][0]: source for number, place in places if (source := self.source(place))}

    def encoded(self, facts: Iterable[tuple[Verb, Node, Node | None]]) -> list[Row]:
        listed = [*facts]
        ids = self.ids(node for _, *ends in listed for node in ends if node is not None)
        return [(self.verbs.number(verb), ids[s], NO_OBJECT if o is None else ids[o]) for verb, s, o in listed]

    def _store(self, sorting: Sorting) -> None:
        db, parts = self.db, [self.loaded.parts[document] for document in sorting.documents]
        db.put("offsets", "file, last_before", enumerate(part.anonymous_after for part in parts))
        db.define(
            "anonymous",
            "SELECT id, $anonymous || CAST(number + last_before AS VARCHAR) AS text "
            "FROM blanks JOIN offsets USING (file)",
            anonymous=ANONYMOUS,
        )
        db.put("added_terms", "id, text VARCHAR", ())
        db.define(
            "terms",
            """SELECT id, text FROM read_terms WHERE NOT starts_with(text, '_')
            UNION ALL SELECT id, text FROM anonymous UNION ALL SELECT id, text FROM added_terms""",
        )
        staying = ((index, use) for index, use in enumerate(sorting.uses) if use.route >= Route.FACT)
        verbs = ((index, self.verbs.number(use.verb(parts[use.file].ontology.facts))) for index, use in staying)
        db.put("meanings", "use INTEGER, verb INTEGER", verbs)
        ontologies = [part.ontology for part in self.loaded.parts.values()]
        db.put("read_facts", "verb INTEGER, s, o", self.encoded(chain.from_iterable(map(_facts_of, ontologies))))
        has_no_object = of_sort(Sort.MEMBER, Sort.DENIED, Sort.DECLARED)
        db.define(
            "filed",
            f"""SELECT verb, s, CASE WHEN {has_no_object} THEN {NO_OBJECT} ELSE o END AS o, place, s_text, o_text,
                stays, stays AND shape & {Shape.FROM_BLANK | Shape.TO_BLANK} = 0 AS is_spelled
            FROM sorted LEFT JOIN meanings USING (use)""",
        )
        db.store("facts", "SELECT verb, s, o, place, is_spelled FROM filed WHERE stays")
        drop_repeats(db, "facts")
        db.append(
            "facts",
            "SELECT DISTINCT *, CAST(NULL AS BIGINT), FALSE FROM read_facts ANTI JOIN facts USING (verb, s, o)",
        )
        # An anti join might be turned round, and then hold all the texts in memory. IN under a CASE cannot be.
        db.define(
            "spelled_facts",
            f"""SELECT verb, s_text, o_text FROM filed
            WHERE CASE WHEN {_MARK} IN (SELECT mark FROM repeated) THEN FALSE ELSE is_spelled END""",
        )
        db.put("read_mentions", "id, rank", [*self._ranks_in_memory(sorting)])
        db.define(
            "mentions",
            f"""SELECT id, rank, TRUE AS is_fact FROM read_mentions
            UNION ALL SELECT s, 2 * place, route = {Route.FACT} FROM handed
            UNION ALL SELECT o, 2 * place + 1, route = {Route.FACT} FROM handed""",
        )
        db.drop("read_facts")

    def _ranks_in_memory(self, sorting: Sorting) -> Iterator[tuple[int, int]]:
        """The nodes of each file that was read in memory rank just before those of the next data file."""
        files_before = 0
        for document, (ontology, _) in self.loaded.parts.items():
            if document in sorting.documents:
                files_before = sorting.documents.index(document) + 1
                continue
            facts = ontology.facts
            for node in facts.individuals().union(
                chain.from_iterable(chain(*facts.links.values(), *facts.notes.values()))
            ):
                yield self._ids[facts.nodes[node]], (2 * files_before << FILE_SHIFT) - _BEFORE_FILE + node


def drop_repeats(db: Database, name: str) -> None:
    """In a table `(verb, s, o, place, is_spelled)`, keep each fact at its first place.

    Only those that share a fingerprint, which is then in `repeated(mark)`, are grouped. So the others keep the order of
    their files, where the facts of one subject are mostly together, and later groupings need not spill every row.
    """
    db.store("repeated", f"SELECT {_MARK} AS mark FROM {name} GROUP BY 1 HAVING count(*) > 1")
    if not db.is_empty("repeated"):
        db.store(
            name,
            f"""SELECT * FROM {name} ANTI JOIN repeated ON mark = {_MARK}
            UNION ALL SELECT verb, s, o, min(place), FALSE
            FROM {name} SEMI JOIN repeated ON mark = {_MARK} GROUP BY verb, s, o""",
        )


def ranks(*more_mentions: str) -> str:
    """The query for `(id, rank)`: the order in which memory numbers the terms, and so lists them in reports.

    That is by the first mention in the first file where a term is in a plain fact. The others come last.
    """
    is_fact = f"NOT {of_sort(Sort.SAME, Sort.DIFFERENT, Sort.DENIED)}"
    return f"""
        SELECT id, CASE WHEN in_fact IS NULL THEN {LATE} + coalesce(anywhere, {LATE // 2})
            WHEN in_fact >> {FILE_SHIFT + 1} = anywhere >> {FILE_SHIFT + 1} THEN anywhere ELSE in_fact END AS rank
        FROM (
            SELECT id, min(CASE WHEN is_fact THEN rank END) AS in_fact, min(rank) AS anywhere FROM (
                SELECT s AS id, 2 * place AS rank, {is_fact} AS is_fact FROM facts
                UNION ALL SELECT o, 2 * place + 1, {is_fact} FROM facts WHERE o <> {NO_OBJECT}
                UNION ALL {union(["SELECT id, rank, is_fact FROM mentions", *more_mentions])}
            ) AS met GROUP BY id
        ) AS firsts"""


def is_stored(statement: Statement) -> bool:
    """Whether a compound statement is one of the facts here."""
    match statement:
        case Instance(Not(Etype() as etype), _):
            return not etype.is_builtin
        case Same((_, _)) | Different((_, _)):
            return True
    return False


def _as_fact(statement: Statement) -> tuple[Verb, Node, Node | None] | None:
    match statement:
        case Instance(Etype() | Not(Etype()) as concept, entity):
            return concept, entity, None
        case Relation(ObjectProperty() | Attribute() as prop, subject, target):
            return prop, subject, target
        case Same((one, other)):
            return Sort.SAME, one, other
        case Different((one, other)):
            return Sort.DIFFERENT, one, other
    return None


def _facts_of(ontology: Ontology) -> Iterator[tuple[Verb, Node, Node | None]]:
    facts: Facts = ontology.facts
    nodes = facts.nodes
    yield from ((Sort.DECLARED, nodes[entity], None) for entity in facts.declared)
    for etype, members in facts.members.items():
        yield from ((etype, nodes[member], None) for member in members)
    for prop, pairs in (*facts.links.items(), *facts.notes.items()):
        yield from ((prop, nodes[subject], nodes[target]) for subject, target in pairs)
    yield from filter(None, map(_as_fact, filter(is_stored, ontology.compound)))
