import gzip
import io
import json
import socket
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler
from types import SimpleNamespace

import pytest
from rdf_shorthand import EX, PREFIXES, shown

from lode_rdf.errors import InputError
from lode_rdf.formats import loading
from lode_rdf.formats.import_options import ImportOptions

CATALOG = '<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">{}</catalog>'


def ontology(name, body="", *imports):
    return f"{PREFIXES}<{name}> a owl:Ontology {''.join(f'; owl:imports <{each}>' for each in imports)} .\n{body}"


@pytest.fixture
def load(tmp_path):
    """Writes the files, and loads the first `given` of them."""

    def written_and_loaded(files, given=1, **options):
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        warnings = []
        loaded = loading.load([tmp_path / name for name in files][:given], warn=warnings.append, **options)
        imported = shown(loaded.imported.logical()) if loaded.imported else []
        return SimpleNamespace(loaded=loaded, own=shown(loaded.own.logical()), imported=imported, warnings=warnings)

    return written_and_loaded


@pytest.fixture
def offline(monkeypatch):
    for way_out in ("socket", "getaddrinfo"):
        monkeypatch.setattr(socket, way_out, lambda *_args, **_options: pytest.fail("the network was used"))


@pytest.fixture
def site(tmp_path, monkeypatch):
    """The address of a local server of the folder `www`."""
    monkeypatch.setenv("no_proxy", "*")
    server = HTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path / "www"))
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    yield f"http://127.0.0.1:{server.server_port}"
    server.shutdown()
    server.server_close()


def test_a_cycle_of_neighbours_ends_whatever_the_files_are_called(load):
    result = load(
        {
            "first.ttl": ontology("urn:x:one", ":a a :A .", "urn:x:two"),
            "broken.ttl": "@prefix urn:x:two",
            "second.ofn": f"Ontology(<urn:x:two> Import(<urn:x:one>) SubClassOf(<{EX}A> <{EX}B>))",
        }
    )
    assert (result.own, result.imported, result.warnings) == (["A(a)"], ["A ⊑ B"], [])
    assert result.loaded.own.header.imports == ["urn:x:two"]
    assert result.loaded.own.facts.nodes is result.loaded.imported.facts.nodes


@pytest.mark.parametrize(
    "entry",
    [
        '<group xml:base="my%20lib/"><uri name="urn:x:base.ttl" uri="base.ttl"/></group>',
        '<rewriteURI uriStartString="urn:x:" rewritePrefix="my lib/"/>',
    ],
)
def test_the_catalog_comes_before_the_neighbours(load, entry):
    result = load(
        {
            "main.ttl": ontology("urn:x:main", "", "urn:x:base.ttl"),
            "catalog-v001.xml": CATALOG.format(entry),
            "base.ttl": ontology("urn:x:base.ttl", ":a a :Beside ."),
            "my lib/base.ttl": ontology("urn:x:base.ttl", ":a a :Listed ."),
        }
    )
    assert result.imported == ["Listed(a)"]


def test_a_broken_catalog_is_only_a_warning(load):
    result = load({"a.ttl": ontology("urn:a", "", "urn:b"), "catalog-v001.xml": "<cat", "b.ttl": ontology("urn:b")})
    assert result.loaded.missing_imports == []
    assert "catalog-v001.xml" in result.warnings[0]


def test_a_given_file_serves_as_an_import_and_is_then_no_import(load):
    files = {"a.ttl": ontology("urn:a", ":a a :A .", "urn:b"), "far/x.ttl": ontology("urn:b", ":b a :B .")}
    result = load(files, given=2)
    assert (result.own, result.imported) == (["A(a)", "B(b)"], [])
    assert (result.loaded.own.header.iri, result.loaded.own.header.imports) == ("urn:a", [])


def test_a_file_name_will_do_with_a_warning(load, offline):
    schema = gzip.compress(ontology("urn:other", ":A rdfs:subClassOf :B .").encode())
    result = load({"data.ttl": ontology("urn:a", "", "http://example.org/schema.owl"), "schema.owl.gz": schema})
    assert result.imported == ["A ⊑ B"]
    assert "going by its file name" in result.warnings[0]


def test_a_missing_import_is_a_warning_and_a_namesake_is_not_taken_for_it(load, offline):
    result = load({"a.ttl": ontology("urn:a", "", "http://example.org/core"), "core.ttl": ontology("urn:unrelated")})
    assert result.loaded.missing_imports == ["http://example.org/core"]
    assert "--fetch-imports" in result.warnings[0]


