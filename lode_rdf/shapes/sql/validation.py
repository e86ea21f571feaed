"""Has the sample judged, takes in more of the cells that fail, and counts what they hold."""

from collections import defaultdict
from collections.abc import Iterable, Set
from dataclasses import replace
from typing import Any

from lode_rdf.errors import Warn
from lode_rdf.logic.names import Etype
from lode_rdf.shapes.checks import Check
from lode_rdf.shapes.closed_rules import ClosedCheck
from lode_rdf.shapes.entity_rules import LinkFromValue, ManyEtypes, NoEtype, UnknownEtype, UnknownProperty
from lode_rdf.shapes.judge import Case, failures
from lode_rdf.shapes.link_rules import LinkCheck
from lode_rdf.shapes.results import Cause, ShapeRule, Validation
from lode_rdf.shapes.selection import RuleNames, selection
from lode_rdf.shapes.sql.closed import ClosedCells
from lode_rdf.shapes.sql.graph import LinkCell, StoredGraph
from lode_rdf.shapes.validation import cases_of, causes_of, chosen_checks, concluded


class StoredValidation:
    def __init__(self, graph: StoredGraph, warn: Warn) -> None:
        self._graph, self._warn = graph, warn
        self._closed = ClosedCells(graph)

    def run(
        self, *, complete: bool, rules: RuleNames | None, skip: RuleNames | None, examples: int | None
    ) -> Validation:
        """Each cause lists so many `examples` of its violations, or all."""
        graph = self._graph
        chosen, skipped = selection(rules, skip, complete=complete, has_shapes=False)
        with graph.db.working("Grouping"):
            cases = self._cases(chosen, is_first=True)
        places = {id(case): place for place, case in enumerate(cases)}
        failed = {places[id(case)]: component for case, component in failures(cases, graph.schema, graph.lookup)}
        if not failed:
            return concluded(graph, (), chosen, skipped)
        with graph.db.working("Listing the violations"):
            self._widen([cases[place] for place in failed], examples)
            graph.stored.introduce(graph.sample_ids)
            # Each cell had its first member already, so the groups are the same, in the same order.
            cases = self._cases(chosen, is_first=False)
            causes = [*causes_of(((cases[place], component) for place, component in failed.items()), self._size)]
            return concluded(graph, self._cited([_cut(cause, examples) for cause in causes]), chosen, skipped)

    def _cases(self, chosen: Set[ShapeRule], *, is_first: bool) -> list[Case]:
        checks = chosen_checks(self._graph, chosen, self._warn)
        closed = {shape: check for shape, check in checks.items() if isinstance(check, ClosedCheck)}
        for shape, check in closed.items():
            if is_first:
                self._closed.take(shape, check, 1)
            self._closed.hand_over(shape, check)
        return cases_of(checks)

    def _widen(self, failed: list[Case], most: int | None) -> None:
        entities: set[int] = set()
        links: set[LinkCell] = set()
        etypes: set[Etype] = set()
        closed: defaultdict[tuple[str, ClosedCheck], set[int]] = defaultdict(set)
        for case in failed:
            for member in case.group.members:
                if isinstance(case.check, ClosedCheck):
                    closed[case.shape, case.check] |= self._closed.cells(case.shape, member)
                elif isinstance(case.check, UnknownEtype):
                    etypes.add(member)
                else:
                    entities |= self._entity_cells(case.check, member)
                    links |= self._link_cells(case.check, member)
        self._graph.take_entities(entities, most)
        self._graph.take_links(links, most)
        self._graph.take_typed(etypes, most)
        for (shape, check), cells in closed.items():
            self._closed.take(shape, check, most, cells)

    def _size(self, case: Case, member: Any) -> int:
        graph, check = self._graph, case.check
        if isinstance(check, ClosedCheck):
            return self._closed.size(case.shape, member)
        if isinstance(check, NoEtype | ManyEtypes | UnknownEtype):
            return sum(graph.sizes[cell] for cell in self._entity_cells(check, member))
        if isinstance(check, LinkCheck | UnknownProperty | LinkFromValue):
            return sum(graph.link_sizes[cell] for cell in self._link_cells(check, member))
        return len([*check.violations(member)])  # of the schema, which is all in memory

    def _entity_cells(self, check: Check[Any], member: Any) -> set[int]:
        match check:
            case NoEtype() | ManyEtypes():
                return {self._graph.cell_of[each] for each in member.members}
            case UnknownEtype():
                return {cell for cell, kind in self._graph.kind_of_cell.items() if member in kind.types}
        return set()

    def _link_cells(self, check: Check[Any], member: Any) -> set[LinkCell]:
        graph = self._graph
        match check:
            case LinkCheck():
                return {graph.cell_of_link[check.property.iri, link] for link in member.links}
            case UnknownProperty():
                return {graph.cell_of_link[member, link] for link in graph.links[member]}
            case LinkFromValue():
                return {cell for cell in graph.link_sizes if graph.kind_of_cell[cell.subject] is member}
        return set()

    def _cited(self, causes: list[Cause]) -> Iterable[Cause]:
        """With the file and line of each violation's first statement that has one."""
        shown = (each for cause in causes for violation in cause.violations for each in violation.statements)
        if not (found := self._graph.stored.sources(shown)):
            return causes
        sources = self._graph.schema.ontology.sources | found
        return (
            replace(
                cause,
                violations=tuple(
                    replace(each, source=next(filter(None, map(sources.get, each.statements)), each.source))
                    for each in cause.violations
                ),
            )
            for cause in causes
        )


def _cut(cause: Cause, most: int | None) -> Cause:
    """Past the first of each cell, the sample holds only some that were needed for something else."""
    kept = cause.violations[:most]
    return replace(cause, violations=kept, unlisted=cause.count - len(kept))
