"""Each node has one etype or dtype, every name is the schema's, and no link starts at a value."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import chain
from typing import Any

from lode_rdf.logic.core import lowered
from lode_rdf.logic.dtypes import Dtypes
from lode_rdf.logic.facts import Pair
from lode_rdf.logic.names import OWL, RDF, RDFS, TOP, Attribute, Dtype, Entity, Etype, Iri, ObjectProperty
from lode_rdf.logic.statements import Declaration, Instance, ValueInstance
from lode_rdf.shapes.checks import Check, Finding, Group, M, grouped, listing
from lode_rdf.shapes.concept_shapes import Translator
from lode_rdf.shapes.entity_graph import EntityGraph, Kind
from lode_rdf.shapes.messages import name_fix
from lode_rdf.shapes.results import ShapeRule, Violation
from lode_rdf.shapes.schema import by_iri, checkable
from lode_rdf.shapes.shacl import TYPES, Shape, Term

# What may be said of an entity without being a link, also where its IRI names an etype or a property too.
_NOT_LINKS = [
    RDF + "type",
    *(RDFS + word for word in ("label", "comment", "seeAlso", "isDefinedBy")),
    *(RDFS + word for word in ("subClassOf", "subPropertyOf", "domain", "range")),
    *(OWL + word for word in ("sameAs", "differentFrom", "deprecated", "versionInfo", "versionIRI", "imports")),
    *(OWL + word for word in ("equivalentClass", "disjointWith", "disjointUnionOf", "hasKey", "inverseOf")),
    *(OWL + word for word in ("equivalentProperty", "propertyDisjointWith", "propertyChainAxiom")),
]


def properties(graph: EntityGraph) -> list[ObjectProperty | Attribute]:
    """Those of the schema and of the data, each as every kind that it is declared or used as."""
    found = {name for name in graph.schema.names if isinstance(name, ObjectProperty | Attribute)}
    for iri, values in graph.value_counts.items():
        found.update([Attribute(iri)] * bool(values) + [ObjectProperty(iri)] * (values < graph.link_counts[iri]))
    return by_iri(found)


def etypes(graph: EntityGraph) -> list[Etype]:
    """Those of the schema and of the data."""
    names = chain(graph.schema.names, graph.members)
    return by_iri({name for name in names if isinstance(name, Etype) and not name.is_builtin})


def entity_targets(graph: EntityGraph) -> Shape:
    """Every entity, and nothing of the schema."""
    props = properties(graph)
    reached = set(chain.from_iterable(chain.from_iterable(graph.links.values())))
    reached.update(*(members for etype, members in graph.facts.members.items() if not etype.is_builtin))
    loose = (graph.nodes[node] for node in sorted(graph.entities - reached))
    return {
        "sh:targetClass": (TOP, *etypes(graph)),
        "sh:targetSubjectsOf": tuple(dict.fromkeys(Iri(prop.iri) for prop in props)),
        "sh:targetObjectsOf": tuple(prop for prop in props if isinstance(prop, ObjectProperty)),
        "sh:targetNode": tuple(node for node in loose if isinstance(node, Entity)),
    }


def class_targets(graph: EntityGraph, named: Iterable[Etype]) -> Shape:
    """The entities that are told to have one of these. `sh:targetClass` does not see into an intersection."""
    classes = tuple(by_iri(named))
    unseen = (graph.members.get(each, set()) - graph.facts.members.get(each, set()) for each in classes)
    nodes = (graph.nodes[node] for node in sorted(set[int]().union(*unseen)))
    return {"sh:targetClass": classes, "sh:targetNode": tuple(node for node in nodes if isinstance(node, Entity))}


def _by_sort(graph: EntityGraph, kinds: Iterable[Kind]) -> Iterator[Group[Kind]]:
    """For the fixed shapes, to which one etype is as good as another."""

    def signature(kind: Kind) -> Hashable:
        special = (
            name for name in (*kind.types, *kind.names) if name.is_builtin or name.iri in graph.schema.own_dtypes
        )
        return bool(kind.etypes), *special

    return (Group(alike, kind=alike[0]) for alike in grouped(kinds, signature))


class OnEveryEntity(Check[M]):
    def targets(self) -> Shape:
        return entity_targets(self.graph)


class NoEtype(OnEveryEntity[Kind]):
    rule = ShapeRule.NO_ETYPE

    def groups(self) -> Iterator[Group[Kind]]:
        # Those in no link are reported apart: they tend to be left over from an imported vocabulary.
        parts = (
            replace(kind, members=members)
            for kind in self.graph.kinds
            for members in ([kind.members] if kind.etypes else grouped(kind.members, self._is_linked))
        )
        return _by_sort(self.graph, parts)

    def finding(self, member: Kind) -> Finding:
        advice = f"tell the etype of each, as in SomeEtype({self.graph.nodes[member.members[0]]})"
        if self._is_linked(member.members[0]):
            return Finding("no etype is told for", "entity", fix=f"{advice}, or check the name for a slip")
        return Finding("no etype and no link is told for", "entity", fix=f"{advice}, or remove it")

    def violations(self, member: Kind) -> Iterator[Violation]:
        for node in member.members:
            entity, link = self.graph.nodes[node], self._first_links.get(node)
            statements = [self.graph.relation(*link)] if link else self.graph.instances(node)
            declared_at = self.schema.ontology.sources.get(Declaration(entity))
            yield self._violation(entity, statements) if statements else Violation(self.rule, entity, (), declared_at)

    def _is_linked(self, node: int) -> bool:
        return node in self._first_links

    @cached_property
    def _first_links(self) -> dict[int, tuple[str, Pair]]:
        """A link for each entity with no etype, to find it by."""
        kinds = {kind for kind in self.graph.kinds if not kind.etypes}
        untyped = {node for node, kind in self.graph.kind.items() if kind in kinds}
        found: dict[int, tuple[str, Pair]] = {}
        for iri, pairs in sorted(self.graph.links.items()):
            for link in sorted(link for link in pairs if not untyped.isdisjoint(link)):
                for node in link:
                    found.setdefault(self.graph.first_name(node), (iri, link))
        return found


class ManyEtypes(Check[Kind]):
    """One of an entity's etypes must be below all the others. Each etype has a shape, for where none is below it."""

    rule = ShapeRule.MANY_ETYPES

    def __init__(self, graph: EntityGraph, etype: Etype, kinds: list[Kind]) -> None:
        super().__init__(graph)
        self.etype, self.label, self.kinds = etype, etype.local, kinds

    @classmethod
    def for_each_etype(cls, graph: EntityGraph) -> Iterator["ManyEtypes"]:
        kinds: defaultdict[Etype, list[Kind]] = defaultdict(list)
        for kind in graph.kinds:
            if len(kind.etypes) > 1:  # any of its lowest etypes shows the fault, if there is one
                kinds[graph.schema.hierarchy.lowest(kind.etypes)[0]].append(kind)
        return (cls(graph, etype, kinds[etype]) for etype in etypes(graph))

    def targets(self) -> Shape:
        return class_targets(self.graph, [self.etype])

    def constraints(self, translator: Translator) -> Shape:
        above = self.schema.hierarchy.above(self.etype)
        below = self.schema.hierarchy.below(self.etype) - above
        harmless: list[Term] = [{"sh:not": "shape:Etype"}, {"sh:in": translator.listed(each.iri for each in above)}]
        is_lowest: Shape = {"sh:path": TYPES, "sh:or": harmless}
        message = self._message(f"this entity has {self.etype} and an etype that is neither above nor below it")
        return message | ({"sh:or": [is_lowest, translator.has_type(below)]} if below else {"sh:and": [is_lowest]})

    def groups(self) -> Iterator[Group[Kind]]:
        return (Group([kind], kind=kind) for kind in self.kinds)

    def finding(self, member: Kind) -> Finding:
        lowest = listing(self.schema.hierarchy.lowest(member.etypes))
        fix = "keep one of them, or tell an etype that is below them all"
        return Finding(f"{lowest} are told together for", "entity", "none of them is below the others", fix)

    def violations(self, member: Kind) -> Iterator[Violation]:
        return (self._violation(self.graph.nodes[node], self.graph.instances(node)) for node in member.members)


