"""Small graphs in the RDF, RDFS, OWL and SWRL vocabularies: sound constructs, damaged ones, and mere noise."""

import random
import re

from rdf_shorthand import PREFIXES

_NAMES = [":a", ":b", ":c", ":d", ":e"]
_BUILT_IN = (
    "owl:Thing owl:Nothing rdfs:Literal xsd:integer xsd:string owl:topObjectProperty owl:bottomDataProperty "
    "rdfs:label rdf:nil rdf:type rdf:value rdfs:Resource owl:Class owl:sameAs rdf:langString"
)
_VALUES = ['"x"', '"x"@en', "1", "true", '"2"^^xsd:nonNegativeInteger', '"x"^^:a', '""']
_TYPES = (
    "owl:Class owl:ObjectProperty owl:DatatypeProperty owl:AnnotationProperty owl:NamedIndividual rdfs:Datatype "
    "rdfs:Class rdf:Property owl:DataRange owl:OntologyProperty owl:DeprecatedClass owl:FunctionalProperty "
    "owl:TransitiveProperty owl:InverseFunctionalProperty owl:Restriction owl:Ontology owl:Axiom owl:Annotation "
    "owl:AllDifferent owl:AllDisjointClasses owl:NegativePropertyAssertion rdf:List rdf:Bag rdf:Statement "
    "swrl:Imp swrl:Variable swrl:ClassAtom"
)
_AXIOMS = (
    "rdfs:subClassOf owl:equivalentClass owl:disjointWith rdfs:subPropertyOf owl:equivalentProperty owl:inverseOf "
    "owl:propertyDisjointWith rdfs:domain rdfs:range owl:sameAs owl:differentFrom rdf:type rdfs:label"
)
_PARTS = (
    "owl:onProperty owl:someValuesFrom owl:hasValue owl:cardinality owl:onClass owl:unionOf owl:complementOf owl:oneOf "
    "owl:members owl:hasKey owl:annotatedSource owl:annotatedTarget owl:versionIRI owl:deprecated rdf:first rdf:rest "
    "rdf:value rdf:_1 rdfs:member rdfs:seeAlso xsd:minInclusive swrl:body swrl:head swrl:argument1"
)
# Each capital stands for a term that `_Drawing` draws.
_EXPRESSIONS = [
    "[ a owl:Restriction ; owl:onProperty P ; owl:someValuesFrom C ]",
    "[ a owl:Restriction ; owl:onProperty P ; owl:allValuesFrom C ]",
    "[ a owl:Restriction ; owl:onProperty P ; owl:hasValue O ]",
    "[ a owl:Restriction ; owl:onProperty P ; owl:hasSelf true ]",
    "[ a owl:Restriction ; owl:onProperty P ; owl:minCardinality 1 ]",
    "[ a owl:Restriction ; owl:onProperty P ; owl:qualifiedCardinality 2 ; owl:onClass C ]",
    "[ a owl:Class ; owl:unionOf ( C C ) ]",
    "[ a owl:Class ; owl:intersectionOf ( C C ) ]",
    "[ a owl:Class ; owl:complementOf C ]",
    "[ a owl:Class ; owl:oneOf ( O O ) ]",
    "[ a rdfs:Datatype ; owl:onDatatype xsd:integer ; owl:withRestrictions ( [ xsd:minInclusive V ] ) ]",
]
_ATOMS = [
    "[ a swrl:ClassAtom ; swrl:classPredicate C ; swrl:argument1 X ]",
    "[ a swrl:DataRangeAtom ; swrl:dataRange C ; swrl:argument1 X ]",
    "[ a swrl:IndividualPropertyAtom ; swrl:propertyPredicate P ; swrl:argument1 X ; swrl:argument2 X ]",
    "[ a swrl:DatavaluedPropertyAtom ; swrl:propertyPredicate P ; swrl:argument1 X ; swrl:argument2 X ]",
    "[ a swrl:SameIndividualAtom ; swrl:argument1 X ; swrl:argument2 X ]",
    "[ a swrl:BuiltinAtom ; swrl:builtin <http://www.w3.org/2003/11/swrlb#equal> ; swrl:arguments ( X X ) ]",
]
_STATEMENTS = [
    *["S a T", "N a T", "N A N", "N A C", "B A C", "S N O", "S Q O"] * 3,
    "N owl:propertyChainAxiom ( P P )",
    "B owl:hasKey ( P )",
    "N owl:disjointUnionOf ( C C )",
    "N owl:unionOf ( C C )",
    "[] a owl:AllDifferent ; owl:distinctMembers ( S S O )",
    "[] a owl:AllDisjointProperties ; owl:members ( P P P )",
    "[] a owl:NegativePropertyAssertion ; owl:sourceIndividual S ; owl:assertionProperty P ; owl:targetValue V",
    *(
        f":a {verb} :b . [] a owl:Axiom ; owl:annotatedSource :a ; owl:annotatedProperty {verb} ; "
        "owl:annotatedTarget :b ; N O"
        for verb in ("rdfs:subClassOf", "rdfs:range", ":c")
    ),
    "<urn:x:o> a owl:Ontology ; N O",
    *[":x a swrl:Variable . :y a swrl:Variable . R a swrl:Imp ; swrl:body ( M M ) ; swrl:head ( M )"] * 2,
]
_SLOT = re.compile(r"(?<!\S)[A-Z](?!\S)")


def arbitrary_graph(seed):
    """As Turtle. One in four has an import that is missing."""
    drawing = _Drawing(seed)
    lines = [drawing.filled(drawing.choice(_STATEMENTS)) for _ in range(drawing.randint(1, 7))]
    if drawing.random() < 0.25:
        lines.append("<urn:x:o> a owl:Ontology ; owl:imports <urn:x:gone>")
    return PREFIXES + "".join(f"{line} .\n" for line in lines)


class _Drawing(random.Random):
    def filled(self, template, depth=0):
        return _SLOT.sub(lambda slot: self.filled(self.choice(self._choices(slot[0], depth)), depth + 1), template)

    def _choices(self, slot, depth):
        if slot in "CPOX" and self.random() < 0.08:
            return ["S", "V", "( N )", "[]"]
        return {
            "N": _NAMES if self.random() < 0.9 else _BUILT_IN.split(),
            "S": ["N", "N", "N", "_:p", "_:q"],
            "O": ["S", "S", "V"],
            "V": _VALUES,
            "T": _TYPES.split(),
            "A": _AXIOMS.split(),
            "Q": _PARTS.split(),
            "C": _EXPRESSIONS if depth < 2 and self.random() < 0.5 else ["N"],
            "B": [*_EXPRESSIONS, "S"],
            "R": ["N", "[]"],
            "P": ["N"] * 6 + ["[ owl:inverseOf N ]"],
            "M": _ATOMS,
            "X": [":x", ":y"] * 3 + ["O"],
        }[slot]
