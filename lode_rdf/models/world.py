"""A finite interpretation as tables of small integers, and the extension of every concept in it."""

import threading
from collections.abc import Hashable, Iterable, Iterator, Mapping
from collections.abc import Set as Ids
from copy import copy
from functools import cached_property
from typing import Self, assert_never, cast

from lode_rdf.errors import UnknownNameError
from lode_rdf.logic import concepts as c
from lode_rdf.logic.core import atomic_parts, lowered
from lode_rdf.logic.dtypes import Dtypes
from lode_rdf.logic.graphs import adjacency, components
from lode_rdf.logic.names import (
    BOTTOM,
    CONSTANTS,
    TOP,
    UNIVERSAL,
    UNIVERSAL_ATTRIBUTE,
    Attribute,
    Concept,
    Dtype,
    Entity,
    Etype,
    Individual,
    Inverse,
    Node,
    Property,
    Value,
    named,
)
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.sealed import sealed
from lode_rdf.logic.statements import DtypeDefinition, Same, Statement, ValueInstance
from lode_rdf.logic.values import identity
from lode_rdf.models.data_ranges import UndecidedError, fits

NONE: frozenset[int] = frozenset()
_NUMBERING = threading.Lock()
_UNIVERSALS = (UNIVERSAL, Inverse(UNIVERSAL))


