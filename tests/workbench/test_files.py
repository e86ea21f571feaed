"""Opening and saving the started files."""

import gzip
from dataclasses import replace
from pathlib import Path

import pytest
from generators.ontologies import differences, generated

import lode_rdf as lode
from lode_rdf.errors import LodeError, ignore
from lode_rdf.formats import saving
from lode_rdf.formats.detection import detect
from lode_rdf.services.drafts import Draft, Drafts
from lode_rdf.workbench import sheets
from lode_rdf.workbench.files import Files

RICH = """@prefix : <http://example.org/pets#>
@ontology <http://example.org/pets>
@version <http://example.org/pets/1>
@import <http://example.org/absent>
@about rdfs:comment "Pets"@en
@etype Cat, Pet
@property owns
Cat ⊑ Pet @[rdfs:comment "why not"]
@note Cat rdfs:label "gatto"@it
owns(ann, tom)
"""
TURTLE = "@prefix : <urn:x:> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def started(texts):
    for name, text in texts.items():
        Path(name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return Files([*texts])


def drafts_of(files):
    return [Draft(each["name"], each["text"], path=files.by_id[each["id"]]) for each in files.sheets()]


def save(files, name, added, *, accepts=True):
    """It gives the warnings."""
    drafts = [replace(each, text=each.text + added) if each.name == name else each for each in drafts_of(files)]
    [version] = (each["version"] for each in files.sheets() if each["name"] == name)
    warnings = files.save(drafts, name, version, []).get("warnings", [])
    if warnings and accepts:
        assert files.save(drafts, name, version, warnings)["saved"] == name
    return warnings


@pytest.mark.parametrize("format", ["turtle", "rdfxml", "owlxml", "functional", "manchester", "jsonld"])
def test_a_file_keeps_its_format_header_and_annotations(format):
    files = started({"pets.owl": lode.parse(RICH).serialize(format)})
    before = lode.load("pets.owl")
    save(files, "pets.owl", "Cat(tom)\n")
    after = lode.load("pets.owl")
    assert detect(Path("pets.owl").read_text("utf-8")) == format
    assert after.ontology.header == before.ontology.header
    told = [{(each.statement, *each.annotations) for each in kb.ontology.told()} for kb in (before, after)]
    assert told[0] <= told[1]
    assert set(after) - set(before) == {after["Cat(tom)"]}


@pytest.mark.oracle(seeds=6)
def test_files_come_back_from_the_editor_as_they_were_or_with_a_warning(seed):
    formats = {"first.ofn": "functional", "second.ttl": "turtle"}
    text = {name: saving.serialize(generated(seed), format, warn=ignore) for name, format in formats.items()}
    files = started(text)
    for name in formats:
        before = lode.load(name).ontology
        warnings = [each for each in save(files, name, "") if "layout" not in each]
        assert warnings or not differences(before, lode.load(name).ontology, in_rdf=True)


def test_the_notation_is_saved_as_typed_even_with_an_error():
    files = started({"kb.lode": "# mine\nA ⊑   B\n"})
    assert save(files, "kb.lode", "C ⊑ ⊓") == []
    assert Path("kb.lode").read_text("utf-8") == "# mine\nA ⊑   B\nC ⊑ ⊓"


def test_line_ends_and_packing_are_kept():
    files = started({"kb.lode.gz": gzip.compress(b"A(a)\r\n")})
    [sheet], [draft] = files.sheets(), drafts_of(files)
    files.save([replace(draft, text="A(a)\nB(b)\n")], draft.name, sheet["version"], [])
    assert gzip.decompress(Path("kb.lode.gz").read_bytes()) == b"A(a)\r\nB(b)\r\n"


def test_comments_are_not_lost_without_a_warning():
    files = started({"kb.ttl": (text := TURTLE + ":A rdfs:subClassOf :B . # theirs\n")})
    layout, typed = save(files, "kb.ttl", "A(a) # mine\n", accepts=False)
    assert "comments, order and layout are not kept" in layout
    assert "comments that you typed" in typed
    assert Path("kb.ttl").read_text("utf-8") == text
    save(files, "kb.ttl", "A(a)\n")
    assert save(files, "kb.ttl", "A(b)\n") == []


def test_named_graphs_are_kept():
    files = started({"kb.trig": TURTLE + ":g { :A rdfs:subClassOf :B . :a a :A }"})
    assert any("default graph" in each for each in save(files, "kb.trig", "B(b)\n"))
    quads = lode.load("kb.trig").serialize("nquads")
    assert "<urn:x:B> <urn:x:g> ." in quads
    assert "<urn:x:A> <urn:x:g> ." in quads


def test_obo_is_not_written_over():
    files = started({"kb.obo": "format-version: 1.2\n\n[Term]\nid: X:1\n"})
    with pytest.raises(LodeError, match="OBO is read, and never written"):
        save(files, "kb.obo", "A(a)\n")


def test_a_change_on_disk_stops_the_save_until_it_is_accepted():
    files = started({"kb.lode": "A(a)\n"})
    [sheet], drafts = files.sheets(), drafts_of(files)
    Path("kb.lode").write_text("B(b)\n")
    reply = files.save(drafts, "kb.lode", sheet["version"], [])
    assert "has changed on disk" in reply["warnings"][0]
    Path("kb.lode").write_text("C(c)\n")
    reply = files.save(drafts, "kb.lode", reply["version"], reply["warnings"])
    assert Path("kb.lode").read_text() == "C(c)\n"
    files.save(drafts, "kb.lode", reply["version"], reply["warnings"])
    assert Path("kb.lode").read_text() == "A(a)\n"


def test_several_files_keep_their_own_texts():
    files = started({"schema.lode": "@prefix : <urn:x:>\nA ⊑ B\n", "data.ttl": TURTLE + ":a a :A ."})
    save(files, "data.ttl", "A(b)\n")
    assert sorted(map(str, lode.load("data.ttl"))) == ["A(a)", "A(b)"]
    assert Path("schema.lode").read_text("utf-8") == "@prefix : <urn:x:>\nA ⊑ B\n"


def test_a_repair_edits_each_text_that_tells_the_statement():
    drafts = Drafts([Draft("a", "A ⊑ B  # kept\nA(x); B(y)\n"), Draft("b", "C(z)\nA(x)\n"), Draft("c", "C(x)")], {})
    texts = drafts.without([*lode.parse("A(x)")], pytest.fail)
    assert texts == {"a": "A ⊑ B  # kept\nB(y)\n", "b": "C(z)\n"}


def test_a_repair_keeps_the_anonymous_entities_of_two_texts_apart():
    texts = {"a": "A(Anonymous#1)\n", "b": "B(Anonymous#1)\nr(x, Anonymous#1)\nC(x)\n"}

    def read():
        return Drafts([Draft(*each) for each in texts.items()], {})

    texts |= read().without([*lode.parse("C(x)")], pytest.fail)
    assert texts["b"] == "B(Anonymous#1)\nr(x, Anonymous#1)\n"


def test_only_the_imports_of_the_start_are_read():
    Path("own.lode").write_text("Own(a)")
    Path("secret.lode").write_text("Secret(a)")
    files = started({"kb.lode": "@import <own.lode>\n"})
    save(files, "kb.lode", f"@import <secret.lode>\n@import <{Path('secret.lode').resolve().as_uri()}>\n")
    loaded = Drafts(drafts_of(files), files.imports).loaded
    assert [*map(str, loaded.imported.logical())] == ["Own(a)"]
    assert len(loaded.missing_imports) == 2
    assert Drafts([Draft("kb.lode", "@import <own.lode>")], files.imports).loaded.imported is None


def test_a_file_that_is_too_large_is_neither_shown_nor_written(monkeypatch):
    monkeypatch.setattr(sheets, "LARGEST_FILE", 100)
    files = started({"kb.lode": "A(a)\n" * 30, "packed.lode.gz": gzip.compress(b"A(a)\n" * 30)})
    assert [each["text"] for each in files.sheets()] == [None, None]
    with pytest.raises(LodeError, match="only the files"):
        files.save([Draft("kb.lode", "", path=Path("kb.lode"))], "kb.lode", files.sheets()[0]["version"], [])


def test_a_file_that_cannot_be_opened_is_an_error_at_the_start():
    with pytest.raises(LodeError, match=r"absent\.lode: there is no such file"):
        Files(["absent.lode"])
    with pytest.raises(LodeError, match=r"kb.ttl:2"):
        started({"kb.ttl": TURTLE + ":a :b :c :d :e :f ."})
