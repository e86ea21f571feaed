"""Answers from a finished run: never wrong, and sometimes unknown."""

from collections.abc import Iterable
from itertools import combinations, pairwise, permutations
from typing import Any

from lode_rdf.expansion.hypotheses import trials
from lode_rdf.expansion.memory.saturation import Saturation
from lode_rdf.expansion.rules.symbols import EVERYTHING, names_first
from lode_rdf.logic.answer import Answer, Found, Query, Question
from lode_rdf.logic.concepts import HasValue, Not, OneOf, is_data_range
from lode_rdf.logic.expression import walk
from lode_rdf.logic.names import (
    BOTTOM,
    Anonymous,
    Attribute,
    Concept,
    Entity,
    Individual,
    Node,
    Value,
)
from lode_rdf.logic.normal import negation
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import (
    Assertion,
    Axiom,
    Different,
    Inclusion,
    Instance,
    NegativeRelation,
    Relation,
    Same,
    Statement,
    ValueInstance,
)


class Questions:
    def __init__(self, told: Ontology, run: Saturation) -> None:
        self._told = told
        self._run = run
        self._graph = run.graph
        self._mentioned: set[int] = set()

    def ask(self, question: Question) -> Answer:
        if isinstance(question, Concept):
            return self._is_satisfiable(question)
        if self._follows(question):
            return Answer.YES
        return Answer.NO if any(map(self._follows, _denials(question))) else Answer.UNKNOWN

    def find(self, query: Query) -> list[Found]:
        found: Iterable[Any]
        if not isinstance(query, Concept):
            links = self._graph.links(self._graph.symbols.role(query))
            pairs = filter(self._graph.merged.keys().isdisjoint, links)
            found = [(one, other) for pair in pairs for one in self._named(pair[:1]) for other in self._named(pair[1:])]
        elif is_data_range(query):
            found = (value for value in self._values() if self._follows(ValueInstance(query, value)))
        else:
            found = self._named(self._holders(query))
        distinct: set[Any] = set(found)
        return sorted(distinct, key=_alphabetical)

    def _follows(self, statement: Statement) -> bool:
        if statement in self._told and not _repeats_an_operand(statement):
            return True
        match statement:
            case Instance(concept, entity):
                return self._is_in(concept, entity)
            case Relation(prop, subject, target):
                return self._is_in(HasValue(prop, target), subject)
            case NegativeRelation(prop, subject, target):
                aliases = [target] if isinstance(target, Value) else self._told_synonyms([self._id(target)])
                return any(self._is_in(Not(HasValue(prop, alias)), subject) for alias in aliases)
            case ValueInstance(values, value):
                return self._run.compiler.concepts.dtypes.contains(values, value) is True
            case Same(entities):
                return all(self._is_in(OneOf((one,)), other) for one, other in pairwise(entities))
            case Different(entities):
                return all(self._differ(*pair) for pair in combinations(entities, 2))
            case Axiom() if (tests := trials(statement)) is not None:
                return all(self._passes(*trial) for trial in tests)
        return False

    def _is_in(self, concept: Concept, entity: Individual) -> bool:
        node = self._id(entity)
        return self._graph.representative(node) in self._holders(concept)

    def _holders(self, concept: Concept) -> set[int]:
        for part in walk(concept):
            if isinstance(part, Entity | Anonymous):
                self._id(part)
        return self._run.holders(concept)

    def _id(self, entity: Individual) -> int:
        """An entity that only the question mentions is something, all the same."""
        node = self._graph.nodes.intern(entity)
        if node not in self._graph.members[EVERYTHING]:
            self._run.strangers.add(node)
            self._graph.add(EVERYTHING, {node})
        self._mentioned.add(node)
        return node

    def _differ(self, one: Individual, other: Individual) -> bool:
        graph = self._graph
        pair = {graph.representative(self._id(one)), graph.representative(self._id(other))}
        if len(pair) == 2 and self._run.unique_names and all(isinstance(graph.nodes[node], Entity) for node in pair):
            return True
        told = (each.operands for each in self._told.compound_assertions() if isinstance(each, Different))
        if len(pair) == 2 and any(pair <= {graph.representative(self._id(each)) for each in group} for group in told):
            return True
        return any(self._is_in(Not(OneOf((first,))), second) for first, second in permutations((one, other)))

    def _is_satisfiable(self, concept: Concept) -> Answer:
        if is_data_range(concept):
            return Answer.YES if self.find(concept) else Answer.UNKNOWN
        if self._holders(concept):
            return Answer.YES
        return Answer.NO if self._follows(Inclusion(concept, BOTTOM)) else Answer.UNKNOWN

    def _passes(self, assumptions: list[Assertion], conclusion: Assertion) -> bool:
        """Whether the axioms alone lead from the assumptions to the conclusion, or to a clash."""
        trial = Ontology([*self._told.axioms(), *assumptions])
        run = Saturation(trial, full=self._run.compiler.full, unique_names=self._run.unique_names, hiding=True)
        return run.clash is not None or Questions(trial, run)._follows(conclusion)

    def _named(self, nodes: Iterable[int]) -> list[Node]:
        """Without those that only earlier questions mentioned."""
        strangers = {self._graph.nodes[node] for node in self._run.strangers - self._mentioned}
        return [node for node in self._told_synonyms(nodes) if not (isinstance(node, Anonymous) or node in strangers)]

    def _told_synonyms(self, nodes: Iterable[int]) -> list[Node]:
        graph = self._graph
        groups = (graph.synonyms.get(node, (node,)) for node in set(map(graph.representative, nodes)))
        return [graph.nodes[node] for group in groups for node in group if node not in graph.generated]

    def _values(self) -> set[Value]:
        graph = self._graph
        roles = (role for prop, role in graph.symbols.roles().items() if isinstance(prop, Attribute))
        linked = (graph.nodes[node] for role in roles for node in graph.links(role).targets)
        told = (each.value for each in self._told.compound_assertions() if isinstance(each, ValueInstance))
        return {value for value in (*linked, *told) if isinstance(value, Value)}


def _repeats_an_operand(statement: Statement) -> bool:
    """Statements are equal if their operands are, as sets. Yet `AllDifferent(a, b, a)` says more than `a ≠ b`."""
    operands = getattr(statement, "operands", ())
    return len(set(operands)) < len(operands)


def _denials(statement: Statement) -> list[Statement]:
    """Assertions each of which contradicts this one."""
    if isinstance(statement, Same | Different):
        opposite = Different if isinstance(statement, Same) else Same
        return [opposite(pair) for pair in combinations(statement.operands, 2)]
    return [denial] if (denial := negation(statement)) else []


def _alphabetical(found: Found) -> list[tuple[int, str, int]]:
    return [*map(names_first, found if isinstance(found, tuple) else [found])]
