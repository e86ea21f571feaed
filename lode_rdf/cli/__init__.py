"""The `lode` command. Each subcommand parses its arguments, calls the library and shows the result."""

import sys
from collections.abc import Sequence
from typing import NoReturn


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    try:
        from lode_rdf.cli.app import run  # inside the `try`, since Ctrl-C can come at any moment

        status = run(arguments)
    except KeyboardInterrupt:
        status = 130
    sys.exit(status)
