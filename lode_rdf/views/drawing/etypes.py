"""Pictures whose boxes are etypes: the ETG as it was told, and the taxonomy as it was inferred."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import product

from lode_rdf.errors import InputError
from lode_rdf.logic.concepts import conjuncts, disjuncts, union
from lode_rdf.logic.names import BOTTOM, TOP, Attribute, Concept, Etype, Name, Property
from lode_rdf.logic.normal import anything, inclusions
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Axiom, DisjointUnion, Domain, Equivalence, Inclusion, Link, Range
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.notation.questions import read_query
from lode_rdf.reasoner.results import Taxonomy
from lode_rdf.views.document import counted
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
_HOLLOW_ARROWS = "A hollow arrow points to the more general etype."


def schema_graph(ontology: Ontology, *, around: Etype | str | None = None, printer: Show = str) -> Picture:
    """The ETG: etypes with their attributes, the links between them, and what each is told to be below."""
    etypes = (name for name in ontology.schema_names() if isinstance(name, Etype) and name not in (TOP, BOTTOM))
    neighbours: dict[Concept, dict[Concept, None]] = {etype: {} for etype in etypes}
    attributes: defaultdict[Concept, list[str]] = defaultdict(list)
    arrows = [(sub, sup, Arrow.BELOW, "") for sub, sup in _told_hierarchy(ontology)]
    for link in dict.fromkeys(_links(ontology)):
        if isinstance(link.property, Attribute):
            attributes[link.source].append(f"{printer(link.property)} : {printer(link.target)}")
            neighbours.setdefault(link.source, {})
        else:
            arrows.append((link.source, link.target, Arrow.TOLD, printer(link.property)))
    for tail, head, *_ in arrows:
        neighbours.setdefault(tail, {})[head] = neighbours.setdefault(head, {})[tail] = None

    diagram = Diagram()
    centre: Concept | None = None
    shown = list(neighbours)
    if around is not None:
        centre = _known(read_query(around, Vocabulary([ontology])) if isinstance(around, str) else around, shown)
        shown = neighbourhood(centre, neighbours, radius=_RADIUS)
    elif len(shown) > MOST_BOXES:
        ends = Counter(end for *pair, look, _ in arrows if look is Arrow.TOLD for end in pair if end != TOP)
        centre = max(shown, key=lambda etype: (ends[etype], len(neighbours[etype])))
        shown = neighbourhood(centre, neighbours)
    if centre is not None:
        diagram.notes += cut_note(printer(centre), len(shown), len(neighbours), "etype")
    visible = set(shown)
    for etype in shown:
        hidden = len(neighbours[etype].keys() - visible)
        lines = [
            text(printer(etype), INK, 12, "B"),
            *shortened([text(line, INK, 10) for line in attributes[etype]], _MOST_LINES),
            *([more(counted(hidden, "more neighbour"))] if hidden else []),
        ]
        diagram.box(etype, Box.ETYPE, lines, chosen=etype == centre)
    drawn = [arrow for arrow in arrows if visible.issuperset(arrow[:2])]
    for arrow in drawn:
        diagram.arrow(*arrow)
    if any(look is Arrow.BELOW for _, _, look, _ in drawn):
        diagram.notes.append(_HOLLOW_ARROWS)
    return diagram.picture("There are no etypes to draw.")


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

    diagram = Diagram(gap=0.1)
    centre: Name | None = None
    if around is None:
        shown = neighbourhood(TOP, children) if parents or taxonomy.equivalents(TOP) else []
        if len(shown) <= len(parents) and parents:
            diagram.notes.append(f"Cut to the top levels: {len(shown) - 1:,} of {counted(len(parents), 'etype')}.")
    else:
        chosen = _known(taxonomy._named(around), [*first, *taxonomy.unsatisfiable])
        if chosen not in first:
            raise InputError(f"{printer(chosen)} is unsatisfiable, so it has no place in the taxonomy")
        centre = first[chosen]
        shown = list(dict.fromkeys(neighbourhood(centre, parents)[::-1] + neighbourhood(centre, children)))
        diagram.notes += cut_note(printer(centre), len({*shown} - {TOP}), len(parents), "etype")
    visible = set(shown)
    for name in shown:
        hidden = sum(child not in visible for child in children[name])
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


def _links(ontology: Ontology) -> Iterator[Link]:
    """ETG links, and one for each pair of a property's domains and ranges, which are drawn as alternatives."""
    sources: defaultdict[Property, list[Concept]] = defaultdict(list)
    targets: defaultdict[Property, list[Concept]] = defaultdict(list)
    for axiom in ontology.axioms():
        match axiom:
            case Link(prop, source, target):
                yield from _pairs(prop, [source], [target])
            case Domain(prop, concept):
                sources[prop].append(concept)
            case Range(prop, concept):
                targets[prop].append(concept)
    for prop in sources | targets:
        yield from _pairs(prop, sources.get(prop, [TOP]), targets.get(prop, [anything(prop)]))


def _pairs(prop: Property, sources: list[Concept], targets: list[Concept]) -> Iterator[Link]:
    def alternatives(concepts: list[Concept]) -> list[Concept]:
        parts = [part for concept in concepts for part in disjuncts(concept)]
        return parts if len(parts) <= _MOST_ALTERNATIVES else [union(parts)]

    ends = targets if isinstance(prop, Attribute) else alternatives(targets)
    return (Link(prop, source, target) for source, target in product(alternatives(sources), ends))


def _told_hierarchy(ontology: Ontology) -> list[tuple[Concept, Concept]]:
    """Pairs of names, the narrower first, that one axiom relates without any reasoning."""
    pairs = [
        (sub, sup)
        for axiom in ontology.axioms()
        for narrower, wider in _sides(axiom)
        for sub in disjuncts(narrower)
        if isinstance(sub, Etype)
        for sup in conjuncts(wider)
        if isinstance(sup, Etype) and sup != sub and {sub, sup}.isdisjoint((TOP, BOTTOM))
    ]
    return list(dict.fromkeys(pairs))


def _sides(axiom: Axiom) -> list[tuple[Concept, Concept]]:
    match axiom:
        case DisjointUnion(etype, operands):
            return [(operand, etype) for operand in operands]
        case Inclusion() | Equivalence():
            return [(each.sub, each.sup) for each in inclusions(axiom) or ()]
    return []
