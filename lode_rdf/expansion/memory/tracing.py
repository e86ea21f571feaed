"""Turns a traced run's reasons into steps that speak only of the facts a user sees."""

from collections.abc import Iterable, Iterator
from typing import Any

from lode_rdf.expansion.memory.inferences import Edge, Equal, Fact, Member, Reason, Reasons, edge, equal
from lode_rdf.expansion.memory.saturation import Saturation
from lode_rdf.expansion.results import Clash, Derivation, RuleName, Step
from lode_rdf.expansion.rules.symbols import EVERYTHING, NOTHING, Stance
from lode_rdf.expansion.terminology import is_literal
from lode_rdf.logic.concepts import Not, OneOf
from lode_rdf.logic.expression import walk
from lode_rdf.logic.names import TOP, Anonymous, Value
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Instance, NegativeRelation, Relation, Same, Statement, ValueInstance


class Proofs:
    def __init__(self, told: Ontology, *, full: bool, unique_names: bool) -> None:
        self._told = told
        self._run = Saturation(told, full=full, unique_names=unique_names, traced=True)
        self._graph = self._run.graph
        self._reasons = self._graph.reasons or Reasons()
        self._times = {fact: time for time, fact in enumerate(self._reasons.recorded)}

    def trace(self, added: Iterable[Statement]) -> list[Step]:
        """A step for each of these facts, each after those it needs."""
        facts = [fact for fact in map(self._fact, added) if fact is not None]
        wanted = set(facts)
        steps = self._steps(sorted(facts, key=lambda fact: self._times.get(fact, len(self._times))))
        return [step for fact, step in steps.items() if fact in wanted]

    def derivation(self, statement: Statement) -> Derivation | None:
        if statement in self._told:
            return Derivation(statement, (statement,), (), self._told.sources_of([statement]))
        if (fact := self._fact(statement)) is None:
            return None
        steps = tuple(self._steps([fact]).values())
        statements = self._told_behind(steps, ())
        return Derivation(statement, statements, steps, self._told.sources_of(statements))

    def clash(self) -> Clash | None:
        if (reason := self._run.clash) is None:
            return None
        grounds = self._grounds(reason)
        steps = tuple(self._steps(grounds.premises).values())
        statements = self._told_behind(steps, (*grounds.why.statements, *map(self._statement, grounds.premises)))
        facts = (fact for fact in reason.premises if not (isinstance(fact, Member) and fact.label == EVERYTHING))
        shown = _as_told(tuple(map(self._statement, facts)), statements)
        return Clash(shown, statements, steps, self._told.sources_of(statements))

    def _steps(self, goals: Iterable[Fact]) -> dict[Fact, Step]:
        """The steps that lead to the goals, in an order that can be read from the top."""
        steps: dict[Fact, Step] = {}
        opened: dict[Fact, Reason | None] = {}
        pending = [(goal, False) for goal in reversed([*goals])]
        while pending:
            fact, is_ready = pending.pop()
            if is_ready and (reason := opened[fact]):
                premises = tuple(dict.fromkeys(map(self._statement, reason.premises)))
                steps[fact] = Step(
                    self._statement(fact), reason.why.name or RuleName.AND, premises, reason.why.statements
                )
            elif fact not in opened:
                direct = None if self._statement(fact) in self._told else self._reasons.of(fact)
                opened[fact] = reason = direct and self._grounds(direct, fact)
                if reason:
                    pending.append((fact, True))
                    pending.extend((premise, False) for premise in reversed(reason.premises))
        return steps

    def _grounds(self, reason: Reason, goal: Fact | None = None) -> Reason:
        def is_ground(fact: Fact) -> bool:
            return self._is_shown(plain := self._plain(fact)) and plain != goal

        flat = self._reasons.flattened(reason, is_ground)
        grounds = map(self._plain, flat.premises)
        return Reason(flat.why, tuple(fact for fact in grounds if self._is_shown(fact) or _is_absurd(fact)))

    def _told_behind(self, steps: Iterable[Step], more: Iterable[Statement]) -> tuple[Statement, ...]:
        used = [*(statement for step in steps for statement in (*step.axioms, *step.premises)), *more]
        return tuple(statement for statement in dict.fromkeys(used) if statement in self._told)

    def _plain(self, fact: Fact) -> Fact:
        """To the user, an etype that is insisted on is simply that etype."""
        symbols = self._graph.symbols
        if isinstance(fact, Member) and symbols.stances[fact.label] is Stance.INSISTED:
            return Member(symbols.label(symbols.concepts[fact.label] or TOP), fact.node)
        return fact

    def _is_shown(self, fact: Fact) -> bool:
        symbols, hidden = self._graph.symbols, self._run.hidden
        match fact:
            case Member(label, node):
                return is_literal(symbols.concepts[label]) and node not in hidden
            case Edge(role, source, target):
                return symbols.property(role) is not None and source not in hidden and target not in hidden
            case Equal(first, second):
                return first != second and first not in hidden and second not in hidden

    def _statement(self, fact: Fact) -> Statement:
        symbols: Any = self._graph.symbols
        match fact:
            case Member(label, node) if isinstance(value := self._node(node), Value):
                return ValueInstance(symbols.concepts[label], value)
            case Member(label, node):
                return Instance(symbols.concepts[label], self._node(node))
            case Edge(role, source, target):
                return Relation(symbols.property(role), self._node(source), self._node(target))
            case Equal(first, second):
                return Same((self._node(first), self._node(second)))

    def _node(self, node: int) -> Any:
        nodes = self._graph.nodes
        return nodes[node] if node >= 0 else Anonymous(self._told.last_anonymous() + len(nodes) - node)

    def _fact(self, statement: Statement) -> Fact | None:
        """The shown fact that a statement is, if the graph has it."""
        return next(filter(self._is_shown, self._candidates(statement)), None)

    def _candidates(self, statement: Statement) -> Iterator[Fact]:
        graph, find = self._graph, self._graph.nodes.find
        match statement:
            case Instance(concept, entity):
                label, node = graph.symbols.existing_label(concept), find(entity)
                if label is not None and node is not None and node in graph.members[label]:
                    yield Member(label, node)
            case Relation(prop, subject, target):
                role, one, other = graph.symbols.role(prop), find(subject), find(target)
                if one is not None and other is not None and graph.has_link(role, one, other):
                    yield edge(role, one, other)
            case Same((first, second)):
                one, other = find(first), find(second)
                if one is not None and other is not None and graph.representative(one) == graph.representative(other):
                    yield equal(one, other)


def _is_absurd(fact: Fact) -> bool:
    """⊥(a) is no fact of an expansion, but it can be told."""
    return isinstance(fact, Member) and fact.label == NOTHING


def _as_told(facts: tuple[Statement, ...], statements: Iterable[Statement]) -> tuple[Statement, ...]:
    """The rules read ¬r(a, b) as (∀r.¬{b})(a), and so clash on ¬{b}, which the user never wrote."""
    parts = {part for fact in facts for part in walk(fact)}
    for told in statements:
        if isinstance(told, NegativeRelation) and Not(OneOf((told.object,))) in parts:
            return Relation(told.property, told.subject, told.object), told
    return facts
