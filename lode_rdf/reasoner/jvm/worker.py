"""Starts, shares and stops the worker processes. Each serves one request at a time, so killing one harms no other."""

import atexit
import json
import logging
import os
import subprocess
import sys
import threading
import weakref
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from queue import Empty, SimpleQueue
from typing import IO, Any

from lode_rdf.errors import LimitError, LodeError
from lode_rdf.reasoner.jvm.capabilities import Capabilities, engine_named
from lode_rdf.reasoner.jvm.java import HEAP_VARIABLE, HOME_VARIABLE, Java
from lode_rdf.support.deadline import Deadline

_LOG = logging.getLogger(__name__)  # an engine's own words mean nothing to a user, so they go only here
_LAST_WORDS = 0.2  # seconds to wait for the output of a worker that has died
_MOST_BUSY = max(4, os.cpu_count() or 1)


class Axioms:
    """Text for an engine. A worker keeps it loaded for as long as this object lives."""

    _keys = count()

    def __init__(self, text: str) -> None:
        self.text = text
        self.key = next(self._keys)


class Worker:
    def __init__(self, java: Java) -> None:
        self.java = java
        self.engine = java.engine
        self.loaded: dict[int, weakref.ref[Axioms]] = {}
        self._replies: SimpleQueue[bytes] = SimpleQueue()
        self._output: deque[bytes] = deque(maxlen=20)
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-S", "-m", f"{__package__}.host", json.dumps(java.settings())],
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            bufsize=0,  # a buffer's lock, held by a listener, would hang a forked child
            start_new_session=True,  # Ctrl-C is for the parent to handle
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        self._listeners = [
            _listen(self.process.stdout, self._replies.put),
            _listen(self.process.stderr, self._output.append),
        ]

    def call(self, axioms: Axioms | str, method: str, arguments: tuple[Any, ...], deadline: Deadline) -> Any:
        forgotten = [key for key, reference in self.loaded.items() if reference() is None]
        for key in forgotten:
            del self.loaded[key]
        request: dict[str, Any] = {"key": None, "axioms": axioms}
        if isinstance(axioms, Axioms):
            request = {"key": axioms.key, "axioms": None if axioms.key in self.loaded else axioms.text}
            self.loaded[axioms.key] = weakref.ref(axioms)
        self._send(request | {"method": method, "arguments": arguments, "forget": forgotten})
        reply = self._receive(deadline)
        if "error" in reply:
            raise self._failure(reply["error"])
        return reply["result"]

    def stop(self) -> None:
        self.process.kill()
        self.process.wait()
        self.close_pipe()

    def close_pipe(self) -> None:
        if self.process.stdin:
            self.process.stdin.close()

    def _send(self, request: dict[str, Any]) -> None:
        unsent = memoryview(json.dumps(request).encode() + b"\n")
        with suppress(OSError):  # a dead worker is noticed by its silence
            while unsent and self.process.stdin:
                unsent = unsent[self.process.stdin.write(unsent) :]

    def _receive(self, deadline: Deadline) -> Any:
        chunks: list[bytes] = []
        while not (chunks and chunks[-1].endswith(b"\n")):
            with suppress(Empty):
                chunks.append(self._replies.get(timeout=deadline.check()))
                if not chunks[-1]:
                    raise self._death()
        return json.loads(b"".join(chunks))

    def _death(self) -> LodeError:
        self.stop()
        for listener in self._listeners:
            listener.join(_LAST_WORDS)
        said = b"".join(self._output).decode(errors="replace").strip()
        if "OutOfMemoryError" in said:
            return self._failure("OutOfMemoryError")
        _LOG.debug("%s ended: %s", self.engine.title, said)
        if "cannot repair" in said:  # see `repairs`
            return LodeError(
                f"this {self.engine.title} is not the one whose faults lode_rdf repairs; reinstall owlready2"
            )
        if self.process.returncode == 1:
            return LodeError(f"Java could not run {self.engine.title}; check {HOME_VARIABLE} and {HEAP_VARIABLE}")
        return LodeError(f"{self.engine.title} ended unexpectedly; the next question starts it again")

    def _failure(self, error: str) -> LodeError:
        _LOG.debug("%s failed: %s", self.engine.title, error)
        if "OutOfMemoryError" in error:
            return LimitError(f"{self.engine.title} ran out of memory; give it more, as with {HEAP_VARIABLE}=8g")
        if "StackOverflowError" in error:
            return LimitError(f"this knowledge base is nested too deeply for {self.engine.title}")
        return LodeError(f"{self.engine.title} failed on this knowledge base; the other engine may cope")


def _listen(pipe: IO[bytes] | None, deliver: Callable[[bytes], None]) -> threading.Thread:
    """Hand over whatever comes through the pipe, and an empty chunk at its end."""

    def listen() -> None:
        if pipe:
            with pipe:
                while chunk := pipe.read(1 << 16):
                    deliver(chunk)
        deliver(b"")

    listener = threading.Thread(target=listen, name="lode reasoner", daemon=True)
    listener.start()
    return listener


class Pool:
    def __init__(self) -> None:
        self.idle: list[Worker] = []
        self.busy: list[Worker] = []
        self._changed = threading.Condition()

    def call(self, engine: Capabilities, axioms: Axioms | str, method: str, *arguments: Any, deadline: Deadline) -> Any:
        """Run a method of `owlapi.Session`. Axioms given as plain text are not kept."""
        with self._borrowed(engine, axioms.key if isinstance(axioms, Axioms) else None, deadline) as worker:
            return worker.call(axioms, method, arguments, deadline)

    def warm_up(self, engine: Capabilities) -> None:
        with self._changed:
            if not any(worker.engine == engine for worker in self.idle + self.busy):
                self.idle.append(Worker(Java.chosen(engine)))

    def stop(self) -> None:
        for worker in self.idle + self.busy:
            worker.stop()

    def disown(self) -> None:
        """After a fork: the workers are the parent's, and a copy of their pipes would keep them alive."""
        for worker in self.idle + self.busy:
            worker.close_pipe()
        self.idle, self.busy, self._changed = [], [], threading.Condition()

    @contextmanager
    def _borrowed(self, engine: Capabilities, key: int | None, deadline: Deadline) -> Iterator[Worker]:
        deadline.check()
        with self._changed:
            while len(self.busy) >= _MOST_BUSY:
                self._changed.wait(deadline.check())
            worker = self._take(engine, key)
            self.busy.append(worker)
        try:
            yield worker
        except BaseException:
            worker.stop()  # it may still be at work, or its engine left in a bad state
            raise
        finally:
            with self._changed:
                self.busy.remove(worker)
                self.idle.append(worker)
                self._changed.notify()

    def _take(self, engine: Capabilities, key: int | None) -> Worker:
        java = Java.chosen(engine)
        for worker in [each for each in self.idle if each.engine == engine]:
            if worker.java != java or worker.process.poll() is not None:
                worker.stop()
                self.idle.remove(worker)
        fitting = [worker for worker in reversed(self.idle) if worker.engine == engine]
        if not fitting:
            return Worker(java)
        chosen = max(fitting, key=lambda worker: key in worker.loaded)
        self.idle.remove(chosen)
        return chosen


def warm_up(engine: str = "hermit") -> None:
    """Start Java without waiting for it."""
    POOL.warm_up(engine_named(engine))


POOL = Pool()
atexit.register(POOL.stop)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=POOL.disown)
