"""Strong typing: each link fits the ETG, leads to one sort of node, and holds a valid value."""

from abc import abstractmethod
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

from lode_rdf.logic.concepts import disjuncts, union
from lode_rdf.logic.facts import Pair
from lode_rdf.logic.names import TOP, Attribute, Etype, ObjectProperty, Value, names_in
from lode_rdf.shapes.checks import Check, Finding, Group, grouped
from lode_rdf.shapes.concept_shapes import Translator
from lode_rdf.shapes.entity_graph import EntityGraph, Kind
from lode_rdf.shapes.entity_rules import properties
from lode_rdf.shapes.messages import alternatives, described, etype_of, target_fix, value_fix
from lode_rdf.shapes.results import ShapeRule, Violation
from lode_rdf.shapes.schema import Arrow, by_iri
from lode_rdf.shapes.shacl import Shape, Term, all_of


@dataclass(frozen=True, slots=True)
class Bundle:
    """Links of one property whose ends are of the same kinds."""

    links: list[Pair]
    subject: int  # of the first
    target: int


class PropertyLinks:
    def __init__(self, graph: EntityGraph, prop: ObjectProperty | Attribute) -> None:
        self.graph, self.property = graph, prop
        self.arrows = graph.schema.arrows(prop.iri)
        self.classify = graph.classifier(arrow.target for arrow in self.arrows)
        self.arrows_from = cache(lambda kind: tuple(each for each in self.arrows if graph.fits(kind, each.source)))
        self.arrows_to = cache(lambda kind: tuple(each for each in self.arrows if graph.fits(kind, each.target)))

    @cached_property
    def bundles(self) -> list[Bundle]:
        kind, classify = self.graph.kind, self.classify
        links = self.graph.links.get(self.property.iri, ())
        groups = grouped(links, lambda link: (kind[link[0]], classify(link[1])))
        return sorted((Bundle(group, *min(group)) for group in groups), key=lambda each: (each.subject, each.target))


class LinkCheck(Check[Bundle]):
    def __init__(self, links: PropertyLinks) -> None:
        super().__init__(links.graph)
        self.links, self.property, self.label = links, links.property, links.property.local

    @abstractmethod
    def signature(self, bundle: Bundle) -> Hashable:
        """All that the shape looks at."""

    def targets(self) -> Shape:
        return {"sh:targetSubjectsOf": self.property}

    def groups(self) -> Iterator[Group[Bundle]]:
        for bundles in grouped(self.links.bundles, self.signature):
            first = bundles[0]
            yield Group(bundles, kind=self.graph.kind[first.subject], links=[(None, self.property.iri, first.target)])

    def violations(self, member: Bundle) -> Iterator[Violation]:
        return self._at_links(self.property.iri, member.links)

    def _fitting(self, bundle: Bundle) -> tuple[Arrow, ...]:
        return self.links.arrows_from(self.graph.kind[bundle.subject])


class WrongSource(LinkCheck):
    rule = ShapeRule.WRONG_SOURCE

    def constraints(self, translator: Translator) -> Shape:
        sources = union(arrow.source for arrow in self.links.arrows)
        message = self._message(f"{self.property} must start at {alternatives([sources])}")
        return {**message, "sh:and": [translator.shape(sources)]}

    def signature(self, bundle: Bundle) -> Hashable:
        return self._fitting(bundle)

    def finding(self, member: Bundle) -> Finding:
        expected = f"the ETG expects {alternatives(arrow.source for arrow in self.links.arrows)}"
        found = f"{self.property} starts at {described(self.graph, member.subject)} in"
        return Finding(found, "link", expected, self._fix(member), etype_of(self.graph, member.subject))

    def _fix(self, bundle: Bundle) -> str:
        subject, target = self.graph.kind[bundle.subject], self.graph.kind.get(bundle.target)
        if target and set(self.links.arrows_from(target)) & set(self.links.arrows_to(subject)):
            return "swap the two ends: the link fits the other way round"
        if subject.etypes:
            return "correct the subjects' etype, or add this link to the ETG"
        return "give the subjects an etype"


