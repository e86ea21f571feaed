"""For each role, a small automaton that accepts the paths of links which imply a link of the role.

ELK composes links instead, which misses a path that goes up to a predecessor along an inverse and down again.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple, TypeAlias

from lode_rdf.logic.graphs import adjacency, reachable
from lode_rdf.logic.names import Role
from lode_rdf.logic.rbox import Path, RBox, State

Move: TypeAlias = tuple[int, Role, int]  # taken by a link of the role, or of one below it


class Automaton(NamedTuple):
    """It starts in state 0, which no move enters, and has no ε-moves."""

    states: int
    moves: list[Move]
    finals: list[int]


class Automata(dict[Role, Automaton]):
    """Each is made when it is first looked up. The RBox must be regular."""

    def __init__(self, rbox: RBox) -> None:
        self._rbox = rbox

    def __missing__(self, role: Role) -> Automaton:
        return self.setdefault(role, self._built(role) if role in self._rbox.composite else _one_link(role))

    def _built(self, role: Role) -> Automaton:
        """The RBox's automaton, with a copy of each step's own in place of the step."""
        numbers = {State.START: 0, State.END: 1}
        moves: list[Move] = [(0, role, 1)]
        empty_moves: list[tuple[int, int]] = []
        size = 2
        for source, path, target, _ in self._rbox.automaton(role):
            if (source, target) == (State.START, State.END) and self._is_implied_by_transitivity(path, role):
                continue
            ends = [numbers[source]]
            for inner in map(self.__getitem__, path):
                empty_moves += ((end, size) for end in ends)
                moves += ((size + here, step, size + there) for here, step, there in inner.moves)
                ends = [size + final for final in inner.finals]
                size += inner.states
            empty_moves += ((end, numbers[target]) for end in ends)
        return _quotient(*_without_empty_moves(moves, empty_moves, final=1))

    def _is_implied_by_transitivity(self, path: Path, role: Role) -> bool:
        below = self._rbox.hierarchy.below(role)
        steps = (step for each in path for _, step, _ in self[each].moves)
        return (role, role) in self._rbox.chains.get(role, ()) and below.issuperset(steps)


def _one_link(role: Role) -> Automaton:
    return Automaton(2, [(0, role, 1)], [1])


def _without_empty_moves(
    moves: list[Move], empty_moves: list[tuple[int, int]], final: int
) -> tuple[dict[int, list[tuple[Role, int]]], set[int]]:
    """What leaves the start and each state that a move enters, and which of these states are final."""
    leaving = defaultdict(list)
    for here, step, there in moves:
        leaving[here].append((step, there))
    onwards = adjacency(empty_moves)
    closures = {state: reachable([state], onwards) for state in (0, *(there for _, _, there in moves))}
    exits = {state: [move for each in closure for move in leaving[each]] for state, closure in closures.items()}
    return exits, {state for state, closure in closures.items() if final in closure}


def _quotient(exits: dict[int, list[tuple[Role, int]]], finals: set[int]) -> Automaton:
    """Bisimilar states become one. The start stays apart."""
    entered = [state for state in exits if state]
    block = {state: int(state in finals) for state in entered}
    while True:
        numbers: defaultdict[object, int] = defaultdict(count(1).__next__)
        finer = {
            state: numbers[block[state], frozenset((step, block[there]) for step, there in exits[state])]
            for state in entered
        }
        if len(numbers) == len(set(block.values())):
            break
        block = finer

    def merged_moves() -> Iterator[Move]:
        return ((finer.get(here, 0), step, finer[there]) for here in exits for step, there in exits[here])

    return Automaton(len(numbers) + 1, [*dict.fromkeys(merged_moves())], sorted({finer[state] for state in finals}))
