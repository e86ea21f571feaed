"""How many names and statements a knowledge base has."""

from collections import Counter
from dataclasses import dataclass

from lode_rdf.logic.names import Attribute, Entity, Etype, ObjectProperty
from lode_rdf.logic.ontology import Ontology


@dataclass(frozen=True)
class Census:
    """Imported statements are counted too."""

    etypes: int
    properties: int
    attributes: int
    entities: int  # the named ones
    axioms: int
    assertions: int
    imported: int  # how many of the axioms and assertions come from imports


def census(own: Ontology, closure: Ontology) -> Census:
    kinds = Counter(type(name) for name in closure.schema_names() if not name.is_builtin)
    entities = sum(isinstance(each, Entity) for each in closure.individuals())
    axioms, assertions = closure.sizes()
    imported = axioms + assertions - sum(own.sizes())
    return Census(kinds[Etype], kinds[ObjectProperty], kinds[Attribute], entities, axioms, assertions, imported)
