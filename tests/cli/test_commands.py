"""Each command as a user runs it."""

import re
import shlex
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler
from pathlib import Path
from threading import Thread

import pytest
import rdflib

import lode_rdf
from lode_rdf.cli.app import app

COMMANDS = [command.name for command in app.registered_commands]
JOCASTA = "(∃hasChild.(Patricide ⊓ ∃hasChild.¬Patricide))(JOCASTA)"
CLASH = "Cat ⊑ ¬Dog\nCat(rex)\nDog(rex)\n"
LABELLED = 'C1 ⊑ C2\nC1(e1)\n@note C1 rdfs:label "Cat"\n@note C2 rdfs:label "Animal"\n@note e1 rdfs:label "Tom"\n'


def lines(text):
    return [" ".join(line.split()) for line in text.splitlines()]


@pytest.mark.parametrize("command", COMMANDS)
def test_the_examples_in_the_help_work(lode, command):
    examples = re.findall(rf"^ +lode ({command}\b.*)", lode(command, "--help").out, re.MULTILINE)
    assert examples
    for example in examples if command not in ("shell", "serve") else []:
        done = lode(*shlex.split(example))
        complaints = [line for line in done.err.splitlines() if "expansion may miss facts" not in line]
        complaints = [line for line in complaints if not line.startswith("engine: ")]
        assert (done.status, complaints) == (0, []), example


def test_the_manual_names_every_command_and_option(lode):
    manual = (Path(__file__).parents[2] / "docs" / "commands.md").read_text(encoding="utf-8")
    for command in COMMANDS:
        assert f"`lode {command}" in manual
        assert [flag for flag in re.findall(r"--[a-z-]+[a-z]", lode(command, "-h").out) if flag not in manual] == []


@pytest.mark.parametrize(
    ("arguments", "answer", "status"),
    [
        (["Parent(Andrea)"], "yes", 0),
        (["Woman(Luca)"], "no", 1),
        (["Mother(Andrea)"], "unknown", 1),
        (["Mother(Andrea)", "--closed"], "no", 1),
        (["Parent(Andrea)", "--engine", "expansion"], "unknown", 1),
        (["Parent(Andrea)", "--engine", "pellet"], "yes", 0),
        (["Andrea ≠ Anna"], "unknown", 1),
        (["Andrea ≠ Anna", "--unique-names"], "yes", 0),
    ],
)
def test_ask_prints_the_bare_answer(lode, arguments, answer, status):
    assert lode("ask", "family.lode", *arguments)[:2] == (status, f"{answer}\n")


def test_why_cites_lines(lode, written):
    done = lode("ask", written("Cat ⊑ Pet\nDog(rex)\nCat(tom)\n"), "Pet(tom)", "--why")
    assert lines(done.out) == ["yes", "Pet(tom) follows from:", "Cat ⊑ Pet kb.lode:1", "Cat(tom) kb.lode:3"]


def test_several_reasons_on_request(lode, written):
    done = lode("ask", written("Cat ⊔ Dog ⊑ Pet\nCat(x)\nDog(x)\n"), "Pet(x)", "--reasons", 5, "--json")
    assert sorted(each["statements"][1]["line"] for each in done.json["explanations"]) == [2, 3]


def test_why_shows_a_model_where_nothing_follows(lode, written):
    kb = written("Cat ⊑ Pet\nPet(tom)\n")
    assert lode("ask", kb, "Cat(tom)", "--why", "--json").json["model"]["etypes"] == {"Pet": ["tom"]}
    assert "Cat has a member in this model" in lode("ask", kb, "Cat", "--why").out
    done = lode("ask", kb, "Cat(tom)", "--why", "--max-clauses", 1)
    assert done.status == 1 and done.out.startswith("unknown\nNo model to show: ")


def test_why_says_where_an_axiom_fails_in_the_model(lode, written):
    done = lode("ask", written("Cat ⊑ Pet\nCat(tom)\n"), "Pet ⊑ Cat", "--why")
    assert lines(done.out)[1] == "Pet ⊑ Cat fails at Anonymous#1 in this model of the knowledge base:"


