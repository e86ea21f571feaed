"""The full expansion of the facts in a database, as its users see it."""

import os
from collections.abc import Iterable
from functools import cached_property
from itertools import chain
from typing import IO, Any

from lode_rdf.database import writing
from lode_rdf.database.connection import Database, among
from lode_rdf.database.facts import NO_OBJECT, StoredFacts
from lode_rdf.database.values import classify
from lode_rdf.database.verbs import Sort, of_sort
from lode_rdf.errors import Warn
from lode_rdf.expansion.expansion import caveat_of
from lode_rdf.expansion.memory.open_values import OPEN_VALUE
from lode_rdf.expansion.memory.questions import alphabetical, caveat_for, values_of
from lode_rdf.expansion.results import ClashError, Counts, Unused
from lode_rdf.expansion.rules.symbols import EVERYTHING, RoleId, is_inverse
from lode_rdf.expansion.sql.clashes import Clashes
from lode_rdf.expansion.sql.saturation import StoredSaturation
from lode_rdf.expansion.terminology import is_literal
from lode_rdf.logic.answer import Found, Query
from lode_rdf.logic.concepts import AtMost, Exactly, is_data_range
from lode_rdf.logic.expression import Expression, walk
from lode_rdf.logic.names import TOP, Anonymous, Attribute, Concept, Etype, Inverse, Value
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Statement, ValueInstance


