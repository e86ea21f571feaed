"""pySHACL's report on a user's own shapes, as causes. Each violation keeps its result as SHACL gives it."""

from collections import defaultdict
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from rdflib import RDF, SH, BNode, Graph, Literal, URIRef
from rdflib.term import Node as RdfNode

from lode_rdf.formats.anonymous_labels import OWN_LABEL
from lode_rdf.formats.rdf.reading.from_python import value_of
from lode_rdf.logic.names import Anonymous, Attribute, Entity, Etype, Iri, Node, ObjectProperty, Value
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Instance, Relation
from lode_rdf.shapes.checks import grouped
from lode_rdf.shapes.results import Cause, ShapeRule, Violation
from lode_rdf.shapes.shacl import Shape, Term
from lode_rdf.support.wording import counted

_OF_THE_DATA = (SH.focusNode, SH.value)
_OF_THE_SHAPES = (SH.resultSeverity, SH.sourceShape, SH.sourceConstraint, SH.sourceConstraintComponent)


class _Constraint(NamedTuple):
    shape: RdfNode | None
    query: RdfNode | None  # of a SPARQL constraint
    component: str
    severity: str
    path: str  # empty unless it is one property


class UserReport:
    def __init__(self, report: Graph, shapes: Graph, data: Graph, ontology: Ontology) -> None:
        self._report, self._shapes, self._data, self._ontology = report, shapes, data, ontology
        # A blank node that is no entity, such as a restriction, gets a number that no entity has.
        self._numbers = defaultdict[RdfNode, int](count(ontology.last_anonymous() + 1).__next__)

    def causes(self) -> list[Cause]:
        results = sorted(self._report.objects(None, SH.result), key=self._rank)
        return [self._cause(alike) for alike in grouped(results, self._constraint)]

    def _rank(self, result: RdfNode) -> list[str]:
        said = (self._report.value(result, verb) for verb in (*_OF_THE_DATA, SH.resultPath, *_OF_THE_SHAPES))
        return [*("" if each is None else each.n3() for each in said), *map(str, self._messages(result))]

    def _constraint(self, result: RdfNode) -> _Constraint:
        said = dict(self._report.predicate_objects(result))
        path = str(said[SH.resultPath]) if isinstance(said.get(SH.resultPath), URIRef) else ""
        component, severity = str(said[SH.sourceConstraintComponent]), str(said[SH.resultSeverity])
        return _Constraint(said.get(SH.sourceShape), said.get(SH.sourceConstraint), component, severity, path)

    def _cause(self, results: list[RdfNode]) -> Cause:
        shape, _query, component, severity, path = constraint = self._constraint(results[0])
        iri = str(shape) if isinstance(shape, URIRef) else ""
        words = [
            self._worded(constraint),
            path and f"on {Iri(path).local}",
            iri and f"in {Iri(iri).local}",
            f"fails {counted(len(results), 'time')}",
            "" if severity == str(SH.Violation) else f"({Iri(severity).local.lower()})",
        ]
        text, violations = " ".join(filter(None, words)), sorted(map(self._violation, results), key=str)
        if violations[0].message and all(each.message == violations[0].message for each in violations):
            text, violations = f"{text}: {violations[0].message}", [replace(each, message="") for each in violations]
        return Cause(ShapeRule.USER_SHAPE, text, "", tuple(violations), iri, component, severity)

    def _violation(self, result: RdfNode) -> Violation:
        said = dict(self._report.predicate_objects(result))
        focus, path, value = said[SH.focusNode], said.get(SH.resultPath), said.get(SH.value)
        told = self._statement(focus, path, value)
        message = next((each.text for each in self._messages(result)), "")
        if not (message or told or value is None or value == focus):
            message = f"the value is {self._node(value)}"
        statements, source = ((told,), self._ontology.sources.get(told)) if told else ((), None)
        return Violation(ShapeRule.USER_SHAPE, self._node(focus), statements, source, message, self._described(result))

    def _statement(self, focus: RdfNode, path: RdfNode | None, value: RdfNode | None) -> Instance | Relation | None:
        """The triple at fault. A query may give a path and a value that make none."""
        subject = self._node(focus)
        if path is None or value is None or isinstance(subject, Value) or (focus, path, value) not in self._data:
            return None
        if path == RDF.type and isinstance(value, URIRef):
            return Instance(Etype(str(value)), subject)
        kind = Attribute if isinstance(value, Literal) else ObjectProperty
        return Relation(kind(str(path)), subject, self._node(value))

    def _messages(self, result: RdfNode) -> list[Value]:
        """The author's, English first. pySHACL's own only repeat the constraint, with its values in no fixed order."""
        shape, query, component, *_ = self._constraint(result)
        if query is None and component.startswith(str(SH)) and (shape, SH.message, None) not in self._shapes:
            return []
        found = (value_of(each) for each in self._report.objects(result, SH.resultMessage) if isinstance(each, Literal))
        return sorted(found, key=lambda each: (each.language.partition("-")[0] not in ("", "en"), each.text))

    def _described(self, result: RdfNode) -> Shape:
        said = dict(self._report.predicate_objects(result))
        described: Shape = {"a": "sh:ValidationResult"}
        described |= {str(verb): self._node(said[verb]) for verb in _OF_THE_DATA if verb in said}
        described |= {str(verb): _name(said[verb]) for verb in _OF_THE_SHAPES if verb in said}
        if SH.resultPath in said:
            described["sh:resultPath"] = self._path(said[SH.resultPath])
        messages = self._messages(result) or [Value(f"{self._worded(self._constraint(result))} fails")]
        details = sorted(self._report.objects(result, SH.detail), key=self._rank)
        return described | {"sh:resultMessage": (*messages,), "sh:detail": (*map(self._described, details),)}

    def _path(self, path: RdfNode) -> Term:
        if not isinstance(path, BNode):
            return _name(path)
        if (path, RDF.first, None) in self._shapes:
            return [*map(self._path, self._shapes.items(path))]
        steps = self._shapes.predicate_objects(path)
        return {str(verb): self._path(step) for verb, step in steps if str(verb).startswith(str(SH))}

    def _worded(self, constraint: _Constraint) -> str:
        """`sh:minCount 1`, for sh:MinCountConstraintComponent."""
        word = Iri(constraint.component).local.removesuffix("ConstraintComponent")
        parameter = word.lower() if word.isupper() else word[:1].lower() + word[1:]
        arguments = list(self._shapes.objects(constraint.shape, URIRef(f"{SH}{parameter}")))
        if not arguments:
            return word
        is_simple = len(arguments) == 1 and isinstance(arguments[0], Literal | URIRef)
        return f"sh:{parameter} {self._node(arguments[0])}" if is_simple else f"sh:{parameter}"

    def _node(self, term: RdfNode) -> Node:
        if not isinstance(term, BNode):
            return value_of(term) if isinstance(term, Literal) else Entity(str(term))
        own = OWN_LABEL.fullmatch(term)
        return Anonymous(int(own[1]) if own else self._numbers[term])


def _name(term: RdfNode) -> Term:
    return f"_:{term}" if isinstance(term, BNode) else value_of(term) if isinstance(term, Literal) else Iri(str(term))
