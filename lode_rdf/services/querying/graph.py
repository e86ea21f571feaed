"""The graph that SPARQL sees: the told triples, and those that follow about named things."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from functools import cache
from itertools import chain, permutations
from typing import Any, TypeAlias

from lode_rdf.errors import ignore
from lode_rdf.formats.iris import mended, resolve
from lode_rdf.formats.plain_owl import as_plain_owl
from lode_rdf.formats.rdf import terms
from lode_rdf.formats.rdf.writing.dataset import to_dataset
from lode_rdf.formats.rdf.writing.graph import Atom, FlatTriple, is_label
from lode_rdf.formats.rdf.writing.mapping import to_graph
from lode_rdf.formats.verbatim import Verbatim, triples_of
from lode_rdf.logic import names as n
from lode_rdf.logic.declarations import to_declare
from lode_rdf.logic.facts import Facts
from lode_rdf.logic.graphs import reachable
from lode_rdf.logic.names import Attribute, Entity, Etype, Name, ObjectProperty, Value
from lode_rdf.services.engines import Engines
from lode_rdf.services.querying.consequences import Consequences, Predicate
from lode_rdf.services.querying.patterns import Text
from lode_rdf.support.lazy import lazy

Pairs: TypeAlias = Collection[tuple[str, Atom]]
Among: TypeAlias = set[str] | None  # IRIs and labels of blank nodes. None allows anything.

# For each kind: its top and its bottom, and the predicates for being below and for being equivalent.
_LATTICES: dict[type[Name], tuple[Name, Name, str, str]] = {
    Etype: (n.TOP, n.BOTTOM, terms.SUB_CLASS_OF, terms.EQUIVALENT_CLASS),
    ObjectProperty: (n.UNIVERSAL, n.EMPTY_PROPERTY, terms.SUB_PROPERTY_OF, terms.EQUIVALENT_PROPERTY),
    Attribute: (n.UNIVERSAL_ATTRIBUTE, n.EMPTY_ATTRIBUTE, terms.SUB_PROPERTY_OF, terms.EQUIVALENT_PROPERTY),
}


def sound(iri: str) -> str:
    """As RDF can hold it."""
    return iri if is_label(iri) else mended(resolve(n.DEFAULT_NAMESPACE, iri))


class Graph:
    def __init__(self, engines: Engines, follows: Consequences) -> None:
        self._engines, self._follows = engines, follows
        self._parts = engines.origin.parts or (engines.ontology,)
        is_all_rdf = all(isinstance(part, Verbatim) for part in self._parts)  # whose IRIs were mended on reading
        self._sound: Callable[[str], str] = str if is_all_rdf else cache(sound)
        self._names = {kind: dict[str, Any]() for kind in _LATTICES}
        self._schema = engines.ontology.schema_names()
        for name in self._schema:
            if type(name) in _LATTICES and name not in n.BUILT_IN:
                self._names[type(name)][sound(name.iri)] = name
        self._hierarchy: Callable[[Any], Callable[[Any], set[Name]]] = cache(self._ancestors)
        self._atoms = cache(self._atoms_of)
        self._pairs = cache(self._pairs_of)

    def told(self, subjects: Among, verbs: Among, objects: Among | Text) -> Iterator[FlatTriple]:
        return _filtered(((verb, self._told[verb]) for verb in _chosen(self._told, verbs)), subjects, objects)

    def inferred(self, subjects: Among, verbs: Among, objects: Among | Text, named: set[str]) -> Iterator[FlatTriple]:
        """What holds of everything, such as being an `owl:Thing`, is there only if its top or bottom is `named`."""
        if self._follows.is_told:
            return iter(())
        ends = set() if isinstance(objects, Text) else objects
        tables = chain(
            self._fact_tables(subjects, verbs, ends, named), self._hierarchy_tables(subjects, verbs, ends, named)
        )
        return _filtered(tables, subjects, objects)

    @lazy
    def named_graphs(self) -> dict[str, list[FlatTriple]]:
        """Those of TriG, N-Quads and JSON-LD files, with only their told triples."""
        if not self._engines.ontology.header.graphs:
            return {}
        plain = as_plain_owl(self._engines.ontology, ignore)
        dataset = to_dataset(plain, to_graph(plain, ignore))
        return {sound(name): [*map(self._mended, part.flattened())] for name, part in dataset.items() if name}

    def mentions(self, iri: str) -> bool:
        return (
            iri in self._told
            or iri in self._engines.ontology.header.graphs.names
            or any(chain(self.told({iri}, None, None), self.told(None, None, {iri})))
        )

    def is_reflexive(self, iri: str, verb: str) -> bool:
        """Whether it follows that a name has this link to itself, just for being a name of its kind."""
        kinds = (kind for kind, (_, _, *verbs) in _LATTICES.items() if verb in verbs)
        is_name = iri in self._entities if verb == terms.SAME_AS else any(iri in self._names[kind] for kind in kinds)
        return is_name and not self._follows.is_told

    def _fact_tables(
        self, subjects: Among, verbs: Among, objects: Among, named: set[str]
    ) -> Iterator[tuple[str, Pairs]]:
        wanted: list[tuple[str, Predicate]] = []
        for kind, (top, *_) in _LATTICES.items():
            names: dict[str, Any] = self._names[kind] | ({top.iri: top} if top.iri in named else {})
            if kind is not Etype:
                wanted += ((iri, names[iri]) for iri in _chosen(names, verbs))
            elif _allows(verbs, terms.TYPE):
                wanted += ((terms.TYPE, names[iri]) for iri in _chosen(names, objects))
        has_synonyms = _allows(verbs, terms.SAME_AS) and objects != set()
        if not (wanted or has_synonyms) or not self._may_be_entity(subjects):
            return
        stores = self._follows.facts([name for _, name in wanted])
        yield from ((verb, self._pairs(name, stores[name])) for verb, name in wanted)
        if has_synonyms and self._may_be_entity(objects):
            groups = ([self._sound(each.iri) for each in group] for group in self._follows.synonyms())
            yield terms.SAME_AS, [pair for group in groups for pair in permutations(group, 2)]

    def _hierarchy_tables(
        self, subjects: Among, verbs: Among, objects: Among, named: set[str]
    ) -> Iterator[tuple[str, Pairs]]:
        for kind, (top, bottom, below, alike) in _LATTICES.items():
            names = self._names[kind] | {top.iri: top, bottom.iri: bottom}
            if not (
                self._names[kind]
                and _overlaps(verbs, (below, alike))
                and _overlaps(subjects, names)
                and _overlaps(objects, names)
            ):
                continue
            above = self._hierarchy(kind)
            iris = {name: iri for iri, name in names.items()}
            pairs = [(sub, sup) for sub in map(names.get, _chosen(names, subjects)) for sup in above(sub) if sup != sub]
            if _allows(verbs, below):
                unsaid_top, unsaid_bottom = (None if each.iri in named else each for each in (top, bottom))
                shown = ((sub, sup) for sub, sup in pairs if sup != unsaid_top and sub != unsaid_bottom)
                yield below, sorted((iris[sub], iris[sup]) for sub, sup in shown)
            if _allows(verbs, alike):
                yield alike, sorted((iris[sub], iris[sup]) for sub, sup in pairs if sub in above(sup))

    def _ancestors(self, kind: type[Name]) -> Callable[[Any], set[Name]]:
        """For a name, all the names that include it. What is empty is below every one."""
        top, bottom, _, _ = _LATTICES[kind]
        hierarchy, names = self._follows.hierarchy(kind), {*self._names[kind].values(), top, bottom}

        @cache
        def above(name: Name) -> set[Name]:
            found = reachable([name, top], hierarchy.parents)
            return names if bottom in found else found & names

        return above

    @lazy
    def _told(self) -> dict[str, list[tuple[str, Atom]]]:
        """The triples of an RDF file as they were read, and those of other files as saving would write them."""
        ontology, table = self._engines.ontology, defaultdict(list)
        for number, part in enumerate(self._parts):
            triples = triples_of(part, f"part{number}")
            for subject, verb, target in triples if isinstance(part, Verbatim) else map(self._mended, triples):
                table[verb].append((subject, target))
        mapped = {name.iri for part in self._parts if not isinstance(part, Verbatim) for name in part.schema_names()}
        for name in to_declare(ontology, self._schema):
            if name.iri in mapped or not self._follows.is_told:
                table[terms.TYPE].append((sound(name.iri), terms.DECLARATIONS[type(name)]))
        return dict(table)

    @lazy
    def _entities(self) -> set[str]:
        return {self._sound(entity.iri) for entity in self._engines.ontology.entities()}

    def _may_be_entity(self, among: Among) -> bool:
        return among is None or any(is_label(each) or each in self._entities for each in among)

    def _mended(self, triple: FlatTriple) -> FlatTriple:
        subject, verb, target = triple
        return self._sound(subject), self._sound(verb), self._sound(target) if isinstance(target, str) else target

    def _atoms_of(self, facts: Facts) -> list[Any]:
        """By id, with None for an anonymous entity."""
        return [
            self._sound(node.iri) if type(node) is Entity else node if type(node) is Value else None
            for node in facts.nodes
        ]

    def _pairs_of(self, name: Predicate, facts: Facts) -> Pairs:
        atoms = self._atoms(facts)
        if isinstance(name, Etype):
            etype = sound(name.iri)
            return [(entity, etype) for member in facts.members.get(name, ()) if (entity := atoms[member])]
        links = facts.links.get(name, ())
        return [
            (one, other) for first, second in links if (one := atoms[first]) and (other := atoms[second]) is not None
        ]


def _filtered(tables: Iterable[tuple[str, Pairs]], subjects: Among, objects: Among | Text) -> Iterator[FlatTriple]:
    for verb, pairs in tables:
        if subjects is not None:
            pairs = [pair for pair in pairs if pair[0] in subjects]
        if isinstance(objects, Text):
            pairs = [
                (subject, value) for subject, value in pairs if type(value) is Value and value.text == objects.text
            ]
        elif objects is not None:
            pairs = [pair for pair in pairs if type(pair[1]) is str and pair[1] in objects]
        yield from ((subject, verb, target) for subject, target in pairs)


def _allows(among: Among, iri: str) -> bool:
    return among is None or iri in among


def _overlaps(among: Among, iris: Collection[str]) -> bool:
    return bool(iris) if among is None else any(iri in iris for iri in among)


def _chosen(iris: Collection[str], among: Among) -> list[str]:
    return [iri for iri in iris if _allows(among, iri)]
