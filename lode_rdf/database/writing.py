"""Saves the schema and some facts as N-Triples or Parquet, whole or not at all. Their order is not fixed."""

import os
import shutil
from collections.abc import Iterator
from copy import copy
from pathlib import Path, PurePath
from typing import IO, NamedTuple, cast

from lode_rdf.database.connection import UnreadableError
from lode_rdf.database.facts import StoredFacts, is_stored
from lode_rdf.database.sources import ADDRESS
from lode_rdf.database.spelling import spelled
from lode_rdf.database.verbs import Sort, Verb, of_sort
from lode_rdf.errors import LodeError, Warn
from lode_rdf.formats.files import replacing, temporary
from lode_rdf.formats.plain_owl import as_plain_owl
from lode_rdf.formats.rdf import terms as t
from lode_rdf.formats.rdf.writing import ntriples
from lode_rdf.formats.rdf.writing.dataset import warn_of_lost_graphs
from lode_rdf.formats.rdf.writing.graph import label_for
from lode_rdf.formats.rdf.writing.mapping import to_graph
from lode_rdf.logic.concepts import Not
from lode_rdf.logic.declarations import without_unsafe_declarations
from lode_rdf.logic.names import Entity, Etype, Name
from lode_rdf.logic.ontology import Ontology
from lode_rdf.support.wording import some_of

_PREDICATES = {Sort.SAME: t.SAME_AS, Sort.DIFFERENT: t.DIFFERENT_FROM}


class Selection(NamedTuple):
    """The facts to write, as queries. Texts are looked up as seldom as may be, since those joins spill."""

    is_told: str  # a condition on `verb`: all of its stored facts are written
    entities: str  # `(id, type)`
    memberships: str  # `(type, verb)`: facts with no object
    others: str  # `(verb, s, o)`


def is_parquet(path: str | os.PathLike[str] | None, format: str | None) -> bool:
    """Otherwise it is N-Triples, and any other format is refused."""
    name = "" if path is None else os.fspath(path).rstrip("/").lower()
    word = (format or PurePath(name.removesuffix(".gz")).suffix or ("" if name else "nt")).lower()
    word = word.replace("-", "").lstrip(".")
    if word not in ("nt", "ntriples", "parquet") or (word == "parquet" and name.endswith(".gz")):
        raise LodeError(f"a back end writes N-Triples (.nt, .nt.gz) or Parquet (.parquet), and not {format or name}")
    return word == "parquet"


def check_target(path: str | None, format: str | None) -> None:
    """Before the long work, refuse what is sure to fail after it."""
    is_parquet(path, format)
    if path and not ADDRESS.match(path):
        if os.path.isdir(path):  # noqa: PTH112 (Path raises on a name that is too long)
            raise LodeError(f"cannot write {path}: it is a folder")
        if not os.path.isdir(folder := Path(path).parent):  # noqa: PTH112
            raise LodeError(f"cannot write {path}: there is no folder {folder}")


def save(
    facts: StoredFacts,
    ontology: Ontology,
    selection: Selection,
    target: str | os.PathLike[str] | IO[bytes],
    format: str | None,
    warn: Warn,
) -> None:
    """Of the ontology, all is written that the database does not have."""
    db, path = facts.db, os.fspath(target) if isinstance(target, str | os.PathLike) else None
    as_parquet, is_packed = is_parquet(path, format), bool(path and path.lower().rstrip("/").endswith(".gz"))
    if datasets := [file.name for file in facts.files if file.has_graphs]:
        warn(f"the named graphs of {some_of(datasets)} are written as one graph")
    verbs = facts.verbs.of(*Sort)
    db.put(
        "verb_texts",
        "verb INTEGER, predicate VARCHAR, etype VARCHAR",
        ((n, *_texts(verb)) for n, verb in verbs.items()),
    )
    denied = _denied(facts, selection)
    schema = [*_schema(ontology, warn), *(triple for verb in denied for triple in _complement(verbs[verb]))]
    db.put("schema_triples", "subject VARCHAR, predicate VARCHAR, object VARCHAR", schema)
    db.store("told_texts", f"SELECT * FROM verb_texts WHERE {selection.is_told}")
    query = _triples(selection)
    if not as_parquet:
        query = f"SELECT concat(subject, ' ', predicate, ' ', object, ' .') AS line FROM ({query}) AS triples"
    try:
        with db.working(f"Writing {path or 'the triples'}"):
            if path and ADDRESS.match(path):
                db.export_to_address(query, path, as_parquet=as_parquet, is_packed=is_packed)
            elif path:
                with replacing(path) as draft:
                    db.export(query, draft, as_parquet=as_parquet, is_packed=is_packed)
            else:
                with temporary(db.folder / "output") as draft:
                    draft.touch()
                    db.export(query, draft, as_parquet=as_parquet, is_packed=is_packed)
                    _pass_on(draft, target)
    except UnreadableError as error:
        raise LodeError(f"cannot write {path or 'the triples'}: {error}") from None


