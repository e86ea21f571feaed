"""Concepts, properties and the atoms of rules as RDF terms."""

from collections.abc import Iterable
from typing import assert_never

from lode_rdf.errors import LodeError
from lode_rdf.formats.rdf import terms
from lode_rdf.formats.rdf.writing.graph import Blank, Term, atom
from lode_rdf.logic import concepts as c
from lode_rdf.logic.expression import Expression
from lode_rdf.logic.names import Anonymous, Attribute, Concept, Inverse, Name, Property, Value, anything
from lode_rdf.logic.sealed import sealed
from lode_rdf.logic.statements import Assertion, BuiltIn, Different, Instance, Relation, Same, ValueInstance


def term(expression: Expression) -> Term:
    match expression:
        case Name() | Anonymous() | Value():
            return atom(expression)
        case Inverse(prop):
            return Blank(((terms.INVERSE_OF, prop.iri),))
        case c.Facet(iri, value):
            return Blank(((iri, value),))
        case Concept():
            return _concept(expression)
    raise TypeError(f"{type(expression).__name__} is not a part of a statement")


def _concept(concept: Concept) -> Term:
    match kind := sealed(concept):
        case Name(iri):
            return iri
        case c.Junction(operands):
            is_lone = len({*operands}) == 1  # which the other formats write twice
            items = listed(operands[:1] if is_lone else operands)
            return _constructed(kind, (terms.JUNCTIONS[type(kind)], items))
        case c.OneOf(members):
            return _constructed(kind, (terms.ONE_OF, listed(members)))
        case c.Not(operand):
            predicate = terms.DATATYPE_COMPLEMENT_OF if c.is_data_range(operand) else terms.COMPLEMENT_OF
            return _constructed(kind, (predicate, term(operand)))
        case c.Restricted(dtype, facets):
            return _constructed(kind, (terms.ON_DATATYPE, dtype.iri), (terms.WITH_RESTRICTIONS, listed(facets)))
        case c.Some(prop, filler) | c.Only(prop, filler):
            return _restriction(prop, (terms.QUANTIFIERS[type(kind)], term(filler)))
        case c.HasValue(prop, value):
            return _restriction(prop, (terms.HAS_VALUE, atom(value)))
        case c.HasSelf(role):
            return _restriction(role, (terms.HAS_SELF, terms.TRUE))
        case c.Cardinality():
            return _counting(kind)
    assert_never(kind)


def listed(expressions: Iterable[Expression]) -> tuple[Term, ...]:
    return tuple(map(term, expressions))


def typed(kind: str, *pairs: tuple[str, Term]) -> Blank:
    return Blank(((terms.TYPE, kind), *pairs))


def rule_atom(assertion: Assertion) -> Blank:
    match assertion:
        case Instance(concept, entity):
            return _applied(terms.CLASS_ATOM, [entity], (terms.CLASS_PREDICATE, term(concept)))
        case ValueInstance(values, value):
            return _applied(terms.DATA_RANGE_ATOM, [value], (terms.DATA_RANGE, term(values)))
        case Relation(prop, subject, target):
            kind = terms.DATAVALUED_PROPERTY_ATOM if isinstance(prop, Attribute) else terms.INDIVIDUAL_PROPERTY_ATOM
            return _applied(kind, [subject, target], (terms.PROPERTY_PREDICATE, term(prop)))
        case Same((_, _) as pair):
            return _applied(terms.SAME_INDIVIDUAL_ATOM, pair)
        case Different((_, _) as pair):
            return _applied(terms.DIFFERENT_INDIVIDUALS_ATOM, pair)
        case BuiltIn(function, arguments):
            return typed(terms.BUILTIN_ATOM, (terms.BUILTIN, function.iri), (terms.ARGUMENTS, listed(arguments)))
    raise LodeError(f"a SWRL rule cannot hold {assertion}")


def _applied(kind: str, arguments: Iterable[Expression], *predicate: tuple[str, Term]) -> Blank:
    return typed(kind, *predicate, *zip((terms.ARGUMENT_1, terms.ARGUMENT_2), listed(arguments), strict=False))


def _constructed(concept: Concept, *pairs: tuple[str, Term]) -> Blank:
    return typed(terms.DATATYPE if c.is_data_range(concept) else terms.CLASS, *pairs)


def _restriction(prop: Property, *pairs: tuple[str, Term]) -> Blank:
    return typed(terms.RESTRICTION, (terms.ON_PROPERTY, term(prop)), *pairs)


def _counting(concept: c.Cardinality) -> Blank:
    prop, count = concept.property, Value(str(concept.count), terms.COUNT_DTYPE)
    if concept.filler == anything(prop):
        return _restriction(prop, (terms.CARDINALITIES[type(concept)], count))
    on = terms.ON_DATA_RANGE if isinstance(prop, Attribute) else terms.ON_CLASS
    return _restriction(prop, (terms.QUALIFIED_CARDINALITIES[type(concept)], count), (on, term(concept.filler)))
