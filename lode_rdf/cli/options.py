"""The arguments and options that several commands share, each defined once.

A dataclass is a group: a command that has a parameter of its type gets all its fields as options.
"""

import math
import os
import re
from dataclasses import dataclass
from typing import Annotated, Any

from typer import Argument, BadParameter, Option

from lode_rdf.cli.streams import STANDARD
from lode_rdf.database.backends import BACKENDS
from lode_rdf.errors import LodeError
from lode_rdf.formats.registry import WRITTEN, Format, by_suffix, named
from lode_rdf.services.registry import DEFAULT, ENGINES, reference_for
from lode_rdf.support.words import VARIABLE, Words

MODEL_SECONDS = 60  # to rule out one size can take the solver hours
_LIKE_A_FILE = re.compile(r"[\w./-]+\.\w+|-")


def _registered(engine: str) -> str:
    if engine not in ENGINES:
        raise BadParameter(f"{engine!r} is not one of {', '.join(ENGINES)}")
    return engine


def _positive(seconds: float | None) -> float | None:
    if seconds is not None and not 0 < seconds < math.inf:
        raise BadParameter("it must be a positive number of seconds")
    return seconds


Files = Annotated[list[str], Argument(metavar="FILE...", help="Files in any format, read as one; - is standard input.")]
Closed = Annotated[bool, Option("--closed", help="Take the full expansion as the whole world.")]
Complete = Annotated[bool, Option("--complete", help="Also check ∃, ≥, ≤, functional properties and keys.")]
EtypeNodes = Annotated[
    bool, Option("--etype-nodes", help="Take etypes as nodes of the entity graph, as the course does.")
]
Full = Annotated[bool, Option("--full", help="Go beyond the course's rules: use all that need no choice.")]
Json = Annotated[bool, Option("--json", help="Print the result as JSON.")]
MaxSize = Annotated[int | None, Option(min=1, metavar="N", help="The most units that a model may have.")]
Readable = Annotated[bool, Option("--readable", help="Give each name its own unit, and no needless etype.")]
UniqueNames = Annotated[bool, Option("--unique-names", help="Take different names to be different entities.")]
WordsOption = Annotated[
    Words | None,
    Option(
        "--words",
        metavar="course|owl",
        envvar=VARIABLE,
        case_sensitive=False,
        is_eager=True,  # so that the help can speak so too
        help="With owl, say class, individual and data property.",
    ),
]
Timeout = Annotated[
    float | None,
    Option(metavar="SECONDS", callback=_positive, help="Bound each call to the reasoner or the model finder."),
]


@dataclass(frozen=True)
class Reading:
    """Every command that reads files has these, and a `--max-…` for each limit."""

    by_label: Annotated[bool, Option("--labels", help="Show names by their rdfs:label or skos:prefLabel.")] = False
    language: Annotated[str | None, Option(metavar="TAG", help="Show labels, in this language where they can.")] = None
    fetch_imports: Annotated[bool, Option("--fetch-imports", help="Download imports that are not on disk.")] = False
    catalog: Annotated[
        list[str] | None, Option(metavar="FILE", help="Find imports by this XML catalog first; may be repeated.")
    ] = None
    require_imports: Annotated[bool, Option("--require-imports", help="Fail if an import is missing.")] = False

    @property
    def labels(self) -> bool | str:
        return self.language or self.by_label

    @property
    def imports(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("fetch_imports", "catalog", "require_imports")}


@dataclass(frozen=True)
class Backend:
    backend: Annotated[
        str, Option(metavar="NAME", help="Keep the facts in memory, or for large graphs in duckdb or spark.")
    ] = "memory"
    memory: Annotated[
        str | None, Option(metavar="SIZE", help="The most that DuckDB may use, as in 4GB; the rest goes to disk.")
    ] = None

    def __post_init__(self) -> None:
        if self.backend not in ("memory", *BACKENDS):
            raise LodeError(f"{self.backend} is not a back end; there are memory, {' and '.join(BACKENDS)}")
        if self.memory is not None and not self.name:
            raise LodeError("--memory bounds DuckDB, and so needs --backend duckdb")

    @property
    def name(self) -> str | None:
        return None if self.backend == "memory" else self.backend


@dataclass(frozen=True)
class Reasoning:
    engine: Annotated[str, Option(metavar="NAME", callback=_registered, help=f"{', '.join(ENGINES)}.")] = DEFAULT
    unique_names: UniqueNames = False
    timeout: Timeout = None

    @property
    def title(self) -> str:
        """The name of the reasoner in a table."""
        return ENGINES[reference_for(self.engine)].title if ENGINES[self.engine].is_reasoner else "Reasoner"


@dataclass(frozen=True)
class Asking:
    """One list, so that a forgotten question is not reported as a forgotten file."""

    words: Annotated[
        list[str], Argument(metavar="FILE... QUESTION", help="Files in any format, then the question in quotes.")
    ]

    def __post_init__(self) -> None:
        if self.ends_in_file or not self.files:
            raise LodeError("give one or more files, and then a question")

    @property
    def ends_in_file(self) -> bool:
        return "." in self.question and os.path.isfile(self.question)  # noqa: PTH113 (Path raises on a long text)

    @property
    def files(self) -> list[str]:
        return self.words[:-1]

    @property
    def question(self) -> str:
        return self.words[-1]


@dataclass(frozen=True)
class AskingFreely(Asking):
    """A law of logic needs no file."""

    words: Annotated[
        list[str], Argument(metavar="[FILE...] QUESTION", help="Files in any format, then the question in quotes.")
    ]
    new_names: Annotated[bool, Option("--new-names", help="Let the question use names that the files lack.")] = False

    def __post_init__(self) -> None:
        if self.ends_in_file or (not self.files and _LIKE_A_FILE.fullmatch(self.question)):
            raise LodeError("give one or more files, and then a question")


@dataclass(frozen=True)
class Destination:
    """Where a knowledge base is written, and in which format."""

    output: Annotated[
        str | None,
        Option(
            "--output", "-o", metavar="OUT", help="Write to this file, in its suffix's format; - is standard output."
        ),
    ] = None
    to: Annotated[str | None, Option(metavar="FORMAT", help=f"The format to write: {', '.join(WRITTEN)}.")] = None

    @property
    def is_wanted(self) -> bool:
        return self.output is not None or self.to is not None

    @property
    def file(self) -> str | None:
        return None if self.output == STANDARD else self.output


@dataclass(frozen=True)
class Output(Destination):
    """One that is checked at once, so that no long work is done in vain."""

    def __post_init__(self) -> None:
        _ = self.format

    @property
    def format(self) -> Format:
        if self.to is not None:
            return named(self.to)
        return Format.LODE if self.file is None else by_suffix(self.file)
