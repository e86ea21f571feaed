"""A user's own shapes see the user's triples, and their results are SHACL's."""

import pickle
from collections import Counter
from random import Random

import pytest
import rdflib
from rdflib import SH
from shapes.plain import PREFIXES, plain_report

import lode_rdf as lode
from lode_rdf.views import records

OWN_SHAPES = """@prefix sh: <http://www.w3.org/ns/shacl#> . @prefix : <http://example.org/lode#> .
:Named sh:targetClass :Ship ; sh:property [ sh:path :name ; sh:minCount 1 ; sh:message "a ship needs a name" ] ,
    [ sh:path :masts ; sh:in (1 2 3) ; sh:severity sh:Warning ] ."""

EVERY_TRIPLE = """[] sh:targetNode :tern ; sh:sparql [ sh:select "SELECT $this ?path ?value { ?s ?path ?value }" ] ."""
CLOSED = ":Closed sh:targetSubjectsOf rdf:type ; sh:closed true ."
TYPES = "[] sh:targetSubjectsOf rdf:type ; sh:path rdf:type ; sh:in () ."
DATA = [
    ":Ship a rdfs:Class .",
    ":Ship a owl:Class ; rdfs:label 'ship'@en .",
    ":Tug rdfs:subClassOf :Ship .",
    ":Tug owl:equivalentClass :Towboat . :Towboat owl:equivalentClass :Tug .",
    ":masts a rdf:Property ; rdfs:domain :Ship .",
    ":tows a owl:TransitiveProperty .",
    ":Tug rdfs:subClassOf [ owl:onProperty :tows ; owl:minCardinality 1 ] .",
    "[] a owl:AllDifferent ; owl:members (:tern :gull) .",
    "<urn:x:fleet> a owl:Ontology ; :masts 0 .",
    ":gull a :Tug, owl:NamedIndividual ; :tows :tern, [ a :Ship ; :masts 'two' ] .",
    ":auk a :Towboat ; :tows :gull ; :masts 2.5 ; :calls (:oslo) .",
    ":tern owl:sameAs :sterna ; :masts 1, 4 .",
]
TARGETS = ["targetClass :Ship", "targetClass owl:Class", "targetSubjectsOf rdf:type", "targetObjectsOf :tows"]
PATHS = ["rdf:type", ":masts", ":tows", "[ sh:inversePath :tows ]", "(rdf:type rdfs:subClassOf)", "(rdf:type rdf:type)"]
CONSTRAINTS = ["minCount 1", "maxCount 1", "class owl:Class", "datatype xsd:integer", "nodeKind sh:IRI", "in (1 :Ship)"]


def graph(turtle):
    return rdflib.Graph().parse(data=PREFIXES + turtle, format="turtle")


def results(report):
    """Blank nodes all count as one."""
    verbs = SH.focusNode, SH.resultPath, SH.value, SH.resultSeverity, SH.sourceShape, SH.sourceConstraintComponent
    rows = ([report.value(result, verb) for verb in verbs] for result in report.objects(None, SH.result))
    return Counter(tuple("[]" if isinstance(term, rdflib.BNode) else term for term in row) for row in rows)


def own_causes(kb, shapes):
    return [cause for cause in kb.validate(shapes=shapes).causes if cause.rule == "user-shape"]


def own_report(kb, shapes):
    return lode.Validation(tuple(own_causes(kb, shapes)), 0, 0).to_rdflib()


def seen(kb):
    """The types of things, as a shape sees them."""
    return {str(each) for cause in own_causes(kb, graph(TYPES)) for each in cause.violations}


@pytest.mark.oracle(seeds=8)
def test_the_results_are_those_of_pyshacl_on_the_file(seed):
    random = Random(seed)
    data = " ".join([":tern a :Ship .", *random.sample(DATA, 7)])
    shapes = [EVERY_TRIPLE, CLOSED]
    for _ in range(6):
        target, path, constraint = map(random.choice, (TARGETS, PATHS, CONSTRAINTS))
        severity = random.choice(["Violation", "Warning", "Info"])
        shapes.append(f"[] sh:{target} ; sh:path {path} ; sh:{constraint} ; sh:severity sh:{severity} .")
    expected = results(plain_report(graph(data), graph(" ".join(shapes)), advanced=True))
    assert expected.total() > 10
    assert results(own_report(lode.parse(PREFIXES + data), graph(" ".join(shapes)))) == expected


