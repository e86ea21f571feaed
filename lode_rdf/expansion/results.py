"""What expansion and profiling report."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from lode_rdf.engine.reasons import Reason
from lode_rdf.errors import LodeError, Source
from lode_rdf.expansion.terminology import cycle_path
from lode_rdf.logic.names import Etype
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


class TheoryKind(StrEnum):
    """All the kinds that the course names. They do not form a chain."""

    GENERAL = "general TBox"
    DEFINITIONAL = "definitional"
    STRONGLY_DEFINITIONAL = "strongly definitional"
    TERMINOLOGY = "terminology"
    ONTOLOGY = "ontology"
    LANGUAGE_TELEONTOLOGY = "language teleontology"
    KNOWLEDGE_TELEONTOLOGY = "knowledge teleontology"
    LODE_TELEONTOLOGY = "LoDE teleontology"
    TELEOLOGY = "teleology"


@dataclass(frozen=True, slots=True)
class KindCheck:
    """True if the theory is of this kind. Otherwise there is a `reason`, and mostly an `obstacle` that it is about."""

    kind: TheoryKind
    obstacle: Statement | None = None
    reason: str | None = None
    source: Source | None = field(default=None, compare=False)

    def __bool__(self) -> bool:
        return self.reason is None


@dataclass(frozen=True)
class Profile(Showable):
    """A TBox's kind and logic. The `obstacle` is a statement that keeps it from the next kind, for this `reason`.

    `kinds` checks every kind of theory, and `cycle` has etypes whose definitions use each other in turn, if any do.
    """

    kind: TBoxKind
    logic: str
    obstacle: Statement | None = None
    reason: str | None = None
    kinds: tuple[KindCheck, ...] = ()
    cycle: tuple[Etype, ...] = ()

    @property
    def next_kind(self) -> TBoxKind | None:
        kinds = [*TBoxKind, None]
        return kinds[kinds.index(self.kind) + 1]

    def __str__(self) -> str:
        lines = [f"TBox: {self.kind}; logic: {self.logic}"]
        if self.obstacle is not None:
            lines.append(f"Next kind, {self.next_kind}, is ruled out by {self.obstacle}: {self.reason}")
        if self.cycle and cycle_path(self.cycle) not in lines[-1]:
            lines.append(f"Cycle: {cycle_path(self.cycle)}")
        return "\n".join(lines)
