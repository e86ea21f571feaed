"""The command as a whole, and the stopping of work."""

import random
import subprocess
import sys
import time
from itertools import combinations
from urllib.request import ProxyHandler, build_opener

import psutil
import pytest

from lode_rdf.services.drafts import Draft
from lode_rdf.workbench import jobs
from lode_rdf.workbench.bench import bench_of
from lode_rdf.workbench.messages import Request, Settings

# Fourteen pigeons in thirteen holes: no rule of expansion sees the clash, and a tableau takes for ever.
PIGEONS = "\n".join(
    [f"({' ⊔ '.join(f'P{pigeon}H{hole}' for hole in range(13))})(a)" for pigeon in range(14)]
    + [f"P{one}H{hole} ⊥ P{other}H{hole}" for hole in range(13) for one, other in combinations(range(14), 2)]
)


def wait_for_the_end_of(processes):
    def is_running(process):
        try:
            return process.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    for _ in range(600):
        if not any(map(is_running, processes)):
            return
        time.sleep(0.1)
    pytest.fail(f"still running: {processes}")


def test_dropped_work_is_stopped_and_java_with_it(warm_workers):
    events = warm_workers.run(Request("panels", (Draft("hard", PIGEONS),)), lambda: True)
    next(event for event in events if event.get("panel") == "expanded")
    [busy] = (
        psutil.Process(each.process.pid)
        for each in warm_workers._all
        if each.is_warm and each not in warm_workers._idle
    )
    java = busy.children()
    assert java
    time.sleep(0.5)  # into the reasoner's panel
    events.close()
    wait_for_the_end_of([busy, *java])
    [reply] = warm_workers.run(Request("ask", (Draft("easy", "A ⊑ B\nA(a)"),), "B(a)"), lambda: True)
    assert ">yes<" in reply["html"]


def test_the_command_prints_its_address_and_leaves_no_process(tmp_path):
    command = [sys.executable, "-m", "lode_rdf", "serve", "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, cwd=tmp_path) as server:
        try:
            url = server.stdout.readline().strip()
            assert url.startswith("http://127.0.0.1:")
            assert b"<title>lode" in build_opener(ProxyHandler({})).open(url).read()
            children = psutil.Process(server.pid).children(recursive=True)
        finally:
            server.terminate()
        assert (server.wait(), "Traceback" in server.stderr.read()) == (0, False)
    assert children
    wait_for_the_end_of(children)


@pytest.mark.oracle(seeds=2)
def test_a_kept_knowledge_base_answers_as_a_fresh_one(seed):
    rng, settings = random.Random(seed), Settings()
    texts = [(Draft("kb", "A ⊑ B\nA(a)\nC(c)\n" + last),) for last in ("¬B(a)", "C ⊑ A")]
    asked = [("ask", "B(c)"), ("describe", "A"), ("download", "latex"), ("download", "turtle"), ("prove", "")]
    requests = [Request(job, drafts, argument) for drafts in texts for job, argument in rng.sample(asked, 4)]
    hits = bench_of.cache_info().hits
    kept = [[*jobs.run(request, settings)] for request in requests]
    assert bench_of.cache_info().hits == hits + 6
    assert kept == [[*jobs.run(request, Settings())] for request in requests]
