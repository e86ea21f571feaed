"""The real links, closed under sub-properties and chains.

`links(role, s, o)` has each once, under the role of its property. An *arc* is a link under either of its two roles.
"""

from collections import defaultdict
from collections.abc import Collection

from lode_rdf.database.connection import Database, among
from lode_rdf.expansion.rules.rows import Composition, Row, SubRole
from lode_rdf.expansion.rules.symbols import RoleId, flipped
from lode_rdf.logic.graphs import reachable


class StoredLinks:
    def __init__(self, db: Database, rows: Collection[Row], told: dict[int, RoleId]) -> None:
        """`told` has the role of each verb."""
        self._db = db
        self.roles = set(told.values())  # those that may have a link
        self._wider: defaultdict[RoleId, set[RoleId]] = defaultdict(set)
        for row in rows:
            if isinstance(row, SubRole):
                self._wider[row.role].add(row.result)
                self._wider[flipped(row.role)].add(flipped(row.result))
        self._chains = [row for row in rows if isinstance(row, Composition)]
        db.put("told_roles", "verb INTEGER, role INTEGER", told.items())
        db.put("chains", "first INTEGER, second INTEGER, result INTEGER", map(_steps, self._chains))
        db.define("told_links", "SELECT role, s, o FROM facts JOIN told_roles USING (verb)")
        db.store("derived_links", "SELECT * FROM told_links LIMIT 0")
        db.define("links", "SELECT * FROM told_links UNION ALL SELECT * FROM derived_links")
        self._add(f"SELECT * FROM told_links WHERE {among('role', self._wider)}", self.roles & self._wider.keys())
        self._close("links")

    def above(self, role: RoleId) -> set[RoleId]:
        """The role itself included."""
        return reachable([role], self._wider)

    def arcs(self, roles: Collection[RoleId]) -> str:
        """The query for the arcs of some roles, which spares the database a look at the others."""
        return f"({_both_ways('links', roles)})"

    def add(self, arcs: str, roles: Collection[RoleId]) -> bool:
        """Add some arcs of these roles, and what they imply. False if none is new."""
        if is_new := self._add(arcs, roles):
            self._close("new_links")
        return is_new

    def rename(self, merged: str) -> None:
        """Put each end's `root` in its place, from a table `(id, root)`."""
        self._db.store(
            "derived_links",
            f"""SELECT DISTINCT role, coalesce(of_s.root, s) AS s, coalesce(of_o.root, o) AS o FROM links
            LEFT JOIN {merged} AS of_s ON of_s.id = s LEFT JOIN {merged} AS of_o ON of_o.id = o""",
        )
        self._db.define("links", "SELECT * FROM derived_links")
        self._close("links")

    def _add(self, arcs: str, roles: Collection[RoleId]) -> bool:
        db, implied = self._db, [(role, wider) for role in roles for wider in self.above(role)]
        if not implied:
            return False
        results = {wider & ~1 for _, wider in implied}
        db.put("implied", "role INTEGER, wider INTEGER", implied)
        db.store(
            "new_links",
            f"""SELECT DISTINCT role, s, o FROM (
                SELECT wider - wider % 2 AS role, CASE WHEN wider % 2 = 0 THEN s ELSE o END AS s,
                    CASE WHEN wider % 2 = 0 THEN o ELSE s END AS o
                FROM ({arcs}) AS given JOIN implied USING (role)
            ) AS found ANTI JOIN (SELECT * FROM links WHERE {among("role", results)}) AS known USING (role, s, o)""",
        )
        if db.is_empty("new_links"):
            return False
        db.append("derived_links", "SELECT * FROM new_links")
        self.roles |= results
        return True

    def _close(self, new: str) -> None:
        """Each round joins the new links to all, so the length of the paths that are known doubles."""
        while chains := [row for row in self._chains if self.roles >= {row.first & ~1, row.second & ~1}]:
            firsts, seconds = {row.first for row in chains}, {row.second for row in chains}
            joins = (
                f"""SELECT result AS role, one.s, other.o FROM ({_both_ways(left, firsts)}) AS one
                JOIN chains ON first = one.role
                JOIN ({_both_ways(right, seconds)}) AS other ON other.role = second AND other.s = one.o"""
                for left, right in dict.fromkeys([(new, "links"), ("links", new)])
            )
            if not self._add(" UNION ".join(joins), {row.result for row in chains}):
                return
            new = "new_links"


def _steps(row: Composition) -> tuple[RoleId, ...]:
    return row.first, row.second, row.result


def _both_ways(links: str, roles: Collection[RoleId]) -> str:
    forward, backward = (among("role", (role - way for role in roles if role % 2 == way)) for way in (0, 1))
    return f"""SELECT role, s, o FROM {links} WHERE {forward}
        UNION ALL SELECT role + 1, o, s FROM (SELECT * FROM {links} WHERE {backward}) AS backward"""
