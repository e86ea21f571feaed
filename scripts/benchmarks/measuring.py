"""Runs a whole process, and reads off its time and peak memory."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]

_MAXRSS_UNIT = 1 if sys.platform == "darwin" else 1024


class FailureError(Exception):
    """A process that was to be measured did not do its work."""


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float  # of the largest process, among this one and the children that it waited for
    output: str
    was_stopped: bool = False
    cpu_seconds: float = 0.0  # of all its threads and children

    def __str__(self) -> str:
        return f"{'stopped at ' * self.was_stopped}{self.seconds:.2f} s, {self.megabytes:,.0f} MB"


def lode(*arguments: str | Path) -> Command:
    return [sys.executable, "-m", "lode_rdf", *arguments]


def job(name: str, *arguments: str | Path) -> Command:
    return [sys.executable, Path(__file__).with_name("jobs.py"), name, *arguments]


def measured(command: Command, *, repeats: int = 1, exits: tuple[int, ...] = (0,)) -> Run:
    """The fastest of some runs. One that takes over half a minute is steady enough, and is not repeated."""
    runs = [_once(command, exits)]
    while len(runs) < repeats and runs[0].seconds < 30:
        runs.append(_once(command, exits))
    return min(runs, key=lambda run: run.seconds)


def uncache(path: Path) -> None:
    """Take a file out of the system's cache, where the system has a way."""
    if hasattr(os, "posix_fadvise"):
        with path.open("rb") as stream:
            os.fsync(stream.fileno())
            os.posix_fadvise(stream.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


def _once(command: Command, exits: tuple[int, ...]) -> Run:
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=errors)
        _pid, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if process.returncode not in exits:
            said = errors.read().decode(errors="replace")[-1000:]
            raise FailureError(f"{' '.join(map(str, command))} ended with {process.returncode}\n{said}")
        megabytes = usage.ru_maxrss * _MAXRSS_UNIT / 2**20
        return Run(seconds, megabytes, output.read().decode(), cpu_seconds=usage.ru_utime + usage.ru_stime)
