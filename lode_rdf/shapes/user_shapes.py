"""A user's own shapes. They may look at anything, so pySHACL gets the whole graph."""

import os
import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from lode_rdf import progress
from lode_rdf.errors import InputError, Source, Warn
from lode_rdf.formats.interop import quietly, to_rdflib
from lode_rdf.logic.names import (
    LANG_STRING,
    STRING,
    Anonymous,
    Attribute,
    Dtype,
    Entity,
    Iri,
    Node,
    ObjectProperty,
    Value,
)
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Relation
from lode_rdf.shapes.checks import grouped
from lode_rdf.shapes.judge import run_pyshacl
from lode_rdf.shapes.results import Cause, ShapeRule, Violation, counted
from lode_rdf.shapes.turtle import SH

if TYPE_CHECKING:
    import rdflib

_TARGETS = ("target", "targetClass", "targetNode", "targetSubjectsOf", "targetObjectsOf")


class _Result(NamedTuple):
    shape: "rdflib.term.Node | None"
    component: str
    severity: str
    path: str  # empty unless it is one property
    message: str
    violation: Violation


def user_causes(
    ontology: Ontology, given: "tuple[str | os.PathLike[str] | rdflib.Graph, ...]", warn: Warn
) -> list[Cause]:
    if not given:
        return []
    with quietly(), progress.task("Running your shapes"):
        shapes = _merged(given, warn)
        try:
            report = run_pyshacl(to_rdflib(ontology), shapes, advanced=True)
        except Exception as error:  # a faulty shape can fail anywhere in pySHACL, rdflib's SPARQL or `re`
            files = ", ".join(os.fspath(each) for each in given if isinstance(each, str | os.PathLike))
            cause = str(error).strip().partition("\n")[0][:300]
            raise InputError(f"the shapes cannot be run: {cause}", Source(files or None)) from error
    results = sorted(_results(report, ontology), key=lambda result: (str(result.violation), result.message))
    return [_cause(alike) for alike in grouped(results, lambda result: result[:4])]


def _merged(given: "tuple[str | os.PathLike[str] | rdflib.Graph, ...]", warn: Warn) -> "rdflib.Graph":
    import rdflib

    from lode_rdf.formats.loading import load

    merged = rdflib.Graph()
    for each in given:
        # What OWL makes of the triples is of no interest here, and so neither are the reader's guesses.
        graph = each if isinstance(each, rdflib.Graph) else to_rdflib(load([each], warn=lambda _guess: None).own)
        classes = (rdflib.RDFS.Class, rdflib.OWL.Class)
        is_class_shape = any(
            (shape, None, sort) in graph for shape in graph.subjects(None, rdflib.SH.NodeShape) for sort in classes
        )
        if not is_class_shape and not any((None, rdflib.URIRef(SH + word), None) in graph for word in _TARGETS):
            warn(f"{'a graph of shapes' if each is graph else each} has no shape with a target, so it checks nothing")
        merged += graph
        for key, namespace in graph.namespaces():
            merged.bind(key, namespace)
    return merged


def _results(report: "rdflib.Graph", ontology: Ontology) -> Iterator[_Result]:
    from rdflib import SH, URIRef

    for result in report.objects(None, SH.result):
        focus, path, value = (report.value(result, each) for each in (SH.focusNode, SH.resultPath, SH.value))
        subject, iri = _node(focus), str(path) if isinstance(path, URIRef) else ""
        violation = Violation(ShapeRule.USER_SHAPE, subject)
        if iri and value is not None and not isinstance(subject, Value):
            target = _node(value)
            link = Relation(Attribute(iri) if isinstance(target, Value) else ObjectProperty(iri), subject, target)
            violation = Violation(ShapeRule.USER_SHAPE, subject, (link,), ontology.sources.get(link))
        yield _Result(
            report.value(result, SH.sourceShape),
            str(report.value(result, SH.sourceConstraintComponent)),
            str(report.value(result, SH.resultSeverity)),
            iri,
            min(map(str, report.objects(result, SH.resultMessage)), default=""),
            violation,
        )


def _cause(results: list[_Result]) -> Cause:
    from rdflib import URIRef

    first = results[0]
    shape = str(first.shape) if isinstance(first.shape, URIRef) else ""
    constraint = Iri(first.component).local.removesuffix("ConstraintComponent")
    about = " ".join(
        filter(None, [constraint, first.path and f"on {Iri(first.path).local}", shape and f"in {Iri(shape).local}"])
    )
    level = "" if first.severity == SH + "Violation" else f" ({Iri(first.severity).local.lower()})"
    message = f"{about} fails {counted(len(results), 'time')}{level}" + (f": {first.message}" if first.message else "")
    violations = tuple(result.violation for result in results)
    return Cause(ShapeRule.USER_SHAPE, message, "", violations, shape, first.component, first.severity)


def _node(term: "rdflib.term.Node | None") -> Node:
    from rdflib import Literal, URIRef

    if isinstance(term, Literal):
        if term.language:
            return Value(str(term), LANG_STRING, term.language)
        return Value(str(term), Dtype(str(term.datatype)) if term.datatype else STRING)
    if isinstance(term, URIRef):
        return Entity(str(term))
    number = re.search(r"anonymous(\d+)", str(term))
    return Anonymous(int(number[1]) if number else 0)
