"""show, edit, infer, extract and repairs, on the command line and in the shell."""

from pathlib import Path

import pytest

import lode_rdf
from lode_rdf.cli.shell_commands import Shell
from lode_rdf.views.terminal import Terminal

ZOO = '# my zoo\nYak ⊑ Ox  # hairy\nOx ⊑ Animal\nYak(bo)\n@note Yak rdfs:label "yack"@fr\n@note Yak rdfs:label "bos"\n'


def lines(text):
    return [" ".join(line.split()) for line in text.splitlines() if line]


def test_edits_apply_in_the_order_given(lode, written):
    edits = (
        "--tell",
        "Ox(al)",
        "--rename",
        "Ox",
        "Cow",
        "--retract",
        "Cow ⊑ Animal",
        "--rename",
        "bo",
        "Ox",
        "--delete",
        "al",
    )
    assert lode("edit", written(ZOO), *edits, "-o", "kb.lode") == (0, "", "")
    assert Path("kb.lode").read_text("utf-8") == ZOO.replace("Ox ⊑ Animal\n", "").replace("Ox", "Cow").replace(
        "(bo", "(Ox"
    )


@pytest.mark.parametrize("text", [ZOO, ZOO.rstrip(), ZOO.replace("\n", "\r\n")])
def test_an_edit_and_its_reverse_restore_the_file(lode, folder, text):
    Path("a.lode").write_bytes(text.encode())
    lode("edit", "a.lode", "--tell", "Gnu ⊑ Ox", "--rename", "Yak", "Dzo", "-o", "b.lode")
    lode("edit", "b.lode", "--retract", "Gnu ⊑ Ox", "--rename", "Dzo", "Yak", "-o", "b.lode")
    assert Path("b.lode").read_bytes() == text.encode()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--delete", "bo", "--retract", "Ox(bo)"], "cannot retract Ox(bo): it was not told"),
        (["--tell", "Ox ⊑"], "expected"),
        (["--rename", "Ox", "Yak"], "in use"),
        ([], "say what to change"),
    ],
)
def test_a_failed_edit_writes_nothing(lode, written, arguments, message):
    done = lode("edit", written(ZOO), *arguments, "-o", "kb.lode")
    assert (done.status, message in done.err, Path("kb.lode").read_text("utf-8")) == (2, True, ZOO)


def test_graph_names_survive_edits(lode, written):
    trig = "@prefix : <urn:t#> . :g { :a a :Van . :b a :Van, :Red . } :h { :Van <urn:t#p> :Red . }"
    done = lode("edit", written(trig, "g.trig"), "--rename", "Van", "Bus", "--retract", "Red(b)", "--to", "nquads")
    typed = [line for line in done.out.splitlines() if "<urn:t#Bus> <urn:t#g>" in line]
    assert (len(typed), "Van" in done.out, "<urn:t#Red> <urn:t#h>" in done.out) == (2, False, True)


def test_show(lode, written):
    assert lines(lode("show", written(ZOO), "bos").out) == [
        "Yak etype <http://example.org/lode#Yak>",
        *("Annotations", 'rdfs:label "bos"', 'rdfs:label "yack"@fr'),
        *("Told about it", "Yak ⊑ Ox kb.lode:2", "Used in", "Yak(bo) kb.lode:4"),
        *("What follows", "Parents Ox", "Above those Animal", "Entities bo"),
    ]
    assert lode("show", "kb.lode", "Ox", "--told", "--json").json["follows"] == []
    assert lode("show", "kb.lode", "Ox ⊔ ⊥", "--json").json["follows"][0]["equivalents"] == ["Ox"]
    assert "Children Yak (bos)" in lines(lode("show", "kb.lode", "Ox").out)
    assert "did you mean Yak" in lode("show", "kb.lode", "Yakk").err
    assert "no such file" in lode("show", "kb.lode", "more.ttl").err


