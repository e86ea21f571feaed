"""What breaks each core form in a world. A statement holds when nothing breaks any of its forms."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from collections.abc import Set as Ids
from itertools import product
from typing import TypeVar, assert_never

from lode_rdf.logic import statements as s
from lode_rdf.logic.concepts import HasSelf, Only
from lode_rdf.logic.core import CoreForm, core_forms
from lode_rdf.logic.expression import parts, substitute
from lode_rdf.logic.names import TOP, Attribute, Node, Property, Value
from lode_rdf.models.assertions import checked_variables, is_true, join_order, solutions
from lode_rdf.models.verdict import Failure, Witness
from lode_rdf.models.world import NONE, World

T = TypeVar("T")


def holds(world: World, statement: s.Statement) -> bool:
    return next(witnesses(world, statement), None) is None


def failure_of(world: World, statement: s.Statement) -> Failure | None:
    """Each anonymous entity is taken as the world's own."""
    found = tuple(witnesses(world, statement))
    return Failure(statement, tuple(filter(None, found))) if found else None


def witnesses(world: World, statement: s.Statement) -> Iterator[Witness]:
    """The units, or tuples of units and values, at which a statement fails."""
    seen = set()
    for form in core_forms(statement):
        for witness in _breaking(world, form, statement):
            if witness not in seen:
                seen.add(witness)
                yield witness


def _breaking(world: World, form: CoreForm, told: s.Statement) -> Iterator[Witness]:
    match form:
        case s.Assertion():
            if not is_true(world, form):
                yield _subjects(world, told)
        case s.Inclusion(sub, Only(prop, filler)) if sub == TOP and form != told:  # a range fails at its links
            targets = NONE.union(*world.successors(prop).values())
            outside = targets - world.extension(filler, targets)
            yield from _pairs(world, prop, (pair for pair in world.pairs(prop) if pair[1] in outside))
        case s.Inclusion(sub, sup):
            inside = world.extension(sub, world.scope(sub))
            yield from zip(world.listed(sub, inside - world.extension(sup, inside)), strict=True)
        case s.Disjointness(concepts):
            scope = world.scope(concepts[0])
            shared = _repeated(world.extension(concept, scope) for concept in concepts)
            yield from zip(world.listed(concepts[0], shared), strict=True)
        case s.SubProperty(sub, sup):
            yield from _pairs(world, sub, _missing_shortcuts(world, (sub,), sup))
        case s.Chain(steps, role) if not steps:
            yield from witnesses(world, s.Inclusion(TOP, HasSelf(role)))
        case s.Chain(steps, role):
            yield from _pairs(world, role, _missing_shortcuts(world, steps, role))
        case s.DisjointProperties(properties):
            yield from _pairs(world, properties[0], _repeated(set(world.pairs(prop)) for prop in properties))
        case s.Key():
            yield from _sharing_a_key(world, form)
        case s.Rule():
            yield from _breaking_a_rule(world, form)
        case s.DtypeDefinition(dtype, values):
            if world.dtypes.definitions.get(dtype) != values:
                yield from witnesses(world, s.Equivalence((dtype, values)))
        case _:
            assert_never(form)


def _subjects(world: World, assertion: s.Statement) -> Witness:
    """The units and values that an assertion is about."""
    terms = [part for part in parts(assertion) if isinstance(part, Node)]
    if isinstance(assertion, s.Different):
        terms = world.listed(TOP, _repeated({world.denoted(each)} for each in terms))
    return tuple(term if isinstance(term, Value) else world.nodes[world.denoted(term)] for term in terms)


def _pairs(world: World, prop: Property, found: Iterable[tuple[int, int]]) -> Iterator[Witness]:
    return ((world.nodes[unit], world.target(prop, target)) for unit, target in sorted(found))


def _repeated(sets: Iterable[Ids[T]]) -> set[T]:
    """What is in more than one of the sets."""
    seen: set[T] = set()
    repeated: set[T] = set()
    for members in sets:
        repeated.update(members & seen)
        seen.update(members)
    return repeated


def _missing_shortcuts(world: World, steps: tuple[Property, ...], sup: Property) -> Iterator[tuple[int, int]]:
    first, *others = map(world.successors, steps)
    shortcuts = world.successors(sup)
    for unit, reached in first.items():
        for successors in others:
            reached = NONE.union(*(successors.get(each, NONE) for each in reached))
        yield from ((unit, target) for target in reached - shortcuts.get(unit, NONE))


def _sharing_a_key(world: World, key: s.Key) -> Iterator[Witness]:
    def identifiers(prop: Property, unit: int) -> Ids[int]:
        targets = world.successors(prop).get(unit, NONE)
        return targets if isinstance(prop, Attribute) else targets & world.named

    owners: defaultdict[tuple[int, ...], list[int]] = defaultdict(list)
    for unit in sorted(world.extension(key.concept, world.named)):
        for combination in product(*(identifiers(prop, unit) for prop in key.operands)):
            owners[combination].append(unit)
    twins = {(first, other) for first, *others in owners.values() for other in others}
    return ((world.nodes[first], world.nodes[other]) for first, other in sorted(twins))


def _breaking_a_rule(world: World, rule: s.Rule) -> Iterator[Witness]:
    order = checked_variables(rule)
    for binding in solutions(world, join_order(rule.body), world.named):
        if not (rule.head and all(is_true(world, substitute(atom, binding.get)) for atom in rule.head)):
            yield tuple(binding[variable] for variable in order)
