"""The record of why each fact was added. It is kept only when a trace is asked for."""

from collections import defaultdict, deque
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TypeAlias

from lode_rdf.expansion.results import RuleName
from lode_rdf.expansion.rules.symbols import Label, RoleId, flipped, is_inverse
from lode_rdf.logic.statements import Statement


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
class Why:
    """What a rule is called, and the statements it was compiled from. Mere bookkeeping has no name."""

    name: RuleName | None = None
    statements: tuple[Statement, ...] = ()


@dataclass(frozen=True, slots=True)
class Reason:
    why: Why
    premises: tuple[Fact, ...]


class Reasons:
    """The first reason for each derived fact, in the order they were found. A told fact has none."""

    def __init__(self) -> None:
        self.recorded: dict[Fact, Reason] = {}
        self._merges: defaultdict[int, list[int]] = defaultdict(list)  # a forest, one tree for each set of synonyms

    def record(self, fact: Fact, why: Why, premises: Iterable[Fact]) -> None:
        self.recorded[fact] = Reason(why, tuple(premises))
        if isinstance(fact, Equal):
            self._merges[fact.first].append(fact.second)
            self._merges[fact.second].append(fact.first)

    def of(self, fact: Fact) -> Reason | None:
        if isinstance(fact, Equal) and fact not in self.recorded:
            return Reason(Why(RuleName.SYNONYM), self._merges_between(fact.first, fact.second))
        return self.recorded.get(fact)

    def flattened(self, reason: Reason, is_ground: Callable[[Fact], bool]) -> Reason:
        """The same reason with premises that are all ground, or told: the others give way to their own reasons."""
        name, statements = reason.why.name, dict.fromkeys(reason.why.statements)
        grounds: list[Fact] = []
        seen: set[Fact] = set()
        pending = [*reversed(reason.premises)]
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
        return Reason(Why(name, tuple(statements)), tuple(grounds))

    def _merges_between(self, start: int, goal: int) -> tuple[Fact, ...]:
        came_from = {start: start}
        frontier = deque([start])
        while goal not in came_from:
            node = frontier.popleft()
            fresh = [other for other in self._merges[node] if other not in came_from]
            came_from.update(dict.fromkeys(fresh, node))
            frontier.extend(fresh)
        path: list[Fact] = []
        while goal != start:
            path.append(equal(goal, goal := came_from[goal]))
        return tuple(path)
