"""What validation finds. Importing this costs nothing: pySHACL and rdflib are not needed to read a result."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import TYPE_CHECKING

from lode_rdf.errors import Source
from lode_rdf.logic.expression import Expression
from lode_rdf.logic.names import Name, Node
from lode_rdf.logic.statements import Statement
from lode_rdf.support.showable import Showable
from lode_rdf.support.wording import counted

if TYPE_CHECKING:
    from rdflib import Graph

    from lode_rdf.shapes.shacl import Shape

_EXAMPLES = 3


class ShapeRule(StrEnum):
    """The conditions of well-formedness."""

    NO_ETYPE = "no-etype"
    MANY_ETYPES = "many-etypes"
    UNKNOWN_ETYPE = "unknown-etype"
    UNKNOWN_PROPERTY = "unknown-property"
    WRONG_SOURCE = "wrong-source"
    WRONG_TARGET = "wrong-target"
    BAD_VALUE = "bad-value"
    LINK_FROM_VALUE = "link-from-value"
    MIXED_PROPERTY = "mixed-property"
    MISSING = "missing"
    TOO_MANY = "too-many"
    DUPLICATE_KEY = "duplicate-key"
    USER_SHAPE = "user-shape"


@dataclass(frozen=True, slots=True)
class Violation:
    """One node or link that breaks one rule."""

    rule: ShapeRule
    focus: Node | Name  # the entity at fault, the subject of the link at fault, or a name of the ETG
    statements: tuple[Statement, ...] = ()  # what was told that shows the fault
    source: Source | None = None
    message: str = ""  # what a user's shape says of this one, and not of all in its cause
    _result: "Shape | None" = field(default=None, compare=False, repr=False)  # as a user's shape gave it

    def text(self, show: Callable[[Expression], str] = str) -> str:
        shown = "; ".join(map(show, self.statements))
        if shown and self.rule is ShapeRule.NO_ETYPE:  # a link alone would not say which of its ends is meant
            return f"{show(self.focus)}, in {shown}"
        return (shown or show(self.focus)) + (self.message and f": {self.message}")

    def __str__(self) -> str:
        return self.text()


@dataclass(frozen=True, slots=True)
class Cause:
    """Violations that one change would put right."""

    rule: ShapeRule
    message: str  # a sentence that includes the count
    fix: str  # empty where none is known
    violations: tuple[Violation, ...]
    shape: str = ""  # the IRI of the SHACL shape that found them, if it has one
    component: str = ""  # the IRI of the SHACL constraint component
    severity: str = "http://www.w3.org/ns/shacl#Violation"
    unlisted: int = 0  # how many more violations there are, if a back end was asked only for examples

    @property
    def count(self) -> int:
        return len(self.violations) + self.unlisted

    @property
    def examples(self) -> tuple[Violation, ...]:
        return self.violations[:_EXAMPLES]

    @property
    def source(self) -> Source | None:
        """Where the first example was written, if that is known."""
        return self.violations[0].source

    def __str__(self) -> str:
        examples = [f"    {each}" + (f"  ({each.source})" if each.source else "") for each in self.examples]
        return "\n".join([f"{self.rule}: {self.message}", *examples, *([f"  fix: {self.fix}"] if self.fix else [])])


@dataclass(frozen=True, repr=False)
class Validation(Showable):
    """Whether an entity graph and its ETG are well-formed. It is truthy if they are."""

    causes: tuple[Cause, ...]  # most frequent first
    nodes: int  # how many entities and distinct values were checked
    links: int
    complete: bool = False  # whether the closed-world constraints were checked too
    skipped: tuple[ShapeRule, ...] = ()  # the rules that the user's choice left out

    @property
    def conforms(self) -> bool:
        return not self.causes

    @cached_property
    def violations(self) -> list[Violation]:
        return [violation for cause in self.causes for violation in cause.violations]

    @property
    def summary(self) -> str:
        checked = f"{counted(self.nodes, 'node')} and {counted(self.links, 'link')} checked"
        checked += f", with {counted(len(self.skipped), 'rule')} skipped" if self.skipped else ""
        if self.conforms:
            return f"Well-formed: {checked}."
        found = (
            f"{counted(sum(each.count for each in self.causes), 'violation')} from {counted(len(self.causes), 'cause')}"
        )
        return f"Not well-formed: {found}; {checked}."

    def to_rdflib(self) -> "Graph":
        """The result as a standard `sh:ValidationReport`."""
        from lode_rdf.shapes.report import report_graph

        return report_graph(self)

    def __bool__(self) -> bool:
        return self.conforms

    def __str__(self) -> str:
        return "\n\n".join([self.summary, *map(str, self.causes)])

    def __repr__(self) -> str:
        return f"<Validation: {self.summary}>"