class UnknownEtype(OnEveryEntity[Etype]):
    rule = ShapeRule.UNKNOWN_ETYPE

    def constraints(self, translator: Translator) -> Shape:
        return {
            **self._message("the schema never mentions this etype"),
            "sh:path": TYPES,
            "sh:or": [{"sh:not": "shape:Etype"}, {"sh:in": translator.listed(self._known)}],
        }

    def groups(self) -> Iterator[Group[Etype]]:
        alike = grouped(by_iri(self.graph.members), lambda etype: (etype.is_builtin, etype.iri in self._known))
        return (Group(some, kind=Kind((some[0],), (), [])) for some in alike)

    @cached_property
    def _known(self) -> set[str]:
        return {name.iri for name in self.schema.names if isinstance(name, Etype | Dtype)}

    def finding(self, member: Etype) -> Finding:
        known = (name for name in self.schema.names if isinstance(name, Etype))
        fix = name_fix(member, known, f"add {member} to the schema")
        return Finding(f"{member} is the etype of", "entity", "the schema never mentions it", fix)

    def violations(self, member: Etype) -> Iterator[Violation]:
        for names in grouped(sorted(self.graph.members[member]), self.graph.first_name):
            entity = self.graph.nodes[names[0]]
            yield self._violation(entity, [Instance(member, entity)])


