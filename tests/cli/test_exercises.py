"""The commands, as a student uses them on an exercise."""

import pytest

from lode_rdf import KnowledgeBase, UnknownNameError, parse


@pytest.mark.parametrize(
    ("question", "out"),
    [
        ("¬∃r.C ≡ ∀r.¬C", "yes\n"),
        ("∀r.C ⊑ ∃r.C", "no\n"),
        ("Cat(tom)", "unknown\n"),
        ("A ⊑ Entity", "yes\n"),
        ("A ⊓ ¬B", "yes\nA ⊓ ¬B is satisfiable.\n"),
        ("A ⊓ ¬A", "no\nA ⊓ ¬A is unsatisfiable.\n"),
    ],
)
def test_a_question_needs_no_file(lode, question, out):
    assert lode("ask", question).out == out


@pytest.mark.parametrize("file", ["family.lode", "missing.lode"])
def test_a_file_alone_is_no_question(lode, file):
    assert "and then a question" in lode("ask", file).err


def test_likely_slips_among_new_names_get_a_warning(lode):
    assert "T is read as a name" in lode("ask", "A ⊓ T ≡ A").err
    assert "differ only in case" in lode("ask", "family.lode", "woman ⊑ Person", "--new-names").err


def test_new_names_beside_a_file_must_be_asked_for(lode):
    question = "Woman ⊓ Tall ⊑ Person"
    assert lode("ask", "family.lode", question).status == 2
    assert lode("ask", "family.lode", question, "--new-names").out == "yes\n"
    assert "hasChild is an object property" in lode("ask", "family.lode", "hasChild(Anna)", "--new-names").err


def test_an_empty_concept_of_the_closed_world_is_not_called_unsatisfiable(lode, written):
    file = written("Cat(tom); Dog(rex)")
    assert lode("ask", file, "Cat ⊓ Dog", "--closed").out == "no\n"
    assert lode("ask", file, "Cat ⊓ Dog", "--json").json["satisfiable"] is True


def test_new_names_from_python():
    assert KnowledgeBase().ask("A ⊓ B ⊑ A")
    kb = parse("Cat ⊑ Pet; Entity(it); Cat(tom)")
    assert kb.ask("Cat ⊓ Old ⊑ Pet", new_names=True)
    assert [*map(str, kb.find("Entity"))] == ["it"]
    with pytest.raises(UnknownNameError):
        kb.ask("Cat ⊓ Old ⊑ Pet")


def test_a_formula_that_is_not_well_formed_is_a_finding(lode):
    done = lode("formula", "A ⊓ ⊔ B", "--json")
    assert (done.status, done.json["well_formed"], done.json["fault"]["column"]) == (1, False, 5)
    assert lode("formula", "A ⊓ ⊔ B").out.startswith("Not well formed.\nline 1, column 5")


def test_a_formula_and_its_forms(lode):
    assert "≡ ∀r.¬A  by ¬∃r.C ≡ ∀r.¬C" in lode("formula", "¬∃r.A").out
    record = lode("formula", "¬∃r.A", "--json").json
    assert (record["kind"], record["logic"], record["nnf"]["result"]) == ("concept", "ALC", "∀r.¬A")


def test_one_etype_unfolds_and_one_assertion_expands(lode):
    assert lode("unfold", "students.lode", "--of", "PhD", "--json").json["result"] == "Student ⊓ ¬Undergrad ⊓ Research"
    assert "nothing to unfold" in lode("unfold", "students.lode", "--of", "Student").out
    trace = lode("expand", "students.lode", "--of", "Bachelor(Rui)", "--json").json["trace"]
    assert [step["fact"] for step in trace] == ["Student(Rui)", "Undergrad(Rui)"]


@pytest.mark.parametrize(("command", "of"), [("unfold", "PhD"), ("expand", "PhD(Rui)")])
def test_a_part_never_replaces_the_whole(lode, folder, command, of):
    before = (folder / "students.lode").read_bytes()
    assert lode(command, "students.lode", "--of", of, "-o", "students.lode").status == 2
    assert (folder / "students.lode").read_bytes() == before


def test_the_profile_lists_every_kind_and_a_cycle(lode, written):
    file = written("∃r.A ⊑ B\nA ≡ ∃r.A")
    assert "A → A" in lode("profile", file).out
    record = lode("profile", file, "--json").json
    assert [(each["holds"], each["line"]) for each in record["kinds"][:2]] == [(True, None), (False, 1)]
    assert record["cycle"] == ["A"]


def test_a_graph_is_counted_with_etypes_as_nodes(lode, written):
    file = written("Cat ⊑ Pet ⊓ ¬Dog; Cat(tom); Cat(kit); kit = kitty; age(tom, 3); age(kitty, 3); likes(tom, kit)")
    graph = lode("expand", file, "--etype-nodes", "--json").json["graph"]
    assert (graph["nodes"], graph["links"]) == (5, 7)
    dot = lode("draw", file, "--expand", "--etype-nodes", "--to", "dot", "-o", "-").out
    assert (dot.count("fillcolor"), dot.count(" -> ")) == (5, 7)


def test_in_a_readable_model_a_name_has_no_needless_etype(lode, written):
    file = written("Sailor ⊑ ∃sails.Water; Sailor(Bob); Sailor(Ida); Bob = Rob")
    assert len(lode("model", file, "--json").json["model"]["units"]) == 1
    model = lode("model", file, "--readable", "--json").json["model"]
    assert (model["etypes"]["Water"], len(model["units"])) == (["Anonymous#1"], 3)
    forced = lode("model", written("Func(r); r(a, b); r(a, c)"), "--readable")
    assert forced.status == 0 and "a unit of its own" in forced.err
