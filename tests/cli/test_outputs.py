"""An output replaces no input, and is whole or is a failure."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

LODE = [sys.executable, "-m", "lode_rdf"]
SHAPE = "<urn:x:S> <http://www.w3.org/ns/shacl#targetNode> <urn:x:bolt> ."

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs links, signals and file size limits")


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


@pytest.fixture
def store(folder, written):
    written("@import <parts.lode>\nBolt(b)", "store.lode")
    written("Bolt ⊑ Part", "parts.lode")
    written(SHAPE, "shapes.ttl")
    written("Bolt(b)", "page.html")
    written('<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"/>', "catalog-v001.xml")
    return contents(folder)


@pytest.mark.parametrize(
    "command",
    [
        "validate store.lode --write-report store.lode",
        "validate store.lode --write-shapes ./parts.lode",
        "validate store.lode --write-shapes new.ttl --write-report parts.lode",
        "validate store.lode --shapes shapes.ttl --write-shapes shapes.ttl",
        "draw store.lode --to dot -o store.lode",
        "report page.html -o page.html",
        "schema store.lode -o store.lode",
        "model store.lode -o store.lode",
        "classify store.lode -o store.lode",
        "convert store.lode --to fol -o store.lode",
        "convert store.lode -o parts.lode",
        "convert store.lode -o catalog-v001.xml",
    ],
)
def test_no_input_is_replaced(lode, folder, store, command):
    run = lode(*command.split())
    assert run.status == 2 and "an input of this command" in run.err
    assert contents(folder) == store


@posix_only
@pytest.mark.parametrize("link", [os.link, os.symlink])
def test_a_link_is_the_same_file(lode, store, link):
    link("parts.lode", "report.ttl")
    assert "the same file as parts.lode" in lode("validate", "store.lode", "--write-report", "report.ttl").err
    assert Path("report.ttl").read_bytes() == store["parts.lode"]


def test_the_file_behind_standard_input_is_an_input(folder, store):
    with Path("parts.lode").open() as stream:
        done = subprocess.run([*LODE, "schema", "-", "-o", "parts.lode"], stdin=stream, timeout=120)
    assert (done.returncode, contents(folder)) == (2, store)


def test_two_results_need_two_files(lode, folder, store):
    run = lode("validate", "store.lode", "--write-shapes", "both.ttl", "--write-report", "./both.ttl")
    assert (run.status, contents(folder)) == (2, store)


@pytest.mark.parametrize("command", ["convert", "expand", "unfold", "contract"])
def test_a_given_file_can_be_revised_in_place(lode, written, command):
    assert lode(command, written("Bolt  ⊑  Part; Bolt(b)"), "-o", "kb.lode").status == 0
    assert {"Bolt ⊑ Part", "Bolt(b)"} <= {*Path("kb.lode").read_text("utf-8").splitlines()}


def test_a_neighbour_that_was_only_looked_at_is_no_input(lode, written):
    written("@import <urn:x:absent>\nBolt(b)")
    assert [lode("convert", "kb.lode", "-o", "kb.ttl").status for _ in range(2)] == [0, 0]


@posix_only
@pytest.mark.parametrize("unbuffered", ["", "1"])
@pytest.mark.parametrize("command", ["convert family.lode", "convert family.lode -o family.ttl", "--help"])
def test_a_short_write_is_a_failure(folder, command, unbuffered):
    import resource

    with Path("out.txt").open("wb") as out:
        before = contents(folder)
        done = subprocess.run(
            [*LODE, *command.split()],
            stdout=out,
            stderr=subprocess.PIPE,
            env=os.environ | {"PYTHONUNBUFFERED": unbuffered, "PYTHONDONTWRITEBYTECODE": "1"},
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)),
            timeout=120,
        )
    assert done.returncode == 2 and done.stderr.startswith(b"error: ") and done.stderr.count(b"\n") == 1
    assert contents(folder) | {"out.txt": b""} == before


@posix_only
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_a_signal_in_the_middle_of_a_write_leaves_no_draft(folder, name):
    program = f"""
import os, signal, lode_rdf
signal.signal(signal.{name}, signal.SIG_DFL)
os.fsync = lambda _file: signal.raise_signal(signal.{name})
lode_rdf.parse("Bolt(b)").save("family.ttl")
"""
    before = contents(folder)
    assert subprocess.run([sys.executable, "-c", program], timeout=120).returncode == -signal.Signals[name]
    assert contents(folder) == before
