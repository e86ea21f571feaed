"""Small ontologies that are in a profile or just outside it, with few names so that the global restrictions bite."""

from random import Random

from generators.knowledge import ATTRIBUTES, ENTITIES, ETYPES, PROPERTIES
from lode_rdf.logic import concepts as c
from lode_rdf.logic import names as n
from lode_rdf.logic import statements as s
from lode_rdf.logic.ontology import Ontology


def _xsd(word):
    return n.Dtype(n.XSD + word)


_OWN = [n.Dtype(n.DEFAULT_NAMESPACE + word) for word in ("Age", "Code")]
_DTYPES = [n.DATA, n.Dtype(n.OWL + "real"), *map(_xsd, ("int", "double", "boolean", "date", "token", "dateTime"))]
_VALUES = [n.Value("true", _xsd("boolean")), n.Value("1", _xsd("int")), n.Value("x", n.LANG_STRING, "en")]
_ONE = n.Value("1", _xsd("integer"))


def near_the_profiles(seed, size=6):
    maker = _Maker(seed)
    return Ontology(maker.statement() for _ in range(size))


class _Maker:
    def __init__(self, seed):
        self.random = Random(seed)
        self.pick = self.random.choice

    def mostly(self, usual, rare, rarity=0.12):
        return self.pick(rare if self.random.random() < rarity else usual)

    def two(self, make):
        """Different ones, since the OWL API rewrites a statement that repeats an operand."""
        while (first := make()) == (second := make()):
            pass
        return first, second

    def role(self):
        return self.mostly(PROPERTIES, [*map(n.Inverse, PROPERTIES), n.UNIVERSAL, n.EMPTY_PROPERTY])

    def attribute(self):
        return self.mostly(ATTRIBUTES, [n.UNIVERSAL_ATTRIBUTE, n.EMPTY_ATTRIBUTE], 0.06)

    def entity(self):
        return self.mostly(ENTITIES, [n.Anonymous(1), n.Anonymous(2)])

    def value(self):
        return self.mostly([_ONE, n.Value("x")], _VALUES, 0.3)

    def values(self, depth=1):
        if not depth or self.random.random() < 0.6:
            return self.mostly([n.STRING, _ONE.dtype], _DTYPES + _OWN, 0.4)
        pair = self.two(lambda: self.values(0))
        bounded = c.Restricted(_ONE.dtype, [c.Facet(n.XSD + "minInclusive", _ONE)])
        return self.pick(
            [c.And(pair), c.Or(pair), c.Not(pair[0]), c.OneOf([self.value()]), c.OneOf(self.two(self.value)), bounded]
        )

    def concept(self, depth=2):
        if not depth or self.random.random() < 0.45:
            return self.mostly(ETYPES, [n.TOP, n.TOP, n.BOTTOM], 0.2)
        pair = self.two(lambda: self.concept(depth - 1))
        prop, filler, node = self.mostly(
            [(self.role(), pair[0], self.entity())], [(self.attribute(), self.values(), self.value())], 0.3
        )
        count = self.random.randint(0, 2)
        usual = [
            c.And(pair),
            c.Some(prop, filler),
            c.Some(prop, filler),
            c.Not(pair[0]),
            c.Only(prop, filler),
            c.HasValue(prop, node),
            c.AtMost(count, prop, filler),
            c.Or(pair),
        ]
        rare = [
            c.OneOf([self.entity()]),
            c.OneOf(self.two(self.entity)),
            c.HasSelf(self.role()),
            c.AtLeast(count, prop, filler),
            c.Exactly(count, prop, filler),
        ]
        return self.mostly(usual, rare, 0.2)

    def statement(self):
        prop = self.mostly([self.role], [self.attribute], 0.3)
        link = self.mostly([s.Relation], [s.NegativeRelation], 0.3)
        makers = [
            *[lambda: s.Inclusion(self.concept(), self.concept())] * 3,
            lambda: self.pick([s.Equivalence, s.Disjointness])(self.two(self.concept)),
            lambda: s.Domain(prop(), self.concept()),
            lambda: s.Range(self.role(), self.concept(1)),
            lambda: s.Range(self.attribute(), self.values()),
            lambda: s.SubProperty(*self.two(prop)),
            lambda: s.Chain(tuple(self.role() for _ in range(self.mostly([2], [3]))), self.role()),
            lambda: self.pick([s.EquivalentProperties, s.DisjointProperties])(self.two(prop)),
            lambda: s.Characteristic(self.pick([*s.Trait, s.Trait.TRANSITIVE]), self.role()),
            lambda: s.Instance(self.concept(), self.entity()),
            lambda: self.pick(
                [link(self.role(), self.entity(), self.entity()), link(self.attribute(), self.entity(), self.value())]
            ),
        ]
        rare = [
            lambda: s.InverseProperties(self.two(self.role)),
            lambda: s.Characteristic(s.Trait.FUNCTIONAL, self.attribute()),
            lambda: s.DisjointUnion(self.pick(ETYPES), self.two(self.concept)),
            lambda: s.Key(self.concept(1), [prop()]),
            lambda: s.DtypeDefinition(self.pick(_OWN), self.values()),
            lambda: self.pick([s.Same, s.Different])(self.two(self.entity)),
        ]
        return self.mostly(makers, rare, 0.2)()
