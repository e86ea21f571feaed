"""The worker can be stopped, killed or starved, and is shared between knowledge bases and threads."""

import gc
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations

import psutil
import pytest

import lode_rdf as lode
from lode_rdf.reasoner.jvm.java import Java
from lode_rdf.reasoner.jvm.worker import POOL

# Fourteen pigeons in thirteen holes: a tableau tries every way.
PIGEONS, HOLES = range(14), range(13)
ENDLESS = "\n".join(
    [
        *("(" + " ⊔ ".join(f"P{pigeon}H{hole}" for hole in HOLES) + ")(loft)" for pigeon in PIGEONS),
        *(f"P{one}H{hole} ⊥ P{other}H{hole}" for hole in HOLES for one, other in combinations(PIGEONS, 2)),
    ]
)
posix = pytest.mark.skipif(os.name != "posix", reason="sends signals")


def still_answers():
    return lode.parse("Oak ⊑ Tree; Oak(old)").ask("Tree(old)") == "yes"


def busy_worker():
    while not (busy := list(POOL.busy)):
        time.sleep(0.01)
    return busy[0]


def test_a_time_out_stops_the_work():
    kb = lode.parse(ENDLESS)
    kb.timeout = 1
    with ThreadPoolExecutor() as threads:
        answer = threads.submit(kb.is_consistent)
        with pytest.raises(lode.LimitError, match="time-out of 1 s"):
            answer.result()
    assert POOL.busy == []
    assert still_answers()


def test_a_worker_killed_in_the_middle_of_a_question_harms_no_other_thread():
    with ThreadPoolExecutor() as threads:
        answer = threads.submit(lode.parse(ENDLESS).is_consistent)
        worker = busy_worker()
        assert still_answers()
        worker.process.kill()
        with pytest.raises(lode.LodeError, match="HermiT ended unexpectedly"):
            answer.result()
    assert still_answers()


def test_a_knowledge_base_outlives_its_worker():
    kb = lode.parse("Oak ⊑ Tree; Oak(old)")
    assert kb.ask("Tree(old)")
    POOL.stop()
    assert kb.ask("¬Tree(old)") == "no"


@posix
def test_ctrl_c_kills_the_worker():
    seen = []

    def interrupt():
        seen.append(busy_worker())
        time.sleep(0.1)
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    kb, usual = lode.parse(ENDLESS), signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt).start()
    with pytest.raises(KeyboardInterrupt):
        kb.is_consistent()
    signal.signal(signal.SIGINT, usual)
    assert seen[0].process.poll() is not None


def test_running_out_of_memory(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setenv("LODE_JAVA_HEAP", "16m")
        with pytest.raises(lode.LimitError, match=r"out of memory.*LODE_JAVA_HEAP"):
            lode.parse("(≥900 r.≥900 s.⊤)(a)").is_consistent()
    assert still_answers()


@pytest.mark.parametrize(("variable", "value"), [("LODE_JAVA_HEAP", "plenty"), ("LODE_JAVA_HOME", "nowhere")])
def test_a_bad_setting_is_named(monkeypatch, variable, value):
    monkeypatch.setenv(variable, value)
    with pytest.raises(lode.LodeError, match=variable):
        still_answers()


def test_a_hermit_that_cannot_be_repaired_is_refused(monkeypatch, tmp_path):
    changed = tmp_path / "org/semanticweb/HermiT/datatypes/owlreal/BoundType.class"
    changed.parent.mkdir(parents=True)
    changed.write_bytes(b"another version")
    usual = Java.settings
    with monkeypatch.context() as patch:
        patch.setattr(Java, "settings", lambda java: (found := usual(java)) | {"jars": [str(tmp_path), *found["jars"]]})
        patch.setenv("LODE_JAVA_HEAP", "256m")  # so that a new worker is started
        with pytest.raises(lode.LodeError, match="reinstall owlready2"):
            still_answers()
    assert still_answers()


def test_threads_with_their_own_and_a_shared_knowledge_base():
    common = lode.parse("Oak ⊑ Tree; Oak(old)")

    def ask(number):
        own = lode.parse(f"size(box, {number}); Func(size)")
        return own.ask("size(box, 3)"), common.ask("Tree(old)")

    with ThreadPoolExecutor(2) as threads:
        assert list(threads.map(ask, range(8))) == [("yes" if number == 3 else "no", "yes") for number in range(8)]


def test_a_knowledge_base_that_is_gone_is_unloaded():
    POOL.stop()
    for _ in range(5):
        assert still_answers()
        gc.collect()
    assert [len(worker.loaded) for worker in POOL.idle if worker.engine.name == "hermit"] == [1]


@posix
def test_a_busy_worker_ends_with_its_killed_parent_and_leaves_nothing(tmp_path):
    program = f"""
import sys, threading, lode_rdf as lode
from lode_rdf.reasoner.jvm.worker import POOL
lode.parse("A(a)").is_consistent()
threading.Timer(0.5, lambda pid=POOL.idle[0].process.pid: print(pid, flush=True)).start()
lode.parse({ENDLESS!r}).is_consistent()
"""
    options = {"cwd": tmp_path, "env": os.environ | {"TMPDIR": str(tmp_path)}, "text": True}
    with subprocess.Popen(
        [sys.executable, "-c", program], stdout=subprocess.PIPE, stderr=subprocess.PIPE, **options
    ) as parent:
        worker = parent.stdout.readline().strip()
        parent.kill()
        assert parent.communicate() == ("", "")

    def is_running():
        try:
            return psutil.Process(int(worker)).status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    assert worker and any(not is_running() or time.sleep(0.1) for _ in range(300))
    assert list(tmp_path.iterdir()) == []
