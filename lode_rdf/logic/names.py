"""The leaves of the model: names of each kind, anonymous entities and values."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, ClassVar, TypeAlias
from urllib.parse import quote, unquote

from lode_rdf.logic.expression import Expression, walk

OWL = "http://www.w3.org/2002/07/owl#"
RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
XSD = "http://www.w3.org/2001/XMLSchema#"
SWRLB = "http://www.w3.org/2003/11/swrlb#"
SKOS = "http://www.w3.org/2004/02/skos/core#"
OBO = "http://purl.obolibrary.org/obo/"
LODE = "urn:lode-rdf:vocabulary#"
DEFAULT_NAMESPACE = "http://example.org/lode#"
VARIABLE_NAMESPACE = "urn:swrl:var#"
STANDARD_PREFIXES = {"owl": OWL, "rdf": RDF, "rdfs": RDFS, "xsd": XSD}

_NOT_IN_IRI = re.compile(r'[\x00-\x20\x7f-\x9f#%<>"{}|\\^`\[\]]')


def split_iri(iri: str) -> tuple[str, str]:
    """The namespace and the local part, which is never empty unless the IRI is."""
    trimmed = iri.rstrip("#/")
    cut = trimmed.find("#") + 1 or trimmed.rfind("/") + 1 or trimmed.rfind(":") + 1
    return iri[:cut], iri[cut:]


def join_iri(namespace: str, word: str) -> str:
    """The IRI for a name as a person writes it: `Mike#1` becomes `…Mike%231`."""
    return namespace + _NOT_IN_IRI.sub(lambda match: quote(match[0]), word)


@dataclass(frozen=True, slots=True)
class Name(Expression):
    """An IRI used as one kind of thing. The same IRI may be used as several (punning)."""

    iri: str
    kind: ClassVar[str] = "name"
    _has_parts = False

    def __hash__(self) -> int:
        return hash(self.iri)

    @property
    def local(self) -> str:
        """The local part, as a person writes it."""
        local = split_iri(self.iri)[1]
        return unquote(local) if "%" in local else local

    @property
    def is_builtin(self) -> bool:
        return self.iri.startswith((OWL, RDF, RDFS, XSD))


class Concept(Expression):
    """A set of entities or, inside an attribute's filler, a set of values (a data range)."""

    __slots__ = ()

    def __and__(self, other: "Concept") -> "Concept":
        from lode_rdf.logic.concepts import intersection  # that module builds on this one

        return intersection([self, other])

    def __or__(self, other: "Concept") -> "Concept":
        from lode_rdf.logic.concepts import union

        return union([self, other])

    def __invert__(self) -> "Concept":
        from lode_rdf.logic.concepts import Not

        return Not(self)


class Etype(Name, Concept):
    """An OWL class."""

    __slots__ = ()
    kind = "etype"


class Dtype(Name, Concept):
    """An OWL datatype."""

    __slots__ = ()
    kind = "dtype"


class Entity(Name):
    """An OWL named individual."""

    __slots__ = ()
    kind = "entity"


class ObjectProperty(Name):
    """A link from entities to entities."""

    __slots__ = ()
    kind = "property"


class Attribute(Name):
    """An OWL data property: a link from entities to values."""

    __slots__ = ()
    kind = "attribute"


class AnnotationProperty(Name):
    """A link that has no logical meaning."""

    __slots__ = ()
    kind = "annotation"


class Iri(Name):
    """A name of no particular kind, as annotations and raw triples use them."""

    __slots__ = ()


class Variable(Name):
    """A variable of a SWRL rule."""

    __slots__ = ()
    kind = "variable"


@dataclass(frozen=True, slots=True)
class Inverse(Expression):
    """r⁻"""

    property: ObjectProperty


@dataclass(frozen=True, slots=True)
class Anonymous(Expression):
    """An entity with no name: a blank node."""

    number: int
    _has_parts = False


TOP = Etype(OWL + "Thing")
BOTTOM = Etype(OWL + "Nothing")
DATA = Dtype(RDFS + "Literal")
STRING = Dtype(XSD + "string")
LANG_STRING = Dtype(RDF + "langString")
UNIVERSAL = ObjectProperty(OWL + "topObjectProperty")
EMPTY_PROPERTY = ObjectProperty(OWL + "bottomObjectProperty")
UNIVERSAL_ATTRIBUTE = Attribute(OWL + "topDataProperty")
EMPTY_ATTRIBUTE = Attribute(OWL + "bottomDataProperty")
BUILT_IN_PROPERTIES = frozenset([UNIVERSAL, EMPTY_PROPERTY, UNIVERSAL_ATTRIBUTE, EMPTY_ATTRIBUTE])
BUILT_IN = BUILT_IN_PROPERTIES | {TOP, BOTTOM}  # the tops and bottoms, which mean the same in every ontology
CONSTANTS: dict[Expression, bool] = {  # the names that hold of everything, or of nothing
    **dict.fromkeys((TOP, UNIVERSAL, UNIVERSAL_ATTRIBUTE), True),
    **dict.fromkeys((BOTTOM, EMPTY_PROPERTY, EMPTY_ATTRIBUTE), False),
}
LABEL = AnnotationProperty(RDFS + "label")
PREFERRED_LABEL = AnnotationProperty(SKOS + "prefLabel")
BUILTIN_ANNOTATIONS = frozenset(
    [AnnotationProperty(RDFS + word) for word in ("label", "comment", "seeAlso", "isDefinedBy")]
    + [
        AnnotationProperty(OWL + word)
        for word in ("deprecated", "versionInfo", "priorVersion", "backwardCompatibleWith", "incompatibleWith")
    ]
)


@dataclass(frozen=True, slots=True)
class Value(Expression):
    """A literal, exactly as written. One with a language has the dtype `LANG_STRING`."""

    text: str
    dtype: Dtype = STRING
    language: str = ""

    def __hash__(self) -> int:
        return hash(self.text)

    def to_python(self) -> Any:
        """The number, truth value, date, time or bytes that it stands for, or else its text."""
        from lode_rdf.logic.python_values import to_python  # that module builds on this one

        return to_python(self)

    def __int__(self) -> int:
        return int(self.to_python())

    def __float__(self) -> float:
        return float(self.to_python())


Individual: TypeAlias = Entity | Anonymous
Node: TypeAlias = Entity | Anonymous | Value
Role: TypeAlias = ObjectProperty | Inverse
Property: TypeAlias = ObjectProperty | Inverse | Attribute

DECLARABLE: tuple[type[Name], ...] = (Etype, Dtype, ObjectProperty, Attribute, AnnotationProperty, Entity)


def inverse(role: Role) -> Role:
    return role.property if isinstance(role, Inverse) else Inverse(role)


def by_spelling(name: Name) -> tuple[str, str, str]:
    """The order in which names are listed."""
    return name.local.casefold(), name.iri, name.kind


def anything(prop: Property) -> Concept:
    """The filler that every successor fits."""
    return DATA if isinstance(prop, Attribute) else TOP


def names_in(expression: Expression) -> Iterator[Name]:
    """Every use of a name that has a kind, repeats included."""
    return (part for part in walk(expression) if isinstance(part, Name) and isinstance(part, DECLARABLE))


def anonymous_in(expression: Expression) -> list[Anonymous]:
    return [part for part in walk(expression) if isinstance(part, Anonymous)]


def named(prop: Property) -> ObjectProperty | Attribute:
    """The property, or the one that it is the inverse of."""
    return prop.property if isinstance(prop, Inverse) else prop


def iri_of(prop: Property) -> str:
    return named(prop).iri
