"""The links of one property, made for following from a whole set of nodes at once."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import chain, compress
from operator import itemgetter

from lode_rdf.logic.facts import Pair

# Scanning the columns runs in C, and costs about this many times less than building an index in Python.
_SCANS_PER_INDEX = 12


class Links:
    """Two columns that only grow."""

    def __init__(self, sources: list[int], targets: list[int]) -> None:
        self.sources = sources
        self.targets = targets
        self._index: defaultdict[int, list[int]] = defaultdict(list)
        self._indexed = 0
        self._starts: set[int] = set()
        self._in_starts = 0
        self._scans = 0

    def __iter__(self) -> Iterator[Pair]:
        return zip(self.sources, self.targets, strict=True)

    def inverse(self) -> "Links":
        """The same two lists, swapped."""
        return Links(self.targets, self.sources)

    def part(self, start: int, stop: int | None) -> "Links":
        return Links(self.sources[start:stop], self.targets[start:stop])

    def extend(self, pairs: Collection[Pair]) -> None:
        self.sources.extend(map(itemgetter(0), pairs))
        self.targets.extend(map(itemgetter(1), pairs))

    def starts(self) -> set[int]:
        """The nodes that have a link."""
        if self._in_starts < len(self.sources):
            self._starts.update(self.sources[self._in_starts :])
            self._in_starts = len(self.sources)
        return self._starts

    def of(self, source: int) -> Sequence[int]:
        if self._indexed < len(self.sources):
            for start, target in zip(self.sources[self._indexed :], self.targets[self._indexed :], strict=True):
                self._index[start].append(target)
            self._indexed = len(self.sources)
        return self._index.get(source, ())

    def reached(self, nodes: set[int]) -> set[int]:
        """The targets of the links that leave these nodes."""
        if nodes.isdisjoint(self.starts()):
            return set()
        if self._prefers_scan(nodes):
            return set(compress(self.targets, map(nodes.__contains__, self.sources)))
        return set(chain.from_iterable(map(self.of, nodes)))

    def leaving(self, nodes: set[int]) -> list[Pair]:
        if self._prefers_scan(nodes):
            return list(compress(self, map(nodes.__contains__, self.sources)))
        return [(source, target) for source in nodes for target in self.of(source)]

    def reaching(self, nodes: set[int], goals: set[int]) -> set[int]:
        """Those of the nodes that have a link to one of the goals."""
        if nodes.isdisjoint(self.starts()):
            return set()
        if self._prefers_scan(nodes):
            return nodes.intersection(compress(self.sources, map(goals.__contains__, self.targets)))
        return {source for source in nodes if not goals.isdisjoint(self.of(source))}

    def forking(self, nodes: set[int]) -> Iterable[int]:
        """Those of the nodes that have several links."""
        if len(self.starts()) == len(self.sources):
            return ()
        if not self._prefers_scan(nodes):
            return [source for source in nodes if len(self.of(source)) > 1]
        counts = Counter(self.sources)
        return [source for source in nodes if counts[source] > 1]

    def _prefers_scan(self, nodes: Collection[int]) -> bool:
        if len(nodes) * _SCANS_PER_INDEX >= len(self.sources):
            return True
        self._scans += 1
        return self._scans <= _SCANS_PER_INDEX and not self._indexed
