"""In the worker process: HermiT."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from typing import Any

from lode_rdf.reasoner.jvm.owlapi import Fact, Session, java, parse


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
            *(fact for iri in properties for fact in model.links(iri, model.entities)),
            *(fact for iri in attributes for fact in model.links(iri, model.literals())),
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
        self._literals: dict[int, list[tuple[Any, bool]]] | None = None
        self._constants: defaultdict[int, list[tuple[Any, bool]]] = defaultdict(list)
        self.entities: defaultdict[int, list[tuple[Any, bool]]] = defaultdict(list)
        nodes = java("java.util.HashMap")()
        tableau.isSatisfiable(True, True, None, None, None, None, nodes, None, None)
        for entry in nodes.entrySet():
            term, node = entry.getKey(), entry.getValue()
            place, certain = node.getNodeID(), True
            if node.isMerged():
                place, certain = node.getCanonicalNode().getNodeID(), node.getCanonicalNodeDependencySet().isEmpty()
            if isinstance(term, java("org.semanticweb.HermiT.model.Constant")):
                self._constants[place].append((self._literal(term), bool(certain)))
            else:
                self.entities[place].append((str(term.getIRI()), bool(certain)))

    def members(self, iri: str) -> Iterator[Fact]:
        for row, certain in self._rows(2, java("org.semanticweb.HermiT.model.AtomicConcept").create(iri)):
            yield from ((iri, [entity], certain and sure) for entity, sure in self.entities.get(row[1].getNodeID(), ()))

    def links(self, iri: str, targets: dict[int, list[tuple[Any, bool]]]) -> Iterator[Fact]:
        for row, certain in self._rows(3, java("org.semanticweb.HermiT.model.AtomicRole").create(iri)):
            for subject, first in self.entities.get(row[1].getNodeID(), ()):
                for target, second in targets.get(row[2].getNodeID(), ()):
                    yield iri, [subject, target], certain and first and second

    def synonyms(self) -> Iterator[Fact]:
        for group in self.entities.values():
            sure = [entity for entity, certain in group if certain]
            yield from (("=", [sure[0], other], True) for other in sure[1:])
            doubtful = sure[:1] + [entity for entity, certain in group if not certain]
            yield from (("=", list(pair), False) for pair in combinations(doubtful, 2))

    def literals(self) -> dict[int, list[tuple[Any, bool]]]:
        """For each data node, the literal that it was told with, or those that an enumeration leaves it."""
        if self._literals is None:
            self._literals = self._constants
            for enumeration in self._enumerations():
                count = enumeration.getNumberOfConstants()
                options = [self._literal(enumeration.getConstant(index)) for index in range(count)]
                for row, certain in self._rows(2, enumeration):
                    self._literals[row[1].getNodeID()] += [(option, certain and count == 1) for option in options]
        return self._literals

    def _enumerations(self) -> set[Any]:
        """Those in the clauses, where they stand alone or as the filler of an existential."""
        heads = (
            atom for clause in self._tableau.getPermanentDLOntology().getDLClauses() for atom in clause.getHeadAtoms()
        )
        predicates = (atom.getDLPredicate() for atom in heads)
        at_least = java("org.semanticweb.HermiT.model.AtLeastDataRange")
        ranges = (each.getToDataRange() if isinstance(each, at_least) else each for each in predicates)
        return {each for each in ranges if isinstance(each, java("org.semanticweb.HermiT.model.ConstantEnumeration"))}

    def _rows(self, arity: int, predicate: Any) -> Iterator[tuple[Any, bool]]:
        table = self._tableau.getExtensionManager().getExtensionTable(arity)
        view = java("org.semanticweb.HermiT.tableau.ExtensionTable$View").TOTAL
        retrieval = table.createRetrieval([True] + [False] * (arity - 1), view)
        retrieval.getBindingsBuffer()[0] = predicate
        row = retrieval.getTupleBuffer()
        retrieval.open()
        while not retrieval.afterLast():
            yield row, bool(retrieval.getDependencySet().isEmpty())
            retrieval.next()

    @staticmethod
    def _literal(constant: Any) -> tuple[str, str]:
        return str(constant.getLexicalForm()), str(constant.getDatatypeURI())
