"""Justifications: minimal sets of premises that refute some hypotheses, found with the engine as a black box."""

from bisect import bisect_left
from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from itertools import chain

from lode_rdf.errors import LodeError
from lode_rdf.logic.core import Premise, signature
from lode_rdf.logic.locality import module
from lode_rdf.logic.names import TOP, Entity, Name
from lode_rdf.logic.statements import Instance
from lode_rdf.reasoner.encoding.theory import Hypothesis, Theory
from lode_rdf.support import progress

_AT_ONCE = 300  # entities in one neighbourhood
_FEW_ENTITIES = 5  # that no premise mentions; more are needed only where unique names outnumber what the TBox allows


class Search:
    """For a conclusion that is known to follow from all the premises."""

    def __init__(self, theory: Theory, hypotheses: Sequence[Hypothesis]) -> None:
        self.theory = theory
        self._trials = hypotheses
        self._names = signature(chain.from_iterable(hypotheses))
        self._verdicts: dict[frozenset[Premise], bool] = {}
        # To rules, keys and unique names it can matter that an entity has a name, though no premise mentions it.
        self._named = theory.context.entities if theory.context.unique_names or theory.setting.names_matter else []
        self._present = _FEW_ENTITIES

    def justifications(self, premises: Sequence[Premise]) -> Iterator[list[Premise]]:
        """Each once, by Reiter's hitting-set tree: a new one must do without some part of each earlier one."""
        relevant = module(premises, self._names)
        if self._present < len(self._named) and self.theory.context.unique_names and not self.suffices(relevant):
            self._present = len(self._named)
            self._verdicts.clear()
        found: list[list[Premise]] = []
        dead_ends: list[frozenset[Premise]] = []
        pending, seen = deque([frozenset[Premise]()]), set[frozenset[Premise]]()
        while pending:
            self.theory.context.deadline.check()
            if (removed := pending.popleft()) in seen or any(end <= removed for end in dead_ends):
                continue
            seen.add(removed)
            reason = next((each for each in found if removed.isdisjoint(each)), None)
            if reason is None:
                rest = [premise for premise in relevant if premise not in removed]
                if removed and not self.suffices(rest):
                    dead_ends.append(removed)
                    continue
                found.append(reason := self._minimal(rest))
                yield reason
            pending += (removed | {premise} for premise in reason)

    def suffices(self, premises: Sequence[Premise]) -> bool:
        relevant = module(premises, self._names)
        if (key := frozenset(relevant)) not in self._verdicts:
            self._verdicts[key] = self.refutes(relevant, unique_names=self.theory.context.unique_names)
        return self._verdicts[key]

    def refutes(self, premises: Sequence[Premise], *, unique_names: bool) -> bool:
        present = tuple(Instance(TOP, entity) for entity in self._named[: self._present])
        part = [*premises, Premise((), present)]
        return not any(
            self.theory.part_admits(part, hypothesis, unique_names=unique_names) for hypothesis in self._trials
        )

    def _minimal(self, premises: list[Premise]) -> list[Premise]:
        """Take in premises, nearest first, until they suffice. The last is then needed, and those after it are not."""
        needed: list[Premise] = []
        candidates = next(filter(self.suffices, _neighbourhoods(premises, self._names)), premises)
        with progress.task("Looking for the reason") as advance:
            while True:
                candidates = _nearest_first(
                    candidates, [*self._names, *(name for premise in needed for name in premise.names)]
                )
                if not (count := self._shortest_prefix(needed, candidates)):
                    break
                needed.append(candidates[count - 1])
                narrowed = module([*needed, *candidates[: count - 1]], self._names)
                candidates = [premise for premise in narrowed if premise not in needed]
                advance(1)
        if not self.suffices(needed):
            raise LodeError(f"{self.theory.engine.title} cannot repeat its answer, so no reason for it was found")
        chosen = set(needed)
        return [premise for premise in premises if premise in chosen]

    def _shortest_prefix(self, needed: list[Premise], candidates: list[Premise]) -> int:
        """Short ones are tried first, since the engine's time grows with the length."""

        def suffices(count: int) -> bool:
            return self.suffices([*needed, *candidates[:count]])

        low, high = 0, 0
        while high < len(candidates) and not suffices(high):
            low, high = high + 1, min(4 * high + 4, len(candidates))
        return bisect_left(range(high), True, low, key=suffices)


def _neighbourhoods(premises: list[Premise], names: list[Name]) -> Iterator[list[Premise]]:
    """Small parts of a large ABox, each with the whole TBox, for when no entity is known to start the search from."""
    if any(isinstance(name, Entity) for name in names):
        return
    about: defaultdict[Entity, list[Premise]] = defaultdict(list)
    for premise in premises:
        for entity in premise.entities:
            about[entity].append(premise)
    entities, general = list(about), [premise for premise in premises if not premise.entities]
    for start in range(0, len(entities), _AT_ONCE) if len(entities) > _AT_ONCE else ():
        near = dict.fromkeys(premise for entity in entities[start : start + _AT_ONCE] for premise in about[entity])
        neighbours = dict.fromkeys(entity for premise in near for entity in premise.entities)
        near |= dict.fromkeys(
            premise for entity in neighbours for premise in about[entity] if len(premise.entities) == 1
        )
        yield [*general, *near]


def _nearest_first(premises: list[Premise], names: list[Name]) -> list[Premise]:
    """By the number of shared names on the way. Facts about an entity lie near that entity only."""
    using: defaultdict[Name, list[Premise]] = defaultdict(list)
    for premise in premises:
        for name in premise.entities or premise.names:
            using[name].append(premise)
    ordered: dict[Premise, None] = {}
    pending = deque(names)
    while pending:
        for premise in using.pop(pending.popleft(), ()):
            if premise not in ordered:
                ordered[premise] = None
                pending += premise.names
    return list(ordered | dict.fromkeys(premises))
