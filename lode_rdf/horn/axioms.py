"""The normal form of Horn-SRIQ (Kazakov, 2009), indexed for the calculus.

    A ⊑ B        A ⊓ B ⊑ C        A ⊑ ∃r.B        A ⊑ ∀r.B        A ⊑ ≤1 r.B

A, B and C are atoms: numbers that stand for etypes or for fresh names. `∃r.A ⊑ B` is kept as `A ⊑ ∀r⁻.B`. Over a role
that chains imply, a ∀ has an atom for each state of the role's automaton, and one plain ∀ for each move.
"""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from lode_rdf.horn.automata import Automata
from lode_rdf.logic.core import Provenance
from lode_rdf.logic.names import Property, Role, inverse, named
from lode_rdf.logic.rbox import RBox

Atom: TypeAlias = int

THING: Atom = 0
NOTHING: Atom = 1
# What a statement outside Horn-SRIQ may bear on. Like ⊥, it holds of whatever has a link to something it holds of.
INCOMPLETE: Atom = 2

_MOST_PAIRWISE = 8


@dataclass(frozen=True, eq=False, slots=True)
class Limit:
    """premise ⊑ ≤1 role.filler"""

    premise: Atom
    role: Role
    filler: Atom
    told: Provenance


class Universal(NamedTuple):
    """One move of a role's automaton: in each row, the atom at `here` ⊑ ∀step. the atom at `there`."""

    here: int
    there: int
    rows: list[tuple[Atom, ...]]


class Axioms:
    """It only grows. What a question adds defines new atoms, and says nothing new of the others."""

    def __init__(self, rbox: RBox, reflexive: Sequence[Role]) -> None:
        self.rbox = rbox
        both_ways = (each for role in reflexive for each in (role, inverse(role)))
        self.reflexive: set[Property] = {sup for role in both_ways for sup in rbox.hierarchy.above(role)}
        self.told: list[list[Atom]] = [[], [], []]  # by atom
        self.conjunctions: dict[Atom, dict[Atom, tuple[Atom, ...]]] = {}  # by either conjunct, then by the other
        self.existentials: dict[Atom, list[tuple[Role, Atom]]] = {}
        self.universals: defaultdict[Property, list[Universal]] = defaultdict(list)  # by step
        self.limits: defaultdict[Property, list[Limit]] = defaultdict(list)  # by role
        self.disjoint_roles: list[frozenset[Property]] = []
        self.gaps: dict[Atom, Provenance] = {}  # the atoms directly below INCOMPLETE, and the statement behind each
        self._automata = Automata(rbox)
        self._rows: dict[Role, list[tuple[Atom, ...]]] = {}
        self._defined: dict[Hashable, Atom] = {}
        self._states: dict[tuple[Role, Atom], tuple[Atom, ...]] = {}

    def fresh(self) -> Atom:
        self.told.append([])
        return len(self.told) - 1

    def gap(self, told: Provenance) -> Atom:
        self.add_inclusion(atom := self.fresh(), INCOMPLETE)
        self.gaps[atom] = told
        return atom

    # Axioms

    def add_inclusion(self, premise: Atom, conclusion: Atom) -> None:
        self.told[premise].append(conclusion)

    def add_conjunction(self, premises: Sequence[Atom], conclusion: Atom) -> None:
        """The premises together imply the conclusion."""
        first, last = self.all_of(premises[:-1]), premises[-1]
        if THING in (first, last) or first == last:
            self.add_inclusion(max(first, last), conclusion)
            return
        conclusions = (*self.conjunctions.setdefault(first, {}).get(last, ()), conclusion)
        self.conjunctions[first][last] = self.conjunctions.setdefault(last, {})[first] = conclusions

    def add_disjointness(self, atoms: Sequence[Atom]) -> None:
        """Many atoms are taken by halves, so as not to need an axiom for each pair."""
        if len(atoms) > _MOST_PAIRWISE:
            halves = atoms[: len(atoms) // 2], atoms[len(atoms) // 2 :]
            for half in halves:
                self.add_disjointness(half)
            atoms = [*map(self.any_of, halves)]
        for place, atom in enumerate(atoms):
            for earlier in atoms[:place]:
                self.add_conjunction((earlier, atom), NOTHING)

    def add_existential(self, premise: Atom, role: Role, filler: Atom) -> None:
        self.existentials.setdefault(premise, []).append((role, filler))

    def add_universal(self, premise: Atom, role: Role, filler: Atom) -> None:
        if (role, filler) not in self._states:
            self._states[role, filler] = self._states_towards(role, filler, is_own=False)
        self._add_row(role, (premise, *self._states[role, filler]))

    def add_limit(self, limit: Limit) -> None:
        self.limits[limit.role].append(limit)

    # Conditions: each gives an atom that is derived of just what meets it

    def all_of(self, atoms: Sequence[Atom]) -> Atom:
        both = THING
        for atom in atoms:
            if THING in (pair := (both, atom)) or both == atom:
                both = max(pair)
            elif pair in self._defined:
                both = self._defined[pair]
            else:
                self.add_conjunction(pair, both := self.fresh())
                self._defined[pair] = both
        return both

    def any_of(self, atoms: Sequence[Atom]) -> Atom:
        if THING in (key := frozenset(atoms)):
            return THING
        if key not in self._defined:
            either = self.fresh()
            for atom in atoms:
                self.add_inclusion(atom, either)
            self._defined[key] = either
        return self._defined[key]

    def some(self, role: Role, filler: Atom) -> Atom:
        if (atom := self._defined.get((role, filler))) is None:
            atom, back = self.fresh(), inverse(role)
            self._add_row(back, (filler, *self._states_towards(back, atom, is_own=True)))
            self._defined[role, filler] = atom
        return atom

    def loop(self, role: Property) -> Atom:
        """∃role.Self, which `abox` tells of the entities that it holds of."""
        if (key := ("loop", named(role))) not in self._defined:
            self._defined[key] = THING if role in self.reflexive else self.fresh()
        return self._defined[key]

    def _states_towards(self, role: Role, filler: Atom, *, is_own: bool) -> tuple[Atom, ...]:
        """Atoms for the states after the start. A filler that nothing else implies can serve as the only final one."""
        states, moves, finals = self._automata[role]
        if len(finals) == 1 and (is_own or all(here != finals[0] for here, _, _ in moves)):
            return tuple([filler if state in finals else self.fresh() for state in range(1, states)])
        atoms = tuple([self.fresh() for _ in range(1, states)])
        for final in finals:
            self.add_inclusion(atoms[final - 1], filler)
        return atoms

    def _add_row(self, role: Role, row: tuple[Atom, ...]) -> None:
        if (rows := self._rows.get(role)) is None:
            rows = []
            for here, step, there in self._automata[role].moves:
                self.universals[step].append(Universal(here, there, rows))
            self._rows[role] = rows
        rows.append(row)
        for here, step, there in self._automata[role].moves if self.reflexive else ():
            if step in self.reflexive:
                self.add_inclusion(row[here], row[there])
