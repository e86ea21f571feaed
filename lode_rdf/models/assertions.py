"""The truth of assertions in a world, and the ways to fill in their variables that make them true."""

from collections.abc import Iterable, Iterator, Sequence
from collections.abc import Set as Ids
from typing import TypeAlias, assert_never, cast

from lode_rdf.logic import statements as s
from lode_rdf.logic.core import CoreAtom, core_atoms
from lode_rdf.logic.expression import Expression, substitute
from lode_rdf.logic.names import Attribute, Node, Variable, inverse
from lode_rdf.logic.rules import rule_variables, variables
from lode_rdf.models.data_ranges import UndecidedError, builtin_holds, fits
from lode_rdf.models.world import NONE, World

Binding: TypeAlias = dict[Expression, Node]


def is_true(world: World, assertion: s.Assertion) -> bool:
    return all(_is_true(world, atom) for atom in core_atoms(assertion))


def _is_true(world: World, atom: CoreAtom) -> bool:
    match atom:
        case s.Instance(concept, entity):
            return bool(world.extension(concept, {world.denoted(entity)}))
        case s.ValueInstance(values, value):
            return fits(world.dtypes, values, value)
        case s.Relation(prop, subject, target):
            return world.linked(prop, world.denoted(subject), world.denoted(target))
        case s.NegativeRelation(prop, subject, target):
            return not world.linked(prop, world.denoted(subject), world.denoted(target))
        case s.Same(operands):
            return len(set(map(world.denoted, operands))) <= 1
        case s.Different(operands):
            return len(set(map(world.denoted, operands))) == len(operands)
        case s.BuiltIn():
            return builtin_holds(atom)
    assert_never(atom)


def checked_variables(rule: s.Rule) -> dict[Variable, bool]:
    """The variables of a rule that makes sense, and for each whether it stands for a value."""
    kinds = rule_variables(rule)
    if unbound := kinds.keys() - set(variables(*rule.body)):
        raise UndecidedError(f"{min(unbound, key=str)} is in the head of the rule and not in its body")
    for atom in (*rule.body, *rule.head):
        if not isinstance(atom, s.BuiltIn | s.ValueInstance):
            about = atom.subject if isinstance(atom, s.Relation) and isinstance(atom.property, Attribute) else atom
            for variable in variables(about):
                if kinds[variable]:
                    raise UndecidedError(f"{variable} stands both for an entity and for a value")
    return kinds


def solutions(
    world: World, atoms: Sequence[s.Assertion], units: Ids[int], effort: int | None = None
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


def join_order(atoms: Iterable[s.Assertion]) -> list[s.Assertion]:
    """Atoms in an order that keeps a join small: tests as soon as they can run, then links from what is known."""
    waiting, ordered = list(atoms), []
    bound: set[Variable] = set()

    def cost(atom: s.Assertion) -> tuple[bool, bool, bool]:
        own = variables(atom)
        return not bound.issuperset(own), not isinstance(atom, s.Instance | s.Relation), bound.isdisjoint(own)

    while waiting:
        waiting.remove(cheapest := min(waiting, key=cost))
        ordered.append(cheapest)
        bound.update(variables(cheapest))
    return ordered


def _extend(world: World, atom: s.Assertion, units: Ids[int], binding: Binding) -> Iterator[None]:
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


def _candidates(world: World, atom: s.Assertion, units: Ids[int]) -> list[Node]:
    """What the atom's first variable could be."""
    found = units
    match atom:
        case s.Instance(concept) if not variables(concept):
            found = world.extension(concept, units)
        case s.Relation(prop, subject, target) if _is_variable(subject):
            if _is_variable(target) or isinstance(prop, Attribute):
                found = world.successors(prop).keys() & units
            else:
                found = world.successors(inverse(prop)).get(world.denoted(target), NONE) & units
        case s.Relation(prop, subject):
            found = world.successors(prop).get(world.denoted(subject), NONE)
            return [
                world.target(prop, each) for each in sorted(found if isinstance(prop, Attribute) else found & units)
            ]
        case s.BuiltIn() | s.ValueInstance():
            raise UndecidedError(f"no attribute gives a value to {variables(atom)[0]}")
    return [world.nodes[unit] for unit in sorted(found)]


def _is_variable(term: Node) -> bool:
    return isinstance(cast(Expression, term), Variable)
