"""The entities. Each stands in a shared context, and moves to a narrower one when a neighbour tells it something."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from lode_rdf.horn.axioms import INCOMPLETE, NOTHING, THING, Atom, Limit
from lode_rdf.horn.contexts import Context
from lode_rdf.horn.labels import Label, image
from lode_rdf.horn.normalization import Normalizer
from lode_rdf.horn.saturation import Saturation, links_back
from lode_rdf.logic import statements as s
from lode_rdf.logic.concepts import HasValue, Not
from lode_rdf.logic.core import CoreForm, Lowered, Provenance
from lode_rdf.logic.facts import Facts
from lode_rdf.logic.graphs import components
from lode_rdf.logic.names import Attribute, Entity, Individual, Node
from lode_rdf.support.deadline import Deadline


class ABox:
    """Each group of told synonyms has a number. Two groups that a ≤1 would make one are a gap."""

    def __init__(
        self,
        normalizer: Normalizer,
        individuals: Sequence[Individual],
        facts: Facts,
        assertions: Sequence[Lowered],
        *,
        unique_names: bool,
        deadline: Deadline,
    ) -> None:
        """Everything that the facts and the other assertions mention is among the individuals."""
        same = (list(form.operands) for form, _ in assertions if isinstance(form, s.Same))
        self.groups = [*components([*([each] for each in individuals), *same])]
        self._unused: list[Provenance] = []
        self._normalizer = normalizer
        self._number: dict[Node, int] = {each: number for number, group in enumerate(self.groups) for each in group}
        self._has_clash = unique_names and bool(self.synonyms)
        self._told: list[set[Atom]] = [{normalizer.entity} for _ in self.groups]
        self._neighbours: list[dict[int, Label]] = [{} for _ in self.groups]

        facts = facts.including(form for form, _ in assertions if isinstance(form, s.Relation))
        for form, told in assertions:
            normalizer.told = told
            self._assert(form, told)
        self._tell_atoms(facts)
        self._saturation = Saturation(normalizer.axioms, deadline)  # only here are the axioms all there
        self._link(facts)
        self._thing, *_ = self._saturation.of_atoms([THING, *set[Atom]().union(*self._told)])
        self.contexts = [self._saturation.extended(self._thing, atoms) for atoms in self._told]
        self._propagate(deadline)

    @property
    def synonyms(self) -> list[list[Entity]]:
        groups = ([each for each in group if isinstance(each, Entity)] for group in self.groups if len(group) > 1)
        return [group for group in groups if len(group) > 1]

    @property
    def is_consistent(self) -> bool | None:
        """None where no clash was found, but a gap may hide one."""
        contexts = {self._thing, *self.contexts}
        if self._has_clash or any(NOTHING in each.subsumers for each in contexts):
            return False
        has_gap = self._unused or any(INCOMPLETE in each.subsumers for each in contexts)
        return None if has_gap else True

    def gaps(self) -> list[Provenance]:
        return [*self._saturation.gaps(), *self._unused]

    def _assert(self, form: CoreForm, told: Provenance) -> None:
        match form:
            case s.Instance(concept, entity):
                self._told[self._number[entity]].add(self._normalizer.below(concept))
            case s.NegativeRelation(prop, subject, target):
                self._assert(s.Instance(Not(HasValue(prop, target)), subject), told)
            case s.Different(entities):
                self._has_clash |= len({self._number[each] for each in entities}) < len(entities)
            case s.ValueInstance():
                self._unused.append(told)

    def _tell_atoms(self, facts: Facts) -> None:
        normalizer, number = self._normalizer, self._number
        nodes: list[Any] = facts.nodes
        for etype, members in facts.members.items():
            atom = normalizer.atom(etype)
            for member in members:
                self._told[number[nodes[member]]].add(atom)
        for individual, atom in normalizer.nominals.items():
            if individual in number:
                self._told[number[individual]].add(atom)
        tables = ((prop, pairs) for prop, pairs in facts.links.items() if isinstance(prop, Attribute))
        values = ((prop, number[nodes[subject]], nodes[value]) for prop, pairs in tables for subject, value in pairs)
        for subject, atom in normalizer.attributes.told(values):
            self._told[subject].add(atom)

    def _link(self, facts: Facts) -> None:
        for prop, pairs in facts.links.items():
            if not isinstance(prop, Attribute):
                label = self._saturation.labels[prop]
                for subject, target in pairs:
                    self._add_label(self._number[facts.nodes[subject]], self._number[facts.nodes[target]], label)

    def _add_label(self, source: int, target: int, label: Label) -> None:
        for start, end, added in (source, target, label), (target, source, label.inverse):
            self._neighbours[start][end] = added & self._neighbours[start].get(end, added)

    def _propagate(self, deadline: Deadline) -> None:
        """Round by round, so that an entity with many neighbours hears from all before it speaks again."""
        contexts, changed = self.contexts, set(range(len(self.groups)))
        said: dict[tuple[Context, Label], set[Atom]] = {}
        while changed and not self._has_clash:
            news: defaultdict[int, set[Atom]] = defaultdict(set)
            relabelled: set[int] = set()
            for source in deadline.watched(changed):
                for target, label in self._neighbours[source].items():
                    if (key := (contexts[source], label)) not in said:
                        said[key] = image(label.universals, contexts[source].subsumers)
                    news[target] |= said[key]  # R3 and R4
                    self._has_clash |= label.is_empty
                    if source == target:
                        news[target].update(map(self._normalizer.axioms.loop, label.roles))
                    if label.limits or label.inverse.limits:
                        relabelled.update(self._merge(source, target, news))
            changed = relabelled
            for number, atoms in news.items():
                if (narrowed := self._saturation.extended(contexts[number], atoms)) is not contexts[number]:
                    contexts[number] = narrowed
                    changed.add(number)
        self._unused += (limit.told for number in range(len(self.groups)) for limit in self._exceeded_limits(number))

    def _merge(self, one: int, other: int, news: defaultdict[int, set[Atom]]) -> Iterator[int]:
        """R6, both ways: a successor that can only be a neighbour. It gives the entities whose link has changed."""
        for source, target in (one, other), (other, one):
            label = self._neighbours[source][target]
            for back, itself in links_back(self.contexts[source].subsumers, label, self.contexts[target]):
                news[source].update(itself.core)
                self._add_label(target, source, back)
            if self._neighbours[source][target] is not label:
                yield from (source, target)

    def _exceeded_limits(self, source: int) -> list[Limit]:
        counted = Counter(
            limit
            for target, label in self._neighbours[source].items()
            for limit in label.limits
            if limit.premise in self.contexts[source].subsumers and limit.filler in self.contexts[target].subsumers
        )
        return [limit for limit, count in counted.items() if count > 1]
