"""The calculus with its shortcuts, beside the same rules applied blindly."""

from itertools import combinations

import pytest
from generators.knowledge import declared
from generators.redrawing import assume, redrawn
from generators.schemas import Schema

from lode_rdf.horn.axioms import INCOMPLETE, NOTHING, THING
from lode_rdf.horn.classifier import Classifier
from lode_rdf.horn.labels import Labels
from lode_rdf.horn.saturation import Saturation
from lode_rdf.support.deadline import Deadline

_MOST_CONTEXTS, _MOST_LINKS = 80, 25


class Blind:
    """Nothing is inherited, no link is replaced, and every atom that reaches a successor goes into its core."""

    def __init__(self, axioms, atoms):
        self.axioms, self.labels = axioms, Labels(axioms)
        self.subsumers, self.links = {}, {}
        for atom in atoms:
            self.context({atom})
        size = 0
        while size != (size := sum(map(len, (*self.subsumers.values(), *self.links.values())))):
            for core in [*self.subsumers]:
                self.apply_rules(self.subsumers[core], self.links[core])

    def context(self, atoms):
        core = frozenset(atoms)
        self.subsumers.setdefault(core, {THING, *core})
        self.links.setdefault(core, set())
        assume(len(self.subsumers) < _MOST_CONTEXTS)
        return core

    def apply_rules(self, known, links):
        if NOTHING in known:
            return
        assume(len(links) < _MOST_LINKS)
        for atom in [*known]:
            known.update(self.axioms.told[atom])
            known.update(*(both for other, both in self.axioms.conjunctions.get(atom, {}).items() if other in known))
            links.update(
                (self.labels[role], self.context({end})) for role, end in self.axioms.existentials.get(atom, ())
            )
        for label, core in [*links]:
            known |= self.subsumers[core] & {NOTHING, INCOMPLETE} | ({NOTHING} if label.is_empty else set())
            links.add((label, self.context(core | self.along(label, known))))
            known |= self.along(label.inverse, self.subsumers[core])
            for limit in label.inverse.limits:
                if limit.premise in self.subsumers[core] and limit.filler in known:
                    for back, itself in self.counted(limit, self.links[core]):
                        known |= itself
                        links.add((label & back.inverse, core))
        for limit in {limit for label, _ in links for limit in label.limits if limit.premise in known}:
            for (one, first), (other, second) in combinations(self.counted(limit, links), 2):
                links.add((one & other, self.context(first | second)))

    def along(self, label, atoms):
        return {there for here in atoms for there in label.universals.get(here, ())}

    def counted(self, limit, links):
        return [
            (label, core) for label, core in links if limit in label.limits and limit.filler in self.subsumers[core]
        ]


@pytest.mark.oracle(seeds=60)
@redrawn
def test_inherited_contexts_and_replaced_links(seed):
    schema = Schema(seed, focus=["inverses"])
    told = schema.tbox()
    normalizer = Classifier(declared(told), unique_names=False, deadline=Deadline())._normalizer
    atoms = [*map(normalizer.atom, schema.etypes)]
    schema.random.shuffle(atoms)
    contexts = Saturation(normalizer.axioms, Deadline(10)).of_atoms(atoms)
    assume(any(context.links for context in contexts))
    expected = Blind(normalizer.axioms, atoms).subsumers

    def plainly(subsumers):
        return {NOTHING} if NOTHING in subsumers else set(subsumers)

    for atom, context in zip(atoms, contexts, strict=True):
        assert plainly(context.subsumers) == plainly(expected[frozenset([atom])]), "; ".join(map(str, told))
