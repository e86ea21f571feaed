"""Turns a traced run's inferences into steps that speak only of the facts a user sees."""

from collections.abc import Iterable
from typing import Any

from lode_rdf.expansion.memory.inferences import Edge, Equal, Fact, Inference, Inferences, Member, edge, equal
from lode_rdf.expansion.memory.saturation import Saturation
from lode_rdf.expansion.results import Clash, Derivation, RuleName, Step
from lode_rdf.expansion.rules.symbols import EVERYTHING, NOTHING, Label, Stance
from lode_rdf.expansion.terminology import is_literal
from lode_rdf.logic.concepts import Not, OneOf
from lode_rdf.logic.core import core_forms
from lode_rdf.logic.expression import walk
from lode_rdf.logic.names import Anonymous, Value
from lode_rdf.logic.normal import negation
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Instance, NegativeRelation, Relation, Same, Statement, ValueInstance


class Tracer:
    def __init__(self, told: Ontology, *, full: bool, unique_names: bool) -> None:
        self._told = told
        self._run = Saturation(told, full=full, unique_names=unique_names, traced=True)
        self._store = self._run.store
        self._inferences = self._store.inferences or Inferences()
        self._times = {fact: time for time, fact in enumerate(self._inferences.recorded)}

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
        if (inference := self._run.clash) is None:
            return None
        grounds = self._grounds(inference)
        steps = tuple(self._steps(grounds.premises).values())
        statements = self._told_behind(steps, (*grounds.why.statements, *map(self._statement, grounds.premises)))
        facts = (fact for fact in inference.premises if not _has_label(fact, EVERYTHING))
        shown = _as_told(tuple(map(self._statement, facts)), statements)
        return Clash(shown, statements, steps, self._told.sources_of(statements))

    def _steps(self, goals: Iterable[Fact]) -> dict[Fact, Step]:
        """The steps that lead to the goals, in an order that can be read from the top."""
        steps: dict[Fact, Step] = {}
        opened: dict[Fact, Inference | None] = {}
        pending = [(goal, False) for goal in reversed([*goals])]
        while pending:
            fact, is_ready = pending.pop()
            if is_ready and (inference := opened[fact]):
                premises = tuple(dict.fromkeys(map(self._statement, inference.premises)))
                name, axioms = inference.why
                steps[fact] = Step(self._statement(fact), name or RuleName.AND, premises, axioms)
            elif fact not in opened:
                direct = None if self._statement(fact) in self._told else self._inferences.of(fact)
                opened[fact] = inference = direct and self._grounds(direct, fact)
                if inference:
                    pending.append((fact, True))
                    pending.extend((premise, False) for premise in reversed(inference.premises))
        return steps

    def _grounds(self, inference: Inference, goal: Fact | None = None) -> Inference:
        def is_ground(fact: Fact) -> bool:
            return self._is_shown(plain := self._plain(fact)) and plain != goal

        flat = self._inferences.flattened(inference, is_ground)
        grounds = map(self._plain, flat.premises)  # ⊥(a) is no fact of an expansion, but it can be told
        return Inference(flat.why, tuple(fact for fact in grounds if self._is_shown(fact) or _has_label(fact, NOTHING)))

    def _told_behind(self, steps: Iterable[Step], more: Iterable[Statement]) -> tuple[Statement, ...]:
        used = [*(statement for step in steps for statement in (*step.axioms, *step.premises)), *more]
        return tuple(statement for statement in dict.fromkeys(used) if statement in self._told)

    def _plain(self, fact: Fact) -> Fact:
        """To the user, an etype that is being unpacked is simply that etype."""
        symbols = self._store.symbols
        if isinstance(fact, Member) and symbols.stances[fact.label] is Stance.UNPACKED:
            return Member(symbols.label(symbols.concepts[fact.label]), fact.node)
        return fact

    def _is_shown(self, fact: Fact) -> bool:
        symbols, hidden = self._store.symbols, self._run.hidden
        match fact:
            case Member(label, node):
                return is_literal(symbols.concepts.get(label)) and node not in hidden
            case Edge(role, source, target):
                return role in symbols.properties and source not in hidden and target not in hidden
            case Equal(first, second):
                return first != second and first not in hidden and second not in hidden

    def _statement(self, fact: Fact) -> Statement:
        symbols = self._store.symbols
        match fact:
            case Member(label, node) if isinstance(value := self._node(node), Value):
                return ValueInstance(symbols.concepts[label], value)
            case Member(label, node):
                return Instance(symbols.concepts[label], self._node(node))
            case Edge(role, source, target):
                return Relation(symbols.properties[role], self._node(source), self._node(target))
            case Equal(first, second):
                return Same((self._node(first), self._node(second)))

    def _node(self, node: int) -> Any:
        nodes = self._store.nodes
        return nodes[node] if node >= 0 else Anonymous(self._told.last_anonymous() + len(nodes) - node)

    def _fact(self, statement: Statement) -> Fact | None:
        """The shown fact that a statement is, if the run has it."""
        fact: Fact | None = None
        store, find = self._store, self._store.nodes.find
        match statement:
            case Instance(concept, entity):
                label, node = store.symbols.existing_label(concept), find(entity)
                if label is not None and node is not None and node in store.members[label]:
                    fact = Member(label, node)
            case Relation(prop, subject, target):
                role, one, other = store.symbols.role(prop), find(subject), find(target)
                if one is not None and other is not None and store.has_link(role, one, other):
                    fact = edge(role, one, other)
            case Same((first, second)):
                one, other = find(first), find(second)
                if one is not None and other is not None and store.representative(one) == store.representative(other):
                    fact = equal(one, other)
        return fact if fact and self._is_shown(fact) else None


def _has_label(fact: Fact, label: Label) -> bool:
    return isinstance(fact, Member) and fact.label == label


def _as_told(facts: tuple[Statement, ...], statements: Iterable[Statement]) -> tuple[Statement, ...]:
    """The rules read ¬r(a, b) as (∀r.¬{b})(a), and so clash on ¬{b}, which the user never wrote."""
    parts = {part for fact in facts for part in walk(fact)}
    for told in statements:
        ends = (form.object for form in core_forms(told) if isinstance(form, NegativeRelation))
        if any(Not(OneOf((end,))) in parts for end in ends) and (link := negation(told)):
            return link, told
    return facts
