"""Finds Konclude, and runs it on one request."""

import json
import logging
import os
import shutil
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue

from lode_rdf.errors import LodeError
from lode_rdf.support.deadline import Deadline

ONTOLOGY_FILE = "ontology.ofn"

_LOG = logging.getLogger(__name__)
_GUARD = Path(__file__).with_name("guard.py")
_REQUEST_FILE, _REPLY_FILE = "request.xml", "reply.xml"
_ATTEMPTS = 3  # its threads race, and now and then it crashes on what it can do
_THREADS = min(max(os.cpu_count() or 2, 2), 8)  # with a single one it can wait for ever


def program() -> str:
    if found := shutil.which("Konclude") or shutil.which("konclude"):
        return str(Path(found).absolute())
    raise LodeError(
        "Konclude is not on the path; install it (on Debian or Ubuntu: apt install konclude), or choose another engine"
    )


def failure(said: object) -> LodeError:
    _LOG.debug("Konclude failed: %s", said)  # its own words mean nothing to a user
    return LodeError("Konclude failed on this knowledge base; HermiT may cope")


def run(ontology: str, request: str, deadline: Deadline) -> str:
    """The reply to an OWLlink request, which finds the ontology in `ONTOLOGY_FILE`."""
    command = [program(), "owllinkfile", "-w", str(_THREADS), "-i", _REQUEST_FILE, "-o", _REPLY_FILE]
    job = {"command": command, "files": {ONTOLOGY_FILE: ontology, _REQUEST_FILE: request}, "result": _REPLY_FILE}
    for _ in range(_ATTEMPTS):
        if not (outcome := _guarded(json.dumps(job).encode() + b"\n", deadline)):
            raise LodeError(f"{command[0]} could not be run; is it Konclude, and is the temporary folder full?")
        code, log, reply = json.loads(outcome)
        if "parsing error" in log:  # after which it goes on, with whatever it has read
            break
        if code == 0:
            return str(reply)
    raise failure(log)


def _guarded(job: bytes, deadline: Deadline) -> bytes:
    deadline.check()
    printed: SimpleQueue[bytes] = SimpleQueue()
    with subprocess.Popen(
        [sys.executable, "-I", "-S", _GUARD],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        start_new_session=True,  # Ctrl-C is for the parent to handle
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    ) as guard:
        assert guard.stdin and guard.stdout
        threading.Thread(target=lambda read: printed.put(read()), args=[guard.stdout.read], daemon=True).start()
        try:
            with suppress(OSError):  # a dead guard is noticed by its silence
                guard.stdin.write(job)
                guard.stdin.flush()
            while True:
                with suppress(Empty):
                    return printed.get(timeout=deadline.check())
        finally:
            with suppress(OSError), guard.stdin:
                guard.stdin.write(b"\n")  # the end alone would not show if a forked process held the pipe too
            guard.wait()
