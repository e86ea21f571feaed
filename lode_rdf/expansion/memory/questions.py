"""Answers from a finished run: never wrong, and sometimes unknown."""

from collections.abc import Iterable
from itertools import combinations, pairwise, permutations
from typing import Any, assert_never

from lode_rdf.expansion.hypotheses import hypotheses
from lode_rdf.expansion.memory.open_values import OPEN_VALUE, OpenValues, any_unplaced
from lode_rdf.expansion.memory.saturation import Saturation
from lode_rdf.expansion.rules.coverage import built_in_properties, obstacles_on_the_left
from lode_rdf.expansion.rules.symbols import EVERYTHING, names_first
from lode_rdf.logic import statements as s
from lode_rdf.logic.answer import Answer, Found, Query, Question
from lode_rdf.logic.concepts import HasValue, Not, OneOf, is_data_range
from lode_rdf.logic.core import CoreAxiom, CoreForm, core_forms
from lode_rdf.logic.dtypes import Dtypes
from lode_rdf.logic.expression import walk
from lode_rdf.logic.names import BOTTOM, DATA, Anonymous, Attribute, Concept, Entity, Individual, Node, Value
from lode_rdf.logic.normal import negation, nnf
from lode_rdf.logic.ontology import Ontology


class Questions:
    def __init__(self, told: Ontology, run: Saturation) -> None:
        self._told = told
        self._run = run
        self._store = run.store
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
            links = self._store.links(self._store.symbols.role(query))
            pairs = filter(self._store.merged.keys().isdisjoint, links)
            found = [(one, other) for pair in pairs for one in self._named(pair[:1]) for other in self._named(pair[1:])]
        elif is_data_range(query):
            found = (value for value in values_of(self._run) if self._follows(s.ValueInstance(query, value)))
        else:
            found = self._named(self._holders(query))
        return sorted(set[Any](found), key=alphabetical)

    def caveat(self, query: Query) -> str | None:
        """Why `find` may miss answers even if every statement was used."""
        values = values_of(self._run) if isinstance(query, Concept) and is_data_range(query) else ()
        return caveat_for(query, values, self._store.dtypes, OpenValues(self._store))

    def _follows(self, statement: s.Statement) -> bool:
        if statement in self._told:
            return True
        if isinstance(statement, s.Remark | s.BuiltIn):  # these say nothing that could follow
            return False
        return all(form in self._told or self._derives(form) for form in core_forms(statement))

    def _derives(self, form: CoreForm) -> bool:
        if isinstance(form, CoreAxiom):
            return (tests := hypotheses(form)) is not None and all(self._holds(*each) for each in tests)
        match form:
            case s.Instance(concept, entity):
                return self._is_in(concept, entity)
            case s.Relation(prop, subject, target):
                return self._is_in(HasValue(prop, target), subject)
            case s.NegativeRelation(prop, subject, target):
                aliases = [target] if isinstance(target, Value) else self._told_synonyms([self._id(target)])
                return any(self._is_in(Not(HasValue(prop, alias)), subject) for alias in aliases)
            case s.ValueInstance(values, value):
                return self._store.dtypes.contains(values, value) is True
            case s.Same(entities):
                return all(self._is_in(OneOf((one,)), other) for one, other in pairwise(entities))
            case s.Different(entities):
                return all(self._differ(*pair) for pair in combinations(entities, 2))
        assert_never(form)

    def _is_in(self, concept: Concept, entity: Individual) -> bool:
        node = self._id(entity)
        return self._store.representative(node) in self._holders(concept)

    def _holders(self, concept: Concept) -> set[int]:
        for part in walk(concept):
            if isinstance(part, Entity | Anonymous):
                self._id(part)
        return self._run.holders(concept)

    def _id(self, entity: Individual) -> int:
        """An entity that only the question mentions is something, all the same."""
        node = self._store.nodes.intern(entity)
        if node not in self._store.members[EVERYTHING]:
            self._run.strangers.add(node)
            self._store.add(EVERYTHING, {node})
        self._mentioned.add(node)
        return node

    def _differ(self, one: Individual, other: Individual) -> bool:
        store = self._store
        pair = {store.representative(self._id(one)), store.representative(self._id(other))}
        if len(pair) == 2 and self._run.unique_names and all(map(store.is_named, pair)):
            return True
        told = (form.operands for form, _ in self._run.compiler.core if isinstance(form, s.Different))
        if len(pair) == 2 and any(pair <= {store.representative(self._id(each)) for each in group} for group in told):
            return True
        return any(self._is_in(Not(OneOf((first,))), second) for first, second in permutations((one, other)))

    def _is_satisfiable(self, concept: Concept) -> Answer:
        if is_data_range(concept):
            return Answer.YES if self.find(concept) else Answer.UNKNOWN
        if self._holders(concept):
            return Answer.YES
        return Answer.NO if self._follows(s.Inclusion(concept, BOTTOM)) else Answer.UNKNOWN

    def _holds(self, assumptions: list[s.Assertion], conclusion: s.Assertion) -> bool:
        """Whether the axioms alone lead from the assumptions to the conclusion, or to a clash."""
        assumed = Ontology([*self._told.axioms(), *assumptions])
        run = Saturation(assumed, full=self._run.compiler.full, unique_names=self._run.unique_names, hiding=True)
        return run.clash is not None or Questions(assumed, run)._follows(conclusion)

    def _named(self, nodes: Iterable[int]) -> list[Node]:
        """Without those that only earlier questions mentioned."""
        strangers = {self._store.nodes[node] for node in self._run.strangers - self._mentioned}
        return [node for node in self._told_synonyms(nodes) if not (isinstance(node, Anonymous) or node in strangers)]

    def _told_synonyms(self, nodes: Iterable[int]) -> list[Node]:
        groups = map(self._store.told_synonyms, set(map(self._store.representative, nodes)))
        return [self._store.nodes[node] for group in groups for node in group]


def values_of(run: Saturation) -> set[Value]:
    """Those that some node has, be it a made one, and those that a data range is said to hold."""
    store = run.store
    roles = (role for prop, role in store.symbols.roles.items() if isinstance(prop, Attribute))
    linked = (value for role in roles for _, value in store.values(store.links(role).targets))
    told = (form.value for form, _ in run.compiler.core if isinstance(form, s.ValueInstance))
    return {*linked, *told}


def caveat_for(query: Query, values: Iterable[Value], dtypes: Dtypes, open_values: OpenValues) -> str | None:
    """The `values` are those that the query has to place, if it is a data range."""
    obstacles = [*built_in_properties(walk(query))]
    if isinstance(query, Concept):
        obstacles += (words.removesuffix(" on the left") for words in obstacles_on_the_left(nnf(query)))
        if (query != DATA and any_unplaced(values, query, dtypes)) or open_values.affect(query):
            obstacles.append(OPEN_VALUE)
    reason = ", ".join(dict.fromkeys(obstacles))
    return f"the expansion may miss answers to {query}, which is beyond its rules ({reason})" if reason else None


def _denials(statement: s.Statement) -> list[s.Statement]:
    """Assertions each of which contradicts this one."""
    if isinstance(statement, s.Same | s.Different):
        opposite = s.Different if isinstance(statement, s.Same) else s.Same
        return [opposite(pair) for pair in combinations(statement.operands, 2)]
    return [denial] if (denial := negation(statement)) else []


def alphabetical(found: Found) -> list[tuple[int, str, int]]:
    return [*map(names_first, found if isinstance(found, tuple) else [found])]
