"""Concepts as SHACL shapes, read on told facts in a closed world."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import partial
from typing import assert_never

from lode_rdf.limits import Limit
from lode_rdf.logic import concepts as c
from lode_rdf.logic.names import TOP, Concept, Dtype, Entity, Etype, Inverse, Iri, Name, Property, Role, Value, iri_of
from lode_rdf.logic.normal import nnf
from lode_rdf.logic.sealed import sealed
from lode_rdf.shapes.dtype_shapes import Ranges
from lode_rdf.shapes.entity_graph import Kind
from lode_rdf.shapes.schema import Schema
from lode_rdf.shapes.shacl import SYNONYMS, TYPES, Shape, ShapeNames, Term, all_of, any_of

ENTITY: Shape = {"sh:nodeKind": "sh:BlankNodeOrIRI"}


@dataclass(frozen=True)
class Scope:
    """What the data can hold. Shapes list only that, which keeps them small for a sample of the graph."""

    iris: set[str]  # of etypes and properties
    kinds: list[Kind]
    dtypes: list[Dtype]
    values: list[Value]
    second_names: list[Entity] = field(default_factory=list)  # all but the first of each set of synonyms


class Translator:
    """Shapes that many others use are named, and kept in `shared`."""

    def __init__(self, schema: Schema, scope: Scope) -> None:
        self.schema = schema
        self.scope = scope
        self.shared: dict[str, Shape] = {}
        self._ranges = Ranges(schema.dtypes, scope.dtypes, scope.values)
        self._size = 0
        self._names = ShapeNames()
        self._named: dict[Name | str, str] = {}

    def listed(self, iris: Iterable[str]) -> list[Term]:
        listed = sorted(self.scope.iris.intersection(iris))
        self._size += len(listed)
        Limit.UNFOLDED.check(self._size, "the hierarchy, written out as shapes")
        return [Iri(iri) for iri in listed]

    def has_type(self, etypes: Iterable[Etype]) -> Shape:
        """An entity that is told to have one of exactly these."""
        listed = self.listed(etype.iri for etype in etypes)
        if len(listed) == 1:
            return {"sh:path": TYPES, "sh:hasValue": listed[0]}
        return at_least_one(TYPES, {"sh:in": listed})

    def valid_value(self) -> str:
        return self._shared("ValidValue", lambda: any_of([ENTITY, self._ranges.valid()]))

    def shape(self, concept: Concept) -> Term:
        match kind := sealed(concept):
            case Etype() if concept == TOP:
                return ENTITY
            case Etype():
                below = self.schema.hierarchy.below(kind)
                return self._shared(kind, lambda: self.has_type(below))
            case Dtype():
                return self._shared(kind, partial(self._dtype, kind))
            case c.OneOf(members) if not c.is_data_range(kind):
                return at_least_one(SYNONYMS, {"sh:in": [each for each in members if isinstance(each, Entity)]})
            case c.Restricted() | c.OneOf():
                return self._ranges.shape(kind)
            case c.Not(operand):
                node_kind = "sh:Literal" if c.is_data_range(operand) else "sh:BlankNodeOrIRI"
                return {"sh:nodeKind": node_kind, "sh:not": self.shape(operand)}
            case c.And(operands):
                return all_of([self.shape(each) for each in operands])
            case c.Or(operands):
                return self._union(operands)
            case c.HasSelf(role):
                return self._loop(role)
            case c.Only(prop, filler):
                return {"sh:path": self.path(prop), "sh:and": [self.shape(filler)]}
            case c.Some() | c.AtLeast() | c.AtMost():
                return self.counting(kind)
            case c.HasValue() | c.Exactly():
                return self.shape(nnf(kind))
        assert_never(kind)

    def counting(self, restriction: c.Some | c.AtLeast | c.AtMost) -> Shape:
        counted = (self.shape if isinstance(restriction, c.Some) else self.counted_once)(restriction.filler)
        bound = "sh:qualifiedMaxCount" if isinstance(restriction, c.AtMost) else "sh:qualifiedMinCount"
        count = 1 if isinstance(restriction, c.Some) else restriction.count
        return {"sh:path": self.path(restriction.property), "sh:qualifiedValueShape": counted, bound: count}

    def counted_once(self, concept: Concept) -> Term:
        """The members of a concept under their first names only, because SHACL counts names."""
        if not self.scope.second_names:
            return self.shape(concept)
        is_first = self._shared("FirstName", lambda: {"sh:not": {"sh:in": [*self.scope.second_names]}})
        return all_of([self.shape(concept), is_first])

    def path(self, *steps: Property | tuple[Property]) -> Term:
        """A sequence of steps, through synonyms if there are any. A step in a tuple is taken backwards."""
        path: list[Term] = []
        for step in steps:
            prop = step[0] if isinstance(step, tuple) else step
            is_backwards = isinstance(step, tuple) != isinstance(prop, Inverse)
            path.append({"sh:inversePath": Iri(iri_of(prop))} if is_backwards else Iri(iri_of(prop)))
        if self.scope.second_names:
            path = [SYNONYMS, *(each for step in path for each in (step, SYNONYMS))]
        return path if len(path) > 1 else path[0]

    def every(self, prop: Name, concept: Concept) -> Shape:
        """All its links from this very name lead to members of the concept. Invalid values have a rule of their own."""
        if any(map(c.is_data_range, c.disjuncts(concept))):
            return {"sh:path": prop, "sh:or": [self.shape(concept), {"sh:not": self.valid_value()}]}
        return {"sh:path": prop, "sh:and": [self.shape(concept)]}

    def _loop(self, role: Role) -> Term:
        # A node is among its own successors just if at most one step reaches no more than one step does.
        direct: Shape = {"sh:path": {"sh:zeroOrOnePath": Iri(iri_of(role))}, "sh:equals": Iri(iri_of(role))}
        if not self.scope.second_names:
            return direct
        to_a_synonym: Shape = {"sh:not": {"sh:path": self.path(role), "sh:disjoint": "owl:sameAs"}}
        return any_of([direct, at_least_one(SYNONYMS, to_a_synonym)])

    def _union(self, operands: tuple[Concept, ...]) -> Term:
        named = [each for each in operands if isinstance(each, Etype) and each != TOP]
        if len(named) < 2:
            return any_of([self.shape(each) for each in operands])
        others = (self.shape(each) for each in operands if not isinstance(each, Etype) or each == TOP)
        return any_of([self.has_type(self.schema.hierarchy.below_any(named)), *others])

    def _dtype(self, dtype: Dtype) -> Term:
        definition = self.schema.dtypes.definitions.get(dtype)
        if definition is None:
            return self._ranges.shape(dtype)
        return any_of([{"sh:datatype": dtype}, self.shape(definition)])

    def _shared(self, key: Name | str, build: Callable[[], Term]) -> str:
        if key not in self._named:
            name = self._named[key] = self._names.new(key if isinstance(key, str) else f"is-{key.local}")
            shape = build()
            self.shared[name] = typed(shape if isinstance(shape, dict) else {"sh:and": [shape]})
        return self._named[key]


def at_least_one(path: Term, shape: Shape) -> Shape:
    return {"sh:path": path, "sh:qualifiedValueShape": shape, "sh:qualifiedMinCount": 1}


def typed(shape: Shape) -> Shape:
    return {"a": "sh:PropertyShape" if "sh:path" in shape else "sh:NodeShape", **shape}
