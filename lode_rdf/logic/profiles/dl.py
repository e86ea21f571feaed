"""OWL 2 DL: the reserved vocabulary, the typing constraints and the global restrictions."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from lode_rdf.logic import names as n
from lode_rdf.logic import statements as s
from lode_rdf.logic.concepts import Cardinality, HasSelf, HasValue, OneOf, Restricted
from lode_rdf.logic.core import Lowered, lowered
from lode_rdf.logic.declarations import rivals
from lode_rdf.logic.expression import Expression, parts
from lode_rdf.logic.names import Anonymous, Attribute, Dtype, Iri, Name, Property, Value, named
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.profiles.datatypes import Datatypes
from lode_rdf.logic.profiles.results import Fault
from lode_rdf.logic.profiles.triples import unread_triples
from lode_rdf.logic.rbox import RBox

_NEED_SIMPLE = (s.Trait.FUNCTIONAL, s.Trait.INVERSE_FUNCTIONAL, s.Trait.IRREFLEXIVE, s.Trait.ASYMMETRIC)


class Dl:
    def __init__(self, ontology: Ontology) -> None:
        # No core form is a chain that implies the empty property, but such a chain must be regular too.
        chains = (each for each in ontology.axioms() if isinstance(each, s.Chain))
        to_nothing = (Lowered(each, (each,)) for each in chains if named(each.sup) == n.EMPTY_PROPERTY)
        self._rbox = RBox([*lowered(ontology.axioms()), *to_nothing])
        self._unread = unread_triples(ontology.compound)
        self._names = set(ontology.schema_names())
        self._datatypes = Datatypes(ontology.axioms())
        self._irregular: defaultdict[s.Statement, list[Fault]] = defaultdict(list)
        for chain, (told, *_), step, through in self._rbox.irregularities():
            why = "which depends on it in turn" if through else "which may only be its first or its last step"
            sentence = "the chain is not regular: it makes {} depend on {}, " + why
            self._irregular[told].append(Fault(sentence, (named(chain.sup), step), through))

    def of_statement(self, statement: s.Statement) -> Iterator[Fault]:
        """Those of the statement's own kind. `of_part` has the others."""
        match statement:
            case s.Rule():
                yield Fault("SWRL rules are no part of OWL 2")
            case s.Triple() if statement in self._unread:
                yield Fault("this triple has no meaning in OWL 2")
            case s.DtypeDefinition():
                yield from self._datatypes.of_definition(statement)
            case s.Chain():
                yield from self._irregular.get(statement, ())
            case s.Characteristic(trait, prop) if trait in _NEED_SIMPLE:
                yield from self._not_simple([prop])
            case s.DisjointProperties(properties):
                yield from self._not_simple(properties)
            case s.Key(_, ()):
                yield Fault("a key needs a property")
            case s.Same() | s.Different() | s.NegativeRelation():
                yield from _anonymous_among(statement)

    def of_part(self, part: Expression, statement: s.Statement | None = None) -> Iterator[Fault]:
        match part:
            case Name() if isinstance(part, n.DECLARABLE):
                yield from self._of_name(part)
                if part == n.UNIVERSAL_ATTRIBUTE and not _may_hold_top_attribute(statement):
                    yield Fault("{} may only stand above another attribute", (part,))
            case Value():
                yield from self._datatypes.of_value(part)
            case Restricted():
                yield from self._datatypes.of_restriction(part)
            case Cardinality() | HasSelf():
                yield from self._not_simple([part.property])
            case OneOf() | HasValue():
                yield from _anonymous_among(part)

    def _of_name(self, name: Name) -> Iterator[Fault]:
        if isinstance(name, Dtype):
            yield from self._datatypes.of_dtype(name)
        elif name.is_builtin and name not in n.BUILT_IN and name not in n.BUILTIN_ANNOTATIONS:
            yield Fault(f"{{}} is reserved, and cannot name {_KINDS[type(name)]}", (name,))
        yield from self.of_pun(name)

    def of_pun(self, name: Name) -> Iterator[Fault]:
        for rival in filter(self._names.__contains__, rivals(name)):
            yield Fault(f"{{}} is both {_KINDS[type(name)]} and {_KINDS[type(rival)]}", (name,))

    def _not_simple(self, properties: Iterable[Property]) -> Iterator[Fault]:
        sentence = "it needs a simple property, and {} is not simple"
        hierarchy, empty = self._rbox.hierarchy, n.EMPTY_PROPERTY
        for prop in (each for each in properties if not isinstance(each, Attribute)):
            if not self._rbox.is_simple(prop):
                yield Fault(sentence, (named(prop),), self._rbox.why_not_simple(prop))
            elif bottoms := [each for each in (empty, n.Inverse(empty)) if prop in hierarchy.above(each)]:
                # The specification counts the empty property as composite, though no reasoner minds it.
                yield Fault(sentence, (named(prop),), hierarchy.why(bottoms[0], prop))


def of_header(ontology: Ontology) -> Iterator[Fault]:
    for name in map(Iri, filter(None, (ontology.header.iri, ontology.header.version))):
        if name.is_builtin:
            yield Fault("{} is reserved, and cannot name an ontology", (name,))


_KINDS: dict[type[Name], str] = {
    n.Etype: "an etype",
    n.Dtype: "a dtype",
    n.Entity: "an entity",
    n.ObjectProperty: "an object property",
    n.Attribute: "an attribute",
    n.AnnotationProperty: "an annotation property",
}


def _anonymous_among(whole: Expression) -> Iterator[Fault]:
    return (
        Fault("{} is anonymous, where only a name may stand", (each,))
        for each in parts(whole)
        if isinstance(each, Anonymous)
    )


def _may_hold_top_attribute(statement: s.Statement | None) -> bool:
    is_above = isinstance(statement, s.SubProperty) and statement.sub != n.UNIVERSAL_ATTRIBUTE
    return is_above or isinstance(statement, s.Declaration)
