"""Turns a plain function into a command, with the shared options, the limits, progress bars and failure handling."""

import inspect
import sys
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from dataclasses import fields, is_dataclass
from functools import cache
from pathlib import PurePath
from typing import Annotated, Any

from typer import Exit, Option, Typer

from lode_rdf.cli import streams
from lode_rdf.cli.help import HelpfulCommand
from lode_rdf.cli.options import Json, Reading, WordsOption
from lode_rdf.cli.session import Session
from lode_rdf.cli.status import Status
from lode_rdf.errors import LimitError, LodeError
from lode_rdf.limits import Limit, limited
from lode_rdf.support import progress
from lode_rdf.support.words import speaking

Command = Callable[..., Status]


def register(
    app: Typer,
    heading: str,
    command: Command,
    *,
    json: bool = True,
    reads: bool = True,
    kind: type[HelpfulCommand] = HelpfulCommand,
) -> None:
    """The command's first parameter is its `Session`, and the last paragraph of its docstring holds examples."""
    _, *own = inspect.signature(command).parameters.values()
    parameters = [each for parameter in own for each in _flattened(parameter)]
    if json:
        parameters.append(_keyword("as_json", Json, False))
    parameters.append(_keyword("chosen_words", WordsOption, None))
    if reads:
        parameters += _reading_options()

    def invoke(**given: Any) -> None:
        session = Session(_group(Reading, given), as_json=given.get("as_json", False))
        bounds = {limit.keyword: bound for limit in Limit if (bound := given.get(f"max_{limit.keyword}")) is not None}
        with limited(**bounds), speaking(given["chosen_words"], _typed(given)), session.inputs.recording():
            raise Exit(_guarded(session, lambda: command(session, **{each.name: _value(each, given) for each in own})))

    invoke.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    invoke.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    description, _, examples = (inspect.getdoc(command) or "").rpartition("\n\n")
    text = f"{description}\n\n\b\n{examples}"  # a paragraph after \b is not wrapped
    summary = description.partition("\n")[0]
    app.command(command.__name__, cls=kind, help=text, short_help=summary, rich_help_panel=heading)(invoke)


def _guarded(session: Session, work: Callable[[], Status]) -> Status:
    """Against failures of the streams, which can also strike while another failure is being reported."""
    try:
        status = _reported(session, work)
        session.pass_warnings()
        sys.stdout.flush()
        if status in (Status.FINE, Status.FINDING):
            session.name_engines()
    except OSError as error:
        return streams.broken(error)
    return status


def _reported(session: Session, work: Callable[[], Status]) -> Status:
    from lode_rdf.cli.bars import Bars

    try:
        with progress.reported_to(Bars()) if streams.is_interactive(sys.stderr) else nullcontext():
            return work()
    except LodeError as error:
        return session.fail(error)
    except MemoryError:
        return session.fail(LimitError("there is not enough memory"))
    except RecursionError:
        return session.fail(LimitError("the input is nested too deeply"))


def _typed(given: dict[str, Any]) -> Iterator[str]:
    """The arguments, and the names of those that are files, since a file is also cited without its folders."""
    for value in given.values():
        for text in value if isinstance(value, list | tuple) else [value]:
            if isinstance(text, str):
                yield from (text, PurePath(text).name)


def _flattened(parameter: inspect.Parameter) -> Iterator[inspect.Parameter]:
    is_group = is_dataclass(parameter.annotation)
    members = inspect.signature(parameter.annotation).parameters.values() if is_group else [parameter]
    return (member.replace(kind=member.KEYWORD_ONLY) for member in members)


def _value(parameter: inspect.Parameter, given: dict[str, Any]) -> object:
    return _group(parameter.annotation, given) if is_dataclass(parameter.annotation) else given[parameter.name]


def _group(kind: Any, given: dict[str, Any]) -> Any:
    return kind(**{field.name: given[field.name] for field in fields(kind) if field.name in given})


@cache
def _reading_options() -> list[inspect.Parameter]:
    return [*_flattened(_keyword("reading", Reading)), *map(_limit_option, Limit)]


def _limit_option(limit: Limit) -> inspect.Parameter:
    option = Option(limit.flag, min=0, metavar="N", help=f"Allow N {limit.unit} ({limit.default:,}).")
    return _keyword(f"max_{limit.keyword}", Annotated[int | None, option], None)


def _keyword(name: str, annotation: object, default: object = inspect.Parameter.empty) -> inspect.Parameter:
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, annotation=annotation, default=default)
