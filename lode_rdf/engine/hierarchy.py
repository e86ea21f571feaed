"""One part of a taxonomy: that of the etypes, of the properties or of the entities."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from lode_rdf.logic.names import Name, by_spelling
from lode_rdf.support.lazy import lazy


class Hierarchy:
    """What is directly above each name, and which names are equivalent, all in alphabetical order.

    `parents` has every name that can have members, and above an entity stand its most specific etypes.
    `equivalents` are groups of two or more.
    """

    def __init__(self, parents: Mapping[Any, Iterable[Name]], equivalents: Iterable[Iterable[Name]] = ()) -> None:
        spellings = _Spellings()
        rows = sorted(parents.items(), key=lambda row: spellings[row[0]])
        self.parents: dict[Any, list[Any]] = {name: spellings.ordered(above) for name, above in rows}
        self.groups: list[list[Any]] = sorted(
            map(spellings.ordered, equivalents), key=lambda group: spellings[group[0]]
        )
        self.group_of = {name: group for group in self.groups for name in group}

    @lazy
    def children(self) -> Mapping[Name, list[Any]]:
        index = defaultdict(list)
        for name, parents in self.parents.items():
            for parent in parents:
                index[parent].append(name)
        return index


class _Spellings(dict[Name, tuple[str, str, str]]):
    """A name is the parent of many, and is spelled once."""

    def __missing__(self, name: Name) -> tuple[str, str, str]:
        spelling = self[name] = by_spelling(name)
        return spelling

    def ordered(self, names: Iterable[Name]) -> list[Name]:
        listed = list(names)
        if len(listed) > 1:
            listed.sort(key=self.__getitem__)
        return listed
