"""The worker process: a Java virtual machine that answers one JSON request per line.

It imports nothing of the package from outside this folder, so that it starts quickly. The ontologies that it gets are
in Functional syntax, with every name replaced by a plain stand-in (see `translation`).
"""

import json
import os
import queue
import sys
import threading
from typing import Any, BinaryIO

from lode_rdf.reasoner.jvm import repairs
from lode_rdf.reasoner.jvm.hermit import Hermit
from lode_rdf.reasoner.jvm.owlapi import Session
from lode_rdf.reasoner.jvm.pellet import Pellet

_STACK_BYTES = 250 << 20  # both engines recurse along hierarchies, and Java runs on the calling thread's stack


def answer(engine: type[Session], loaded: dict[int, Session], request: dict[str, Any]) -> dict[str, Any]:
    """A request with no key is about axioms that are needed only this once."""
    for key in request["forget"]:
        loaded.pop(key, None)
    try:
        if engine is Hermit:
            repairs.prepare_automata(f"{request['axioms']} {request['arguments']}")
        target = loaded[request["key"]] if request["axioms"] is None else engine(request["axioms"])
        if request["key"] is not None:
            loaded[request["key"]] = target
        return {"result": getattr(target, request["method"])(*request["arguments"])}
    except Exception as error:
        return {"error": f"{type(error).__name__}: {error}"}


def serve(settings: dict[str, Any], requests: "queue.SimpleQueue[bytes]", replies: BinaryIO) -> None:
    try:
        import jpype

        jpype.startJVM(*settings["options"], jvmpath=settings["library"], classpath=settings["jars"], interrupt=False)
        engine: type[Session] = Hermit if settings["engine"] == "hermit" else Pellet
        repairs.mend_bytecode(with_hermit=engine is Hermit)
        loaded: dict[int, Session] = {}
        while True:
            replies.write(json.dumps(answer(engine, loaded, json.loads(requests.get()))).encode() + b"\n")
            replies.flush()
    except BaseException as error:
        print(error, file=sys.stderr, flush=True)
    finally:
        os._exit(1)


def main() -> None:
    settings = json.loads(sys.argv[1])
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever Java prints must not pass for a reply
    requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.stack_size(_STACK_BYTES)
    threading.Thread(target=serve, args=(settings, requests, replies)).start()
    for line in sys.stdin.buffer:
        requests.put(line)
    os._exit(0)  # the pipe closes when the parent ends, in whatever way, and Java may be busy


if __name__ == "__main__":
    main()
