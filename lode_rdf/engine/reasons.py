"""Results that say why."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from lode_rdf.errors import LodeError, Source
from lode_rdf.logic.answer import Answer, Question
from lode_rdf.logic.names import Etype, by_spelling
from lode_rdf.logic.statements import Statement
from lode_rdf.support.showable import Showable


class Reason(Showable):
    """Whatever says why: it cites told `statements`, and knows where they were written."""

    __slots__ = ()
    statements: tuple[Statement, ...]
    sources: Mapping[Statement, Source]

    def citations(self) -> list[str]:
        """Each statement, with its file and line."""
        places = {each: str(Source(source.file, source.line)) for each, source in self.sources.items()}
        return [f"{each}    ({places[each]})" if places.get(each) else str(each) for each in self.statements]


@dataclass(frozen=True)
class Explanation(Reason):
    """Told statements that give an answer together, and no longer do when any one is left out.

    With no `question`, they contradict each other. For the answer no, they entail the assertion's negation, or that
    the concept is empty.
    """

    question: Question | None
    statements: tuple[Statement, ...]
    sources: Mapping[Statement, Source] = field(default_factory=dict, compare=False)
    answer: Answer = Answer.YES
    unique_names: bool = False  # whether it also takes different names to be different entities

    def __str__(self) -> str:
        if self.question is None:
            heading = "These statements contradict each other"
        elif not self.statements and not self.unique_names:
            return f"{self.question}: {self.answer}, in every knowledge base"
        else:
            heading = f"{self.question}: {self.answer}, because"
        return "\n  ".join([f"{heading}:", *self.citations(), *["(names are unique)"] * self.unique_names])


@dataclass(frozen=True)
class Repair(Reason):
    """Told statements whose retraction ends a fault, and would not if any one stayed: `kb.retract(*repair)`."""

    statements: tuple[Statement, ...]
    sources: Mapping[Statement, Source] = field(default_factory=dict, compare=False)

    def __iter__(self) -> Iterator[Statement]:
        return iter(self.statements)

    def __len__(self) -> int:
        return len(self.statements)

    def __getitem__(self, index: int) -> Statement:
        return self.statements[index]

    def __str__(self) -> str:
        return "\n  ".join(["Retract:", *self.citations()])


class InconsistentError(LodeError):
    """Everything follows from an inconsistent knowledge base, so it answers no question."""

    def __init__(self, explanation: Explanation) -> None:
        super().__init__(f"the knowledge base is inconsistent. {explanation}")
        self.explanation = explanation


@dataclass(frozen=True)
class Diagnosis(Showable):
    """True if the knowledge base is consistent and each of its etypes can have members."""

    explanation: Explanation | None = None  # of the inconsistency
    roots: Mapping[Etype, Explanation] = field(default_factory=dict)  # unsatisfiable for a reason of their own
    derived: Mapping[Etype, tuple[Etype, ...]] = field(default_factory=dict)  # each with the roots it comes from

    @property
    def consistent(self) -> bool:
        return self.explanation is None

    @property
    def unsatisfiable(self) -> list[Etype]:
        return sorted([*self.roots, *self.derived], key=by_spelling)

    def __bool__(self) -> bool:
        return self.consistent and not self.roots

    def __str__(self) -> str:
        if not self.consistent:
            return f"Inconsistent. {self.explanation}"
        if not self.roots:
            return "Consistent, and every etype is satisfiable."
        through = (
            f"{etype} is unsatisfiable through {', '.join(map(str, roots))}" for etype, roots in self.derived.items()
        )
        return "\n".join(["Consistent, but some etypes are unsatisfiable.", *map(str, self.roots.values()), *through])
