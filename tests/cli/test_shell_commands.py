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
