"""Seeded, random ontologies over the whole model, full of the names and values that trip up a syntax.

They are well-formed but mean nothing: most are inconsistent, and many break OWL 2 DL's global restrictions.
"""

import random
import re
from itertools import permutations

from lode_rdf.formats.course_terms import CourseKind
from lode_rdf.formats.plain_owl import OwlKind
from lode_rdf.logic import concepts as c
from lode_rdf.logic import names as n
from lode_rdf.logic import statements as s
from lode_rdf.logic.expression import substitute, walk
from lode_rdf.logic.ontology import Ontology

HOME = "http://example.org/zoo#"
PREFIXES = {"": HOME, "far": "http://far.example/terms/", "un.used-1": "urn:example:unused:"}
NAMESPACES = [HOME] * 5 + [PREFIXES["far"], "http://example.org/bare/", "urn:example:", n.DEFAULT_NAMESPACE]
WORDS = [
    *("Lion", "keeper", "eats", "Cage7", "trip_GID-1570", "lion", "x", "T", "U", "o", "a"),
    *("O'Neil", "it's", "a:b", "v1.2", "end.", "1st", "42", "-dash", "_under", "María", "Größe", "猫", "Ωmega"),
    *("Mike%231", "two%20words", "a,b", "f(x)", "a;b", "a=b", "a&b", "$cost", "q?", "a+b", "a@b", "star*"),
    *("some", "only", "and", "or", "not", "min", "value", "inverse", "exists", "Self", "true", "that", "Thing"),
    *("Class", "Domain", "Range", "Rule", "Key", "Func", "SubClassOf", "SameAs", "Ontology", "Anonymous%231"),
    *("Integer", "Date", "String", "integer", "label", "type", "anonymous1"),
]
TEXTS = [
    *("", " ", "plain", " padded ", "two\nlines", "tab\tstop", "cr\rand\r\ncrlf", "ends in a line\n", "𝔘 ⊓ 猫 🦁"),
    *('say "hi"', '"', '"""', "it's", "back\\slash", "\\", "\\n", "<b>&amp;</b>", "]]>", "# no comment", "50% off"),
    *(
        "a@b.example",
        "x^^y",
        "Class: A",
        "a; b",
        "$x$",
        "e\u0301",
        "no\u00a0break",
        "line\u2028separator",
        "\n#lode: )",
    ),
]
TYPED = {
    "integer": ["0", "42", "-7", "01", "+5", "123456789012345678901234567890", "twelve"],
    "decimal": ["1.85", "123", "1.50", "-0.0", ".5", "1."],
    "double": ["3.141592653589793", "1e3", "1.0E-2", "INF", "NaN"],
    "float": ["1.5", "1"],
    "boolean": ["true", "false", "1"],
    "date": ["1990-05-15", "1990-05-15Z"],
    "dateTime": ["2001-01-01T00:00:00Z", "2001-01-01T00:00:00.000+00:00"],
    "gYear": ["1990"],
    "nonNegativeInteger": ["3"],
    "anyURI": ["http://example.org/a?b=c#d", "relative"],
}
FACETS = ["minInclusive", "maxInclusive", "minExclusive", "maxExclusive", "length", "maxLength", "pattern"]


def generated(seed, *, size=12, course=True, triples=False, xml_names=False, every_kind=False):
    """`course` lets in ETG links and typed values, `triples` raw RDF triples, and `every_kind` the kinds that
    come back from OWL only as their core forms.

    With `xml_names` every property ends in an XML name, without which RDF/XML has no way to write its links.
    """
    return _Generator(random.Random(seed), xml_names).ontology(size, course, triples, every_kind)


def differences(before, after, *, in_rdf=False):
    """What was lost (-) and gained (+), but for added declarations and the numbers of anonymous entities.

    `in_rdf` also overlooks what the W3C mapping to RDF itself rewords.
    """
    old, new = contents(before), contents(after)
    if in_rdf:
        old, new = _as_rdf_has_it(old), _as_rdf_has_it(new)
    ours, theirs = _anonymous_in(old), _anonymous_in(new)
    renamings = [dict(zip(theirs, order, strict=False)) for order in permutations(ours)] if len(ours) < 5 else [{}]
    return min((_unshared(old, {_renamed(told, renaming) for told in new}) for renaming in renamings), key=len)


