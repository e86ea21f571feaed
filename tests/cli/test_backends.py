"""`--backend duckdb` as a user runs it."""

import os
import resource
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import lode_rdf
from lode_rdf.cli import backends

DUCKDB = ["--backend", "duckdb"]
HOME = "http://example.org/lode#"
DATA = f"""<{HOME}Zoe> <{HOME}hasChild> <http://example.org/other#Anna> .
<{HOME}Zoe> <{HOME}hasChild> <{HOME}Ugo> .
<{HOME}Ida> <{HOME}hasChild> <{HOME}Pia> .
<{HOME}Pia> <http://www.w3.org/2000/01/rdf-schema#label> "first" .
<{HOME}Ugo> <http://www.w3.org/2000/01/rdf-schema#label> "little one" .
"""


@pytest.mark.parametrize(
    "arguments",
    [
        ["validate", "--complete", "--json"],
        ["validate", "--labels"],
        ["schema"],
        ["find", "hasChild", "--engine", "expansion", "--json"],
        ["find", "∃hasChild⁻.∃hasChild.{'little one'}", "--engine", "expansion", "--labels"],
        ["find", "{Nobody}", "--engine", "expansion", "--json"],
    ],
)
def test_the_output_is_that_of_memory(lode, written, arguments):
    command = [arguments[0], "family.lode", written(DATA, "data.nt"), *arguments[1:]]
    assert lode(*command, *DUCKDB, "--memory", "500MB") == lode(*command)


def test_expand_lists_writes_and_reports_a_clash(lode, written):
    kb = written("Cat ⊑ Pet\nCat(tom)\n")
    assert lode("expand", kb, "--full", "--json", *DUCKDB).json == lode("expand", kb, "--full", "--json").json
    piped = lode("expand", kb, "--full", "--to", "ntriples", *DUCKDB)
    assert "Pet(tom)" in lode_rdf.parse(piped.out) and "add 1 fact" in piped.err
    clash = written("Cat ⊥ Dog\nCat(rex)\nDog(rex)\n")
    done = lode("expand", clash, "--full", "-o", "out.nt", *DUCKDB)
    assert done == lode("expand", clash, "--full", "-o", "out.nt") and done.status == 1
    assert not Path("out.nt").exists()


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (["expand", *DUCKDB], "--full"),
        (["expand", "--full", "--trace", *DUCKDB], "--trace"),
        (["expand", "--full", "-o", "out.ttl", *DUCKDB], "N-Triples"),
        (["validate", "--shapes", "shapes.ttl", *DUCKDB], "--shapes"),
        (["find", "Person", *DUCKDB], "--engine expansion"),
        (["find", "Person", "--closed", *DUCKDB], "--closed"),
        (["schema", "--memory", "1GB"], "--backend duckdb"),
        (["schema", "--memory", "plenty", *DUCKDB], "like 800MB"),
        (["schema", "--memory", "1GB", "--backend", "spark"], "Spark's is set"),
        (["schema", "--backend", "sqlite"], "not a back end"),
    ],
)
def test_what_a_back_end_cannot_do_is_refused_by_name(lode, arguments, named):
    done = lode(arguments[0], "family.lode", *arguments[1:])
    assert done.status == 2 and named in done.err


def test_a_missing_extra_is_named(lode, monkeypatch):
    monkeypatch.setitem(sys.modules, "sqlglot", None)
    assert "pip install 'lode_rdf[duckdb]'" in lode("schema", "family.lode", *DUCKDB).err


def test_memory_suggests_a_back_end_for_large_input(lode, monkeypatch):
    assert "--backend" not in lode("schema", "family.lode").err
    monkeypatch.setattr(backends, "_LARGE", 100)
    assert "--backend duckdb" in lode("schema", "family.lode").err


INTERRUPTING = """
import os, signal, sys, threading
from lode_rdf.cli import main
from lode_rdf.database.duck import DuckDb

export = DuckDb.export

def interrupted(db, *arguments, **options):
    export(db, *arguments, **options)
    threading.Timer(0.3, os.kill, [os.getpid(), signal.{name}]).start()
    db._run("SELECT max(hash(range)) FROM range(1000000000000)")

DuckDb.export = interrupted
main()
"""


@pytest.mark.parametrize(("ending", "status"), [("SIGINT", 130), ("SIGTERM", -signal.SIGTERM), ("no room", 2)])
def test_a_failed_run_leaves_no_output_and_no_litter(folder, written, ending, status):
    def limit_files():
        signal.signal(signal.SIGINT, signal.default_int_handler)
        if ending == "no room":
            resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

    data = written("".join(f"<{HOME}p{n}> <{HOME}hasChild> <{HOME}q{n}> .\n" for n in range(500)), "data.nt")
    (temporary := folder / "temporary").mkdir()
    written("as it was", "out.nt")
    before = sorted(folder.rglob("*"))
    program = ["-m", "lode_rdf"] if ending == "no room" else ["-c", INTERRUPTING.format(name=ending)]
    command = [sys.executable, "-B", *program, "expand", data, "--full", "-o", "out.nt", *DUCKDB]
    environment = os.environ | {"TMPDIR": str(temporary)}
    done = subprocess.run(command, env=environment, capture_output=True, text=True, preexec_fn=limit_files, timeout=120)
    assert (done.returncode, "Traceback" in done.stderr) == (status, False), done.stderr
    assert sorted(folder.rglob("*")) == before and Path("out.nt").read_text("utf-8") == "as it was"
