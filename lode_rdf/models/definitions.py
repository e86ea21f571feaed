"""Gives each defined etype the units that meet its definition in a world."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from collections.abc import Set as Ids
from itertools import chain
from typing import TypeAlias

from lode_rdf.errors import Warn
from lode_rdf.logic.concepts import AtLeast, AtMost, Junction, Not, Only, Some
from lode_rdf.logic.core import core_forms
from lode_rdf.logic.expression import walk
from lode_rdf.logic.graphs import components, strong_components
from lode_rdf.logic.names import BOTTOM, TOP, Attribute, Concept, Etype, inverse
from lode_rdf.logic.normal import nnf
from lode_rdf.logic.statements import Inclusion, Statement
from lode_rdf.models.world import NONE, World

Definitions: TypeAlias = Mapping[Etype, list[Concept]]


def recognise(world: World, definitions: Definitions, warn: Warn) -> None:
    """Apply each definition after those that it uses. One that uses itself gets the least extension it can have."""
    uses = {
        etype: [*dict.fromkeys(used for body in bodies for used in _etypes_in(body) if used in definitions)]
        for etype, bodies in definitions.items()
    }
    for group in strong_components(uses):
        rules = []
        for etype in group:
            for body in definitions[etype]:
                if group.keys().isdisjoint(_negated_etypes(body)):
                    rules.append((etype, body))
                else:
                    warn(f"{etype} is defined through its own negation, so the closed world adds no member to it")
        _saturate(world, rules)


def definitions_in(axioms: Iterable[Statement]) -> Definitions:
    """What each etype is told to be equivalent to."""
    found: defaultdict[Etype, list[Concept]] = defaultdict(list)
    for operands in chain.from_iterable(map(_equivalents, axioms)):
        names = [each for each in operands if isinstance(each, Etype) and each not in (TOP, BOTTOM)]
        if names:
            # The first name takes all the others, and hands its members on to its synonyms.
            found[names[0]].extend(nnf(each) for each in operands if each != names[0])
            for name in names[1:]:
                found[name].append(names[0])
    return found


def _equivalents(axiom: Statement) -> Iterator[list[Concept]]:
    """The concepts that one statement includes in each other."""
    pairs = dict.fromkeys((form.sub, form.sup) for form in core_forms(axiom) if isinstance(form, Inclusion))
    return components([sub, sup] for sub, sup in pairs if sub != sup and (sup, sub) in pairs)


def _etypes_in(concept: Concept) -> Iterator[Etype]:
    return (part for part in walk(concept) if isinstance(part, Etype))


def _negated_etypes(concept: Concept) -> Iterator[Etype]:
    """The etypes whose growth can shrink a concept in negation normal form."""
    for part in walk(concept):
        match part:
            case Not(operand) | AtMost(_, _, operand):
                yield from _etypes_in(operand)


def _saturate(world: World, rules: list[tuple[Etype, Concept]]) -> None:
    """After the first round, only the units near a new member are looked at again."""
    members = {etype: set(world.members.get(etype, NONE)) for etype, _ in rules}
    world.members.update(members)
    users = defaultdict(list)
    for rule in rules:
        for used in dict.fromkeys(_etypes_in(rule[1])):
            users[used].append(rule)
    pending: list[tuple[Etype, Concept, Ids[int]]] = [(etype, body, world.units) for etype, body in rules]
    while pending:
        etype, body, candidates = pending.pop()
        if (new := world.extension(body, candidates) - members[etype]) and (new := new - world.excluded(etype)):
            members[etype].update(new)
            pending.extend((user, its_body, _affected(world, its_body, etype, new)) for user, its_body in users[etype])


def _affected(world: World, concept: Concept, etype: Etype, new: Ids[int]) -> Ids[int]:
    """The units that may have entered a concept now that an etype has new members."""
    match concept:
        case Junction(operands):
            return NONE.union(*(_affected(world, operand, etype, new) for operand in operands))
        case Some(prop, filler) | Only(prop, filler) | AtLeast(_, prop, filler) if not isinstance(prop, Attribute):
            predecessors = world.successors(inverse(prop))
            return NONE.union(*(predecessors.get(unit, NONE) for unit in _affected(world, filler, etype, new)))
    return new if concept == etype else NONE