def contents(ontology):
    """The statements with their annotations, and the header in the same shape."""
    header = ontology.header
    facts = {("iri", header.iri), ("version", header.version), *(("import", iri) for iri in header.imports)}
    return {
        *ontology.told(),
        *(s.Told(n.Value(f"{key} {iri}")) for key, iri in facts),
        *(s.Told(annotation) for annotation in header.annotations),
    }


def _as_rdf_has_it(contents):
    """RDF turns an assertion of an inverse round, and cuts an equality of three into pairs; here they are joined."""
    reworded = set()
    for told in contents:
        match told.statement:
            case s.Relation(n.Inverse(role), subject, target):
                reworded.add(s.Told(s.Relation(role, target, subject), told.annotations))
            case s.Equivalence(operands) | s.EquivalentProperties(operands) | s.Same(operands):
                kind = type(told.statement)
                alike = (each for each in reworded if type(each.statement) is kind)
                touching = {
                    e for e in alike if e.annotations == told.annotations and {*operands} & {*e.statement.operands}
                }
                joined = kind([*operands, *(operand for each in touching for operand in each.statement.operands)])
                reworded = reworded - touching | {s.Told(joined, told.annotations)}
            case _:
                reworded.add(told)
    return reworded


def _unshared(old, new):
    gained = (told for told in new - old if told.annotations or not isinstance(told.statement, s.Declaration))
    return sorted([*(f"- {_shown(told)}" for told in old - new), *(f"+ {_shown(told)}" for told in gained)])


def _shown(told):
    return f"{told.statement!r} {list(told.annotations) or ''}"


def _anonymous_in(contents):
    parts = (part for told in contents for top in (told.statement, *told.annotations) for part in walk(top))
    return list({part for part in parts if isinstance(part, n.Anonymous)})


def _renamed(told, renaming):
    annotations = [substitute(annotation, renaming.get) for annotation in told.annotations]
    return s.Told(substitute(told.statement, renaming.get), annotations)


