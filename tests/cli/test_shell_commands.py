"""What the shell's commands show, with no terminal."""

import pytest

import lode_rdf as lode
from lode_rdf.cli.shell_commands import Shell
from lode_rdf.views.terminal import Terminal


@pytest.fixture
def shown():
    shell = Shell(lode.KnowledgeBase(), "hermit", labels=False)
    shell.do("Kitten ≡ Cat ⊓ Young; Stray ≡ Kitten ⊓ Lost; Cat(tom); Young(tom)")
    return lambda line: [each.strip() for each in Terminal().render(shell.do(line)).splitlines()]


def test_the_operations_of_the_course(shown):
    assert "Stray ≡ Cat ⊓ Young ⊓ Lost" in shown("unfold")
    assert shown("contract") == ["Kitten(tom)"]
    assert "Kitten = {tom}" in shown("model")


def test_what_was_typed_is_cited_with_no_line(shown):
    assert shown("why Cat(tom)")[-1] == "Cat(tom)"


def test_a_lone_word_points_to_the_help(shown):
    with pytest.raises(lode.LodeError, match="type help"):
        shown("reason")


@pytest.mark.parametrize("operator", ["⊑", "⊒", "≡", "≠", "[=", "==", "!="])
def test_a_statement_may_start_with_the_word_of_a_command(shown, operator):
    assert shown(f"show {operator} play") == ["told 1 new statement"]


@pytest.mark.parametrize(
    ("before", "expected"),
    [
        ([], "Consistent, and every etype is satisfiable."),
        (["Kitten(tom)?"], "Kitten(tom) follows from:"),
        (["Kitten(tom)?", "ask Stray ⊑ Cat"], "Stray ⊑ Cat follows from:"),
        (["Stray(tom)?", "Lost(tom)"], "Stray(tom) follows from:"),
        (["closed Stray(tom)"], "Stray(tom) is false in the closed world, where:"),
        (["find Kitten"], "Kitten(tom) follows from:"),
        (["Kitten(tom)?", "check"], "Consistent, and every etype is satisfiable."),
        (["Kitten(tom)?", "¬Cat(tom)"], "Inconsistent."),
    ],
)
def test_why_alone_explains_the_last_answer(shown, before, expected):
    for line in before:
        shown(line)
    assert expected in shown("why")


def test_one_concept_or_assertion_at_a_time(shown):
    assert shown("unfold Stray")[-1].startswith("≡ Cat ⊓ Young ⊓ Lost")
    assert any(line.startswith("Lost(tom)") for line in shown("expand Stray(tom)"))
    assert "full rules" in shown("expand full Stray(tom)")[-1]
    assert "A model with 1 unit:" in shown("model readable")


@pytest.mark.parametrize("command", sorted(Shell(lode.KnowledgeBase(), "hermit", labels=False).commands))
def test_no_command_ignores_its_argument(shown, command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    if command == "formula":
        assert shown("formula Nonsense")[0].endswith("Nonsense")
    else:
        with pytest.raises(lode.LodeError):
            shown(f"{command} Nonsense")
