"""The expansion of a knowledge base, as its users see it."""

import threading
from copy import copy
from functools import cached_property, partial
from itertools import chain
from typing import Any

from lode_rdf.expansion.memory.open_values import OPEN_VALUE, OpenValues
from lode_rdf.expansion.memory.questions import Questions
from lode_rdf.expansion.memory.saturation import Saturation
from lode_rdf.expansion.memory.tracing import Tracer
from lode_rdf.expansion.results import Clash, ClashError, Counts, Derivation, Step, Unused
from lode_rdf.expansion.rules.symbols import EVERYTHING, canonical, names_first
from lode_rdf.expansion.terminology import is_literal
from lode_rdf.logic.answer import Answer, Found, Query, Question
from lode_rdf.logic.concepts import Not
from lode_rdf.logic.conformance import conformed
from lode_rdf.logic.facts import Facts, Nodes
from lode_rdf.logic.names import TOP, Anonymous, Concept, Etype, Individual, Inverse
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Instance, Rule, Same, Statement
from lode_rdf.support.garbage import collector_paused
from lode_rdf.support.showable import Showable

_MOST_NAMED = 10


def expand(ontology: Ontology, *, full: bool = False, unique_names: bool = False) -> "Expansion":
    """Apply the course's rules or, with `full`, every rule that leaves no choice. A clash is reported, not raised."""
    with collector_paused():
        return Expansion(ontology.copy(), full=full, unique_names=unique_names)


