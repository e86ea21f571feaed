"""The list of commands, and the last line of defence against a traceback."""

import os
import sys
from collections.abc import Sequence
from copy import copy
from functools import partial
from typing import Annotated

from typer import Exit, Option, Typer

from lode_rdf.cli import (
    asking,
    bundled,
    course,
    editing,
    formulas,
    graphs,
    pictures,
    profiles,
    queries,
    serving,
    showing,
    streams,
)
from lode_rdf.cli.help import CommandsByHeading
from lode_rdf.cli.registry import register
from lode_rdf.cli.status import Status

app = Typer(
    cls=CommandsByHeading,
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,  # plain help, which needs no import of rich
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)


def _show_version(is_asked: bool) -> None:
    if is_asked:
        from importlib.metadata import version

        print(f"lode {version('lode_rdf')}")
        raise Exit


@app.callback()
def lode(
    version: Annotated[bool, Option("--version", callback=_show_version, help="Show the version and exit.")] = False,
) -> None:
    """Description logic as people write it, bridged to RDF, OWL, SHACL and their reasoners.

    \b
    To start:
      lode examples --copy .
      lode report family.lode

    Exit codes: 0 fine or yes, 1 a finding, 2 bad input, 3 a limit was hit.
    """


start = partial(register, app, "Start here")
start(bundled.examples, reads=False)
start(serving.serve, json=False)
start(showing.report)
start(showing.shell, json=False)

ask = partial(register, app, "Ask")
ask(asking.ask)
ask(asking.find)
ask(queries.query)
ask(editing.show)
ask(asking.check)
ask(asking.classify)

as_taught = partial(register, app, "The course's operations")
as_taught(formulas.formula, reads=False)
as_taught(course.unfold)
as_taught(course.expand)
as_taught(course.contract)
as_taught(course.compare)
as_taught(course.model)

review = partial(register, app, "Review")
review(graphs.validate)
review(profiles.profile)
review(asking.diff)
review(graphs.schema)
review(pictures.draw, json=False)

write = partial(register, app, "Write files")
write(graphs.convert, json=False)
write(editing.edit, kind=editing.EditCommand)
write(editing.infer)
write(editing.extract)


def _narrowed(first: Sequence[str]) -> Typer:
    """With only the command that is named, if one is. Typer would first build the options of them all."""
    narrow = copy(app)
    narrow.registered_commands = [each for each in app.registered_commands if each.name in first]
    return narrow if narrow.registered_commands else app


def run(arguments: Sequence[str] | None = None) -> int:
    streams.prepare()
    try:
        try:
            _narrowed(sys.argv[1:2] if arguments is None else arguments[:1])(arguments, prog_name="lode")
        finally:
            sys.stdout.flush()  # the help and the version can be cut short too
    except SystemExit as end:
        return int(end.code or 0)
    except OSError as error:
        return streams.broken(error)
    except Exception as error:
        if os.environ.get("LODE_TRACEBACK"):
            raise
        streams.fail(f"this is a bug in lode ({error!r}); set LODE_TRACEBACK=1 to see where")
        return Status.BUG
    return Status.FINE
