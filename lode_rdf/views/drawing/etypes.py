"""Pictures whose boxes are etypes: the ETG as it was told, and the taxonomy as it was inferred."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from itertools import islice, product
from typing import cast

from lode_rdf.engine.taxonomy import Taxonomy
from lode_rdf.errors import InputError
from lode_rdf.expansion.terminology import is_proper_etype
from lode_rdf.logic.concepts import (
    AtLeast,
    AtMost,
    Cardinality,
    Exactly,
    HasSelf,
    HasValue,
    OneOf,
    Only,
    Restriction,
    Some,
    conjuncts,
    disjuncts,
)
from lode_rdf.logic.core import lowered
from lode_rdf.logic.expression import walk
from lode_rdf.logic.graphs import reachable
from lode_rdf.logic.names import BOTTOM, TOP, Attribute, Concept, Etype, Name, Property, named
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.rewriting import to_negation_normal_form
from lode_rdf.logic.statements import Domain, Inclusion, Link, Range
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.notation.questions import read_query
from lode_rdf.shapes.schema import Schema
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
from lode_rdf.views.drawing.picture import ALARM, INK, Picture, text

_MOST_LINES = 10
_MOST_ALTERNATIVES = 20
_FEWEST_LINKED = 4  # fewer make no picture without their neighbours
_MOST_LOOPS = 2  # more are listed in the box, since other arrows would run through their labels
_RADIUS = 2
_LEVELS = 5
_BOUNDS: dict[type, str] = {AtLeast: "≥", AtMost: "≤", Exactly: "="}
_HOLLOW_ARROWS = "A hollow arrow points to the more general etype."


def schema_graph(
    ontology: Ontology, *, around: Etype | str | None = None, printer: Show = str, room: int = MOST_BOXES
) -> Picture:
    """The ETG: etypes with their attributes, their links, the properties in their definitions, and their hierarchy."""
    graph, diagram = _SchemaGraph(ontology, printer), Diagram()
    if isinstance(around, str):
        around = _known(read_query(around, Vocabulary([ontology])), graph.neighbours)
    centre, shown, diagram.notes = graph.part(around, room)
    visible = set(shown)
    for etype in shown:
        hidden = len(graph.neighbours[etype].keys() - visible)
        lines = [
            *title(printer(etype), INK, 12, "B"),
            *shortened([text(line, INK, 10) for line in graph.attributes.get(etype, ())], _MOST_LINES),
            *([more(counted(hidden, "more neighbour"))] if hidden else []),
        ]
        diagram.box(etype, Box.ETYPE, lines, chosen=etype == centre)
    arrows = [arrow for arrow in graph.arrows if visible.issuperset(arrow[:2])]
    for arrow in arrows:
        diagram.arrow(*arrow)
    if any(look is Arrow.BELOW for _, _, look, _ in arrows):
        diagram.notes.append(_HOLLOW_ARROWS)
    if any(look is Arrow.REQUIRED for _, _, look, _ in arrows):
        diagram.notes.append("A blue arrow is a property in a definition or a description.")
    return diagram.picture("There are no etypes to draw.")


class _SchemaGraph:
    def __init__(self, ontology: Ontology, show: Show) -> None:
        self.schema, self.show = Schema(ontology), show
        etypes = (name for name in ontology.schema_names() if isinstance(name, Etype) and name not in (TOP, BOTTOM))
        self.neighbours: dict[Concept, dict[Concept, None]] = {etype: {} for etype in etypes}
        self.attributes: defaultdict[Concept, list[str]] = defaultdict(list)
        self.link_counts: Counter[Concept] = Counter()
        self._described: Counter[Concept] = Counter()
        self.arrows: list[tuple[Concept, Concept, Arrow, str]] = [
            (sub, sup, Arrow.BELOW, "")
            for sub, above in self.schema.hierarchy.parents.items()
            for sup in above
            if sup != sub and sup in self.neighbours and sub in self.neighbours
        ]
        links = [*_links(self.schema)]
        loops = Counter(source for source, target, _ in links if source == target)
        for source, target, prop in links:
            self.neighbours.setdefault(source, {})
            self.link_counts[source] += 1
            if isinstance(prop, Attribute):
                self.attributes[source].append(f"{show(prop)} : {show(target)}")
            elif source == target and loops[source] > _MOST_LOOPS:
                self.attributes[source].append(f"↺ {show(prop)}")
            else:
                self.arrows.append((source, target, Arrow.TOLD, show(prop)))
                self.link_counts[target] += 1
        for form, _ in lowered(each for each in ontology.axioms() if not isinstance(each, Domain | Range | Link)):
            if isinstance(form, Inclusion) and is_proper_etype(form.sub):
                self._describe(form.sub, form.sup)
        self.link_counts = self.link_counts or self._described  # a cut goes by the told links, if there are any
        self.arrows = [*dict.fromkeys(self.arrows)]
        for tail, head, *_ in sorted(self.arrows, key=lambda arrow: arrow[2] is Arrow.BELOW):  # a cut keeps links first
            self.neighbours.setdefault(tail, {})[head] = self.neighbours.setdefault(head, {})[tail] = None

    def _describe(self, source: Concept, description: Concept) -> None:
        """An arrow for each restriction. A composite filler gets a box, and so does a union with a property in it."""
        for part in conjuncts(cast(Concept, to_negation_normal_form(description).result)):
            if (restriction := _restriction(part, source)) is None:
                has_property = any(isinstance(each, Restriction) for each in walk(part))
                is_named_part = is_proper_etype(part) and not isinstance(source, Etype)  # else the hierarchy has it
                if part != source and (has_property or is_named_part):
                    self.arrows.append((source, part, Arrow.BELOW, ""))
                continue
            quantifier, prop, filler = restriction
            label = quantifier + self.show(prop)
            self._described[source] += 1
            if isinstance(prop, Attribute):
                if (line := f"{label} : {self.show(filler)}") not in self.attributes[source]:
                    self.attributes[source].append(line)
                continue
            self.arrows.append((source, filler, Arrow.REQUIRED, label))
            self._described[filler] += 1
            if filler not in self.neighbours:
                self.neighbours[filler] = {}
                self._describe(filler, filler)

    def part(self, centre: Concept | None, room: int) -> tuple[Concept | None, list[Concept], list[str]]:
        """The centre of the cut, if there is one, the etypes to show, and what to say about that."""
        everything = list(self.neighbours)
        if centre is not None:
            centres = [centre]
            shown = neighbourhood(_known(centre, everything), self.neighbours, radius=_RADIUS, room=room)
        elif len(everything) <= room:
            return None, everything, []
        elif _FEWEST_LINKED <= len(linked := [*self.link_counts]) <= room:
            note = f"Cut to the etypes that have links or attributes: {share(linked, everything, 'etype')}."
            return None, linked, [note]
        else:
            centres, shown = sample(sorted(everything, key=self._rank, reverse=True), self.neighbours, room // 2)
        note = cut_note([*map(self.show, centres)], share(shown, everything, "etype"))
        return centres[0], shown, [note] if len(shown) < len(everything) else []

    def _rank(self, etype: Concept) -> tuple[bool, int, int]:
        return is_proper_etype(etype), self.link_counts[etype], len(self.neighbours[etype])


def taxonomy(
    taxonomy: Taxonomy, *, around: Etype | str | None = None, printer: Show = str, room: int = MOST_BOXES
) -> Picture:
    """The inferred hierarchy of etypes, from ⊤ down or, with `around`, above and below one etype."""
    etypes: list[Name] = [TOP, *taxonomy.etypes]
    first = {name: min([name, *taxonomy.equivalents(name)], key=_leading) for name in etypes}
    parents: dict[Name, list[Name]] = {
        name: [*dict.fromkeys(first[each] for each in taxonomy.parents(name))] or [TOP]
        for name in first
        if first[name] == name != TOP
    }
    children: defaultdict[Name, list[Name]] = defaultdict(list)
    for name, above in parents.items():
        for parent in above:
            children[parent].append(name)

    diagram = Diagram(is_tree=True)
    centre: Name | None = None

    def share_of(boxes: list[Name]) -> str:
        unsatisfiable = taxonomy.unsatisfiable if around is None else []
        names = [each for name in boxes for each in (name, *taxonomy.equivalents(name))]
        return share([*names, *unsatisfiable], [*etypes, *taxonomy.equivalents(TOP), *taxonomy.unsatisfiable], "etype")

    if around is None:
        shown = _top_levels(parents, children, room) if parents or taxonomy.equivalents(TOP) else []
        if len(shown) <= len(parents) and parents:
            diagram.notes.append(f"Cut, from the leaves up, to {share_of(shown)}.")
    else:
        asked = read_query(around, Vocabulary([taxonomy.as_ontology()])) if isinstance(around, str) else around
        chosen = _known(asked, [*first, *taxonomy.unsatisfiable])
        if chosen not in first:
            raise InputError(f"{printer(chosen)} is unsatisfiable, so it has no place in the taxonomy")
        centre = first[chosen]
        shown = list(dict.fromkeys(neighbourhood(centre, parents)[::-1] + neighbourhood(centre, children)))
        if len({*shown} - {TOP}) < len(parents):
            diagram.notes.append(cut_note([printer(centre)], share_of(shown)))
    visible = set(shown)
    for name in shown:
        hidden = sum(child not in visible for child in children.get(name, ()))
        lines = [
            *title(printer(name), INK, 11, "B" if name == centre else ""),
            *shortened([text(f"≡ {printer(each)}", INK, 11) for each in taxonomy.equivalents(name)], _MOST_LINES),
            *([more(f"{hidden:,} more below")] if hidden else []),
        ]
        diagram.box(name, Box.ETYPE, lines, chosen=name == centre)
        for parent in filter(visible.__contains__, parents.get(name, ())):
            diagram.arrow(name, parent, Arrow.BELOW)
    if around is None and taxonomy.unsatisfiable:
        names = [text(f"≡ {printer(each)}", ALARM, 11) for each in taxonomy.unsatisfiable]
        diagram.box(BOTTOM, Box.EMPTY, [text(printer(BOTTOM), ALARM, 11), *shortened(names, _MOST_LINES)])
    diagram.notes.append(_HOLLOW_ARROWS)
    return diagram.picture("There are no etypes to draw.")


def _leading(name: Name) -> tuple[bool, str, str]:
    return name != TOP, name.local, name.iri


def _known(chosen: object, etypes: Iterable[Concept | Name]) -> Etype:
    if not isinstance(chosen, Etype) or chosen not in etypes:
        raise InputError(f"{chosen} is not the name of an etype in this picture")
    return chosen


def _links(schema: Schema) -> Iterator[tuple[Concept, Concept, Property]]:
    """The ETG as validation reads it, with each union split into its alternatives."""
    for iri, statements in schema.etg.items():
        prop = named(statements[0].property)
        for arrow in schema.arrows(iri):
            targets = [arrow.target] if isinstance(prop, Attribute) else _alternatives(arrow.target)
            yield from product(_alternatives(arrow.source), targets, [prop])


def _restriction(concept: Concept, source: Concept) -> tuple[str, Property, Concept] | None:
    """Its quantifier, its property and where it leads."""
    match concept:
        case Some(prop, filler) | Only(prop, filler):
            return "∃" if isinstance(concept, Some) else "∀", prop, filler
        case Cardinality(count, prop, filler):
            return f"{_BOUNDS[type(concept)]}{count} ", prop, filler
        case HasValue(prop, node):
            return "∃", prop, OneOf((node,))
        case HasSelf(role):
            return "to itself: ", role, source
    return None


def _alternatives(concept: Concept) -> list[Concept]:
    parts = disjuncts(concept)
    return parts if len(parts) <= _MOST_ALTERNATIVES else [concept]


def _top_levels(parents: Mapping[Name, list[Name]], children: Mapping[Name, list[Name]], room: int) -> list[Name]:
    """All, if they fit. Otherwise leaves go first, and of those the ones with several parents, which tangle it."""
    if len(parents) < room:
        return [TOP, *parents]
    size = cache(lambda name: len(reachable([name], children)))
    near: set[Name] = {TOP}
    for _ in range(_LEVELS):  # the longest way down decides how wide it is
        near |= {each for name in near for each in children.get(name, ()) if near.issuperset(parents[each])}
    branches = near & children.keys()
    inner: list[Name] = [TOP]
    pending = branches.intersection(children[TOP])
    while pending and len(inner) < room:  # the largest branches first, since they say most of the whole
        inner.append(name := min(pending, key=lambda each: (-size(each), _leading(each))))
        pending = pending.union(branches.intersection(children[name])).difference(inner)
    ends = near - branches
    leaves = (each for name in inner for each in children[name] if each in ends and len(parents[each]) == 1)
    return [*inner, *islice(leaves, room - len(inner))]
