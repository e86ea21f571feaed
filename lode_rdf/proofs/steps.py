"""A proof, its steps, and the names of its rules."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from lode_rdf.engine.reasons import Reason
from lode_rdf.errors import Source
from lode_rdf.logic.answer import Answer, Question
from lode_rdf.logic.expression import Expression
from lode_rdf.logic.statements import Statement


class By(StrEnum):
    """The rule that a step goes by. docs/proofs.md says what each allows."""

    TOLD = "told"
    ASSUMPTION = "assumption"

    # Each of the first three opens a subproof, which the one below it closes.
    LET = "let"
    SUPPOSE = "suppose"
    CASE = "case"
    GENERALISATION = "generalisation"
    REFUTATION = "refutation"
    CASES = "cases"

    # An axiom, applied to some entities
    UNFOLD = "unfold"
    RECOGNISE = "recognise"
    INCLUSION = "inclusion"
    DISJOINTNESS = "disjointness"
    DOMAIN = "domain"
    RANGE = "range"
    FUNCTIONALITY = "functionality"
    SUB_PROPERTY = "sub-property"
    INVERSE = "inverse"
    SYMMETRY = "symmetry"
    ASYMMETRY = "asymmetry"
    REFLEXIVITY = "reflexivity"
    IRREFLEXIVITY = "irreflexivity"
    TRANSITIVITY = "transitivity"
    CHAIN = "chain"
    KEY = "key"
    RULE = "rule"

    # What the constructs mean
    AND = "and"
    OR = "or"
    SOME = "some"
    ONLY = "only"
    AT_LEAST = "at-least"
    AT_MOST = "at-most"
    NOMINAL = "nominal"
    INTRODUCTION = "introduction"
    NEGATION = "negation"
    EQUALITY = "equality"
    DIFFERENCE = "difference"
    UNIQUE_NAMES = "unique-names"
    UNIVERSAL = "universal"
    VALUES = "values"
    CLASH = "clash"

    # Of whole concepts
    DISTRIBUTION = "distribution"
    COMPARISON = "comparison"
    HIERARCHY = "hierarchy"
    RESTATEMENT = "restatement"


OPENING = frozenset([By.LET, By.SUPPOSE, By.CASE])
CLOSING = frozenset([By.GENERALISATION, By.REFUTATION, By.CASES])


@dataclass(frozen=True, slots=True)
class Step:
    """One line of a proof. With no `statements`, it is a contradiction.

    `premises` are numbers of earlier steps; a step that closes subproofs cites the first and the last of each.
    `depth` counts the subproofs that the step is in, its own included.
    """

    number: int
    statements: tuple[Statement, ...]
    rule: By
    premises: tuple[int, ...] = ()
    depth: int = 0
    about: tuple[Expression, ...] = ()  # for the reader alone: what is new, what clashes, or the way that was taken

    def __str__(self) -> str:
        from lode_rdf.proofs.wording import line  # that module builds on this one

        return line(self)


@dataclass(frozen=True)
class Proof(Reason):
    """Steps from the told `statements` to the answer or, with no `question`, to a contradiction."""

    question: Question | None
    answer: Answer
    steps: tuple[Step, ...]
    statements: tuple[Statement, ...]
    sources: Mapping[Statement, Source] = field(default_factory=dict, compare=False)
    unique_names: bool = False  # whether it also takes different names to be different entities

    def __str__(self) -> str:
        from lode_rdf.proofs.wording import heading

        return "\n  ".join([f"{heading(self)}:", *map(str, self.steps)])