class World:
    """The atomic facts of an ontology taken as all that there is, with one unit for each class of synonyms.

    A unit is the id of the node that it is shown as. Values are numbered apart, in `values`.
    """

    def __init__(self, ontology: Ontology, synonyms: Iterable[Iterable[Individual]] = ()) -> None:
        forms = [form for form, _ in lowered(ontology.compound_assertions())]
        self.facts = ontology.facts.including(atomic_parts(forms))
        self.nodes = self.facts.nodes
        stated = self.facts.individuals()
        self.individuals = stated.union(map(self.nodes.intern, _without_facts(ontology).individuals()))
        told = (each.operands for each in forms if isinstance(each, Same))
        self._merged = self._representatives([*told, *synonyms], stated)
        self.units = self.individuals - self._merged.keys()
        self.members: dict[Etype, Ids[int]] = {
            etype: self._units_of(ids) for etype, ids in self.facts.members.items() if ids and etype != TOP
        }
        self.told_values = [each for each in forms if isinstance(each, ValueInstance)]
        self.dtypes = Dtypes(ontology.compound)
        self.values: list[Value] = []
        self._value_ids: dict[Hashable, int] = {}
        self._successors: dict[Property, Mapping[int, Ids[int]]] = {}

    def with_definitions(self, statements: Iterable[Statement]) -> Self:
        """The same world, in which dtypes mean what these statements define them to."""
        world = copy(self)
        world.dtypes = Dtypes([*(each for each in statements if isinstance(each, DtypeDefinition)), *self.told_values])
        world.dtypes.definitions = self.dtypes.definitions | world.dtypes.definitions
        return world

    # Names

    def find(self, name: Individual) -> int | None:
        """The unit that a name denotes, if any."""
        index = self.nodes.find(name)
        return self.unit_of(index) if index is not None and index in self.individuals else None

    def denoted(self, node: Node) -> int:
        """The number of a value, or the unit of a name."""
        if isinstance(node, Value):
            with _NUMBERING:
                if not self.values:
                    self._number_own_values()
                return self._number(node)
        if (unit := self.find(node)) is None:
            raise UnknownNameError(f"no unit is called {node}")
        return unit

    def _number_own_values(self) -> None:
        """These come first, so that no question has a say in how they are ordered or spelled."""
        linked = (pairs for prop, pairs in self.facts.links.items() if isinstance(prop, Attribute))
        for index in sorted({target for pairs in linked for _, target in pairs}):
            self._number(cast(Value, self.nodes[index]))
        for told in self.told_values:
            self._number(told.value)

    def _number(self, value: Value) -> int:
        if (number := self._value_ids.setdefault(identity(value), len(self.values))) == len(self.values):
            self.values.append(value)
        return number

    def unit_of(self, individual: int) -> int:
        return self._merged.get(individual, individual)

    def individual(self, unit: int) -> Individual:
        return cast(Individual, self.nodes[unit])

    def target(self, prop: Property, number: int) -> Node:
        """What a number means at the far end of a property."""
        return self.values[number] if isinstance(prop, Attribute) else self.nodes[number]

    @cached_property
    def named(self) -> set[int]:
        """The units that have a name, which are all that keys and rules apply to."""
        return {self.unit_of(index) for index in self.individuals if isinstance(self.nodes[index], Entity)}

    # Properties

    def successors(self, prop: Property) -> Mapping[int, Ids[int]]:
        """For each unit that the property leads from, what it leads to."""
        if prop not in self._successors:
            self._successors[prop] = dict.fromkeys(self.units, self.units) if prop in _UNIVERSALS else self._index(prop)
        return self._successors[prop]

    def linked(self, prop: Property, unit: int, target: int) -> bool:
        return prop == UNIVERSAL_ATTRIBUTE or target in self.successors(prop).get(unit, NONE)

    def pairs(self, prop: Property) -> Iterator[tuple[int, int]]:
        return ((unit, target) for unit, targets in self.successors(prop).items() for target in targets)

    def _index(self, prop: Property) -> dict[int, set[int]]:
        if prop == UNIVERSAL_ATTRIBUTE:
            raise UndecidedError(f"{prop} leads to infinitely many values")
        pairs: Iterable[tuple[int, int]] = () if named(prop) in CONSTANTS else self.facts.links.get(named(prop), ())
        if isinstance(prop, Attribute):
            numbers = {index: self.denoted(self.nodes[index]) for index in sorted({pair[1] for pair in pairs})}
            pairs = ((self.unit_of(first), numbers[second]) for first, second in pairs)
        elif self._merged:
            pairs = ((self.unit_of(first), self.unit_of(second)) for first, second in pairs)
        return adjacency(pairs, backwards=isinstance(prop, Inverse))

    # Concepts

    def scope(self, concept: Concept) -> Ids[int]:
        """All that a concept could hold: the units or, for a data range, the values that occur."""
        if not c.is_data_range(concept):
            return self.units
        attributes = (prop for prop in self.facts.links if isinstance(prop, Attribute))
        linked = {number for attribute in attributes for _, number in self.pairs(attribute)}
        return linked | {self.denoted(each.value) for each in self.told_values}

    def listed(self, concept: Concept, numbers: Iterable[int]) -> list[Node]:
        """What these numbers mean in the scope of a concept, in order."""
        table = self.values if c.is_data_range(concept) else self.nodes
        return [table[number] for number in sorted(numbers)]

    def extension(self, concept: Concept, among: Ids[int]) -> Ids[int]:
        """Those of the given units, or values, that belong to a concept. The work is local to them."""
        if not among or concept == TOP:
            return among
        if c.is_data_range(concept):
            return {number for number in among if fits(self.dtypes, concept, self.values[number])}
        match kind := sealed(concept):
            case Etype():
                return NONE if kind == BOTTOM else self.members.get(kind, NONE) & among
            case c.Not(operand):
                return among - self.extension(operand, among)
            case c.And(operands):
                # Etypes first: they are cheap, and leave fewer units for the rest.
                for operand in sorted(operands, key=lambda each: not isinstance(each, Etype)):
                    among = self.extension(operand, among)
                return among
            case c.Or(operands):
                return NONE.union(*(self.extension(operand, among) for operand in operands))
            case c.OneOf(members):
                return set(map(self.denoted, members)) & among
            case c.HasValue(prop, value):
                target = self.denoted(value)
                return {unit for unit in self.successors(prop).keys() & among if self.linked(prop, unit, target)}
            case c.HasSelf(prop):
                return {unit for unit in self.successors(prop).keys() & among if self.linked(prop, unit, unit)}
            case c.Some(prop, filler):
                return {unit for unit, found in self._counts(prop, filler, among).items() if found}
            case c.Only(prop, filler):
                return among - {unit for unit, found in self._counts(prop, c.Not(filler), among).items() if found}
            case c.Cardinality(count, prop, filler):
                counts = self._counts(prop, filler, among)
                too_many = NONE if isinstance(concept, c.AtLeast) else {unit for unit in counts if counts[unit] > count}
                if isinstance(concept, c.AtMost) or count == 0:
                    return among - too_many
                return {unit for unit in counts if counts[unit] >= count} - too_many
            case Dtype() | c.Restricted():
                raise UndecidedError(f"{concept} is not a concept")
        assert_never(kind)

    def excluded(self, concept: Concept) -> Ids[int]:
        """The units that are known to be outside a concept, whatever the facts here suggest."""
        return NONE

    def _counts(self, prop: Property, filler: Concept, among: Ids[int]) -> dict[int, int]:
        """How many successors in the filler each unit has. Units with no successor at all are left out."""
        if prop in _UNIVERSALS:
            return dict.fromkeys(among, len(self.extension(filler, self.units)))
        successors = self.successors(prop)
        sources = successors.keys() & among
        fitting = self.extension(filler, NONE.union(*map(successors.__getitem__, sources)))
        return {unit: len(successors[unit] & fitting) for unit in sources}

    # Synonyms

    def _units_of(self, individuals: set[int]) -> set[int]:
        return set(map(self.unit_of, individuals)) if self._merged else individuals

    def _representatives(self, synonyms: Iterable[Iterable[Individual]], stated: set[int]) -> dict[int, int]:
        """For each synonym, how its unit is shown: in `maria = a` as `a`, unless only maria has facts."""
        groups = [[self.nodes.intern(name) for name in names] for names in synonyms]
        position = {index: place for group in groups for place, index in enumerate(group)}
        merged = {}
        for group in components(groups):
            chosen = max(group, key=lambda each: (isinstance(self.nodes[each], Entity), each in stated, position[each]))
            merged.update({index: chosen for index in group if index != chosen})
        return merged


def _without_facts(ontology: Ontology) -> Ontology:
    rest = Ontology()
    rest.compound = ontology.compound
    return rest
