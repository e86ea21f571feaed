"""`lode examples`: the knowledge bases that come with the package."""

import re
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from lode_rdf.cli import streams
from lode_rdf.cli.session import Session
from lode_rdf.cli.status import Status
from lode_rdf.errors import LodeError
from lode_rdf.support.resources import example_files
from lode_rdf.views.document import Table, Text, Tone

# The opening comment names the subject before it credits the source.
_SUBJECT = re.compile(r"# (.*?)(?:, (?:from|after) .*|\.?)$", re.MULTILINE)


def examples(
    session: Session,
    name: Annotated[str | None, Argument(metavar="[NAME]", help="Print this one, or copy only it.")] = None,
    copy: Annotated[str | None, Option(metavar="FOLDER", help="Copy into this folder; nothing is overwritten.")] = None,
) -> Status:
    """List, print or copy the example knowledge bases.

    Examples:
      lode examples
      lode examples oedipus
      lode examples --copy course
    """
    from lode_rdf.opening import example

    files = [example(name)] if name else example_files()
    if copy is not None:
        files = _copied(files, Path(copy))
    if session.as_json:
        session.show_json({"examples": [{"path": str(file), "subject": _subject(file)} for file in files]})
    elif copy is not None:
        streams.show([Text(str(file)) for file in files])
    elif name:
        streams.emit(files[0].read_text("utf-8"))
    else:
        streams.show([Table([], [[Text(file.name), Text(_subject(file), Tone.FAINT)] for file in files])])
    return Status.FINE


def _copied(files: list[Path], folder: Path) -> list[Path]:
    from lode_rdf.formats.files import write_atomically

    copies = {folder / file.name: file.read_bytes() for file in files}
    if changed := [copy for copy, content in copies.items() if copy.exists() and copy.read_bytes() != content]:
        raise LodeError(f"{changed[0]} exists and differs from the example, so nothing was copied")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise LodeError(f"cannot make the folder {folder}: {error.strerror}") from None
    for copy, content in copies.items():
        write_atomically(copy, content)
    return [*copies]


def _subject(file: Path) -> str:
    if file.suffix == ".ttl":
        return f"{file.stem}.lode as Turtle"
    return found[1] if (found := _SUBJECT.match(file.read_text("utf-8"))) else ""
