"""What DuckDB does when memory is short."""

import json
from random import Random

import duckdb
import pytest
from backends import assert_same_expansion, assert_same_report, written
from generators.entity_graphs import wild
from generators.horn import Horn, crowded
from generators.knowledge import declared
from generators.redrawing import assume, redrawn
from shorthand import ontology

import lode_rdf as lode
from lode_rdf.database import duck
from lode_rdf.database.connection import used_by
from lode_rdf.database.duck import DuckDb
from lode_rdf.errors import LimitError
from lode_rdf.expansion import expand

ROWS = 6_000_000


@pytest.fixture
def staged(monkeypatch):
    """Every query that has stages is refused as a whole, and so runs in them. Gives the stages."""
    stages, run, run_query = [], DuckDb._run, DuckDb._run_query

    def refuse(db, *_):
        del db._run
        raise LimitError("too large")

    def cramped(db, opening, query, parameters):
        if duck.in_stages(query, lambda: "stage")[0]:
            db._run = refuse.__get__(db)
        stages.extend(tables := run_query(db, opening, query, parameters))
        assert db._run == run.__get__(db)
        return tables

    monkeypatch.setattr(DuckDb, "_run_query", cramped)
    return stages


@pytest.fixture
def small():
    db = DuckDb(memory=100_000_000)
    db._run(f"CREATE TABLE numbers AS SELECT hash(range) AS number FROM range({ROWS})")
    db._tables["numbers"] = "numbers"
    yield db
    db.close()


@pytest.mark.oracle(seeds=3)
@redrawn
def test_an_expansion_in_stages_is_that_of_memory(seed, tmp_path, staged):
    horn = Horn(seed)
    told = declared(crowded(horn))
    expansion = expand(told, full=True)
    assume("past a cut" not in str(expansion.unused) and expansion.counts.anonymous < 500)
    backend = duckdb.connect() if seed % 2 else "duckdb"
    assert_same_expansion(written(told, tmp_path, seed), tmp_path, backend, queries=[horn.condition(3)])
    assert len(staged) > 10


@pytest.mark.oracle(seeds=2)
def test_a_report_in_stages_is_that_of_memory(seed, tmp_path, staged):
    text, _ = wild(Random(seed))
    assert_same_report(written(ontology(text), tmp_path, seed), examples=[2])
    assert len(staged) > 10


def test_a_union_that_starts_small_is_grouped_within_the_limit(small):
    small.put("few", "number", [(1,), (1,), (2,)])
    both = "SELECT CAST(number AS UBIGINT) AS number FROM few UNION ALL SELECT number FROM numbers"
    assert small.rows(f"SELECT number, count(*) FROM ({both}) AS both_ GROUP BY number HAVING count(*) > 1") == [(1, 2)]
    assert len(small._connection.execute("SHOW TABLES").fetchall()) == 2


def test_what_never_fits_names_the_flag(small):
    with pytest.raises(LimitError, match="--memory"):
        small.rows("SELECT size_of(list(CAST(number AS VARCHAR))) FROM numbers")


@pytest.mark.parametrize("gap", [" ", "\t"])
def test_no_join_holds_the_lines_in_memory(gap, tmp_path, monkeypatch):
    def held(node, is_held=False):
        yield from [node["extra_info"].get("Table", "")] * is_held
        for side, child in enumerate(node["children"]):
            yield from held(child, is_held or (node["name"] == "HASH_JOIN" and side == 1))

    def explaining(db, sql, parameters=None):
        if sql.startswith(("COPY", "CREATE TABLE facts", "CREATE TABLE chosen")):
            run(db, f"EXPLAIN (FORMAT json) {sql}", used_by(sql, parameters))
            tables.extend(held(*json.loads(db._connection.fetchone()[1])))
        run(db, sql, parameters)

    tables, run = [], DuckDb._run
    monkeypatch.setattr(DuckDb, "_run", explaining)
    lines = [f"<urn:e:{number // 5}> <urn:p:{number % 20}> <urn:e:{number}> ." for number in range(60_000)]
    (tmp_path / "data.nt").write_text("\n".join([*lines, *(line.replace(" ", gap) for line in lines[::9])]))
    with lode.connect(tmp_path / "data.nt") as kb:
        kb.expansion().save(tmp_path / "out.nt")
    assert "repeated" in str(tables) and "routes" in str(tables)
    assert "scanned" not in str(tables) and "checked" not in str(tables)
