"""Builds the taxonomy from the engine's hierarchies and the assertions that follow."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from graphlib import CycleError, TopologicalSorter
from itertools import permutations
from typing import Any

from lode_rdf.engine.hierarchy import Hierarchy
from lode_rdf.logic import names as n
from lode_rdf.logic.concepts import HasSelf, Not, Only, Some, intersection
from lode_rdf.logic.core import CoreForm
from lode_rdf.logic.expression import walk
from lode_rdf.logic.graphs import components, reachable
from lode_rdf.logic.hierarchy import told_etypes
from lode_rdf.logic.names import BOTTOM, BUILT_IN, UNIVERSAL, Attribute, Etype, Name, ObjectProperty
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Assertion, Chain, Declaration, Inclusion, Instance, Rule, Same, SubProperty
from lode_rdf.reasoner.encoding.fresh import fresh, strangers
from lode_rdf.reasoner.encoding.theory import Context, Theory
from lode_rdf.reasoner.encoding.translation import hiding
from lode_rdf.reasoner.services import retrieval

_MOST_WITH_CHAINS = 200
_MOST_IN_ONE_MODEL = 50  # the question grows as the square
_TARGET = fresh(Etype, "target")
_EMPTY = {BOTTOM, n.EMPTY_PROPERTY, n.EMPTY_ATTRIBUTE}


@dataclass
class Classified:
    """Names of one kind: the direct parents of each, and the groups of equivalents."""

    parents: dict[Name, set[Name]] = field(default_factory=dict)
    groups: set[frozenset[Name]] = field(default_factory=set)

    @property
    def unsatisfiable(self) -> set[Etype]:
        names = (name for group in self.groups if BOTTOM in group for name in group)
        return {name for name in names if isinstance(name, Etype) and name != BOTTOM}


def classified(theory: Theory, kind: type[Name]) -> Classified:
    context, names = theory.context, theory.context.names(kind)
    if kind is Etype and (told := _as_told(context, names)):
        return told
    if kind is ObjectProperty and (_paths_matter(context) or any(map(_has_self, context.forms))):
        if told := _properties_as_told(theory, names):
            return told
        if len(names) <= _MOST_WITH_CHAINS or not context.rbox.has_complex_chains:
            return _as_etypes(theory, names)
        context.warn(
            f"with chains and over {_MOST_WITH_CHAINS} properties, the hierarchy of properties is drawn up without the "
            "chains, Self and the facts, and may be incomplete; a question about two properties takes everything "
            "into account"
        )
        axioms = (form for form in context.forms if not isinstance(form, Assertion | Rule))
        rest = (form for form in axioms if not (_is_path(form) or _has_self(form)))
        theory = Theory(replace(context, ontology=Ontology([*rest, *map(Declaration, names)])))
    # Where fresh etypes or inverses may stand in between, the direct parents are worked out here.
    direct = kind is Etype and theory.engine.hides_fresh
    return _asked(theory, names, {name: name for name in (*names, *BUILT_IN)}, direct=direct)


def _as_told(context: Context, etypes: list[Etype]) -> Classified | None:
    """The hierarchy of a plain schema, where nothing more can follow. HermiT would take time quadratic in its depth."""
    if UNIVERSAL in context.schema_names or not all(map(_is_plain, context.forms)):
        return None
    told = told_etypes(context.core).parents
    parents: dict[Name, set[Name]] = {etype: set(told.get(etype, ())) for etype in etypes}
    try:
        TopologicalSorter(parents).prepare()
    except CycleError:
        return None
    return Classified({etype: without_shortcuts(above, parents) for etype, above in parents.items()})


def _is_plain(form: CoreForm) -> bool:
    """Whether it is between two named etypes, or holds of anything new that has no links."""
    match form:
        case Inclusion(Etype() as sub, Etype() as sup):
            return BUILT_IN.isdisjoint((sub, sup))
        case Inclusion(Some(), _) | Inclusion(_, Only()):
            return True
    return isinstance(form, SubProperty | Assertion)


def without_shortcuts(above: set[Name], parents: Mapping[Name, set[Name]]) -> set[Name]:
    return above - reachable((name for each in above for name in parents[each]), parents) if len(above) > 1 else above


def _paths_matter(context: Context) -> bool:
    """Whether a path of several links, or the universal property, can put one property below another.

    For transitivity that takes a nominal. With none, models unravel into trees, where a path to a neighbour has no way
    round the link between the two.
    """
    if context.rbox.has_complex_chains or UNIVERSAL in context.rbox.hierarchy.parents:
        return True
    return bool(context.rbox.chains) and context.has_nominals


def _has_self(form: CoreForm) -> bool:
    """HermiT's own classification of properties takes `∃r ⊑ ∃s.Self` for a told `r ⊑ s`."""
    return any(isinstance(part, HasSelf) for part in walk(form))