class Expansion(Showable):
    """What was `told`, and all that the rules add to it.

    `facts` holds the atomic assertions, told or derived, and `negated` the ids of the entities with `¬A(a)`. Each of
    a set of `synonyms` has the facts of all. `cut` lists the anonymous entities at which a cycle was ended: they have
    their etypes, but no successors.
    """

    def __init__(self, told: Ontology, *, full: bool, unique_names: bool) -> None:
        self.told = told
        self.full = full
        self._lock = threading.RLock()  # a question adds its own rows to the run
        told.facts.nodes = Nodes(told.facts.nodes[:])  # others may add to the shared one, and a trace must number alike
        self._run = run = Saturation(told, full=full, unique_names=unique_names)
        self.facts = Facts(Nodes(run.store.nodes))
        self.facts.declared, self.facts.notes = told.facts.declared, told.facts.notes
        self.negated: dict[Etype, set[int]] = {}
        self._entities = run.store.members[EVERYTHING] - run.hidden
        self._collect_facts()
        nodes: list[Any] = self.facts.nodes
        groups = ([nodes[node] for node in group if node not in run.hidden] for group in run.store.synonyms.values())
        self.synonyms: list[tuple[Individual, ...]] = sorted(
            (tuple(sorted(group, key=names_first)) for group in groups if len(group) > 1), key=canonical
        )
        self.cut: list[Anonymous] = [nodes[node] for node in sorted(run.blocking.blocked - run.hidden)]

    @cached_property
    def ontology(self) -> Ontology:
        """All that was told, and the new facts."""
        with collector_paused():
            expanded = copy(self.told)
            expanded.facts = self.facts
            result = expanded.copy()
            result.compound.update(zip(self._new_compound, self._new_compound, strict=True))
            return result

    @cached_property
    def clash(self) -> Clash | None:
        with self._lock:
            return self._tracer.clash() if self._run.clash else None

    @cached_property
    def unused(self) -> list[Unused]:
        """The statements that the rules may not have drawn everything from."""
        compiler = self._run.compiler
        found = {each.statement: each for each in compiler.unused}
        with self._lock:
            values = OpenValues(self._run.store)
            on_values = ((each, OPEN_VALUE) for form, told in compiler.core if values.affect(form) for each in told)
            on_paths = ((each, "a path past a cut cycle") for each in compiler.paths.far_reaching())
            for statement, reason in chain(on_values, on_paths if self.cut else ()):
                found.setdefault(statement, Unused(statement, reason, partly=True))
        return [*found.values()]

    @cached_property
    def caveat(self) -> str | None:
        """The warning that goes with a result which the `unused` statements might have changed."""
        return caveat_of(self.unused, full=self.full)

    @cached_property
    def counts(self) -> Counts:
        anonymous = sum(type(self.facts.nodes[node]) is Anonymous for node in self._entities)
        links = sum(map(len, self.facts.links.values()))
        return Counts(len(self._entities), links, anonymous, len(self._new_facts) + len(self._new_compound))

    def added(self) -> list[Statement]:
        """The facts that were not told."""
        with collector_paused():
            return [*self._new_facts.assertions(), *self._new_compound]

    def trace(self) -> list[Step]:
        """Why each new fact was added. A step comes after those that it builds on."""
        with self._lock, collector_paused():
            return self._tracer.trace(self.added())

    def why(self, statement: Statement) -> Derivation | None:
        """How a fact of the expansion comes about. None if it is not one."""
        with self._lock:
            return self._tracer.derivation(conformed(statement))

    def ask(self, question: Question) -> Answer:
        with self._lock:
            return self._questions().ask(question)

    def find(self, query: Query) -> list[Found]:
        with self._lock:
            return self._questions().find(query)

    def caveat_for(self, query: Query) -> str | None:
        """The warning that goes with `find`, if the query itself is beyond the rules."""
        with self._lock:
            return self._questions().caveat(query)

    def holders(self, concept: Concept) -> set[int]:
        """The ids of the entities that are known to be in a concept: at least one of each set of synonyms."""
        with self._lock:
            return self._entities & self._run.holders(concept)

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(expand, full=self.full, unique_names=self._run.unique_names), (self.told,)

    def __str__(self) -> str:
        title = "Full expansion" if self.full else "Expansion"
        lines = [f"{title}: {self.counts}", *map(str, self.unused)]
        return "\n".join([*lines, str(self.clash)] if self.clash else lines)

    def _questions(self) -> Questions:
        if self.clash:
            raise ClashError(self.clash)
        return Questions(self.told, self._run)

    @cached_property
    def _tracer(self) -> Tracer:
        """Reasons cost time and memory, so the rules run a second time for those who want them."""
        with collector_paused():
            return Tracer(self.told, full=self.full, unique_names=self._run.unique_names)

    @cached_property
    def _new_facts(self) -> Facts:
        new, told = Facts(self.facts.nodes), self.told.facts
        new.members.update((etype, ids - told.members.get(etype, set())) for etype, ids in self.facts.members.items())
        new.links.update((prop, pairs - told.links.get(prop, set())) for prop, pairs in self.facts.links.items())
        return new

    @cached_property
    def _new_compound(self) -> list[Statement]:
        nodes: list[Any] = self.facts.nodes
        negations: dict[Concept, set[int]] = {Not(etype): set(ids) for etype, ids in self.negated.items()}
        for told in self.told.compound:  # cheaper than to look up each new one
            if isinstance(told, Instance) and told.concept in negations:
                negations[told.concept].discard(self.facts.nodes.intern(told.entity))
        denied = (Instance(negation, nodes[node]) for negation, ids in negations.items() for node in sorted(ids))
        equated = (Same((first, other)) for first, *others in self.synonyms for other in others)
        return [*denied, *(statement for statement in equated if statement not in self.told)]

    def _collect_facts(self) -> None:
        store, symbols, hidden = self._run.store, self._run.store.symbols, self._run.hidden
        for concept in sorted(set(filter(is_literal, symbols.concepts.values())), key=canonical):
            match concept, store.members[symbols.label(concept)] - hidden:
                case Etype() as etype, members if members:
                    self.facts.members[etype] = members
                case Not(Etype() as etype), members if members:
                    self.negated[etype] = members
        if told := self.told.facts.members.get(TOP):
            self.facts.members[TOP] = set(told)
        for prop, role in sorted(symbols.roles.items(), key=canonical):
            if (pairs := store.pairs[role]) and not isinstance(prop, Inverse):
                self.facts.links[prop] = set(filter(hidden.isdisjoint, pairs) if hidden else pairs)


def caveat_of(unused: list[Unused], *, full: bool) -> str | None:
    if not unused:
        return None
    rules_first = sorted(unused, key=lambda each: not isinstance(each.statement, Rule))
    named = "; ".join(f"{each.statement} ({each.reason})" for each in rules_first[:_MOST_NAMED])
    rest = len(rules_first) - _MOST_NAMED
    more = f"; and {rest:,} more, which `lode expand{' --full' * full}` lists" if rest > 0 else ""
    return f"the {'full ' * full}expansion may miss facts, as it skipped all or part of: {named}{more}"
