"""Which nodes are one. `synonyms(id, root)` has each node that was merged, and the one that stands for it.

That is the one with the largest id, and so a told one before a generated one, whose ids are negative.
"""

from collections.abc import Collection, Iterator

from lode_rdf.database.connection import Database, among, union
from lode_rdf.database.sets import components
from lode_rdf.database.values import store_senses
from lode_rdf.expansion.rules.rows import AtMostOne, Identifies
from lode_rdf.expansion.sql.abstraction import Abstraction
from lode_rdf.expansion.sql.links import StoredLinks
from lode_rdf.expansion.sql.nodes import Messages, StoredNodes
from lode_rdf.logic.names import Attribute

NAMED = """SELECT coalesce(root, id) AS id FROM terms LEFT JOIN synonyms USING (id) WHERE starts_with(text, '<')"""


class Equality:
    def __init__(self, db: Database, abstraction: Abstraction, nodes: StoredNodes, links: StoredLinks) -> None:
        self._db, self._abstraction, self._nodes, self._links = db, abstraction, nodes, links
        self._limits = [row for row in abstraction.table.rows if isinstance(row, AtMostOne)]
        self._keys = [row for row in abstraction.table.rows if isinstance(row, Identifies)]
        self.has_synonyms = False
        db.put("synonyms", "id, root", ())

    def merge(self, pairs: Collection[str]) -> bool:
        """Make one node of each `(a, b)`. False if each is one already."""
        db = self._db
        if not pairs or not components(db, "merged", union(pairs)):
            return False
        self.has_synonyms = True
        db.store(
            "synonyms",
            """SELECT synonyms.id, coalesce(merged.root, synonyms.root) AS root
            FROM synonyms LEFT JOIN merged ON merged.id = synonyms.root UNION SELECT id, root FROM merged""",
        )
        self._links.rename("merged")
        db.define("losers", "SELECT id, root, type FROM merged JOIN nodes USING (id) WHERE id <> root")
        messages = Messages()
        tokens = [(each, messages.token(type_id=each)) for each in db.column("SELECT DISTINCT type FROM losers")]
        db.put("bequests", "type INTEGER, token INTEGER", tokens)
        messages.queries.append("SELECT root AS id, token FROM losers JOIN bequests USING (type)")
        db.define(
            "survivors", "SELECT * FROM nodes ANTI JOIN (SELECT id FROM merged WHERE id <> root) AS gone USING (id)"
        )
        self._nodes.refine(messages, kept="survivors")
        return True

    def by_nominals(self) -> Iterator[str]:
        groups = [*self._abstraction.synonyms(self._nodes.types)]
        if groups:
            rows = ((each, number) for number, types in enumerate(groups) for each in types)
            self._db.put("alike", "type INTEGER, number INTEGER", rows)
            yield "SELECT id AS a, max(id) OVER (PARTITION BY number) AS b FROM nodes JOIN alike USING (type)"

    def by_counting(self) -> Iterator[str]:
        """It leaves `counted(number, s, o, s_type, o_type)`: the links that each ≤1 counts."""
        db, limits = self._db, dict(self._limits_at_work())
        if not limits:
            return
        rows = ((number, row.label, row.role, row.filler) for number, row in limits.items())
        db.put("limits", "number INTEGER, needed INTEGER, role INTEGER, filler INTEGER", rows)
        self._nodes.put_having("limited", {label for row in limits.values() for label in (row.label, row.filler)})
        db.store(
            "counted",
            f"""SELECT number, s, o, of_s.type AS s_type, of_o.type AS o_type
            FROM {self._links.arcs({row.role for row in limits.values()})} AS arcs JOIN limits USING (role)
            JOIN nodes AS of_s ON of_s.id = s JOIN nodes AS of_o ON of_o.id = o
            JOIN limited AS at_s ON at_s.type = of_s.type AND at_s.label = needed
            JOIN limited AS at_o ON at_o.type = of_o.type AND at_o.label = filler""",
        )
        yield """SELECT o AS a, b FROM counted
            JOIN (SELECT number, s, max(o) AS b FROM counted GROUP BY number, s HAVING count(*) > 1) AS forks
            USING (number, s)"""

    def inherit(self) -> tuple[bool, bool]:
        """After `by_counting` found no pair: each counted neighbour is also the anonymous one, if there is any.

        Says whether a node got a label, and whether there is a new link.
        """
        if not any(self._limits_at_work()):
            return False, False
        db, messages, tokens, roles = self._db, Messages(), [], set[tuple[int, ...]]()
        for number, s_type, o_type in db.rows("SELECT DISTINCT number, s_type, o_type FROM counted"):
            row = self._limits[number]
            if heir := self._abstraction.heir(row, s_type):
                if not heir.labels <= self._abstraction.types[o_type].labels:
                    tokens.append((number, s_type, o_type, messages.token(heir.labels)))
                roles.update((number, s_type, role) for role in heir.roles - self._links.above(row.role))
        has_labels = has_links = False
        if roles:
            db.put("inherited", "number INTEGER, s_type INTEGER, role INTEGER", roles)
            arcs = "SELECT role, s, o FROM counted JOIN inherited USING (number, s_type)"
            has_links = self._links.add(arcs, {role for *_, role in roles})
        if tokens:
            db.put("inherited", "number INTEGER, s_type INTEGER, o_type INTEGER, token INTEGER", tokens)
            messages.queries.append("SELECT o AS id, token FROM counted JOIN inherited USING (number, s_type, o_type)")
            has_labels = self._nodes.refine(messages)
        return has_labels, has_links

    def by_keys(self) -> Iterator[str]:
        db, properties = self._db, self._abstraction.table.symbols.properties
        keys = [
            row
            for row in self._keys
            if self._nodes.having(row.label) and all(role & ~1 in self._links.roles for role in row.key)
        ]
        if not keys:
            return
        roles = {role for row in keys for role in row.key}
        attributes = {role for role in roles if isinstance(properties[role], Attribute)}
        store_senses(db, "senses", f"SELECT o FROM links WHERE {among('role', attributes)}")
        db.store("named", f"SELECT DISTINCT id FROM ({NAMED}) AS names")
        db.define("identifiers", "SELECT id, sense FROM senses UNION ALL SELECT id, CAST(id AS VARCHAR) FROM named")
        for row in keys:
            joins = (
                f"""JOIN (SELECT s, sense AS sense_{n} FROM {self._links.arcs([role])} AS arcs
                    JOIN identifiers ON id = o) AS part_{n} ON part_{n}.s = id"""
                for n, role in enumerate(row.key)
            )
            senses = ", ".join(f"sense_{n}" for n in range(len(row.key)))
            yield f"""SELECT id AS a, max(id) OVER ({senses and f"PARTITION BY {senses}"}) AS b
                FROM nodes JOIN named USING (id) {" ".join(joins)}
                WHERE {among("type", self._nodes.having(row.label))}"""

    def _limits_at_work(self) -> Iterator[tuple[int, AtMostOne]]:
        for number, row in enumerate(self._limits):
            if row.role & ~1 in self._links.roles and self._nodes.having(row.label) and self._nodes.having(row.filler):
                yield number, row
