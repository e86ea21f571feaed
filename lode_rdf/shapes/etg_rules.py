"""The conditions on the ETG itself. Their shapes are all fixed."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from lode_rdf.formats.rdf import terms
from lode_rdf.logic.concepts import disjuncts, is_data_range
from lode_rdf.logic.names import DATA, TOP, Attribute, Concept, Dtype, Etype, Iri, Name, ObjectProperty
from lode_rdf.logic.statements import Declaration, Statement, Triple
from lode_rdf.shapes.checks import Check, Finding, Group, grouped
from lode_rdf.shapes.entity_graph import EntityGraph
from lode_rdf.shapes.results import ShapeRule, Violation
from lode_rdf.shapes.schema import ends
from lode_rdf.shapes.shacl import Shape

_FINDINGS = {
    ShapeRule.MANY_ETYPES: Finding(
        "the ETG has both an etype and a dtype under", "name", fix="give the etype and the dtype different names"
    ),
    ShapeRule.MIXED_PROPERTY: Finding(
        "the ETG leads both to an etype and to a dtype with",
        "property",
        fix="split each into an object property and an attribute",
    ),
    ShapeRule.WRONG_TARGET: Finding(
        "the ETG has the wrong sort of target for",
        "property",
        "an object property leads to an etype, and an attribute to a dtype",
        "change the range, or the kind of the property",
    ),
    ShapeRule.LINK_FROM_VALUE: Finding(
        "the ETG starts a link at a dtype for", "property", "dtypes are leaves", "start the link at an etype"
    ),
}


class Outlines:
    """What the schema says about each name, with only as much detail as the fixed shapes look at."""

    def __init__(self, graph: EntityGraph) -> None:
        self.schema = graph.schema
        self.said: defaultdict[str, set[tuple[str, Name]]] = defaultdict(set)
        self.statements: defaultdict[str, list[Statement]] = defaultdict(list)
        for name in self.schema.ontology.schema_names():
            if not name.is_builtin:
                self.said[name.iri].add((terms.TYPE, Iri(terms.DECLARATIONS[type(name)])))
        for iri, statements in self.schema.etg.items():
            for statement in statements:
                for side, concept in zip((terms.DOMAIN, terms.RANGE), ends(statement), strict=True):
                    self._add(iri, side, disjuncts(concept) if concept else [], statement)
        for triple in self.schema.triples:
            match triple:
                case Triple(Iri(iri), Iri(terms.DOMAIN | terms.RANGE as side), Iri(end)):
                    self._add(iri, side, [Etype(end)], triple)

    def _add(self, iri: str, side: str, concepts: list[Concept], statement: Statement) -> None:
        self.said[iri].update((side, self._sort_of(concept)) for concept in concepts)
        if concepts and statement not in self.statements[iri][-1:]:
            self.statements[iri].append(statement)

    def _sort_of(self, concept: Concept) -> Name:
        if isinstance(concept, Name) and concept.is_builtin:
            return Iri(concept.iri)
        is_dtype = concept.iri in self.schema.own_dtypes if isinstance(concept, Name) else is_data_range(concept)
        return Iri((DATA if is_dtype else TOP).iri)


class EtgCheck(Check[str]):
    label = "in-etg"

    def __init__(self, graph: EntityGraph, rule: ShapeRule, outlines: Outlines) -> None:
        super().__init__(graph)
        self.rule, self.outlines = rule, outlines

    def groups(self) -> Iterator[Group[str]]:
        said = self.outlines.said
        for iris in grouped(self._names(), lambda iri: frozenset(said[iri])):
            yield Group(iris, links=[(None, verb, end) for verb, end in said[iris[0]]])

    def targets(self) -> Shape:
        return {"sh:targetNode": tuple(map(Iri, self._names()))} if self.rule is ShapeRule.WRONG_TARGET else {}

    def _names(self) -> list[str]:
        if self.rule is ShapeRule.MANY_ETYPES:
            return sorted(self.schema.own_dtypes)
        side = terms.DOMAIN if self.rule is ShapeRule.LINK_FROM_VALUE else terms.RANGE
        iris = {iri for iri, said in self.outlines.said.items() if any(verb == side for verb, _ in said)}
        if self.rule is ShapeRule.WRONG_TARGET:  # where only the data gives a property a second kind, the ETG is sound
            iris -= {prop.iri for prop in self.graph.facts.links if prop not in self.schema.names}
        return sorted(iris)

    def finding(self, member: str) -> Finding:
        return _FINDINGS[self.rule]

    def violations(self, member: str) -> Iterator[Violation]:
        if self.rule is ShapeRule.MANY_ETYPES:
            yield self._violation(Etype(member), [Declaration(Etype(member)), Declaration(Dtype(member))])
        else:
            prop = Attribute(member) if Attribute(member) in self.schema.names else ObjectProperty(member)
            yield self._violation(prop, self.outlines.statements[member])


def etg_checks(graph: EntityGraph) -> Iterator[Check[Any]]:
    outlines = Outlines(graph)
    return (EtgCheck(graph, rule, outlines) for rule in _FINDINGS)
