"""Keeps worker processes warm, and stops work that nobody waits for.

A dropped job gets a moment to reach the end of its panel, so that quick typing costs no warm Java. After that its
process is killed. Its Java goes with it, since that ends when its pipe closes (see `reasoner/jvm/host.py`).
"""

import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Generator
from contextlib import suppress
from queue import Empty, SimpleQueue

from lode_rdf.errors import LodeError
from lode_rdf.workbench.messages import Event, Request, Settings

_MOST_WORKERS = 3
_PATIENCE = 0.3  # seconds that a request waits for a busy worker before another is started
_GRACE = 1.0  # seconds that a dropped job has to stop by itself
_GLANCE = 0.05  # seconds between looks at whether a request is still wanted
_DIED = "the process that does the reasoning ended unexpectedly; the next edit starts it again"


class _Worker:
    def __init__(self, settings: Settings, on_ready: Callable[["_Worker"], None], on_end: Callable[["_Worker"], None]):
        self.events: SimpleQueue[Event | None] = SimpleQueue()  # None ends a job
        self.is_warm = False
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", f"{__package__}.worker"],
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            start_new_session=True,  # Ctrl-C is for the server to handle
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        self.send(settings)
        threading.Thread(target=self._listen, args=[on_ready, on_end], name="lode worker", daemon=True).start()

    def send(self, message: Settings | Request | None) -> None:
        assert self.process.stdin
        with suppress(OSError, ValueError):  # a dead worker is noticed by its listener
            pickle.dump(message, self.process.stdin)
            self.process.stdin.flush()

    def drop_job(self) -> bool:
        """Whether it stopped in time."""
        self.send(None)
        end = time.monotonic() + _GRACE
        with suppress(Empty):
            while self.events.get(timeout=max(0, end - time.monotonic())) is not None:
                pass
            return True
        return False

    def _listen(self, on_ready: Callable[["_Worker"], None], on_end: Callable[["_Worker"], None]) -> None:
        assert self.process.stdout
        with suppress(OSError), self.process, suppress(EOFError, pickle.UnpicklingError):
            pickle.load(self.process.stdout)
            on_ready(self)
            while True:
                self.events.put(pickle.load(self.process.stdout))
        on_end(self)
        self.events.put({"error": _DIED})
        self.events.put(None)


class Workers:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._all: list[_Worker] = []
        self._idle: list[_Worker] = []  # the one that worked last, and so is the warmest, is at the end
        self._false_starts = 0
        self._is_stopped = False
        self._changed = threading.Condition()
        self._start()

    def run(self, request: Request, is_wanted: Callable[[], bool]) -> Generator[Event, None, None]:
        """The job is dropped when it is not wanted any more, or this generator is closed."""
        if (worker := self._borrow(is_wanted)) is None:
            return
        is_done = False
        try:
            worker.send(request)
            while not is_done and is_wanted():
                with suppress(Empty):
                    if event := worker.events.get(timeout=_GLANCE):
                        yield event
                    is_done = event is None
        finally:
            if is_done or worker.drop_job():
                self._offer(worker)
            else:
                self._replace(worker)

    def stop(self) -> None:
        with self._changed:
            self._is_stopped, workers = True, [*self._all]
        for worker in workers:
            worker.process.kill()
            worker.process.wait()

    def _borrow(self, is_wanted: Callable[[], bool]) -> _Worker | None:
        impatient_from = time.monotonic() + _PATIENCE
        with self._changed:
            false_starts = self._false_starts
            while is_wanted() and not self._is_stopped:
                if self._idle:
                    return self._idle.pop()
                if self._false_starts > false_starts:
                    raise LodeError("the process that does the reasoning does not start; the terminal may say why")
                if time.monotonic() > impatient_from and all(worker.is_warm for worker in self._all):
                    self._start()
                self._changed.wait(_GLANCE)
        return None

    def _start(self) -> None:
        with self._changed:
            if len(self._all) < _MOST_WORKERS and not self._is_stopped:
                self._all.append(_Worker(self._settings, self._offer, self._forget))

    def _replace(self, worker: _Worker) -> None:
        worker.process.kill()
        with self._changed:
            self._forget(worker)
            if not self._idle and all(each.is_warm for each in self._all):
                self._start()

    def _offer(self, worker: _Worker) -> None:
        with self._changed:
            if worker in self._all:
                worker.is_warm = True
                self._idle.append(worker)
                self._changed.notify_all()

    def _forget(self, worker: _Worker) -> None:
        with self._changed:
            self._false_starts += not worker.is_warm
            self._all = [each for each in self._all if each is not worker]
            self._idle = [each for each in self._idle if each is not worker]
