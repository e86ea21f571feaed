"""The ways to read a draft: which of its names must agree in kind, and what they could be together."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, assert_never

from lode_rdf.logic import statements as s
from lode_rdf.logic.concepts import Cardinality, HasSelf, HasValue, Junction, Not, OneOf, Only, Restricted, Some
from lode_rdf.logic.names import SWRLB, Attribute, Concept, Dtype, Etype, Inverse, Name, ObjectProperty, Value, Variable
from lode_rdf.logic.sealed import sealed
from lode_rdf.notation.concept_parser import Numeral, Ref
from lode_rdf.notation.lexer import NAME


class Reading(NamedTuple):
    """The kind of the names that stand where a concept does, and of those that stand where a property does."""

    concept: type[Name]
    property: type[Name]


ENTITIES = Reading(Etype, ObjectProperty)
VALUES = Reading(Dtype, Attribute)
# For `x ⊑ y`, where names that stand like concepts may be properties.
ROLES = Reading(ObjectProperty, ObjectProperty)
ATTRIBUTES = Reading(Attribute, Attribute)

_ABOUT_VALUES = (VALUES, ATTRIBUTES)
_ON_ANYTHING = ("equal", "notEqual")  # the standard built-ins that people also apply to entities


class Misfit(ValueError):  # noqa: N818
    """A draft has no reading."""


@dataclass(eq=False)
class Group:
    """Names that share one reading. The first reading left is the default."""

    readings: list[Reading]
    concepts: list[Ref] = field(default_factory=list)
    properties: list[Ref] = field(default_factory=list)
    numerals: list[Numeral] = field(default_factory=list)
    peers: list["Group"] = field(default_factory=list)  # in a rule, the groups of the places where its variable stands

    def uses(self, reading: Reading) -> list[tuple[Ref, type[Name]]]:
        return [(ref, reading.concept) for ref in self.concepts] + [(ref, reading.property) for ref in self.properties]

    def keep(self, readings: list[Reading]) -> None:
        if not readings:
            raise Misfit("this mixes entities and values")
        self.readings = readings

    def is_about(self, *, values: bool) -> None:
        self.keep([reading for reading in self.readings if (reading in _ABOUT_VALUES) == values])


class Groups(list[Group]):
    """The groups of one draft."""

    def statement(self, draft: s.Statement) -> None:
        match kind := sealed(draft):
            case s.Inclusion(sub, sup):
                self._between([sub, sup], ENTITIES)
            case s.Equivalence((Ref(), _) | (_, Ref()) as operands):
                self._between(operands, ENTITIES, VALUES)
            case s.Equivalence(operands) | s.Disjointness(operands):
                self._between(operands, ENTITIES)
            case s.DtypeDefinition(dtype, values):
                self.group([VALUES], concepts=[dtype, values])
            case s.DisjointUnion(etype, operands):
                self.group([ENTITIES], concepts=[etype, *operands])
            case s.Key(concept, operands):
                self.group([ENTITIES], concepts=[concept])
                for prop in operands:
                    self.group([VALUES, ENTITIES], properties=[prop])
            case s.Link(prop, source, target):
                self.group(concepts=[source])
                self.group(concepts=[target], properties=[prop])
            case s.Domain(prop, concept):
                self.group(concepts=[concept])
                self.group(properties=[prop])
            case s.Range(prop, concept):
                self.group(concepts=[concept], properties=[prop])
            case s.SubProperty(sub, sup):
                self.group(properties=[sub, sup])
            case s.EquivalentProperties(operands) | s.DisjointProperties(operands):
                self.group(properties=operands)
            case s.Characteristic(trait, prop):
                self.group([ENTITIES, VALUES] if trait is s.Trait.FUNCTIONAL else [ENTITIES], properties=[prop])
            case s.InverseProperties(operands):
                self.group([ENTITIES], properties=operands)
            case s.Chain(steps, sup):
                self.group([ENTITIES], properties=[*steps, sup])
            case s.Instance(concept, node) | s.ValueInstance(concept, node):
                self._node(node, self.group(concepts=[concept]))
            case s.Relation(prop, _, target) | s.NegativeRelation(prop, _, target):
                self._node(target, self.group(properties=[prop]))
            case s.Rule(body, head):
                self._rule([*body, *head])
            case s.Same() | s.Different() | s.BuiltIn() | s.Remark():
                pass  # their names have their kinds already
            case _:
                assert_never(kind)

    def query(self, term: Any) -> None:
        self._between([term], ENTITIES, VALUES)

    def group(self, readings: Any = (ENTITIES, VALUES), *, concepts: Any = (), properties: Any = ()) -> Group:
        self.append(group := Group([*readings]))
        for prop in properties:
            self._property(prop, group)
        for concept in concepts:
            self._concept(concept, group)
        return group

    def _rule(self, atoms: list[Any]) -> None:
        """A variable stands for entities in all its places, or for values in all."""
        places: defaultdict[Variable, list[Group]] = defaultdict(list)

        def stands(node: Any, group: Group) -> None:
            if isinstance(node, Variable):
                group.peers = places[node]
                group.peers.append(group)

        for atom in atoms:
            match atom:
                case s.Instance(concept, node) | s.ValueInstance(concept, node):
                    self._node(node, group := self.group(concepts=[concept]))
                    stands(node, group)
                case s.Relation(prop, subject, target) | s.NegativeRelation(prop, subject, target):
                    self._node(target, group := self.group(properties=[prop]))
                    stands(target, group)
                    stands(subject, self.group([ENTITIES]))
                case s.BuiltIn(function) if not function.iri.startswith(SWRLB) or function.local in _ON_ANYTHING:
                    pass  # it may take entities, as swrlx:makeOWLThing does
                case s.Same(nodes) | s.Different(nodes) | s.BuiltIn(_, nodes):
                    for argument in nodes:
                        stands(argument, self.group([VALUES if isinstance(atom, s.BuiltIn) else ENTITIES]))

    def _between(self, operands: Any, *readings: Reading) -> None:
        """Operands that are all concepts or all properties."""
        if any(isinstance(each, Inverse) for each in operands):
            self.group([ENTITIES], properties=operands)
        elif all(isinstance(each, Ref) and each.token.kind == NAME for each in operands):
            self.group([*readings, ROLES, ATTRIBUTES], concepts=operands)
        else:
            self.group(readings, concepts=operands)

    def _concept(self, concept: object, group: Group) -> None:
        if isinstance(concept, Ref):
            group.concepts.append(concept)
            _apply_cast(concept, group, lambda reading: reading.concept)
            return
        if not isinstance(concept, Concept):
            raise Misfit("an inverse property stands where a concept should")
        match kind := sealed(concept):
            case Not(operand):
                self._concept(operand, group)
            case Junction(operands):
                for operand in operands:
                    self._concept(operand, group)
            case OneOf(members):
                for member in members:
                    self._node(member, group)
            case Restricted() | Dtype() | Etype():
                group.is_about(values=not isinstance(concept, Etype))
            case Some(prop, filler) | Only(prop, filler) | Cardinality(_, prop, filler):
                group.is_about(values=False)
                self.group(concepts=[filler], properties=[prop])
            case HasValue(prop, node):
                group.is_about(values=False)
                self._node(node, self.group(properties=[prop]))
            case HasSelf(prop):
                group.is_about(values=False)
                self.group([ENTITIES], properties=[prop])
            case _:
                assert_never(kind)

    def _property(self, prop: Any, group: Group) -> None:
        match prop:
            case Ref() if prop.token.kind == NAME:
                group.properties.append(prop)
                _apply_cast(prop, group, lambda reading: reading.property)
            case Inverse(inner):
                group.is_about(values=False)
                self._property(inner, group)
            case ObjectProperty() | Attribute():
                group.is_about(values=isinstance(prop, Attribute))
            case _:
                raise Misfit("a concept stands where a property should")

    def _node(self, node: Any, group: Group) -> None:
        if isinstance(node, Numeral):
            group.numerals.append(node)
        elif not isinstance(node, Variable):
            group.is_about(values=isinstance(node, Value))


def _apply_cast(ref: Ref, group: Group, kind_in: Callable[[Reading], type[Name]]) -> None:
    if ref.cast:
        if not (fitting := [reading for reading in group.readings if kind_in(reading).kind == ref.cast]):
            raise Misfit(f"{ref.token.text}@{ref.cast} does not fit here")
        group.keep(fitting)
