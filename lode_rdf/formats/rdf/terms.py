"""The IRIs of the W3C "OWL 2 Mapping to RDF Graphs" and of SWRL, and the tables that both directions share."""

from lode_rdf.logic.concepts import And, AtLeast, AtMost, Cardinality, Exactly, Junction, Only, Or, Some
from lode_rdf.logic.names import (
    OWL,
    RDF,
    RDFS,
    XSD,
    AnnotationProperty,
    Attribute,
    Dtype,
    Entity,
    Etype,
    Name,
    ObjectProperty,
    Value,
)
from lode_rdf.logic.statements import Trait

SWRL = "http://www.w3.org/2003/11/swrl#"
ITS = "http://www.w3.org/2005/11/its"  # gives RDF/XML the direction of a text
NO_TRIPLE_TERMS = "this is an RDF 1.2 triple term (RDF-star: a triple inside a triple), which OWL has no meaning for"

TYPE = RDF + "type"
FIRST = RDF + "first"
REST = RDF + "rest"
NIL = RDF + "nil"
LIST = RDF + "List"

# The header
ONTOLOGY = OWL + "Ontology"
VERSION_IRI = OWL + "versionIRI"
IMPORTS = OWL + "imports"

# Concepts and properties
CLASS = OWL + "Class"
DATATYPE = RDFS + "Datatype"
RESTRICTION = OWL + "Restriction"
COMPLEMENT_OF = OWL + "complementOf"
DATATYPE_COMPLEMENT_OF = OWL + "datatypeComplementOf"
ONE_OF = OWL + "oneOf"
ON_PROPERTY = OWL + "onProperty"
ON_CLASS = OWL + "onClass"
ON_DATA_RANGE = OWL + "onDataRange"
ON_DATATYPE = OWL + "onDatatype"
WITH_RESTRICTIONS = OWL + "withRestrictions"
HAS_VALUE = OWL + "hasValue"
HAS_SELF = OWL + "hasSelf"
INVERSE_OF = OWL + "inverseOf"

# Axioms
SUB_CLASS_OF = RDFS + "subClassOf"
EQUIVALENT_CLASS = OWL + "equivalentClass"
DISJOINT_WITH = OWL + "disjointWith"
ALL_DISJOINT_CLASSES = OWL + "AllDisjointClasses"
DISJOINT_UNION_OF = OWL + "disjointUnionOf"
HAS_KEY = OWL + "hasKey"
SUB_PROPERTY_OF = RDFS + "subPropertyOf"
PROPERTY_CHAIN = OWL + "propertyChainAxiom"
EQUIVALENT_PROPERTY = OWL + "equivalentProperty"
PROPERTY_DISJOINT_WITH = OWL + "propertyDisjointWith"
ALL_DISJOINT_PROPERTIES = OWL + "AllDisjointProperties"
DOMAIN = RDFS + "domain"
RANGE = RDFS + "range"
MEMBERS = OWL + "members"

# Assertions
SAME_AS = OWL + "sameAs"
DIFFERENT_FROM = OWL + "differentFrom"
ALL_DIFFERENT = OWL + "AllDifferent"
DISTINCT_MEMBERS = OWL + "distinctMembers"
NEGATIVE_ASSERTION = OWL + "NegativePropertyAssertion"
SOURCE_INDIVIDUAL = OWL + "sourceIndividual"
ASSERTION_PROPERTY = OWL + "assertionProperty"
TARGET_INDIVIDUAL = OWL + "targetIndividual"
TARGET_VALUE = OWL + "targetValue"

# Annotations of axioms and of annotations
AXIOM = OWL + "Axiom"
ANNOTATION = OWL + "Annotation"
ANNOTATED_SOURCE = OWL + "annotatedSource"
ANNOTATED_PROPERTY = OWL + "annotatedProperty"
ANNOTATED_TARGET = OWL + "annotatedTarget"

# SWRL
IMP = SWRL + "Imp"
BODY = SWRL + "body"
HEAD = SWRL + "head"
VARIABLE = SWRL + "Variable"
ATOM_LIST = SWRL + "AtomList"
CLASS_ATOM = SWRL + "ClassAtom"
DATA_RANGE_ATOM = SWRL + "DataRangeAtom"
INDIVIDUAL_PROPERTY_ATOM = SWRL + "IndividualPropertyAtom"
DATAVALUED_PROPERTY_ATOM = SWRL + "DatavaluedPropertyAtom"
SAME_INDIVIDUAL_ATOM = SWRL + "SameIndividualAtom"
DIFFERENT_INDIVIDUALS_ATOM = SWRL + "DifferentIndividualsAtom"
BUILTIN_ATOM = SWRL + "BuiltinAtom"
CLASS_PREDICATE = SWRL + "classPredicate"
PROPERTY_PREDICATE = SWRL + "propertyPredicate"
DATA_RANGE = SWRL + "dataRange"
BUILTIN = SWRL + "builtin"
ARGUMENT_1 = SWRL + "argument1"
ARGUMENT_2 = SWRL + "argument2"
ARGUMENTS = SWRL + "arguments"

COUNT_DTYPE = Dtype(XSD + "nonNegativeInteger")
TRUE = Value("true", Dtype(XSD + "boolean"))

DECLARATIONS: dict[type[Name], str] = {
    Etype: CLASS,
    Dtype: DATATYPE,
    ObjectProperty: OWL + "ObjectProperty",
    Attribute: OWL + "DatatypeProperty",
    AnnotationProperty: OWL + "AnnotationProperty",
    Entity: OWL + "NamedIndividual",
}
TRAIT_WORDS = {trait: trait.name.title().replace("_", "") for trait in Trait}  # OWL's, such as InverseFunctional
TRAITS = {trait: f"{OWL}{word}Property" for trait, word in TRAIT_WORDS.items()}
JUNCTIONS: dict[type[Junction], str] = {And: OWL + "intersectionOf", Or: OWL + "unionOf"}
QUANTIFIERS: dict[type[Some | Only], str] = {Some: OWL + "someValuesFrom", Only: OWL + "allValuesFrom"}
CARDINALITIES: dict[type[Cardinality], str] = {
    AtLeast: OWL + "minCardinality",
    AtMost: OWL + "maxCardinality",
    Exactly: OWL + "cardinality",
}
QUALIFIED_CARDINALITIES: dict[type[Cardinality], str] = {
    AtLeast: OWL + "minQualifiedCardinality",
    AtMost: OWL + "maxQualifiedCardinality",
    Exactly: OWL + "qualifiedCardinality",
}
