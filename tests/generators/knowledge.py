"""Small OWL 2 DL knowledge bases over a few names, dense enough for things to follow from them, and questions."""

from itertools import product
from random import Random

from lode_rdf.logic.concepts import (
    And,
    AtLeast,
    AtMost,
    Exactly,
    Facet,
    HasSelf,
    HasValue,
    Not,
    OneOf,
    Only,
    Or,
    Restricted,
    Some,
    is_data_range,
)
from lode_rdf.logic.expression import parts, substitute
from lode_rdf.logic.names import (
    BOTTOM,
    DATA,
    DEFAULT_NAMESPACE,
    EMPTY_PROPERTY,
    STRING,
    TOP,
    UNIVERSAL,
    VARIABLE_NAMESPACE,
    XSD,
    Attribute,
    Concept,
    Dtype,
    Entity,
    Etype,
    Inverse,
    ObjectProperty,
    Value,
    Variable,
)
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import (
    Chain,
    Characteristic,
    Declaration,
    Different,
    Disjointness,
    DisjointProperties,
    DisjointUnion,
    Domain,
    Equivalence,
    EquivalentProperties,
    Inclusion,
    Instance,
    InverseProperties,
    Key,
    Link,
    NegativeRelation,
    Range,
    Relation,
    Rule,
    Same,
    SubProperty,
    Trait,
    ValueInstance,
)

ETYPES = [Etype(DEFAULT_NAMESPACE + word) for word in "ABCD"]
ENTITIES = [Entity(DEFAULT_NAMESPACE + word) for word in "abc"]
SIMPLE = [ObjectProperty(DEFAULT_NAMESPACE + word) for word in "rs"]
COMPOSITE = ObjectProperty(DEFAULT_NAMESPACE + "t")  # never counted and never below another, so all is OWL 2 DL
PROPERTIES = [*SIMPLE, COMPOSITE]
ATTRIBUTES = [Attribute(DEFAULT_NAMESPACE + word) for word in "de"]
INTEGER = Dtype(XSD + "integer")
NUMBERS = [Value(str(number), INTEGER) for number in range(1, 5)]
VALUES = [*NUMBERS, Value("x")]
NAMES = [*ETYPES, *ENTITIES, *PROPERTIES, *ATTRIBUTES]
ATOMS = [
    *(Instance(*pair) for pair in product(ETYPES, ENTITIES)),
    *(Relation(*triple) for triple in product(PROPERTIES, ENTITIES, ENTITIES)),
    *(Relation(*triple) for triple in product(ATTRIBUTES, ENTITIES, VALUES)),
]

# What there is beyond ALC with assertions, domains, ranges and sub-properties.
FEATURES = frozenset(
    ["inverses", "counting", "nominals", "self", "traits", "chains", "equality", "data", "keys", "rules", "universal"]
)

_BOUNDS = [XSD + word for word in ("minInclusive", "minExclusive", "maxInclusive", "maxExclusive")]
_X, _Y, _Z, _V = (Variable(VARIABLE_NAMESPACE + word) for word in "xyzv")


def declared(statements):
    """An ontology that knows every name that a question may use."""
    return Ontology([*statements, *map(Declaration, NAMES)])


def _is_composite(part):
    return isinstance(part, Concept) and not isinstance(part, Etype) and not is_data_range(part)


