"""In the worker process: Pellet."""

from typing import Any

from lode_rdf.reasoner.jvm.owlapi import Fact, Session, java


class Pellet(Session):
    def facts(self, etypes: list[str], properties: list[str], attributes: list[str]) -> list[Fact]:
        base, term = self.reasoner.getKB(), java("org.mindswap.pellet.utils.ATermUtils").makeTermAppl
        found: list[tuple[str, list[Any]]] = []
        for iri in etypes:
            found += [(iri, [str(each.getName())]) for each in base.getInstances(term(iri))]
        for iri in properties + attributes:
            for subject, targets in base.getPropertyValues(term(iri)).items():
                found += [(iri, [str(subject.getName()), self._node(target)]) for target in targets]
        for entity in base.getIndividuals():
            found += [("=", [str(entity.getName()), str(other.getName())]) for other in base.getSames(entity)]
        return [(predicate, arguments, True) for predicate, arguments in found]

    @staticmethod
    def _node(term: Any) -> Any:
        if term.getArity() != 3:
            return str(term.getName())
        text, language, datatype = (str(term.getArgument(index).getName()) for index in range(3))
        return (f"{text}@{language}" if datatype.endswith("#PlainLiteral") else text), datatype

    def _new_reasoner(self, ontology: Any) -> Any:
        options = java("org.mindswap.pellet.PelletOptions")
        options.USE_CD_CLASSIFICATION, options.DISABLE_EL_CLASSIFIER = False, True  # short cuts that lose parents
        factory = java("com.clarkparsia.pellet.owlapiv3.PelletReasonerFactory").getInstance()
        return factory.createReasoner(ontology)
