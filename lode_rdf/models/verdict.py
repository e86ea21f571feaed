"""Whether an interpretation is a model, and if not, what fails where."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TypeAlias

from lode_rdf.engine.reasons import Reason
from lode_rdf.errors import Source
from lode_rdf.logic.expression import Expression
from lode_rdf.logic.names import Individual, Node
from lode_rdf.logic.statements import Statement
from lode_rdf.support.showable import Showable
from lode_rdf.support.wording import enumerated

Witness: TypeAlias = tuple[Node, ...]

_WITNESSES_SHOWN = 5


class AboutOneStatement(Reason):
    """A reason that cites just its `statement`, with its `source` if it has one."""

    __slots__ = ()
    statement: Statement

    @property
    def statements(self) -> tuple[Statement, ...]:  # type: ignore[override]
        return (self.statement,)

    @property
    def sources(self) -> dict[Statement, Source]:  # type: ignore[override]
        return {self.statement: source} if (source := getattr(self, "source", None)) else {}


@dataclass(frozen=True, slots=True)
class Failure(AboutOneStatement):
    """A statement that is false in an interpretation.

    Each witness breaks it: a unit, or a pair where the statement is about links. `missing` has the names of the
    statement that denote no unit.
    """

    statement: Statement
    witnesses: tuple[Witness, ...] = ()
    missing: tuple[Individual, ...] = ()
    source: Source | None = None

    def reason(self, show: Callable[[Expression], str] = str) -> str:
        """Why it fails, in words that can follow the statement."""
        if self.missing:
            return f"no unit is called {' or '.join(map(show, self.missing))}"
        if not self.witnesses:
            return "fails for every choice of units"
        shown = [
            show(witness[0]) if len(witness) == 1 else f"({', '.join(map(show, witness))})"
            for witness in self.witnesses[:_WITNESSES_SHOWN]
        ]
        return f"fails at {enumerated(shown, len(self.witnesses))}"

    def __str__(self) -> str:
        return f"{self.statement}: {self.reason()}" + (f" ({self.source})" if self.source else "")


@dataclass(frozen=True, slots=True)
class Verdict(Showable):
    """True for a model. Otherwise, iterate it for what fails. `notes` say what was assumed or left out."""

    failures: tuple[Failure, ...]
    checked: int
    notes: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return not self.failures

    def __iter__(self) -> Iterator[Failure]:
        return iter(self.failures)

    @property
    def summary(self) -> str:
        if self.failures:
            if self.checked == 1:
                return "not a model: the statement fails"
            verb = "fails" if len(self.failures) == 1 else "fail"
            return f"not a model: {len(self.failures):,} of {self.checked:,} statements {verb}"
        return "a model: the statement holds" if self.checked == 1 else f"a model: all {self.checked:,} statements hold"

    def __str__(self) -> str:
        details = [*map(str, self.failures), *(f"note: {note}" for note in self.notes)]
        return "\n  ".join([self.summary, *details])
