"""What only a real process shows: imports, locales, pipes, signals and terminals."""

import os
import signal
import subprocess
import sys
from contextlib import suppress

import pytest

LODE = [sys.executable, "-m", "lode_rdf"]
HEAVY = {
    "rdflib",
    "pyoxigraph",
    "pyshacl",
    "jpype",
    "owlready2",
    "pysat",
    "jinja2",
    "rich",
    "pygraphviz",
    "pydantic",
    "prompt_toolkit",
}

pytestmark = pytest.mark.usefixtures("folder")
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals and pseudo-terminals")


def run(*arguments, stdin=b"", **environment):
    return subprocess.run(
        [*LODE, *arguments], input=stdin, capture_output=True, env=os.environ | environment, timeout=120
    )


def on_terminal(command, **environment):
    import pty

    ours, theirs = pty.openpty()
    environment = os.environ | {"TERM": "xterm", "NO_COLOR": ""} | environment
    with subprocess.Popen(command, stdout=theirs, stderr=theirs, env=environment):
        os.close(theirs)
        shown = b""
        with suppress(OSError):  # how Linux says that the other end has closed
            while chunk := os.read(ours, 4096):
                shown += chunk
    os.close(ours)
    return shown.decode()


@pytest.mark.parametrize("command", ["--help", "convert family.lode --to latex", "expand family.lode --full"])
def test_light_commands_import_nothing_heavy(command):
    done = run(*command.split(), PYTHONPROFILEIMPORTTIME="1")
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.decode().splitlines()}
    assert done.returncode == 0 and "typer" in imported
    assert not imported & {*HEAVY, "lode_rdf.reasoner.jvm.worker"}


def test_standard_streams_and_arguments_are_utf8_in_any_locale():
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0", "PYTHONIOENCODING": "ascii"}
    done = run("find", "-", "Niña ⊓ ¬Gato", "--closed", stdin="Niña(María); Gato(Tom)".encode(), **ascii_only)
    assert (done.stdout.decode(), done.stderr) == ("María\n", b"")


@posix_only
def test_a_closed_pipe_ends_the_run_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*LODE, "expand", "family.lode"], stdout=writer, stderr=subprocess.PIPE, timeout=120)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


@posix_only
def test_ctrl_c_ends_the_run_quietly():
    os.mkfifo("slow.lode")
    with subprocess.Popen(
        [*LODE, "expand", "slow.lode"],
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job inherits "ignore"
    ) as process:
        with open("slow.lode", "w"):  # noqa: PTH123 (this waits until the command is reading)
            process.send_signal(signal.SIGINT)
        assert (process.wait(60), process.stderr.read()) == (130, b"")


@posix_only
def test_colour_is_for_terminals_that_want_it():
    command = [*LODE, "ask", "mother.lode", "Person(Anna)", "--engine", "expansion"]
    assert "\x1b[32myes\x1b[0m" in on_terminal(command)
    assert "\x1b[32m" not in on_terminal(command, NO_COLOR="1")


@posix_only
def test_long_work_draws_a_bar():
    work = """
from threading import Event
from lode_rdf.cli.bars import Bars

class Watched(Bars):
    def _update(self, *arguments):
        super()._update(*arguments)
        drawn.set()

drawn = Event()
with Watched()("Reading [red]big.ttl", 4) as advance:
    advance(1)
    drawn.wait(60)
"""
    shown = on_terminal([sys.executable, "-c", work])
    assert "Reading [red]big.ttl" in shown and "25%" in shown
