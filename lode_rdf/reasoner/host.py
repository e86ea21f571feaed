"""The worker process: a Java virtual machine that answers one JSON request per line.

It runs as a script and imports nothing of the package, so that it starts quickly. The ontologies that it gets are in
Functional syntax, with every name replaced by a plain stand-in (see `translation`).
"""

import json
import os
import queue
import re
import sys
import threading
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import combinations
from typing import Any, BinaryIO

_STACK_BYTES = 250 << 20  # both engines recurse along hierarchies, and Java runs on the calling thread's stack
_PREFIXES = "Prefix(owl:=<http://www.w3.org/2002/07/owl#>) Prefix(xsd:=<http://www.w3.org/2001/XMLSchema#>)"
_IRI = re.compile(r"InverseOf\([^)]*\)|<([^<>]*)>|(owl:\w+)")
_API_WORDS = {
    "etype": ("Class", "Classes", "CLASS_HIERARCHY"),
    "property": ("ObjectProperty", "ObjectProperties", "OBJECT_PROPERTY_HIERARCHY"),
    "attribute": ("DataProperty", "DataProperties", "DATA_PROPERTY_HIERARCHY"),
}

# A predicate, its arguments, and whether it is known to follow or only may. A literal is its text and datatype.
Fact = tuple[str, list[Any], bool]


@cache
def java(name: str) -> Any:
    import jpype

    return jpype.JClass(name)


def parse(axioms: str) -> Any:
    """An ontology with a manager of its own; the usual `OWLManager` would load every parser there is."""
    manager = java("uk.ac.manchester.cs.owl.owlapi.OWLOntologyManagerImpl")(data_factory())
    manager.addOntologyFactory(java("uk.ac.manchester.cs.owl.owlapi.EmptyInMemOWLOntologyFactory")())
    manager.addIRIMapper(java("org.semanticweb.owlapi.util.NonMappingOntologyIRIMapper")())
    ontology = manager.createOntology()
    text = java("java.io.StringReader")(f"{_PREFIXES} Ontology(<urn:x:ontology>\n{axioms}\n)")
    parser = java("org.coode.owlapi.functionalparser.OWLFunctionalSyntaxParser")(text)
    parser.setUp(ontology, java("org.semanticweb.owlapi.model.OWLOntologyLoaderConfiguration")())
    parser.parse()
    return ontology


@cache
def data_factory() -> Any:
    return java("uk.ac.manchester.cs.owl.owlapi.OWLDataFactoryImpl")()


def iris(java_object: Any) -> list[str]:
    """The names in a collection, read from its text: one call into Java in place of one for each."""
    found = _IRI.findall(str(java_object.toString()))
    return [full or short.replace("owl:", "http://www.w3.org/2002/07/owl#") for full, short in found if full or short]


class Engine(ABC):
    """One ontology in one reasoner. The public methods are the requests."""

    def __init__(self, axioms: str) -> None:
        self.ontology = parse(axioms)
        self.reasoner = self._new_reasoner(self.ontology)

    def is_consistent(self) -> bool:
        return bool(self.reasoner.isConsistent())

    def admits(self, axioms: str) -> bool:
        """Whether the ontology stays consistent with some more axioms."""
        extended = parse(axioms)
        extended.getOWLOntologyManager().addAxioms(extended, self.ontology.getAxioms())
        return bool(self._new_reasoner(extended).isConsistent())

    def hierarchy(self, kind: str, names: list[str], direct: bool) -> list[tuple[list[str], list[str]]]:
        """For each name, its equivalents and the names above it."""
        singular, plural, inference = _API_WORDS[kind]
        self.reasoner.precomputeInferences(java("org.semanticweb.owlapi.reasoner.InferenceType").valueOf(inference))
        make, iri = getattr(data_factory(), f"getOWL{singular}"), java("org.semanticweb.owlapi.model.IRI").create
        equivalents, above = (getattr(self.reasoner, f"get{word}{plural}") for word in ("Equivalent", "Super"))
        named = (make(iri(name)) for name in names)
        return [(iris(equivalents(each).getEntities()), iris(above(each, direct).getFlattened())) for each in named]

    @abstractmethod
    def _new_reasoner(self, ontology: Any) -> Any: ...


class Hermit(Engine):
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


class Pellet(Engine):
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


def answer(engine: type[Engine], loaded: dict[int, Engine], request: dict[str, Any]) -> dict[str, Any]:
    """A request with no key is about axioms that are needed only this once."""
    for key in request["forget"]:
        loaded.pop(key, None)
    try:
        target = loaded[request["key"]] if request["axioms"] is None else engine(request["axioms"])
        if request["key"] is not None:
            loaded[request["key"]] = target
        return {"result": getattr(target, request["method"])(*request["arguments"])}
    except Exception as error:
        return {"error": f"{type(error).__name__}: {error}"}


def serve(settings: dict[str, Any], requests: "queue.SimpleQueue[bytes]", replies: BinaryIO) -> None:
    try:
        import jpype

        jpype.startJVM(*settings["options"], jvmpath=settings["library"], classpath=settings["jars"], interrupt=False)
        engine: type[Engine] = Hermit if settings["engine"] == "hermit" else Pellet
        loaded: dict[int, Engine] = {}
        while True:
            replies.write(json.dumps(answer(engine, loaded, json.loads(requests.get()))).encode() + b"\n")
            replies.flush()
    except BaseException as error:
        print(error, file=sys.stderr, flush=True)
    finally:
        os._exit(1)


def main() -> None:
    settings = json.loads(sys.argv[1])
    sys.path[:] = settings["path"]
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever Java prints must not pass for a reply
    requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.stack_size(_STACK_BYTES)
    threading.Thread(target=serve, args=(settings, requests, replies)).start()
    for line in sys.stdin.buffer:
        requests.put(line)
    os._exit(0)  # the pipe closes when the parent ends, in whatever way, and Java may be busy


if __name__ == "__main__":
    main()
