"""Looks for facts that cannot hold together, and has the expansion in memory explain them from the facts nearby."""

from collections.abc import Iterator

from lode_rdf.database.connection import Row, among
from lode_rdf.database.facts import NO_OBJECT
from lode_rdf.database.values import store_senses
from lode_rdf.database.verbs import Sort, of_sort
from lode_rdf.expansion.expansion import expand
from lode_rdf.expansion.memory.clashes import clashes
from lode_rdf.expansion.results import Clash
from lode_rdf.expansion.rules import rows
from lode_rdf.expansion.rules.rows import Why
from lode_rdf.expansion.rules.symbols import RoleId
from lode_rdf.expansion.sql.saturation import StoredSaturation
from lode_rdf.logic.names import BOTTOM, Anonymous, Individual, Value
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Instance

_MOST_FACTS = 200_000  # that are taken into memory for an explanation
_WIDTHS = (2, 30, 1000)  # how many like neighbours of each node are taken, in one attempt after another


class Clashes:
    def __init__(self, run: StoredSaturation, ontology: Ontology, *, unique_names: bool) -> None:
        self._run, self._db, self._ontology, self._unique_names = run, run.facts.db, ontology, unique_names
        self._limits = [row for row in run.abstraction.table.rows if isinstance(row, rows.TwoValues)]
        self.incomparable: set[RoleId] = set()  # the attributes of which a node has two values that may be one

    def find(self, counted: set[RoleId]) -> Clash | None:
        """`counted` are the attributes under a ≤."""
        self._store_forks(counted)
        for why, suspects in self._breaches():
            if nodes := self._db.column(f"{suspects} LIMIT 1"):
                return self._explained(why, nodes[0])
        if inference := next(clashes(self._run.abstraction.store, unique_names=False), None):
            return self._explained(inference.why, None)  # at an anonymous entity, or between concrete nodes
        return None

    def _store_forks(self, counted: set[RoleId]) -> None:
        db = self._db
        self._forking = (counted | {row.role for row in self._limits}) & self._run.links.roles
        if self._forking:
            db.store(
                "forks",
                f"""SELECT role, s, o FROM links SEMI JOIN (
                    SELECT role, s FROM links WHERE {among("role", self._forking)} GROUP BY role, s HAVING count(*) > 1
                ) AS several USING (role, s)""",
            )
            store_senses(db, "fork_senses", "SELECT o FROM forks")
            open_roles = "SELECT DISTINCT role FROM forks JOIN fork_senses ON id = o WHERE NOT is_known"
            self.incomparable = set(db.column(open_roles))

    def _breaches(self) -> Iterator[tuple[Why, str]]:
        """Each with the query for the nodes that break it."""
        run, types = self._run, self._run.nodes.types
        for row in run.abstraction.table.rows:
            match row:
                case rows.Contradiction(why, opposed):
                    if breaking := [each for each, labels in types.items() if labels.issuperset(opposed)]:
                        yield why, f"SELECT id FROM nodes WHERE {among('type', breaking)} ORDER BY id DESC"
                case rows.TwoValues(why, label, role) if role in self._forking:
                    yield (
                        why,
                        f"""SELECT s FROM forks JOIN fork_senses ON id = o WHERE role = {role} AND is_known
                        AND s IN (SELECT id FROM nodes WHERE {among("type", run.nodes.having(label))})
                        GROUP BY s HAVING count(DISTINCT sense) > 1""",
                    )
                case rows.SharedLink(why, first, second) if run.links.roles >= {first & ~1, second & ~1}:
                    one, other = (run.links.arcs([role]) for role in (first, second))
                    if first in run.values.roles:
                        store_senses(self._db, "senses", f"SELECT o FROM links WHERE role IN ({first}, {second})")
                        one, other = (
                            f"(SELECT s, sense AS o FROM {each} AS arcs JOIN senses ON id = o)" for each in (one, other)
                        )
                    yield why, f"SELECT s FROM {one} AS one JOIN {other} AS other USING (s, o)"
        if run.equality.has_synonyms:
            yield (
                Why(),
                f"""SELECT of_s.root FROM facts
                JOIN synonyms AS of_s ON of_s.id = s JOIN synonyms AS of_o ON of_o.id = o
                WHERE {of_sort(Sort.DIFFERENT)} AND of_s.root = of_o.root""",
            )
        if run.equality.has_synonyms and self._unique_names:
            named = "synonyms JOIN terms USING (id) WHERE starts_with(text, '<')"
            yield Why(), f"SELECT root FROM {named} GROUP BY root HAVING count(*) > 1"

    def _explained(self, why: Why, node: int | None) -> Clash:
        """Nodes of one type are much alike, so the search starts at the clash, and then at one node of each type."""
        db = self._db
        db.define(
            "typed_names",
            """SELECT coalesce(synonyms.id, nodes.id) AS id, nodes.id AS root, type
            FROM nodes LEFT JOIN synonyms ON root = nodes.id""",
        )
        starts = [f"SELECT id FROM typed_names WHERE root = {node}"] if node is not None and node >= 0 else []
        with db.working("Explaining the clash"):
            for width in _WIDTHS:
                each_type = f"""SELECT id FROM typed_names WHERE id >= 0
                    QUALIFY row_number() OVER (PARTITION BY type ORDER BY id) <= {width}"""
                for start in (*starts, each_type):
                    if clash := self._search(start, width):
                        return clash
        culprit: Individual = Anonymous(self._ontology.last_anonymous() + 1)
        if node is not None and node >= 0 and not isinstance(found := self._run.facts.nodes([node])[node], Value):
            culprit = found
        return Clash((Instance(BOTTOM, culprit),), why.statements, (), self._ontology.sources_of(why.statements))

    def _search(self, start: str, width: int) -> Clash | None:
        """Take in the facts around some nodes, further and further, until they clash."""
        db, facts = self._db, dict[Row, None]()
        frontier = set(db.column(start))
        seen, tried = set(frontier), 0
        while frontier and len(facts) < _MOST_FACTS:
            found, synonyms = self._around(frontier, width)
            facts.update(dict.fromkeys(found))
            frontier = {end for row in found for end in row[1:3] if end != NO_OBJECT}.union(synonyms) - seen
            seen |= frontier
            if len(facts) >= 2 * tried or not frontier:
                tried = len(facts)
                if clash := self._in_memory([*facts]):
                    return clash
        return None

    def _around(self, frontier: set[int], width: int) -> tuple[list[Row], list[int]]:
        db = self._db
        db.put("frontier", "id", ((each,) for each in frontier))
        found = db.rows(
            f"""SELECT verb, s, o, place FROM (
                SELECT verb, s, o, place, s AS near, o AS far, 0 AS way FROM facts WHERE s IN (SELECT id FROM frontier)
                UNION ALL SELECT verb, s, o, place, o, s, 1 FROM facts WHERE o IN (SELECT id FROM frontier)
            ) AS touching LEFT JOIN typed_names ON id = far WHERE NOT {of_sort(Sort.NOTE, Sort.DECLARED)}
            QUALIFY row_number() OVER (PARTITION BY near, verb, way, type ORDER BY place, far) <= {width}"""
        )
        synonyms = db.column(
            f"""SELECT id FROM synonyms WHERE id >= 0
            AND root IN (SELECT root FROM synonyms WHERE id IN (SELECT id FROM frontier))
            QUALIFY row_number() OVER (PARTITION BY root ORDER BY id) <= {width}"""
        )
        return found, synonyms

    def _in_memory(self, found: list[Row]) -> Clash | None:
        facts, nearby = self._run.facts, self._run.schema.copy()
        found.sort(key=lambda row: (row[3] is not None, row[3] or 0))
        for row, statement in zip(found, facts.statements(found), strict=True):
            nearby.add(statement, source=facts.source(row[3]))
        return expand(nearby, full=True, unique_names=self._unique_names).clash
