"""Knowledge bases that leave no choice, thick with cycles."""

from generators.knowledge import COMPOSITE, ENTITIES, FEATURES, INTEGER, PROPERTIES, VALUES, Knowledge
from lode_rdf.logic.concepts import And, AtMost, HasSelf, HasValue, Not, OneOf, Only, Or, Some
from lode_rdf.logic.names import DEFAULT_NAMESPACE, TOP, XSD, Anonymous, Dtype, Entity, Value
from lode_rdf.logic.statements import (
    Chain,
    Characteristic,
    Disjointness,
    Equivalence,
    Inclusion,
    Instance,
    Key,
    Relation,
    Same,
    Trait,
)

RESPELLED = [Value("01", INTEGER), Value("2.0", Dtype(XSD + "decimal"))]


class Horn(Knowledge):
    """`concept` is what may stand on the right of ⊑, and `condition` what may stand on the left."""

    def __init__(self, seed, features=FEATURES - {"rules", "universal"}, **options):
        super().__init__(seed, features, **options)

    def knowledge_base(self):
        """Enough axioms for cycles, and enough properties and facts for them to bear on."""
        some = self.random.randint
        makers = [self.class_axiom] * some(3, 7) + [self.property_axiom] * some(1, 5) + [self.assertion] * some(1, 4)
        return [*(make() for make in makers), *self.statements(3)]

    def value(self):
        return self.pick([*VALUES, *RESPELLED])

    def concept(self, depth=2):
        if depth == 0 or self.random.random() < 0.25:
            return self.etype()

        def inner():
            return self.concept(depth - 1)

        return self._one_of(
            (None, 1, lambda: Not(self.etype())),
            (None, 3, lambda: And(self._two(inner, inner))),
            (None, 1, lambda: Or((Not(self.condition(depth - 1)), inner()))),
            (None, 12, lambda: Some(self.role(), inner())),
            (None, 6, lambda: Only(self.role(), inner())),
            ("counting", 2, lambda: AtMost(1, self.simple_role(), self.pick([TOP, self.etype()]))),
            ("nominals", 1, lambda: OneOf([self.entity()])),
            ("nominals", 2, lambda: HasValue(self.role(), self.entity())),
            ("self", 1, lambda: HasSelf(self.simple_role())),
            ("data", 1, lambda: Only(self.attribute(), self.data_range())),
            ("data", 2, lambda: HasValue(self.attribute(), self.value())),
        )

    def condition(self, depth=2):
        if depth == 0 or self.random.random() < 0.25:
            return self.etype()

        def inner():
            return self.condition(depth - 1)

        return self._one_of(
            (None, 4, lambda: self.pick([And, Or])(self._two(inner, inner))),
            (None, 8, lambda: Some(self.role(), inner())),
            (None, 2, lambda: Some(self.role(), TOP)),
            ("nominals", 1, lambda: OneOf(self.random.sample(ENTITIES, self.random.randint(1, 2)))),
            ("nominals", 1, lambda: HasValue(self.role(), self.entity())),
            ("self", 1, lambda: HasSelf(self.simple_role())),
            ("data", 2, lambda: Some(self.attribute(), self.data_range())),
            ("data", 1, lambda: HasValue(self.attribute(), self.value())),
        )

    def class_axiom(self):
        def differentia():
            return And((self.etype(), Some(self.role(), self.etype())))

        return self._one_of(
            (None, 6, lambda: Inclusion(self.etype(), self.concept())),
            (None, 6, lambda: Inclusion(self.etype(), Some(self.role(), self.concept(1)))),
            (None, 8, lambda: Inclusion(self.condition(), self.concept(1))),
            (None, 3, lambda: Equivalence((self.etype(), differentia()))),
            (None, 1, lambda: Disjointness(self._two(self.etype, lambda: self.condition(1)))),
        )

    def property_axiom(self):
        """More of what matters below a cut: long chains, and successors that merge."""
        return self._one_of(
            (None, 8, super().property_axiom),
            ("chains", 1, lambda: Chain(tuple(self.simple_role() for _ in range(self.pick([3, 4]))), COMPOSITE)),
            ("counting", 1, lambda: Characteristic(Trait.FUNCTIONAL, self.simple_role())),
        )

    def key(self):
        return Key(self.pick([self.condition(1), TOP]), super().key().operands)


def crowded(horn):
    """A knowledge base with facts about more entities than its statements name, so that some are alike."""
    others = [*(Entity(f"{DEFAULT_NAMESPACE}e{number}") for number in range(6)), Anonymous(1)]

    def entity():
        return horn.pick([*ENTITIES, *others, *others])

    makers = [
        *[lambda: Instance(horn.etype(), entity())] * 5,
        *[lambda: Relation(horn.pick(PROPERTIES), entity(), entity())] * 8,
        *[lambda: Relation(horn.attribute(), entity(), horn.value())] * 3 * ("data" in horn.features),
        *[lambda: Same(horn.random.sample(others, 2))] * ("equality" in horn.features),
    ]
    return [*horn.knowledge_base(), *(horn.pick(makers)() for _ in range(horn.random.randint(4, 14)))]
