"""Warns of a classic surprise: a functional property merges entities where its author expected a complaint."""

from collections import defaultdict
from collections.abc import Iterator

from lode_rdf.errors import Warn
from lode_rdf.logic.concepts import AtMost, Exactly
from lode_rdf.logic.names import TOP, Entity, Inverse, ObjectProperty, Role
from lode_rdf.logic.normal import inclusions
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Characteristic, Inclusion, Same, Statement


def warn_of_merges(ontology: Ontology, warn: Warn) -> None:
    synonyms = [set(each.operands) for each in ontology.compound if isinstance(each, Same)]
    for axiom in ontology.axioms():
        for role in _functional(axiom):
            groups = [
                group for group in _shared_targets(ontology, role) if not any({*group} <= same for same in synonyms)
            ]
            if groups:
                first, second, *_ = groups[0]
                more = f", and likewise in {len(groups) - 1:,} more places" if len(groups) > 1 else ""
                warn(
                    f"{role} is functional by {axiom}, so the reasoner takes {first} and {second} to be one entity"
                    f"{more}; with --unique-names that is an inconsistency"
                )


def _functional(axiom: Statement) -> Iterator[Role]:
    for inclusion in (inclusions(axiom) or ()) if isinstance(axiom, Characteristic | Inclusion) else ():
        match inclusion.sup:
            case AtMost(1, ObjectProperty() | Inverse() as role, filler) | Exactly(
                1, ObjectProperty() | Inverse() as role, filler
            ):
                if inclusion.sub == filler == TOP:
                    yield role


def _shared_targets(ontology: Ontology, role: Role) -> Iterator[list[Entity]]:
    """Groups of named entities that one entity is told to be linked to."""
    facts = ontology.facts
    pairs = facts.links.get(role.property if isinstance(role, Inverse) else role, set())
    targets: defaultdict[int, list[Entity]] = defaultdict(list)
    for subject, target in sorted(pair[::-1] if isinstance(role, Inverse) else pair for pair in pairs):
        if isinstance(entity := facts.nodes[target], Entity):
            targets[subject].append(entity)
    return (group for group in targets.values() if len(group) > 1)
