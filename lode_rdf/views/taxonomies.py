"""A taxonomy as trees. A name with several parents stands under each, and what is below it is listed once."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from lode_rdf.logic.names import TOP, Entity, Etype, Name
from lode_rdf.views.document import Block, Document, Text, Tone, Tree, abridged, section
from lode_rdf.views.look import Look

if TYPE_CHECKING:
    from lode_rdf.engine.taxonomy import Taxonomy

_DEEPEST = 40  # a branch that goes deeper starts again at the margin
_ENTITIES_BESIDE = 4


def taxonomy(result: Taxonomy, look: Look) -> Document:
    blocks = [*section("Etypes", etypes(result, look)), *section("Properties", properties(result, look))]
    return [*blocks, *section("Entities", entities(result, look))] or [Text("There are no names to classify.")]


def etypes(result: Taxonomy, look: Look, *, with_entities: bool = False) -> list[Block]:
    alike = result.equivalents(TOP)
    roots = [each for etype in [TOP, *alike] for each in result.children(etype) if each not in alike]
    trees = _Trees(result, look, with_entities).blocks(roots)
    everything = [Text(" ≡ ".join(map(look.show, [TOP, *alike])))] if alike else []
    unsatisfiable = [Text(f"Unsatisfiable: {look.names(result.unsatisfiable)}", Tone.BAD)]
    return [*everything, *trees, *(unsatisfiable if result.unsatisfiable else [])]


def properties(result: Taxonomy, look: Look) -> list[Block]:
    trees = _Trees(result, look, with_entities=False).blocks([p for p in result.properties if not result.parents(p)])
    empty = [Text(f"Empty: {look.names(result.empty_properties)}", Tone.BAD)]
    return [*trees, *(empty if result.empty_properties else [])]


def entities(result: Taxonomy, look: Look) -> list[Block]:
    """Each with its synonyms and its most specific etypes."""
    later_names = {name for group in result.synonyms for name in group[1:]}

    def row(entity: Entity) -> list[Text]:
        names = " = ".join(map(look.show, [entity, *result.equivalents(entity)]))
        return [Text(names), Text(look.names(result.etypes_of(entity) or [TOP]))]

    return look.table([], [entity for entity in result.entities if entity not in later_names], row)


class _Trees:
    def __init__(self, taxonomy: Taxonomy, look: Look, with_entities: bool) -> None:
        self._taxonomy, self._look, self._with_entities = taxonomy, look, with_entities
        self._home: dict[Name, Name | None] = {}  # the parent under which a name's own children are listed
        self._opened: dict[Name, list[Name]] = {}

    def blocks(self, roots: Sequence[Name]) -> list[Block]:
        roots = self._distinct(roots)
        self._open(roots)
        blocks = abridged([*self._lines(roots)], self._look.most, Tree)
        is_cut = len(self._opened) < len(self._home)
        return [*blocks, Text("`lode classify` shows the whole tree.", Tone.FAINT)] if is_cut else blocks

    def _open(self, roots: list[Name]) -> None:
        """Level by level, as far as there are rows to spare."""
        self._home = dict.fromkeys(roots)
        spare = float("inf") if self._look.most is None else self._look.most - len(roots)
        queue = [*roots]
        for name in queue:  # which grows as it is read
            children = self._distinct(self._taxonomy.children(name))
            if len(children) <= spare:
                spare -= len(children)
                self._opened[name] = children
                new = [child for child in children if child not in self._home]
                self._home.update(dict.fromkeys(new, name))
                queue += new

    def _lines(self, roots: list[Name]) -> Iterator[tuple[int, Text]]:
        starts = [*roots]
        for start in starts:  # which grows as deep branches are put off
            pending = [(0, start, self._home[start])]
            while pending:
                depth, name, parent = pending.pop()
                children = self._opened.get(name, [])
                if name not in self._opened:
                    yield depth, self._line(name, f"{len(self._taxonomy.children(name)):,} directly below")
                elif children and (home := self._home[name]) not in (parent, None):
                    yield depth, self._line(name, f"see under {self._look.show(home or TOP)}")
                elif children and depth == _DEEPEST:
                    starts.append(name)
                    yield depth, self._line(name, "continued below")
                else:
                    yield depth, self._line(name)
                    pending += ((depth + 1, child, name) for child in reversed(children))

    def _line(self, name: Name, remark: str = "") -> Text:
        members = self._taxonomy.entities_of(name) if self._with_entities and isinstance(name, Etype) else []
        notes = [f"{{{self._look.names(members, _ENTITIES_BESIDE)}}}" if members else "", remark and f"({remark})"]
        names = " ≡ ".join(map(self._look.show, [name, *self._taxonomy.equivalents(name)]))
        return Text(names, note=" ".join(filter(None, notes)))

    def _distinct(self, names: Sequence[Name]) -> list[Name]:
        """One of each group of equivalent names, in the order of how they are shown."""
        firsts = {min([name, *self._taxonomy.equivalents(name)], key=self._order) for name in names}
        return sorted(firsts, key=self._order)

    def _order(self, name: Name) -> tuple[str, str, str]:
        return self._look.show(name).lstrip("'").casefold(), name.iri, name.kind
