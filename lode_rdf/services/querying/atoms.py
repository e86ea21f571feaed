"""A query in the notation: atoms such as `spouse(?x, ?y), Woman(?y)`, all of which must follow."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cache
from itertools import chain, combinations, compress, pairwise, permutations
from typing import Any, TypeAlias, assert_never

from lode_rdf.errors import InputError, Source
from lode_rdf.logic import statements as s
from lode_rdf.logic.answer import Answer
from lode_rdf.logic.core import core_atoms
from lode_rdf.logic.dtypes import Dtypes
from lode_rdf.logic.expression import substitute, walk
from lode_rdf.logic.names import Anonymous, Attribute, Concept, Entity, Etype, ObjectProperty, Value, Variable, named
from lode_rdf.logic.rules import rule_variables, variables
from lode_rdf.logic.sealed import sealed
from lode_rdf.logic.values import identity
from lode_rdf.models.data_ranges import builtin_holds
from lode_rdf.notation.questions import read_atoms
from lode_rdf.services.engines import Engines
from lode_rdf.services.querying.consequences import Consequences
from lode_rdf.services.querying.results import Rows, in_order, rows_of
from lode_rdf.support.deadline import Deadline
from lode_rdf.support.lazy import lazy

Binding: TypeAlias = tuple[Any, ...]  # a named entity or a value for each variable that is bound so far


def run_atoms(engines: Engines, follows: Consequences, text: str, file: str | None) -> Rows | bool:
    """With no variable, whether all the atoms follow."""
    atoms = read_atoms(text, engines.vocabulary, file)
    if anonymous := [part for atom in atoms for part in walk(atom) if isinstance(part, Anonymous)]:
        raise InputError(f"a query is about named things, so write a variable in place of {anonymous[0]}", Source(file))
    is_value = rule_variables(s.Rule(tuple(atoms), ()))
    if mixed := [each for atom in atoms for each in _entity_places(atom) if is_value.get(each)]:
        raise InputError(f"{mixed[0]} cannot stand for both an entity and a value", Source(file))
    follows.require_consistency()
    wanted = variables(*atoms)
    join = _Join(engines, follows, is_value)
    join.add_all([*chain.from_iterable(map(_binary, atoms))])
    if not wanted:
        return bool(join.rows)
    rows = (tuple(row[join.columns[variable]] for variable in wanted) for row in join.rows)
    return rows_of([variable.local for variable in wanted], in_order(rows), engines.vocabulary)


class _Join:
    """An atom whose instances the engine can list is joined in. Any other is asked of each row in turn."""

    def __init__(self, engines: Engines, follows: Consequences, is_value: dict[Variable, bool]) -> None:
        self._engines, self._follows, self._is_value = engines, follows, is_value
        self.columns: dict[Variable, int] = {}
        self.rows: list[Binding] = [()]

    def add_all(self, atoms: list[s.Assertion]) -> None:
        while atoms:
            atoms.remove(atom := min(atoms, key=self._cost))
            match kind := sealed(atom):
                case s.Instance(concept, node):
                    self._join([node], ((each,) for each in self._members(concept)))
                case s.Relation(prop, subject, target):
                    self._join([subject, target], self._links(named(prop)))
                case s.Same(operands):
                    self._join(operands, self._synonyms())
                case s.Different() | s.NegativeRelation() | s.ValueInstance() | s.BuiltIn():
                    self._filter(kind)
                case _:
                    assert_never(kind)

    def _cost(self, atom: s.Assertion) -> tuple[int, int]:
        """Atoms that only narrow come first, and then those that share a variable, so that no product is in vain."""
        own = variables(atom)
        new = sum(each not in self.columns for each in own)
        if not isinstance(atom, s.Instance | s.Relation | s.Same):
            return 5 if new else 1, new
        is_anchored = new < len(own) or (isinstance(atom, s.Relation) and len({atom.subject, atom.object}) > len(own))
        return 0 if not new else 2 if is_anchored else 4 if isinstance(atom, s.Same) else 3, new

    def _join(self, arguments: Sequence[Any], table: Iterable[Binding]) -> None:
        """A hash join. Two spellings of one value are one value."""
        new = {
            each: arguments.index(each) for each in arguments if isinstance(each, Variable) and each not in self.columns
        }
        known = [position for position, each in enumerate(arguments) if each not in new]
        if len(new) + len(known) < len(arguments):  # r(?x, ?x)
            table = (fact for fact in table if fact[0] == fact[1])
        waiting: defaultdict[Hashable, list[Binding]] = defaultdict(list)
        for row in self.rows:
            waiting[_keys(self._filled(arguments[position], row) for position in known)].append(row)
        for position in known:  # far cheaper than to make the key of every fact
            if not isinstance(arguments[position], Value) and not self._is_value.get(arguments[position]):
                table = _among(table, position, {self._filled(arguments[position], row) for row in self.rows})
        distinct = {_keys(fact): fact for fact in sorted(table, key=_longest_first)}.values()
        joined = (
            (*row, *(fact[position] for position in new.values()))
            for fact in distinct
            for row in waiting.get(_keys(fact[position] for position in known), ())
        )
        self.rows = [*self._deadline().watched(joined)]
        self.columns |= {variable: len(self.columns) + index for index, variable in enumerate(new)}

    def _filter(self, atom: s.Different | s.NegativeRelation | s.ValueInstance | s.BuiltIn) -> None:
        for variable in variables(atom):
            if variable not in self.columns:
                nodes = self._values() if self._is_value[variable] else self._engines.ontology.entities()
                self._join([variable], ((each,) for each in nodes))
        answer, deadline = cache(self._answer), self._deadline()
        answers = []
        for row in self.rows:
            deadline.check()
            answers.append(answer(substitute(atom, dict(zip(self.columns, row, strict=True)).get)))
        if isinstance(atom, s.Different) and Answer.UNKNOWN in answers and not self._follows.is_told:
            self._engines.warn(
                "≠ holds only of entities that are known to differ; --unique-names takes different names to"
            )
        self.rows = [*compress(self.rows, answers)]

    def _answer(self, ground: s.Assertion) -> Answer:
        match ground:
            case s.Different((one, other)) if one == other:
                return Answer.NO
            case s.BuiltIn():
                return Answer.YES if builtin_holds(ground) else Answer.NO
            case s.ValueInstance(values, value) if (inside := self._dtypes.contains(values, value)) is not None:
                return Answer.YES if inside else Answer.NO
        return self._follows.ask(ground)

    def _members(self, concept: Concept) -> Iterable[Any]:
        if not isinstance(concept, Etype):
            return self._follows.members(concept)
        facts = self._follows.facts([concept])[concept]
        return (node for node in map(facts.nodes.__getitem__, facts.members.get(concept, ())) if type(node) is Entity)

    def _links(self, prop: ObjectProperty | Attribute) -> Iterator[Binding]:
        facts = self._follows.facts([prop])[prop]
        pairs = ((facts.nodes[first], facts.nodes[second]) for first, second in facts.links.get(prop, ()))
        return (pair for pair in pairs if type(pair[0]) is Entity and type(pair[1]) is not Anonymous)

    def _synonyms(self) -> Iterator[Binding]:
        yield from ((entity, entity) for entity in self._engines.ontology.entities())
        yield from (pair for group in self._follows.synonyms() for pair in permutations(group, 2))

    def _values(self) -> Iterator[Value]:
        """Those that an attribute leads to, or that are told to be in a dtype."""
        ontology = self._engines.ontology
        attributes = [name for name in ontology.schema_names() if isinstance(name, Attribute) and not name.is_builtin]
        yield from (value for attribute in attributes for _, value in self._links(attribute))
        yield from (each.value for each in ontology.compound if isinstance(each, s.ValueInstance))

    def _filled(self, argument: Any, row: Binding) -> Any:
        return row[self.columns[argument]] if isinstance(argument, Variable) else argument

    def _deadline(self) -> Deadline:
        return Deadline(self._engines.timeout, "the query")

    @lazy
    def _dtypes(self) -> Dtypes:
        return Dtypes(self._engines.ontology.compound)


def _entity_places(atom: s.Assertion) -> Sequence[Any]:
    if isinstance(atom, s.Relation | s.NegativeRelation) and isinstance(atom.property, Attribute):
        return [atom.subject]
    return [] if isinstance(atom, s.ValueInstance | s.BuiltIn) else variables(atom)


def _binary(atom: s.Assertion) -> list[s.Assertion]:
    """The same, with no inverse and with = and ≠ between two."""
    match atom:
        case s.Same(operands):
            return [*map(s.Same, pairwise(operands))]
        case s.Different(operands):
            return [*map(s.Different, combinations(operands, 2))]
    return [*core_atoms(atom)]


def _among(table: Iterable[Binding], position: int, nodes: set[Any]) -> Iterator[Binding]:
    return (fact for fact in table if fact[position] in nodes)


def _keys(nodes: Iterable[Any]) -> Hashable:
    return tuple(identity(node) if type(node) is Value else node for node in nodes)


def _longest_first(fact: Binding) -> tuple[int, str, str]:
    """Of several spellings the last is kept, which must not depend on the order of a set."""
    return (-len(value.text), value.text, value.dtype.iri) if type(value := fact[-1]) is Value else (0, "", "")