def test_a_syntax_error_in_an_import_names_that_file(load):
    with pytest.raises(InputError, match=r"b\.ttl:3"):
        load({"a.ttl": ontology("urn:a", "", "urn:x:b.ttl"), "b.ttl": ontology("urn:x:b.ttl", ":a :b")})


def test_imports_are_fetched_on_request(load, site):
    files = {
        "main.ttl": ontology("urn:main", "", f"{site}/one.ttl", f"{site}/gone.ttl"),
        "www/one.ttl": ontology("", ":a a :One .", "two.ttl"),
        "www/two.ttl": ontology("", ":a a :Two .", "one.ttl"),
    }
    assert load(files).imported == []
    result = load(files, imports=ImportOptions(fetch=True))
    assert result.imported == ["One(a)", "Two(a)"]
    assert result.loaded.missing_imports == [f"{site}/gone.ttl"]
    assert "download failed" in result.warnings[0]


def test_a_redirected_import_is_read_under_its_new_address(load, site):
    files = {
        "main.ttl": ontology("urn:main", "", f"{site}/latest"),  # the server redirects a folder to `latest/`
        "www/latest/index.html": ontology("", "", "part.ttl"),
        "www/latest/part.ttl": ontology("", ":a a :Part ."),
    }
    assert load(files, imports=ImportOptions(fetch=True)).imported == ["Part(a)"]


@pytest.mark.parametrize(
    "main",
    [
        ontology("", "", "my%20parts/lib.ttl"),
        ontology("urn:main", "", "http://example.org/release/my%20parts/lib.ttl"),
        "@import <my%20parts/lib.ttl>\nB(b)",
    ],
)
def test_an_import_is_found_in_a_subfolder(load, offline, main):
    assert load({"main.owl": main, "my parts/lib.ttl": ontology("urn:lib", ":a a :A .")}).imported == ["A(a)"]


def test_a_packed_neighbour_is_known_by_its_ontology(load):
    packed = gzip.compress(ontology("urn:example:library", ":a a :A ." * 50).encode())
    result = load({"main.ttl": ontology("urn:main", "", "urn:example:library"), "a.ttl.gz": b"", "b.ttl.gz": packed})
    assert (result.imported, result.warnings) == (["A(a)"], [])


def test_decomposed_accents_are_kept_shown_composed_and_pointed_out_when_mixed(load):
    files = {"data.ttl": PREFIXES + ":a a :Cafe\u0301 .", "schema.ttl": PREFIXES + ":Caf\u00e9 rdfs:subClassOf :Bar ."}
    alone = load(files)
    assert (alone.own, alone.warnings) == (["Caf\u00e9(a)"], [])
    assert [name.iri for name in alone.loaded.own.schema_names()] == [EX + "Cafe\u0301"]
    assert "two names of each of these: Caf\u00e9" in load(files, given=2).warnings[0]


def test_a_fetched_file_cannot_import_a_local_one(load, site, tmp_path):
    files = {
        "main.ttl": ontology("urn:main", "", f"{site}/one.ttl"),
        "www/one.ttl": ontology("", "", (tmp_path / "own/diary.ttl").as_uri()),
        "own/diary.ttl": ontology("urn:diary", ":a a :Secret ."),
    }
    assert load(files, imports=ImportOptions(fetch=True)).imported == []
    assert load({"local.ttl": files["www/one.ttl"]}).imported == ["Secret(a)"]


def test_a_remote_jsonld_context_needs_asking_for(load, site):
    files = {
        "data.jsonld": json.dumps({"@context": f"{site}/outer.json", "@id": EX + "a", "@type": "A"}),
        "www/outer.json": json.dumps({"@context": {"@import": "inner.json"}}),
        "www/inner.json": json.dumps({"@context": {"@vocab": EX}}),
    }
    with pytest.raises(InputError, match="--fetch-imports"):
        load(files)
    assert [name.iri for name in load(files, imports=ImportOptions(fetch=True)).loaded.own.schema_names()] == [EX + "A"]
    with pytest.raises(InputError, match="without end"):
        load(files | {"www/inner.json": json.dumps({"@context": "outer.json"})}, imports=ImportOptions(fetch=True))


