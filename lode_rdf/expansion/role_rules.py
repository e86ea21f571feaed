"""The rules for sub-properties and chains, and what they mean for a ∀ where the links are not spelled out."""

from collections import defaultdict
from dataclasses import dataclass
from typing import TypeAlias

from lode_rdf.expansion.graph import Graph
from lode_rdf.expansion.reasons import Why
from lode_rdf.expansion.results import RuleName
from lode_rdf.expansion.rules import Composition, Implies, SubRole, Transitivity, Universal
from lode_rdf.expansion.symbols import Label, RoleId, flipped
from lode_rdf.logic.statements import Statement

Statements: TypeAlias = tuple[Statement, ...]


@dataclass(frozen=True, slots=True)
class _Chain:
    steps: tuple[RoleId, ...]
    statements: Statements


class RoleRules:
    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self._subs: defaultdict[RoleId, dict[RoleId, Statements]] = defaultdict(dict)
        self._chains: defaultdict[RoleId, list[_Chain]] = defaultdict(list)
        self._below: dict[RoleId, dict[RoleId, Statements]] = {}
        self._walkers: dict[tuple[RoleId, Label], Label] = {}

    def include(self, sub: RoleId, sup: RoleId, why: Why) -> None:
        self.graph.install(SubRole(why, sub, sup))
        self._subs[sup].setdefault(sub, why.statements)
        self._subs[flipped(sup)].setdefault(flipped(sub), why.statements)

    def chain(self, steps: tuple[RoleId, ...], sup: RoleId, statements: Statements) -> None:
        why = Why(RuleName.CHAIN, statements)
        if len(steps) < 2:
            for step in steps:
                self.include(step, sup, why)
            return
        self._chains[sup].append(_Chain(steps, statements))
        self._chains[flipped(sup)].append(_Chain(tuple(map(flipped, reversed(steps))), statements))
        if steps == (sup, sup):
            self.graph.install(Transitivity(Why(RuleName.TRANSITIVITY, statements), sup, sup, sup))
            return
        so_far = steps[0]
        for position, step in enumerate(steps[1:], start=2):
            result = sup if position == len(steps) else self.graph.symbols.unnamed_role()
            self.graph.install(Composition(why, so_far, step, result))
            so_far = result

    def below(self, role: RoleId) -> dict[RoleId, Statements]:
        """The role and its sub-roles, each with the statements that make it one."""
        if role not in self._below:
            found: dict[RoleId, Statements] = {role: ()}
            pending = [role]
            while pending:
                for sub, statements in self._subs[sup := pending.pop()].items():
                    if sub not in found:
                        found[sub] = found[sup] + statements
                        pending.append(sub)
            self._below[role] = found
        return self._below[role]

    def is_composite(self, role: RoleId) -> bool:
        """Whether a path of several links can imply one of this role."""
        return bool(self._chains) and any(sub in self._chains for sub in self.below(role))

    def longest_chain(self) -> int:
        return max((len(chain.steps) for chains in self._chains.values() for chain in chains), default=0)

    def walker(self, role: RoleId, goal: Label, _within: frozenset[RoleId] = frozenset()) -> Label:
        """A label that hands `goal` to every successor by the role, walking link by link along the paths that imply it.

        The labels made here are the states of an automaton for those paths.
        """
        if (known := self._walkers.get((role, goal))) is not None:
            return known
        graph = self.graph
        start = self._walkers[role, goal] = graph.symbols.unnamed_label()
        if role in _within or not self.is_composite(role):  # only an irregular chain leads back into its own role
            graph.install(Universal(Why(), start, role, goal))
            return start
        end = graph.symbols.unnamed_label()
        graph.install(Universal(Why(), start, role, end))
        graph.install(Implies(Why(), end, goal))
        for sub, down in self.below(role).items():
            if sub not in self._chains:
                continue
            if (up := self.below(sub).get(role)) is None:
                graph.install(Implies(Why(None, down), start, self.walker(sub, end, _within | {role})))
                continue
            for chain in self._chains[sub]:
                origin, steps, destination = _transition(chain.steps, sub, start, end)
                for step in reversed(steps):
                    destination = self.walker(step, destination, _within | {role})
                graph.install(Implies(Why(None, chain.statements + down + up), origin, destination))
        return start


def _transition(
    steps: tuple[RoleId, ...], role: RoleId, start: Label, end: Label
) -> tuple[Label, tuple[RoleId, ...], Label]:
    """Where a chain that implies the role leaves its automaton, the steps it takes, and where it comes back."""
    if steps == (role, role):
        return end, (), start
    if steps[0] == role:
        return end, steps[1:], end
    if steps[-1] == role:
        return start, steps[:-1], start
    return start, steps, end