class StoredExpansion:
    """Every fact about told entities that the full expansion gives. The anonymous entities that it makes are left out.

    Its tables last until the next run on the same facts, and it then runs again if it is asked.
    """

    full = True
    cut = ()

    def __init__(
        self, facts: StoredFacts, ontology: Ontology, question: Concept = TOP, *, unique_names: bool, warn: Warn
    ) -> None:
        self._facts, self._db, self._ontology, self._question, self._warn = facts, facts.db, ontology, question, warn
        self._saturate()
        run, compiler = self._run, self._run.abstraction.compiler
        clashes = Clashes(run, ontology, unique_names=unique_names)
        self.clash = clashes.find(self._counted([question, *(form for form, _ in compiler.core)]))
        self._open_values = run.values.open_values(clashes.incomparable)
        found = {each.statement: each for each in compiler.unused}
        affected = (told for form, told in compiler.core if self._open_values.affect(form))
        on_values = ((each, OPEN_VALUE) for each in chain.from_iterable(affected))
        on_paths = ((each, "a path past a cut cycle") for each in compiler.paths.far_reaching())
        for statement, reason in chain(on_values, on_paths if run.successors.cyclic else ()):
            found.setdefault(statement, Unused(statement, reason, partly=True))
        self.unused = [*found.values()]
        self.caveat = caveat_of(self.unused, full=True)

    @cached_property
    def counts(self) -> Counts:
        """Of the told entities, and the facts about them."""
        db = self._current()
        entities = f"SELECT id FROM names WHERE {among('type', self._run.nodes.having(EVERYTHING))}"
        ((nodes, anonymous, links, after, before),) = db.rows(
            f"""SELECT (SELECT count(*) FROM ({entities}) AS entities),
                (SELECT count(*) FROM terms WHERE starts_with(text, '_') AND id IN ({entities})),
                (SELECT count(*) FROM named_links),
                (SELECT count(*) FROM typings) + (SELECT count(*) FROM equated),
                (SELECT count(*) FROM facts WHERE verb IN (SELECT verb FROM derivable))"""
        )
        return Counts(nodes, links, anonymous, links + after - before)

    def added(self) -> list[Statement]:
        """The facts that were not told, all in memory at once."""
        rows = self._current().rows(
            """SELECT verb, s, o FROM typings UNION ALL SELECT verb, s, o FROM named_links
            UNION ALL SELECT verb, s, o FROM equated EXCEPT SELECT verb, s, o FROM facts"""
        )
        added = self._facts.statements(rows)
        self._facts.introduce(end for row in rows for end in row[1:])
        return sorted(added, key=str)

    def save(self, path: str | os.PathLike[str] | IO[bytes], format: str | None = None) -> None:
        """Write all that was told and the new facts, as N-Triples or Parquet. A clash is raised."""
        if self.clash:
            raise ClashError(self.clash)
        self._current()
        if self.caveat:
            self._warn(self.caveat)
        is_told = "verb NOT IN (SELECT verb FROM literals)"
        others = "SELECT verb, s, o FROM derived_links JOIN role_verbs USING (role) WHERE s >= 0 AND o >= 0"
        if self._run.equality.has_synonyms:
            is_told += " AND verb NOT IN (SELECT verb FROM role_verbs)"
            others = "SELECT verb, s, o FROM named_links UNION ALL SELECT verb, s, o FROM equated"
        selection = writing.Selection(is_told, "SELECT id, type FROM names", "SELECT type, verb FROM literals", others)
        writing.save(self._facts, self._ontology, selection, path, format, self._warn)

    def find(self, query: Query) -> list[Found]:
        """A concept other than an etype or a data range must be the question that it ran with."""
        if self.clash:
            raise ClashError(self.clash)
        db, run, candidates = self._current(), self._run, list[Value]()
        found: Iterable[Any]
        if not isinstance(query, Concept):
            role = run.symbols.role(query)
            ends = "o, s" if is_inverse(role) else "s, o"
            pairs = db.rows(f"SELECT {ends} FROM renamed_links WHERE role = {role & ~1}")
            nodes = self._shown(end for pair in pairs for end in pair)
            found = ((nodes[one], nodes[other]) for one, other in pairs if one in nodes and other in nodes)
        elif is_data_range(query):
            found, candidates = self._values_in(query)
        else:
            label = run.symbols.label(query) if isinstance(query, Etype) else run.asked
            found = self._shown(
                db.column(f"SELECT id FROM names WHERE {among('type', run.nodes.having(label))}")
            ).values()
        dtypes = run.abstraction.store.dtypes
        for caveat in filter(None, (self.caveat, caveat_for(query, candidates, dtypes, self._open_values))):
            self._warn(caveat)
        return sorted(set(found), key=alphabetical)

    def __str__(self) -> str:
        lines = [f"Full expansion: {self.counts}", *map(str, self.unused)]
        return "\n".join([*lines, str(self.clash)] if self.clash else lines)

    def _current(self) -> Database:
        if self._facts.last_run is not self._run:
            self._saturate()
        return self._db

    def _saturate(self) -> None:
        self._facts.last_run = None
        run = self._run = StoredSaturation(self._facts, self._ontology, self._question)
        db, number, symbols = self._db, self._facts.verbs.number, run.symbols
        literals: dict[int, Any] = {label: each for label, each in symbols.concepts.items() if is_literal(each)}
        having = [
            *{
                (type_id, number(literals[label]))
                for type_id, labels in run.nodes.types.items()
                for label in labels & literals.keys()
                if symbols.existing_label(literals[label]) == label
            }
        ]
        roles = [(role, number(prop)) for prop, role in symbols.roles.items() if not isinstance(prop, Inverse)]
        db.put("literals", "type INTEGER, verb INTEGER", having)
        db.put("role_verbs", "role INTEGER, verb INTEGER", roles)
        db.put("derivable", "verb INTEGER", {(verb,) for _, verb in (*having, *roles)})
        if run.equality.has_synonyms:
            self._share()
        else:
            db.define("names", "SELECT id, type FROM nodes WHERE id >= 0")
            db.define("renamed_links", "SELECT * FROM links WHERE s >= 0 AND o >= 0")
            db.define("equated", "SELECT verb, s, o FROM facts LIMIT 0")
        db.define("typings", f"SELECT verb, id AS s, {NO_OBJECT} AS o FROM names JOIN literals USING (type)")
        db.define("named_links", "SELECT verb, s, o FROM renamed_links JOIN role_verbs USING (role)")
        self._facts.last_run = run

    def _share(self) -> None:
        """Each told synonym has the facts of all, and is said to be the same as the first of their names."""
        db = self._db
        db.define("told_synonyms", "SELECT id, root FROM synonyms WHERE id >= 0")
        db.define(
            "names",
            """SELECT coalesce(told_synonyms.id, nodes.id) AS id, type
            FROM nodes LEFT JOIN told_synonyms ON root = nodes.id WHERE nodes.id >= 0""",
        )
        db.define(
            "renamed_links",
            """SELECT role, coalesce(of_s.id, s) AS s, coalesce(of_o.id, o) AS o FROM links
            LEFT JOIN told_synonyms AS of_s ON of_s.root = s LEFT JOIN told_synonyms AS of_o ON of_o.root = o
            WHERE s >= 0 AND o >= 0""",
        )
        db.store(
            "equated",
            f"""SELECT {Sort.SAME:d} AS verb, s, o FROM (
                SELECT id AS o, first_value(id) OVER (PARTITION BY root
                    ORDER BY CASE WHEN starts_with(text, '_') THEN length(text) ELSE 0 END, rtrim(text, '>')) AS s
                FROM told_synonyms JOIN terms USING (id)
            ) AS pairs ANTI JOIN (
                SELECT s, o FROM facts WHERE {of_sort(Sort.SAME)}
                UNION SELECT o, s FROM facts WHERE {of_sort(Sort.SAME)}
            ) AS told USING (s, o) WHERE s <> o""",
        )

    def _counted(self, said: Iterable[Expression]) -> set[RoleId]:
        limits = (part for each in said for part in walk(each) if isinstance(part, AtMost | Exactly))
        return {self._run.symbols.role(each.property) for each in limits if isinstance(each.property, Attribute)}

    def _shown(self, ids: Iterable[int]) -> dict[int, Any]:
        """Those that are not anonymous."""
        wanted = set(ids)
        nodes = self._facts.nodes(wanted)
        self._facts.introduce(wanted)
        return {each: nodes[each] for each in wanted if not isinstance(nodes[each], Anonymous)}

    def _values_in(self, values: Concept) -> tuple[list[Value], list[Value]]:
        """Also gives a sample of all the values."""
        run, dtypes = self._run, self._run.abstraction.store.dtypes
        linked = f"SELECT 0 AS verb, o FROM links WHERE {among('role', run.values.roles)}"
        samples = [each.sample for each in classify(self._db, "candidates", linked, {0: [values]}, dtypes)]
        inside = [index for index, value in enumerate(samples) if dtypes.contains(values, value)]
        found = self._shown(self._db.column(f"SELECT o FROM candidates WHERE {among('class', inside)}"))
        unstored, forms = values_of(run.abstraction.run), {form for form, _ in run.abstraction.compiler.core}
        fitting = (each for each in unstored if ValueInstance(values, each) in forms or dtypes.contains(values, each))
        return [*found.values(), *fitting], [*samples, *unstored]