def test_the_notation_finds_the_names_of_earlier_files_and_of_their_imports(load):
    files = {
        "a.ttl": ontology("urn:a", ":A a owl:Class .", "urn:b"),
        "data.lode": "A(x); B(x)",
        "b.ttl": ontology("urn:b", "<urn:b#B> a owl:Class ."),
    }
    assert {name.iri for name in load(files, given=2).loaded.own.facts.members} == {EX + "A", "urn:b#B"}


@pytest.mark.parametrize("name", ["own.lode", "own.ofn"])
def test_a_file_keeps_its_anonymous_numbers_whatever_it_imports(load, name):
    own = {
        "own.lode": "@import <urn:b>\nA(Anonymous#1); B(Anonymous#3)",
        "own.ofn": "Ontology(Import(<urn:b>) ClassAssertion(:A _:anonymous1) ClassAssertion(:B _:anonymous3))",
    }
    imports = {"b.ttl": ontology("urn:b", "[] a :C . [] a :D .", "urn:c"), "c.ttl": ontology("urn:c", "[] a :E .")}
    result = load({name: own[name], **imports})
    assert result.own == ["A(Anonymous#1)", "B(Anonymous#3)"]
    assert result.imported == ["C(Anonymous#5)", "D(Anonymous#6)", "E(Anonymous#4)"]


def test_anonymous_entities_of_different_files_stay_apart_and_names_do_not(load):
    files = {"a.ttl": PREFIXES + ":a :r _:x .", "b.ttl": PREFIXES + ":a :r _:x .", "c.lode": "r(a, Anonymous#1)"}
    result = load(files, given=3)
    assert result.own == [f"r(a, Anonymous#{number})" for number in (1, 2, 3)]
    assert len(result.loaded.own.facts.nodes) == 4


@pytest.mark.parametrize("schema", [PREFIXES + ":source a owl:AnnotationProperty .", "@annotation source"])
def test_a_later_file_settles_a_kind(load, schema):
    result = load({"data.ttl": PREFIXES + ':a :source "census" .', "schema.txt": schema}, given=2)
    assert (result.own, result.warnings) == ([], [])


def test_a_file_goes_by_its_own_declaration(load):
    files = {
        "a.ttl": ontology("urn:a", ':title a owl:AnnotationProperty . :A :title "x" .', "urn:b"),
        "b.ttl": ontology("urn:b", ':title a owl:DatatypeProperty . :b :title "y" .'),
    }
    result = load(files)
    assert (result.own, result.imported) == ([], ['title(b, "y")'])


def test_standard_input(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(f"{PREFIXES}:a a :A .".encode())))
    assert [str(source) for source in loading.load(["-", "-"], warn=print).own.sources.values()] == ["<stdin>:2"]


def library(etype, version=None):
    versioned = f"<urn:x:lib> owl:versionIRI <{version}> ." if version else ""
    return ontology("urn:x:lib", f"{versioned} :a a :{etype} .")


EXACT = '<uri name="http://example.org/o/é.ttl" uri="{}.ttl"/>'.format
SHORT_START = '<rewriteURI uriStartString="http://example.org/" rewritePrefix="no/"/>'
SUFFIX = '<uriSuffix uriSuffix="{}" uri="{}.ttl"/>'.format
DELEGATE = '<delegateURI uriStartString="http://example.org/{}" catalog="{}.xml"/>'.format
NEXT = '<nextCatalog catalog="{}.xml"/>'.format


