"""Runs a user's own shapes. They may look at anything, so pySHACL gets the whole graph."""

from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias

from pyshacl import ShapesGraph
from rdflib import SH, Graph, Literal, URIRef

from lode_rdf.errors import InputError, Source, Warn
from lode_rdf.formats.interop import quietly
from lode_rdf.formats.rdf.reading.from_python import value_of
from lode_rdf.formats.verbatim import SourceDocuments
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.values import is_known, meaning
from lode_rdf.shapes.judge import run_pyshacl
from lode_rdf.shapes.results import Cause
from lode_rdf.shapes.user_graphs import Given, ShapesFiles, as_graph
from lode_rdf.shapes.user_results import UserReport
from lode_rdf.support import progress
from lode_rdf.support.folding import folded
from lode_rdf.support.wording import some_of

Shape: TypeAlias = Any  # pySHACL's, whose methods have no types

_REGIMES = (URIRef("http://www.w3.org/ns/entailment/Simple"), URIRef(f"{SH}Rules"))


def user_causes(ontology: Ontology, origin: SourceDocuments, given: Sequence[Given], warn: Warn) -> list[Cause]:
    with quietly(), progress.task("Running your shapes"):
        doubts: list[str] = []
        files = ShapesFiles(given, origin.imports, warn=doubts.append)
        for doubt in folded(doubts):
            warn(doubt)
        _refuse_the_unsupported(files)
        data = as_graph(origin.parts or [ontology])
        try:
            report = run_pyshacl(data, files.merged, advanced=True)
            idle = list(_idle(files, data))
        except Exception as error:  # a faulty shape can fail anywhere in pySHACL, rdflib's SPARQL or `re`
            names = ", ".join(each.file for each in files.given if each.file)
            cause = str(error).strip().partition("\n")[0][:300]
            raise InputError(f"the shapes cannot be run: {cause}", Source(names or None)) from error
        if idle:
            warn(f"no node is a target of {some_of(idle)}, so it checks nothing; compare the namespaces")
        if misjudged := sorted(_misjudged(data, files.merged)):
            warn(f"pySHACL takes {some_of(misjudged)} for invalid, so sh:datatype may fail where it should not")
        return UserReport(report, files.merged, data, ontology).causes()


def _refuse_the_unsupported(files: ShapesFiles) -> None:
    """pySHACL would pass over these in silence."""
    for document, graph in files.graphs.items():
        if regimes := sorted(f"<{each}>" for each in graph.objects(None, SH.entailment) if each not in _REGIMES):
            advice = "remove sh:entailment, and validate a file that holds the inferred triples"
            raise InputError(f"the entailment regime {regimes[0]} is not supported; {advice}", Source(document.file))
        if (None, SH.js, None) in graph:
            raise InputError("constraints in JavaScript (sh:js) are not supported", Source(document.file))


def _idle(files: ShapesFiles, data: Graph) -> Iterator[str]:
    """The given files whose targets all miss. One with none of its own may serve the others."""
    aimed = [shape for shape in ShapesGraph(files.merged).shapes if _has_target(shape) and not shape.deactivated]
    hits = {shape.node for shape in aimed if _hits(shape, data)}
    for document in files.given:
        own = {shape.node for shape in aimed if (shape.node, None, None) in files.graphs[document]}
        if not hits or (own and own.isdisjoint(hits)):
            yield document.file or "a graph of shapes"


def _has_target(shape: Shape) -> bool:
    return any(map(list, shape.target())) or (shape.node, SH.target, None) in shape.sg.graph


def _hits(shape: Shape, data: Graph) -> bool:
    """`sh:targetNode` makes a focus of any name, even one that the data never uses."""
    targets = shape.sg.graph.objects(shape.node, SH.target)
    if any((target, SH.select, None) not in shape.sg.graph for target in targets):
        return True  # a target of the user's own type is known only inside pySHACL's run
    shape.set_advanced(True)
    return any((node, None, None) in data or (None, None, node) in data for node in shape.focus_nodes(data))


def _misjudged(data: Graph, shapes: Graph) -> set[str]:
    """Valid values that rdflib cannot hold, such as a date in 44 BC."""
    dtypes = {each for each in shapes.objects(None, SH.datatype) if is_known(str(each))}
    rejected = (each for each in data.objects() if isinstance(each, Literal) and each.ill_typed)
    values = (value_of(each) for each in rejected if each.datatype in dtypes)
    return {str(value) for value in values if meaning(value)}
