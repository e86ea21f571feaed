"""What expansion and profiling report."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from lode_rdf.engine.reasons import Reason
from lode_rdf.errors import LodeError, Source
from lode_rdf.logic.statements import Statement
from lode_rdf.support.showable import Showable


class RuleName(StrEnum):
    """The rules of expansion. A step that takes several is named after the last one applied."""

    AND = "⊓"
    INCLUSION = "inclusion"
    DEFINITION = "definition"
    OR = "⊔"
    DISJOINTNESS = "disjointness"
    DOMAIN = "domain"
    RANGE = "range"
    ONLY = "∀"
    SOME = "∃"
    RECOGNITION = "recognition"
    GENERAL_INCLUSION = "general inclusion"
    SUB_PROPERTY = "sub-property"
    INVERSE = "inverse"
    SYMMETRY = "symmetry"
    TRANSITIVITY = "transitivity"
    CHAIN = "chain"
    SYNONYM = "synonym"
    NOMINAL = "{a}"
    SELF = "Self"
    FUNCTIONAL = "functional"
    KEY = "key"


@dataclass(frozen=True, slots=True)
class Step:
    """One new fact, with the rule that adds it, the facts it starts from and the axioms it goes by."""

    fact: Statement
    rule: RuleName
    premises: tuple[Statement, ...]
    axioms: tuple[Statement, ...]

    def __str__(self) -> str:
        return f"{self.fact}  [{self.rule}]  from {'; '.join(map(str, self.premises + self.axioms))}"


@dataclass(frozen=True)
class Derivation(Reason):
    """How a fact comes about: the told `statements` behind it, and the `steps` from them to it, in order."""

    fact: Statement
    statements: tuple[Statement, ...]
    steps: tuple[Step, ...]
    sources: Mapping[Statement, Source] = field(default_factory=dict, compare=False)

    def __str__(self) -> str:
        return "\n".join(map(str, self.steps)) or f"{self.fact} is told"


@dataclass(frozen=True)
class Clash(Reason):
    """The `facts` that cannot hold together, the told `statements` behind them, and the `steps` in between."""

    facts: tuple[Statement, ...]
    statements: tuple[Statement, ...]
    steps: tuple[Step, ...]
    sources: Mapping[Statement, Source] = field(default_factory=dict, compare=False)

    def __str__(self) -> str:
        return "\n  ".join([f"clash: {' and '.join(map(str, self.facts))}, because of", *self.citations()])


class ClashError(LodeError):
    """A question was put to an expansion that has a clash."""

    def __init__(self, clash: Clash) -> None:
        super().__init__(f"the knowledge base is inconsistent; {clash}")
        self.clash = clash


@dataclass(frozen=True, slots=True)
class Unused:
    """A statement that expansion could not use, or only `partly`, and what stood in the way."""

    statement: Statement
    reason: str
    partly: bool = False

    def __str__(self) -> str:
        return f"{self.statement}  ({'partly used' if self.partly else 'not used'}: {self.reason})"


@dataclass(frozen=True, slots=True)
class Counts:
    """The size of an expanded entity graph, and the number of facts that were `added` to reach it."""

    nodes: int  # entities, named or anonymous
    links: int
    anonymous: int
    added: int

    def __str__(self) -> str:
        return f"nodes: {self.nodes:,} ({self.anonymous:,} anonymous), links: {self.links:,}, new facts: {self.added:,}"


class TBoxKind(StrEnum):
    """Each kind is a special case of the one before."""

    GENERAL = "general"
    DEFINITIONAL = "definitional"
    TERMINOLOGY = "terminology"
    TELEONTOLOGY = "teleontology"


@dataclass(frozen=True)
class Profile(Showable):
    """A TBox's kind and logic. The `obstacle` is a statement that keeps it from the next kind, for this `reason`."""

    kind: TBoxKind
    logic: str
    obstacle: Statement | None = None
    reason: str | None = None

    @property
    def next_kind(self) -> TBoxKind | None:
        kinds = [*TBoxKind, None]
        return kinds[kinds.index(self.kind) + 1]

    def __str__(self) -> str:
        summary = f"TBox: {self.kind}; logic: {self.logic}"
        if self.obstacle is None:
            return summary
        return f"{summary}\nNext kind, {self.next_kind}, is ruled out by {self.obstacle}: {self.reason}"
