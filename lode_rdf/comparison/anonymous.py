"""Compares statements whatever numbers their anonymous entities happen to have."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator
from typing import Any, TypeVar

from lode_rdf.logic.expression import Expression, substitute
from lode_rdf.logic.graphs import components
from lode_rdf.logic.names import Anonymous, Value, anonymous_in
from lode_rdf.logic.statements import Annotation, Statement, Told

T = TypeVar("T", Told, Annotation)

# How far from an anonymous entity its description reaches. The same number must serve both sides of a comparison.
_ROUNDS = 4


def unnumbered(items: Iterable[T]) -> dict[Hashable, T]:
    """Each item under a key in which an anonymous entity is known by what is said around it."""
    keyed: dict[Hashable, T] = {}
    blank: dict[T, list[Anonymous]] = {}
    for item in items:
        if found := [each for part in _expressions(item) for each in anonymous_in(part)]:
            blank[item] = found
        else:
            keyed[_key(item, {})] = item
    colours = {each: 0 for found in blank.values() for each in found}
    for _ in range(_ROUNDS):
        around: defaultdict[Anonymous, Counter[Hashable]] = defaultdict(Counter)
        for item, found in blank.items():
            for each in found:
                around[each][_key(item, colours, each)] += 1
        colours = {each: hash(frozenset(keys.items())) for each, keys in around.items()}
    repeats: Counter[Hashable] = Counter()
    for item in blank:
        repeats[key := _key(item, colours)] += 1
        keyed[key, repeats[key]] = item
    return keyed


def by_shared_anonymous(statements: Iterable[Statement]) -> Iterator[list[Statement]]:
    """The statements, grouped by the anonymous entities that they share."""
    groups: Iterator[list[Expression]] = ([statement, *anonymous_in(statement)] for statement in statements)
    return ([each for each in component if isinstance(each, Statement)] for component in components(groups))


def _expressions(item: Told | Annotation) -> tuple[Expression, ...]:
    return (item.statement, *item.annotations) if isinstance(item, Told) else (item,)


def _key(item: Told | Annotation, colours: dict[Anonymous, int], focus: Anonymous | None = None) -> Hashable:
    def normal(part: Any) -> Expression | None:
        if isinstance(part, Anonymous):
            return Anonymous(-1 if part == focus else colours[part])
        return Value(part.text, part.dtype, part.language.lower()) if isinstance(part, Value) else None

    first, *annotations = (substitute(part, normal) for part in _expressions(item))
    return first, frozenset(annotations)
