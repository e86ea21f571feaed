"""Bad input, limits and faults each get one message and their exit code."""

from pathlib import Path

import pytest

from lode_rdf import KnowledgeBase


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("check missing.lode", "missing.lode: there is no such file"),
        ("check kb.lode", "kb.lode:2:5: "),
        ("ask family.lode Persn(Anna)", "did you mean Person?"),
        ("ask family.lode", "and then a question"),
        ("find family.lode oedipus.lode", "and then a question"),
        ("convert family.lode -o family.xyz", "the suffix names no format"),
        ("convert family.lode --to prose", "no format called prose"),
        ("convert family.lode -o nowhere/family.ttl", "there is no folder"),
        ("report family.lode -o family.ttl", "must end in .html"),
        ("draw family.lode -o family.ttl", "no kind of picture"),
        ("draw family.lode --schema --model -o family.svg", "one thing"),
        ("check family.lode --engine expansion", "needs a reasoner"),
        ("diff - -", "only one"),
        ("examples --copy family.lode", "cannot make the folder"),
        ("model parents.lode --check parents-model.lode -o out.ttl", "for finding a model"),
        ("examples unicorns", "there is no example unicorns"),
    ],
)
def test_bad_input(lode, written, command, message):
    written("A ⊑ B\nA ⊑ ⊓ B\n")
    done = lode(*command.split())
    assert (done.status, done.out) == (2, "")
    assert message in done.err and done.err.count("error:") == 1


@pytest.mark.parametrize("option", ["--timeout=0", "--timeout=nan", "--engine=oracle", "--max-nesting=-1", "--colour"])
def test_bad_options(lode, option):
    done = lode("check", "family.lode", option)
    assert done.status == 2 and option.partition("=")[0] in done.err


def test_a_limit_names_its_flag_and_the_flag_lifts_it(lode, written):
    kb = written("A ⊑ " + "∃r." * 300 + "B")
    refused = lode("convert", kb)
    assert refused.status == 3 and "--max-nesting" in refused.err
    assert lode("convert", kb, "--max-nesting", 400).out.count("∃") == 300


def test_a_time_out(lode):
    assert lode("check", "family.lode", "--timeout", "1e-9").status == 3


def test_a_failure_as_json_has_its_place(lode, written):
    error = lode("check", written("A ⊑ B\nA ⊑ ⊓ B\n"), "--json").json["error"]
    assert (error["status"], error["file"], error["line"]) == (2, "kb.lode", 2)


def test_a_failed_run_leaves_the_output_alone(lode, written):
    before = Path("family.ttl").read_bytes()
    assert lode("unfold", written("A ≡ ∃r.A"), "-o", "family.ttl").status == 2
    assert Path("family.ttl").read_bytes() == before


def test_early_and_late_warnings_go_to_standard_error_once(lode, written):
    kb = written("Cat ⊑ Pet ⊓ (Tame ⊔ Wild)\ncat(tom); Cat(tom)\n")
    done = lode("find", kb, "Pet", "--closed", "--json")
    early, late = done.json["warnings"]
    assert "cat" in early and "closed world" in late
    assert done.err == f"warning: {early}\nwarning: {late}\n"


def test_a_bug_is_one_line(lode, monkeypatch):
    monkeypatch.delenv("LODE_TRACEBACK")
    monkeypatch.setattr(KnowledgeBase, "unfold", lambda _self: 1 / 0)
    done = lode("unfold", "family.lode")
    assert done.status == 70 and done.err.count("\n") == 1 and "ZeroDivisionError" in done.err


@pytest.mark.parametrize("command", ["expand", "expand --json", "validate --all", "find A --closed", "ask B --json"])
def test_text_from_a_file_cannot_steer_the_terminal(lode, written, command):
    name, *rest = command.split()
    evil = r"\u001B]0;title\u0007\u009B2J\u202E"
    kb = written(
        f'@prefix : <urn:x:> .\n:a a :A ; :said "{evil}" ; <http://www.w3.org/2000/01/rdf-schema#label> "{evil}" .',
        "\x1b[2J.ttl",
    )
    done = lode(name, kb, *rest, "--labels")
    assert done.out and not set("\x1b\x07\x9b\u202e") & set(done.out + done.err)