class WrongTarget(LinkCheck):
    """SHACL cannot look back from an object to the subject, so there is a case for each set of arrows that may fit."""

    rule = ShapeRule.WRONG_TARGET

    def constraints(self, translator: Translator) -> Shape:
        arrows = self.links.arrows
        ways = "; or ".join(
            f"from {alternatives([each.source])} to {alternatives([each.target])}" for each in arrows[:5]
        )
        message = self._message(f"{self.property} must lead {ways}{'; …' if arrows[5:] else ''}")
        if [arrow.source for arrow in arrows] == [TOP]:
            return message | translator.every(self.property, arrows[0].target)
        has_wrong_source: Shape = {"sh:not": translator.shape(union(arrow.source for arrow in arrows))}
        return message | {
            "sh:or": [has_wrong_source, *(self._case(each, translator) for each in self._cases(translator))]
        }

    def _cases(self, translator: Translator) -> list[tuple[Arrow, ...]]:
        arrows = self.links.arrows
        if len(arrows) == 1:
            return [(arrows[0],)]
        named = (name for arrow in arrows for name in names_in(arrow.source) if isinstance(name, Etype))
        etypes = (each for each in self.schema.hierarchy.below_any(named) if each.iri in translator.scope.iris)
        alone = [Kind((etype,), (), []) for etype in by_iri(etypes)]
        overlaps = (self.links.arrows_from(kind) for kind in alone + translator.scope.kinds)
        return list(dict.fromkeys([*((arrow,) for arrow in arrows), *filter(None, overlaps)]))

    def _case(self, arrows: tuple[Arrow, ...], translator: Translator) -> Term:
        sources = [translator.shape(arrow.source) for arrow in arrows if len(self.links.arrows) > 1]
        return all_of([*sources, translator.every(self.property, union(arrow.target for arrow in arrows))])

    def signature(self, bundle: Bundle) -> Hashable:
        kind = self.graph.kind.get(bundle.target)
        return self._fitting(bundle), self.links.arrows_to(kind) if kind else self.links.classify(bundle.target)

    def finding(self, member: Bundle) -> Finding:
        fitting = self._fitting(member)
        targets = [arrow.target for arrow in fitting]
        verb = "is" if self.graph.is_value(member.target) else "leads to"
        origin = f" from {alternatives(arrow.source for arrow in fitting)}" if len(self.links.arrows) > 1 else ""
        return Finding(
            f"{self.property} {verb} {described(self.graph, member.target)} in",
            "link",
            f"the ETG expects {alternatives(targets)}{origin}",
            target_fix(self.graph, member.target, targets),
            etype_of(self.graph, member.target),
        )


class BadValue(LinkCheck):
    rule = ShapeRule.BAD_VALUE

    def constraints(self, translator: Translator) -> Shape:
        message = self._message(f"a value of {self.property} is not valid for its dtype, or has none that is listed")
        return {**message, "sh:path": self.property, "sh:node": translator.valid_value()}

    def signature(self, bundle: Bundle) -> Hashable:
        return self.graph.is_value(bundle.target) and self.links.classify(bundle.target)

    def finding(self, member: Bundle) -> Finding:
        value: Value = self.graph.nodes[member.target]
        return Finding(f"{self.property} is not a valid {value.dtype} in", "link", fix=value_fix(value))


class MixedProperty(LinkCheck):
    """At fault are the links of the sort that the schema does not give the property or, failing that, the rarer."""

    rule = ShapeRule.MIXED_PROPERTY

    def constraints(self, translator: Translator) -> Shape:
        node_kind = "sh:Literal" if isinstance(self.property, Attribute) else "sh:BlankNodeOrIRI"
        message = self._message(f"{self.property} leads both to entities and to values")
        return {**message, "sh:path": self.property, "sh:nodeKind": node_kind}

    def signature(self, bundle: Bundle) -> Hashable:
        return self.graph.is_value(bundle.target)

    def finding(self, member: Bundle) -> Finding:
        is_attribute = isinstance(self.property, Attribute)
        odd, usual = ("an entity", "a property for values") if is_attribute else ("a value", "a property for entities")
        fix = "use one property for the entities and another for the values"
        return Finding(f"{self.property} leads to {odd} in", "link", f"it is {usual}", fix)


def link_checks(graph: EntityGraph) -> Iterator[Check[Any]]:
    for sorts in grouped(properties(graph), lambda prop: prop.iri):
        links = PropertyLinks(graph, _main_sort(graph, sorts))
        if links.arrows and not any(TOP in disjuncts(arrow.source) for arrow in links.arrows):
            yield WrongSource(links)
        if links.arrows:
            yield WrongTarget(links)
        if any(isinstance(prop, Attribute) for prop in sorts):
            yield BadValue(links)
        iri = links.property.iri
        is_mixed_in_data = 0 < graph.value_counts.get(iri, 0) < graph.link_counts.get(iri, 0)
        if is_mixed_in_data or (len(sorts) > 1 and not links.arrows):
            yield MixedProperty(links)


def _main_sort(graph: EntityGraph, sorts: list[ObjectProperty | Attribute]) -> ObjectProperty | Attribute:
    iri = sorts[0].iri
    values = graph.value_counts.get(iri, 0)
    uses = {Attribute: values, ObjectProperty: graph.link_counts.get(iri, 0) - values}
    return max(sorts, key=lambda prop: (prop in graph.schema.names, uses[type(prop)], prop.kind))