class Knowledge:
    """Makes statements with two in three of the `features`, and with one or two of them far more often.

    Faults lie where two uses of a construct meet, which is rare among all constructs. `focus` chooses those that do.
    """

    def __init__(self, seed, features=FEATURES, *, focus=None):
        self.random = Random(seed)
        self.pick = self.random.choice
        features = sorted(features)
        self.focus = set(self.random.choices(features or [""], k=2) if focus is None else focus)
        self.features = {each for each in features if self.random.random() < 2 / 3} | self.focus

    def statements(self, count=7):
        return [self.statement() for _ in range(count)]

    def statement(self):
        return self._one_of(
            (None, 5, self.class_axiom),
            (None, 3, self.property_axiom),
            (None, 6, self.assertion),
            ("data", 2, self.attribute_axiom),
            ("keys", 1, self.key),
            ("rules", 1, self.rule),
        )

    def question(self):
        """A statement, or now and then a concept."""
        return self._one_of((None, 6, self.statement), (None, 1, self.concept))

    def question_near(self, told):
        """About a variation on a told concept, which what was told is more likely to bear on."""
        concepts = [part for each in told if not isinstance(each, Rule) for part in parts(each) if _is_composite(part)]
        if not concepts:
            return self.question()

        def changed(part):
            choices = next((each for each in (NUMBERS, ENTITIES) if part in each), None)
            return choices and self.pick(choices)

        varied = substitute(self.pick(concepts), changed)
        varied = self.pick([varied, Not(varied)])
        return self.pick([Instance(varied, self.entity()), Inclusion(self.etype(), varied)])

    def role(self, among=PROPERTIES):
        chosen = self.pick(among)
        return Inverse(chosen) if "inverses" in self.features and self.random.random() < 0.25 else chosen

    def simple_role(self):
        return self.role(SIMPLE)

    def etype(self):
        return self.pick(ETYPES)

    def entity(self):
        return self.pick(ENTITIES)

    def attribute(self):
        return self.pick([ATTRIBUTES[0], *ATTRIBUTES])

    def value(self):
        return self.pick(VALUES)

    def data_range(self, depth=1):
        def bounded():
            bounds = self.random.sample(_BOUNDS, self.random.randint(1, 2))
            return Restricted(INTEGER, [Facet(bound, self.pick(NUMBERS)) for bound in bounds])

        def junction():
            first, second = self.data_range(depth - 1), self.data_range(depth - 1)
            return first if first == second else self.pick([And, Or])((first, second))

        return self._one_of(
            (None, 2, lambda: self.pick([INTEGER, INTEGER, STRING, DATA])),
            (None, 4, bounded),
            (None, 2, lambda: OneOf(self.random.sample(VALUES, self.random.randint(1, 2)))),
            (None, depth, lambda: Not(self.data_range(depth - 1))),
            (None, 2 * depth, junction),
        )

    def concept(self, depth=2):
        if depth == 0 or self.random.random() < 0.35:
            return self.pick([*ETYPES * 4, TOP, BOTTOM])

        def inner():
            return self.concept(depth - 1)

        def junction():
            first, second = inner(), inner()
            return first if first == second else self.pick([And, Or])((first, second))

        def counted(prop, filler):
            return self.pick([AtLeast, AtLeast, AtMost, AtMost, Exactly])(self.random.randrange(3), prop, filler)

        return self._one_of(
            (None, 4, lambda: Not(inner())),
            (None, 8, junction),
            (None, 8, lambda: self.pick([Some, Only])(self.role(), inner())),
            ("counting", 4, lambda: counted(self.simple_role(), inner())),
            ("nominals", 3, lambda: OneOf(self.random.sample(ENTITIES, self.random.randint(1, 2)))),
            ("nominals", 2, lambda: HasValue(self.role(), self.entity())),
            ("self", 2, lambda: HasSelf(self.simple_role())),
            ("data", 5, lambda: self.pick([Some, Some, Only])(self.attribute(), self.data_range())),
            ("data", 1, lambda: HasValue(self.attribute(), self.value())),
            ("data", "counting" in self.features, lambda: counted(self.attribute(), self.data_range())),
            ("universal", 1, lambda: self.pick([Some, Only])(self.pick([UNIVERSAL, EMPTY_PROPERTY]), inner())),
        )

    def class_axiom(self):
        return self._one_of(
            (None, 8, lambda: Inclusion(self.etype(), self.concept())),
            (None, 4, lambda: Inclusion(self.concept(1), self.concept())),
            (None, 4, lambda: Equivalence(self._two(self.etype, self.concept))),
            (None, 2, lambda: Disjointness(self._two(self.etype, lambda: self.concept(1)))),
            (None, 1, lambda: DisjointUnion(self.etype(), self._two(self.etype, lambda: self.concept(1)))),
        )

    def property_axiom(self):
        def chain():
            ends = [COMPOSITE, self.simple_role()]
            steps = self.pick([ends, ends[::-1], [self.simple_role(), self.simple_role()]])
            return Chain(tuple(steps), COMPOSITE)

        simple_traits = [trait for trait in Trait if trait is not Trait.TRANSITIVE]
        return self._one_of(
            (None, 4, lambda: SubProperty(self.simple_role(), self.role())),
            (None, 1, lambda: EquivalentProperties(self._two(self.simple_role, self.simple_role))),
            (None, 4, lambda: self.pick([Domain, Range])(self.role(), self.concept(1))),
            (None, 1, lambda: Link(self.pick(PROPERTIES), self.etype(), self.etype())),
            ("inverses", 1, lambda: InverseProperties(SIMPLE)),
            ("traits", 5, lambda: Characteristic(self.pick(simple_traits), self.simple_role())),
            ("traits", 1, lambda: Characteristic(self.pick([Trait.SYMMETRIC, Trait.REFLEXIVE]), COMPOSITE)),
            ("traits", 1, lambda: DisjointProperties(self._two(self.simple_role, self.simple_role))),
            ("chains", 3, lambda: Characteristic(Trait.TRANSITIVE, COMPOSITE)),
            ("chains", 4, chain),
        )

    def attribute_axiom(self):
        return self._one_of(
            (None, 3, lambda: Characteristic(Trait.FUNCTIONAL, self.attribute())),
            (None, 2, lambda: Range(self.attribute(), self.data_range())),
            (None, 1, lambda: Domain(self.attribute(), self.concept(1))),
            (None, 2, lambda: SubProperty(*self.random.sample(ATTRIBUTES, 2))),
            (None, 1, lambda: DisjointProperties(ATTRIBUTES)),
        )

    def assertion(self):
        return self._one_of(
            (None, 4, lambda: Instance(self.etype(), self.entity())),
            (None, 5, lambda: Instance(self.concept(), self.entity())),
            (None, 7, lambda: Relation(self.role(), self.entity(), self.entity())),
            (None, 1, lambda: NegativeRelation(self.role(), self.entity(), self.entity())),
            ("equality", 2, lambda: self.pick([Same, Different])(self.random.sample(ENTITIES, 2))),
            ("data", 4, lambda: Relation(self.attribute(), self.entity(), self.value())),
            ("data", 1, lambda: NegativeRelation(self.attribute(), self.entity(), self.value())),
        )

    def key(self):
        identifying = self._one_of((None, 1, self.role), ("data", 2, self.attribute))
        return Key(self.pick([self.etype(), self.concept(1), TOP]), [identifying])

    def rule(self):
        def link(subject, target):
            return Relation(self.pick(PROPERTIES), subject, target)

        def member(variable):
            return Instance(self.etype(), variable)

        def valued(variable):
            return Relation(self.attribute(), variable, _V)

        body, head = self._one_of(
            (None, 2, lambda: ([member(_X)], member(_X))),
            (None, 3, lambda: ([link(_X, _Y), member(self.pick([_X, _Y]))], member(_Y))),
            (None, 2, lambda: ([link(_X, _Y), link(_Y, _Z)], link(*self.random.sample([_X, _Z], 2)))),
            (None, 1, lambda: ([member(_X), member(_Y)], link(_X, _Y))),
            ("equality", 1, lambda: ([link(_X, _Y)], self.pick([Same, Different])((_X, _Y)))),
            ("data", 2, lambda: ([valued(_X), ValueInstance(self.data_range(0), _V)], member(_X))),
            ("data", 1, lambda: ([valued(_X), link(_X, _Y)], valued(_Y))),
        )
        return Rule(dict.fromkeys(body), [head])

    def _two(self, first, second):
        while len(pair := dict.fromkeys([first(), second()])) < 2:
            pass
        return tuple(pair)

    def _one_of(self, *options):
        """Each option is the feature that it needs, its weight, and what makes it."""
        emphasis = {None: 1} | dict.fromkeys(self.features, 1) | dict.fromkeys(self.focus, 4)
        weights = [weight * emphasis.get(feature, 0) for feature, weight, _ in options]
        return self.random.choices(options, weights)[0][2]()
