"""The RBox: which properties are below which, which are simple, and which paths of links imply which link."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple, TypeAlias

from lode_rdf.logic.core import Lowered, Provenance
from lode_rdf.logic.graphs import reachable, trails
from lode_rdf.logic.hierarchy import Hierarchy
from lode_rdf.logic.names import UNIVERSAL, Attribute, Name, Property, Role, inverse, named
from lode_rdf.logic.statements import Chain, SubProperty

Path: TypeAlias = tuple[Role, ...]


class State(Enum):
    """A role's automaton starts in the one, and is in the other after every path that implies a link."""

    START = auto()
    END = auto()


class Transition(NamedTuple):
    """Each step of the path stands for its own automaton in turn. An empty path is an ε-move."""

    source: State
    path: Path
    target: State
    told: Provenance


class Irregularity(NamedTuple):
    """A chain whose `step` depends on the property that the chain implies, `through` these statements."""

    chain: Chain
    told: Provenance
    step: Role
    through: Provenance


class RBox:
    """Whatever holds of a role here holds of its inverse too, the other way round."""

    def __init__(self, core: Iterable[Lowered]) -> None:
        inclusions: list[tuple[Property, Property, Provenance]] = []
        chains: defaultdict[Property, dict[Path, Provenance]] = defaultdict(dict)
        self._told_chains: list[tuple[Chain, Provenance]] = []
        for form, told in core:
            if isinstance(form, SubProperty):
                inclusions.append((form.sub, form.sup, told))
                if not isinstance(form.sub, Attribute) and not isinstance(form.sup, Attribute):
                    inclusions.append((inverse(form.sub), inverse(form.sup), told))
            elif isinstance(form, Chain) and form.steps:
                self._told_chains.append((form, told))
                chains[form.sup].setdefault(form.steps, told)
                chains[inverse(form.sup)].setdefault(tuple(map(inverse, reversed(form.steps))), told)
        self.hierarchy = Hierarchy(inclusions)
        self.chains = dict(chains)  # the paths of two steps or more that are told to imply each role
        self.composite = reachable(self.chains, self.hierarchy.parents)  # the roles that such a path can imply
        self._automata: dict[Role, list[Transition]] = {}

    @property
    def has_complex_chains(self) -> bool:
        """Whether any chain says something other than that a role is transitive."""
        return any(path != (role, role) for role, paths in self.chains.items() for path in paths)

    def is_simple(self, prop: Property) -> bool:
        """Whether OWL 2 DL lets it be counted: no path implies it, and it does not link everything."""
        return prop not in self.composite and named(prop) not in self._universal

    def why_not_simple(self, prop: Property) -> Provenance:
        """A nearest chain below the property, or else the universal property, and the way up from there."""
        below = trails([prop], lambda each: self.hierarchy.children.get(each, ()))
        cause = next(each for each in below if each in self.chains or named(each) == UNIVERSAL)
        return next(iter(self.chains.get(cause, {}).values()), ()) + self.hierarchy.why(cause, prop)

    def irregularities(self) -> Iterator[Irregularity]:
        """Apart from itself at one end, a regular chain uses only properties that do not depend on its result."""
        for chain, told in self._told_chains:
            implied = named(chain.sup)
            for step in _transition(chain.steps, {chain.sup}, told).path:
                if named(step) in self._dependencies.above(implied):
                    yield Irregularity(chain, told, step, self._dependencies.why(implied, named(step)))

    def automaton(self, role: Role) -> list[Transition]:
        """The ways from START to END besides one link of the role itself (Horrocks, Kutz and Sattler, 2006)."""
        if role not in self._automata:
            self._automata[role] = [*self._transitions(role)]
        return self._automata[role]

    def _transitions(self, role: Property) -> Iterator[Transition]:
        """The chains of the role and of its equivalents, and the nearest roles below that have chains of their own."""
        why, alike = self.hierarchy.why, self.hierarchy.equivalents(role)

        def passed_through(each: Property) -> Iterable[Property]:
            return self.hierarchy.children.get(each, ()) if each in alike or each not in self.chains else ()

        for sub in trails([role], passed_through):
            if sub in alike:
                for steps, told in self.chains.get(sub, {}).items():
                    ends = (end for end in (steps[0], steps[-1]) if end in alike)
                    yield _transition(steps, alike, sum((why(role, end) for end in ends), told + why(sub, role)))
            elif sub in self.chains and not isinstance(sub, Attribute):
                yield Transition(State.START, (sub,), State.END, why(sub, role))

    @cached_property
    def _universal(self) -> set[Name]:
        return {named(each) for each in self.hierarchy.above(UNIVERSAL)}

    @cached_property
    def _dependencies(self) -> Hierarchy[Name]:
        """Each property is below those whose links may come from its own."""
        told_above = self.hierarchy.parents.items()
        inclusions = ((sub, sup, told) for sub, parents in told_above for sup, told in parents.items())
        steps = ((step, chain.sup, told) for chain, told in self._told_chains for step in chain.steps)
        return Hierarchy((named(sub), named(sup), told) for sub, sup, told in (*inclusions, *steps))


def _transition(steps: Path, alike: set[Property], told: Provenance) -> Transition:
    """A chain as a move in the automaton of the roles that it implies."""
    if len(steps) == 2 and alike.issuperset(steps):
        return Transition(State.END, (), State.START, told)
    if steps[0] in alike:
        return Transition(State.END, steps[1:], State.END, told)
    if steps[-1] in alike:
        return Transition(State.START, steps[:-1], State.START, told)
    return Transition(State.START, steps, State.END, told)
