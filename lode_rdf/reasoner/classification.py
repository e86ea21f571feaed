"""Builds the taxonomy from the engine's hierarchies and the assertions that follow."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from lode_rdf.logic.names import (
    BOTTOM,
    EMPTY_ATTRIBUTE,
    EMPTY_PROPERTY,
    Attribute,
    Entity,
    Etype,
    Name,
    ObjectProperty,
)
from lode_rdf.logic.statements import Instance, Same, Statement
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.reasoner.helpers import is_helper
from lode_rdf.reasoner.results import Taxonomy
from lode_rdf.reasoner.theory import Theory
from lode_rdf.reasoner.translation import BUILT_IN

_API_WORDS: dict[type[Name], str] = {Etype: "Classes", ObjectProperty: "ObjectProperties", Attribute: "DataProperties"}
_EMPTY = {BOTTOM, EMPTY_PROPERTY, EMPTY_ATTRIBUTE}


@dataclass
class Hierarchy:
    parents: dict[Name, set[Name]] = field(default_factory=dict)
    groups: set[frozenset[Name]] = field(default_factory=set)

    @property
    def unsatisfiable(self) -> set[Etype]:
        names = (name for group in self.groups if BOTTOM in group for name in group)
        return {name for name in names if isinstance(name, Etype) and name != BOTTOM}


def hierarchy(theory: Theory, kind: type[Name]) -> Hierarchy:
    result = Hierarchy()
    if not theory.context.names(kind):
        return result
    # The direct parent of a property may be an inverse, and with unknowns that of an etype may be a helper.
    direct = kind is Etype and theory.engine.takes_unknowns
    originals = theory.translator.originals
    for alike, above in theory.call("hierarchy", _API_WORDS[kind], direct):
        group = frozenset(originals[iri] for iri in alike if not is_helper(originals[iri]))
        if len(group) > 1:
            result.groups.add(group)
        if group.isdisjoint(_EMPTY):
            parents = {originals[iri] for iri in above if not is_helper(originals[iri])} - BUILT_IN - group
            result.parents |= dict.fromkeys(group - BUILT_IN, parents)
    if not direct:
        result.parents = {name: _lowest(above, result.parents) for name, above in result.parents.items()}
    return result


def taxonomy(
    hierarchies: Iterable[Hierarchy], entities: list[Entity], facts: list[Statement], vocabulary: Vocabulary
) -> Taxonomy:
    parents: dict[Name, set[Name]] = {}
    groups: list[Iterable[Name]] = [*_synonyms(facts)]
    for each in hierarchies:
        parents |= each.parents
        groups += each.groups
    types: dict[Any, set[Any]] = {entity: set() for entity in entities}
    for fact in facts:
        if isinstance(fact, Instance):
            types[fact.entity].add(fact.concept)
    return Taxonomy(parents, groups, {entity: _lowest(found, parents) for entity, found in types.items()}, vocabulary)


def _lowest(names: set[Any], above: Mapping[Name, set[Name]]) -> set[Any]:
    """Of names that include all that is above any of them, those that are above no other."""
    return names.difference(*(above.get(name, ()) for name in names))


def _synonyms(facts: list[Statement]) -> list[list[Name]]:
    group_of: dict[Any, list[Any]] = {}
    for fact in facts:
        if isinstance(fact, Same):
            small, large = sorted((group_of.setdefault(each, [each]) for each in fact.operands), key=len)
            if small is not large:
                large += small
                group_of |= dict.fromkeys(small, large)
    return list({id(group): group for group in group_of.values()}.values())
