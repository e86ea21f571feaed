"""Concepts, data ranges and properties, from the nodes that describe them."""

import re
from collections.abc import Iterator

from lode_rdf.formats.rdf import terms as t
from lode_rdf.formats.rdf.reading.kinds import Kinds
from lode_rdf.formats.rdf.reading.matcher import Matcher, UnmappableError
from lode_rdf.formats.rdf.reading.node_map import NodeMap, iri, value
from lode_rdf.formats.rdf.reading.structure import CONSTRUCTORS, EXPRESSION_TYPES
from lode_rdf.formats.rdf.reading.triple_table import Blank, Term
from lode_rdf.logic.concepts import And, Facet, HasSelf, HasValue, Not, OneOf, Restricted
from lode_rdf.logic.names import (
    BOTTOM,
    DATA,
    TOP,
    AnnotationProperty,
    Attribute,
    Concept,
    Dtype,
    Etype,
    ObjectProperty,
    Property,
    Role,
    Value,
    anything,
    inverse,
)

_JUNCTIONS = {predicate: junction for junction, predicate in t.JUNCTIONS.items()}
_QUANTIFIERS = {predicate: quantifier for quantifier, predicate in t.QUANTIFIERS.items()}
_CARDINALITIES = {
    predicate: cardinality
    for table in (t.CARDINALITIES, t.QUALIFIED_CARDINALITIES)
    for cardinality, predicate in table.items()
}
_CONSTRAINTS = {*_QUANTIFIERS, *_CARDINALITIES, t.HAS_VALUE, t.HAS_SELF}
_COUNT = re.compile(r"\s*\+?(\d{1,18})(\.0*)?\s*", re.ASCII)


class Expressions:
    """Each method raises `UnmappableError` if its term is no such thing. `data` says that a data range is meant."""

    def __init__(self, matcher: Matcher, kinds: Kinds, node_map: NodeMap) -> None:
        self.matcher, self.kinds, self.node_map = matcher, kinds, node_map
        self.structure = matcher.structure

    def concept(self, term: Term, *, data: bool = False) -> Concept:
        if isinstance(term, str):
            return Dtype(term) if data else Etype(term)
        constructors = [predicate for predicate in self.structure.about(term) if predicate in CONSTRUCTORS]
        if len(constructors) != 1:
            raise UnmappableError
        with self.matcher.inside(term):
            self.matcher.take_types(term, *EXPRESSION_TYPES)
            return self.constructed(term, constructors[0], self.matcher.one(term, *constructors), data=data)

    def concepts(self, head: Term, least: int = 0, *, data: bool = False) -> tuple[Concept, ...]:
        return tuple(self.concept(item, data=data) for item in self.matcher.items(head, least))

    def constructed(self, node: Term, constructor: str, argument: Term, *, data: bool) -> Concept:
        """What one of the `CONSTRUCTORS` makes of its argument."""
        everything, nothing = (DATA, Not(DATA)) if data else (TOP, BOTTOM)
        if junction := _JUNCTIONS.get(constructor):
            operands = self.concepts(argument, data=data)
            return junction(operands) if operands else everything if junction is And else nothing
        if constructor == t.ONE_OF:
            members = tuple(map(value if data else self.node_map.individual, self.matcher.items(argument)))
            return OneOf(members) if members else nothing
        if constructor == t.COMPLEMENT_OF or (data and constructor == t.DATATYPE_COMPLEMENT_OF):
            return Not(self.concept(argument, data=data))
        if data and constructor == t.ON_DATATYPE:
            items = self.matcher.items(self.matcher.one(node, t.WITH_RESTRICTIONS), least=1)
            return Restricted(Dtype(iri(argument)), tuple(facet for item in items for facet in self._facets(item)))
        if not data and constructor == t.ON_PROPERTY:
            return self._restriction(node, argument)
        raise UnmappableError

    def is_data(self, term: Term) -> bool | None:
        return self.kinds.is_data(term, self.structure)

    def readings(self, term: Term) -> list[Property | AnnotationProperty]:
        """The property under each kind that it has, the logical ones first."""
        if not isinstance(term, str):
            return [self.role(term)]
        kinds = self.kinds.of_property(term) or [ObjectProperty]
        return [
            name for name in (ObjectProperty(term), Attribute(term), AnnotationProperty(term)) if type(name) in kinds
        ]

    def properties(self, term: Term) -> list[Property]:
        """Its logical readings, of which there must be one."""
        if not (found := [each for each in self.readings(term) if not isinstance(each, AnnotationProperty)]):
            raise UnmappableError
        return found

    def role(self, term: Term) -> Role:
        if isinstance(term, Blank) and (rows := self.structure.about(term).get(t.INVERSE_OF)):
            with self.matcher.inside(term):
                self.matcher.take_types(term, t.DECLARATIONS[ObjectProperty])
                return inverse(self.role(self.matcher.take(rows[0])))
        if isinstance(term, str) and isinstance(role := self.readings(term)[0], ObjectProperty):
            return role
        raise UnmappableError

    def property_to(self, term: Term, *, data: bool | None) -> Property:
        """The property in a place that needs it to lead to values, to entities or (None) to whatever it does."""
        if not isinstance(term, str):
            if data:
                raise UnmappableError
            return self.role(term)
        return self.kinds.logical(term, data=isinstance(self.readings(term)[0], Attribute) if data is None else data)

    def _restriction(self, node: Term, prop: Term) -> Concept:
        """OWL 1 files put several constraints on one node, most often a minimum and a maximum; all are meant."""
        about = self.structure.about(node)
        parts = tuple(
            self._constraint(node, prop, predicate, self.matcher.take(row))
            for predicate, rows in about.items()
            if predicate in _CONSTRAINTS
            for row in rows
        )
        if not parts:
            raise UnmappableError
        return And(parts) if len(parts) > 1 else parts[0]

    def _constraint(self, node: Term, term: Term, predicate: str, argument: Term) -> Concept:
        if predicate == t.HAS_VALUE:
            return HasValue(self.property_to(term, data=isinstance(argument, Value)), self.node_map.node(argument))
        if predicate == t.HAS_SELF:
            if value(argument).text.strip() not in ("true", "1"):
                raise UnmappableError
            return HasSelf(self.role(term))
        if quantifier := _QUANTIFIERS.get(predicate):
            return quantifier(*self.with_filler(term, argument, data=self.is_data(argument)))
        if not (count := _COUNT.fullmatch(value(argument).text)):
            raise UnmappableError
        return _CARDINALITIES[predicate](int(count[1]), *self._counted(node, term, predicate))

    def with_filler(self, term: Term, filler: Term, *, data: bool | None) -> tuple[Property, Concept]:
        prop = self.property_to(term, data=data)
        return prop, self.concept(filler, data=isinstance(prop, Attribute))

    def _counted(self, node: Term, term: Term, predicate: str) -> tuple[Property, Concept]:
        about = self.structure.about(node)
        if t.ON_CLASS in about or t.ON_DATA_RANGE in about or predicate in t.QUALIFIED_CARDINALITIES.values():
            filler = self.matcher.one(node, t.ON_CLASS, t.ON_DATA_RANGE)
            return self.with_filler(term, filler, data=t.ON_DATA_RANGE in about)
        prop = self.property_to(term, data=None)
        return prop, anything(prop)

    def _facets(self, node: Term) -> Iterator[Facet]:
        rows = [row for predicate, found in self.structure.about(node).items() if predicate != t.TYPE for row in found]
        if not rows:
            raise UnmappableError
        return (Facet(row.predicate, value(self.matcher.take(row))) for row in rows)
