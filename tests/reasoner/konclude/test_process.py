"""With a shell script in Konclude's place."""

import os
import signal
import subprocess
import sys
import time

import pytest

import lode_rdf as lode

pytestmark = pytest.mark.skipif(os.name == "nt", reason="the stand-in is a shell script")

CONSISTENT = """echo '<Reply><KB/><OK/><BooleanResponse result="true"/></Reply>' > reply.xml"""
ENDLESS = "echo $$ > $HOME/pid.new; /bin/mv $HOME/pid.new $HOME/pid; exec /bin/sleep 60"
ASKING = "import lode_rdf as lode; lode.parse('Cat(tom)').is_consistent(engine='konclude')"


@pytest.fixture
def install(tmp_path, monkeypatch):
    (tmp_path / "temporary").mkdir()
    for variable, value in {"PATH": tmp_path, "HOME": tmp_path, "TMPDIR": tmp_path / "temporary"}.items():
        monkeypatch.setenv(variable, str(value))

    def write(script):
        (tmp_path / "konclude").write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / "konclude").chmod(0o755)

    return write


def is_consistent(timeout=None):
    return lode.parse("Cat(tom)", timeout=timeout).is_consistent(engine="konclude")


def wait_until(condition):
    for _ in range(600):
        if condition():
            return
        time.sleep(0.05)
    pytest.fail("it did not happen")


def assert_no_trace(folder):
    wait_until(lambda: not any((folder / "temporary").iterdir()))
    if (folder / "pid").exists():
        with pytest.raises(ProcessLookupError):
            os.kill(int((folder / "pid").read_text()), 0)


def test_its_absence_is_said_plainly(install):
    with pytest.raises(lode.LodeError, match=r"not on the path.*apt install konclude"):
        is_consistent()


def test_a_crash_is_tried_again(install, tmp_path):
    install(f"[ -e $HOME/crashed ] || {{ : > $HOME/crashed; exit 139; }}; {CONSISTENT}")
    assert is_consistent()
    assert_no_trace(tmp_path)


@pytest.mark.parametrize(
    "script", ["exit 1", "true", f"echo parsing error; {CONSISTENT}", CONSISTENT.replace("<OK/>", "<SyntaxError/>")]
)
def test_a_failure_is_no_answer(install, tmp_path, script):
    install(script)
    with pytest.raises(lode.LodeError, match="Konclude failed"):
        is_consistent()
    assert_no_trace(tmp_path)


def test_a_time_out_kills_it(install, tmp_path):
    install(ENDLESS)
    with pytest.raises(lode.LimitError, match=r"Konclude was stopped at the time-out of 1 s; raise it with --timeout$"):
        is_consistent(timeout=1)
    assert_no_trace(tmp_path)


@pytest.mark.parametrize("name", ["SIGINT", "SIGKILL"])
def test_it_ends_with_its_caller(install, tmp_path, name):
    install(ENDLESS)
    interruptible = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
    with subprocess.Popen([sys.executable, "-c", f"{interruptible}; {ASKING}"], stderr=subprocess.DEVNULL) as caller:
        wait_until((tmp_path / "pid").exists)
        caller.send_signal(getattr(signal, name))
    assert_no_trace(tmp_path)


@pytest.mark.parametrize("engine", ["auto", "horn", "pellet"])
def test_a_time_out_elsewhere_suggests_it(engine):
    with pytest.raises(lode.LimitError, match="try --engine konclude"):
        lode.parse("Cat ⊑ Pet", timeout=1e-9).classify(engine=engine)
