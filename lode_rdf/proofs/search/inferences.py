"""Facts that remember how they were derived."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from lode_rdf.logic.expression import Expression
from lode_rdf.logic.statements import Statement
from lode_rdf.proofs.steps import OPENING, By


class Fact(NamedTuple):
    statement: Any  # None for a contradiction
    source: "Inference"

    @property
    def is_contradiction(self) -> bool:
        return self.statement is None


class Subproof(NamedTuple):
    opening: "Inference"
    result: Fact


class Inference:
    """One use of a rule, which may give several facts. It shows what is `stated`, and those facts that get used."""

    __slots__ = ("about", "cost", "given", "premises", "rule", "stated", "subproofs", "suppositions")

    def __init__(
        self,
        rule: By,
        premises: Iterable[Fact] = (),
        *,
        stated: Iterable[Statement] = (),
        subproofs: Iterable[Subproof] = (),
        about: Iterable[Expression] = (),
    ) -> None:
        self.rule = rule
        self.premises, self.subproofs = tuple(premises), tuple(subproofs)
        self.stated, self.about = tuple(stated), tuple(about)
        self.given: dict[Statement | None, None] = {}
        sources = {each.source for each in (*self.premises, *(subproof.result for subproof in self.subproofs))}
        self.cost: int = 1 + sum(each.cost for each in sources)  # the steps behind it, repeats included
        inherited: frozenset[Inference] = frozenset().union(*(each.suppositions for each in sources))
        discharged = {subproof.opening for subproof in self.subproofs}
        self.suppositions: frozenset[Inference] = inherited | {self} if rule in OPENING else inherited - discharged

    def gives(self, statement: Statement | None) -> Fact:
        self.given[statement] = None
        return Fact(statement, self)


def derived(statement: Statement | None, rule: By, *premises: Fact, about: Iterable[Expression] = ()) -> Fact:
    return Inference(rule, premises, about=about).gives(statement)


def cost(fact: Fact) -> int:
    return fact.source.cost
