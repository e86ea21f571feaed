"""The truth of assertions in a world, and the ways to fill in their variables that make them true."""

from collections.abc import Iterable, Iterator, Sequence
from collections.abc import Set as Ids
from typing import TypeAlias, cast

from lode_rdf.logic.expression import Expression, substitute
from lode_rdf.logic.names import Attribute, Node, Variable, inverse
from lode_rdf.logic.rules import rule_variables, variables
from lode_rdf.logic.statements import (
    Assertion,
    BuiltIn,
    Different,
    Instance,
    NegativeRelation,
    Relation,
    Rule,
    Same,
    ValueInstance,
)
from lode_rdf.models.data import UndecidedError, builtin_holds, fits
from lode_rdf.models.world import NONE, World

Binding: TypeAlias = dict[Expression, Node]


def is_true(world: World, assertion: Assertion) -> bool:
    match assertion:
        case Instance(concept, entity):
            return bool(world.extension(concept, {world.denoted(entity)}))
        case ValueInstance(values, value):
            return fits(world.dtypes, values, value)
        case Relation(prop, subject, target):
            return world.linked(prop, world.denoted(subject), world.denoted(target))
        case NegativeRelation(prop, subject, target):
            return not world.linked(prop, world.denoted(subject), world.denoted(target))
        case Same(operands):
            return len(set(map(world.denoted, operands))) <= 1
        case Different(operands):
            return len(set(map(world.denoted, operands))) == len(operands)
        case BuiltIn():
            return builtin_holds(assertion)
    raise UndecidedError(f"{assertion} is not an assertion")


def checked_variables(rule: Rule) -> dict[Variable, bool]:
    """The variables of a rule that makes sense, and for each whether it stands for a value."""
    kinds = rule_variables(rule)
    if unbound := kinds.keys() - set(variables(*rule.body)):
        raise UndecidedError(f"{min(unbound, key=str)} is in the head of the rule and not in its body")
    for atom in (*rule.body, *rule.head):
        if not isinstance(atom, BuiltIn | ValueInstance):
            about = atom.subject if isinstance(atom, Relation) and isinstance(atom.property, Attribute) else atom
            for variable in variables(about):
                if kinds[variable]:
                    raise UndecidedError(f"{variable} stands both for an entity and for a value")
    return kinds


def solutions(
    world: World, atoms: Sequence[Assertion], units: Ids[int], effort: int | None = None
) -> Iterator[Binding]:
    """Each way to make all atoms true with these units, trying them in order, for at most `effort` steps."""
    binding: Binding = {}
    trail: list[Iterator[None]] = [iter([None])]
    steps = 0
    while trail:
        if effort is not None and (steps := steps + 1) > effort:
            raise UndecidedError(f"no answer after {effort:,} tries")
        if next(trail[-1], False) is False:
            trail.pop()
        elif len(trail) > len(atoms):
            yield dict(binding)
        else:
            trail.append(_extend(world, atoms[len(trail) - 1], units, binding))


def join_order(atoms: Iterable[Assertion]) -> list[Assertion]:
    """Atoms in an order that keeps a join small: tests as soon as they can run, then links from what is known."""
    waiting, ordered = list(atoms), []
    bound: set[Variable] = set()

    def cost(atom: Assertion) -> tuple[bool, bool, bool]:
        own = variables(atom)
        return not bound.issuperset(own), not isinstance(atom, Instance | Relation), bound.isdisjoint(own)

    while waiting:
        waiting.remove(cheapest := min(waiting, key=cost))
        ordered.append(cheapest)
        bound.update(variables(cheapest))
    return ordered


def _extend(world: World, atom: Assertion, units: Ids[int], binding: Binding) -> Iterator[None]:
    """Pause at each extension of the binding that makes the atom true, and leave it as it was found."""
    atom = substitute(atom, binding.get)
    if not (free := variables(atom)):
        if is_true(world, atom):
            yield
        return
    for node in _candidates(world, atom, units):
        binding[free[0]] = node
        yield from _extend(world, atom, units, binding)
    binding.pop(free[0], None)


def _candidates(world: World, atom: Assertion, units: Ids[int]) -> list[Node]:
    """What the atom's first variable could be."""
    found = units
    match atom:
        case Instance(concept) if not variables(concept):
            found = world.extension(concept, units)
        case Relation(prop, subject, target) if _is_variable(subject):
            if _is_variable(target) or isinstance(prop, Attribute):
                found = world.successors(prop).keys() & units
            else:
                found = world.successors(inverse(prop)).get(world.denoted(target), NONE) & units
        case Relation(prop, subject):
            found = world.successors(prop).get(world.denoted(subject), NONE)
            return [
                world.target(prop, each) for each in sorted(found if isinstance(prop, Attribute) else found & units)
            ]
        case BuiltIn() | ValueInstance():
            raise UndecidedError(f"no attribute gives a value to {variables(atom)[0]}")
    return [world.nodes[unit] for unit in sorted(found)]


def _is_variable(term: Node) -> bool:
    return isinstance(cast(Expression, term), Variable)
