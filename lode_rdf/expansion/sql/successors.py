"""Spells out anonymous successors in the database, where the abstraction cannot stand for them.

That is where a path between two told entities may mix real links with anonymous ones: a chain that goes out and comes
back, or that passes a nominal. As in memory, a cycle is cut below the deepest detour. No such node is ever written.
"""

from typing import NamedTuple

from lode_rdf.database.connection import Database
from lode_rdf.expansion.rules import rows
from lode_rdf.expansion.rules.symbols import EVERYTHING
from lode_rdf.expansion.sql.abstraction import Abstraction
from lode_rdf.expansion.sql.links import StoredLinks
from lode_rdf.expansion.sql.nodes import Messages, StoredNodes


class _Origin(NamedTuple):
    """The ∃ that led from a told node to a generated one."""

    depth: int
    ancestry: frozenset[rows.Existential]


class StoredSuccessors:
    def __init__(self, db: Database, abstraction: Abstraction, nodes: StoredNodes, links: StoredLinks) -> None:
        self._db, self._nodes, self._links = db, nodes, links
        self._rows = [row for row in abstraction.table.rows if isinstance(row, rows.Existential)]
        self._depth = abstraction.compiler.paths.deepest_detour()
        self._is_unbounded = _has_unbounded_paths(abstraction)
        self._origins = {_Origin(0, frozenset()): 0}
        self._lowest_id = 0
        self.cyclic: set[rows.Existential] = set()
        db.put("generated", "id, origin INTEGER", ())

    def grow(self) -> bool:
        """Give a successor to each node that lacks one and may have it. False if there is none."""
        db, types = self._db, self._nodes.types
        wants = [
            (type_id, number, row.role, row.filler)
            for number, row in enumerate(self._rows if self._depth or self._is_unbounded else ())
            for type_id, labels in types.items()
            if row.label in labels
        ]
        if not wants:
            return False
        db.put("wants", "type INTEGER, number INTEGER, role INTEGER, label INTEGER", wants)
        self._nodes.put_having("filling", {want[3] for want in wants})
        db.store(
            "lacking",
            f"""SELECT id AS s, number, coalesce(origin, 0) AS origin
            FROM nodes JOIN wants USING (type) LEFT JOIN generated USING (id)
            ANTI JOIN (
                SELECT s AS id, role, label FROM {self._links.arcs({want[2] for want in wants})} AS arcs
                JOIN nodes ON id = o JOIN filling USING (type)
            ) AS served USING (id, role, label)""",
        )
        messages = Messages()
        if not (served := self._to_serve(db.rows("SELECT DISTINCT origin, number FROM lacking"), messages)):
            return False
        db.put("serving", "origin INTEGER, number INTEGER, next INTEGER, role INTEGER, token INTEGER", served)
        db.store(
            "children",
            f"""SELECT role, s, {self._lowest_id - 1} - serial() AS o, next, token
            FROM lacking JOIN serving USING (origin, number)""",
        )
        (self._lowest_id,) = db.column("SELECT min(o) FROM children")
        db.store("generated", "SELECT * FROM generated UNION ALL SELECT o, next FROM children")
        self._links.add("SELECT role, s, o FROM children", {each[3] for each in served})
        messages.queries.append("SELECT o AS id, token FROM children")
        self._nodes.refine(messages)
        return True

    def _to_serve(self, lacking: list[tuple[int, ...]], messages: Messages) -> list[tuple[int, ...]]:
        origins = [*self._origins]
        wanted = [(origins[origin], self._rows[number], origin, number) for origin, number in lacking]
        self.cyclic.update(row for at, row, *_ in wanted if row in at.ancestry and at.depth >= self._depth)
        served: list[tuple[int, ...]] = []
        for at, row, origin, number in wanted:
            if at.depth < self._depth or (self._is_unbounded and not (at.depth and row in self.cyclic)):
                child = self._origins.setdefault(_Origin(at.depth + 1, at.ancestry | {row}), len(self._origins))
                served.append((origin, number, child, row.role, messages.token([row.filler, EVERYTHING])))
        return served


def _has_unbounded_paths(abstraction: Abstraction) -> bool:
    """Whether no depth is known to be enough, so that all successors are spelled out until a cycle comes round."""
    paths, properties = abstraction.compiler.paths, abstraction.table.symbols.properties
    composite = paths.rbox.composite
    if any(paths.far_reaching()) or any(paths.rbox.irregularities()):
        return True
    if composite and paths.nominals() and paths.mergeable:  # two entities may then share an anonymous successor
        return True
    for row in abstraction.table.rows:  # OWL 2 DL forbids these on a composite role, and automata do not serve them
        match row:
            case rows.AtMostOne(role=role) | rows.Loop(role=role) if properties[role] in composite:
                return True
            case rows.SharedLink(_, first, second) if composite & {properties[first], properties[second]}:
                return True
    return False
