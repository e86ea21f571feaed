import pytest
from generators.ontologies import differences, generated
from rdf_shorthand import EX, parsed, shown, told, turtle

from lode_rdf.formats.saving import serialize
from lode_rdf.logic.names import OWL, RDFS, XSD, Anonymous, Dtype, Iri, Value
from lode_rdf.logic.statements import Declaration, Triple

DECLARED = """
:r a owl:ObjectProperty . :s a owl:ObjectProperty . :d a owl:DatatypeProperty . :e a owl:DatatypeProperty .
:n a owl:AnnotationProperty . :m a owl:AnnotationProperty .
"""
REIFIED = "a owl:Axiom ; owl:annotatedSource {} ; owl:annotatedProperty {} ; owl:annotatedTarget {}"
SOME = "[ a owl:Restriction ; owl:onProperty :r ; owl:someValuesFrom :B ]"

OWL_2 = {
    f":A rdfs:subClassOf {SOME} .": "SubClassOf(:A ObjectSomeValuesFrom(:r :B))",
    f"{SOME} rdfs:subClassOf :A .": "SubClassOf(ObjectSomeValuesFrom(:r :B) :A)",
    ":A owl:equivalentClass [ owl:unionOf (:B [ owl:complementOf :C ] [ owl:oneOf (:a) ]) ] .": (
        "EquivalentClasses(:A ObjectUnionOf(:B ObjectComplementOf(:C) ObjectOneOf(:a)))"
    ),
    ":a a [ owl:onProperty [ owl:inverseOf :r ] ; owl:maxQualifiedCardinality 2 ; owl:onClass :B ] .": (
        "ClassAssertion(ObjectMaxCardinality(2 ObjectInverseOf(:r) :B) :a)"
    ),
    ":a a [ owl:onProperty :d ; owl:cardinality 1 ], [ owl:onProperty :r ; owl:hasSelf true ] .": (
        "ClassAssertion(DataExactCardinality(1 :d) :a) ClassAssertion(ObjectHasSelf(:r) :a)"
    ),
    ':d rdfs:range [ owl:onDatatype xsd:int ; owl:withRestrictions ([ xsd:minInclusive "1"^^xsd:int ]) ] .': (
        'DataPropertyRange(:d DatatypeRestriction(xsd:int xsd:minInclusive "1"^^xsd:int))'
    ),
    ':Size owl:equivalentClass [ a rdfs:Datatype ; owl:oneOf ("S" "L") ] .': (
        'DatatypeDefinition(:Size DataOneOf("S" "L"))'
    ),
    ":A owl:disjointUnionOf (:B :C) ; owl:hasKey (:r :d) .": "DisjointUnion(:A :B :C) HasKey(:A (:r) (:d))",
    "[] a owl:AllDisjointClasses ; owl:members (:A :B :C) ; :n :x .": "DisjointClasses(Annotation(:n :x) :A :B :C)",
    "[] a owl:AllDisjointProperties ; owl:members (:d :e) .": "DisjointDataProperties(:d :e)",
    ":r owl:propertyChainAxiom (:r :s) ; owl:inverseOf :s ; a owl:TransitiveProperty .": (
        "SubObjectPropertyOf(ObjectPropertyChain(:r :s) :r) InverseObjectProperties(:r :s) TransitiveObjectProperty(:r)"
    ),
    ":n rdfs:subPropertyOf :m ; rdfs:domain :A . :d rdfs:subPropertyOf :e .": (
        "SubAnnotationPropertyOf(:n :m) AnnotationPropertyDomain(:n :A) SubDataPropertyOf(:d :e)"
    ),
    '[] a owl:NegativePropertyAssertion ; owl:sourceIndividual :a ; owl:assertionProperty :d ; owl:targetValue "x" .': (
        'NegativeDataPropertyAssertion(:d :a "x")'
    ),
    ':a :r [ a :B ; :n "x" ] ; owl:sameAs :b .': (
        'ObjectPropertyAssertion(:r :a _:x) ClassAssertion(:B _:x) AnnotationAssertion(:n _:x "x") '
        "SameIndividual(:a :b)"
    ),
    ":A a :B ; rdfs:subClassOf :C .": "ClassAssertion(:B :A) SubClassOf(:A :C)",
    """:x a swrl:Variable . [] a swrl:Imp ; :n "why" ;
       swrl:body ([ a swrl:ClassAtom ; swrl:classPredicate :A ; swrl:argument1 :x ]) ;
       swrl:head ([ a swrl:IndividualPropertyAtom ; swrl:propertyPredicate :r ;
                    swrl:argument1 :x ; swrl:argument2 :a ]) .""": (
        'DLSafeRule(Annotation(:n "why") Body(ClassAtom(:A Variable(:x))) Head(ObjectPropertyAtom(:r Variable(:x) :a)))'
    ),
}
ANNOTATED = {
    f":a :r :b . [] {REIFIED.format(':a', ':r', ':b')} ; :n :x .": (
        "ObjectPropertyAssertion(Annotation(:n :x) :r :a :b)"
    ),
    f"[] {REIFIED.format(':a', 'rdf:type', ':A')} ; :n :x .": "ClassAssertion(Annotation(:n :x) :A :a)",
    f":A rdfs:subClassOf {SOME} . [] {REIFIED.format(':A', 'rdfs:subClassOf', SOME)} ; :n :x .": (
        "SubClassOf(Annotation(:n :x) :A ObjectSomeValuesFrom(:r :B))"
    ),
    f""":A rdfs:subClassOf :B . _:it {REIFIED.format(":A", "rdfs:subClassOf", ":B")} ; :n :x .
        [] {REIFIED.format("_:it", ":n", ":x").replace("Axiom", "Annotation")} ; :m :y .""": (
        "SubClassOf(Annotation(Annotation(:m :y) :n :x) :A :B)"
    ),
    f"""_:x {REIFIED.format(":A", "rdfs:subClassOf", ":B")} ; :n :x .
        _:y {REIFIED.format(":B", "rdfs:subClassOf", ":C")} ; :n :x .
        [] {REIFIED.format("_:x, _:y", ":n", ":x")} ; :m :y .""": (
        "SubClassOf(Annotation(Annotation(:m :y) :n :x) :A :B) SubClassOf(Annotation(Annotation(:m :y) :n :x) :B :C)"
    ),
}
OWL_1 = {
    ":A owl:intersectionOf (:B :C) .": "EquivalentClasses(:A ObjectIntersectionOf(:B :C))",
    ":A owl:equivalentClass [ owl:oneOf () ] .": "EquivalentClasses(:A owl:Nothing)",
    ':d rdfs:range [ a owl:DataRange ; owl:oneOf ("x") ] .': 'DataPropertyRange(:d DataOneOf("x"))',
    "[] a owl:AllDifferent ; owl:distinctMembers (:a :b :c) .": "DifferentIndividuals(:a :b :c)",
    ':A rdfs:subClassOf [ owl:onProperty :r ; owl:minCardinality "1" ; owl:maxCardinality 3 ] .': (
        "SubClassOf(:A ObjectIntersectionOf(ObjectMinCardinality(1 :r) ObjectMaxCardinality(3 :r)))"
    ),
}