@pytest.mark.parametrize(
    ("question", "reason"),
    [
        ("Vegan(bo)", "└─ (∀eats.Plant)(bo) 1 link in all"),
        ("eats(kale, bo)", "¬eats(kale, bo) not in the full expansion"),
        ("Vegan ⊑ Plant", "Vegan ⊑ Plant fails at bo in the closed world, where:"),
        ("Sym(eats)", "Sym(eats) fails at (bo, kale) in the closed world."),
        ("Plant ⊑ Vegan", "Nothing in the closed world breaks it."),
        ("¬Vegan", "Nothing in the closed world belongs to it."),
        ("∃eats.Plant", "∃eats.Plant has a member in the closed world, where:"),
        ("bo = kale", "In the closed world, two names are one entity only if the full expansion makes them synonyms."),
    ],
)
def test_why_in_the_closed_world(lode, written, question, reason):
    kb = written("Vegan ≡ ∀eats.Plant; Plant(kale); eats(bo, kale)")
    assert reason in lines(lode("ask", kb, question, "--closed", "--why").out)


def test_compare_lists_the_members_that_each_engine_finds(lode):
    concept = "¬Patricide ⊓ ∃hasChild⁻.(Patricide ⊓ ∃hasChild⁻.{JOCASTA})"
    shown = lines(lode("compare", "oedipus.lode", "--ask", concept).out)
    assert shown[-2:] == ["HermiT yes {}", "Closed world yes {POLYNEIKES}"]
    assert lode("compare", "oedipus.lode", "--ask", concept, "--json").json["members"]["closed"] == ["POLYNEIKES"]


@pytest.mark.parametrize("command", ["validate", "report"])
def test_labels_reach_the_wording_of_a_violation(lode, written, command):
    done = lode(command, written(LABELLED + "p : C1 → C1; C2(e2); p(e2, e1)"), "--labels")
    assert "p starts at an entity of etype Animal in 1 link; the ETG expects Cat" in done.out


def test_why_shows_the_steps_to_a_no(lode):
    done = lode("ask", "mother.lode", "Male(Anna)", "--why", "--engine=expansion")
    assert lines(done.out)[:2] == ["no", "¬Male(Anna) follows from:"]


def test_a_clash_rules_out_a_model_of_any_size(lode, written):
    done = lode("model", written(CLASH))
    assert done.status == 1 and "no larger one" in done.out and "Cat ⊑ ¬Dog kb.lode:1" in lines(done.out)


@pytest.mark.parametrize(("module", "command"), [("course", "model"), ("pictures", "draw --model -o model.svg")])
def test_the_search_for_a_model_ends_by_itself(lode, monkeypatch, module, command):
    monkeypatch.setattr(f"lode_rdf.cli.{module}.MODEL_SECONDS", 1e-9)
    done = lode(*command.split(), "family.lode")
    assert done.status == 3 and "--timeout" in done.err


def test_why_shows_the_steps_of_expansion(lode):
    steps = lode("ask", "mother.lode", "Person(Anna)", "--why", "--engine=expansion", "--json").json["derivation"][
        "steps"
    ]
    assert steps[-1]["fact"] == "Person(Anna)"


def test_find_prints_one_result_a_line(lode):
    assert lode("find", "family.lode", "Mother").out == "Anna\nLucia\n"
    assert lode("find", "family.lode", "hasHusband").out == "(Anna, Marco)\n"
    assert lode("find", "family.lode", "Mother ⊓ Man")[:2] == (0, "")
    assert lode("find", "family.lode", "hasBirthdate", "--json").json["found"][0] == ["Anna", "1958-03-21"]


def test_check_sets_root_causes_apart(lode, written):
    done = lode("check", written("Bat ⊑ Bird ⊓ ¬Bird\nVampire ⊑ Bat\n"))
    assert done.status == 1
    assert lines(done.out)[1:] == [
        "Bat can have no members, because of:",
        "Bat ⊑ Bird ⊓ ¬Bird kb.lode:1",
        "Unsatisfiable only through those:",
        "Vampire through Bat",
    ]


@pytest.mark.parametrize(
    "command", ["ask Cat(rex)", "find Cat --closed", "classify", "compare", "contract", "expand -o out.ttl"]
)
def test_an_inconsistency_is_a_finding_with_its_reason(lode, written, command):
    name, *rest = command.split()
    done = lode(name, written(CLASH), *rest)
    assert (done.status, done.out) == (1, "")
    assert "inconsistent" in done.err and "Cat ⊑ ¬Dog kb.lode:1" in lines(done.err)
    assert not Path("out.ttl").exists()


