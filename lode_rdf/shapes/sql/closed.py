"""The cells of the rules that count links. A check is handed the first entities of each, with their neighbours."""

from collections.abc import Collection

from lode_rdf.database.connection import among, union
from lode_rdf.database.sets import number_sets
from lode_rdf.database.values import classify
from lode_rdf.database.verbs import Sort
from lode_rdf.logic.concepts import HasSelf
from lode_rdf.logic.names import DATA, Concept, Inverse, Property, iri_of
from lode_rdf.shapes.closed_rules import SHOWN_LINKS, ClosedCheck, Count, DuplicateKey, Restriction, enough, outermost
from lode_rdf.shapes.sql.graph import StoredGraph, first


class ClosedCells:
    """Checks go by the names of their shapes. A set of synonyms is one node here."""

    def __init__(self, graph: StoredGraph) -> None:
        self._graph, self._db = graph, graph.db
        self._places = {kind: place for place, kind in enumerate(graph.kinds)}
        self._db.put(
            "kinds", "cell, kind INTEGER", ((cell, self._places[kind]) for cell, kind in graph.kind_of_cell.items())
        )
        self._tables: dict[object, str] = {}
        self._cells: dict[str, dict[int, int]] = {}  # of each entity that was taken
        self._sizes: dict[str, dict[int, int]] = {}
        self._twins: dict[str, dict[int, int]] = {}

    def size(self, shape: str, entities: list[int]) -> int:
        return sum(self._sizes[shape][cell] for cell in self.cells(shape, entities))

    def cells(self, shape: str, entities: list[int]) -> set[int]:
        return {self._cells[shape][each] for each in entities}

    def take(self, shape: str, check: ClosedCheck, most: int | None, cells: Collection[int] | None = None) -> None:
        """The first entities of these cells, or of all."""
        graph, taken, sizes = self._graph, self._cells.setdefault(shape, {}), self._sizes.setdefault(shape, {})
        fitting = [cell for cell, kind in graph.kind_of_cell.items() if graph.fits(kind, check.concept)]
        if not fitting:
            return
        heads = (
            f"SELECT id, kind, rank FROM entities JOIN kinds USING (cell) WHERE id = head AND {among('cell', fitting)}"
        )
        if isinstance(check, Count):
            keyed = f"SELECT id, key, CAST(NULL AS BIGINT) AS twin FROM {self._signatures(check.restriction)}"
        else:
            assert isinstance(check, DuplicateKey)
            keyed = f"SELECT id, 1 AS key, twin FROM {self._duplicates(shape, check, heads)}"
        rows = self._db.rows(
            f"""SELECT id, cell, count(*) OVER (PARTITION BY cell), twin FROM (
                SELECT id, kind, rank, twin, coalesce(key, 0) AS cell
                FROM ({heads}) AS heads LEFT JOIN ({keyed}) AS keyed USING (id)
            ) AS sorted WHERE {"TRUE" if cells is None else among("cell", cells)}
            {first(most, "cell", "kind, rank, id")}"""
        )
        nodes = {node for row in rows for node in (row[0], row[3]) if node is not None}
        ids = graph.take(nodes)
        for node, cell, size, twin in rows:
            taken[ids[node]], sizes[cell] = cell, size
            if twin is not None:
                self._twins.setdefault(shape, {})[ids[node]] = ids[twin]
        if isinstance(check, Count):
            self._take_neighbours(check.restriction, nodes)
        else:
            for prop in check.properties:
                self._take_links(prop, self._successors(prop, DATA), nodes, None)

    def hand_over(self, shape: str, check: ClosedCheck) -> None:
        check.entities = sorted(self._cells[shape], key=lambda node: (self._places[self._graph.kind[node]], node))
        if isinstance(check, DuplicateKey):
            check.twins = self._twins.get(shape, {})

    def _take_neighbours(self, restriction: Restriction, nodes: set[int]) -> None:
        filler, inner = _filler(restriction)
        is_last = not (inner or isinstance(restriction, HasSelf))  # then a few of each class decide as all would
        links = self._successors(restriction.property, filler)
        most = max(enough(restriction), SHOWN_LINKS) if is_last else None
        reached = self._take_links(restriction.property, links, nodes, most)
        for each in inner if reached else ():
            self._take_neighbours(each, reached)

    def _take_links(self, prop: Property, links: str, nodes: set[int], most: int | None) -> set[int]:
        self._db.put("wanted", "id", zip(nodes))
        rows = self._db.rows(
            f"""SELECT s, o FROM {links} JOIN ranks ON id = o WHERE s IN (SELECT id FROM wanted)
            {first(most, "s, class", "rank, o")}"""
        )
        ids = self._graph.take(target for _, target in rows)
        for subject, target in rows:
            self._graph.neighbours[prop].setdefault(ids[subject], set()).add(ids[target])
        return {target for _, target in rows}

    def _successors(self, prop: Property, filler: Concept) -> str:
        """A table `(s, o, class)`. The class of an entity is its kind, and that of a value is negative."""
        db, verbs = self._db, self._graph.stored.verbs
        links, values = (
            [n for n, each in verbs.of(sort).items() if each.iri == iri_of(prop)]
            for sort in (Sort.LINK, Sort.ATTRIBUTE)
        )
        start, end = ("o", "s") if isinstance(prop, Inverse) else ("s", "o")
        has_values = bool(values) and not isinstance(prop, Inverse)
        if (key := (prop, has_values and filler)) not in self._tables:
            parts = [
                f"""SELECT near.head AS s, far.head AS o, kind AS class FROM edges
                JOIN entities AS near ON near.id = {start} JOIN entities AS far ON far.id = {end}
                JOIN kinds ON kinds.cell = far.cell WHERE {among("verb", links)}"""
            ]
            if has_values:
                classify(db, "counted", "SELECT verb, o FROM edges", {values[0]: [filler]}, self._graph.schema.dtypes)
                parts.append(
                    "SELECT head, o, -1 - class FROM edges JOIN counted USING (verb, o) JOIN entities ON id = s"
                )
            self._tables[key] = db.new_name("successors")
            db.store(self._tables[key], f"SELECT DISTINCT * FROM ({union(parts)}) AS links")
        return self._tables[key]

    def _signatures(self, restriction: Restriction) -> str:
        """A table `(id, key)`: how many successors of each class a node has, up to enough. None makes the key 0."""
        if restriction in self._tables:
            return self._tables[restriction]
        db, (filler, inner) = self._db, _filler(restriction)
        links, nested = self._successors(restriction.property, filler), [*map(self._signatures, inner)]
        name = self._tables[restriction] = db.new_name("signatures")
        if isinstance(restriction, HasSelf):
            db.store(name, f"SELECT s AS id, 1 AS key FROM {links} WHERE s = o")
            return name
        keys = "".join(f", coalesce(inner_{n}.key, 0) AS key_{n}" for n in range(len(nested)))
        joins = (f"LEFT JOIN {table} AS inner_{n} ON inner_{n}.id = o" for n, table in enumerate(nested))
        columns = ", ".join(["class", *(f"key_{n}" for n in range(len(nested))), "amount"])
        db.store(
            "tallies",
            f"""SELECT s, class{keys}, least(count(*), {enough(restriction)}) AS amount
            FROM {links} {" ".join(joins)} GROUP BY ALL""",
        )
        tokens = db.rows(f"SELECT DISTINCT {columns} FROM tallies")
        db.put("tally_tokens", f"token INTEGER, {columns}", ((token, *row) for token, row in enumerate(tokens)))
        number_sets(db, name, f"SELECT s AS id, token FROM tallies JOIN tally_tokens USING ({columns})", len(tokens))
        return name

    def _duplicates(self, shape: str, check: DuplicateKey, heads: str) -> str:
        """A table `(id, twin)`: for each entity that shares a key, the first other one that has it."""
        if shape not in self._tables:
            db, tables = self._db, [self._successors(prop, DATA) for prop in check.properties]
            key = ", ".join(f"value_{n}" for n in range(len(tables)))
            joins = (
                f"JOIN (SELECT s AS id, o AS value_{n} FROM {each}) AS part_{n} USING (id)"
                for n, each in enumerate(tables)
            )
            db.define("holders", f"SELECT * FROM ({heads}) AS heads {' '.join(joins)}")
            shared = f"SELECT {key} FROM holders GROUP BY {key} HAVING count(*) > 1"
            db.store("sharers", f"SELECT * FROM holders JOIN ({shared}) AS shared USING ({key})")
            self._tables[shape] = db.new_name("twins")
            db.store(
                self._tables[shape],
                f"""SELECT id, twin FROM sharers JOIN (
                    SELECT {key}, id AS twin, kind AS twin_kind, rank AS twin_rank FROM sharers
                    {first(2, key, "kind, rank, id")}
                ) AS firsts USING ({key}) WHERE id <> twin {first(1, "id", "twin_kind, twin_rank, twin")}""",
            )
        return self._tables[shape]


def _filler(restriction: Restriction) -> tuple[Concept, list[Restriction]]:
    """With the restrictions that it holds in its turn."""
    return (DATA, []) if isinstance(restriction, HasSelf) else (restriction.filler, outermost(restriction.filler))