@pytest.mark.parametrize(
    "entries",
    [
        SHORT_START + EXACT("lib/yes"),
        '<uri name="http://example.org/o/%C3%A9.ttl" uri="lib/yes.ttl"/>',
        '<uri name="http://example.org/o/é.ttl#" uri="lib/no.ttl"/>' + EXACT("lib/yes"),
        SHORT_START + '<rewriteURI uriStartString="http://example.org/o/" rewritePrefix="yes/"/>',
        SUFFIX("é.ttl", "lib/no") + '<rewriteURI uriStartString="http://example.org/o/" rewritePrefix="yes/"/>',
        SUFFIX(".ttl", "lib/no") + SUFFIX("/é.ttl", "lib/yes"),
        DELEGATE("", "lib/no") + SUFFIX(".ttl", "lib/yes"),
        NEXT("lib/no") + DELEGATE("", "lib/no") + DELEGATE("o/", "lib/yes"),
        DELEGATE("other/", "lib/no") + NEXT("lib/yes") + NEXT("lib/no"),
        NEXT("lib/loop") + NEXT("lib/no"),
        f'<group xml:base="lib/x/"><group xml:base="../">{NEXT("yes")}</group></group>',
        f'<other xmlns="urn:x:other">{EXACT("lib/no")}</other>{EXACT("lib/yes")}',
    ],
)
def test_catalog_entries_rank_as_the_standard_says(load, offline, entries):
    files = {
        "deep/down/main.ttl": ontology("urn:x:main", "", "http://example.org/o/é.ttl"),
        "catalog-v001.xml": CATALOG.format(entries),
        "lib/yes.xml": CATALOG.format(EXACT("yes")),
        "lib/no.xml": CATALOG.format(EXACT("no")),
        "lib/loop.xml": CATALOG.format(NEXT("../catalog-v001") + NEXT("loop") + NEXT("yes")),
        **dict.fromkeys(["lib/yes.ttl", "yes/é.ttl"], library("Yes")),
        **dict.fromkeys(["lib/no.ttl", "no/o/é.ttl"], library("No")),
    }
    result = load(files)
    assert (result.imported, result.warnings) == (["Yes(a)"], [])


def test_a_delegation_that_finds_nothing_does_not_come_back(load, offline):
    files = {
        "main.ttl": ontology("urn:x:main", "", "http://example.org/o/é.ttl"),
        "catalog-v001.xml": CATALOG.format(DELEGATE("", "empty") + NEXT("next")),
        "empty.xml": CATALOG.format(""),
        "next.xml": CATALOG.format(EXACT("lib/no")),
        "lib/no.ttl": library("No"),
    }
    assert load(files).loaded.missing_imports == ["http://example.org/o/é.ttl"]


def test_the_nearest_catalog_wins_unless_its_file_is_gone(load, offline):
    files = {
        "sub/main.ttl": ontology("urn:x:main", "", "http://example.org/o/é.ttl"),
        "sub/catalog-v001.xml": CATALOG.format(EXACT("../near") + NEXT("http://127.0.0.1/catalog")),
        "catalog-v001.xml": CATALOG.format(EXACT("far")),
        "far.ttl": library("Far"),
    }
    result = load(files)
    assert result.imported == ["Far(a)"]
    assert "near.ttl, where there is no file" in result.warnings[0] and "not on disk" in result.warnings[1]
    assert load(files | {"near.ttl": library("Near")}).imported == ["Near(a)"]


@pytest.mark.parametrize(
    ("folder", "entry", "given"),
    [
        ("", "", 1),
        ("far/", "", 3),
        ("far/", '<uri name="urn:x:lib" uri="far/{}.ttl"/>', 1),
        ("far/", '<uri name="duplicate:urn:x:lib" uri="far/{}.ttl"/>', 1),
    ],
)
def test_two_versions_that_answer_to_one_import_are_pointed_out(load, folder, entry, given):
    files = {
        "main.ttl": ontology("urn:x:main", "", "urn:x:lib"),
        f"{folder}one.ttl": library("One", "urn:x:1"),
        f"{folder}two.ttl": library("Two", "urn:x:2"),
        "catalog-v001.xml": CATALOG.format(entry.format("one") + entry.format("two")),
    }
    [warning] = load(files, given).warnings
    assert "one.ttl" in warning.partition("was read")[0] and "two.ttl" in warning.partition("was read")[2]


def test_a_version_is_imported_by_its_own_iri_and_two_together_are_pointed_out(load):
    files = {"1.ttl": library("One", "urn:x:1"), "2.ttl": library("Two", "urn:x:2"), "2.owl": library("Two", "urn:x:2")}
    result = load({"main.ttl": ontology("urn:x:main", "", "urn:x:2"), **files})
    assert (result.imported, result.warnings) == (["Two(a)"], [])
    [warning] = load({"main.ttl": ontology("urn:x:main", "", "urn:x:1", "urn:x:2"), **files}).warnings
    assert "two versions of <urn:x:lib>" in warning


def test_a_relative_import_is_relative_to_each_importer(load):
    files = {f"{each}/main.lode": "@import <part.lode>" for each in "ab"} | {
        "a/part.lode": "A(x)",
        "b/part.lode": "B(x)",
    }
    assert load(files, given=2).imported == ["A(x)", "B(x)"]
