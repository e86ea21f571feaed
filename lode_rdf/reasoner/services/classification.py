"""Builds the taxonomy from the engine's hierarchies and the assertions that follow."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from graphlib import CycleError, TopologicalSorter
from typing import Any

from lode_rdf.engine.taxonomy import Taxonomy
from lode_rdf.logic.concepts import Some
from lode_rdf.logic.graphs import components, reachable
from lode_rdf.logic.names import (
    BOTTOM,
    EMPTY_ATTRIBUTE,
    EMPTY_PROPERTY,
    LODE,
    UNIVERSAL,
    Entity,
    Etype,
    Name,
    ObjectProperty,
    named,
)
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import (
    Chain,
    Declaration,
    Domain,
    Equivalence,
    Inclusion,
    Instance,
    Link,
    Range,
    Rule,
    Same,
    Statement,
    SubProperty,
)
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.reasoner.encoding.chains import as_chain, role_inclusions
from lode_rdf.reasoner.encoding.fresh import fresh
from lode_rdf.reasoner.encoding.theory import Context, Theory, has_nominal
from lode_rdf.reasoner.encoding.translation import BUILT_IN, hiding

_MOST_WITH_CHAINS = 200
_TARGET = fresh(Etype, "target")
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
    names = theory.context.names(kind)
    if kind is Etype and (told := _as_told(theory.context, names)):
        return told
    if kind is ObjectProperty and _paths_matter(theory.context.ontology):
        if len(names) <= _MOST_WITH_CHAINS or not _has_chain(theory.context.ontology):
            return _through_chains(theory, names)
        theory.context.warn(
            f"with chains and over {_MOST_WITH_CHAINS} properties, the hierarchy of properties is drawn up without the "
            "chains and the facts, and may be incomplete; a question about two properties takes everything into account"
        )
        theory = _without_chains(theory, names)
    # Where helpers or inverses may stand in between, the direct parents are worked out here.
    direct = kind is Etype and theory.engine.hides_fresh
    return _asked(theory, names, {name: name for name in (*names, *BUILT_IN)}, direct=direct)


def _as_told(context: Context, etypes: list[Etype]) -> Hierarchy | None:
    """The hierarchy of a plain schema, where nothing more can follow. HermiT would take time quadratic in its depth."""
    parents: dict[Name, set[Name]] = {etype: set() for etype in etypes}
    for axiom in context.ontology.axioms():
        match axiom:
            case Inclusion(Etype() as sub, Etype() as sup) if sub in parents and sup in parents:
                parents[sub].add(sup)
            case Domain() | Range() | Link() | SubProperty():
                pass  # nothing says that there must be such a link
            case _:
                return None
    if UNIVERSAL in context.schema_names:  # the one link that always is there
        return None
    try:
        TopologicalSorter(parents).prepare()
    except CycleError:
        return None
    return Hierarchy({etype: _without_shortcuts(above, parents) for etype, above in parents.items()})


def _without_shortcuts(above: set[Name], parents: Mapping[Name, set[Name]]) -> set[Name]:
    return above - reachable((name for each in above for name in parents[each]), parents) if len(above) > 1 else above


def _paths_matter(ontology: Ontology) -> bool:
    """Whether a path of several links, or the universal property, can put one property below another.

    For transitivity that takes a nominal. With none, models unravel into trees, where a path to a neighbour has no way
    round the link between the two.
    """
    if _has_chain(ontology) or _has_universal_below(ontology):
        return True
    compound = (each for each in (*ontology.axioms(), *ontology.compound_assertions()) if not role_inclusions(each))
    return any(map(as_chain, ontology.axioms())) and any(map(has_nominal, compound))


def _has_chain(ontology: Ontology) -> bool:
    return any(isinstance(axiom, Chain) for axiom in ontology.axioms())


def _has_universal_below(ontology: Ontology) -> bool:
    return any(named(sub) == UNIVERSAL for axiom in ontology.axioms() for sub, _ in role_inclusions(axiom))


def _without_chains(theory: Theory, properties: list[ObjectProperty]) -> Theory:
    axioms = (axiom for axiom in theory.context.ontology.axioms() if not (as_chain(axiom) or isinstance(axiom, Rule)))
    part = Ontology([*axioms, *map(Declaration, properties)])
    return Theory(replace(theory.context, ontology=part), theory.setting)


def _through_chains(theory: Theory, properties: list[ObjectProperty]) -> Hierarchy:
    """The engines see no chains, but r is below s just if ∃r.A is below ∃s.A for a new etype A."""
    properties = [*properties, *[UNIVERSAL] * _has_universal_below(theory.context.ontology)]
    marks: dict[Any, Any] = {Etype(f"{LODE}source{number}"): prop for number, prop in enumerate(properties)}
    axioms = theory.extended(Equivalence((mark, Some(prop, _TARGET))) for mark, prop in marks.items())
    axioms = hiding(axioms, {theory.translator.stand_in(mark).iri for mark in marks})
    return _asked(theory, list(marks), marks | {BOTTOM: EMPTY_PROPERTY}, direct=False, axioms=axioms)


def _asked(
    theory: Theory, names: list[Name], meant: Mapping[Name, Name], *, direct: bool, axioms: str | None = None
) -> Hierarchy:
    """`meant` says what each name in the engine's reply stands for; any other is dropped."""
    result = Hierarchy()
    by_iri = {theory.translator.stand_in(name).iri: original for name, original in meant.items()}
    iris = [theory.translator.stand_in(name).iri for name in names]
    for alike, above in theory.call("hierarchy", names[0].kind, iris, direct, axioms=axioms) if names else ():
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
    synonyms: list[list[Any]] = [list(fact.operands) for fact in facts if isinstance(fact, Same)]
    groups: list[Iterable[Name]] = [*components(synonyms)]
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