def test_what_is_told_later_is_seen_too():
    kb = lode.parse(PREFIXES + ":Ship a rdfs:Class . [] a :Ship .")
    twin, before = kb.copy(), {"rdfs:Class(Ship)", "Ship(Anonymous#1)"}
    kb.tell("Tug(Anonymous#1)")
    assert seen(kb) == seen(kb.copy()) == seen(pickle.loads(pickle.dumps(kb))) == before | {"Tug(Anonymous#1)"}
    assert seen(twin) == before


def test_other_syntaxes_have_just_the_declarations_that_they_write():
    assert seen(lode.parse("Tug ⊑ Ship; Tug(t); tows(t, t)\n@attribute masts")) == {
        "Tug(t)",
        "owl:DatatypeProperty(masts)",
    }
    functional = "Prefix(:=<urn:x:>) Ontology(Declaration(Class(:Ship)) ClassAssertion(:Tug :t))"
    assert seen(lode.parse(functional)) == {"owl:Class(Ship)", "Tug(t)"}


def test_the_data_and_the_shapes_bring_their_imports(tmp_path):
    files = {
        "fleet.ttl": "<urn:x:fleet> owl:imports <urn:x:kinds> . :t a :Tug .",
        "kinds.ttl": "<urn:x:kinds> a owl:Ontology . :Tug rdfs:subClassOf :Ship .",
        "shapes.ttl": "<urn:x:shapes> owl:imports <urn:x:named>, sh:, <urn:x:gone>, <urn:x:lost> .",
        "named.ttl": "<urn:x:named> a owl:Ontology . [] sh:targetClass :Ship ; sh:path :name ; sh:minCount 1 .",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(PREFIXES + text)
    kb = lode.load(tmp_path / "fleet.ttl")
    assert [cause.message for cause in own_causes(kb, tmp_path / "shapes.ttl")] == [
        "sh:minCount 1 on name fails 1 time"
    ]
    (warning,) = kb.warnings
    assert "<urn:x:gone> is missing" in warning and "urn:x:lost" in warning and "shacl" not in warning


def test_each_result_keeps_its_messages_and_its_path():
    kb = lode.parse(PREFIXES + ":tern a :Ship ; :masts 4 . :gull a :Ship ; :masts 5 .")
    shapes = graph("""[] sh:targetClass :Ship ;
        sh:sparql [ sh:message "has {?value}" ;
            sh:select "SELECT $this ?value { $this <http://example.org/port#masts> ?value }" ] .
        [] sh:targetNode :tern ; sh:path ([ sh:inversePath :tows ] :name) ; sh:minCount 1 ;
        sh:message "sem"@pt, "none"@en .""")
    masts, towed = own_causes(kb, shapes)
    assert [*map(str, masts.violations)] == ["gull: has 5", "tern: has 4"]
    assert towed.message == "sh:minCount 1 fails 1 time: none"
    record = records.validation(kb.validate(shapes=shapes), kb.printer())
    assert [each["message"] for each in record["causes"][0]["violations"]] == ["has 5", "has 4"]
    report = own_report(kb, shapes)
    assert {each.n3() for each in report.objects(None, SH.resultMessage)} == {
        '"has 4"',
        '"has 5"',
        '"sem"@pt',
        '"none"@en',
    }
    (path,) = report.objects(None, SH.resultPath)
    back, name = report.items(path)
    assert (report.value(back, SH.inversePath).fragment, name.fragment) == ("tows", "name")


def test_rules_run_first_and_leave_the_knowledge_base_alone():
    kb = lode.parse(PREFIXES + ":t a :Tug .")
    rule = """:R sh:targetClass :Tug ;
        sh:rule [ a sh:TripleRule ; sh:subject sh:this ; sh:predicate rdf:type ; sh:object :Ship ] ."""
    (cause,) = own_causes(kb, graph(f"<urn:x:s> sh:entailment sh:Rules . {rule} [] sh:targetClass :Ship ; sh:in () ."))
    assert cause.count == 1 and seen(kb) == {"Tug(t)"}


@pytest.mark.parametrize(
    "shapes", ["<urn:x:s> sh:entailment <http://www.w3.org/ns/entailment/RDFS> .", "[] sh:targetNode :t ; sh:js [] ."]
)
def test_what_pyshacl_would_pass_over_is_refused(shapes):
    with pytest.raises(lode.LodeError, match="not supported"):
        lode.parse("Tug(t)").validate(shapes=graph(shapes))


def test_a_literal_is_valid_as_xml_schema_has_it():
    dates = ':a :on "2024-03-01"^^xsd:date, "2024-03-01T08:00:00Z"^^xsd:date . :b :on "-0044-03-15"^^xsd:date .'
    kb = lode.parse(PREFIXES + dates)
    (cause,) = own_causes(kb, graph("[] sh:targetNode :a ; sh:path :on ; sh:datatype xsd:date ."))
    assert [*map(str, cause.violations)] == ['on(a, "2024-03-01T08:00:00Z"^^xsd:date)']
    assert "-0044-03-15" in kb.warnings[-1]


@pytest.mark.parametrize(
    "constraint",
    ["sh:maxInclusive 30", 'sh:sparql [ sh:select "SELECT $this { FILTER (!COALESCE($this != 3, false)) }" ]'],
)
def test_an_invalid_literal_compares_with_nothing(constraint):
    kb = lode.parse(PREFIXES + ':a :masts "many"^^xsd:int, 2 .')
    (cause,) = own_causes(kb, graph(f"[] sh:targetObjectsOf :masts ; {constraint} ."))
    assert [each.focus.text for each in cause.violations] == ["many"]


@pytest.mark.parametrize(
    ("target", "is_idle"),
    [
        ("sh:targetClass :Tug", False),
        ("sh:targetClass <urn:x:Tug>", True),
        ("sh:targetNode <urn:x:t>", True),
        ("sh:targetClass :Tug ; sh:deactivated true", True),
        ("a sh:NodeShape, rdfs:Class", False),
        ('sh:target [ a sh:SPARQLTarget ; sh:select "SELECT ?this { ?this a ?any }" ]', False),
        ('sh:target [ a sh:SPARQLTarget ; sh:select "SELECT ?this { ?this a ?this }" ]', True),
    ],
)
def test_shapes_that_meet_no_node_say_so(target, is_idle):
    kb = lode.parse(PREFIXES + ":t a :Tug .")
    assert kb.validate(shapes=graph(f":Tug {target} ; sh:nodeKind sh:IRI .")).conforms
    assert any("no node is a target" in each for each in kb.warnings) == is_idle


def test_own_shapes_run_too(tmp_path):
    (path := tmp_path / "own.ttl").write_text(OWN_SHAPES)
    kb = lode.parse('Ship(tern); Ship(Anonymous#7); Ship(gull); name(gull, "Gull"); masts(gull, 9)')
    for shapes in (path, rdflib.Graph().parse(path)):
        unnamed, masts = kb.validate(shapes=shapes).causes
        assert (unnamed.rule, unnamed.count) == ("user-shape", 2)
        assert unnamed.message == "sh:minCount 1 on name fails 2 times: a ship needs a name"
        assert [str(each) for each in unnamed.examples] == ["Anonymous#7", "tern"]
        assert str(masts.examples[0]) == "masts(gull, 9)"
        assert masts.message == "sh:in on masts fails 1 time (warning)"


@pytest.mark.parametrize("text", ["this is not Turtle {", OWN_SHAPES.replace("sh:minCount 1", 'sh:pattern "("')])
def test_faulty_own_shapes_are_refused(tmp_path, text):
    (path := tmp_path / "own.ttl").write_text(text)
    with pytest.raises(lode.LodeError, match=r"own\.ttl"):
        lode.parse('Ship(gull); name(gull, "Gull")').validate(shapes=path)


def test_own_shapes_without_a_target_get_a_warning():
    kb = lode.parse("Ship(gull)")
    assert kb.validate(shapes=rdflib.Graph()).conforms
    assert "checks nothing" in kb.warnings[-1]
