"""The IRI of a SWRL rule. OWL 2 has no place for it, so it travels as one of the rule's annotations."""

import copy
from collections.abc import Iterable

from lode_rdf.errors import Warn
from lode_rdf.logic.expression import Unordered
from lode_rdf.logic.names import RDF, AnnotationProperty, Iri
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Annotation, Rule
from lode_rdf.support.wording import some_of

# The OWL API passes over a property of RDF's own, and so reads the same rule with its name as without.
_NAME = AnnotationProperty(RDF + "value")


def naming(iri: str) -> Annotation:
    return Annotation(_NAME, Iri(iri))


def split_name(annotations: Iterable[Annotation]) -> tuple[str | None, Unordered[Annotation]]:
    """A rule's name, if it has one, and its other annotations."""
    said = [*annotations]
    cited = (each.value.iri for each in said if isinstance(each.value, Iri))
    name = min((iri for iri in cited if naming(iri) in said), default=None)
    return name, Unordered(each for each in said if name is None or each != naming(name))


def rule_names(ontology: Ontology) -> list[str]:
    """As a person writes them."""
    said = (each for rule, variants in ontology.annotations.items() if isinstance(rule, Rule) for each in variants)
    return sorted(Iri(name).local for name, _ in map(split_name, said) if name)


def without_rule_names(ontology: Ontology, warn: Warn) -> Ontology:
    """The ontology for a writer of one of OWL's own syntaxes."""
    if not (names := rule_names(ontology)):
        return ontology
    warn(f"rules have names only in RDF and in the notation, so these were left out: {some_of(names, 3)}")
    result = copy.copy(ontology)
    result.annotations = ontology.annotations | {
        rule: [*dict.fromkeys(others for _, others in map(split_name, variants))]
        for rule, variants in ontology.annotations.items()
        if isinstance(rule, Rule)
    }
    return result
