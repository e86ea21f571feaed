"""What the RBox means where links are not spelled out: rows that follow its automata, and how far its chains reach."""

import math
from collections.abc import Iterator
from functools import cached_property
from itertools import chain, combinations

from lode_rdf.expansion.results import RuleName
from lode_rdf.expansion.rules.concept_rules import ConceptRules
from lode_rdf.expansion.rules.rows import AtMostOne, Implies, LinksTo, Nominal, Source, Universal, Why
from lode_rdf.expansion.rules.symbols import EVERYTHING, Label, names_first
from lode_rdf.logic.concepts import OneOf, Some
from lode_rdf.logic.graphs import trails
from lode_rdf.logic.names import Attribute, Node, ObjectProperty, Property, Role, Value, inverse
from lode_rdf.logic.rbox import Path, RBox, State
from lode_rdf.logic.statements import Statement

_DEEPEST_DETOUR = 4  # each further level multiplies the anonymous entities of a cyclic TBox


class Paths:
    def __init__(self, concepts: ConceptRules, rbox: RBox) -> None:
        self.rbox = rbox
        self._concepts, self._table, self._symbols = concepts, concepts.table, concepts.table.symbols
        self._rows_seen = 0
        self._start_states: dict[tuple[Role, Label], Label] = {}
        self._spans: dict[tuple[Role, int], int] = {}
        self._lengths: dict[Role, float] = {}

    @cached_property
    def mergeable(self) -> set[Property]:
        """The roles whose successors may have to be merged."""
        limited = (self._symbols.properties[row.role] for row in self._table.rows if isinstance(row, AtMostOne))
        return {sub for role in limited for sub in self.rbox.hierarchy.below(role)}

    def add_automata(self) -> bool:
        """Make each ∀, domain and range of a composite role go along its paths. False if no row has come since."""
        if self._rows_seen == len(self._table.rows):
            return False
        if not self._rows_seen:
            self._link_to_nominals()
        for row in self._table.rows[self._rows_seen :]:
            if isinstance(row, Universal | Source) and (role := self._symbols.properties[row.role]) in self._composite:
                goal = self._symbols.unnamed_label()  # so that the trace names the rule
                self._table.add(Implies(row.why, goal, row.filler if isinstance(row, Universal) else row.result))
                label, way = (row.label, role) if isinstance(row, Universal) else (EVERYTHING, inverse(role))
                self._table.add(Implies(Why(), label, self._start_state(way, goal)))
        self._rows_seen = len(self._table.rows)
        return True

    def deepest_detour(self) -> int:
        """How many links a chain can go out along before it comes back the same way, as parent ∘ parent⁻ does."""
        returning = filter(self._turns_back, chain.from_iterable(self.rbox.chains.values()))
        return max((self._span(steps, _DEEPEST_DETOUR) // 2 for steps in returning), default=0)

    def far_reaching(self) -> Iterator[Statement]:
        """The chains that may join two told entities by a path deeper than that: out and back, or by a nominal."""
        depth, has_nominals = self.deepest_detour(), bool(self.nominals())
        for role, chains in self.rbox.chains.items():
            # If a role is merely transitive, each part of a path is a link of it too, so a detour can be left out.
            if any(steps != (sub, sub) for sub, steps in self._chains_below(role)):
                for steps, told in chains.items():
                    length = sum(map(self._longest_path, steps))
                    if (has_nominals and length > 2) or (length > 2 * depth + 1 and self._turns_back(steps)):
                        yield from told

    @cached_property
    def _composite(self) -> set[Role]:
        return {role for role in self.rbox.composite if not isinstance(role, Attribute)}

    def _start_state(self, role: Role, goal: Label, within: frozenset[Role] = frozenset()) -> Label:
        """A label that hands `goal` to the end of every path that implies the role. Each state is a label."""
        if (known := self._start_states.get((role, goal))) is not None:
            return known
        add, symbols = self._table.add, self._symbols
        start = self._start_states[role, goal] = symbols.unnamed_label()
        if role in within or role not in self._composite:  # only an irregular chain leads back into its own role
            add(Universal(Why(), start, symbols.role(role), goal))
            return start
        states = {State.START: start, State.END: symbols.unnamed_label()}
        add(Universal(Why(), start, symbols.role(role), states[State.END]))
        add(Implies(Why(), states[State.END], goal))
        for source, path, target, told in self.rbox.automaton(role):
            onward = states[target]
            for step in reversed(path):
                onward = self._start_state(step, onward, within | {role})
            add(Implies(Why(None, told), states[source], onward))
        return start

    def _link_to_nominals(self) -> None:
        """A path that is not spelled out can still end at a named entity, and then it is a link."""
        nominals = sorted(self.nominals(), key=names_first)
        for prop in [*self._symbols.roles]:
            for nominal in nominals if isinstance(prop, ObjectProperty) and prop in self._composite else ():
                for way in _both_ways(prop):
                    label = self._concepts.recognise(Some(way, OneOf((nominal,))))
                    self._table.add(LinksTo(Why(RuleName.CHAIN), label, self._symbols.role(way), nominal))

    def nominals(self) -> set[Node]:
        """The told entities that a rule can lead to from anywhere."""
        targets = {row.target for row in self._table.rows if isinstance(row, LinksTo) and row.target}
        targets.update(row.entity for row in self._table.rows if isinstance(row, Nominal))
        return {node for node in targets if not isinstance(node, Value)}

    def _chains_below(self, role: Property) -> Iterator[tuple[Property, Path]]:
        return ((sub, steps) for sub in self.rbox.hierarchy.below(role) for steps in self.rbox.chains.get(sub, ()))

    def _longest_path(self, role: Role) -> float:
        if role not in self._lengths:
            self._lengths[role] = math.inf  # which stands if the role is part of its own paths
            lengths = (sum(map(self._longest_path, steps)) for _, steps in self._chains_below(role))
            self._lengths[role] = max(lengths, default=1)
        return self._lengths[role]

    def _turns_back(self, steps: Path) -> bool:
        """Whether two steps can go over one link in opposite directions. Merging can make one link of any two."""
        mergeable = {way for role in self.mergeable for way in _both_ways(role)}
        return any(
            any(_both_ways(role)[-1] in out for role in back) or (out & mergeable and back & mergeable)
            for out, back in combinations(map(self._ingredients, steps), 2)
        )

    def _ingredients(self, role: Role) -> set[Property]:
        """The roles whose links can be part of a path that implies this one."""
        children, chains = self.rbox.hierarchy.children, self.rbox.chains
        start: list[Property] = [role]
        return set(trails(start, lambda whole: chain(children.get(whole, ()), *chains.get(whole, ()))))

    def _span(self, steps: Path, nesting: int) -> int:
        """The most links that the steps stand for, if no role is taken apart into itself."""
        for role in steps if nesting else ():
            if (role, nesting) not in self._spans:
                spans = (self._span(path, nesting - 1) for sub, path in self._chains_below(role) if sub not in path)
                self._spans[role, nesting] = max(spans, default=1)
        return min(sum(self._spans.get((role, nesting), 1) for role in steps), 2 * _DEEPEST_DETOUR)


def _both_ways(prop: Property) -> tuple[Property, ...]:
    return (prop,) if isinstance(prop, Attribute) else (prop, inverse(prop))
