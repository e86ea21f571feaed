"""A user's own shapes. They may look at anything, so pySHACL gets the whole graph."""

import os
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from rdflib import OWL, RDF, RDFS, SH, Graph, Literal, URIRef
from rdflib.term import Node as RdfNode

from lode_rdf import progress
from lode_rdf.errors import InputError, Source, Warn
from lode_rdf.formats.interop import quietly, to_rdflib
from lode_rdf.formats.loading import load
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
from lode_rdf.shapes.results import Cause, ShapeRule, Violation
from lode_rdf.wording import counted

Given: TypeAlias = str | os.PathLike[str] | Graph

_TARGETS = (SH.target, SH.targetClass, SH.targetNode, SH.targetSubjectsOf, SH.targetObjectsOf)


class _Constraint(NamedTuple):
    shape: RdfNode | None
    component: str
    severity: str
    path: str  # empty unless it is one property


class _Result(NamedTuple):
    constraint: _Constraint
    message: str
    violation: Violation


def user_causes(ontology: Ontology, given: Sequence[Given], warn: Warn) -> list[Cause]:
    with quietly(), progress.task("Running your shapes"):
        shapes = _merged(given, warn)
        try:
            report = run_pyshacl(to_rdflib(ontology), shapes, advanced=True)
        except Exception as error:  # a faulty shape can fail anywhere in pySHACL, rdflib's SPARQL or `re`
            files = ", ".join(os.fspath(each) for each in given if not isinstance(each, Graph))
            cause = str(error).strip().partition("\n")[0][:300]
            raise InputError(f"the shapes cannot be run: {cause}", Source(files or None)) from error
    results = sorted(_results(report, shapes, ontology), key=lambda result: (str(result.violation), result.message))
    return [_cause(alike, shapes) for alike in grouped(results, lambda result: result.constraint)]


def _merged(given: Sequence[Given], warn: Warn) -> Graph:
    merged = Graph()
    for each in given:
        # What OWL makes of the triples is of no interest here, and so neither are the reader's guesses.
        graph = each if isinstance(each, Graph) else to_rdflib(load([each], warn=lambda _guess: None).own)
        if not _has_target(graph):
            warn(f"{'a graph of shapes' if each is graph else each} has no shape with a target, so it checks nothing")
        merged += graph
        for key, namespace in graph.namespaces():
            merged.bind(key, namespace)
    return merged


def _has_target(shapes: Graph) -> bool:
    classes = {*shapes.subjects(RDF.type, RDFS.Class), *shapes.subjects(RDF.type, OWL.Class)}
    is_own_target = not classes.isdisjoint(shapes.subjects(RDF.type, SH.NodeShape))
    return is_own_target or any((None, target, None) in shapes for target in _TARGETS)


def _results(report: Graph, shapes: Graph, ontology: Ontology) -> Iterator[_Result]:
    for result in report.objects(None, SH.result):
        said = dict(report.predicate_objects(result))
        path = str(said[SH.resultPath]) if isinstance(said.get(SH.resultPath), URIRef) else ""
        constraint = _Constraint(
            said.get(SH.sourceShape), str(said[SH.sourceConstraintComponent]), str(said[SH.resultSeverity]), path
        )
        # pySHACL's own messages only repeat the constraint, and list its values in no fixed order.
        is_authored = SH.sourceConstraint in said or (constraint.shape, SH.message, None) in shapes
        message = min(map(str, report.objects(result, SH.resultMessage)), default="") if is_authored else ""
        yield _Result(constraint, message, _violation(said[SH.focusNode], path, said.get(SH.value), ontology))


def _violation(focus: RdfNode, path: str, value: RdfNode | None, ontology: Ontology) -> Violation:
    subject = _node(focus)
    if not path or value is None or isinstance(subject, Value):
        return Violation(ShapeRule.USER_SHAPE, subject)
    link = Relation(Attribute(path) if isinstance(value, Literal) else ObjectProperty(path), subject, _node(value))
    return Violation(ShapeRule.USER_SHAPE, subject, (link,), ontology.sources.get(link))


def _cause(results: list[_Result], shapes: Graph) -> Cause:
    (shape, component, severity, path), message, _first = results[0]
    iri = str(shape) if isinstance(shape, URIRef) else ""
    words = [
        _worded(shape, component, shapes),
        path and f"on {Iri(path).local}",
        iri and f"in {Iri(iri).local}",
        f"fails {counted(len(results), 'time')}",
        "" if severity == str(SH.Violation) else f"({Iri(severity).local.lower()})",
    ]
    text = " ".join(filter(None, words)) + (message and f": {message}")
    return Cause(ShapeRule.USER_SHAPE, text, "", tuple(each.violation for each in results), iri, component, severity)


def _worded(shape: RdfNode | None, component: str, shapes: Graph) -> str:
    """`sh:minCount 1`, for sh:MinCountConstraintComponent."""
    word = Iri(component).local.removesuffix("ConstraintComponent")
    parameter = word.lower() if word.isupper() else word[:1].lower() + word[1:]
    arguments = list(shapes.objects(shape, URIRef(f"{SH}{parameter}")))
    if not arguments:
        return word
    is_simple = len(arguments) == 1 and isinstance(arguments[0], Literal | URIRef)
    return f"sh:{parameter} {_node(arguments[0])}" if is_simple else f"sh:{parameter}"


def _node(term: RdfNode) -> Node:
    if isinstance(term, Literal):
        if term.language:
            return Value(str(term), LANG_STRING, term.language)
        return Value(str(term), Dtype(str(term.datatype)) if term.datatype else STRING)
    if isinstance(term, URIRef):
        return Entity(str(term))
    number = re.match(r"anonymous(\d+)", str(term))
    return Anonymous(int(number[1]) if number else 0)
