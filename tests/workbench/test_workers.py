"""The command as a whole, and the stopping of work."""

import json
import random
import subprocess
import sys
import time
from http.client import HTTPConnection
from itertools import combinations
from urllib.request import ProxyHandler, build_opener

import psutil
import pytest

from lode_rdf.services.drafts import Draft
from lode_rdf.workbench import jobs
from lode_rdf.workbench import server as serving
from lode_rdf.workbench.bench import bench_of
from lode_rdf.workbench.messages import Request, Settings
from lode_rdf.workbench.workers import Workers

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


def test_hanging_up_stops_the_work_and_java_with_it(serve, monkeypatch):
    monkeypatch.setattr(serving, "Workers", Workers)  # its own, which no other test keeps busy
    client = serve()
    workers = client.server.workers
    connection = HTTPConnection("127.0.0.1", client.port, timeout=180)
    body = json.dumps({"sheets": [{"name": "hard", "text": PIGEONS}]})
    connection.request("POST", f"/panels?token={client.token}", body)
    with connection.getresponse() as response:
        next(line for line in response if json.loads(line).get("panel") == "expanded")
        [busy] = (each for each in workers._all if each.is_warm and each not in workers._idle)
        processes = [worker := psutil.Process(busy.process.pid), *worker.children()]
        [reply] = client.post("ask", [{"name": "easy", "text": "A ⊑ B\nA(a)"}], "B(a)")
        assert ">yes<" in reply["html"]  # meanwhile, from another worker
        assert len(processes) > 1
        assert all(each.is_running() for each in processes)
    wait_for_the_end_of(processes)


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
