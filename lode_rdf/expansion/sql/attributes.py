"""The values of attributes. A value is a node whose labels say which data ranges it is known to be in, or outside."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from lode_rdf.database.connection import Database, Row, among
from lode_rdf.database.values import ValueClass, classify
from lode_rdf.expansion.memory.open_values import OpenValues
from lode_rdf.expansion.memory.store import Store
from lode_rdf.expansion.rules import rows
from lode_rdf.expansion.rules.symbols import Label, RoleId, flipped, is_inverse
from lode_rdf.expansion.sql.abstraction import Abstraction
from lode_rdf.expansion.sql.nodes import Messages
from lode_rdf.logic.concepts import Cardinality, HasValue, OneOf, Only, Some
from lode_rdf.logic.expression import Expression, walk
from lode_rdf.logic.facts import Nodes
from lode_rdf.logic.names import DATA, Attribute, Concept, Dtype, Value
from lode_rdf.logic.statements import NegativeRelation


class StoredValues:
    """`value_classes(verb, o, class)` has a role as each verb."""

    def __init__(self, db: Database, abstraction: Abstraction, said: Iterable[Expression]) -> None:
        self._db, self._abstraction, table = db, abstraction, abstraction.table
        self._symbols, self._dtypes = table.symbols, abstraction.store.dtypes
        self.roles = {role for prop, role in self._symbols.roles.items() if isinstance(prop, Attribute)}
        self._required: defaultdict[RoleId, set[Label]] = defaultdict(set)
        self._tested: defaultdict[RoleId, set[Label]] = defaultdict(set)
        self._outside: dict[Label, Label] = {}
        for row in [*table.rows]:
            match row:
                case rows.ValueTest(_, role, label):
                    self._tested[role].add(label)
                case rows.Universal(_, _, role, label) if role in self.roles:
                    self._required[role].add(label)
                case rows.Source(_, role, label) if is_inverse(role) and flipped(role) in self.roles:
                    self._required[flipped(role)].add(label)
                case rows.ValueOutside(why, label):
                    self._outside[label] = self._symbols.unnamed_label()
                    table.add(rows.Contradiction(why, (label, self._outside[label])))
        self._ranges: defaultdict[RoleId, set[Concept]] = defaultdict(set)
        for attribute, values in _ranges_in(said):
            self._ranges[self._symbols.role(attribute)].add(values)
        for role in self._required.keys() | self._tested.keys():
            self._ranges[role].update(map(self._symbols.concepts.__getitem__, self._labels(role)))
        self.idle = self.roles - self._ranges.keys()  # the roles whose values no rule can change or learn from
        self._classes: list[ValueClass] = []

    def place(self, messages: Messages, roles: set[RoleId]) -> None:
        """Tell each value of these roles where it lies."""
        db, ranges = self._db, {role: each for role, each in self._ranges.items() if role in roles}
        if not ranges:
            return
        self._classes = classify(db, "value_classes", "SELECT role AS verb, o FROM links", ranges, self._dtypes)
        verdicts = [(role, {*self._verdicts(role, value)}) for role, value in self._classes]
        busy = {role for role, labels in verdicts if self._tested[role] or not labels >= self._required[role]}
        self.idle = self.roles - busy
        if busy:
            told = ((index, messages.token(labels)) for index, (role, labels) in enumerate(verdicts) if role in busy)
            db.put("value_tokens", "class INTEGER, token INTEGER", [*told])
            messages.queries.append("SELECT o AS id, token FROM value_classes JOIN value_tokens USING (class)")

    def open_values(self, incomparable: set[RoleId]) -> OpenValues:
        """It looks at one value of each class and type, and is told which roles have two that cannot be compared."""
        store = Store(Nodes(), self._abstraction.table, self._dtypes)
        census: list[Row] = [(index, None) for index, (role, _) in enumerate(self._classes) if role in self.idle]
        if busy := {role for role, _ in self._classes} - self.idle:
            query = f"SELECT DISTINCT class, type FROM value_classes JOIN nodes ON id = o WHERE {among('verb', busy)}"
            census += self._db.rows(query)
        for node, (index, type_id) in enumerate(census):
            role, value = self._classes[index]
            store.nodes.append(value)
            store.link(role, [(node, node)])
            for label in self._required[role] if type_id is None else self._abstraction.types[type_id].labels:
                store.add(label, {node})
        return _Sampled(store, incomparable)

    def _labels(self, role: RoleId) -> set[Label]:
        return self._required[role] | self._tested[role]

    def _verdicts(self, role: RoleId, value: Value) -> Iterator[Label]:
        for label in self._labels(role):
            values = self._symbols.concepts[label]
            # As in memory, whether a value's text is valid for its very dtype is for validation to say.
            is_own = isinstance(values, Dtype) and values.iri == value.dtype.iri
            if verdict := self._dtypes.contains(values, value):
                yield label
            elif verdict is False and not is_own and label in self._outside:
                yield self._outside[label]


class _Sampled(OpenValues):
    def __init__(self, store: Store, incomparable: set[RoleId]) -> None:
        super().__init__(store)
        self._incomparable = incomparable

    def _has_incomparable(self, role: RoleId) -> bool:
        return role in self._incomparable


def _ranges_in(said: Iterable[Expression]) -> Iterator[tuple[Attribute, Concept]]:
    for part in (part for each in said for part in walk(each)):
        match part:
            case Some(Attribute() as prop, values) | Only(Attribute() as prop, values) if values != DATA:
                yield prop, values
            case Cardinality(_, Attribute() as prop, values):
                yield prop, values
            case HasValue(Attribute() as prop, value) | NegativeRelation(Attribute() as prop, _, value):
                yield prop, OneOf((value,))
