"""A report as one document: brief for a terminal, or as a page with the statements and pictures."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import PurePath
from typing import TYPE_CHECKING

from lode_rdf.errors import LodeError
from lode_rdf.support.wording import counted
from lode_rdf.views import comparisons, contents, drawing, expansions, proofs, reasoning, taxonomies, validations
from lode_rdf.views.document import Block, Document, Figure, Section, Table, Text, Tone, section
from lode_rdf.views.look import Look, verdict

if TYPE_CHECKING:
    from lode_rdf.engine.taxonomy import Part
    from lode_rdf.kb import KnowledgeBase
    from lode_rdf.logic.ontology import Ontology
    from lode_rdf.services.reporting import Report


@dataclass(frozen=True)
class _Room:
    """How many rows each part may take."""

    causes: int
    examples: int
    tree: int
    rows: int


_SCREEN = _Room(causes=8, examples=1, tree=40, rows=24)
_PAGE = _Room(causes=40, examples=3, tree=3000, rows=60)
_STATEMENTS_ON_PAGE = 2000

# What each reads of the taxonomy.
BRIEF_PARTS: tuple[Part, ...] = ("etypes", "entities")
PAGE_PARTS: tuple[Part, ...] = (*BRIEF_PARTS, "properties")


def brief(report: Report, look: Look) -> Document:
    parts = _Parts(report, look, _SCREEN)
    return [
        Section("Contents", [Table([], parts.holdings())]),
        Section("Well-formedness", parts.validation()),
        Section("Consistency", parts.consistency()),
        Section("Taxonomy", parts.taxonomy()),
        Section(f"Expansion beside {parts.reasoner}", [*parts.expansion(), *parts.comparison()]),
        *section("Questions", parts.answers()),
    ]


def verdicts(report: Report, look: Look) -> Document:
    skipped = [Text(f"Skipped: {error}", Tone.DOUBT) for error in dict.fromkeys(report.skipped.values())]
    return [Table([], _Parts(report, look, _SCREEN).verdicts()), *skipped]


def page(report: Report, kb: KnowledgeBase, look: Look, files: Sequence[str] = ()) -> Document:
    """It is meant for other people, so it names the files without their folders."""
    parts = _Parts(report, look, _PAGE)
    told = contents.statements(kb.ontology, replace(look, most=_STATEMENTS_ON_PAGE))
    expansion = [*parts.expansion(), *parts.expanded_graph(), *parts.comparison(), *parts.unused()]
    return [
        Table([], [*parts.holdings(), *parts.verdicts()]),
        *section("Statements", told),
        *section("Graphs", parts.graphs(kb.closure)),
        Section("Well-formedness", parts.validation()),
        Section("Consistency", parts.consistency()),
        Section("Taxonomy", [*parts.taxonomy_picture(), *parts.taxonomy(), *parts.other_hierarchies()]),
        Section(f"Expansion beside {parts.reasoner}", expansion),
        *section("Questions", parts.answers()),
        *section("Proofs", parts.proofs()),
        *section("Warnings", [Text(_without_folders(warning, files)) for warning in kb.warnings]),
    ]


def figure(caption: str, draw: Callable[[], drawing.Picture]) -> list[Block]:
    """No picture is worth losing the rest for."""
    try:
        picture = draw()
        cuts = (note for note in picture.notes if note.startswith(("Cut", "Left out")))
        return [] if picture.is_empty else [Figure(picture.svg(), " ".join([caption, *cuts]))]
    except LodeError as error:
        return [Text(f"{caption} Not drawn: {error}", Tone.DOUBT)]


def _fitted(caption: str, draw: Callable[..., drawing.Picture]) -> list[Block]:
    return figure(caption, lambda: drawing.fitted(lambda room: draw(room=room)))


class _Parts:
    def __init__(self, report: Report, look: Look, room: _Room) -> None:
        self._report, self._room = report, room
        self._look = replace(look, most=room.rows, paths=False)
        self.reasoner = report.reasoner

    def holdings(self) -> list[list[Text]]:
        profile = self._report.profile
        kind = expansions.profile_rows(profile, self._look) if profile else [[Text("Logic"), *self._skipped("profile")]]
        return [*contents.identity_rows(self._report.header), *contents.census_rows(self._report.census), *kind]

    def verdicts(self) -> list[list[Text]]:
        report = self._report
        violations = len(report.validation.violations) if report.validation is not None else 0
        empty = len(report.diagnosis.unsatisfiable) if report.diagnosis is not None else 0
        well_formed = None if report.validation is None else report.validation.conforms
        return [
            [Text("Well-formed"), _yes_or_no(well_formed, violations, "violation")],
            [Text("Consistent"), _yes_or_no(report.consistent, empty, "unsatisfiable etype")],
        ]

    def graphs(self, closure: Ontology) -> Document:
        show = self._look.show
        entities = _fitted("The entity graph, as told.", partial(drawing.entity_graph, closure, printer=show))
        if not self._report.census.axioms:
            return entities
        return [*_fitted("The etype graph (ETG).", partial(drawing.schema_graph, closure, printer=show)), *entities]

    def validation(self) -> Document:
        if (result := self._report.validation) is None:
            return self._skipped("validation")
        return validations.validation(result, replace(self._look, most=self._room.causes), examples=self._room.examples)

    def consistency(self) -> Document:
        report = self._report
        if report.diagnosis is not None:
            return reasoning.diagnosis(report.diagnosis, self._look)
        if report.consistent is None:
            return self._skipped("consistent")
        known = verdict("Consistent." if report.consistent else "Inconsistent.", report.consistent)
        return [known, *self._skipped("diagnosis", "the search for unsatisfiable etypes and for reasons")]

    def taxonomy(self) -> Document:
        if (result := self._report.taxonomy) is None:
            return self._absent("taxonomy")
        trees = taxonomies.etypes(result, replace(self._look, most=self._room.tree), with_entities=True)
        return trees or [Text("There are no etypes.", Tone.FAINT)]

    def taxonomy_picture(self) -> Document:
        if (result := self._report.taxonomy) is None or not any(map(result.parents, result.etypes)):
            return []
        return _fitted("The inferred hierarchy of etypes.", partial(drawing.taxonomy, result, printer=self._look.show))

    def other_hierarchies(self) -> Document:
        if (result := self._report.taxonomy) is None:
            return []
        look = replace(self._look, most=self._room.tree)
        return [
            *section("Properties", taxonomies.properties(result, look), folded=True),
            *section("Entities and their most specific etypes", taxonomies.entities(result, look), folded=True),
        ]

    def expansion(self) -> Document:
        if (result := self._report.expansion) is None:
            return self._skipped("expansion")
        return expansions.clash(result.clash, self._look) if result.clash else [Text(expansions.sizes(result))]

    def expanded_graph(self) -> Document:
        if (result := self._report.expansion) is None or not result.counts.added or self._report.consistent is False:
            return []
        return _fitted(
            "The entity graph after expansion.",
            partial(drawing.entity_graph, result.ontology, told=result.told, printer=self._look.show),
        )

    def unused(self) -> Document:
        statements = self._report.expansion.unused if self._report.expansion else []
        title = f"What expansion does not use ({counted(len(statements), 'statement')})"
        return section(title, expansions.unused(statements, self._look), folded=True)

    def comparison(self) -> Document:
        if (result := self._report.comparison) is None:
            return self._absent("comparison")
        skipped = self._skipped("comparison", f"{self.reasoner}'s column")
        return [*skipped, *comparisons.comparison(result, self._look, self.reasoner)]

    def answers(self) -> Document:
        if (results := self._report.answers) is None:
            return self._absent("answers") if self._report.questions else []
        return [block for each in results for block in comparisons.answers(each, self._look, self.reasoner)]

    def proofs(self) -> Document:
        shown = (proofs.attempt(each, self._look, proofs.illustrated) for each in self._report.proofs)
        return [*(block for blocks in shown for block in blocks), *self._skipped("proofs")]

    def _absent(self, part: str) -> Sequence[Text]:
        if self._report.consistent is False:
            return [Text(f"No {part}: everything follows from an inconsistent knowledge base.", Tone.FAINT)]
        return self._skipped(part)

    def _skipped(self, part: str, what: str = "") -> list[Text]:
        error = self._report.skipped.get(part)
        return [Text(f"Skipped{what and ' '}{what}: {error}", Tone.DOUBT)] if error else []


def _without_folders(message: str, files: Sequence[str]) -> str:
    for file in files:
        message = message.replace(file, PurePath(file).name)
    return message


def _yes_or_no(is_fine: bool | None, faults: int, fault: str) -> Text:
    if is_fine is None:
        return Text("unknown", Tone.DOUBT)
    return replace(verdict("yes" if is_fine else "no", is_fine), note=counted(faults, fault) if faults else "")
