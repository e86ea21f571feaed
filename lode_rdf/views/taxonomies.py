"""A taxonomy as trees. A name with several parents stands under each, and what is below it is listed once."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import TYPE_CHECKING

from lode_rdf.logic.names import TOP, Entity, Etype, Name
from lode_rdf.support.garbage import collector_paused
from lode_rdf.views.document import Block, Document, Text, Tone, Tree, abridged, section
from lode_rdf.views.look import Look

if TYPE_CHECKING:
    from lode_rdf.engine.taxonomy import Taxonomy

_DEEPEST = 40  # a branch that goes deeper starts again at the margin
_ENTITIES_BESIDE = 4
_IN_ORDER = attrgetter("order")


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


@dataclass(eq=False, slots=True)
class _Node:
    """A name with its equivalents."""

    name: Name  # the one that is shown first
    order: tuple[str, str, str]
    line: Text
    is_placed: bool = False
    home: _Node | None = None  # the parent under which its own children are listed
    children: list[_Node] | None = None  # if there are rows for them


class _Trees:
    def __init__(self, taxonomy: Taxonomy, look: Look, with_entities: bool) -> None:
        self._taxonomy, self._look, self._with_entities = taxonomy, look, with_entities
        self._nodes: dict[Name, _Node] = {}

    @collector_paused()
    def blocks(self, roots: Sequence[Name]) -> list[Block]:
        placed = self._opened(starts := self._distinct(roots))
        blocks = abridged([*self._lines(starts)], self._look.most, Tree)
        is_cut = any(node.children is None for node in placed)
        return [*blocks, Text("`lode classify` shows the whole tree.", Tone.FAINT)] if is_cut else blocks

    def _opened(self, roots: list[_Node]) -> list[_Node]:
        """Level by level, as far as there are rows to spare. It gives all the nodes that have a row."""
        spare = float("inf") if self._look.most is None else self._look.most - len(roots)
        queue = [*roots]
        for root in roots:
            root.is_placed = True
        for node in queue:  # which grows as it is read
            children = self._distinct(self._taxonomy.children(node.name))
            if len(children) <= spare:
                spare -= len(children)
                node.children = children
                for child in children:
                    if not child.is_placed:
                        child.is_placed, child.home = True, node
                        queue.append(child)
        return queue

    def _lines(self, roots: list[_Node]) -> Iterator[tuple[int, Text]]:
        starts = [*roots]
        for start in starts:  # which grows as deep branches are put off
            pending = [(0, start, start.home)]
            while pending:
                depth, node, parent = pending.pop()
                if node.children is None:
                    yield depth, _remarked(node, f"{len(self._taxonomy.children(node.name)):,} directly below")
                elif not node.children:
                    yield depth, node.line
                elif node.home and node.home is not parent:
                    yield depth, _remarked(node, f"see under {self._look.show(node.home.name)}")
                elif depth == _DEEPEST:
                    starts.append(node)
                    yield depth, _remarked(node, "continued below")
                else:
                    yield depth, node.line
                    pending += [(depth + 1, child, node) for child in reversed(node.children)]

    def _distinct(self, names: Sequence[Name]) -> list[_Node]:
        """In the order of how they are shown."""
        return sorted({self._nodes.get(name) or self._node(name) for name in names}, key=_IN_ORDER) if names else []

    def _node(self, name: Name) -> _Node:
        if others := self._taxonomy.equivalents(name):
            name = min([name, *others], key=lambda each: _order(each, self._look.show(each)))
            others = self._taxonomy.equivalents(name)
        shown = self._look.show(name)
        members = self._taxonomy.entities_of(name) if self._with_entities and isinstance(name, Etype) else []
        note = f"{{{self._look.names(members, _ENTITIES_BESIDE)}}}" if members else ""
        line = Text(" ≡ ".join([shown, *map(self._look.show, others)]) if others else shown, note=note)
        node = self._nodes[name] = _Node(name, _order(name, shown), line)
        for other in others:
            self._nodes[other] = node
        return node


def _order(name: Name, shown: str) -> tuple[str, str, str]:
    return shown.lstrip("'").casefold(), name.iri, name.kind


def _remarked(node: _Node, remark: str) -> Text:
    return Text(node.line.text, note=f"{node.line.note} ({remark})".lstrip())
