"""A validation as a standard `sh:ValidationReport`."""

from typing import TYPE_CHECKING

from lode_rdf.formats.anonymous_labels import node_id
from lode_rdf.logic.names import Anonymous, Iri, Name, Node, Value
from lode_rdf.logic.statements import Instance, Relation
from lode_rdf.shapes.results import Cause, ShapeRule, Validation, Violation
from lode_rdf.shapes.turtle import PREFIX_LINES, Shape, Term, Turtle, as_rdflib

if TYPE_CHECKING:
    from rdflib import Graph

_NOT_ABOUT_ONE_LINK = (ShapeRule.NO_ETYPE, ShapeRule.MISSING, ShapeRule.TOO_MANY, ShapeRule.DUPLICATE_KEY)


def report_graph(validation: Validation) -> "Graph":
    return as_rdflib(report_turtle(validation))


def report_turtle(validation: Validation) -> str:
    results = tuple(_result(cause, violation) for cause in validation.causes for violation in cause.violations)
    report: Shape = {"a": "sh:ValidationReport", "sh:conforms": str(validation.conforms).lower(), "sh:result": results}
    return f"{PREFIX_LINES}\n{Turtle().term(report)} .\n"


def _result(cause: Cause, violation: Violation) -> Shape:
    if violation._result:
        return violation._result
    result: Shape = {
        "a": "sh:ValidationResult",
        "sh:resultSeverity": Iri(cause.severity),
        "sh:sourceShape": Iri(cause.shape) if cause.shape else {},
        "sh:sourceConstraintComponent": Iri(cause.component),
        "sh:resultMessage": Value(f"{cause.rule}: {cause.message}"),
        "sh:focusNode": node_term(violation.focus),
    }
    match violation.statements:
        case [Relation(Name() as prop, _, target)] if cause.rule not in _NOT_ABOUT_ONE_LINK:
            result |= {"sh:resultPath": prop, "sh:value": node_term(target)}
        case [Instance(Name() as etype, _)] if cause.rule is ShapeRule.UNKNOWN_ETYPE:
            result |= {"sh:resultPath": "rdf:type", "sh:value": etype}
    return result


def node_term(node: Node | Name) -> Term:
    return node_id(node) if isinstance(node, Anonymous) else node