def test_show_lists_the_names(lode, written):
    assert lines(lode("show", written(ZOO)).out) == ["Etypes", "Animal", "Ox", "Yak bos", "Entities", "bo"]
    assert "yack Yak" in lines(lode("show", "kb.lode", "--language", "fr").out)
    assert lode("show", "kb.lode", "--json").json["entities"] == [
        {"name": "bo", "iri": "http://example.org/lode#bo", "label": None}
    ]


def test_repairs(lode, written):
    done = lode("check", written("A ⊥ B\nA(x)\nB(x)\n"), "--repairs")
    assert (done.status, lines(done.out)[-2:]) == (1, ["3. Retract 1 statement:", "B(x) kb.lode:3"])
    found = lode("check", "kb.lode", "--repairs", "--limit", 2, "--json").json
    assert (len(found["repairs"]), found["more_repairs"], found["consistent"]) == (2, True, False)


def test_infer_keeps_the_text(lode, written):
    out = lode("infer", written("B ≡ ∃r  # mine\nr(a, b)\n")).out
    assert out.startswith("B ≡ ∃r  # mine\nr(a, b)\n") and out.endswith('B(a) @[oboInOwl:is_inferred "true"]\n')


def test_extract_takes_names_in_each_way(lode, written):
    written("A ⊑ X; B ⊑ X; C ⊑ X; D ⊑ X; E ⊑ X")
    listed = written("# terms\nhttp://example.org/lode#D  # the fourth\n", "terms.txt")
    done = lode("extract", "kb.lode", "--name", "A", "B", "--name", "C", "--names-from", listed, "--json")
    assert done.json["statements"] == ["A ⊑ X", "B ⊑ X", "C ⊑ X", "D ⊑ X"]
    assert "an input" in lode("extract", "kb.lode", "--name", "A", "-o", "kb.lode").err


def test_merge_imports(lode, written):
    written("@ontology <urn:base>\nB ⊑ C", "base.lode")
    out = lode("convert", written("@import <urn:base>\nA ⊑ B"), "--merge-imports").out
    assert lines(out) == ["# Etypes", "A ⊑ B", "B ⊑ C"]


@pytest.mark.parametrize("is_loaded_later", [False, True])
def test_the_shell_edits_and_saves_as_written(written, is_loaded_later):
    file = written(ZOO)
    shell = Shell(lode_rdf.KnowledgeBase() if is_loaded_later else lode_rdf.load(file), "hermit", labels=False)

    def do(line):
        return lines(Terminal().render(shell.do(line)))

    for line in ["load kb.lode"] * is_loaded_later + ["# typed", "Zebu SubClassOf Ox  # humped", "¬Ox(bo)", "Gnu ⊑ Ox"]:
        do(line)
    assert do("repairs").count("Repairs") == 1
    assert do("retract ¬Ox(bo)") == ["retracted 1 statement"]
    assert do("rename Ox 'big ox'") == ["renamed Ox to 'big ox'"]
    assert do("delete Yak") == ["deleted Yak, and 2 statements with it"]
    assert do("undo") == ["took back delete Yak"]
    assert "Children Gnu, Yak (bos), Zebu" in do("show 'big ox'")
    do("save kb.lode")
    typed = "# typed\nZebu SubClassOf Ox  # humped\nGnu ⊑ Ox\n"
    assert Path(file).read_text("utf-8") == (ZOO + typed).replace("Ox", "'big ox'")


@pytest.mark.parametrize("word", ["show", "retract", "rename", "delete"])
def test_the_word_of_an_edit_may_start_a_statement(word):
    shell = Shell(lode_rdf.KnowledgeBase(), "hermit", labels=False)
    for rest in "SubClassOf act", "⊥ rest", "⊓ act ⊑ work":
        shell.do(f"{word} {rest}")
    assert len(shell.kb.statements) == 3
    with pytest.raises(lode_rdf.LodeError):
        shell.do(f"{word} nobody")
