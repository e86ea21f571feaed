"""Files are read into DuckDB as they are into memory, and written whole or not at all."""

import gzip
import tempfile
from random import Random

import duckdb
import pytest
from backends import assert_same_reading, assert_same_report
from generators.ntriples import HOME, awkward

import lode_rdf as lode
from lode_rdf.database import duck, scanning, sources

A, R, B = (f"<{HOME}{word}>" for word in "arb")
GOOD = f"{A} {R} {B} .\n"


@pytest.fixture(autouse=True)
def no_litter(tmp_path_factory, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(folder := tmp_path_factory.mktemp("temporary")))
    yield
    assert [*folder.iterdir()] == []


@pytest.fixture(params=["among the first lines", "among the terms"])
def _finding_odd_lines(request, monkeypatch):
    if request.param == "among the terms":
        monkeypatch.setattr(scanning, "_FIRST_LINES", 0)


def file(folder, name, content):
    data = content.encode() if isinstance(content, str) else content
    (path := folder / name).write_bytes(gzip.compress(data) if name.endswith(".gz") else data)
    return path


@pytest.mark.oracle(seeds=6)
@pytest.mark.usefixtures("_finding_odd_lines")
def test_awkward_lines_are_read_as_in_memory(seed, tmp_path):
    random = Random(seed)
    names = random.sample(["one.nt", "two.nt.gz", "it's [3]*.nt"], 2)
    files = [file(tmp_path, name, awkward(random)) for name in names]
    assert_same_reading(files, tmp_path)
    if seed % 3 == 0:
        assert_same_report(files, examples=[None])


@pytest.mark.oracle(seeds=3)
def test_facts_that_share_a_fingerprint_or_a_schema_file_are_written_once(seed, tmp_path, monkeypatch):
    monkeypatch.setitem(duck.DuckDb.functions, "scrambled", "(? % 16)")
    random = Random(seed)
    lines = [f"<{HOME}e{random.randrange(4)}> {R} {random.choice([A, B, f'_:b{n % 2}'])} .\n" for n in range(12)]
    schema = file(tmp_path, "schema.ttl", f"@prefix : <{HOME}> .\n:e0 :r :a, :c . :e1 :r :b .")
    assert_same_reading([schema, file(tmp_path, "data.nt", "".join(lines))], tmp_path)


def test_lines_that_need_mending_have_their_say_in_how_a_tag_is_spelled(tmp_path):
    lines = f'<near> {R} "1"@en-gb .', f'<far> {R} "2"@en-GB .', f'{A} {R} "3"@en-gb .'
    assert_same_reading([file(tmp_path, "data.nt", "\n".join(lines))], tmp_path)
    assert (tmp_path / "out.nt").read_text("utf-8").count("@en-GB") == 3


def test_large_turtle_is_read_as_in_memory(tmp_path, monkeypatch):
    monkeypatch.setattr(sources, "LINES_UP_TO", 100)
    text = f'@prefix : <{HOME}> .\n:a :r [ :v "x"@en-GB, """two\nlines""" ], <near> ; a :A .\n' + "# padding\n" * 9
    assert_same_reading([file(tmp_path, "data.ttl.gz", text)], tmp_path)
    with pytest.raises(lode.InputError, match=r"bad.ttl:13:\d+: .*\n +:a :r ;; oops"):
        lode.connect(file(tmp_path, "bad.ttl", text + ":a :r ;; oops\n"))


def test_quads_and_parquet(tmp_path):
    quads = file(tmp_path, "data.nq", f'{GOOD}{A} {R} _:x {A} .\n_:x <{HOME}v> "a <b> c" _:g .\n')
    with lode.connect(quads) as kb:
        for name in "first.nt", "out.parquet":
            kb.expansion().save(tmp_path / name)
        assert any("named graphs" in each for each in kb.warnings)
    with lode.connect(tmp_path / "out.parquet") as kb:
        kb.expansion().save(tmp_path / "second.nt.gz")
    for name in "first.nt", "second.nt.gz":
        assert set(lode.load(tmp_path / name).assertions) == set(lode.load(quads).assertions)
    duckdb.sql("SELECT 1 AS one").write_parquet(str(tmp_path / "other.parquet"))
    with pytest.raises(lode.InputError, match="has the columns subject, predicate and object"):
        lode.connect(tmp_path / "other.parquet")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (f"{A} {R} {B}", "does not end on this line"),
        (f'{A} {R} "open .', None),
        (f'"value" {R} {B} .', "link-from-value"),
        (f"{A} _:blank {B} .", None),
        (f"{A} {R} <<( {A} {R} {B} )>> .", "RDF-star"),
        (f'_:a {R} "\\q"^^<http://www.w3.org/2001/XMLSchema#string> _:g .', None),
        (f"_:a {R} _:b <open .", None),
        ("@base <http://example.org/> .", "not N-Triples"),
    ],
)
@pytest.mark.usefixtures("_finding_odd_lines")
def test_a_bad_line_is_refused_with_its_file_and_text(line, cause, tmp_path):
    with pytest.raises(lode.InputError, match=cause) as refusal:
        lode.connect(file(tmp_path, "good.nt", GOOD), file(tmp_path, "bad.nt", f"{GOOD}\n# c\n{line}\n{GOOD}"))
    assert (refusal.value.source.file, refusal.value.source.line) == (str(tmp_path / "bad.nt"), 4)
    assert line[:90] in str(refusal.value)


