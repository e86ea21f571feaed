"""Edits that keep the text as it was written."""

from pathlib import Path
from random import Random

import pytest
from generators.ontologies import differences, generated

import lode_rdf as lode


def edited(text, *edits):
    kb = lode.parse(text)
    for edit, *arguments in edits:
        getattr(kb, edit)(*arguments)
    result = kb.serialize(as_written=True)
    assert not any("sorted" in warning for warning in kb.warnings)
    return result


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("# top\nC(z)\nA ⊑ B\n\n% end\n", "# top\nC(z)\n\n% end\n"),
        ("  A ⊑ B  # why\nC(z)\n", "  # why\nC(z)\n"),
        ("C(z)\nA SubClassOf B", "C(z)"),
        ("C(z)\r\nA ⊑ B\r\nC(y)\r\n", "C(z)\r\nC(y)\r\n"),
        ("A ⊑ B; C(z)  # both\n", "C(z)  # both\n"),
        ("C(z); A ⊑ B  # both\n", "C(z)  # both\n"),
        ("C(z); A ⊑ B; A ⊑ B; C(y)\n", "C(z); C(y)\n"),
        ("A  # one\n  # two\n  ⊑ B\nC(z)\n", "# one\n  # two\nC(z)\n"),
        ("T = { C ⊑ D, A ⊑ B }\n", "T = { C ⊑ D }\n"),
        ("T = { A ⊑ B }\n", "T = { }\n"),
        ("T = {\n  C ⊑ D, A ⊑ B,\n  D ⊑ E\n}\n", "T = {\n  C ⊑ D,\n  D ⊑ E\n}\n"),
        ("• $\\text{A} \\sqsubseteq \\text{B}$ \\\\ % tex\n• C(z)\n", "% tex\n• C(z)\n"),
        ("\\text{A} \\sqsubseteq B; C(z) % tex\n", "C(z)  % tex\n"),
        ('Cafe\u0301(z)\nA ⊑ B @[rdfs:comment "# no comment"]\n', "Cafe\u0301(z)\n"),
    ],
)
def test_a_retracted_statement_is_cut_out(text, expected):
    assert edited(text, ("retract", "A ⊑ B")) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('Ox ⊑ Oxen  # Ox\nname(a, "Ox"); a:Ox\n', 'Yak ⊑ Oxen  # Ox\nname(a, "Ox"); a:Yak\n'),
        ("$\\text{Ox} \\sqsubseteq B$\n'Ox'(a)\n", "$\\text{Yak} \\sqsubseteq B$\nYak(a)\n"),
        ("@prefix : <urn:a#>\n:Ox ⊑ B\n<urn:a#Ox>(a)\n", "@prefix : <urn:a#>\n:Yak ⊑ B\nYak(a)\n"),
        ("@prefix z: <urn:z#>\n@name Big z:Ox\nBig(a)\n", "@prefix z: <urn:z#>\n@name Big z:Yak\nBig(a)\n"),
        ("Cafe\u0301 ⊑ Ox\nOx^I = {a,  b}\n", "Café ⊑ Yak\nYak^I = {a,  b}\n"),
    ],
)
def test_a_rename_changes_only_the_name(text, expected):
    assert edited(text, ("rename", "Ox", "Yak")) == expected
    assert edited(text, ("rename", "Ox", "Yak"), ("rename", "Yak", "Ox")) == text


def test_two_names_change_places():
    swap = ("rename", "A", "X"), ("rename", "B", "A"), ("rename", "X", "B")
    assert edited("A  ⊑  B # so\n", *swap) == "B  ⊑  A # so\n"


def test_what_is_told_follows_as_it_was_typed():
    edits = ("tell", "# more\nZ SubClassOf  A  # new"), ("tell", "A ⊑ B"), ("rename", "Z", "Y"), ("tell", "Y(y)")
    assert edited("A ⊑ B\r\n", *edits) == "A ⊑ B\r\n# more\r\nY SubClassOf  A  # new\r\nY(y)\r\n"


def test_objects_are_printed_in_the_style_of_the_text():
    told = "tell", lode.parse("B ⊑ ∃r.C").statements
    assert edited("A [= B", told) == "A [= B\nB [= exists r.C"
    assert edited("A ⊑ B\n", told) == "A ⊑ B\nB ⊑ ∃r.C\n"


def test_a_list_loses_a_deleted_name_where_it_stands():
    text = "@etype A, B, C  # all\nAllDisjoint(A, B, C); C(x)\nA^I = {x, y}\n@about rdfs:seeAlso B\n"
    assert edited(text, ("delete", "B"), ("delete", "y")) == "@etype A, C  # all\nA ⊥ C; C(x)\nA(x)\n"


