"""Edits a file through a running `lode serve`, as its page does."""

import json
import subprocess
import time
from pathlib import Path
from statistics import median
from urllib.request import ProxyHandler, build_opener

import psutil

from benchmarks.measuring import FailureError, Run, lode

EDITS = 9


def followed(file: Path) -> Run:
    """The median of some edits, after the request that a page makes when it opens."""
    command = lode("serve", file, "--port", "0", "--no-browser")
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            url = server.stdout.readline().strip()
            [sheet] = json.loads(_fetched(url, "start"))["sheets"]
            _, *seconds = (_edit(url, sheet, f"Added{number}") for number in range(1 + EDITS))
            largest = max(each.memory_info().rss for each in psutil.Process(server.pid).children(recursive=True))
        finally:
            server.terminate()
    pause = min(0.6, max(0.05, median(seconds) / 10))  # as the page waits after the last key
    return Run(pause + median(seconds), largest / 2**20, "")


def _edit(url: str, sheet: dict[str, str], etype: str) -> float:
    body = json.dumps({"sheets": [sheet | {"text": f"{sheet['text']}\n{etype} ⊑ Other\n"}]})
    start = time.perf_counter()
    reply = _fetched(url, "panels", body.encode())
    seconds = time.perf_counter() - start
    panels = {event.get("panel"): event for event in map(json.loads, reply.splitlines())}
    if etype not in panels.get("taxonomy", {}).get("html", "") or "Skipped" in reply:
        raise FailureError(f"the panels did not follow an edit of {sheet['name']}")
    return seconds


def _fetched(url: str, route: str, body: bytes | None = None) -> str:
    with build_opener(ProxyHandler({})).open(url.replace("/?", f"/{route}?"), body) as response:
        return response.read().decode()
