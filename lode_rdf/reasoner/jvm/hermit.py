"""In the worker process: HermiT."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import reduce
from itertools import chain, combinations
from typing import Any

from lode_rdf.reasoner.jvm.owlapi import Fact, Session, java, parse

_XSD = "http://www.w3.org/2001/XMLSchema#"
_DTYPES = {  # by the Java class that HermiT keeps a value in
    **dict.fromkeys(["Integer", "Long", "BigInteger"], _XSD + "integer"),
    "Boolean": _XSD + "boolean",
    "String": _XSD + "string",
}


class Hermit(Session):
    def admits_assertions(self, assertions: str, with_abox: bool) -> bool:
        """Like `admits`, on the clauses that are already compiled. Nominals bring in the ABox in any case."""
        tableau = self.reasoner.getTableau(*parse(assertions).getAxioms())
        try:
            if with_abox:
                return bool(tableau.isSatisfiable(True, True, None, None, None, None, None, None))
            return bool(tableau.isSatisfiable(True, None, None, None, None, None, None))
        finally:
            tableau.clearAdditionalDLOntology()

    def facts(self, etypes: list[str], properties: list[str], attributes: list[str]) -> list[Fact]:
        """What holds in one model. Nothing else can follow, and what depends on no choice does."""
        model = HermitModel(self.reasoner.getTableau())
        return [
            *(fact for iri in etypes for fact in model.members(iri)),
            *(fact for iri in properties for fact in model.links(iri, model.names)),
            *(fact for iri in attributes for fact in model.links(iri, model.literals)),
            *model.synonyms(),
        ]

    def _new_reasoner(self, ontology: Any) -> Any:
        configuration = java("org.semanticweb.HermiT.Configuration")()
        configuration.ignoreUnsupportedDatatypes = True  # which makes it take them as sets that it knows nothing of
        return java("org.semanticweb.HermiT.Reasoner")(configuration, ontology)


class HermitModel:
    """A finished tableau. HermiT's own way of reading one forgets that a merge of two nodes may have been a choice."""

    def __init__(self, tableau: Any) -> None:
        self._tableau = tableau
        self._constants: defaultdict[int, list[tuple[Any, bool]]] = defaultdict(list)
        self._entities: defaultdict[int, list[tuple[Any, bool]]] = defaultdict(list)
        nodes = java("java.util.HashMap")()
        tableau.isSatisfiable(True, True, None, None, None, None, nodes, None, None)
        for entry in nodes.entrySet():
            term, node = entry.getKey(), entry.getValue()
            place, certain = node.getNodeID(), True
            if node.isMerged():
                place, certain = node.getCanonicalNode().getNodeID(), node.getCanonicalNodeDependencySet().isEmpty()
            if isinstance(term, _model("Constant")):
                self._constants[place].append((self._literal(term), bool(certain)))
            else:
                self._entities[place].append((str(term.getIRI()), bool(certain)))

    def members(self, iri: str) -> Iterator[Fact]:
        for row, certain in self._rows(_model("AtomicConcept").create(iri), None):
            yield from ((iri, [entity], certain and sure) for entity, sure in self.names(row[1]))

    def links(self, iri: str, spell: Callable[[Any], list[tuple[Any, bool]]]) -> Iterator[Fact]:
        for row, certain in self._rows(_model("AtomicRole").create(iri), None, None):
            for subject, first in self.names(row[1]):
                for target, second in spell(row[2]):
                    yield iri, [subject, target], certain and first and second

    def synonyms(self) -> Iterator[Fact]:
        for group in self._entities.values():
            sure = [entity for entity, certain in group if certain]
            yield from (("=", [sure[0], other], True) for other in sure[1:])
            possible = sure[:1] + [entity for entity, certain in group if not certain]
            yield from (("=", list(pair), False) for pair in combinations(possible, 2))

    def names(self, node: Any) -> list[tuple[Any, bool]]:
        return self._entities.get(node.getNodeID(), [])

    def literals(self, node: Any) -> list[tuple[Any, bool]]:
        """The literal that a data node was told with, or the few that its data ranges leave it."""
        if told := self._constants.get(node.getNodeID()):
            return told
        ranges = [(row[0], certain) for row, certain in self._rows(None, node)]
        listed: list[tuple[Any, bool]] = [
            (self._literal(each.getConstant(index)), certain and each.getNumberOfConstants() == 1)
            for each, certain in ranges
            if isinstance(each, _model("ConstantEnumeration"))
            for index in range(each.getNumberOfConstants())
        ]
        return listed or [(option, False) for option in self._pinned(node, [each for each, _ in ranges])]

    def _pinned(self, node: Any, ranges: list[Any]) -> list[tuple[str, str | None]]:
        """The values that facets allow, or none if the node is left a choice whatever values the others take."""
        unknown = self._tableau.getPermanentDLOntology().getAllUnknownDatatypeRestrictions()
        negated = [each.getNegatedDataRange() for each in ranges if isinstance(each, _model("AtomicNegationDataRange"))]
        inside, outside = (
            [each for each in some if isinstance(each, _model("DatatypeRestriction")) and each not in unknown]
            for some in (ranges, negated)
        )
        if not inside:
            return []
        registry = java("org.semanticweb.HermiT.datatypes.DatatypeRegistry")
        space = reduce(registry.conjoinWithDR, inside[1:], registry.createValueSpaceSubset(inside[0]))
        for each in outside:
            if not registry.isDisjointWith(inside[0].getDatatypeURI(), each.getDatatypeURI()):
                space = registry.conjoinWithDRNegation(space, each)
        unequal = _model("Inequality").INSTANCE
        taken = sum(each.getNumberOfConstants() for each in negated if isinstance(each, _model("ConstantEnumeration")))
        taken += sum(1 for _ in chain(self._rows(unequal, node, None), self._rows(unequal, None, node)))
        if space.hasCardinalityAtLeast(taken + 2):
            return []
        space.enumerateDataValues(values := java("java.util.ArrayList")())
        return [(str(each.toString()), _DTYPES.get(str(each.getClass().getSimpleName()))) for each in values]

    def _rows(self, *pattern: Any) -> Iterator[tuple[Any, bool]]:
        """The assertions that match a predicate and its arguments, where None matches anything."""
        table = self._tableau.getExtensionManager().getExtensionTable(len(pattern))
        view = java("org.semanticweb.HermiT.tableau.ExtensionTable$View").TOTAL
        retrieval = table.createRetrieval([each is not None for each in pattern], view)
        retrieval.getBindingsBuffer()[: len(pattern)] = pattern
        row = retrieval.getTupleBuffer()
        retrieval.open()
        while not retrieval.afterLast():
            yield row, bool(retrieval.getDependencySet().isEmpty())
            retrieval.next()

    @staticmethod
    def _literal(constant: Any) -> tuple[str, str]:
        return str(constant.getLexicalForm()), str(constant.getDatatypeURI())


def _model(name: str) -> Any:
    return java(f"org.semanticweb.HermiT.model.{name}")
