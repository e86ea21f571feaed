"""The rules for sub-properties and chains, and what they mean for a ∀ where the links are not spelled out."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import TypeAlias

from lode_rdf.expansion.memory.firing import AtMostOne, Composition, Implies, SubRole, Transitivity, Universal, nominals
from lode_rdf.expansion.memory.inferences import Why
from lode_rdf.expansion.memory.store import Graph
from lode_rdf.expansion.results import RuleName
from lode_rdf.expansion.rules.symbols import Label, RoleId, flipped
from lode_rdf.logic.graphs import trails
from lode_rdf.logic.statements import Statement

Statements: TypeAlias = tuple[Statement, ...]

_DEEPEST_DETOUR = 4  # each further level multiplies the anonymous entities of a cyclic TBox


@dataclass(frozen=True, slots=True)
class _Chain:
    steps: tuple[RoleId, ...]
    statements: Statements


class RoleRules:
    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self._subs: defaultdict[RoleId, dict[RoleId, Statements]] = defaultdict(dict)
        self._chains: defaultdict[RoleId, list[_Chain]] = defaultdict(list)
        self._sups: defaultdict[RoleId, list[RoleId]] = defaultdict(list)
        self._below: dict[RoleId, dict[RoleId, RoleId]] = {}
        self._spans: dict[tuple[RoleId, int], int] = {}
        self._lengths: dict[RoleId, float] = {}
        self._walkers: dict[tuple[RoleId, Label], Label] = {}

    def include(self, sub: RoleId, sup: RoleId, why: Why) -> None:
        self.graph.install(SubRole(why, sub, sup))
        for lower, upper in (sub, sup), (flipped(sub), flipped(sup)):
            self._subs[upper].setdefault(lower, why.statements)
            self._sups[lower].append(upper)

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

    def below(self, role: RoleId) -> dict[RoleId, RoleId]:
        """The role and its sub-roles, each with the next one on the way up."""
        if role not in self._below:
            self._below[role] = trails([role], self._subs.__getitem__)
        return self._below[role]

    def is_composite(self, role: RoleId) -> bool:
        """Whether a path of several links can imply one of this role."""
        return role in self._composite

    @cached_property
    def _composite(self) -> Collection[RoleId]:
        return trails(self._chains, self._sups.__getitem__)

    @cached_property
    def limited(self) -> set[RoleId]:
        """The roles whose successors may have to be merged."""
        return {sub for rule in self.graph.rules if isinstance(rule, AtMostOne) for sub in self.below(rule.role)}

    def _inclusion(self, sub: RoleId, sup: RoleId) -> Statements:
        """The statements that put one role below the other."""
        statements: list[Statement] = []
        while sub != sup:
            above = self.below(sup)[sub]
            statements += self._subs[above][sub]
            sub = above
        return tuple(statements)

    def deepest_detour(self) -> int:
        """How many links a chain can go out along before it comes back the same way, as parent ∘ parent⁻ does."""
        chains = (chain.steps for chains in self._chains.values() for chain in chains)
        returning = filter(self._turns_back, chains)
        return max((self._span(steps, _DEEPEST_DETOUR) // 2 for steps in returning), default=0)

    def far_reaching(self) -> Iterator[Statement]:
        """The chains that may join two told entities by a path past a cut: out and back, or by way of a nominal."""
        depth, has_nominals = self.deepest_detour(), bool(nominals(self.graph))
        for role, chains in self._chains.items():
            if not self._is_merely_transitive(role):
                for chain in chains:
                    length = sum(map(self._longest_path, chain.steps))
                    if (has_nominals and length > 2) or (length > 2 * depth + 1 and self._turns_back(chain.steps)):
                        yield from chain.statements

    def _is_merely_transitive(self, role: RoleId) -> bool:
        """Then each part of a path is a link of the role too, so a detour can be left out."""
        return all(chain.steps == (sub, sub) for sub in self.below(role) for chain in self._chains.get(sub, ()))

    def _longest_path(self, role: RoleId) -> float:
        if role not in self._lengths:
            self._lengths[role] = math.inf  # which stands if the role is part of its own paths
            chains = (chain.steps for sub in self.below(role) for chain in self._chains.get(sub, ()))
            self._lengths[role] = max((sum(map(self._longest_path, steps)) for steps in chains), default=1)
        return self._lengths[role]

    def _turns_back(self, steps: tuple[RoleId, ...]) -> bool:
        """Whether two steps can go over one link in opposite directions. Merging can make one link of any two."""
        mergeable = self.limited.union(map(flipped, self.limited))
        return any(
            not out.isdisjoint(map(flipped, back)) or bool(out & mergeable and back & mergeable)
            for out, back in combinations(map(self._ingredients, steps), 2)
        )

    def _ingredients(self, role: RoleId) -> set[RoleId]:
        """The roles whose links can be part of a path that implies this one."""

        def parts(whole: RoleId) -> list[RoleId]:
            return [*self._subs[whole], *(step for chain in self._chains.get(whole, ()) for step in chain.steps)]

        return set(trails([role], parts))

    def _span(self, steps: tuple[RoleId, ...], nesting: int) -> int:
        """The most links that the steps stand for, if no role is taken apart into itself."""
        return min(sum(self._role_span(step, nesting) for step in steps), 2 * _DEEPEST_DETOUR)

    def _role_span(self, role: RoleId, nesting: int) -> int:
        if nesting and (role, nesting) not in self._spans:
            chains = (
                each.steps for sub in self.below(role) for each in self._chains.get(sub, ()) if sub not in each.steps
            )
            self._spans[role, nesting] = max((self._span(steps, nesting - 1) for steps in chains), default=1)
        return self._spans.get((role, nesting), 1)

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
        for sub in filter(self._chains.__contains__, self.below(role)):
            inclusion = self._inclusion(sub, role)
            if role not in self.below(sub):
                graph.install(Implies(Why(None, inclusion), start, self.walker(sub, end, _within | {role})))
                continue
            inclusion += self._inclusion(role, sub)  # the two are equivalent, so the one's chains are the other's
            for chain in self._chains[sub]:
                origin, steps, destination = _transition(chain.steps, sub, start, end)
                for step in reversed(steps):
                    destination = self.walker(step, destination, _within | {role})
                graph.install(Implies(Why(None, chain.statements + inclusion), origin, destination))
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
