"""An entity graph whose facts are in a database, and of which memory holds a sample.

    entities(id, head, rank, cell)     each name of an entity; `head` is the one that stands for its synonyms
    typings(verb, s), edges(verb, s, o), ranks(id, rank), value_classes(verb, o, class)

The sample's ids sort as memory's would, so its first nodes and links are those that a report in memory starts with.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from lode_rdf.database.connection import Row, among
from lode_rdf.database.facts import LATE, StoredFacts, ranks
from lode_rdf.database.sets import components, number_sets
from lode_rdf.database.values import classify
from lode_rdf.database.verbs import Sort, Verb, of_sort
from lode_rdf.logic.facts import Pair
from lode_rdf.logic.names import Anonymous, Attribute, Entity, Etype, Name, Node, ObjectProperty, Property, Value
from lode_rdf.shapes.entity_graph import EntityGraph, Kind
from lode_rdf.shapes.schema import Schema, by_iri
from lode_rdf.shapes.sql.metadata import store_metadata

_IS_ENTITY, _IS_LINKED = 0, 1  # the first two tokens of a cell; the others are its types and names


class LinkCell(NamedTuple):
    verb: int
    subject: int  # the cell of an entity
    target: int  # likewise, or the class of a value


def first(most: int | None, cell: str, order: str) -> str:
    """The clause that keeps so many rows of each cell, or all."""
    return "" if most is None else f"QUALIFY row_number() OVER (PARTITION BY {cell} ORDER BY {order}) <= {most}"


class StoredGraph(EntityGraph):
    def __init__(self, schema: Schema, stored: StoredFacts) -> None:
        self.stored, self.db = stored, stored.db
        self._define_told(self._read(schema))
        self._drop_stored_metadata()
        self.nodes, self.members, self.kind, self.entities = {}, {}, {}, set()
        self.links = {iri: set() for iri in self.links}  # their order stays
        self.sample_ids: dict[int, int] = {}  # by stored id
        self.neighbours: defaultdict[Property, dict[int, set[int]]] = defaultdict(dict)
        self.cell_of: dict[int, int] = {}
        self.cell_of_link: dict[tuple[str, Pair], LinkCell] = {}
        self._sort_entities()
        self._sort_links()
        self.links = {iri: pairs for iri, pairs in self.links.items() if pairs}

    def successors(self, prop: Property) -> dict[int, set[int]]:
        """Only those that `closed` has taken in."""
        return self.neighbours[prop]

    def take(self, ids: Iterable[int]) -> dict[int, int]:
        """Add nodes to the sample, each entity with all its names and types. Gives the sample's ids."""
        db, known = self.db, self.sample_ids
        if not (new := {each for each in ids if each not in known}):
            return known
        db.put("taken", "id", zip(new))
        names = db.rows(
            """SELECT id, rank, head, cell FROM entities
            WHERE head IN (SELECT head FROM entities WHERE id IN (SELECT id FROM taken))"""
        )
        values = new - {row[0] for row in names}
        db.put("taken", "id", zip(new.union(row[0] for row in names)))
        found = names + (db.rows("SELECT id, rank FROM ranks WHERE id IN (SELECT id FROM taken)") if values else [])
        nodes = self.stored.nodes(row[0] for row in found)
        for node, rank, *_ in found:
            known[node] = rank << 64 | node
            self.nodes[known[node]] = nodes[node]
        synonyms: defaultdict[int, list[int]] = defaultdict(list)
        for node, _, head, cell in sorted(
            names, key=lambda row: (isinstance(nodes[row[0]], Anonymous), row[1], row[0])
        ):
            self.kind[known[node]], self.cell_of[known[node]] = self.kind_of_cell[cell], cell
            synonyms[head].append(known[node])
        self.synonyms.update((each, group) for group in synonyms.values() if group[1:] for each in group)
        for verb, node in db.rows("SELECT verb, s FROM typings WHERE s IN (SELECT id FROM taken)"):
            self.members.setdefault(self.stored.verbs[verb], set()).add(known[node])
        return known

    def take_entities(self, cells: Collection[int], most: int | None) -> None:
        """The first of each cell become members of their kinds."""
        heads = f"SELECT id FROM entities WHERE id = head AND {among('cell', cells)} {first(most, 'cell', 'rank, id')}"
        self._add_heads(self.db.column(heads) if cells else [])

    def take_typed(self, etypes: Collection[Etype], most: int | None) -> None:
        if etypes:
            typed = f"""SELECT verb, arg_min(id, rank) AS id, min(rank) AS rank FROM typings JOIN entities ON id = s
                WHERE {among("verb", map(self.stored.verbs.number, etypes))} GROUP BY verb, head"""
            self.take(self.db.column(f"SELECT id FROM ({typed}) AS typed {first(most, 'verb', 'rank, id')}"))

    def take_links(self, cells: Collection[LinkCell], most: int | None, subjects: str = "entities") -> None:
        if cells:
            self.db.put("wanted_cells", "verb INTEGER, s_cell, o_cell", cells)
            self._add_links(
                f"""SELECT verb, s_cell, o_cell, s, o FROM ({_sorted_links(subjects)}) AS sorted
                JOIN wanted_cells USING (verb, s_cell, o_cell) JOIN ranks ON id = o
                {first(most, "verb, s_cell, o_cell", "s_rank, s, rank, o")}"""
            )

    def _define_told(self, same: list[list[int]]) -> None:
        """The stored facts, and those that only the compound statements and the raw triples give."""
        db, entities = self.db, sorted(self.entities)
        db.put("compound_facts", "verb INTEGER, s, o", self.stored.encoded(self._compound_facts(same)))
        ids = self.stored.ids(self.nodes[each] for each in entities)
        db.put("late", "id, rank", ((ids[self.nodes[each]], LATE // 2 + each) for each in entities))
        db.store("more_facts", "SELECT DISTINCT * FROM compound_facts ANTI JOIN facts USING (verb, s, o)")
        db.store("ranks", ranks("SELECT id, rank, FALSE FROM late"))
        db.define(
            "all_told",
            f"""SELECT verb, s, o FROM facts WHERE NOT {of_sort(Sort.NOTE, Sort.DIFFERENT)}
            UNION ALL SELECT verb, s, o FROM more_facts""",
        )
        db.define("told", "SELECT * FROM all_told")
        db.define(
            "entity_ids",
            f"SELECT s AS id FROM all_told UNION ALL SELECT o FROM all_told WHERE {of_sort(Sort.LINK, Sort.SAME)}",
        )

    def _compound_facts(self, same: list[list[int]]) -> Iterator[tuple[Verb, Node, Node | None]]:
        nodes, facts = self.nodes, self.facts
        yield from ((Sort.DECLARED, nodes[each], None) for each in self.entities - facts.individuals())
        yield from ((Sort.SAME, nodes[one], nodes[other]) for names in same for one, other in pairwise(names))
        for etype, members in self.members.items():
            yield from ((etype, nodes[each], None) for each in members - facts.members.get(etype, set()))
        for iri, pairs in self.links.items():
            for one, other in pairs.difference(
                *(facts.links.get(kind(iri), ()) for kind in (ObjectProperty, Attribute))
            ):
                yield (
                    Attribute(iri) if isinstance(nodes[other], Value) else ObjectProperty(iri),
                    nodes[one],
                    nodes[other],
                )

    def _drop_stored_metadata(self) -> None:
        db = self.db
        if store_metadata(self.stored, self.schema):
            is_link = of_sort(Sort.LINK, Sort.ATTRIBUTE)
            db.store("entity_ids", "SELECT id FROM entity_ids EXCEPT SELECT id FROM metadata")
            db.define(
                "told",
                f"""SELECT verb, s, o FROM all_told ANTI JOIN metadata ON metadata.id = s
                    LEFT JOIN headers ON headers.id = s WHERE headers.id IS NULL OR NOT {is_link}
                UNION ALL SELECT {Sort.DECLARED:d}, id, id FROM entity_ids""",
            )
        db.define("edges", f"SELECT * FROM told WHERE {of_sort(Sort.LINK, Sort.ATTRIBUTE)}")

    def _marks(self) -> list[tuple[Name, int]]:
        """The built-in types and the names that the schema gives to some entities, each with the entity's id."""
        typings = [(Entity(each.iri) if isinstance(each, Name) else each, iri) for each, iri in self._builtin_typings()]
        named = [*map(Entity, self._iris_of_the_schema())]
        ids = self.stored.ids([*(node for node, _ in typings), *named])
        self.db.put("candidates", "id", zip({ids[node] for node in (*(node for node, _ in typings), *named)}))
        used = set(
            self.db.column(
                """SELECT DISTINCT id FROM entity_ids WHERE id IN (
                    SELECT id FROM candidates
                    UNION ALL SELECT id FROM terms WHERE starts_with(text, '<http://www.w3.org/')
                )"""
            )
        )
        nodes = self.stored.nodes(used)
        built_in = (nodes[each] for each in used if isinstance(nodes[each], Entity) and nodes[each].is_builtin)
        marks = [
            *((Etype(iri), ids[node]) for node, iri in typings),
            *((each, ids[each]) for each in (*named, *built_in)),
        ]
        return [(mark, node) for mark, node in marks if node in used]

    def _sort_entities(self) -> None:
        db, verbs, marks = self.db, self.stored.verbs, self._marks()
        db.put(
            "more_typings", "verb INTEGER, s", ((verbs.number(each), s) for each, s in marks if isinstance(each, Etype))
        )
        db.define(
            "typings", f"SELECT verb, s FROM told WHERE {of_sort(Sort.MEMBER)} UNION ALL SELECT * FROM more_typings"
        )
        etypes, names = verbs.of(Sort.MEMBER), [(each, s) for each, s in marks if isinstance(each, Entity)]
        meanings = [None, None, *etypes.values(), *(name for name, _ in names)]
        db.put("type_tokens", "verb INTEGER, token INTEGER", ((verb, n) for n, verb in enumerate(etypes, 2)))
        db.put("name_tokens", "id, token INTEGER", ((s, n) for n, (_, s) in enumerate(names, 2 + len(etypes))))
        tokens = f"""SELECT s AS id, CASE WHEN {of_sort(Sort.LINK, Sort.ATTRIBUTE)}
                THEN {_IS_LINKED} ELSE {_IS_ENTITY} END AS token FROM told WHERE NOT {of_sort(Sort.MEMBER)}
            UNION ALL SELECT o, CASE WHEN {of_sort(Sort.LINK)} THEN {_IS_LINKED} ELSE {_IS_ENTITY} END
                FROM told WHERE {of_sort(Sort.LINK, Sort.SAME)}
            UNION ALL SELECT s, token FROM typings JOIN type_tokens USING (verb) UNION ALL SELECT * FROM name_tokens"""
        members = "SELECT id, id AS head, key FROM cells"
        if components(db, "same", f"SELECT s AS a, o AS b FROM told WHERE {of_sort(Sort.SAME)}"):
            db.store(
                "heads",
                """SELECT id, first_value(id) OVER (PARTITION BY root ORDER BY starts_with(text, '_'), rank, id) AS head
                FROM same JOIN ranks USING (id) JOIN terms USING (id)""",
            )
            tokens = f"SELECT coalesce(head, id) AS id, token FROM ({tokens}) AS tokens LEFT JOIN heads USING (id)"
            members = """SELECT coalesce(heads.id, cells.id) AS id, cells.id AS head, key
                FROM cells LEFT JOIN heads ON head = cells.id"""
        tokens_of = number_sets(db, "cells", tokens, len(meanings))
        db.store("entities", f"SELECT id, head, rank, key AS cell FROM ({members}) AS members JOIN ranks USING (id)")
        db.drop("cells", "same", "heads")
        census = db.rows(
            """SELECT cell, count(*) FILTER (WHERE id = head), arg_min(id, CASE WHEN id = head THEN rank END)
            FROM entities GROUP BY cell ORDER BY min(rank)"""
        )
        kinds: dict[frozenset[Name], Kind] = {}
        self.kind_of_cell: dict[int, Kind] = {}
        for cell, *_ in census:
            marked = frozenset(filter(None, (meanings[token] for token in tokens_of(cell))))
            types, own = (tuple(by_iri(each for each in marked if isinstance(each, kind))) for kind in (Etype, Entity))
            self.kind_of_cell[cell] = kinds.setdefault(marked, Kind(types, own, []))  # type: ignore[arg-type]
        self.kinds = [*kinds.values()]
        self.sizes: dict[int, int] = {cell: size for cell, size, _ in census}
        self._first_heads = [head for *_, head in census]

    def _sort_links(self) -> None:
        db, verbs, schema = self.db, self.stored.verbs, self.schema
        ranges = {
            n: [arrow.target for arrow in schema.arrows(each.iri)] for n, each in verbs.of(Sort.ATTRIBUTE).items()
        }
        classify(db, "value_classes", "SELECT verb, o FROM edges", ranges, schema.dtypes)
        census = db.rows(
            f"""SELECT verb, s_cell, o_cell, count(*), arg_min(s, s_rank)
            FROM ({_sorted_links("entities")}) AS sorted GROUP BY ALL"""
        )
        self.link_sizes = {LinkCell(*row[:3]): row[3] for row in census}
        self.link_counts, self.value_counts = Counter(), Counter()
        for cell, size in self.link_sizes.items():
            self.link_counts[verbs[cell.verb].iri] += size
            self.value_counts[verbs[cell.verb].iri] += size * isinstance(verbs[cell.verb], Attribute)
        self.node_count = sum(self.sizes.values()) + db.column("SELECT count(DISTINCT o) FROM value_classes")[0]
        db.put("first_subjects", "id", zip({row[4] for row in census}))
        db.store("subjects", "SELECT * FROM entities WHERE id IN (SELECT id FROM first_subjects)")
        self.take_links(self.link_sizes, 1, "subjects")
        self._add_heads(self._first_heads)

    def _add_heads(self, heads: list[int]) -> None:
        ids = self.take(heads)
        for head in heads:
            self.kind[ids[head]].members.append(ids[head])
        for kind in self.kinds:
            kind.members[:] = sorted(set(kind.members))
        if not (untyped := [head for head in heads if not self.kind[ids[head]].etypes]):
            return
        # An entity with no etype is shown with its first link.
        db, props = self.db, self.stored.verbs.of(Sort.LINK, Sort.ATTRIBUTE)
        places = {iri: place for place, iri in enumerate(sorted({prop.iri for prop in props.values()}))}
        db.put("verb_places", "verb INTEGER, place", ((verb, places[prop.iri]) for verb, prop in props.items()))
        db.put("untyped", "head", zip(untyped))
        db.store("untyped_names", "SELECT id, head FROM entities WHERE head IN (SELECT head FROM untyped)")
        db.store(
            "first_links",
            f"""SELECT verb, s, o FROM (
                SELECT verb, s, o, head FROM edges JOIN untyped_names ON id = s
                UNION ALL SELECT verb, s, o, head FROM edges JOIN untyped_names ON id = o
            ) AS touching JOIN verb_places USING (verb)
            JOIN ranks AS of_s ON of_s.id = s JOIN ranks AS of_o ON of_o.id = o
            {first(1, "head", "place, of_s.rank, s, of_o.rank, o")}""",
        )
        self._add_links(
            f"SELECT verb, s_cell, o_cell, s, o FROM ({_sorted_links('entities', 'first_links')}) AS sorted"
        )

    def _add_links(self, query: str) -> None:
        rows: list[Row] = self.db.rows(query)
        ids = self.take(end for row in rows for end in row[3:])
        for *cell, subject, target in rows:
            iri, link = self.stored.verbs[cell[0]].iri, (ids[subject], ids[target])
            self.links.setdefault(iri, set()).add(link)
            self.cell_of_link[iri, link] = LinkCell(*cell)


def _sorted_links(subjects: str, edges: str = "edges") -> str:
    ends = f"of_s.cell AS s_cell, of_s.rank AS s_rank, s, o FROM {edges} JOIN {subjects} AS of_s ON of_s.id = s"
    return f"""SELECT verb, of_o.cell AS o_cell, {ends} JOIN entities AS of_o ON of_o.id = o WHERE {of_sort(Sort.LINK)}
        UNION ALL SELECT verb, class, {ends} JOIN value_classes USING (verb, o) WHERE {of_sort(Sort.ATTRIBUTE)}"""
