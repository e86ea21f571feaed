"""The `lode` command. Each subcommand parses its arguments, calls the library and shows the result.

`app` lists the commands, which are plain functions, and `registry` gives them the shared `options`. Each gets a
`session`, which loads files, passes on warnings and writes results to the `streams`.
"""

import gc
import sys
from typing import NoReturn

_ALLOCATIONS_PER_COLLECTION = 200_000
_INTERRUPTED = 130  # what a shell reports after Ctrl-C


def main() -> NoReturn:
    # A command builds large structures that live until it ends, so looking for garbage among them is time lost.
    gc.set_threshold(_ALLOCATIONS_PER_COLLECTION)
    try:
        from lode_rdf.cli.app import run  # inside the `try`, since Ctrl-C can come at any moment

        status = run()
    except KeyboardInterrupt:
        status = _INTERRUPTED
    gc.freeze()
    sys.exit(status)
