"""Notes in which graphs of a dataset each triple and each statement stood."""

from collections.abc import Iterable, Iterator
from typing import Any

from lode_rdf.errors import Warn
from lode_rdf.formats.rdf.reading.node_map import NodeMap
from lode_rdf.formats.rdf.reading.structure import Structure
from lode_rdf.formats.rdf.reading.triple_table import Blank, Row, Term
from lode_rdf.formats.rdf.terms import IMP
from lode_rdf.logic.named_graphs import (
    DEFAULT_GRAPH,
    UNNAMED_ONTOLOGY,
    GraphName,
    GroundTriple,
    NamedGraphs,
    Places,
    gathered,
)
from lode_rdf.logic.statements import Declaration, Statement
from lode_rdf.support.folding import per_file
from lode_rdf.support.wording import some_of

Reading = tuple[Statement, Row, list[int]]  # a statement, its main triple, and the numbers of its other rows


def named_graphs(structure: Structure, node_map: NodeMap, readings: Iterable[Reading], warn: Warn) -> NamedGraphs:
    """Call it last, when `node_map` knows which blank nodes are anonymous entities."""
    graph = structure.graph
    places: dict[Term | None, Places] = {name: (_name(name, node_map),) for name in dict.fromkeys(graph.names)}
    rows = (graph.row(number, iri) for iri, numbers in graph.by_predicate.items() for number in numbers)
    of_triple = gathered((row.triple, places[graph.names[row.number]]) for row in rows)
    remarks = (row for each in structure.remarks.values() for row in each)
    of_row = {row.number: of_triple[row.triple] for row in (*structure.rows, *remarks)}

    statements, scattered = [], []
    for statement, main, parts in readings:
        if isinstance(statement, Declaration) and not parts:  # its triple is listed, unless saving is what adds it
            continue
        own = of_triple.get(main.triple) or of_row[main.number]
        # A triple with no blank node is listed by itself, which leaves its annotations free to stand elsewhere.
        home = own if main.has_blank or main.object == IMP or not parts else of_row[parts[0]]
        statements.append((statement, home))
        if any({*of_row[number]} != {*home} for number in parts):
            scattered.append(str(statement))
    if scattered:
        message = "the triples of each of these statements stand in several graphs, and are saved together: {}"
        warn(per_file(graph.file, message, some_of(scattered, 3)))
    names = tuple(name for (name,) in places.values() if name != DEFAULT_GRAPH)
    return NamedGraphs(names, dict(_ground(of_triple, structure, node_map)), gathered(statements))


def _name(term: Term | None, node_map: NodeMap) -> GraphName:
    if term is None:
        return DEFAULT_GRAPH
    return node_map.anonymous_entity(term) if isinstance(term, Blank) else str(term)


def _ground(
    of_triple: dict[tuple[Term, str, Term], Places], structure: Structure, node_map: NodeMap
) -> Iterator[tuple[GroundTriple, Places]]:
    """The triples whose blank nodes, if they have any, outlive the reading."""
    lasting: dict[Any, Any] = {**node_map.anonymous}
    if isinstance(structure.ontology, Blank):
        lasting[structure.ontology] = UNNAMED_ONTOLOGY
    for (subject, predicate, target), places in of_triple.items():
        first: Any = lasting.get(subject) if type(subject) is Blank else subject
        second: Any = node_map.anonymous.get(target) if type(target) is Blank else target
        if first is not None and second is not None:
            yield (first, predicate, second), places
