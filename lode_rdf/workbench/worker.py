"""A worker process. It reads pickles from the server: the settings, then requests, with None for "drop that one"."""

import gc
import os
import pickle
import sys
import threading
from contextlib import closing, suppress
from queue import SimpleQueue

from lode_rdf.errors import LodeError
from lode_rdf.services.drafts import Draft
from lode_rdf.services.registry import reference_for, registration
from lode_rdf.workbench.messages import Event, Request, Settings

# It goes through every panel, so that the first edit finds the engines imported and Java warm.
_EXERCISE = "A ≡ B ⊓ ∃r.B; C ⊑ A ⊓ ¬B; D ⊔ E ⊑ F; B ⊑ D ⊔ E; r : B → B; A(a); r(a, b); B(b)"
_REHEARSAL = Request("panels", (Draft("rehearsal", _EXERCISE),))
_ALLOCATIONS_PER_COLLECTION = 200_000


def main() -> None:
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever a library prints must not pass for a reply
    gc.set_threshold(_ALLOCATIONS_PER_COLLECTION)
    settings: Settings = pickle.load(sys.stdin.buffer)
    requests: SimpleQueue[tuple[Request, threading.Event]] = SimpleQueue()
    threading.Thread(target=_listen, args=[requests], daemon=True).start()
    with suppress(LodeError):  # the first request says so again
        registration(reference_for(settings.engine)).warm_up()

    from lode_rdf.workbench.jobs import run  # while Java starts

    def send(event: Event | None) -> None:
        pickle.dump(event, replies)
        replies.flush()

    for _ in run(_REHEARSAL, settings):
        pass
    gc.freeze()
    with suppress(BrokenPipeError):
        while True:
            send(None)  # ready for the next
            if requests.empty():
                gc.collect()  # Java keeps a knowledge base for as long as Python does
            request, is_dropped = requests.get()
            with closing(run(request, settings)) as events:
                for event in events:
                    send(event)
                    if is_dropped.is_set():
                        break


def _listen(requests: SimpleQueue[tuple[Request, threading.Event]]) -> None:
    is_dropped = threading.Event()
    try:
        while True:
            if (request := pickle.load(sys.stdin.buffer)) is None:
                is_dropped.set()
            else:
                requests.put((request, is_dropped := threading.Event()))
    finally:
        os._exit(0)  # the pipe closes when the server ends, in whatever way


if __name__ == "__main__":
    main()