def test_expand_shows_what_is_added_and_what_is_not_used(lode, written):
    kb = written("Owner ≡ Person ⊓ ∃owns.Pet\nPet ⊑ Cat ⊔ Dog\nOwner(ann)\n")
    shown = lines(lode("expand", kb).out)
    assert shown.index("Added") < shown.index("owns(ann, Anonymous#1)") < shown.index("Not used")
    record = lode("expand", kb, "--trace", "--json").json
    assert record["counts"] == {"nodes": 2, "links": 1, "anonymous": 1, "added": 3}
    assert {step["fact"] for step in record["trace"]} == set(record["added"])
    assert lode("expand", written(CLASH)).status == 1


def test_a_summary_gives_way_to_a_file_on_standard_output(lode):
    done = lode("expand", "mother.lode", "-o", "-")
    assert "Person(Anna)" in map(str, lode_rdf.parse(done.out).assertions)
    assert "add 5 facts" in done.err
    assert lode("expand", "mother.lode", "-o", "-", "--json").status == 2


def test_compare_shows_where_the_engines_part(lode):
    rows = {row.pop("assertion"): row for row in lode("compare", "family.lode", "--json").json["derived"]}
    assert [rows["Parent(Andrea)"][engine] for engine in ("course", "full", "reasoner")] == [False, False, True]
    assert rows["Parent(Andrea)"]["explanation"]["statements"]
    shown = lines(lode("compare", "oedipus.lode", "--ask", JOCASTA).out)
    assert shown[1:4] == ["Course rules unknown", "Full rules unknown", "HermiT yes"]


def test_classify_writes_a_file(lode):
    assert lode("classify", "vehicles.lode", "-o", "inferred.owl")[:2] == (0, "")
    assert "Car ⊑ MotorVehicle" in map(str, lode_rdf.load("inferred.owl").statements)


def test_validate_writes_standard_shapes_and_reports(lode, written):
    kb = written("owns : Person → Pet\nPet(rex); Pet(tom)\nowns(rex, tom)\n")
    done = lode("validate", kb, "--write-shapes", "shapes.ttl", "--write-report", "report.ttl", "--json")
    assert done.status == 1
    assert [(cause["rule"], cause["violations"][0]["line"]) for cause in done.json["causes"]] == [("wrong-source", 3)]
    assert (None, rdflib.RDF.type, rdflib.SH.NodeShape) in rdflib.Graph().parse("shapes.ttl")
    assert (None, rdflib.SH.conforms, rdflib.Literal(False)) in rdflib.Graph().parse("report.ttl")


def test_validate_lists_every_violation_on_request(lode, written):
    kb = written("\n".join(f"knows(a{n}, a{n})" for n in range(7)))
    assert [lode("validate", kb, *flags).out.count("kb.lode:") for flags in ([], ["--all"])] == [3, 7]


def test_an_interpretation_uses_the_names_of_the_knowledge_base(lode, written):
    kb = written("@prefix : <http://zoo.example/>\nCat ⊑ Pet\n")
    done = lode("model", kb, "--check", written("Cat(a); Cat(b); Pet(b)", "world.lode"))
    assert done.status == 1 and "Cat ⊑ Pet fails at a kb.lode:2" in lines(done.out)
    assert lode("model", kb, "--check", "world.lode", "--evaluate", "Cat ⊓ ¬Pet").out == "a\n"


def test_a_model_that_is_written_passes_the_check(lode):
    assert lode("model", "family.lode", "-o", "world.lode").status == 0
    assert lode("model", "family.lode", "--check", "world.lode").status == 0


def test_no_small_model_is_not_called_no_model(lode, written):
    done = lode("model", written("(≥3 r)(a)"), "--max-size", 2)
    assert done.status == 1 and done.out.startswith("No model of size 2 or less. A larger")


def test_diff_tells_new_meaning_from_what_followed(lode, written):
    old, new = written("A ⊑ B\nB ⊑ C\n", "old.lode"), written("A ⊑ B\nB ⊑ C\nA ⊑ C\nC ⊑ A\n", "new.lode")
    done = lode("diff", old, new)
    assert done.status == 1
    assert lines(done.out)[:2] == ["+ A ⊑ C follows from the other version", "+ C ⊑ A changes the meaning"]


