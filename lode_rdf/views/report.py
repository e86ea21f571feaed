"""A survey as one document: brief for a terminal, or as a page with the statements and pictures."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath
from typing import TYPE_CHECKING

from lode_rdf.errors import LodeError
from lode_rdf.reasoner.engines import engine_named
from lode_rdf.views import comparisons, contents, drawing, expansions, reasoning, taxonomies, validations
from lode_rdf.views.document import Block, Document, Figure, Section, Table, Text, Tone, section
from lode_rdf.views.look import Look, verdict
from lode_rdf.wording import counted

if TYPE_CHECKING:
    from lode_rdf.views.survey import Survey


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


def brief(survey: Survey, look: Look) -> Document:
    parts = _Parts(survey, look, _SCREEN)
    return [
        Section("Contents", [Table([], parts.holdings())]),
        Section("Well-formedness", parts.validation()),
        Section("Consistency", parts.consistency()),
        Section("Taxonomy", parts.taxonomy()),
        Section(f"Expansion beside {parts.reasoner}", [*parts.expansion(), *parts.comparison()]),
        *section("Questions", parts.answers()),
    ]


def verdicts(survey: Survey, look: Look) -> Document:
    skipped = [Text(f"Skipped: {error}", Tone.DOUBT) for error in dict.fromkeys(survey.skipped.values())]
    return [Table([], _Parts(survey, look, _SCREEN).verdicts()), *skipped]


def page(survey: Survey, look: Look, files: Sequence[str] = ()) -> Document:
    """It is meant for other people, so it names the files without their folders."""
    parts = _Parts(survey, look, _PAGE)
    kb = survey.kb
    told = contents.statements(kb.ontology, replace(look, most=_STATEMENTS_ON_PAGE))
    expansion = [*parts.expansion(), *parts.expanded_graph(), *parts.comparison(), *parts.unused()]
    return [
        Table([], [*parts.holdings(), *parts.verdicts()]),
        *section("Statements", told),
        *section("Graphs", parts.graphs()),
        Section("Well-formedness", parts.validation()),
        Section("Consistency", parts.consistency()),
        Section("Taxonomy", [*parts.taxonomy_picture(), *parts.taxonomy(), *parts.other_hierarchies()]),
        Section(f"Expansion beside {parts.reasoner}", expansion),
        *section("Questions", parts.answers()),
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


class _Parts:
    def __init__(self, survey: Survey, look: Look, room: _Room) -> None:
        self._survey, self._room = survey, room
        self._look = replace(look, most=room.rows, paths=False)
        self.reasoner = engine_named(survey.engine).title

    def holdings(self) -> list[list[Text]]:
        profile = self._survey.profile
        kind = expansions.profile_rows(profile, self._look) if profile else [[Text("Logic"), *self._skipped("profile")]]
        return [*contents.census_rows(self._survey.census), *kind]

    def verdicts(self) -> list[list[Text]]:
        survey = self._survey
        violations = len(survey.validation.violations) if survey.validation is not None else 0
        empty = len(survey.diagnosis.unsatisfiable) if survey.diagnosis is not None else 0
        well_formed = None if survey.validation is None else survey.validation.conforms
        return [
            [Text("Well-formed"), _yes_or_no(well_formed, violations, "violation")],
            [Text("Consistent"), _yes_or_no(survey.consistent, empty, "unsatisfiable etype")],
        ]

    def graphs(self) -> Document:
        closure, show = self._survey.kb.closure, self._look.show
        entities = figure("The entity graph, as told.", lambda: drawing.entity_graph(closure, printer=show))
        if not self._survey.census.axioms:
            return entities
        return [*figure("The etype graph (ETG).", lambda: drawing.schema_graph(closure, printer=show)), *entities]

    def validation(self) -> Document:
        if (result := self._survey.validation) is None:
            return self._skipped("validation")
        return validations.validation(result, replace(self._look, most=self._room.causes), examples=self._room.examples)

    def consistency(self) -> Document:
        survey = self._survey
        if survey.diagnosis is not None:
            return reasoning.diagnosis(survey.diagnosis, self._look)
        if survey.consistent is None:
            return self._skipped("consistent")
        known = verdict("Consistent." if survey.consistent else "Inconsistent.", survey.consistent)
        return [known, *self._skipped("diagnosis", "the search for unsatisfiable etypes and for reasons")]

    def taxonomy(self) -> Document:
        if (result := self._survey.taxonomy) is None:
            return self._absent("taxonomy")
        trees = taxonomies.etypes(result, replace(self._look, most=self._room.tree), with_entities=True)
        return trees or [Text("There are no etypes.", Tone.FAINT)]

    def taxonomy_picture(self) -> Document:
        if (result := self._survey.taxonomy) is None or not any(map(result.parents, result.etypes)):
            return []
        return figure("The inferred hierarchy of etypes.", lambda: drawing.taxonomy(result, printer=self._look.show))

    def other_hierarchies(self) -> Document:
        if (result := self._survey.taxonomy) is None:
            return []
        look = replace(self._look, most=self._room.tree)
        return [
            *section("Properties", taxonomies.properties(result, look), folded=True),
            *section("Entities and their most specific etypes", taxonomies.entities(result, look), folded=True),
        ]

    def expansion(self) -> Document:
        if (result := self._survey.expansion) is None:
            return self._skipped("expansion")
        return expansions.clash(result.clash, self._look) if result.clash else [Text(expansions.sizes(result))]

    def expanded_graph(self) -> Document:
        if (result := self._survey.expansion) is None or not result.counts.added or self._survey.consistent is False:
            return []
        return figure(
            "The entity graph after expansion.",
            lambda: drawing.entity_graph(result.ontology, told=result.told, printer=self._look.show),
        )

    def unused(self) -> Document:
        statements = self._survey.expansion.unused if self._survey.expansion else []
        title = f"What expansion does not use ({counted(len(statements), 'statement')})"
        return section(title, expansions.unused(statements, self._look), folded=True)

    def comparison(self) -> Document:
        if (result := self._survey.comparison) is None:
            return self._absent("comparison")
        skipped = self._skipped("comparison", f"{self.reasoner}'s column")
        return [*skipped, *comparisons.comparison(result, self._look, self.reasoner)]

    def answers(self) -> Document:
        if (results := self._survey.answers) is None:
            return self._absent("answers") if self._survey.questions else []
        return [block for each in results for block in comparisons.answers(each, self._look, self.reasoner)]

    def _absent(self, part: str) -> Sequence[Text]:
        if self._survey.consistent is False:
            return [Text(f"No {part}: everything follows from an inconsistent knowledge base.", Tone.FAINT)]
        return self._skipped(part)

    def _skipped(self, part: str, what: str = "") -> list[Text]:
        error = self._survey.skipped.get(part)
        return [Text(f"Skipped{what and ' '}{what}: {error}", Tone.DOUBT)] if error else []


def _without_folders(message: str, files: Sequence[str]) -> str:
    for file in files:
        message = message.replace(file, PurePath(file).name)
    return message


def _yes_or_no(is_fine: bool | None, faults: int, fault: str) -> Text:
    if is_fine is None:
        return Text("unknown", Tone.DOUBT)
    return replace(verdict("yes" if is_fine else "no", is_fine), note=counted(faults, fault) if faults else "")
