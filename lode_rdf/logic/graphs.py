"""Walks over plain graphs."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from typing import TypeVar

T = TypeVar("T", bound=Hashable)


def adjacency(pairs: Iterable[tuple[T, T]], *, backwards: bool = False) -> dict[T, set[T]]:
    """For each node that an edge leaves, where its edges lead."""
    index: defaultdict[T, set[T]] = defaultdict(set)
    for source, target in ((second, first) for first, second in pairs) if backwards else pairs:
        index[source].add(target)
    return dict(index)


def reachable(starts: Iterable[T], edges: Mapping[T, Iterable[T]]) -> set[T]:
    """The starts included."""
    reached = set(starts)
    pending = list(reached)
    while pending:
        fresh = set(edges.get(pending.pop(), ())) - reached
        reached |= fresh
        pending += fresh
    return reached


def trails(starts: Iterable[T], neighbours: Callable[[T], Iterable[T]]) -> dict[T, T]:
    """All that can be reached, each with the step before it on a shortest way. A start has itself."""
    found = {start: start for start in starts}
    queue = [*found]
    for current in queue:
        fresh = dict.fromkeys((each for each in neighbours(current) if each not in found), current)
        found |= fresh
        queue += fresh
    return found


def components(groups: Iterable[list[T]]) -> Iterator[list[T]]:
    """The classes that overlapping groups make up. In each, a member is grouped with one that comes before it."""
    neighbours: defaultdict[T, list[T]] = defaultdict(list)
    for group in groups:
        for member in group:
            neighbours[group[0]].append(member)
            neighbours[member].append(group[0])
    seen = set()
    for start in neighbours:
        if start not in seen:
            seen.add(start)
            component = [start]
            for member in component:
                fresh = [each for each in dict.fromkeys(neighbours[member]) if each not in seen]
                seen.update(fresh)
                component.extend(fresh)
            yield component


def strong_components(edges: Mapping[T, list[T]]) -> Iterator[dict[T, None]]:
    """Tarjan's strongly connected components, without recursion; each comes after those that it leads to."""
    finished = len(edges)
    lowest: dict[T, int] = {}
    stack: list[T] = []
    for root in edges:
        path = [] if root in lowest else [(root, 0, iter(edges[root]))]
        while path:
            node, place, remaining = path[-1]
            if node not in lowest:
                lowest[node] = place
                stack.append(node)
            if (unseen := next((each for each in remaining if each not in lowest), None)) is not None:
                path.append((unseen, len(stack), iter(edges[unseen])))
                continue
            path.pop()
            lowest[node] = min([place, *(lowest[each] for each in edges[node])])
            if lowest[node] == place:
                yield (group := dict.fromkeys(stack[place:]))
                del stack[place:]
                lowest.update(dict.fromkeys(group, finished))


def postorder(starts: Iterable[T], successors: Callable[[T], Iterable[T]]) -> Iterator[T]:
    """All that can be reached, each after those that it leads to, unless they lead back to it."""
    seen: set[T] = set()
    for start in starts:
        if start in seen:
            continue
        seen.add(start)
        path = [(start, iter(successors(start)))]
        while path:
            for node in path[-1][1]:
                if node not in seen:
                    seen.add(node)
                    path.append((node, iter(successors(node))))
                    break
            else:
                yield path.pop()[0]