class UnknownProperty(OnEveryEntity[str]):
    rule = ShapeRule.UNKNOWN_PROPERTY

    def constraints(self, translator: Translator) -> Shape:
        return {
            **self._message("the schema never mentions this property"),
            "sh:closed": True,
            "sh:ignoredProperties": [*dict.fromkeys([*map(Iri, _NOT_LINKS), *translator.listed(self._known)])],
        }

    def groups(self) -> Iterator[Group[str]]:
        alike = grouped(sorted(self.graph.links), lambda iri: iri in self._known)
        return (Group(iris, links=[(None, iris[0], TOP)]) for iris in alike)

    @cached_property
    def _known(self) -> set[str]:
        """Annotations are not links, so they need no mention."""
        remarks = {prop.iri for prop in self.graph.facts.notes} | self.schema.other_predicates
        known = {name.iri for name in self.schema.names if not isinstance(name, Etype | Dtype | Entity)}
        return known | {iri for iri in self.graph.links if Iri(iri).is_builtin} | (remarks - self.graph.links.keys())

    def finding(self, member: str) -> Finding:
        prop = self.graph.relation(member, min(self.graph.links[member])).property
        known = (name for name in self.schema.names if isinstance(name, ObjectProperty | Attribute))
        fix = name_fix(Iri(member), known, f"add a link for {prop} to the ETG")
        return Finding(f"{prop} is the property of", "link", "the schema never mentions it", fix)

    def violations(self, member: str) -> Iterator[Violation]:
        return self._at_links(member, self.graph.links[member])


class LinkFromValue(Check[Kind]):
    rule = ShapeRule.LINK_FROM_VALUE

    def targets(self) -> Shape:
        return {"sh:targetSubjectsOf": tuple(dict.fromkeys(Iri(prop.iri) for prop in properties(self.graph)))}

    def groups(self) -> Iterator[Group[Kind]]:
        return _by_sort(self.graph, self.graph.kinds)

    def finding(self, member: Kind) -> Finding:
        fix = "make the subject an entity with an etype, and keep the value as one of its attributes"
        return Finding("a dtype, or a node that has one, is the subject of", "link", "values are leaves", fix)

    def violations(self, member: Kind) -> Iterator[Violation]:
        for iri, pairs in self.graph.links.items():
            yield from self._at_links(iri, (link for link in pairs if self.graph.kind[link[0]] is member))


class ToldDtype(Check[ValueInstance]):
    """`Date("soon")` gives a value a dtype that it cannot have."""

    rule = ShapeRule.BAD_VALUE
    label = "told"

    def __init__(self, graph: EntityGraph, statement: ValueInstance) -> None:
        super().__init__(graph)
        self.statement = statement

    def targets(self) -> Shape:
        return {"sh:targetNode": self.statement.value}

    def constraints(self, translator: Translator) -> Shape:
        shape = translator.shape(checkable(self.statement.range))
        return {**self._message(f"this value does not belong to {self.statement.range}"), "sh:and": [shape]}

    def groups(self) -> Iterator[Group[ValueInstance]]:
        yield Group([self.statement], focus=self.statement.value)

    def finding(self, member: ValueInstance) -> Finding:
        return Finding(
            f"{member.range} is told for", "value", "it holds no such value", "correct the value or the dtype"
        )

    def violations(self, member: ValueInstance) -> Iterator[Violation]:
        yield self._violation(member.value, [member])


def entity_checks(graph: EntityGraph) -> Iterator[Check[Any]]:
    yield NoEtype(graph)
    yield from ManyEtypes.for_each_etype(graph)
    if graph.schema.etg:
        yield UnknownEtype(graph)
        yield UnknownProperty(graph)
    yield LinkFromValue(graph)
    untold = Dtypes(graph.schema.ontology.axioms())
    for statement, _ in lowered(graph.schema.ontology.compound_assertions()):
        # Telling that a value is in an open dtype makes it so, which leaves nothing to check.
        if isinstance(statement, ValueInstance) and untold.contains(statement.range, statement.value) is not None:
            yield ToldDtype(graph, statement)
