"""One part of a taxonomy: that of the etypes, of the properties or of the entities."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from lode_rdf.logic.names import Name, by_spelling
from lode_rdf.support.lazy import Memo, lazy


class Hierarchy:
    """What is directly above each name, and which names are equivalent, all in alphabetical order.

    `parents` has every name that can have members, and above an entity stand its most specific etypes.
    `equivalents` are groups of two or more.
    """

    def __init__(self, parents: Mapping[Any, Iterable[Name]], equivalents: Iterable[Iterable[Name]] = ()) -> None:
        spelling = Memo(by_spelling).__getitem__  # a name is the parent of many
        rows = sorted(parents.items(), key=lambda row: spelling(row[0]))
        self.parents: dict[Any, list[Any]] = {name: _ordered(above, spelling) for name, above in rows}
        groups = (_ordered(group, spelling) for group in equivalents)
        self.groups: list[list[Any]] = sorted(groups, key=lambda group: spelling(group[0]))
        self.group_of = {name: group for group in self.groups for name in group}

    @lazy
    def children(self) -> Mapping[Name, list[Any]]:
        index = defaultdict(list)
        for name, parents in self.parents.items():
            for parent in parents:
                index[parent].append(name)
        return index


def _ordered(names: Iterable[Name], spelling: Callable[[Name], tuple[str, str, str]]) -> list[Name]:
    listed = list(names)
    if len(listed) > 1:
        listed.sort(key=spelling)
    return listed
