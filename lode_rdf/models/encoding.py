"""The interpretations of one size as Boolean variables, and every concept and core form as clauses over them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial, reduce
from itertools import chain, combinations, product
from operator import neg
from typing import TypeAlias, assert_never

from lode_rdf.logic import concepts as c
from lode_rdf.logic import statements as s
from lode_rdf.logic.core import CoreAtom, CoreForm, core_atoms, core_forms
from lode_rdf.logic.dtypes import Connectives, Dtypes
from lode_rdf.logic.expression import Expression, substitute
from lode_rdf.logic.names import (
    BOTTOM,
    CONSTANTS,
    UNIVERSAL_ATTRIBUTE,
    Attribute,
    Concept,
    Dtype,
    Entity,
    Etype,
    Individual,
    Inverse,
    ObjectProperty,
    Property,
    Value,
)
from lode_rdf.logic.sealed import sealed
from lode_rdf.logic.values import identity
from lode_rdf.models.assertions import checked_variables
from lode_rdf.models.circuit import FALSE, TRUE, Circuit, Clause, Literal
from lode_rdf.models.data_ranges import UndecidedError, builtin_holds, fits_leaf

Row: TypeAlias = Sequence[Literal]  # one literal for each unit, or for each value
Matrix: TypeAlias = Sequence[Row]
Choices: TypeAlias = Mapping[int, Literal]  # the units, or the value, that a term may denote
Placing: TypeAlias = Mapping[Expression, Choices]


class Encoding:
    """Units are numbered from 0. Names in `pinned` denote the first units, in order; the others get variables."""

    def __init__(
        self,
        circuit: Circuit,
        size: int,
        pinned: Sequence[Individual],
        others: Sequence[Individual],
        values: Sequence[Value],
        dtypes: Dtypes,
    ) -> None:
        self.circuit, self.values, self.dtypes = circuit, values, dtypes
        self.units = range(size)
        self.etypes: dict[Etype, Row] = {}
        self.links: dict[ObjectProperty | Attribute, Matrix] = {}
        self.open_values: dict[tuple[Dtype, Value], Literal] = {}
        self.names: dict[Expression, Choices] = {name: {unit: TRUE} for unit, name in enumerate(pinned)}
        for name in others:
            # Units are interchangeable, so the k-th name need look no further than the k-th unit.
            self.names[name] = self._one_of(min(len(self.names) + 1, size))
        self._value_numbers = {identity(value): number for number, value in enumerate(values)}
        self._rows: dict[Concept, Row] = {}

    def _one_of(self, count: int) -> Choices:
        choices = [self.circuit.fresh() for _ in range(count)] if count > 1 else [TRUE]
        self.circuit.require(choices)
        for first, second in combinations(choices, 2):
            self.circuit.require([-first, -second])
        return dict(enumerate(choices))

    def tell(self, statement: s.Statement) -> None:
        for clause in chain.from_iterable(map(self._clauses, core_forms(statement))):
            self.circuit.require(clause)

    def deny(self, statement: s.Statement) -> None:
        self.circuit.require([-self._truth(map(self._clauses, core_forms(statement)))])

    # Properties and concepts

    def _matrix(self, prop: Property) -> Matrix:
        if isinstance(prop, Inverse):
            return list(zip(*self._matrix(prop.property), strict=True))
        if prop == UNIVERSAL_ATTRIBUTE:
            raise UndecidedError(f"{prop} leads to infinitely many values")
        targets = self.values if isinstance(prop, Attribute) else self.units
        if prop in CONSTANTS:
            return [[TRUE if CONSTANTS[prop] else FALSE] * len(targets)] * len(self.units)
        if prop not in self.links:
            self.circuit.reserve(len(self.units) * len(targets))
            self.links[prop] = [[self.circuit.fresh() for _ in targets] for _ in self.units]
        return self.links[prop]

    def _row(self, concept: Concept) -> Row:
        """For each unit or, for a data range, each value: whether it belongs."""
        if (row := self._rows.get(concept)) is None:
            if c.is_data_range(concept):
                gates = Connectives[Literal](neg, self.circuit.all_of, self.circuit.any_of)
                row = [self.dtypes.fold(concept, gates, partial(self._value_in, value)) for value in self.values]
            else:
                row = self._units_in(concept)
            self._rows[concept] = row
        return row

    def _units_in(self, concept: Concept) -> Row:
        gates = self.circuit
        match kind := sealed(concept):
            case Etype() if kind in CONSTANTS:
                return [TRUE if CONSTANTS[kind] else FALSE for _ in self.units]
            case Etype():
                return self.etypes.setdefault(kind, [gates.fresh() for _ in self.units])
            case c.Not(operand):
                return [-literal for literal in self._row(operand)]
            case c.And(operands) | c.Or(operands):
                rows = [*map(self._row, operands)]
                gate = gates.all_of if isinstance(concept, c.And) else gates.any_of
                return [gate(row[unit] for row in rows) for unit in self.units]
            case c.OneOf(members):
                return [gates.any_of(self.names[name].get(unit, FALSE) for name in members) for unit in self.units]
            case c.HasValue(prop, value):
                return self._row(c.Some(prop, c.OneOf((value,))))
            case c.HasSelf(prop):
                return [row[unit] for unit, row in enumerate(self._matrix(prop))]
            case c.Some(prop, filler):
                return self._at_least(1, prop, filler)
            case c.Only(prop, filler):
                return self._row(c.Not(c.Some(prop, c.Not(filler))))
            case c.AtLeast(count, prop, filler):
                return self._at_least(count, prop, filler)
            case c.AtMost(count, prop, filler):
                return self._row(c.Not(c.AtLeast(count + 1, prop, filler)))
            case c.Exactly(count, prop, filler):
                return self._row(c.And((c.AtLeast(count, prop, filler), c.AtMost(count, prop, filler))))
            case Dtype() | c.Restricted():
                raise UndecidedError(f"{concept} is not a concept")
        assert_never(kind)

    def _at_least(self, count: int, prop: Property, filler: Concept) -> Row:
        gates, fitting = self.circuit, self._row(filler)
        return [gates.at_least(count, map(gates.all_of, zip(row, fitting, strict=True))) for row in self._matrix(prop)]

    def _value_in(self, value: Value, leaf: Concept) -> Literal:
        """A constant, except that the solver may choose what a user's own dtype with no definition holds."""
        if fits_leaf(self.dtypes, leaf, value):
            return TRUE
        if not isinstance(leaf, Dtype) or leaf.is_builtin or self.dtypes.contains(leaf, value) is False:
            return FALSE
        if (leaf, value) not in self.open_values:
            self.open_values[leaf, value] = self.circuit.fresh()
        return self.open_values[leaf, value]

    # Core forms

    def _truth(self, conjuncts: Iterable[Iterable[Clause]]) -> Literal:
        return self.circuit.all_of(map(self.circuit.any_of, chain.from_iterable(conjuncts)))

    def _clauses(self, form: CoreForm) -> Iterator[Clause]:
        """Clauses that are all true exactly when the form is."""
        match form:
            case s.Assertion():
                yield from self._atom(form, {})
            case s.Inclusion(sub, sup) if sup == BOTTOM:  # `sub` may be a data range
                yield from ([-inside] for inside in self._row(sub))
            case s.Inclusion(sub, sup):
                yield from _implications(self._row(sub), self._row(sup))
            case s.Disjointness(concepts):
                yield from self._exclusive(map(self._row, concepts))
            case s.SubProperty(sub, sup):
                for rows in zip(self._matrix(sub), self._matrix(sup), strict=True):
                    yield from _implications(*rows)
            case s.DisjointProperties(properties):
                for rows in zip(*map(self._matrix, properties), strict=True):
                    yield from self._exclusive(rows)
            case s.Chain():
                yield from self._chain(form)
            case s.Key():
                yield from self._key(form)
            case s.Rule():
                yield from self._rule(form)
            case s.DtypeDefinition(dtype, values):
                if self.dtypes.definitions.get(dtype) != values:
                    raise UndecidedError("finitely many values cannot settle it")
            case _:
                assert_never(form)

    def _exclusive(self, rows: Iterable[Row]) -> Iterator[Clause]:
        return ([-self.circuit.at_least(2, column)] for column in zip(*rows, strict=True))

    def _atom(self, atom: CoreAtom, placing: Placing) -> Iterator[Clause]:
        def choices(term: Expression) -> Choices:
            if isinstance(term, Value):
                return {self._value_numbers[identity(term)]: TRUE}
            return placing.get(term) or self.names[term]

        match atom:
            case s.Instance(concept, term) | s.ValueInstance(concept, term):
                row = self._row(concept)
                yield from ([-denotes, row[number]] for number, denotes in choices(term).items())
            case s.Relation(prop, subject, target) | s.NegativeRelation(prop, subject, target):
                sign = 1 if isinstance(atom, s.Relation) else -1
                matrix = None if prop == UNIVERSAL_ATTRIBUTE else self._matrix(prop)
                for (unit, first), (other, second) in product(choices(subject).items(), choices(target).items()):
                    yield [-first, -second, sign * (matrix[unit][other] if matrix else TRUE)]
            case s.Same(names):
                for name, (unit, denotes) in product(names[1:], choices(names[0]).items()):
                    yield [-denotes, choices(name).get(unit, FALSE)]
            case s.Different(names):
                yield from self._exclusive([choices(name).get(unit, FALSE) for unit in self.units] for name in names)
            case s.BuiltIn():
                yield [TRUE if builtin_holds(atom) else FALSE]
            case _:
                assert_never(atom)

    def _chain(self, form: s.Chain) -> Iterator[Clause]:
        if not form.steps:
            yield from ([loop] for loop in self._row(c.HasSelf(form.sup)))
            return
        self.circuit.reserve(len(self.units) ** 3)
        *first_steps, last_step = map(self._matrix, form.steps)
        for row, shortcuts in zip(reduce(self._composed, first_steps), self._matrix(form.sup), strict=True):
            for arrives, onward in zip(row, last_step, strict=True):
                yield from ([-arrives, *clause] for clause in _implications(onward, shortcuts))

    def _composed(self, first: Matrix, second: Matrix) -> Matrix:
        columns = list(zip(*second, strict=True))
        return [[self._meet(row, column) for column in columns] for row in first]

    def _meet(self, *rows: Row) -> Literal:
        """Whether some unit or value is in all the rows."""
        return self.circuit.any_of(map(self.circuit.all_of, zip(*rows, strict=True)))

    def _named(self) -> Row:
        return self._row(c.OneOf(tuple(name for name in self.names if isinstance(name, Entity))))

    def _key(self, key: s.Key) -> Iterator[Clause]:
        named, inside = self._named(), self._row(key.concept)

        def share(prop: Property, first: int, second: int) -> Literal:
            matrix = self._matrix(prop)
            return self._meet(matrix[first], matrix[second], *([] if isinstance(prop, Attribute) else [named]))

        for pair in combinations(self.units, 2):
            yield [-row[unit] for row in (named, inside) for unit in pair] + [-share(p, *pair) for p in key.operands]

    def _rule(self, rule: s.Rule) -> Iterator[Clause]:
        """One clause for each way to give the variables named units and values."""
        named, kinds = self._named(), checked_variables(rule)
        for_units, for_values = ([each for each in kinds if kinds[each] is is_value] for is_value in (False, True))
        self.circuit.reserve(len(self.units) ** len(for_units) * len(self.values) ** len(for_values))
        for values in product(self.values, repeat=len(for_values)):
            ground = substitute(rule, dict(zip(for_values, values, strict=True)).get)
            body, head = ([each for atom in side for each in core_atoms(atom)] for side in (ground.body, ground.head))
            for units in product(self.units, repeat=len(for_units)):
                placing: Placing = {variable: {unit: TRUE} for variable, unit in zip(for_units, units, strict=True)}
                follows = self._truth(self._atom(atom, placing) for atom in head) if rule.head else FALSE
                premises = (self._truth([self._atom(atom, placing)]) for atom in body)
                yield [*(-named[unit] for unit in units), *map(neg, premises), follows]


def _implications(premises: Row, conclusions: Row) -> Iterator[Clause]:
    return ([-premise, conclusion] for premise, conclusion in zip(premises, conclusions, strict=True))
