"""The part of the graph that a query can touch. It gives the same result as the whole, and is far quicker to store."""

from collections.abc import Iterator
from itertools import chain, islice

from lode_rdf.formats.rdf.terms import TYPE
from lode_rdf.formats.rdf.writing.graph import FlatTriple, is_label
from lode_rdf.logic.names import Variable
from lode_rdf.services.querying.graph import Among, Graph
from lode_rdf.services.querying.patterns import Group, Pattern, Reach, Slot, Text

Candidates = dict[Variable, set[str]]  # a variable that may be a value has none, since `01` would match `1`


def sliced(graph: Graph, reach: Reach) -> list[FlatTriple]:
    found = [triple for group in reach.groups for triple in _matches(graph, group, reach.iris)]
    for subject, verb, target in reach.patterns:
        if (
            isinstance(subject, str)
            and isinstance(verb, str)
            and subject == target
            and graph.is_reflexive(subject, verb)
        ):
            found.append((subject, verb, subject))
    for iri in sorted(reach.present):
        found += islice(_mentions(graph, iri, reach), 1)
    if reach.describes and any(isinstance(target, str) and is_label(target) for _, _, target in found):
        found += (triple for triple in graph.told(None, None, None) if is_label(triple[0]))
    return found


def _mentions(graph: Graph, iri: str, reach: Reach) -> Iterator[FlatTriple]:
    """The triples that have it as their subject or object, the told ones first."""
    yield from graph.told({iri}, None, None)
    yield from graph.told(None, None, {iri})
    yield from graph.inferred({iri}, None, None, reach.iris)
    yield from graph.inferred(None, None, {iri}, reach.iris)


def _matches(graph: Graph, group: Group, named: set[str]) -> Iterator[FlatTriple]:
    """A semi-join: each pattern narrows the candidates of its variables for the next."""
    candidates: Candidates = {}
    matches: dict[Pattern, list[FlatTriple]] = {}
    pending = [*group.within, *group.patterns] if group.patterns else []
    while pending:
        pending.remove(pattern := min(pending, key=lambda each: _breadth(each, candidates)))
        subjects, verbs, objects = (_among(slot, candidates) for slot in pattern)
        ends = pattern.object if isinstance(pattern.object, Text) else objects
        found = [*chain(graph.told(subjects, verbs, ends), graph.inferred(subjects, verbs, ends, named))]
        if not found:
            return
        matches[pattern] = found
        for position, slot in enumerate(pattern):
            if isinstance(slot, Variable) and all(type(triple[position]) is str for triple in found):
                candidates[slot] = {str(triple[position]) for triple in found}
    for pattern in group.patterns:
        found = matches[pattern]
        for position, slot in enumerate(pattern):
            if isinstance(slot, Variable) and slot in candidates:
                allowed = candidates[slot]
                found = [triple for triple in found if triple[position] in allowed]
        yield from found


def _among(slot: Slot, candidates: Candidates) -> Among:
    return {slot} if isinstance(slot, str) else candidates.get(slot) if isinstance(slot, Variable) else None


def _breadth(pattern: Pattern, candidates: Candidates) -> tuple[float, bool]:
    """A guess at how much it matches. An etype says less of a triple than an entity does."""
    subjects, verbs, objects = (_among(slot, candidates) for slot in pattern)
    sizes = [len(subjects)] if subjects else []
    if isinstance(pattern.object, Text):
        sizes.append(1)
    elif objects:
        sizes.append(len(objects) * (1000 if pattern.predicate == TYPE else 1))
    return min(sizes, default=float("inf")), verbs is None