def test_diff_shows_a_change_of_namespace(lode, written):
    old, new = (written(f"@prefix : <http://{name}.example/>\nA ⊑ B\n", f"{name}.lode") for name in ("old", "new"))
    record = lode("diff", old, new, "--json").json
    assert record["added"][0]["statement"] != record["removed"][0]["statement"]


@pytest.mark.parametrize("command", ["find Animal", "classify", "expand", "report", "draw -o - --to dot", "convert"])
def test_labels_stand_for_names(lode, written, command):
    name, *rest = command.split()
    assert "Tom" in lode(name, written(LABELLED), *rest, "--labels").out


@pytest.mark.parametrize(
    ("choice", "drawn", "absent"),
    [
        ([], "Andrea", "Anonymous"),
        (["--expand"], "Anonymous", "hollow"),
        (["--around", "Mother"], "Grandmother", "Andrea"),
        (["--taxonomy"], "⊤", "hasChild"),
        (["--countermodel", "Mother(Andrea)"], "interpretation", "hollow"),
    ],
)
def test_draw_chooses_its_subject(lode, choice, drawn, absent):
    dot = lode("draw", "family.lode", *choice, "-o", "-", "--to", "dot").out
    assert drawn in dot and absent not in dot


def test_examples_are_copied_but_never_over_changes(lode):
    assert lode("examples", "oedipus").out == Path("oedipus.lode").read_text(encoding="utf-8")
    assert lode("examples", "--copy", "new/folder").status == 0
    Path("new/folder/paolo.lode").write_text("Mine(x)")
    Path("new/folder/family.lode").unlink()
    assert lode("examples", "--copy", "new/folder").status == 2
    assert Path("new/folder/paolo.lode").read_text() == "Mine(x)" and not Path("new/folder/family.lode").exists()


@pytest.mark.parametrize(
    ("command", "keys"),
    [
        (
            "report",
            "ontology contents profile validation consistent diagnosis taxonomy expansion comparison answers skipped",
        ),
        ("check", "consistent explanation unsatisfiable"),
        ("validate", "conforms complete nodes links causes skipped"),
        ("ask Woman", "question answer satisfiable explanations derivation model witnesses grounds remark"),
        ("find Woman", "found iris"),
        ("classify", "etypes properties entities unsatisfiable empty_properties"),
        ("expand", "full counts unused clash added trace"),
        ("unfold", "statements"),
        ("contract", "statements"),
        ("schema", "statements"),
        ("compare", "told count derived"),
        ("compare --ask Woman(Anna)", "question course full reasoner closed explanation members"),
        ("model", "model remark clash"),
        ("model --check family.lode", "is_model checked failures notes"),
        ("diff family.ttl", "same changes_meaning added removed added_header removed_header"),
        ("ask Nobody", "error"),
    ],
)
def test_json_keeps_its_keys(lode, command, keys):
    name, *rest = command.split()
    record = lode(name, "family.lode", *rest, "--json").json
    assert [key for key in record if key != "engine"] == [*keys.split(), "warnings"]


def test_imports_are_downloaded_only_on_request(lode, written, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    Path("site").mkdir()
    written("Cat ⊑ Pet", "site/pets.lode")
    with HTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory="site")) as server:
        Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        kb = written(f"@import <http://127.0.0.1:{server.server_port}/pets.lode>\nCat(tom)")
        offline, online = lode("expand", kb, "--json"), lode("expand", kb, "--json", "--fetch-imports")
        server.shutdown()
    assert offline.json["added"] == [] and "--fetch-imports" in offline.err
    assert online.json["added"] == ["Pet(tom)"]


def test_validate_runs_the_shapes_of_a_user(lode, written):
    shapes = """@prefix sh: <http://www.w3.org/ns/shacl#> . @prefix : <http://example.org/lode#> .
    :Owned a sh:NodeShape ; sh:targetClass :Cat ; sh:property [ sh:path :owner ; sh:minCount 1 ] ."""
    done = lode("validate", written("Cat(tom)"), "--shapes", written(shapes, "extra.ttl"), "--json")
    assert (done.status, [cause["rule"] for cause in done.json["causes"]]) == (1, ["user-shape"])