class _Generator:
    def __init__(self, rng, xml_names):
        self.rng = rng
        self.pick = rng.choice
        iris = iter(dict.fromkeys(self.pick(NAMESPACES) + word for word in rng.sample(WORDS, 18) * 2))
        counts = {n.Etype: 4, n.Entity: 3, n.ObjectProperty: 3, n.Attribute: 3, n.AnnotationProperty: 2, n.Dtype: 2}
        self.names = {kind: [kind(next(iris)) for _ in range(count)] for kind, count in counts.items()}
        if xml_names:
            for kind in (n.ObjectProperty, n.Attribute, n.AnnotationProperty):
                self.names[kind] = [kind(re.sub(r"(?<![^\W\d])$", "p", name.iri)) for name in self.names[kind]]
        self.stranger = n.Iri(next(iris))
        # The puns that OWL 2 DL allows.
        self.names[n.Entity] += [n.Entity(self.name(kind).iri) for kind in (n.Etype, n.ObjectProperty)]
        self.names[n.Etype].append(n.Etype(self.name(n.Attribute).iri))

    def ontology(self, size, course, triples, every_kind):
        ontology = Ontology()
        header = ontology.header
        header.prefixes = dict(PREFIXES)
        if self.chance(0.8):
            header.iri = "http://example.org/zoo"
            header.version = self.pick([None, "http://example.org/zoo/1.0"])
            header.imports = ["http://far.example/terms"] * self.chance(0.2)
            header.annotations = self.annotations()
        makers = [self.class_axiom] * 3 + [self.property_axiom, self.assertion] * 2 + [self.remark, self.rule]
        makers += [self.course_statement] * course + [self.triple] * triples
        for _ in range(size):
            statement = self.pick(makers)()
            if not (every_kind or isinstance(statement, OwlKind | CourseKind | s.Triple)):
                continue
            for _ in range(self.pick([1] * 9 + [2])):  # now and then told twice, with other annotations
                ontology.add(statement, () if isinstance(statement, s.Triple) else self.annotations())
        return ontology

    def chance(self, probability):
        return self.rng.random() < probability

    def one_of(self, *makers):
        return self.pick(makers)()

    def several(self, make, least=2):
        """Different operands."""
        wanted, found = least + self.pick([0, 0, 1]), {}
        while len(found) < wanted:
            found[make()] = None
        return tuple(found)

    def name(self, kind):
        return self.pick(self.names[kind])

    def individual(self):
        return n.Anonymous(self.rng.randint(1, 3)) if self.chance(0.15) else self.name(n.Entity)

    def role(self):
        return n.Inverse(self.name(n.ObjectProperty)) if self.chance(0.2) else self.name(n.ObjectProperty)

    def attribute(self):
        return self.name(n.Attribute)

    def value(self):
        word = self.pick(list(TYPED))
        return self.one_of(
            lambda: n.Value(self.pick(TEXTS)),
            lambda: n.Value(self.pick(TEXTS), n.LANG_STRING, self.pick(["en", "it", "pt-BR"])),
            lambda: n.Value(self.pick(TYPED[word]), n.Dtype(n.XSD + word)),
            lambda: n.Value(self.pick(TYPED[word]), n.Dtype(n.XSD + word)),
            lambda: n.Value(self.pick(["1,85m", "120W", "7"]), self.name(n.Dtype)),
        )

    def dtype(self):
        return self.pick([self.name(n.Dtype), n.DATA, n.STRING, n.Dtype(n.XSD + self.pick(list(TYPED)))])

    def data_range(self, depth=2):
        if depth == 0 or self.chance(0.5):
            return self.dtype()
        return self.one_of(
            lambda: c.Not(self.data_range(depth - 1)),
            lambda: self.pick([c.And, c.Or])(self.several(lambda: self.data_range(depth - 1))),
            lambda: c.OneOf(self.several(self.value, 1)),
            lambda: c.Restricted(n.Dtype(n.XSD + self.pick(list(TYPED))), self.several(self.facet, 1)),
        )

    def facet(self):
        return c.Facet(n.XSD + self.pick(FACETS), self.value())

    def concept(self, depth=2):
        if depth == 0 or self.chance(0.45):
            return self.pick([n.TOP, n.BOTTOM]) if self.chance(0.1) else self.name(n.Etype)
        prop, filler, member = self.role(), self.concept(depth - 1), self.individual()
        if self.chance(0.3):
            prop, filler, member = self.attribute(), self.data_range(depth - 1), self.value()
        return self.one_of(
            lambda: c.Not(self.concept(depth - 1)),
            lambda: self.pick([c.And, c.Or])(self.several(lambda: self.concept(depth - 1))),
            lambda: self.pick([c.And, c.Or])(self.several(lambda: self.concept(depth - 1))),
            lambda: c.OneOf(self.several(self.individual, 1)),
            lambda: self.pick([c.Some, c.Only])(prop, filler),
            lambda: self.pick([c.AtLeast, c.AtMost, c.Exactly])(self.rng.randint(0, 3), prop, filler),
            lambda: self.pick([c.HasValue(prop, member), c.Some(prop, c.OneOf([member])), c.HasSelf(self.role())]),
        )

    def class_axiom(self):
        return self.one_of(
            lambda: s.Inclusion(self.concept(), self.concept()),
            lambda: s.Inclusion(self.name(n.Etype), self.concept(3)),
            lambda: self.pick([s.Equivalence, s.Disjointness])(self.several(self.concept)),
            lambda: s.DisjointUnion(self.name(n.Etype), self.several(self.concept)),
            lambda: s.Key(self.concept(1), self.several(lambda: self.one_of(self.role, self.attribute), 1)),
            lambda: s.DtypeDefinition(self.name(n.Dtype), self.data_range()),
        )

    def property_axiom(self):
        prop, end = self.pick([(self.role, self.concept), (self.attribute, self.data_range)])
        return self.one_of(
            lambda: s.SubProperty(prop(), prop()),
            lambda: self.pick([s.EquivalentProperties, s.DisjointProperties])(self.several(prop)),
            lambda: s.Domain(prop(), self.concept()),
            lambda: s.Range(prop(), end()),
            lambda: s.Characteristic(s.Trait.FUNCTIONAL, prop()),
            lambda: s.Characteristic(self.pick(list(s.Trait)), self.role()),
            lambda: s.Chain(tuple(self.role() for _ in range(self.rng.randint(2, 3))), self.role()),
            lambda: s.InverseProperties((self.role(), self.role())),
        )

    def assertion(self):
        relation = self.pick([s.Relation, s.Relation, s.NegativeRelation])
        return self.one_of(
            lambda: s.Instance(self.concept(), self.individual()),
            lambda: relation(self.role(), self.individual(), self.individual()),
            lambda: relation(self.attribute(), self.individual(), self.value()),
            lambda: self.pick([s.Same, s.Different])(self.several(self.individual)),
        )

    def rule(self):
        return s.Rule(self.several(self.atom, 1), self.several(self.atom, 1))

    def atom(self):
        def variable():
            return n.Variable(self.pick([n.VARIABLE_NAMESPACE, HOME + "var-"]) + self.pick(["x", "y", "some"]))

        def who():
            return self.one_of(variable, variable, lambda: self.name(n.Entity))

        def what():
            return self.one_of(variable, self.value)

        function, arity = self.pick([(n.SWRLB + "greaterThan", 2), (n.SWRLB + "add", 3), (PREFIXES["far"] + "test", 1)])
        return self.one_of(
            lambda: s.Instance(self.concept(1), who()),
            lambda: s.Relation(self.role(), who(), who()),
            lambda: s.Relation(self.attribute(), who(), what()),
            lambda: s.ValueInstance(self.data_range(1), what()),
            lambda: self.pick([s.Same, s.Different])((who(), who())),
            lambda: s.BuiltIn(n.Iri(function), tuple(what() for _ in range(arity))),
        )

    def iri(self):
        return self.stranger if self.chance(0.15) else n.Iri(self.name(self.pick(n.DECLARABLE)).iri)

    def resource(self):
        return n.Anonymous(self.rng.randint(1, 3)) if self.chance(0.1) else self.iri()

    def note_property(self):
        return self.pick([n.LABEL, n.AnnotationProperty(n.RDFS + "comment"), *self.names[n.AnnotationProperty]])

    def said(self):
        return self.one_of(self.value, self.value, self.resource)

    def annotations(self, depth=2):
        if depth == 0 or self.chance(0.75):
            return []
        pairs = self.several(lambda: (self.note_property(), self.said()), 1)
        return [s.Annotation(prop, said, self.annotations(depth - 1)) for prop, said in pairs]

    def remark(self):
        own = self.name(n.AnnotationProperty)
        return self.one_of(
            lambda: s.Declaration(self.name(self.pick(n.DECLARABLE))),
            lambda: s.Note(self.note_property(), self.resource(), self.said()),
            lambda: s.Note(self.note_property(), self.resource(), self.said()),
            lambda: s.SubAnnotation(own, self.note_property()),
            lambda: self.pick([s.AnnotationDomain, s.AnnotationRange])(own, self.iri()),
        )

    def course_statement(self):
        return self.one_of(
            lambda: s.Link(self.name(n.ObjectProperty), self.concept(1), self.concept(1)),
            lambda: s.Link(self.attribute(), self.concept(1), self.data_range(1)),
            lambda: s.ValueInstance(self.dtype(), self.value()),
        )

    def triple(self):
        return s.Triple(self.stranger, n.Iri(n.OWL + "onProperty"), self.one_of(self.value, self.iri))
