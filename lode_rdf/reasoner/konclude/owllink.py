"""Requests and replies in OWLlink, the one interface of Konclude that gives properties and synonyms too."""

from collections.abc import Iterable, Iterator
from typing import TypeAlias
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from lode_rdf.logic.names import OWL
from lode_rdf.reasoner.konclude import process
from lode_rdf.support.deadline import Deadline

Synset: TypeAlias = frozenset[str]  # the IRIs of equivalent names

_OWLLINK = "http://www.owllink.org/owllink#"
_KB = 'kb="urn:x:kb"'

ETYPES, ROLES, ATTRIBUTES = (f"<GetSub{of}Hierarchy {_KB}/>" for of in ("Class", "ObjectProperty", "DataProperty"))


def etypes_of(iri: str) -> str:
    return f'<GetFlattenedTypes {_KB} direct="false"><owl:NamedIndividual IRI="{iri}"/></GetFlattenedTypes>'


def synonyms_of(iri: str) -> str:
    return f'<GetSameIndividuals {_KB}><owl:NamedIndividual IRI="{iri}"/></GetSameIndividuals>'


def replies(axioms: str, questions: Iterable[str], deadline: Deadline) -> list[Element] | None:
    """One for each question, or None if the axioms are inconsistent."""
    requests = [
        f"<CreateKB {_KB}/>",
        f'<LoadOntologies {_KB}><OntologyIRI IRI="file:{process.ONTOLOGY_FILE}"/></LoadOntologies>',
        f"<IsKBSatisfiable {_KB}/>",
        *questions,
    ]
    message = "\n".join([f'<RequestMessage xmlns="{_OWLLINK}" xmlns:owl="{OWL}">', *requests, "</RequestMessage>"])
    text = process.run(f"Ontology(<urn:x:ontology>\n{axioms}\n)", message, deadline)
    try:
        _, loaded, consistency, *answers = found = list(ElementTree.fromstring(text))
    except (ElementTree.ParseError, ValueError):
        raise process.failure(text) from None
    if consistency.get("result") == "false" and not _is_error(loaded):
        return None
    if len(found) != len(requests) or any(map(_is_error, found)):
        raise process.failure(text)
    return answers


def iris(names: Element) -> Synset:
    return frozenset(iri for name in names if (iri := name.get("IRI")))


def edges(hierarchy: Element) -> Iterator[tuple[Synset, Synset]]:
    """Each synset, with one that is directly above it."""
    for above, below in hierarchy[1:]:
        parent = iris(above)
        yield from ((iris(child), parent) for child in below)


def bottom(hierarchy: Element) -> Synset:
    return iris(hierarchy[0])


def _is_error(reply: Element) -> bool:
    return reply.tag.endswith("Error")
