"""The record of why each fact was added. It is kept only when a trace is asked for."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TypeAlias

from lode_rdf.expansion.results import RuleName
from lode_rdf.expansion.rules.rows import Why
from lode_rdf.expansion.rules.symbols import Label, RoleId, flipped, is_inverse
from lode_rdf.logic.graphs import trails


@dataclass(frozen=True, slots=True)
class Member:
    label: Label
    node: int


@dataclass(frozen=True, slots=True)
class Edge:
    role: RoleId  # never an inverse; see `edge`
    source: int
    target: int


@dataclass(frozen=True, slots=True)
class Equal:
    first: int  # the smaller; see `equal`
    second: int


Fact: TypeAlias = Member | Edge | Equal


def edge(role: RoleId, source: int, target: int) -> Edge:
    return Edge(flipped(role), target, source) if is_inverse(role) else Edge(role, source, target)


def equal(one: int, other: int) -> Equal:
    return Equal(min(one, other), max(one, other))


@dataclass(frozen=True, slots=True)
class Inference:
    why: Why
    premises: tuple[Fact, ...]


class Inferences:
    """The first inference for each derived fact, in the order they were found. A told fact has none."""

    def __init__(self) -> None:
        self.recorded: dict[Fact, Inference] = {}
        self._merges: defaultdict[int, list[int]] = defaultdict(list)  # a forest, one tree for each set of synonyms

    def record(self, fact: Fact, why: Why, premises: Iterable[Fact]) -> None:
        self.recorded[fact] = Inference(why, tuple(premises))
        if isinstance(fact, Equal):
            self._merges[fact.first].append(fact.second)
            self._merges[fact.second].append(fact.first)

    def of(self, fact: Fact) -> Inference | None:
        if isinstance(fact, Equal) and fact not in self.recorded:
            return Inference(Why(RuleName.SYNONYM), self._merges_between(fact.first, fact.second))
        return self.recorded.get(fact)

    def flattened(self, inference: Inference, is_ground: Callable[[Fact], bool]) -> Inference:
        """The same inference with premises that are all ground, or told: the others give way to their own."""
        name, statements = inference.why.name, dict.fromkeys(inference.why.statements)
        grounds: list[Fact] = []
        seen: set[Fact] = set()
        pending = [*reversed(inference.premises)]
        while pending:
            if (fact := pending.pop()) in seen:
                continue
            seen.add(fact)
            if is_ground(fact) or (earlier := self.of(fact)) is None:
                grounds.append(fact)
            else:
                name = name or earlier.why.name
                statements.update(dict.fromkeys(earlier.why.statements))
                pending.extend(reversed(earlier.premises))
        return Inference(Why(name, tuple(statements)), tuple(grounds))

    def _merges_between(self, start: int, goal: int) -> tuple[Fact, ...]:
        came_from = trails([start], self._merges.__getitem__)
        path: list[Fact] = []
        while goal != start:
            path.append(equal(goal, goal := came_from[goal]))
        return tuple(path)
