"""Deals the triples of an ontology out among the graphs that they were read from."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any, TypeAlias

from lode_rdf.errors import Warn
from lode_rdf.formats.anonymous_labels import ANONYMOUS, node_id
from lode_rdf.formats.course_terms import owl_form
from lode_rdf.formats.rdf.terms import ONTOLOGY, TYPE
from lode_rdf.formats.rdf.writing.graph import Graph, Root, Term, is_label
from lode_rdf.formats.rdf.writing.mapping import add_statements
from lode_rdf.logic.facts import Facts
from lode_rdf.logic.named_graphs import DEFAULT_GRAPH, UNNAMED_ONTOLOGY, GraphName, Places, gathered
from lode_rdf.logic.names import Anonymous
from lode_rdf.logic.ontology import Ontology
from lode_rdf.support.wording import some_of

Dataset: TypeAlias = dict[str, Graph]  # by IRI or label. The default graph comes first, and is always there.
_Triple: TypeAlias = tuple[str, str, Term]

_UNPLACED: Places = (DEFAULT_GRAPH,)


def to_dataset(ontology: Ontology, whole: Graph) -> Dataset:
    """`whole` is what `to_graph` made of the ontology."""
    if not (known := ontology.header.graphs):
        return {DEFAULT_GRAPH: whole}
    of_statements = gathered(_placed_by_statement(ontology))
    parts: defaultdict[GraphName, Graph] = defaultdict(lambda: _part_of(whole), {DEFAULT_GRAPH: _part_of(whole)})

    def listed(term: Term) -> Any:
        if not (isinstance(term, str) and is_label(term)):
            return term
        if term.startswith(ANONYMOUS):
            return Anonymous(int(term.removeprefix(ANONYMOUS)))
        return UNNAMED_ONTOLOGY if term == whole.ontology else term

    def places(subject: str, predicate: str, target: Term) -> Places:
        as_read = known.triples.get((listed(subject), predicate, listed(target)))
        return as_read or of_statements.get((subject, predicate, target), _UNPLACED)

    for triple in _triples(whole):
        for name in places(*triple):
            parts[name].add(*triple)
    of_header = places(whole.ontology, TYPE, ONTOLOGY)
    for owner, roots in whole.roots.items():
        for root in roots:
            for name in of_statements.get(root) or (of_header if owner == whole.ontology else _UNPLACED):
                parts[name].roots[owner][root] = None
    spelled = {node_id(name) if isinstance(name, Anonymous) else name: part for name, part in parts.items()}
    return _with_shared_labels(dict(sorted(spelled.items())))


def warn_of_lost_graphs(ontology: Ontology, warn: Warn) -> None:
    """For a target that holds only one graph."""
    if names := ontology.header.graphs.names:
        shown = some_of((f"<{name}>" if isinstance(name, str) else str(name) for name in names), 3)
        warn(f"only TriG, N-Quads and JSON-LD hold named graphs, so these were merged and their names lost: {shown}")


def _part_of(whole: Graph) -> Graph:
    part = Graph(Facts())
    part.prefixes, part.ontology = whole.prefixes, whole.ontology
    return part


def _triples(graph: Graph) -> Iterator[_Triple]:
    yield from graph.facts()
    for predicate, rows in graph.triples.items():
        yield from ((subject, predicate, target) for subject, target in rows)


def _placed_by_statement(ontology: Ontology) -> Iterator[tuple[_Triple | Root, Places]]:
    """What each listed statement maps to. A label follows from what its node stands for, so it is the same again."""
    for listed, places in ontology.header.graphs.statements.items():
        if (statement := owl_form(listed)) not in ontology:
            continue
        add_statements(alone := Graph(Facts()), ontology, [statement], blank_rules=False)
        yield from ((triple, places) for triple in _triples(alone))
        yield from ((root, places) for roots in alone.roots.values() for root in roots)


def _with_shared_labels(dataset: Dataset) -> Dataset:
    """An anonymous entity that names a graph, or stands in several, must keep its label in each."""
    uses = Counter(label for part in dataset.values() for label in {*_labels(part)})
    shared = frozenset([*filter(is_label, dataset), *(label for label, count in uses.items() if count > 1)])
    for part in dataset.values():
        part.shared_labels = shared
    return dataset


def _labels(graph: Graph) -> Iterator[str]:
    ends = (end for subject, _, target in graph.flattened() for end in (subject, target))
    return (end for end in ends if isinstance(end, str) and is_label(end))
