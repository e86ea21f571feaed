"""Every expected failure is a `LodeError`, and every doubt goes to a `Warn`."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

Warn: TypeAlias = Callable[[str], None]


def ignore(_warning: str) -> None:
    """The `Warn` for work whose doubts are reported elsewhere."""


@dataclass(frozen=True, slots=True)
class Source:
    """Where something was written, as far as that is known."""

    file: str | None = None
    line: int | None = None
    column: int | None = None

    def __str__(self) -> str:
        if self.file is None:
            places = (("line", self.line), ("column", self.column))
            return ", ".join(f"{unit} {number}" for unit, number in places if number)
        return ":".join(str(part) for part in (self.file, self.line, self.column) if part)


class LodeError(Exception):
    """A failure with a message for the user."""

    def __reduce__(self) -> tuple[Any, ...]:
        # Python would call the class with the finished message, which is not what most subclasses take.
        return Exception.__new__, (type(self), *self.args), self.__dict__


class InputError(LodeError):
    """A file or a question cannot be read. The message says where, and shows the line if given its text."""

    def __init__(self, cause: str, source: Source | None = None, line_text: str | None = None) -> None:
        self.cause = cause
        self.source = source or Source()
        message = f"{self.source}: {cause}" if str(self.source) else cause
        super().__init__(message + _excerpt(line_text, self.source.column) if line_text else message)


class UnknownNameError(InputError):
    """A question uses a name that the knowledge base lacks."""


class LimitError(LodeError):
    """A limit or a time-out stopped the work."""


def _excerpt(line_text: str, column: int | None, reach: int = 60) -> str:
    start = max(0, (column or 1) - 1 - reach)
    shown = "".join(char if char.isprintable() else " " for char in line_text[start : start + 2 * reach])
    return f"\n    {shown.rstrip()}" + (f"\n    {' ' * (column - 1 - start)}^" if column else "")
