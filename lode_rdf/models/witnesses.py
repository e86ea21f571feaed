"""For every kind of statement, what breaks it in a world. A statement holds when nothing does."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from collections.abc import Set as Ids
from itertools import product
from typing import TypeVar

from lode_rdf.logic.concepts import HasSelf, Not, is_data_range, union
from lode_rdf.logic.core import without_links
from lode_rdf.logic.expression import substitute
from lode_rdf.logic.names import (
    TOP,
    UNIVERSAL,
    UNIVERSAL_ATTRIBUTE,
    Attribute,
    Concept,
    Node,
    Property,
    Role,
    Value,
    inverse,
)
from lode_rdf.logic.normal import inclusions
from lode_rdf.logic.statements import (
    Assertion,
    Chain,
    Characteristic,
    Different,
    Disjointness,
    DisjointProperties,
    DisjointUnion,
    DtypeDefinition,
    Equivalence,
    EquivalentProperties,
    Inclusion,
    Instance,
    InverseProperties,
    Key,
    Link,
    NegativeRelation,
    Range,
    Relation,
    Remark,
    Rule,
    Same,
    Statement,
    SubProperty,
    Trait,
    ValueInstance,
)
from lode_rdf.models.assertions import checked_variables, is_true, join_order, solutions
from lode_rdf.models.data import UndecidedError
from lode_rdf.models.verdict import Failure, Witness
from lode_rdf.models.world import NONE, World

T = TypeVar("T")


def holds(world: World, statement: Statement) -> bool:
    return next(witnesses(world, statement), None) is None


def failure_of(world: World, statement: Statement) -> Failure | None:
    """Each anonymous entity is taken as the world's own."""
    found = tuple(witnesses(world, statement))
    return Failure(statement, tuple(filter(None, found))) if found else None


def simpler(statement: Statement) -> list[Statement] | None:
    """Statements that together say the same, for those that need no treatment of their own."""
    match statement:
        case Remark():
            return []
        case SubProperty(_, sup) if sup in (UNIVERSAL, UNIVERSAL_ATTRIBUTE):
            return []
        case Inclusion() | Disjointness():
            return None
        case Link():
            return [plain for plain, _ in without_links([statement])]
        case DisjointUnion(etype, operands):
            return [Equivalence((etype, union(operands))), Disjointness(operands)]
        case EquivalentProperties(operands):
            return [SubProperty(sub, sup) for sub, sup in zip(operands, (*operands[1:], operands[0]), strict=True)]
        case InverseProperties(operands):
            return [EquivalentProperties((operands[0], inverse(operands[-1])))]
        case Characteristic(trait, role) if not isinstance(role, Attribute) and (same := _as_axiom(trait, role)):
            return [same]
    return None if (found := inclusions(statement)) is None else [*found]


def _as_axiom(trait: Trait, role: Role) -> Statement | None:
    return {
        Trait.TRANSITIVE: Chain((role, role), role),
        Trait.SYMMETRIC: SubProperty(role, inverse(role)),
        Trait.ASYMMETRIC: DisjointProperties((role, inverse(role))),
        Trait.REFLEXIVE: Inclusion(TOP, HasSelf(role)),
        Trait.IRREFLEXIVE: Inclusion(HasSelf(role), Not(TOP)),
    }.get(trait)


def witnesses(world: World, statement: Statement) -> Iterator[Witness]:
    """The units, or tuples of units and values, at which a statement fails."""
    match statement:
        case Assertion():
            if not is_true(world, statement):
                yield _subjects(world, statement)
        case Inclusion(sub, sup):
            inside = world.extension(sub, world.scope(sub))
            yield from _singles(world, sub, inside - world.extension(sup, inside))
        case Disjointness(operands):
            yield from _singles(world, operands[0], _shared(world, operands))
        case Range(prop, concept):
            targets = NONE.union(*world.successors(prop).values())
            outside = targets - world.extension(concept, targets)
            yield from _pairs(world, prop, (pair for pair in world.pairs(prop) if pair[1] in outside))
        case _ if (parts := simpler(statement)) is not None:
            yield from dict.fromkeys(witness for part in parts for witness in witnesses(world, part))
        case SubProperty(sub, sup):
            yield from _pairs(world, sub, _missing_shortcuts(world, (sub,), sup))
        case Chain(steps, sup):
            yield from _pairs(world, sup, _missing_shortcuts(world, steps, sup))
        case DisjointProperties(operands):
            yield from _pairs(world, operands[0], _repeated(set(world.pairs(prop)) for prop in operands))
        case Key():
            yield from _sharing_a_key(world, statement)
        case Rule():
            yield from _breaking_a_rule(world, statement)
        case DtypeDefinition(dtype, values):
            if world.dtypes.definitions.get(dtype) != values:
                yield from witnesses(world, Equivalence((dtype, values)))
        case _:
            raise UndecidedError("it has no meaning in OWL 2")


def _subjects(world: World, assertion: Assertion) -> Witness:
    """The units and values that an assertion is about."""
    terms: Iterable[Node] = ()
    match assertion:
        case Instance(_, node) | ValueInstance(_, node):
            terms = [node]
        case Relation(_, subject, target) | NegativeRelation(_, subject, target):
            terms = [subject, target]
        case Same(operands):
            terms = operands
        case Different(operands):
            terms = [world.nodes[unit] for unit in sorted(_repeated({world.denoted(each)} for each in operands))]
    return tuple(term if isinstance(term, Value) else world.nodes[world.denoted(term)] for term in terms)


def _singles(world: World, concept: Concept, found: Ids[int]) -> Iterator[Witness]:
    table = world.values if is_data_range(concept) else world.nodes
    return ((table[number],) for number in sorted(found))


def _pairs(world: World, prop: Property, found: Iterable[tuple[int, int]]) -> Iterator[Witness]:
    return ((world.nodes[unit], world.target(prop, target)) for unit, target in sorted(found))


def _shared(world: World, concepts: tuple[Concept, ...]) -> set[int]:
    scope = world.scope(concepts[0])
    return _repeated(world.extension(concept, scope) for concept in concepts)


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


def _sharing_a_key(world: World, key: Key) -> Iterator[Witness]:
    def identifiers(prop: Property, unit: int) -> Ids[int]:
        targets = world.successors(prop).get(unit, NONE)
        return targets if isinstance(prop, Attribute) else targets & world.named

    owners: defaultdict[tuple[int, ...], list[int]] = defaultdict(list)
    for unit in sorted(world.extension(key.concept, world.named)):
        for combination in product(*(identifiers(prop, unit) for prop in key.operands)):
            owners[combination].append(unit)
    twins = {(first, other) for first, *others in owners.values() for other in others}
    return ((world.nodes[first], world.nodes[other]) for first, other in sorted(twins))


def _breaking_a_rule(world: World, rule: Rule) -> Iterator[Witness]:
    order = checked_variables(rule)
    for binding in solutions(world, join_order(rule.body), world.named):
        if not (rule.head and all(is_true(world, substitute(atom, binding.get)) for atom in rule.head)):
            yield tuple(binding[variable] for variable in order)
