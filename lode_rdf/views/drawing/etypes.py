"""Pictures whose boxes are etypes: the ETG as it was told, and the taxonomy as it was inferred."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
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
    shortened,
)
from lode_rdf.views.drawing.picture import ALARM, INK, Picture, text

_MOST_LINES = 10
_MOST_ALTERNATIVES = 20
_RADIUS = 2
_BOUNDS: dict[type, str] = {AtLeast: "≥", AtMost: "≤", Exactly: "="}
_HOLLOW_ARROWS = "A hollow arrow points to the more general etype."


def schema_graph(ontology: Ontology, *, around: Etype | str | None = None, printer: Show = str) -> Picture:
    """The ETG: etypes with their attributes, their links, the properties in their definitions, and their hierarchy."""
    graph, diagram = _SchemaGraph(ontology, printer), Diagram()
    if isinstance(around, str):
        around = _known(read_query(around, Vocabulary([ontology])), graph.neighbours)
    centre, shown, diagram.notes = graph.part(around)
    visible = set(shown)
    for etype in shown:
        hidden = len(graph.neighbours[etype].keys() - visible)
        lines = [
            text(printer(etype), INK, 12, "B"),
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
        self.arrows: list[tuple[Concept, Concept, Arrow, str]] = [
            (sub, sup, Arrow.BELOW, "")
            for sub, above in self.schema.hierarchy.parents.items()
            for sup in above
            if sup != sub and sup in self.neighbours and sub in self.neighbours
        ]
        for source, target, prop in _links(self.schema):
            self.neighbours.setdefault(source, {})
            self.link_counts[source] += 1
            if isinstance(prop, Attribute):
                self.attributes[source].append(f"{show(prop)} : {show(target)}")
            else:
                self.arrows.append((source, target, Arrow.TOLD, show(prop)))
                self.link_counts[target] += 1
        for form, _ in lowered(each for each in ontology.axioms() if not isinstance(each, Domain | Range | Link)):
            if isinstance(form, Inclusion) and is_proper_etype(form.sub):
                self._describe(form.sub, form.sup)
        self.arrows = [*dict.fromkeys(self.arrows)]
        for tail, head, *_ in self.arrows:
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
            self.link_counts[source] += 1
            if isinstance(prop, Attribute):
                if (line := f"{label} : {self.show(filler)}") not in self.attributes[source]:
                    self.attributes[source].append(line)
                continue
            self.arrows.append((source, filler, Arrow.REQUIRED, label))
            self.link_counts[filler] += 1
            if filler not in self.neighbours:
                self.neighbours[filler] = {}
                self._describe(filler, filler)

    def part(self, centre: Concept | None) -> tuple[Concept | None, list[Concept], list[str]]:
        """The centre of the cut, if there is one, the etypes to show, and what to say about that."""
        everything = list(self.neighbours)
        if centre is not None:
            shown = neighbourhood(_known(centre, everything), self.neighbours, radius=_RADIUS)
        elif len(everything) <= MOST_BOXES:
            return None, everything, []
        elif 0 < len(self.link_counts) <= MOST_BOXES:
            share = f"{len(self.link_counts):,} of {len(everything):,}"
            return None, [*self.link_counts], [f"Cut to the etypes that have links or attributes: {share}."]
        else:
            centre = max(everything, key=lambda each: (each != TOP, self.link_counts[each], len(self.neighbours[each])))
            shown = neighbourhood(centre, self.neighbours, room=MOST_BOXES // 2)
        return centre, shown, cut_note(self.show(centre), len(shown), len(everything), "etype")


def taxonomy(taxonomy: Taxonomy, *, around: Etype | str | None = None, printer: Show = str) -> Picture:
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
    if around is None:
        shown = _top_levels(parents, children) if parents or taxonomy.equivalents(TOP) else []
        if len(shown) <= len(parents) and parents:
            diagram.notes.append(f"Cut, from the leaves up, to {len(shown) - 1:,} of {counted(len(parents), 'etype')}.")
    else:
        asked = read_query(around, Vocabulary([taxonomy.as_ontology()])) if isinstance(around, str) else around
        chosen = _known(asked, [*first, *taxonomy.unsatisfiable])
        if chosen not in first:
            raise InputError(f"{printer(chosen)} is unsatisfiable, so it has no place in the taxonomy")
        centre = first[chosen]
        shown = list(dict.fromkeys(neighbourhood(centre, parents)[::-1] + neighbourhood(centre, children)))
        diagram.notes += cut_note(printer(centre), len({*shown} - {TOP}), len(parents), "etype")
    visible = set(shown)
    for name in shown:
        hidden = sum(child not in visible for child in children.get(name, ()))
        lines = [
            text(printer(name), INK, 11, "B" if name == centre else ""),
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


def _top_levels(parents: Mapping[Name, list[Name]], children: Mapping[Name, list[Name]]) -> list[Name]:
    """All, if they fit. Otherwise leaves go first, and of those the ones with several parents, which tangle it."""
    if len(parents) < MOST_BOXES:
        return [TOP, *parents]
    inner = neighbourhood(TOP, {name: [each for each in below if each in children] for name, below in children.items()})
    leaves = (each for name in inner for each in children[name] if each not in children and len(parents[each]) == 1)
    return [*inner, *islice(leaves, MOST_BOXES - len(inner))]
