"""The search of `shapes.metadata`, as SQL. It works on the views `told` and `entity_ids`."""

from collections.abc import Iterable

from lode_rdf.database.connection import among
from lode_rdf.database.facts import StoredFacts
from lode_rdf.database.sets import reachable
from lode_rdf.database.verbs import Sort, of_sort
from lode_rdf.logic.names import Entity
from lode_rdf.shapes.metadata import Metadata
from lode_rdf.shapes.schema import Schema

_ANONYMOUS = "SELECT id FROM terms WHERE starts_with(text, '_')"


def store_metadata(facts: StoredFacts, schema: Schema) -> bool:
    """Store `metadata(id)` and `headers(id)`. False if none of either is an entity, which is usual."""
    db, known, nodes = facts.db, Metadata(schema, set(), {}, {}), schema.ontology.facts.nodes
    steps = [(first, second) for first, targets in known.raw_steps().items() for second in targets]
    cited, names = known.cited_by_schema(), [Entity(name.iri) for name in schema.names]
    ids = facts.ids([*names, *(nodes[each] for each in cited.union(known.headers, *steps))])

    def put(name: str, columns: str, rows: Iterable[Iterable[int]]) -> None:
        db.put(name, columns, ([ids[nodes[each]] for each in row] for row in rows))

    put("headers", "id", zip(known.headers))
    put("cited_by_schema", "id", zip(cited | known.headers))
    put("raw_steps", "s, o", steps)
    db.put("schema_ids", "id", ((ids[name],) for name in names))
    resources = "SELECT id FROM terms WHERE NOT starts_with(text, '\"')"
    is_note = among("verb", facts.verbs.of(Sort.NOTE))
    db.store("notes", f"SELECT s, o FROM facts WHERE {is_note} AND o IN ({resources})")
    db.define(
        "citations",
        f"""SELECT id FROM cited_by_schema
        UNION ALL SELECT o FROM notes WHERE s IN (SELECT id FROM headers UNION ALL SELECT id FROM schema_ids)
        UNION ALL SELECT o FROM notes ANTI JOIN entity_ids ON id = s
        UNION ALL SELECT o FROM notes WHERE o IN ({_ANONYMOUS})""",
    )
    reachable(db, "cited", "SELECT id FROM citations", "SELECT s, o FROM raw_steps")
    if not db.rows("SELECT 1 FROM entity_ids WHERE id IN (SELECT id FROM cited) LIMIT 1"):
        return False
    verbs = facts.verbs.of(Sort.MEMBER, Sort.LINK, Sort.ATTRIBUTE).items()
    own = among("verb", (number for number, verb in verbs if known.is_own(verb.iri)))
    db.store("data", f"SELECT s AS id FROM told WHERE {own} EXCEPT {_ANONYMOUS} EXCEPT SELECT id FROM headers")
    db.store("others", "SELECT id FROM entity_ids EXCEPT SELECT id FROM data")
    db.define(
        "joins",
        f"""SELECT s, o FROM told WHERE {of_sort(Sort.LINK, Sort.SAME)}
        UNION ALL SELECT o, s FROM told WHERE {of_sort(Sort.SAME)}""",
    )
    db.store("steps", "SELECT s, o FROM raw_steps UNION ALL SELECT s, o FROM joins WHERE s IN (SELECT id FROM others)")
    outside = "SELECT s, o FROM steps ANTI JOIN data ON id = o"
    reachable(db, "found", "SELECT id FROM cited EXCEPT SELECT id FROM data", outside)
    in_use = """SELECT o AS id FROM joins WHERE o IN (SELECT id FROM found) AND s IN (SELECT id FROM data)
        UNION ALL SELECT id FROM others ANTI JOIN found USING (id)"""
    reachable(db, "in_use", in_use, "SELECT s, o FROM steps ANTI JOIN headers ON id = s")
    db.store("metadata", "SELECT id FROM found WHERE id IN (SELECT id FROM others) EXCEPT SELECT id FROM in_use")
    db.drop("data", "others", "steps", "found", "in_use")
    return True
