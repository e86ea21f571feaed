"""Repairs: minimal sets of statements to retract.

A repair takes something from every reason for a fault. The reasons are found as they are needed: a smallest set that
hits all the known ones is tried, and either it is a repair or the reasoner gives one more reason (Reiter, 1987; Davies
and Bacchus, 2011). So repairs come smallest first, and no reason is sought that does not matter to them.
"""

from collections.abc import Collection, Iterator
from itertools import islice

from pysat.examples.hitman import Hitman

from lode_rdf.engine.protocol import Engine
from lode_rdf.engine.reasons import Explanation, Repair
from lode_rdf.errors import LodeError
from lode_rdf.logic.answer import Answer
from lode_rdf.logic.core import Premise, premises_of
from lode_rdf.logic.locality import module
from lode_rdf.logic.names import Etype
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Declaration, Statement
from lode_rdf.services.engines import Engines
from lode_rdf.support import progress
from lode_rdf.support.deadline import Deadline
from lode_rdf.support.wording import some_of


def repairs(engines: Engines, imported: Ontology | None, engine: str, limit: int | None) -> list[Repair]:
    """Of the inconsistency or, where there is none, of all the unsatisfiable etypes together."""
    if limit is not None and limit < 1:
        raise LodeError("the limit on repairs is at least 1")
    if diagnosis := engines.reasoner(engine).check():
        return []
    search = _Search(engines, imported or Ontology(), engine, [*diagnosis.roots, *diagnosis.derived])
    reasons = [diagnosis.explanation] if diagnosis.explanation else [*diagnosis.roots.values()]
    with progress.task("Looking for repairs"):
        found = sorted(islice(search.repairs(reasons), limit), key=lambda each: (len(search.statements(each)), each))
    return [Repair(told, engines.own.sources_of(told)) for told in map(search.statements, found)]


class _Search:
    """A premise is known by its index. The ETG links of a property are one, since fewer of them would say more."""

    def __init__(self, engines: Engines, imported: Ontology, engine: str, etypes: list[Etype]) -> None:
        self._engines, self._engine = engines, engine
        self._deadline = Deadline(engines.timeout, "the search for repairs")
        self._etypes = etypes  # with none, the fault is an inconsistency
        premises = premises_of(engines.ontology.logical())
        self._premises = sorted(module(premises, etypes), key=self._place)
        self._index_of = {
            statement: index
            for index, premise in enumerate(self._premises)
            if not any(each in imported for each in premise.told)
            for statement in premise.told
        }
        # Names stay, as they do for rules, keys and unique names while other statements mention them.
        self._declarations = [*map(Declaration, [*etypes, *engines.ontology.entities()])]
        self._doubts: list[str] = []  # about the last trial

    def statements(self, indexes: Collection[int]) -> tuple[Statement, ...]:
        return tuple(statement for index in indexes for statement in self._premises[index].told)

    def repairs(self, reasons: list[Explanation]) -> Iterator[list[int]]:
        if not self._is_repairable():
            return
        sizes = {index: len(premise.told) for index, premise in enumerate(self._premises)}
        with Hitman(htype="sorted") as hitting_sets:
            for reason in reasons:
                if reason.question is None or reason.question in self._etypes:
                    hitting_sets.hit(self._retractable(reason), sizes)
            while (candidate := hitting_sets.get()) is not None:
                if fault := self._fault_without(set(candidate)):
                    hitting_sets.hit(self._retractable(fault), sizes)
                    continue
                for doubt in self._doubts:
                    self._engines.warn(f"after a repair, {doubt}")
                yield sorted(candidate)
                hitting_sets.block(candidate, sizes)

    def _is_repairable(self) -> bool:
        """Sets aside what the imports alone are to blame for."""
        if len(everything := set(self._index_of.values())) == len(self._premises):
            return True
        trial = self._trial(everything)
        if not self._etypes:
            if not (is_consistent := trial.is_consistent()):
                self._engines.warn("the imports contradict each other, and imported statements cannot be retracted")
            return is_consistent
        if lost := [etype for etype in self._etypes if trial.ask(etype) is Answer.NO]:
            names = some_of(map(str, lost))
            self._engines.warn(f"no repair helps what the imports alone make unsatisfiable: {names}")
            self._etypes = [etype for etype in self._etypes if etype not in lost]
        return bool(self._etypes)

    def _fault_without(self, indexes: set[int]) -> Explanation | None:
        trial = self._trial(indexes)
        if not self._etypes:
            return None if trial.is_consistent() else trial.explain()[0]
        for etype in self._etypes:
            self._deadline.check()
            if (answer := trial.ask(etype)) is Answer.NO:
                return trial.explain(etype)[0]
            if answer is Answer.UNKNOWN and not self._doubts:
                self._doubts.append(f"{trial.title} cannot tell whether {etype} is satisfiable")
        return None

    def _trial(self, without: set[int]) -> Engine:
        self._deadline.check()
        kept = [index for index in range(len(self._premises)) if index not in without]
        self._doubts = []
        ontology = Ontology([*self.statements(kept), *self._declarations])
        return self._engines.over(ontology, self._doubts.append).reasoner(self._engine)

    def _retractable(self, reason: Explanation) -> list[int]:
        return sorted({self._index_of[each] for each in reason.statements if each in self._index_of})

    def _place(self, premise: Premise) -> tuple[str, int]:
        source = self._engines.ontology.sources.get(premise.told[0])
        return (source.file or "", source.line or 0) if source else ("", 0)
