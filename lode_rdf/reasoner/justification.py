"""Finds minimal sets of told statements that refute some trials, treating the engine as a black box."""

from bisect import bisect_left
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from lode_rdf.errors import LodeError
from lode_rdf.logic.core import without_links
from lode_rdf.logic.names import TOP, Entity, Name
from lode_rdf.logic.statements import Instance, Statement
from lode_rdf.reasoner.locality import Unit, module, signature
from lode_rdf.reasoner.refutation import Trial
from lode_rdf.reasoner.theory import Theory
from lode_rdf.support import progress

_AT_ONCE = 300  # entities in one neighbourhood
_FEW_BYSTANDERS = 5  # more are needed only where unique names outnumber what the TBox allows


def units_of(statements: Iterable[Statement]) -> list[Unit]:
    plain: defaultdict[tuple[Statement, ...], list[Statement]] = defaultdict(list)
    for statement, told in without_links(statements):
        plain[told].append(statement)
    return [Unit(told, tuple(statements)) for told, statements in plain.items()]


class Search:
    """For a conclusion that is known to follow from all the units."""

    def __init__(self, theory: Theory, trials: Sequence[Trial]) -> None:
        self._theory = theory
        self._trials = trials
        self._names = signature(chain.from_iterable(trials))
        self._verdicts: dict[frozenset[Unit], bool] = {}
        # To rules, keys and unique names it can matter that an entity has a name, though no unit says a word of it.
        self._bystanders = theory.context.entities if theory.context.unique_names or theory.setting.names_matter else []
        self._present = _FEW_BYSTANDERS

    def justifications(self, units: Sequence[Unit]) -> Iterator[list[Unit]]:
        """Each once, by Reiter's hitting-set tree: a new one must do without some part of each earlier one."""
        relevant = module(units, self._names)
        if self._present < len(self._bystanders) and self._theory.context.unique_names and not self.suffices(relevant):
            self._present = len(self._bystanders)
            self._verdicts.clear()
        found: list[list[Unit]] = []
        dead_ends: list[frozenset[Unit]] = []
        pending, seen = deque([frozenset[Unit]()]), set[frozenset[Unit]]()
        while pending:
            self._theory.context.deadline.next_wait()
            if (removed := pending.popleft()) in seen or any(end <= removed for end in dead_ends):
                continue
            seen.add(removed)
            reason = next((each for each in found if removed.isdisjoint(each)), None)
            if reason is None:
                rest = [unit for unit in relevant if unit not in removed]
                if removed and not self.suffices(rest):
                    dead_ends.append(removed)
                    continue
                found.append(reason := self._minimal(rest))
                yield reason
            pending += (removed | {unit} for unit in reason)

    def suffices(self, units: Sequence[Unit]) -> bool:
        relevant = module(units, self._names)
        if (key := frozenset(relevant)) not in self._verdicts:
            self._verdicts[key] = self.refute(relevant, unique_names=self._theory.context.unique_names)
        return self._verdicts[key]

    def refute(self, units: Sequence[Unit], *, unique_names: bool) -> bool:
        part = [statement for unit in units for statement in unit.plain]
        part += (Instance(TOP, entity) for entity in self._bystanders[: self._present])
        return not any(self._theory.part_admits(part, trial, unique_names=unique_names) for trial in self._trials)

    def _minimal(self, units: list[Unit]) -> list[Unit]:
        """Take in units, nearest first, until they suffice. The last is then needed, and those after it are not."""
        needed: list[Unit] = []
        candidates = next(filter(self.suffices, _neighbourhoods(units, self._names)), units)
        with progress.task("Looking for the reason") as advance:
            while True:
                candidates = _nearest_first(
                    candidates, [*self._names, *(name for unit in needed for name in unit.names)]
                )
                if not (count := self._shortest_prefix(needed, candidates)):
                    break
                needed.append(candidates[count - 1])
                narrowed = module([*needed, *candidates[: count - 1]], self._names)
                candidates = [unit for unit in narrowed if unit not in needed]
                advance(1)
        if not self.suffices(needed):
            raise LodeError(f"{self._theory.engine.title} cannot repeat its answer, so no reason for it was found")
        chosen = set(needed)
        return [unit for unit in units if unit in chosen]

    def _shortest_prefix(self, needed: list[Unit], candidates: list[Unit]) -> int:
        """Short ones are tried first, since the engine's time grows with the length."""

        def suffices(count: int) -> bool:
            return self.suffices([*needed, *candidates[:count]])

        low, high = 0, 0
        while high < len(candidates) and not suffices(high):
            low, high = high + 1, min(4 * high + 4, len(candidates))
        return bisect_left(range(high), True, low, key=suffices)


def _neighbourhoods(units: list[Unit], names: list[Name]) -> Iterator[list[Unit]]:
    """Small parts of a large ABox, each with the whole TBox, for when no entity is known to start the search from."""
    if any(isinstance(name, Entity) for name in names):
        return
    about: defaultdict[Entity, list[Unit]] = defaultdict(list)
    for unit in units:
        for entity in unit.entities:
            about[entity].append(unit)
    entities, general = list(about), [unit for unit in units if not unit.entities]
    for start in range(0, len(entities), _AT_ONCE) if len(entities) > _AT_ONCE else ():
        near = dict.fromkeys(unit for entity in entities[start : start + _AT_ONCE] for unit in about[entity])
        neighbours = dict.fromkeys(entity for unit in near for entity in unit.entities)
        near |= dict.fromkeys(unit for entity in neighbours for unit in about[entity] if len(unit.entities) == 1)
        yield [*general, *near]


def _nearest_first(units: list[Unit], names: list[Name]) -> list[Unit]:
    """By the number of shared names on the way. Facts about an entity lie near that entity only."""
    using: defaultdict[Name, list[Unit]] = defaultdict(list)
    for unit in units:
        for name in unit.entities or unit.names:
            using[name].append(unit)
    ordered: dict[Unit, None] = {}
    pending = deque(names)
    while pending:
        for unit in using.pop(pending.popleft(), ()):
            if unit not in ordered:
                ordered[unit] = None
                pending += unit.names
    return list(ordered | dict.fromkeys(units))
