"""Boolean gates on a SAT solver that can be stopped at any moment."""

from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import islice, repeat
from typing import Self, TypeAlias

from lode_rdf.errors import LimitError
from lode_rdf.limits import Limit
from lode_rdf.support.deadline import Deadline

Literal: TypeAlias = int
Clause: TypeAlias = Sequence[Literal]

TRUE, FALSE = 1, -1

_CONFLICTS_PER_SLICE = 1000
_THINNING_ROUNDS = 50
_STEPS_BETWEEN_CHECKS = 4096


class Circuit:
    """Each gate is a literal that is equivalent to its formula. Constants are folded, and equal gates are shared."""

    def __init__(self, deadline: Deadline, where: str) -> None:
        from pysat.solvers import Cadical195

        self._solver = Cadical195()
        self._solver.configure({"phase": 0, "lucky": 0})  # so that a fact starts out false
        self._solver.add_clause([TRUE])
        self._thread = ThreadPoolExecutor(1)
        self._deadline, self._where = deadline, where
        self._variables = 1
        self._steps = 0
        self._gates: dict[tuple[Literal, ...], Literal] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._thread.shutdown()
        self._solver.delete()

    def reserve(self, clauses: int) -> None:
        """Refuse at once if so many more clauses are bound to pass the limit."""
        Limit.CLAUSES.check(self._steps + clauses, self._where)

    def fresh(self) -> Literal:
        self._step()
        self._variables += 1
        return self._variables

    def require(self, clause: Clause) -> None:
        self._step()
        if TRUE not in clause:
            self._solver.add_clause(clause)

    def all_of(self, literals: Iterable[Literal]) -> Literal:
        self._step()
        inputs = set(literals) - {TRUE}
        if FALSE in inputs:
            return FALSE
        if len(inputs) <= 1:
            return inputs.pop() if inputs else TRUE
        key = tuple(sorted(inputs))
        if key not in self._gates:
            gate = self._gates[key] = self.fresh()
            self.require([gate, *(-each for each in key)])
            for each in key:
                self.require([-gate, each])
        return self._gates[key]

    def any_of(self, literals: Iterable[Literal]) -> Literal:
        return -self.all_of(-each for each in literals)

    def at_least(self, count: int, literals: Iterable[Literal]) -> Literal:
        """A sequential counter: `reached[k]` says that k of the literals so far are true."""
        possible = [each for each in literals if each != FALSE]
        if count > len(possible):
            return FALSE
        if count == 1:
            return self.any_of(possible)
        reached = [TRUE] + [FALSE] * count
        for literal in possible:
            for k in range(count, 0, -1):
                reached[k] = self.any_of([reached[k], self.all_of([reached[k - 1], literal])])
        return reached[count]

    def solve(self, slices: int | None = None) -> set[Literal] | None:
        """The true literals of a solution, or None if there is none."""
        for _ in islice(repeat(None), slices):
            if (verdict := self._solve_a_while(())) is not None:
                return set(self._solver.get_model()) if verdict else None
        raise LimitError(f"{self._where}: too hard for the effort allowed")

    def thinned(self, solution: set[Literal], literals: Iterable[Literal]) -> set[Literal]:
        """A solution in which as few of these literals stay true as comes cheaply. The others are false from now on."""
        watched = list(literals)
        for _ in range(_THINNING_ROUNDS):
            self._solver.append_formula([-each] for each in watched if each not in solution)
            watched = [each for each in watched if each in solution]
            attempt = self._variables = self._variables + 1
            self._solver.add_clause([-attempt, *(-each for each in watched)])
            if not self._solve_a_while([attempt]):
                break
            solution = set(self._solver.get_model())
        return solution

    def _solve_a_while(self, assumptions: Sequence[Literal]) -> bool | None:
        """Work comes in short slices, so that Python sees Ctrl-C and the deadline in between."""
        self._deadline.check(self._where)
        self._solver.conf_budget(_CONFLICTS_PER_SLICE)
        # On the main thread PySAT would catch Ctrl-C itself, and jump out of the solver with it half updated.
        verdict: bool | None = self._thread.submit(self._solver.solve_limited, assumptions).result()
        return verdict

    def _step(self) -> None:
        self._steps += 1
        if self._steps % _STEPS_BETWEEN_CHECKS == 0 or self._steps == 1:
            self.reserve(0)
            self._deadline.check(self._where)