def triples(ontology):
    return [each for each in ontology.compound if isinstance(each, Triple)]


@pytest.mark.parametrize(("rdf", "axioms"), [*OWL_2.items(), *ANNOTATED.items(), *OWL_1.items()])
def test_triples_read_as_their_axioms(rdf, axioms):
    ontology, warnings = turtle(DECLARED + rdf)
    assert {each for each in ontology.told() if not isinstance(each.statement, Declaration)} == told(axioms)
    assert warnings == []


def test_the_header_is_kept_with_unused_prefixes():
    ontology, _ = turtle("""@prefix unused: <http://unused.example/> .
        <urn:old> a owl:Ontology .
        <urn:new> a owl:Ontology ; owl:versionIRI <urn:new:2> ; owl:priorVersion <urn:old> ; :by "me" .""")
    header = ontology.header
    assert (header.iri, header.version) == ("urn:new", "urn:new:2")
    assert {each.property.iri for each in header.annotations} == {OWL + "priorVersion", EX + "by"}
    assert header.prefixes["unused"] == "http://unused.example/"
    assert [each.subject for each in triples(ontology)] == [Iri("urn:old")]


def test_literals_stay_as_written():
    ontology, _ = turtle(r':a :d 01, 1.50, "2024-03-01T08:00:00Z"^^xsd:date, "hi"@en-GB, "a\t\"b\"\u00e9\\" .')
    values = {each.object for each in ontology.assertions()}
    assert {(each.text, each.language) for each in values} == {
        ("01", ""),
        ("1.50", ""),
        ("2024-03-01T08:00:00Z", ""),
        ("hi", "en-GB"),
        ('a\t"b"é\\', ""),
    }
    assert Value("01", Dtype(XSD + "integer")) in values


