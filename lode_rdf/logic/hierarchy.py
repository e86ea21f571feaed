"""Told hierarchies: what the statements put below what, with no reasoning beyond following them."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Generic, TypeVar

from lode_rdf.logic.concepts import conjuncts, disjuncts
from lode_rdf.logic.core import Lowered, Provenance
from lode_rdf.logic.graphs import reachable, trails
from lode_rdf.logic.names import Etype
from lode_rdf.logic.statements import Inclusion

T = TypeVar("T")


class Hierarchy(Generic[T]):
    """Each edge is a child, its parent and the statements that say so. Everything is below itself."""

    def __init__(self, edges: Iterable[tuple[T, T, Provenance]]) -> None:
        parents: defaultdict[T, dict[T, Provenance]] = defaultdict(dict)
        children: defaultdict[T, list[T]] = defaultdict(list)
        for child, parent, told in edges:
            if parent not in parents[child]:
                parents[child][parent] = told
                children[parent].append(child)
        self.parents, self.children = dict(parents), dict(children)
        self._above: dict[T, set[T]] = {}
        self._below: dict[T, set[T]] = {}

    def above(self, start: T) -> set[T]:
        return self._above.get(start) or self._above.setdefault(start, reachable([start], self.parents))

    def below(self, start: T) -> set[T]:
        return self._below.get(start) or self._below.setdefault(start, reachable([start], self.children))

    def below_any(self, starts: Iterable[T]) -> set[T]:
        return reachable(starts, self.children)

    def equivalents(self, start: T) -> set[T]:
        return self.above(start) & self.below(start)

    def lowest(self, among: Iterable[T]) -> list[T]:
        """Those that have no other strictly below them, and one of each set of equivalents."""
        lowest: list[T] = []
        for each in among:
            if not any(each in self.above(kept) for kept in lowest):
                lowest = [*(kept for kept in lowest if kept not in self.above(each)), each]
        return lowest

    def why(self, sub: T, sup: T) -> Provenance:
        """The statements along a shortest way up. There are none if there is no way."""
        came_from = trails([sub], lambda each: self.parents.get(each, ()))
        told: Provenance = ()
        while sup in came_from and sup != sub:
            told = self.parents[came_from[sup]][sup] + told
            sup = came_from[sup]
        return told


def told_etypes(core: Iterable[Lowered]) -> Hierarchy[Etype]:
    """An etype is below the named conjuncts of what includes it, alone or as a disjunct."""
    return Hierarchy(
        (child, parent, told)
        for form, told in core
        if isinstance(form, Inclusion)
        for child in disjuncts(form.sub)
        if isinstance(child, Etype)
        for parent in conjuncts(form.sup)
        if isinstance(parent, Etype)
    )
