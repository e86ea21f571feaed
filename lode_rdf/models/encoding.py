"""The interpretations of one size as Boolean variables, and every concept and statement as clauses over them."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial, reduce
from itertools import combinations, product
from operator import neg
from typing import TypeAlias

from lode_rdf.logic.concepts import (
    And,
    AtLeast,
    AtMost,
    Cardinality,
    HasSelf,
    HasValue,
    Not,
    OneOf,
    Only,
    Or,
    Some,
    is_data_range,
)
from lode_rdf.logic.dtypes import Connectives, Dtypes
from lode_rdf.logic.expression import Expression, substitute
from lode_rdf.logic.names import (
    BOTTOM,
    EMPTY_ATTRIBUTE,
    EMPTY_PROPERTY,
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
    ObjectProperty,
    Property,
    Value,
)
from lode_rdf.logic.statements import (
    Assertion,
    BuiltIn,
    Chain,
    Different,
    Disjointness,
    DisjointProperties,
    DtypeDefinition,
    Inclusion,
    Instance,
    Key,
    NegativeRelation,
    Relation,
    Rule,
    Same,
    Statement,
    SubProperty,
    ValueInstance,
)
from lode_rdf.logic.values import identity
from lode_rdf.models.assertions import checked_variables
from lode_rdf.models.circuit import FALSE, TRUE, Circuit, Clause, Literal
from lode_rdf.models.data import UndecidedError, builtin_holds, fits_leaf
from lode_rdf.models.witnesses import simpler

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

    def tell(self, statement: Statement) -> None:
        for clause in self._clauses(statement, {}):
            self.circuit.require(clause)

    def deny(self, statement: Statement) -> None:
        self.circuit.require([-self._truth(statement, {})])

    # Properties and concepts

    def _matrix(self, prop: Property) -> Matrix:
        if isinstance(prop, Inverse):
            return list(zip(*self._matrix(prop.property), strict=True))
        if prop == UNIVERSAL_ATTRIBUTE:
            raise UndecidedError(f"{prop} leads to infinitely many values")
        targets = self.values if isinstance(prop, Attribute) else self.units
        if prop in (UNIVERSAL, EMPTY_PROPERTY, EMPTY_ATTRIBUTE):
            return [[TRUE if prop == UNIVERSAL else FALSE] * len(targets)] * len(self.units)
        if prop not in self.links:
            self.circuit.reserve(len(self.units) * len(targets))
            self.links[prop] = [[self.circuit.fresh() for _ in targets] for _ in self.units]
        return self.links[prop]

    def _row(self, concept: Concept) -> Row:
        """For each unit or, for a data range, each value: whether it belongs."""
        if (row := self._rows.get(concept)) is None:
            if is_data_range(concept):
                gates = Connectives[Literal](neg, self.circuit.all_of, self.circuit.any_of)
                row = [self.dtypes.fold(concept, gates, partial(self._value_in, value)) for value in self.values]
            else:
                row = self._units_in(concept)
            self._rows[concept] = row
        return row

    def _units_in(self, concept: Concept) -> Row:
        gates = self.circuit
        match concept:
            case Etype() if concept in (TOP, BOTTOM):
                return [TRUE if concept == TOP else FALSE for _ in self.units]
            case Etype():
                return self.etypes.setdefault(concept, [gates.fresh() for _ in self.units])
            case Not(operand):
                return [-literal for literal in self._row(operand)]
            case And(operands) | Or(operands):
                rows = [*map(self._row, operands)]
                gate = gates.all_of if isinstance(concept, And) else gates.any_of
                return [gate(row[unit] for row in rows) for unit in self.units]
            case OneOf(members):
                return [gates.any_of(self.names[name].get(unit, FALSE) for name in members) for unit in self.units]
            case HasValue(prop, value):
                return self._row(Some(prop, OneOf((value,))))
            case HasSelf(prop):
                return [row[unit] for unit, row in enumerate(self._matrix(prop))]
            case Some(prop, filler):
                return self._at_least(1, prop, filler)
            case Only(prop, filler):
                return self._row(Not(Some(prop, Not(filler))))
            case AtLeast(count, prop, filler):
                return self._at_least(count, prop, filler)
            case AtMost(count, prop, filler):
                return self._row(Not(AtLeast(count + 1, prop, filler)))
            case Cardinality(count, prop, filler):
                return self._row(And((AtLeast(count, prop, filler), AtMost(count, prop, filler))))
        raise UndecidedError(f"{concept} is not a concept")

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

    # Statements

    def _truth(self, statement: Statement, placing: Placing) -> Literal:
        return self.circuit.all_of(map(self.circuit.any_of, self._clauses(statement, placing)))

    def _clauses(self, statement: Statement, placing: Placing) -> Iterator[Clause]:
        """Clauses that are all true exactly when the statement is."""
        gates = self.circuit
        match statement:
            case Assertion():
                yield from self._assertion(statement, placing)
            case _ if (parts := simpler(statement)) is not None:
                for part in parts:
                    yield from self._clauses(part, placing)
            case Inclusion(sub, sup):
                yield from _implications(self._row(sub), self._row(sup))
            case Disjointness(operands):
                yield from ([-gates.at_least(2, column)] for column in zip(*map(self._row, operands), strict=True))
            case SubProperty(sub, sup):
                for rows in zip(self._matrix(sub), self._matrix(sup), strict=True):
                    yield from _implications(*rows)
            case DisjointProperties(operands):
                for rows in zip(*map(self._matrix, operands), strict=True):
                    yield from ([-gates.at_least(2, column)] for column in zip(*rows, strict=True))
            case Chain():
                yield from self._chain(statement)
            case Key():
                yield from self._key(statement)
            case Rule():
                yield from self._rule(statement)
            case DtypeDefinition(dtype, values) if self.dtypes.definitions.get(dtype) == values:
                return
            case _:
                raise UndecidedError("finitely many values cannot settle it")

    def _assertion(self, assertion: Assertion, placing: Placing) -> Iterator[Clause]:
        def choices(term: Expression) -> Choices:
            if isinstance(term, Value):
                return {self._value_numbers[identity(term)]: TRUE}
            return placing.get(term) or self.names[term]

        match assertion:
            case Instance(concept, term) | ValueInstance(concept, term):
                row = self._row(concept)
                yield from ([-denotes, row[number]] for number, denotes in choices(term).items())
            case Relation(prop, subject, target) | NegativeRelation(prop, subject, target):
                sign = 1 if isinstance(assertion, Relation) else -1
                matrix = None if prop == UNIVERSAL_ATTRIBUTE else self._matrix(prop)
                for (unit, first), (other, second) in product(choices(subject).items(), choices(target).items()):
                    yield [-first, -second, sign * (matrix[unit][other] if matrix else TRUE)]
            case Same((first_name, *other_names)):
                for name, (unit, denotes) in product(other_names, choices(first_name).items()):
                    yield [-denotes, choices(name).get(unit, FALSE)]
            case Different(operands):
                for unit in self.units:
                    yield [-self.circuit.at_least(2, (choices(name).get(unit, FALSE) for name in operands))]
            case BuiltIn():
                yield [TRUE if builtin_holds(assertion) else FALSE]

    def _chain(self, chain: Chain) -> Iterator[Clause]:
        self.circuit.reserve(len(self.units) ** 3)
        *first_steps, last_step = map(self._matrix, chain.steps)
        staying = [[TRUE if unit == other else FALSE for other in self.units] for unit in self.units]
        reached = reduce(self._composed, first_steps) if first_steps else staying
        for row, shortcuts in zip(reached, self._matrix(chain.sup), strict=True):
            for arrives, onward in zip(row, last_step, strict=True):
                yield from ([-arrives, *clause] for clause in _implications(onward, shortcuts))

    def _composed(self, first: Matrix, second: Matrix) -> Matrix:
        columns = list(zip(*second, strict=True))
        return [[self._meet(row, column) for column in columns] for row in first]

    def _meet(self, *rows: Row) -> Literal:
        """Whether some unit or value is in all the rows."""
        return self.circuit.any_of(map(self.circuit.all_of, zip(*rows, strict=True)))

    def _named(self) -> Row:
        return self._row(OneOf(tuple(name for name in self.names if isinstance(name, Entity))))

    def _key(self, key: Key) -> Iterator[Clause]:
        named, inside = self._named(), self._row(key.concept)

        def share(prop: Property, first: int, second: int) -> Literal:
            matrix = self._matrix(prop)
            return self._meet(matrix[first], matrix[second], *([] if isinstance(prop, Attribute) else [named]))

        for pair in combinations(self.units, 2):
            yield [-row[unit] for row in (named, inside) for unit in pair] + [-share(p, *pair) for p in key.operands]

    def _rule(self, rule: Rule) -> Iterator[Clause]:
        """One clause for each way to give the variables named units and values."""
        gates, named = self.circuit, self._named()
        kinds = checked_variables(rule)
        for_units, for_values = ([each for each in kinds if kinds[each] is is_value] for is_value in (False, True))
        gates.reserve(len(self.units) ** len(for_units) * len(self.values) ** len(for_values))
        for values in product(self.values, repeat=len(for_values)):
            ground = substitute(rule, dict(zip(for_values, values, strict=True)).get)
            for units in product(self.units, repeat=len(for_units)):
                placing: Placing = {variable: {unit: TRUE} for variable, unit in zip(for_units, units, strict=True)}
                head = gates.all_of(self._truth(atom, placing) for atom in ground.head) if ground.head else FALSE
                yield [*(-named[unit] for unit in units), *(-self._truth(atom, placing) for atom in ground.body), head]


def _implications(premises: Row, conclusions: Row) -> Iterator[Clause]:
    return ([-premise, conclusion] for premise, conclusion in zip(premises, conclusions, strict=True))