def test_a_file_that_cannot_be_decoded_is_refused(tmp_path, monkeypatch):
    with pytest.raises(lode.InputError, match=r"latin.nt:2: this is not UTF-8"):
        lode.connect(file(tmp_path, "latin.nt", f'{GOOD}{A} {R} "é" .\n'.encode("latin-1")))
    monkeypatch.setattr(sources, "LINES_UP_TO", 200)
    (cut := tmp_path / "cut.nt.gz").write_bytes(gzip.compress(GOOD.encode() * 50_000)[:-200])
    with pytest.raises(lode.InputError, match="cut short"):
        lode.connect(cut)


@pytest.mark.parametrize("name", ["data.nt.gz", "data.nt/part.gz"])
@pytest.mark.parametrize("damage", ["a letter", "the end"])
def test_a_damaged_gzip_file_that_still_reads_as_triples_is_refused(name, damage, tmp_path, monkeypatch):
    monkeypatch.setattr(sources, "LINES_UP_TO", 200)
    packed = gzip.compress(GOOD.encode() * 5000 + f'{A} {R} "last" .\n'.encode(), compresslevel=0)
    (path := tmp_path / name).parent.mkdir(exist_ok=True)
    path.write_bytes(packed.replace(b"last", b"lost") if damage == "a letter" else packed[: packed.rindex(A.encode())])
    with pytest.raises(lode.InputError, match="damaged or cut short"):
        lode.connect(tmp_path / name.partition("/")[0])


def test_terms_with_one_hash_stay_apart(tmp_path, monkeypatch):
    monkeypatch.setattr(duck.DuckDb, "functions", duck.DuckDb.functions | {"quick_id": "length(?)"})
    assert_same_reading([file(tmp_path, "data.nt", GOOD)], tmp_path)


@pytest.mark.parametrize("uses", [1, 5])
def test_an_undeclared_property_gets_the_kind_that_all_its_uses_give(uses, tmp_path):
    on_schema = "".join(f'<{HOME}{name}> a <http://www.w3.org/2002/07/owl#Class> ; {R} "x" .\n' for name in "ABC")
    on_entities = "".join(f'<{HOME}e{number}> {R} "x" .\n' for number in range(uses))
    assert_same_reading([file(tmp_path, "data.nt", on_entities + on_schema)], tmp_path)


def test_its_own_output_stays_in_the_database(tmp_path):
    told = "Cat ⊥ Dog\n" + "".join(f"Cat(c{number})\n" for number in range(20))
    with lode.connect(file(tmp_path, "cats.lode", told)) as kb:
        kb.expansion().save(tmp_path / "out.nt")
    with lode.connect(tmp_path / "out.nt") as kb:
        assert len(kb.find("¬Dog")) == 20 and kb.expansion().counts.added == 0
        assert kb._facts.loaded.own.sizes()[1] < 5


@pytest.mark.parametrize("limit", [None, "read-only", "one folder"])
def test_a_lent_connection_is_left_as_it_was(limit, tmp_path):
    with duckdb.connect(tmp_path / "own.duckdb") as own:
        own.execute("CREATE TABLE facts AS SELECT 42")
    connection = duckdb.connect(tmp_path / "own.duckdb", limit == "read-only", {"preserve_insertion_order": False})
    if limit == "one folder":
        connection.execute(f"SET allowed_directories = ['{tmp_path}']; SET enable_external_access = false")
    with lode.connect(file(tmp_path, "data.nt", GOOD), backend=connection) as kb:
        assert [(str(one), str(other)) for one, other in kb.find("r")] == [("a", "b")]
        assert len(connection.sql("SHOW DATABASES").fetchall()) == (1 if limit == "one folder" else 2)
    assert connection.sql("SHOW DATABASES").fetchall() == [("own",)]
    assert connection.sql("SELECT table_name FROM duckdb_tables()").fetchall() == [("facts",)]
    assert connection.sql("SELECT *, current_setting('preserve_insertion_order') FROM facts").fetchall() == [
        (42, False)
    ]
    with pytest.raises(lode.LodeError, match="closed"):
        kb.validate()


def test_a_lent_connection_may_be_closed_first(tmp_path):
    with lode.connect(file(tmp_path, "data.nt", GOOD), backend=(connection := duckdb.connect())) as kb:
        connection.close()
        with pytest.raises(lode.LodeError, match="closed"):
            kb.validate()


def test_duckdb_is_bounded_and_fetches_no_extension():
    with lode.connect(memory="300MB") as kb:
        names = "autoinstall_known_extensions", "autoload_known_extensions", "memory_limit"
        settings = [kb._facts.db._connection.execute("SELECT current_setting(?)", [each]).fetchone() for each in names]
    assert settings == [(False,), (False,), ("286.1 MiB",)]
