"""∃, ≥, ≤, functional properties and keys, read as constraints on a graph that is taken to be complete."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from functools import cache, cached_property
from heapq import nsmallest
from itertools import product
from typing import Any, TypeAlias

from lode_rdf.errors import Warn
from lode_rdf.logic.concepts import AtLeast, AtMost, HasSelf, Only, Some, conjuncts, disjuncts, union
from lode_rdf.logic.dtypes import Dtypes
from lode_rdf.logic.expression import walk
from lode_rdf.logic.names import DATA, OWL, TOP, UNIVERSAL, Concept, Etype, Inverse, Property, Value, iri_of, named
from lode_rdf.logic.normal import nnf
from lode_rdf.logic.statements import Inclusion, Key, Relation, Statement
from lode_rdf.shapes.checks import Check, Finding, Group, SampleLink, grouped, listing
from lode_rdf.shapes.concept_shapes import Translator
from lode_rdf.shapes.entity_graph import Classifier, EntityGraph
from lode_rdf.shapes.entity_rules import class_targets, entity_targets
from lode_rdf.shapes.results import ShapeRule, Violation
from lode_rdf.shapes.shacl import Shape, full_iri

Restriction: TypeAlias = Some | Only | AtLeast | AtMost | HasSelf

SHOWN_LINKS = 4
_SAME = f"(<{OWL}sameAs>|^<{OWL}sameAs>)*"


class ClosedCheck(Check[list[int]]):
    """It counts links, so its sample is a real node with its neighbours, and not a stand-in."""

    def __init__(self, graph: EntityGraph, etypes: list[Etype], statement: Statement) -> None:
        super().__init__(graph)
        self.etypes, self.concept, self.statement = etypes, union(etypes), statement
        self.label = etypes[0].local

    def targets(self) -> Shape:
        if TOP in self.etypes:
            return entity_targets(self.graph)
        return class_targets(self.graph, self.schema.hierarchy.below_any(self.etypes))

    @cached_property
    def entities(self) -> list[int]:
        return [node for kind in self.graph.kinds if self.graph.fits(kind, self.concept) for node in kind.members]

    def _sample(self, node: int, prop: Property, targets: Iterable[int]) -> list[tuple[int, str, int]]:
        iri = iri_of(prop)
        return [(each, iri, node) if isinstance(prop, Inverse) else (node, iri, each) for each in targets]

    def _shown(self, node: int, prop: Property) -> list[Relation]:
        targets = nsmallest(SHOWN_LINKS, self.graph.successors(prop).get(node, ()))
        return [self.graph.relation(iri, (first, second)) for first, iri, second in self._sample(node, prop, targets)]


class Count(ClosedCheck):
    def __init__(
        self, graph: EntityGraph, etypes: list[Etype], statement: Statement, restriction: Some | AtLeast | AtMost
    ) -> None:
        super().__init__(graph, etypes, statement)
        self.restriction = restriction
        self.rule = ShapeRule.TOO_MANY if isinstance(restriction, AtMost) else ShapeRule.MISSING
        self.label += f"-{named(restriction.property).local}"
        self._classifier = cache(self._new_classifier)

    def targets(self) -> Shape:
        if self.rule is ShapeRule.TOO_MANY and TOP in self.etypes:  # only what has a link can have too many
            prop = self.restriction.property
            return {"sh:targetObjectsOf": prop.property} if isinstance(prop, Inverse) else {"sh:targetSubjectsOf": prop}
        return super().targets()

    def constraints(self, translator: Translator) -> Shape:
        return self._message(f"{self.concept} needs {self.restriction}") | translator.counting(self.restriction)

    def groups(self) -> Iterator[Group[list[int]]]:
        for members in grouped(self.entities, lambda node: self._signature(self.restriction, node)):
            yield Group([members], focus=members[0], links=self._neighbourhood(members[0]))

    def finding(self, member: list[int]) -> Finding:
        prop, filler = self.restriction.property, self.restriction.filler
        links = f"{prop} links" + ("" if filler in (TOP, DATA) else f" to {filler}")
        if self.rule is ShapeRule.MISSING:
            found, fix = f"{links} are missing for", "tell the links, or the etype of what they lead to"
        else:
            found, fix = f"too many {links} are told for", "remove the extra ones, or tell that their ends are synonyms"
        return Finding(found, "entity", f"the schema has {self.statement}", fix)

    def violations(self, member: list[int]) -> Iterator[Violation]:
        for node in member:
            types = self.graph.instances(node) if self.rule is ShapeRule.MISSING else []
            yield self._violation(self.graph.nodes[node], [*types, *self._shown(node, self.restriction.property)])

    def _new_classifier(self, concept: Concept) -> Classifier:
        """Nodes of one class agree on the concept: they are of one kind, with like successors as deep as it looks."""
        classify, restrictions = self.graph.classifier([concept]), outermost(concept)
        if not restrictions:
            return classify
        return cache(lambda node: (classify(node), *[self._signature(each, node) for each in restrictions]))

    def _signature(self, restriction: Restriction, node: int) -> Hashable:
        successors = self.graph.successors(restriction.property).get(node, ())
        if isinstance(restriction, HasSelf) or not successors:
            return node in successors
        counts, most = Counter(map(self._classifier(restriction.filler), successors)), enough(restriction)
        return frozenset((each, min(count, most)) for each, count in counts.items())

    def _neighbourhood(self, start: int) -> list[SampleLink]:
        links: list[SampleLink] = []
        seen: set[tuple[Restriction, int]] = set()
        pending: list[tuple[Restriction, int]] = [(self.restriction, start)]
        while pending:
            restriction, node = step = pending.pop()
            if step in seen:
                continue
            seen.add(step)
            successors = sorted(self.graph.successors(restriction.property).get(node, ()))
            if isinstance(restriction, HasSelf):
                successors = [each for each in successors if each == node]
            elif inner := outermost(restriction.filler):
                pending += product(inner, successors)
            else:  # a few of each class decide as all of them would
                alike = grouped(successors, self._classifier(restriction.filler))
                successors = [each for group in alike for each in group[: enough(restriction)]]
            links += self._sample(node, restriction.property, successors)
        return links


class DuplicateKey(ClosedCheck):
    """SHACL Core can follow one property there and back. It takes SPARQL to match several at once."""

    rule = ShapeRule.DUPLICATE_KEY

    def __init__(
        self, graph: EntityGraph, etypes: list[Etype], statement: Statement, key: tuple[Property, ...]
    ) -> None:
        super().__init__(graph, etypes, statement)
        self.properties = key

    def constraints(self, translator: Translator) -> Shape:
        message = self._message(f"another {self.concept} has the same {listing(self.properties)}")
        if len(self.properties) > 1:
            return {"sh:sparql": {**message, "sh:select": Value(self._query(translator))}}
        return message | {
            "sh:path": translator.path(self.properties[0], (self.properties[0],)),
            "sh:qualifiedValueShape": translator.counted_once(self.concept),
            "sh:qualifiedMaxCount": 1,
        }

    def _query(self, translator: Translator) -> str:
        same = f"{_SAME}/" if translator.scope.second_names else ""
        patterns = []
        for index, prop in enumerate(self.properties):
            there, back = ("^", "") if isinstance(prop, Inverse) else ("", "^")
            iri = f"<{full_iri(named(prop))}>"
            patterns.append(f"$this {same}{there}{iri} ?v{index} . ?v{index} {same}{back}{iri} ?n{index} .")
            patterns.append(f"?n{index} {_SAME} ?other .")
        if TOP not in self.etypes:
            below = (etype.iri for etype in self.schema.hierarchy.below_any(self.etypes))
            listed = ", ".join(f"<{full_iri(name)}>" for name in translator.listed(below))
            patterns.append(f"?other {_SAME}/a ?etype . FILTER (?etype IN ({listed}))")
        return f"SELECT DISTINCT $this WHERE {{ {' '.join(patterns)} FILTER NOT EXISTS {{ $this {_SAME} ?other }} }}"

    def groups(self) -> Iterator[Group[list[int]]]:
        for members in grouped(self.entities, lambda node: node in self.twins):
            pair = dict.fromkeys([members[0], self.twins.get(members[0], members[0])])
            ends = product(pair, self.properties)
            links = (self._sample(node, prop, self.graph.successors(prop).get(node, ())) for node, prop in ends)
            yield Group([members], focus=members[0], links=[link for some in links for link in some])

    @cached_property
    def twins(self) -> dict[int, int]:
        """For each entity that shares a key, the first other one that has it."""
        tables = [self.graph.successors(prop) for prop in self.properties]
        holders: dict[tuple[int, ...], int] = {}
        twins: dict[int, int] = {}
        for place, node in enumerate(self.entities):
            keys = product(*(table.get(node, ()) for table in tables))
            for first in sorted({holders.setdefault(key, place) for key in keys} - {place}):
                twins.setdefault(node, self.entities[first])
                twins.setdefault(self.entities[first], node)
        return twins

    def finding(self, member: list[int]) -> Finding:
        fix = "correct the values, or tell that the entities are synonyms"
        found = f"the same {listing(self.properties)} as another's is told for"
        return Finding(found, "entity", f"the schema has {self.statement}", fix)

    def violations(self, member: list[int]) -> Iterator[Violation]:
        for node in member:
            ends = product((node, self.twins[node]), self.properties)
            yield self._violation(self.graph.nodes[node], (link for end in ends for link in self._shown(*end)))


def closed_checks(graph: EntityGraph, warn: Warn) -> Iterator[Check[Any]]:
    skipped: dict[Statement, None] = {}
    seen: set[tuple[Concept, Concept]] = set()
    for form, (statement, *_) in graph.schema.core:
        if isinstance(form, Inclusion):
            for demand in conjuncts(nnf(form.sup)):
                etypes = _etypes_of(form.sub)
                if isinstance(demand, Some | AtLeast | AtMost) and etypes and UNIVERSAL not in walk(demand):
                    if (form.sub, demand) not in seen:
                        seen.add((form.sub, demand))
                        yield Count(graph, etypes, statement, demand)
                elif any(isinstance(part, Some | AtLeast | AtMost) for part in walk(demand)):
                    skipped[statement] = None
        elif isinstance(form, Key) and form.operands:
            if etypes := _etypes_of(form.concept):
                yield DuplicateKey(graph, etypes, statement, form.operands)
            else:
                skipped[statement] = None
    if skipped:
        warn(f"only what a named etype demands outright is checked, so not all of {listing(skipped, most=3)}")


def _etypes_of(concept: Concept) -> list[Etype]:
    """The etypes of a union, or none if it holds anything else."""
    etypes = [each for each in disjuncts(concept) if isinstance(each, Etype)]
    return etypes if len(etypes) == len(disjuncts(concept)) else []


def outermost(concept: Concept) -> list[Restriction]:
    return [leaf for leaf in Dtypes().leaves(concept) if isinstance(leaf, Restriction)]


def enough(restriction: Restriction) -> int:
    """The number of like successors past which one more changes nothing."""
    return restriction.count + 1 if isinstance(restriction, AtLeast | AtMost) else 1
