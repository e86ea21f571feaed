"""The panels, one event each. Those that need no reasoner come first, so that a slow one holds none of them up."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from operator import le

from lode_rdf.errors import LimitError, LodeError
from lode_rdf.logic.names import Entity, Etype, Name
from lode_rdf.services.registry import reference_for, registration
from lode_rdf.support.wording import counted
from lode_rdf.views import comparisons, drawing, expansions, html, reasoning, repairs, taxonomies, validations
from lode_rdf.views.document import Document, Text, Tone, section
from lode_rdf.views.drawing.picture import size_of
from lode_rdf.workbench.bench import Bench, marks
from lode_rdf.workbench.messages import Event

_TREE_ROWS = 3000
_REASONS = 3
_EXAMPLES = 5
_ROOMS = (60, 20, 10, 6)  # boxes in a graph; the first that can be read is taken
_READABLE = 1150, 900  # points; on a laptop's panel the smallest letters then have six pixels


class Panels:
    def __init__(self, bench: Bench, *, around: str = "", is_whole: bool = False) -> None:
        """The graphs are cut to the neighbourhood of the name `around`, where it is in them."""
        names = bench.kb.vocabulary.all_names() if around else ()
        self._centres = [name for name in names if bench.look.show(name) == around]
        self._rooms = _ROOMS[:1] if is_whole else _ROOMS
        self._bench, self._kb, self._look, self._engine = bench, bench.kb, bench.look, bench.engine
        self._has_fault = self._is_inconsistent = False
        self._gave_up: LodeError | None = None  # so that the reasoner times out only once

    def events(self) -> Iterator[Event]:
        yield self._bench.names() | self._bench.warnings()
        makers: dict[str, Callable[[], Event]] = {
            "validation": self._validation,
            "told": self._told,
            "etg": self._etg,
            "expanded": self._expanded,
            "consistency": self._consistency,
            "taxonomy": self._taxonomy,
            "expansion": self._expansion,
            "repairs": self._repairs,
        }
        for panel, make in makers.items():
            try:
                event = make()
            except LodeError as error:
                if panel == "consistency" or (panel == "taxonomy" and isinstance(error, LimitError)):
                    self._gave_up = error
                event = _shown([Text(f"Skipped: {error}", Tone.DOUBT)], Tone.DOUBT)
            yield {"panel": panel} | event
        yield self._bench.warnings()

    def _validation(self) -> Event:
        result = self._kb.validate()
        faults = ((each.source, cause.message) for cause in result.causes for each in cause.violations)
        document = validations.validation(result, self._look, examples=_EXAMPLES)
        return _shown(document, Tone.GOOD if result.conforms else Tone.BAD) | {"violations": marks(faults)}

    def _told(self) -> Event:
        return self._drawn(partial(drawing.entity_graph, self._kb.closure), Entity)

    def _etg(self) -> Event:
        return self._drawn(partial(drawing.schema_graph, self._kb.closure), Etype)

    def _expanded(self) -> Event:
        if (result := self._kb.expansion()).clash:
            return _shown(expansions.clash(result.clash, self._look))
        return self._drawn(partial(drawing.entity_graph, result.ontology, told=result.told), Entity)

    def _drawn(self, draw: Callable[..., drawing.Picture], kind: type[Name]) -> Event:
        around = next((name for name in self._centres if isinstance(name, kind)), None)
        for room in self._rooms:
            picture = draw(around=around, printer=self._look.show, room=room)
            if picture.is_empty:
                return _shown([Text(note, Tone.FAINT) for note in picture.notes]) | {"empty": True}
            if all(map(le, size_of(svg := picture.svg()), _READABLE)):
                break
        return {"svg": svg}

    def _consistency(self) -> Event:
        result = self._kb.check(engine=self._engine)
        self._has_fault, self._is_inconsistent = not result, result.explanation is not None
        tone = Tone.BAD if self._is_inconsistent else Tone.GOOD if result else Tone.DOUBT
        return _shown(reasoning.diagnosis(result, self._look), tone) | {"provable": not result}

    def _repairs(self) -> Event:
        if not self._has_fault:
            return _shown([])
        found = self._kb.repairs(limit=repairs.OFFERED + 1, engine=self._engine)
        offered = [
            {"html": html.bare(repairs.repair(each, self._look)), "key": "\n".join(map(self._bench.key, each))}
            for each in found[: repairs.OFFERED]
        ]
        return _shown(repairs.remarks(found, repairs.OFFERED)) | {"repairs": offered}

    def _taxonomy(self) -> Event:
        if self._gave_up:
            raise self._gave_up
        if self._is_inconsistent:
            return _shown([Text("No taxonomy: everything follows from an inconsistent knowledge base.", Tone.FAINT)])
        result, look = self._kb.classify(engine=self._engine), replace(self._look, most=_TREE_ROWS)
        return _shown(
            [
                *(taxonomies.etypes(result, look, with_entities=True) or [Text("There are no etypes.", Tone.FAINT)]),
                *section("Properties", taxonomies.properties(result, look), folded=True),
                *section(
                    "Entities and their most specific etypes", taxonomies.entities(result, self._look), folded=True
                ),
            ]
        )

    def _expansion(self) -> Event:
        result, look = self._kb.expansion(), self._look
        if clash := result.clash or self._kb.expansion(full=True).clash:
            return _shown(expansions.clash(clash, look))
        title = registration(reference_for(self._engine)).title
        is_alone = self._is_inconsistent or self._gave_up
        cause = "everything follows from an inconsistent knowledge base" if self._is_inconsistent else self._gave_up
        compared = self._kb.compare(engine="expansion" if is_alone else self._engine, reasons=_REASONS)
        unused = f"What expansion does not use ({counted(len(result.unused), 'statement')})"
        return _shown(
            [
                Text(expansions.sizes(result)),
                *([Text(f"Skipped {title}'s column: {cause}", Tone.DOUBT)] if is_alone else []),
                *comparisons.comparison(compared, look, title),
                *section(unused, expansions.unused(result.unused, look), folded=True),
            ]
        )


def _shown(document: Document, tone: Tone = Tone.PLAIN) -> Event:
    return {"html": html.bare(document), "tone": tone}
