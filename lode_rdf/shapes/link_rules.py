"""Strong typing: each link fits the ETG, leads to one sort of node, and holds a valid value."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from lode_rdf.logic.concepts import disjuncts, union
from lode_rdf.logic.facts import Pair
from lode_rdf.logic.names import TOP, Attribute, Etype, ObjectProperty, Value, names_in
from lode_rdf.shapes.checks import Check, Finding, Group, grouped
from lode_rdf.shapes.entity_rules import properties
from lode_rdf.shapes.graph import EntityGraph, Kind
from lode_rdf.shapes.results import ShapeRule, Violation
from lode_rdf.shapes.schema import Arrow, by_iri
from lode_rdf.shapes.translation import Translator
from lode_rdf.shapes.turtle import Shape, Term, all_of
from lode_rdf.shapes.wording import alternatives, described, target_fix, value_fix


class PropertyLinks:
    """The links of one property, grouped by the kinds of their two ends."""

    def __init__(self, graph: EntityGraph, prop: ObjectProperty | Attribute) -> None:
        self.graph, self.property = graph, prop
        self.arrows = graph.schema.arrows(prop.iri)

    @cached_property
    def groups(self) -> list[list[Pair]]:
        kind, classify = self.graph.kind, self.graph.classifier(arrow.target for arrow in self.arrows)
        links = self.graph.links.get(self.property.iri, ())
        return sorted(grouped(links, lambda link: (kind[link[0]], classify(link[1]))), key=min)

    def fitting(self, kind: Kind) -> tuple[Arrow, ...]:
        return tuple(arrow for arrow in self.arrows if self.graph.fits(kind, arrow.source))


class LinkCheck(Check[Pair]):
    def __init__(self, links: PropertyLinks) -> None:
        super().__init__(links.graph)
        self.links, self.property, self.label = links, links.property, links.property.local

    def targets(self) -> Shape:
        return {"sh:targetSubjectsOf": self.property}

    def groups(self) -> Iterator[Group[Pair]]:
        for members in self.links.groups:
            subject, target = members[0]
            yield Group(members, kind=self.graph.kind[subject], links=[(None, self.property.iri, target)])

    def violations(self, member: Pair) -> Iterator[Violation]:
        yield self._violation(self.graph.nodes[member[0]], [self.graph.relation(self.property.iri, member)])


class WrongSource(LinkCheck):
    rule = ShapeRule.WRONG_SOURCE

    def constraints(self, translator: Translator) -> Shape:
        sources = union(arrow.source for arrow in self.links.arrows)
        message = self._message(f"{self.property} must start at {alternatives([sources])}")
        return {**message, "sh:and": [translator.shape(sources)]}

    def finding(self, member: Pair) -> Finding:
        has_etype = self.graph.kind[member[0]].etypes
        return Finding(
            f"{self.property} starts at {described(self.graph, member[0])} in",
            "link",
            f"the ETG expects {alternatives(arrow.source for arrow in self.links.arrows)}",
            self._reversal(member)
            or (
                "correct the subjects' etype, or add this link to the ETG"
                if has_etype
                else "give the subjects an etype"
            ),
        )

    def _reversal(self, link: Pair) -> str:
        subject, target = (self.graph.kind.get(node) for node in link)
        if subject and target and any(self.graph.fits(subject, arrow.target) for arrow in self.links.fitting(target)):
            return "swap the two ends: the link fits the other way round"
        return ""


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
        overlaps = (self.links.fitting(kind) for kind in alone + translator.scope.kinds)
        return list(dict.fromkeys([*((arrow,) for arrow in arrows), *filter(None, overlaps)]))

    def _case(self, arrows: tuple[Arrow, ...], translator: Translator) -> Term:
        sources = [translator.shape(arrow.source) for arrow in arrows if len(self.links.arrows) > 1]
        return all_of([*sources, translator.every(self.property, union(arrow.target for arrow in arrows))])

    def finding(self, member: Pair) -> Finding:
        fitting = self.links.fitting(self.graph.kind[member[0]])
        targets = [arrow.target for arrow in fitting]
        verb = "is" if self.graph.is_value(member[1]) else "leads to"
        origin = f" from {alternatives(arrow.source for arrow in fitting)}" if len(self.links.arrows) > 1 else ""
        return Finding(
            f"{self.property} {verb} {described(self.graph, member[1])} in",
            "link",
            f"the ETG expects {alternatives(targets)}{origin}",
            target_fix(self.graph, member[1], targets),
        )


class BadValue(LinkCheck):
    rule = ShapeRule.BAD_VALUE

    def constraints(self, translator: Translator) -> Shape:
        message = self._message(f"a value of {self.property} is not valid for its dtype, or has none that is listed")
        return {**message, "sh:path": self.property, "sh:node": translator.valid_value()}

    def finding(self, member: Pair) -> Finding:
        value: Value = self.graph.nodes[member[1]]
        return Finding(f"{self.property} is not a valid {value.dtype} in", "link", fix=value_fix(value))


class MixedProperty(LinkCheck):
    """At fault are the links of the sort that the schema does not give the property or, failing that, the rarer."""

    rule = ShapeRule.MIXED_PROPERTY

    def constraints(self, translator: Translator) -> Shape:
        node_kind = "sh:Literal" if isinstance(self.property, Attribute) else "sh:BlankNodeOrIRI"
        message = self._message(f"{self.property} leads both to entities and to values")
        return {**message, "sh:path": self.property, "sh:nodeKind": node_kind}

    def finding(self, member: Pair) -> Finding:
        odd, usual = ("an entity", "values") if isinstance(self.property, Attribute) else ("a value", "entities")
        fix = "use one property for the entities and another for the values"
        return Finding(f"{self.property} leads to {odd} in", "link", f"it is a property for {usual}", fix)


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
        is_mixed_in_data = 0 < graph.value_counts.get(iri, 0) < len(graph.links.get(iri, ()))
        if is_mixed_in_data or (len(sorts) > 1 and not links.arrows):
            yield MixedProperty(links)


def _main_sort(graph: EntityGraph, sorts: list[ObjectProperty | Attribute]) -> ObjectProperty | Attribute:
    iri = sorts[0].iri
    values = graph.value_counts.get(iri, 0)
    uses = {Attribute: values, ObjectProperty: len(graph.links.get(iri, ())) - values}
    return max(sorts, key=lambda prop: (prop in graph.schema.names, uses[type(prop)], prop.kind))
