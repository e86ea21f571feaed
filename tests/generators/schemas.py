"""TBoxes with enough etypes to have a taxonomy: in Horn-SRIQ, or mixed with a few statements of any kind."""

from generators.horn import Horn
from generators.knowledge import COMPOSITE, FEATURES, SIMPLE, Knowledge
from lode_rdf.logic.concepts import And, AtLeast, AtMost, Only, Some
from lode_rdf.logic.names import DEFAULT_NAMESPACE, TOP, Etype, ObjectProperty, inverse
from lode_rdf.logic.statements import Chain, Characteristic, Equivalence, Inclusion, SubProperty, Trait

MORE_ETYPES = [Etype(DEFAULT_NAMESPACE + word) for word in "ABCDEFGHIJKL"]
OUTER = ObjectProperty(DEFAULT_NAMESPACE + "u")  # above the composite property, and counted by nothing
HORN_SRIQ = frozenset(["inverses", "counting", "traits", "chains"])


class Schema(Horn):
    def __init__(self, seed, features=HORN_SRIQ, **options):
        super().__init__(seed, features, **options)
        self.etypes = MORE_ETYPES[: self.random.randint(5, len(MORE_ETYPES))]
        self.roles = self.pick([SIMPLE[:1], SIMPLE, [*SIMPLE, COMPOSITE], [*SIMPLE, COMPOSITE, OUTER], [COMPOSITE]])

    def tbox(self):
        some = self.random.randint
        makers = [self.class_axiom] * some(3, len(self.etypes)) + [self.property_axiom] * some(0, 4)
        patterns = self.random.choices([self.definition, self.siblings, self.round_trip, self.paths], k=some(1, 5))
        return [*(make() for make in makers), *(each for pattern in patterns for each in pattern())]

    def with_entities(self):
        return [*self.tbox(), *(self.assertion() for _ in range(self.random.randint(1, 6)))]

    def mixed(self):
        anything = Knowledge(self.random.random(), FEATURES)
        anything.etype = self.etype
        return [*self.pick([self.tbox, self.with_entities])(), *anything.statements(self.random.randint(1, 4))]

    def etype(self):
        return self.pick(self.etypes)

    def role(self, among=None):
        return super().role(among or self.roles)

    def definition(self):
        return [Equivalence((self.etype(), And((self.etype(), Some(self.role(), self.etype())))))]

    def siblings(self):
        """Two successors that a ≤1 may make one, and a way to tell if it does."""
        parent, first, second, counted = self.random.sample(self.etypes, 4)
        role = self.simple_role()
        return [
            Inclusion(parent, self.pick([Some(role, first)] * 5 + [AtLeast(self.pick([2, 3]), role, first)])),
            Inclusion(self._often(parent), Some(self.pick([role, role, self.simple_role()]), second)),
            self._limit(parent, role, counted),
            Inclusion(Some(self.pick([role, self.role()]), And((first, second))), self.etype()),
            *(Inclusion(each, counted) for each in (first, second) if self.random.random() < 0.4),
        ]

    def round_trip(self):
        """A successor's successor that a ≤1 may make the start."""
        start, middle, end, counted = self.random.sample(self.etypes, 4)
        role, back = self.simple_role(), self.simple_role()
        return [
            Inclusion(start, Some(inverse(role), middle)),
            Inclusion(self._often(middle), Some(self.pick([role, back]), end)),
            self._limit(middle, role, counted),
            *[SubProperty(back, role)] * (self.random.random() < 0.5),
            *(Inclusion(each, counted) for each in (start, end) if self.random.random() < 0.4),
            Inclusion(self.pick([Some(inverse(back), middle), self.condition(1)]), self.etype()),
        ]

    def paths(self):
        """One automaton within another, and a path for it."""
        step = self.simple_role()
        steps = self.pick([(COMPOSITE, step), (step, COMPOSITE), (OUTER, COMPOSITE), (step, OUTER), (OUTER, OUTER)])
        return [
            Chain(steps, OUTER),
            self.pick([Characteristic(Trait.TRANSITIVE, COMPOSITE), SubProperty(self.role([COMPOSITE]), OUTER)]),
            Inclusion(self.etype(), Some(steps[0], self.pick([self.etype(), Some(steps[1], self.etype())]))),
            self.pick(
                [Inclusion(Some(OUTER, self.etype()), self.etype()), Inclusion(self.etype(), Only(OUTER, self.etype()))]
            ),
        ]

    def _limit(self, etype, role, counted):
        return Inclusion(self.pick([TOP, self._often(etype)]), AtMost(1, role, self.pick([TOP, counted])))

    def _often(self, etype):
        return self.pick([etype, etype, self.etype()])
