"""`lode serve`."""

import signal
import sys
import threading
from contextlib import suppress
from typing import Annotated

from typer import Argument, Option

from lode_rdf.cli import streams
from lode_rdf.cli.options import Reasoning
from lode_rdf.cli.session import Session
from lode_rdf.cli.status import Status
from lode_rdf.errors import LodeError
from lode_rdf.formats.import_options import ImportOptions
from lode_rdf.limits import Limit
from lode_rdf.services.registry import require_reasoner
from lode_rdf.support.words import Words, speaks_owl

_SECONDS = 30


def serve(
    session: Session,
    files: Annotated[list[str] | None, Argument(metavar="[FILE...]", help="Files to edit, read as one.")] = None,
    *,
    port: Annotated[
        int | None, Option(min=0, max=65535, metavar="N", help="Listen on this port; 0 is any free one.")
    ] = None,
    no_browser: Annotated[bool, Option("--no-browser", help="Only print the address.")] = False,
    how: Reasoning,
) -> Status:
    """Open the workbench: edit in a browser, and see what follows.

    It listens on this computer only, and runs until Ctrl-C.
    Each call to the reasoner gets 30 seconds unless --timeout says otherwise.

    Examples:
      lode serve
      lode serve family.lode
    """
    import webbrowser

    from lode_rdf.workbench.files import Files
    from lode_rdf.workbench.messages import Settings
    from lode_rdf.workbench.server import Server

    require_reasoner(how.engine)
    if (reading := session.reading).fetch_imports:
        raise LodeError("the workbench uses no network; first run lode convert --fetch-imports --merge-imports")
    started = Files(files or [], ImportOptions.of(False, reading.catalog, reading.require_imports))
    settings = Settings(
        engine=how.engine,
        unique_names=how.unique_names,
        timeout=how.timeout or _SECONDS,
        labels=reading.labels,
        words=Words.OWL if speaks_owl() else Words.COURSE,
        limits={limit.keyword: limit.bound for limit in Limit},
        imports=started.imports,
    )
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt), Server(started, settings, port) as server:
        streams.emit(f"{server.url}\n")
        sys.stdout.flush()
        streams.note("serving:", "open that address in a browser; Ctrl-C stops it")
        if not no_browser:  # some browsers do not return until they are closed
            threading.Thread(target=webbrowser.open, args=[server.url], daemon=True).start()
        server.serve_forever()
    return Status.FINE
