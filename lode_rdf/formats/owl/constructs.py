"""The constructs of OWL 2 and SWRL, and the part of the model that each stands for.

Functional syntax and OWL/XML spell the same tree, so this one table drives the reading and writing of both.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, TypeAlias

from lode_rdf.formats.rdf.terms import TRAIT_WORDS
from lode_rdf.logic import concepts as c
from lode_rdf.logic import names as n
from lode_rdf.logic import statements as s


@dataclass(frozen=True, slots=True)
class Sort:
    """What may stand in one place of a construct."""

    description: str
    fits: Callable[[Any], bool]
    bare: Callable[[str], object] | None = None  # what an IRI with no kind is taken for here


@dataclass(frozen=True, slots=True)
class Many:
    """All the remaining arguments, or with a tag, one list of them."""

    sort: Sort
    least: int = 2
    tag: str | None = None


@dataclass(frozen=True, slots=True)
class Implied:
    """A last argument that is left out when it has its usual value."""

    sort: Sort
    usual: n.Concept


Slot: TypeAlias = Sort | Many | Implied | s.Trait  # a trait takes no argument: the tag says it


@dataclass(frozen=True, slots=True)
class Construct:
    """The slots are the fields of `kind`, in order."""

    tag: str
    kind: type
    slots: tuple[Slot, ...]


def _sort(description: str, *kinds: type, bare: Callable[[str], object] | None = None) -> Sort:
    return Sort(description, lambda part: isinstance(part, kinds), bare)


def _concept(description: str, bare: type[n.Name]) -> Sort:
    of_values = bare is n.Dtype
    return Sort(description, lambda part: isinstance(part, n.Concept) and c.is_data_range(part) == of_values, bare)


CLASS = _concept("a class expression", n.Etype)
RANGE = _concept("a data range", n.Dtype)
ETYPE = _sort("a class", n.Etype, bare=n.Etype)
DTYPE = _sort("a datatype", n.Dtype, bare=n.Dtype)
NAMED_ROLE = _sort("an object property", n.ObjectProperty, bare=n.ObjectProperty)
ROLE = _sort("an object property", n.ObjectProperty, n.Inverse, bare=n.ObjectProperty)
ATTRIBUTE = _sort("a data property", n.Attribute, bare=n.Attribute)
PROPERTY = _sort("a property", n.ObjectProperty, n.Inverse, n.Attribute)
NOTE = _sort("an annotation property", n.AnnotationProperty, bare=n.AnnotationProperty)
INDIVIDUAL = _sort("an individual", n.Entity, n.Anonymous, bare=n.Entity)
VALUE = _sort("a literal", n.Value)
COUNT = _sort("a number", int)
IRI = _sort("an IRI", n.Iri)
IRI_TEXT = _sort("an IRI", str, bare=str)
SUBJECT = _sort("an IRI or an anonymous individual", n.Iri, n.Anonymous)
SAID = _sort("an IRI, an anonymous individual or a literal", n.Iri, n.Anonymous, n.Value)
DECLARED = _sort("a name with its kind", *n.DECLARABLE)
FACET = _sort("a facet with its value", c.Facet)
ATOM = _sort("an atom", s.Assertion)
WHO = _sort("an individual or a variable", n.Entity, n.Anonymous, n.Variable, bare=n.Entity)
WHAT = _sort("a literal or a variable", n.Value, n.Variable)
ARGUMENT = _sort("a literal or a variable", n.Value, n.Variable, n.Entity, n.Anonymous, bare=n.Entity)

KIND_ORDER: tuple[type[n.Name], ...] = (n.AnnotationProperty, n.Dtype, n.ObjectProperty, n.Attribute, n.Etype, n.Entity)
NAME_TAGS: dict[type, str] = {
    n.Etype: "Class",
    n.Dtype: "Datatype",
    n.ObjectProperty: "ObjectProperty",
    n.Attribute: "DataProperty",
    n.AnnotationProperty: "AnnotationProperty",
    n.Entity: "NamedIndividual",
    n.Variable: "Variable",
}


def _row(tag: str, kind: type, *slots: Slot) -> Construct:
    return Construct(tag, kind, slots)


def _twins(side: str, prop: Sort, concept: Sort, member: Sort, anything: n.Concept) -> Iterator[Construct]:
    """The constructs that OWL has once for objects and once for data."""
    yield _row(f"{side}IntersectionOf", c.And, Many(concept))
    yield _row(f"{side}UnionOf", c.Or, Many(concept))
    yield _row(f"{side}ComplementOf", c.Not, concept)
    yield _row(f"{side}OneOf", c.OneOf, Many(member, least=1))
    yield _row(f"{side}SomeValuesFrom", c.Some, prop, concept)
    yield _row(f"{side}AllValuesFrom", c.Only, prop, concept)
    yield _row(f"{side}HasValue", c.HasValue, prop, member)
    yield _row(f"{side}MinCardinality", c.AtLeast, COUNT, prop, Implied(concept, anything))
    yield _row(f"{side}MaxCardinality", c.AtMost, COUNT, prop, Implied(concept, anything))
    yield _row(f"{side}ExactCardinality", c.Exactly, COUNT, prop, Implied(concept, anything))
    yield _row(f"Sub{side}PropertyOf", s.SubProperty, prop, prop)
    yield _row(f"Equivalent{side}Properties", s.EquivalentProperties, Many(prop))
    yield _row(f"Disjoint{side}Properties", s.DisjointProperties, Many(prop))
    yield _row(f"{side}PropertyDomain", s.Domain, prop, CLASS)
    yield _row(f"{side}PropertyRange", s.Range, prop, concept)
    yield _row(f"{side}PropertyAssertion", s.Relation, prop, INDIVIDUAL, member)
    yield _row(f"Negative{side}PropertyAssertion", s.NegativeRelation, prop, INDIVIDUAL, member)


CONSTRUCTS = (
    *(_row(tag, kind, IRI_TEXT) for kind, tag in NAME_TAGS.items()),
    *_twins("Object", ROLE, CLASS, INDIVIDUAL, n.TOP),
    *_twins("Data", ATTRIBUTE, RANGE, VALUE, n.DATA),
    _row("ObjectInverseOf", n.Inverse, NAMED_ROLE),
    _row("ObjectHasSelf", c.HasSelf, ROLE),
    _row("DatatypeRestriction", c.Restricted, DTYPE, Many(FACET, least=1)),
    _row("FacetRestriction", c.Facet, IRI_TEXT, VALUE),
    _row("Declaration", s.Declaration, DECLARED),
    _row("SubClassOf", s.Inclusion, CLASS, CLASS),
    _row("EquivalentClasses", s.Equivalence, Many(CLASS)),
    _row("DisjointClasses", s.Disjointness, Many(CLASS)),
    _row("DisjointUnion", s.DisjointUnion, ETYPE, Many(CLASS)),
    _row("HasKey", s.Key, CLASS, Many(PROPERTY, least=1)),
    _row("DatatypeDefinition", s.DtypeDefinition, DTYPE, RANGE),
    _row("SubObjectPropertyOf", s.Chain, Many(ROLE, least=1, tag="ObjectPropertyChain"), ROLE),
    _row("InverseObjectProperties", s.InverseProperties, Many(ROLE)),
    *(_row(f"{word}ObjectProperty", s.Characteristic, trait, ROLE) for trait, word in TRAIT_WORDS.items()),
    _row("FunctionalDataProperty", s.Characteristic, s.Trait.FUNCTIONAL, ATTRIBUTE),
    _row("ClassAssertion", s.Instance, CLASS, INDIVIDUAL),
    _row("SameIndividual", s.Same, Many(INDIVIDUAL)),
    _row("DifferentIndividuals", s.Different, Many(INDIVIDUAL)),
    _row("Annotation", s.Annotation, NOTE, SAID),
    _row("AnnotationAssertion", s.Note, NOTE, SUBJECT, SAID),
    _row("SubAnnotationPropertyOf", s.SubAnnotation, NOTE, NOTE),
    _row("AnnotationPropertyDomain", s.AnnotationDomain, NOTE, IRI),
    _row("AnnotationPropertyRange", s.AnnotationRange, NOTE, IRI),
    _row("DLSafeRule", s.Rule, Many(ATOM, least=0, tag="Body"), Many(ATOM, least=0, tag="Head")),
)

# Inside a rule, assertions go by other tags.
ATOMS = (
    _row("ClassAtom", s.Instance, CLASS, WHO),
    _row("DataRangeAtom", s.ValueInstance, RANGE, WHAT),
    _row("ObjectPropertyAtom", s.Relation, ROLE, WHO, WHO),
    _row("DataPropertyAtom", s.Relation, ATTRIBUTE, WHO, WHAT),
    _row("SameIndividualAtom", s.Same, Many(WHO)),
    _row("DifferentIndividualsAtom", s.Different, Many(WHO)),
    _row("BuiltInAtom", s.BuiltIn, IRI, Many(ARGUMENT, least=0)),
)
