"""The entity graph: entities with their etypes, links between them, and values as leaves."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import chain

from lode_rdf.errors import InputError
from lode_rdf.logic.facts import Facts
from lode_rdf.logic.names import TOP, Anonymous, Attribute, Entity, Etype, Inverse, Name, Value
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Different, Instance, NegativeRelation, Relation, Statement
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.models import Model
from lode_rdf.models.graph_size import graph_size
from lode_rdf.models.world import World
from lode_rdf.notation.questions import read_term
from lode_rdf.support.wording import counted
from lode_rdf.views.drawing.diagram import (
    MOST_BOXES,
    Arrow,
    Box,
    Diagram,
    Show,
    cut_note,
    more,
    neighbourhood,
    sample,
    share,
    shortened,
    title,
)
from lode_rdf.views.drawing.picture import ACCENT, INK, QUIET, Markup, Picture, text

_MOST_VALUES = 8
_MOST_ETYPE_LINES = 6
_MOST_NAMES = 4
_LINE_WIDTH = 26
_RADIUS = 2


def entity_graph(
    ontology: Ontology,
    *,
    told: Ontology | None = None,
    around: Entity | str | None = None,
    printer: Show = str,
    etype_nodes: bool = False,
    room: int = MOST_BOXES,
) -> Picture:
    """What is in `ontology` and not in `told` is marked as derived. Synonyms share a box."""
    graph = _EntityGraph(ontology, told, printer, etype_nodes)
    return graph.diagram(around, room).picture("There are no entities to draw.")


def model(model: Model, *, around: Entity | str | None = None, printer: Show = str) -> Picture:
    """Each unit with its names and all its etypes."""
    diagram = _EntityGraph(model.as_ontology(), None, printer).diagram(around)
    diagram.notes.append(f"An interpretation with {counted(model.size, 'unit')}. Facts not in it are false.")
    return diagram.picture("")


class _EntityGraph:
    def __init__(self, ontology: Ontology, told: Ontology | None, show: Show, etype_nodes: bool = False) -> None:
        self.ontology, self.told, self.show, self.etype_nodes = ontology, told, show, etype_nodes
        self.world = world = World(ontology)
        self.neighbours: defaultdict[int, dict[int, None]] = defaultdict(dict)
        self.value_counts: defaultdict[int, int] = defaultdict(int)
        self.etype_counts = Counter(chain.from_iterable(world.members.values()) if etype_nodes else ())
        for prop, pairs in world.facts.links.items():
            for first, second in sorted(pairs):
                source = world.unit_of(first)
                if isinstance(prop, Attribute):
                    self.value_counts[source] += 1
                else:
                    target = world.unit_of(second)
                    self.neighbours[source][target] = self.neighbours[target][source] = None

    def diagram(self, around: Entity | str | None, room: int = MOST_BOXES) -> Diagram:
        diagram = Diagram()
        centres, shown = self._part(around, room)
        names: dict[int, list[int]] = {unit: [] for unit in shown}
        for index in sorted(self.world.individuals):
            names.get(self.world.unit_of(index), []).append(index)
        inside = {index for indexes in names.values() for index in indexes}
        if len(shown) < len(self.world.units):
            diagram.notes.append(cut_note([self.show(self.world.nodes[each]) for each in centres], self._share(inside)))
        said = self._statements(inside)
        for unit in shown:
            self._draw(diagram, unit, names, said[unit], chosen=unit in centres[:1])
        if self.etype_nodes:
            diagram.notes += (f"In all, {part}." for part in graph_size(self.world).parts())
        if any(derived for statements in said.values() for derived in statements.values()):
            derived = " and dashed" if self.etype_nodes else ": etypes in italics, links dashed"
            diagram.notes.append(f"Derived facts are orange{derived}.")
        if any(isinstance(self.world.nodes[unit], Anonymous) for unit in shown):
            diagram.notes.append("A dashed box has no name.")
        return diagram

    def _share(self, inside: set[int]) -> str:
        shown, everything = ([self.world.nodes[each] for each in ids] for ids in (inside, self.world.individuals))
        part, whole = (sum(isinstance(each, Anonymous) for each in some) for some in (shown, everything))
        return share(shown, everything, "entity") + (f", and {part:,} of {whole:,} with no name" if part else "")

    def _part(self, around: Entity | str | None, room: int) -> tuple[list[int], list[int]]:
        """The centres of the cut, if there is one, and the units to show."""
        units = self.world.units
        if around is not None:
            centre = self.world.denoted(self._entity(around))
            return [centre], neighbourhood(centre, self.neighbours, radius=_RADIUS, room=room, weight=self._weight)
        if len(units) <= room and sum(map(self._weight, units)) <= room * 3 // 2:
            return [], sorted(units)
        return sample(self._ranked(), self.neighbours, room // 2, self._weight)

    def _ranked(self) -> list[int]:
        """The units of which something was derived come first, and then those with the most links."""
        facts, told = self.ontology.facts, (self.told or self.ontology).facts
        same = Facts(facts.nodes)  # the told facts, under the ids of these
        same.update(told)
        typed = (index for etype, ids in facts.members.items() for index in ids - same.members[etype])
        linked = (first for prop, pairs in facts.links.items() for first, _ in pairs - same.links[prop])
        gained = {self.world.unit_of(index) for index in chain(typed, linked) if isinstance(facts.nodes[index], Entity)}

        def rank(unit: int) -> tuple[bool, int, int, int]:
            return unit not in gained, -len(self.neighbours.get(unit, ())), -self._weight(unit), unit

        return sorted(self.world.units, key=rank)

    def _weight(self, unit: int) -> int:
        etypes = self.etype_counts[unit] // 2  # many are shared
        return 1 + min(self.value_counts.get(unit, 0), _MOST_VALUES) + etypes

    def _entity(self, around: Entity | str) -> Entity:
        found = read_term(around, Vocabulary([self.ontology])) if isinstance(around, str) else around
        if isinstance(found, Name) and self.world.find(entity := Entity(found.iri)) is not None:
            return entity
        raise InputError(f"{around} is not the name of an entity in this picture")

    def _statements(self, individuals: set[int]) -> defaultdict[int, dict[Statement, bool]]:
        """What is said of these individuals, by unit, as said of that unit, and whether it is only derived."""
        world, said = self.world, defaultdict[int, dict[Statement, bool]](dict)
        for statement in chain(self._facts(individuals), self.ontology.compound_assertions()):
            derived = self.told is not None and statement not in self.told
            match statement:
                case Instance(concept, name) if concept != TOP:
                    statement = Instance(concept, world.individual(world.denoted(name)))
                case Relation(prop, name, target) | NegativeRelation(prop, name, target):
                    if isinstance(statement, Relation) and isinstance(prop, Inverse):
                        continue  # the world has it the right way round
                    shown_as = target if isinstance(target, Value) else world.individual(world.denoted(target))
                    statement = type(statement)(prop, world.individual(world.denoted(name)), shown_as)
                case Different((name, _)):
                    pass
                case _:
                    continue
            if world.nodes.find(name) in individuals:
                about = said[world.denoted(name)]
                about[statement] = about.get(statement, True) and derived
        return said

    def _facts(self, individuals: set[int]) -> Iterator[Statement]:
        world, stored = self.world, self.world.facts if self.etype_nodes else self.ontology.facts
        for etype, members in stored.members.items():
            yield from (Instance(etype, world.individual(index)) for index in sorted(members & individuals))
        for prop, pairs in world.facts.links.items():
            for first, second in sorted(pair for pair in pairs if pair[0] in individuals):
                yield Relation(prop, world.individual(first), world.nodes[second])

    def _draw(
        self, diagram: Diagram, unit: int, names: dict[int, list[int]], said: dict[Statement, bool], *, chosen: bool
    ) -> None:
        world, show = self.world, self.show
        etypes: dict[bool, list[str]] = {False: [], True: []}
        values = []
        for statement, derived in said.items():
            match statement:
                case Instance(Etype() as etype) if self.etype_nodes:
                    diagram.box(etype, Box.ETYPE, [text(show(etype), INK, 11)])
                    diagram.arrow(unit, etype, Arrow.DERIVED if derived else Arrow.TOLD, "instance of")
                case Instance(concept):
                    etypes[derived].append(show(concept))
                case Relation(prop, _, target) | NegativeRelation(prop, _, target):
                    look, label = Arrow.DERIVED if derived else Arrow.TOLD, show(prop)
                    if isinstance(statement, NegativeRelation):
                        look, label = Arrow.DENIED, f"¬{label}"
                    if isinstance(target, Value):
                        values.append((target, look, label))
                    elif (other := world.denoted(target)) in names:
                        diagram.arrow(unit, other, look, label)
                case Different((_, second)) if (other := world.denoted(second)) in names:
                    diagram.arrow(unit, other, Arrow.DENIED, "≠")
        for value, look, label in values[:_MOST_VALUES]:
            leaf = (None, world.denoted(value)) if self.etype_nodes else (unit, value)  # as they are counted
            diagram.box(leaf, Box.VALUE, [text(show(value), INK, 10, longest=32)])
            diagram.arrow(unit, leaf, look, label)
        hidden = {
            "more value": len(values) - _MOST_VALUES,
            "more neighbour": sum(other not in names for other in self.neighbours.get(unit, ())),
        }
        lines = [
            *self._title(unit, names[unit]),
            *shortened([text(line, INK, 10) for line in _packed(etypes[False])], _MOST_ETYPE_LINES),
            *shortened([text(line, ACCENT, 10, "I") for line in _packed(etypes[True])], _MOST_ETYPE_LINES),
            *(more(counted(count, what)) for what, count in hidden.items() if count > 0),
        ]
        diagram.box(
            unit, Box.ANONYMOUS if isinstance(world.nodes[unit], Anonymous) else Box.ENTITY, lines, chosen=chosen
        )

    def _title(self, unit: int, names: list[int]) -> list[Markup]:
        node = self.world.nodes[unit]
        synonyms = [text(f"= {self.show(self.world.nodes[index])}", INK, 11, "B") for index in names if index != unit]
        look = (QUIET, 11, "") if isinstance(node, Anonymous) else (INK, 12, "B")
        return [*title(self.show(node), *look), *shortened(synonyms, _MOST_NAMES)]


def _packed(words: list[str]) -> list[str]:
    """Lines that each hold as many whole words as fit."""
    lines: list[str] = []
    for word in words:
        if lines and len(lines[-1]) + len(word) + 2 <= _LINE_WIDTH:
            lines[-1] += f", {word}"
        else:
            lines.append(word)
    return lines
