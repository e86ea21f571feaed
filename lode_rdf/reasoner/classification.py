"""Builds the taxonomy from the engine's hierarchies and the assertions that follow."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from lode_rdf.logic.concepts import Some
from lode_rdf.logic.names import (
    BOTTOM,
    EMPTY_ATTRIBUTE,
    EMPTY_PROPERTY,
    LODE,
    Entity,
    Etype,
    Name,
    ObjectProperty,
)
from lode_rdf.logic.statements import Chain, Equivalence, Instance, Same, Statement
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.reasoner.helpers import helper
from lode_rdf.reasoner.results import Taxonomy
from lode_rdf.reasoner.theory import Theory
from lode_rdf.reasoner.translation import BUILT_IN

_TARGET = helper(Etype, "target")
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
    if not (names := theory.context.names(kind)):
        return result
    meant = {name: name for name in (*names, *BUILT_IN)}
    axioms = None
    if kind is ObjectProperty and any(isinstance(axiom, Chain) for axiom in theory.context.ontology.axioms()):
        # The engines see no chains, but r is below s just if ∃r.A is below ∃s.A for a new etype A.
        marks = {Etype(f"{LODE}source{number}"): prop for number, prop in enumerate(names)}
        axioms = theory.extended(Equivalence((mark, Some(prop, _TARGET))) for mark, prop in marks.items())
        kind, names, meant = Etype, list(marks), marks | {BOTTOM: EMPTY_PROPERTY}
    # Where helpers or inverses may stand in between, the direct parents are worked out here.
    direct = axioms is None and kind is Etype and theory.engine.hides_helpers
    by_iri = {theory.translator.stand_in(name).iri: original for name, original in meant.items()}
    iris = [theory.translator.stand_in(name).iri for name in names]
    for alike, above in theory.call("hierarchy", kind.kind, iris, direct, axioms=axioms):
        group = frozenset(by_iri[iri] for iri in alike if iri in by_iri)
        if len(group) > 1:
            result.groups.add(group)
        if group.isdisjoint(_EMPTY):
            parents = {by_iri[iri] for iri in above if iri in by_iri} - BUILT_IN - group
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
