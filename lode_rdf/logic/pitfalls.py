"""Statements that are valid OWL, but seldom mean what their authors think."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from operator import itemgetter

from lode_rdf.errors import Warn
from lode_rdf.logic.concepts import AtMost, Exactly
from lode_rdf.logic.core import CoreForm, lowered, without_links
from lode_rdf.logic.facts import Facts
from lode_rdf.logic.names import DATA, TOP, Attribute, Concept, Entity, Inverse, Property, Role
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Domain, Inclusion, Link, Range, Same, Statement
from lode_rdf.support.wording import counted, some_of

_SHOWN = 12


def several_domains_or_ranges(axioms: Iterable[Statement]) -> Iterator[str]:
    ends: dict[type, defaultdict[Property, dict[Concept, None]]] = {Domain: defaultdict(dict), Range: defaultdict(dict)}
    for statement, _ in without_links(each for each in axioms if type(each) in (Domain, Range, Link)):
        if isinstance(statement, Domain | Range) and statement.concept not in (TOP, DATA):
            ends[type(statement)][statement.property][statement.concept] = None
    for end, properties in ends.items():
        if names := sorted(str(prop) for prop, concepts in properties.items() if len(concepts) > 1):
            listed = some_of(names, _SHOWN)
            yield (
                f"{listed} {'each have' if names[1:] else 'has'} several {end.__name__.lower()}s: a reasoner takes "
                "their intersection, while validation checks them as alternatives; if either is meant, write a union"
            )


def warn_of_merges(ontology: Ontology, warn: Warn) -> None:
    """A functional property merges entities where its author expected a complaint."""
    told_same: defaultdict[object, set[Same]] = defaultdict(set)
    for same in (statement for statement in ontology.compound if isinstance(statement, Same)):
        for entity in same.operands:
            told_same[entity].add(same)
    for form, (axiom, *_) in lowered(ontology.axioms() if ontology.facts.links else ()):
        role = functional_role(form)
        groups = _shared_targets(ontology.facts, role) if role else []
        if merged := [group for group in groups if not set.intersection(*(told_same[each] for each in group))]:
            warn(merge_warning(role, axiom, merged[0][0], merged[0][1], len(merged)))


def merge_warning(role: Role | None, axiom: Statement, first: Entity, second: Entity, places: int) -> str:
    more = f", and does likewise in {counted(places - 1, 'more place')}" if places > 1 else ""
    return (
        f"{role} is functional by {axiom}, so a reasoner takes {first} and {second} to be one entity{more}; "
        "with --unique-names that is an inconsistency"
    )


def functional_role(form: CoreForm) -> Role | None:
    match form:
        case Inclusion(sub, AtMost(1, prop, filler) | Exactly(1, prop, filler)) if not isinstance(prop, Attribute):
            return prop if sub == filler == TOP else None
    return None


def _shared_targets(facts: Facts, role: Role) -> list[list[Entity]]:
    """Groups of named entities that one entity is told to be linked to."""
    prop, start, end = (role.property, 1, 0) if isinstance(role, Inverse) else (role, 0, 1)
    pairs = facts.links.get(prop, set())
    counts = Counter(map(itemgetter(start), pairs))
    if len(counts) == len(pairs):
        return []
    targets: defaultdict[int, list[Entity]] = defaultdict(list)
    for pair in sorted(pair for pair in pairs if counts[pair[start]] > 1):
        if isinstance(entity := facts.nodes[pair[end]], Entity):
            targets[pair[start]].append(entity)
    return [group for group in targets.values() if len(group) > 1]