def _is_path(form: CoreForm) -> bool:
    return isinstance(form, Chain) and bool(form.steps)


def _properties_as_told(theory: Theory, properties: list[ObjectProperty]) -> Classified | None:
    """The told hierarchy, if one model has a link of each property that none has but those told to be above it."""
    context = theory.context
    if not 0 < len(properties) <= _MOST_IN_ONE_MODEL or UNIVERSAL in context.schema_names:
        return None
    if theory.engine.has_faults and theory.setting.names_matter:  # Pellet would apply keys and rules to the strangers
        return None
    hierarchy = context.rbox.hierarchy
    above = {prop: hierarchy.above(prop).intersection(properties) for prop in properties}
    links = (
        intersection([Some(prop, _TARGET), *(Only(other, Not(_TARGET)) for other in properties if other not in higher)])
        for prop, higher in above.items()
    )
    if theory.may_link_everything or not theory.admits(tuple(map(Instance, links, strangers()))):
        return None
    alike: dict[Any, Any] = {prop: above[prop] & hierarchy.below(prop) for prop in above}
    strictly: dict[Any, Any] = {prop: above[prop] - alike[prop] for prop in above}
    groups = {frozenset(group) for group in alike.values() if len(group) > 1}
    return Classified({prop: _lowest(higher, strictly) for prop, higher in strictly.items()}, groups)


def _as_etypes(theory: Theory, properties: list[ObjectProperty]) -> Classified:
    """The engines see no chains, but r is below s just if ∃r.A is below ∃s.A for a fresh etype A."""
    properties = [*properties, *[UNIVERSAL] * theory.may_link_everything]
    marks: dict[Any, Any] = {Etype(f"{n.LODE}source{number}"): prop for number, prop in enumerate(properties)}
    axioms = theory.extended(
        Inclusion(*ends) for mark in marks for ends in permutations((mark, Some(marks[mark], _TARGET)))
    )
    axioms = hiding(axioms, {theory.translator.stand_in(mark).iri for mark in marks})
    return _asked(theory, list(marks), marks | {BOTTOM: n.EMPTY_PROPERTY}, direct=False, axioms=axioms)


def _asked(
    theory: Theory, names: list[Name], meant: Mapping[Name, Name], *, direct: bool, axioms: str | None = None
) -> Classified:
    """`meant` says what each name in the engine's reply stands for; any other is dropped."""
    result = Classified()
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


def of_properties(theory: Theory) -> Hierarchy:
    roles, attributes = classified(theory, ObjectProperty), classified(theory, Attribute)
    return Hierarchy(roles.parents | attributes.parents, roles.groups | attributes.groups)


def of_entities(theory: Theory, etypes: Classified) -> Hierarchy:
    facts = retrieval.entailed(theory, retrieval.Wanted(theory.context.names(Etype), synonyms=True))
    synonyms: list[list[Any]] = [list(fact.operands) for fact in facts if isinstance(fact, Same)]
    types: dict[Any, set[Any]] = {entity: set() for entity in theory.context.entities}
    for fact in facts:
        if isinstance(fact, Instance):
            types[fact.entity].add(fact.concept)
    return Hierarchy({entity: _lowest(found, etypes.parents) for entity, found in types.items()}, components(synonyms))


def _lowest(names: set[Any], above: Mapping[Name, set[Name]]) -> set[Any]:
    """Of names that include all that is above any of them, those that are above no other."""
    return names.difference(*(above.get(name, ()) for name in names))
