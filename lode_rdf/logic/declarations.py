"""Which names need no declaration, and which declarations a saved file gets besides those that were told."""

import copy
from collections import Counter
from collections.abc import Collection, Iterator

from lode_rdf.logic import names as n
from lode_rdf.logic.names import OWL, RDF, XSD, AnnotationProperty, Attribute, Dtype, Etype, Iri, Name, ObjectProperty
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Declaration

BUILTIN_NAMES: tuple[Name, ...] = (
    *(n.TOP, n.BOTTOM, n.DATA, n.UNIVERSAL, n.EMPTY_PROPERTY, n.UNIVERSAL_ATTRIBUTE, n.EMPTY_ATTRIBUTE),
    *(Dtype(RDF + word) for word in ("PlainLiteral", "XMLLiteral", "langString", "HTML", "JSON")),
    *(Dtype(OWL + word) for word in ("real", "rational")),
)
_BUILTIN_KINDS = {name.iri: type(name) for name in BUILTIN_NAMES}
# OWL 2 DL lets an IRI be of only one kind from each group.
_EXCLUSIVE_KINDS: dict[str, tuple[type[Name], ...]] = {
    "more than one kind of property": (ObjectProperty, Attribute, AnnotationProperty),
    "both an etype and a dtype": (Etype, Dtype),
}


def builtin_kind(iri: str) -> type[Name] | None:
    """The kind that the standards give an IRI, so that no file needs to declare it."""
    return Dtype if iri.startswith(XSD) else _BUILTIN_KINDS.get(iri)


def illegal_puns(names: Collection[Name]) -> Iterator[tuple[str, list[str]]]:
    """Each sort of illegal pun that there is among the names, in words, with the names that are of it."""
    for what, kinds in _EXCLUSIVE_KINDS.items():
        uses = Counter(name.iri for name in names if isinstance(name, kinds))
        if punned := [Iri(iri).local for iri, count in uses.items() if count > 1]:
            yield what, punned


def counterpart(name: Name) -> Name | None:
    """The etype with a dtype's IRI, or the object property with an attribute's. In print they look alike."""
    return Etype(name.iri) if type(name) is Dtype else ObjectProperty(name.iri) if type(name) is Attribute else None


def rivals(name: Name) -> Iterator[Name]:
    """The same IRI as each kind that would make an illegal pun with it."""
    groups = (kinds for kinds in _EXCLUSIVE_KINDS.values() if type(name) in kinds)
    return (kind(name.iri) for kinds in groups for kind in kinds if kind is not type(name))


def declarable(ontology: Ontology, names: Collection[Name]) -> list[Name]:
    """Those of the ontology's names whose declaration can contradict nothing, here or in an import."""
    if ontology.header.lacks_imports:
        return []
    used = ontology.header.imported_names.union(names)
    return [name for name in names if not name.is_builtin and used.isdisjoint(rivals(name))]


def to_declare(ontology: Ontology, names: Collection[Name]) -> list[Name]:
    """OWL 2 DL wants every class, datatype and property declared, so saving adds what it safely can."""
    return [name for name in declarable(ontology, names) if Declaration(name) not in ontology]


def without_unsafe_declarations(ontology: Ontology) -> Ontology:
    """The ontology for a writer: an implied declaration stays only where saving would have added it."""
    if not ontology.implied:
        return ontology
    safe = map(Declaration, declarable(ontology, ontology.schema_names()))
    unsafe = ontology.implied.difference(safe, ontology.annotations)
    result = copy.copy(ontology)
    result.compound = {key: each for key, each in ontology.compound.items() if key not in unsafe}
    return result