def _triples(selection: Selection) -> str:
    resources = """(SELECT * FROM terms WHERE NOT starts_with(text, '"'))"""
    unspelled = "SELECT verb, s, o FROM facts JOIN told_texts USING (verb) WHERE NOT is_spelled"
    # The verb's key waits for both ends, or its texts would be joined first, and spill with every fact.
    stored = f"""SELECT s_text AS subject, predicate, coalesce(etype, o_text) AS object
        FROM spelled_facts JOIN told_texts USING (verb)
        UNION ALL SELECT text, predicate, etype
        FROM ({selection.entities}) AS entities JOIN {resources} AS resources USING (id)
        JOIN (SELECT type, predicate, etype FROM ({selection.memberships}) AS verbs JOIN verb_texts USING (verb))
            AS said USING (type)
        UNION ALL SELECT of_s.text, predicate, coalesce(etype, of_o.text)
        FROM ({unspelled} UNION ALL {selection.others}) AS others
        JOIN {resources} AS of_s ON of_s.id = s LEFT JOIN terms AS of_o ON of_o.id = o
        JOIN verb_texts ON verb_texts.verb = CASE WHEN coalesce(of_o.text, of_s.text) <> '' THEN others.verb END"""
    # Some statements give a triple to both, as r⁻(b, a) does, or a fact with an annotation.
    return f"""SELECT * FROM schema_triples
        UNION ALL SELECT * FROM ({stored}) AS stored ANTI JOIN schema_triples USING (subject, predicate, object)"""


def _denied(facts: StoredFacts, selection: Selection) -> list[int]:
    """The verbs ¬A that will be written. A type may be held only by entities that are left out."""
    if not facts.verbs.of(Sort.DENIED):
        return []
    return facts.db.column(
        f"""SELECT DISTINCT verb FROM ({selection.memberships}) AS verbs WHERE {of_sort(Sort.DENIED)}
        AND type IN (SELECT type FROM ({selection.entities}) AS entities GROUP BY type)"""
    )


def _pass_on(draft: Path, stream: object) -> None:
    with draft.open("rb") as written:
        shutil.copyfileobj(written, cast("IO[bytes]", stream))


def _texts(verb: Verb) -> tuple[str, str | None]:
    """The predicate, and the object if it has none of its own. All who have one ¬A share its blank node."""
    match verb:
        case Etype():
            return spelled(t.TYPE), spelled(verb)
        case Not():
            return spelled(t.TYPE), label_for(verb)
        case Name():
            return spelled(verb), None
        case Sort.DECLARED:
            return spelled(t.TYPE), spelled(t.DECLARATIONS[Entity])
    return spelled(_PREDICATES[verb]), None


def _complement(verb: Not) -> Iterator[tuple[str, ...]]:
    assert isinstance(verb.operand, Etype)
    yield label_for(verb), spelled(t.TYPE), spelled(t.CLASS)
    yield label_for(verb), spelled(t.COMPLEMENT_OF), spelled(verb.operand)


def _schema(ontology: Ontology, warn: Warn) -> Iterator[list[str]]:
    """Its facts still have a say in which names are declared."""
    schema = copy(without_unsafe_declarations(ontology))
    kept = (each for each in schema.compound.values() if not is_stored(each) or each in schema.annotations)
    schema.compound, schema.mirrored = {each: each for each in kept}, {**schema.mirrored}
    warn_of_lost_graphs(schema, warn)
    stored = {*schema.facts.links, *schema.facts.notes}
    graph = to_graph(plain := as_plain_owl(schema, warn), warn)
    graph.members = []
    graph.links = [(prop.iri, pairs) for prop, pairs in plain.facts.notes.items() if prop not in stored]
    return (line.removesuffix(" .").split(" ", 2) for line in ntriples.write(graph, warn).split("\n")[:-1])