def test_old_forms_give_a_statement_and_keep_their_triple_quietly():
    ontology, warnings = turtle(":A a rdfs:Class ; owl:complementOf :B .")
    assert told("Declaration(Class(:A)) EquivalentClasses(:A ObjectComplementOf(:B))") < set(ontology.told())
    assert {each.object.iri for each in triples(ontology)} == {RDFS + "Class", EX + "B"}
    assert warnings == []


@pytest.mark.parametrize(
    ("rdf", "count"),
    [
        (":A rdfs:subclassOf :B .", 1),
        (":A rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :r ] .", 3),
        (':A rdfs:subClassOf "B" .', 1),
        (":r rdfs:subPropertyOf :d .", 1),
        (":A owl:equivalentClass [ owl:unionOf [ rdf:first :B ] ] .", 3),
        ("[] a rdf:Statement ; rdf:subject :a .", 2),
        ("_:loop owl:complementOf _:loop . :A rdfs:subClassOf _:loop .", 2),
        ("_:l rdf:first :B ; rdf:rest _:l . :A owl:unionOf _:l .", 3),
        ("_:p owl:inverseOf _:p ; rdfs:domain :A .", 2),
    ],
)
def test_what_maps_to_nothing_is_carried_along_and_reported(rdf, count):
    ontology, (warning,) = turtle(DECLARED + rdf)
    assert list(ontology.logical()) == []
    assert len(triples(ontology)) == count
    assert warning.startswith(f"line 5: {count} triple")
    assert not differences(ontology, parsed(serialize(ontology, "turtle", warn=print))[0])


def test_a_description_that_something_else_points_to_is_kept_for_it():
    ontology, _ = turtle(DECLARED + ":A rdfs:subClassOf _:c ; :n _:c . _:c owl:complementOf :B .")
    assert shown(ontology.logical()) == ["A ⊑ ¬B"]
    assert triples(ontology) == [
        Triple(Iri(EX + "A"), Iri(RDFS + "subClassOf"), Anonymous(1)),
        Triple(Anonymous(1), Iri(OWL + "complementOf"), Iri(EX + "B")),
    ]


def test_the_imports_of_a_second_header_are_not_called_meaningless():
    ontology, warnings = turtle("<urn:a> a owl:Ontology ; owl:versionIRI <urn:a1> . <urn:b> owl:imports <urn:c> .")
    assert ontology.header.imports == ["urn:c"]
    assert len(warnings) == 1 and "is missing" in warnings[0]


def test_statements_know_their_lines():
    ontology, _ = turtle(
        ":A rdfs:subClassOf :B ,\n  [ a owl:Class ;\n    owl:complementOf :C\n  ] .\n:a a :A ;\n  :r :b ."
    )
    lines = {str(statement): source.line for statement, source in ontology.sources.items()}
    assert lines == {"A ⊑ B": 2, "A ⊑ ¬C": 3, "A(a)": 6, "r(a, b)": 7}


def test_anonymous_entities_are_numbered_as_met_unless_we_labelled_them():
    ontology, _ = turtle("[] a :A . _:anonymous2 a :B . _:z a :C .")
    assert shown(ontology.assertions()) == ["A(Anonymous#1)", "B(Anonymous#2)", "C(Anonymous#3)"]


@pytest.mark.parametrize("syntax", ["turtle", "ntriples", "jsonld"])
def test_generated_ontologies_come_back(syntax):
    for seed in range(30):
        before = generated(seed, size=6, triples=True)
        after, _ = parsed(serialize(before, syntax, warn=print))
        assert differences(before, after, in_rdf=True) == [], seed
