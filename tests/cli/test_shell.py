"""The shell, through a real terminal."""

import os
import subprocess
import sys

import pytest

import lode_rdf as lode

pexpect = pytest.importorskip("pexpect")
pytestmark = pytest.mark.skipif(os.name == "nt", reason="needs a pseudo-terminal")

COMMAND = [sys.executable, "-m", "lode_rdf", "shell"]
UP = "\x1b[A"


@pytest.fixture
def start(tmp_path):
    shells = []

    def started(*files):
        settings = {"TERM": "xterm", "LODE_HISTORY": str(tmp_path / "history"), "PROMPT_TOOLKIT_NO_CPR": "1"}
        shell = pexpect.spawn(
            COMMAND[0], [*COMMAND[1:], *files], cwd=tmp_path, env=os.environ | settings, encoding="utf-8", timeout=120
        )
        shells.append(shell)
        shell.expect_exact("lode>")
        return shell

    yield started
    for shell in shells:
        shell.close(force=True)


def enter(shell, *keys, sees):
    """Types the keys, waiting after a Tab until the line has changed, and then for the next prompt."""
    for key in keys:
        if isinstance(key, tuple):
            shell.send(key[0])
            shell.expect_exact(key[1])
        else:
            shell.send(key)
    shell.send("\r")
    shell.expect_exact(sees)
    shell.expect_exact("lode>")


def test_tell_ask_why_undo_and_save(start, tmp_path):
    shell = start()
    enter(shell, ("Kitten \\sqsubseteq\t", "⊑"), (" Cat \\sqcap\t", "⊓"), " Young", sees="told 1 new statement")
    enter(shell, "tell ", ("Kit\t", "ten"), "(tom)", sees="told 1 new statement")
    enter(shell, "Cat(tom)?", sees="yes")
    enter(shell, "why Young(tom)", sees="Kitten ⊑ Cat ⊓ Young")
    enter(shell, "Cat ⊑", sees="expected a concept")
    enter(shell, "¬Cat(tom)", sees="told")
    enter(shell, "find Cat", sees="inconsistent")
    enter(shell, "undo", sees="took back ¬Cat(tom)")
    enter(shell, "save missing/cats.lode", sees="error")
    enter(shell, "quit", sees="not saved")
    enter(shell, "save cats.lode", sees="saved cats.lode")
    shell.sendeof()
    shell.expect(pexpect.EOF)
    assert sorted(map(str, lode.load(tmp_path / "cats.lode").statements)) == ["Kitten ⊑ Cat ⊓ Young", "Kitten(tom)"]


def test_history_outlives_the_shell(start):
    enter(start(), "Dog(rex)", sees="told")
    shell = start()
    enter(shell, (UP, "Dog(rex)"), sees="told 1 new statement")
    enter(shell, "show", sees="Dog(rex)")


def test_a_script_can_be_piped_in():
    script = "check ⊑ verify\ncheck(a, b)\nnonsense here\nclosed verify(b, a)\nexpand full\nhelp\n"
    done = subprocess.run(COMMAND, input=script, capture_output=True, encoding="utf-8")
    assert "\nno\n" in done.stdout
    assert "verify(a, b)" in done.stdout
    assert done.stderr.count("error:") == 1


def test_a_command_with_no_argument_never_swallows_a_statement():
    done = subprocess.run(COMMAND, input="show SubClassOf play\nshow\n", capture_output=True, encoding="utf-8")
    assert "show ⊑ play" in done.stdout
