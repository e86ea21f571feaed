"""A validation as a standard `sh:ValidationReport`."""

from typing import TYPE_CHECKING

from lode_rdf.logic.names import Iri, Name, Value
from lode_rdf.logic.statements import Instance, Relation
from lode_rdf.shapes.results import Cause, ShapeRule, Validation, Violation
from lode_rdf.shapes.shacl import Shape, as_rdflib, as_turtle

if TYPE_CHECKING:
    from rdflib import Graph

_NOT_ABOUT_ONE_LINK = (ShapeRule.NO_ETYPE, ShapeRule.MISSING, ShapeRule.TOO_MANY, ShapeRule.DUPLICATE_KEY)


def report_graph(validation: Validation) -> "Graph":
    return as_rdflib([(None, _report(validation))])


def report_turtle(validation: Validation) -> str:
    return as_turtle([(None, _report(validation))])


def _report(validation: Validation) -> Shape:
    results = tuple(_result(cause, violation) for cause in validation.causes for violation in cause.violations)
    return {"a": "sh:ValidationReport", "sh:conforms": validation.conforms, "sh:result": results}


def _result(cause: Cause, violation: Violation) -> Shape:
    if violation._result:
        return violation._result
    result: Shape = {
        "a": "sh:ValidationResult",
        "sh:resultSeverity": Iri(cause.severity),
        "sh:sourceShape": Iri(cause.shape) if cause.shape else {},
        "sh:sourceConstraintComponent": Iri(cause.component),
        "sh:resultMessage": Value(f"{cause.rule}: {cause.message}"),
        "sh:focusNode": violation.focus,
    }
    match violation.statements:
        case [Relation(Name() as prop, _, target)] if cause.rule not in _NOT_ABOUT_ONE_LINK:
            result |= {"sh:resultPath": prop, "sh:value": target}
        case [Instance(Name() as etype, _)] if cause.rule is ShapeRule.UNKNOWN_ETYPE:
            result |= {"sh:resultPath": "rdf:type", "sh:value": etype}
    return result
