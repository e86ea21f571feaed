"""In the worker process: Pellet."""

from collections.abc import Sequence
from typing import Any

from lode_rdf.reasoner.jvm.owlapi import Fact, Session, java

_EMPTY = {
    "property": "http://www.w3.org/2002/07/owl#bottomObjectProperty",
    "attribute": "http://www.w3.org/2002/07/owl#bottomDataProperty",
}


class Pellet(Session):
    def hierarchy(self, kind: str, names: list[str], direct: bool) -> list[tuple[list[str], list[str]]]:
        """Pellet's own hierarchies of properties are only the told ones."""
        if kind == "etype":
            return super().hierarchy(kind, names, direct)
        self.is_consistent()
        told = dict(zip(names, super().hierarchy(kind, names, False), strict=True))
        empty = [name for name in names if not self._can_link(kind, name)]
        above = {name: {*alike, *higher} for name, (alike, higher) in told.items()}
        for name in names if kind == "property" else ():
            others = [each for each in names if each not in above[name]]
            if name not in empty and not self._can_link(kind, name, without=others):
                above[name].update(each for each in others if not self._can_link(kind, name, without=[each]))

        def row(name: str) -> tuple[list[str], list[str]]:
            alike = {*told[name][0], *(each for each in above[name] if name in above.get(each, ()))}
            return sorted(alike), sorted(above[name] - alike)

        return [([*empty, _EMPTY[kind]], []) if name in empty else row(name) for name in names]

    def _can_link(self, kind: str, name: str, without: Sequence[str] = ()) -> bool:
        """Whether this property can link two things that none of the others does."""
        terms = java("org.mindswap.pellet.utils.ATermUtils")
        target = terms.makeTermAppl("urn:x:target") if kind == "property" else terms.TOP_LIT
        conjuncts = terms.makeList(terms.makeSomeValues(terms.makeTermAppl(name), target))
        for other in without:
            conjuncts = conjuncts.insert(terms.makeAllValues(terms.makeTermAppl(other), terms.makeNot(target)))
        return bool(self.reasoner.getKB().getABox().isSatisfiable(terms.makeAnd(conjuncts)))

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
        options.USE_COMPLETION_STRATEGY = False  # it would leave out tableau rules that are needed
        factory = java("com.clarkparsia.pellet.owlapiv3.PelletReasonerFactory").getInstance()
        reasoner = factory.createReasoner(ontology)
        _keep_values_apart(reasoner.getKB())
        return reasoner


def _keep_values_apart(base: Any) -> None:
    """Pellet merges values that Java holds in different classes, such as 3 and 300.

    So each value v gets the type ¬¬{v}, which goes with it and makes the merge clash. A plain {v} would be dropped.
    """
    terms, told = java("org.mindswap.pellet.utils.ATermUtils"), java("org.mindswap.pellet.DependencySet").INDEPENDENT
    for node in list(base.getABox().getNodes()):
        if node.isLiteral():
            node.addType(terms.makeNot(terms.makeNot(terms.makeValue(node.getTerm()))), told)
