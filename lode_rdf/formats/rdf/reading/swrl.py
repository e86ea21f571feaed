"""SWRL rules, from their RDF form."""

from typing import Any

from lode_rdf.formats.rdf import terms as t
from lode_rdf.formats.rdf.reading.expressions import Expressions
from lode_rdf.formats.rdf.reading.matcher import UnmappableError
from lode_rdf.formats.rdf.reading.node_map import iri, value
from lode_rdf.formats.rdf.reading.triple_table import Term
from lode_rdf.logic.names import Iri, Variable
from lode_rdf.logic.statements import Assertion, BuiltIn, Different, Instance, Relation, Rule, Same, ValueInstance


def read_rule(node: Term, expressions: Expressions) -> Rule:
    matcher = expressions.matcher
    body, head = (
        tuple(_atom(item, expressions) for item in matcher.items(matcher.one(node, side))) for side in (t.BODY, t.HEAD)
    )
    return Rule(body, head)


def _atom(node: Term, expressions: Expressions) -> Assertion:
    matcher = expressions.matcher

    def argument(term: Term, *, data: bool | None) -> Any:
        if isinstance(term, str) and matcher.structure.is_a(term, t.VARIABLE):
            matcher.take_types(term, t.VARIABLE)
            return Variable(term)
        if data is None:
            return expressions.node_map.node(term)
        return value(term) if data else expressions.node_map.individual(term)

    def first(*, data: bool = False) -> Any:
        return argument(matcher.one(node, t.ARGUMENT_1), data=data)

    def second(*, data: bool = False) -> Any:
        return argument(matcher.one(node, t.ARGUMENT_2), data=data)

    match sort := matcher.one(node, t.TYPE):
        case t.CLASS_ATOM:
            return Instance(expressions.concept(matcher.one(node, t.CLASS_PREDICATE)), first())
        case t.DATA_RANGE_ATOM:
            return ValueInstance(expressions.concept(matcher.one(node, t.DATA_RANGE), data=True), first(data=True))
        case t.INDIVIDUAL_PROPERTY_ATOM | t.DATAVALUED_PROPERTY_ATOM:
            data = sort == t.DATAVALUED_PROPERTY_ATOM
            prop = expressions.property_to(matcher.one(node, t.PROPERTY_PREDICATE), data=data)
            return Relation(prop, first(), second(data=data))
        case t.SAME_INDIVIDUAL_ATOM:
            return Same((first(), second()))
        case t.DIFFERENT_INDIVIDUALS_ATOM:
            return Different((first(), second()))
        case t.BUILTIN_ATOM:
            arguments = tuple(argument(item, data=None) for item in matcher.items(matcher.one(node, t.ARGUMENTS)))
            return BuiltIn(Iri(iri(matcher.one(node, t.BUILTIN))), arguments)
    raise UnmappableError