def test_a_kind_that_nothing_shows_any_more_is_declared():
    assert edited("r ⊑ s  # roles\nr(a, b)\n", ("retract", "r(a, b)")) == "r ⊑ s  # roles\n@property r\n@property s\n"


def test_a_told_prefix_does_not_change_what_was_there():
    text = edited("# mine\nA ⊑ B\n", ("tell", "@prefix : <urn:other#>\n# theirs\nA(x)"))
    assert text == "# mine\nA ⊑ B\n# theirs\n<urn:other#A>(<urn:other#x>)\n"


def test_a_text_that_cannot_be_edited_in_place_keeps_its_meaning_and_its_comments():
    kb = lode.parse("# mine\n\\text{A} ⊑ B \\\\ C ⊑ D \\\\ D ⊑ E  # too\n")
    kb.retract("A ⊑ B")
    text = kb.serialize(as_written=True)
    assert text.startswith("# mine\n# too\n") and lode.parse(text).statements == kb.statements
    assert "sorted" in kb.warnings[-1]


def test_words_borrowed_from_an_import(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("base.lode").write_text("@ontology <urn:base>\n@prefix : <urn:base#>\nPet ⊑ Animal\n", "utf-8")
    Path("top.lode").write_text("@import <urn:base>\nCat ⊑ Pet  # borrowed\n", "utf-8")
    kb = lode.load("top.lode")
    kb.rename("Cat", "Animal")
    kb.save("top.lode")
    assert Path("top.lode").read_text("utf-8").endswith("<http://example.org/lode#Animal> ⊑ Pet  # borrowed\n")


def test_what_came_from_another_format_is_sorted_and_comes_first(tmp_path):
    lode.parse("@prefix : <urn:a#>\nB(x); A ⊑ B").save(tmp_path / "a.nt")
    kb = lode.load(tmp_path / "a.nt")
    kb.tell("A(y)  # mine")
    text = kb.serialize(as_written=True)
    assert text.index("A ⊑ B") < text.index("B(x)") and text.endswith("A(<http://example.org/lode#y>)  # mine\n")
    assert set(lode.parse(text).statements) == set(kb.statements)


def test_when_save_keeps_the_layout(tmp_path):
    mine, other = tmp_path / "mine.lode", tmp_path / "other.lode"
    mine.write_text("B(x)  # first\nA(x)\n", "utf-8")
    kb = lode.load(mine)
    kb.save(other)
    kb.save(mine)
    assert (other.read_text("utf-8"), mine.read_text("utf-8")) == (kb.serialize(), "B(x)  # first\nA(x)\n")
    kb.retract("A(x)")
    kb.save(other)
    kb.save(mine, as_written=False)
    assert (other.read_text("utf-8"), mine.read_text("utf-8")) == ("B(x)  # first\n", kb.serialize())


@pytest.mark.oracle(seeds=20)
def test_an_edited_text_says_what_the_knowledge_base_does(seed):
    random = Random(seed)
    lines = lode.KnowledgeBase.holding(generated(seed, triples=True)).serialize(random.choice(["lode", "ascii"]))
    lines = [line for line in lines.splitlines() if line and not line.startswith("#")]
    random.shuffle(lines)
    text = "".join(line + random.choice([f"  # {number}.\n", "; ", "\n"]) for number, line in enumerate(lines))
    kb = lode.parse("# notes\n@etype First\n" + text)
    for step in range(6):
        name = random.choice([name for name in kb.vocabulary.all_names() if not name.is_builtin])
        told = [each.statement for each in kb.ontology.told()]
        random.choice(
            [
                lambda: kb.retract(*random.sample(told, min(2, len(told)))),  # noqa: B023
                lambda: kb.rename(name, random.choice(["New{}", "'new {}'", "<urn:new:{}>"]).format(step)),  # noqa: B023
                lambda: kb.delete(name),  # noqa: B023
                lambda: kb.tell(generated(seed + step + 1, size=2).logical()),  # noqa: B023
            ]
        )()
    result = kb.serialize(as_written=True)
    assert differences(kb.ontology, lode.parse(result).ontology) == []
    comments = [f"# {number}.\n" for number in range(len(lines)) if f"# {number}.\n" in text]
    places = [result.find(each.rstrip()) for each in comments]
    assert -1 not in places and places == sorted(places)
    assert not any("sorted" in warning for warning in kb.warnings)
