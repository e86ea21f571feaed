"""In the worker process: what both engines do through the OWL API."""

import re
from abc import ABC, abstractmethod
from functools import cache
from typing import Any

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


class Session(ABC):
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
