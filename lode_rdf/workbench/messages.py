"""What passes between the page, the server and a worker."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from lode_rdf.errors import InputError, LodeError
from lode_rdf.formats.confinement import FoundImports
from lode_rdf.limits import limited
from lode_rdf.services.drafts import Draft
from lode_rdf.services.registry import DEFAULT
from lode_rdf.support.words import Words, speaking, worded
from lode_rdf.views.document import visible

Event: TypeAlias = dict[str, Any]  # one line of JSON in a response


@dataclass(frozen=True, eq=False)
class Settings:
    """What the command line chose, which holds for every request."""

    engine: str = DEFAULT
    unique_names: bool = False
    timeout: float | None = None
    labels: bool | str = False
    words: Words | None = None
    limits: Mapping[str, int] = field(default_factory=dict)
    imports: FoundImports = field(default_factory=dict)

    @contextmanager
    def applied(self) -> Iterator[None]:
        with limited(**self.limits), speaking(self.words):
            yield


@dataclass(frozen=True)
class Request:
    job: str
    drafts: tuple[Draft, ...] = ()
    argument: str = ""  # a question, a name, a format or a repair
    uploads: tuple[tuple[str, bytes], ...] = ()  # dropped files, each after its name
    is_whole: bool = False  # whether a graph is drawn even at a size that needs zooming


def said(message: object) -> str:
    return visible(worded(str(message)))


def failure(error: Exception) -> Event:
    """An error in a text has its place, and its cause without that."""
    match error:
        case InputError(source=source, cause=cause) if source.line:
            return {"error": said(cause), "file": source.file, "line": source.line, "column": source.column}
        case LodeError():
            return {"error": said(error)}
        case MemoryError():
            return {"error": "there is not enough memory"}
        case RecursionError():
            return {"error": "the input is nested too deeply"}
    return {"error": f"this is a bug in lode ({error!r})"}
