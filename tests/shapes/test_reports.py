"""What a user gets to see: causes, fixes, written shapes, and the derived ETG."""

from collections import Counter

import rdflib
from rdflib import RDF, SH
from shapes.plain import PREFIXES, checked, found_by_pyshacl
from shorthand import ontology

import lode_rdf as lode
from lode_rdf.formats.interop import to_rdflib
from lode_rdf.shapes import ShapeRule, shapes_graph, shapes_turtle
from lode_rdf.shapes.report import report_turtle

HARBOUR = """berths : Quay → Integer
moors : Ship → Quay
Quay(north); Quay(south); Ship(tern)
berths(north, "4"@en)
berths(south, "6"@en)
moors(north, tern)
"""


def test_causes_come_most_frequent_first_with_examples_and_a_fix():
    assert str(checked(ontology(HARBOUR))).splitlines() == [
        "Not well-formed: 3 violations from 2 causes; 5 nodes and 3 links checked.",
        "",
        "wrong-target: berths is text with a language tag in 2 links; the ETG expects Integer",
        '    berths(north, "4"@en)  (line 4)',
        '    berths(south, "6"@en)  (line 5)',
        '  fix: write 4 in place of "4"@en',
        "",
        "wrong-source: moors starts at an entity of etype Quay in 1 link; the ETG expects Ship",
        "    moors(north, tern)  (line 6)",
        "  fix: swap the two ends: the link fits the other way round",
    ]


def test_etypes_that_need_the_same_fix_share_a_cause():
    (cause,) = checked(
        ontology("moors : Ship → Quay; Buoy ⊥ Reef; Ship(s); Buoy(b); Reef(r); moors(s, b); moors(s, r)")
    ).causes
    assert cause.message == "moors leads to an entity of etype Buoy or Reef in 2 links; the ETG expects Quay"


def test_a_slip_in_a_name_gets_a_suggestion():
    (cause,) = checked(ontology("moors : Vessel → Quay; Vesel(tern)")).causes
    assert cause.fix.startswith("if Vessel is meant")


def test_different_namespaces_are_pointed_out():
    kb = lode.parse(
        "@prefix s: <http://a.example/> . @prefix d: <http://b.example/> ."
        "s:moors <http://www.w3.org/2000/01/rdf-schema#domain> s:Ship . d:tern a d:Ship ."
    )
    (cause,) = kb.validate().causes
    assert cause.fix == "the data has <http://b.example/Ship> and the schema <http://a.example/Ship>; use one namespace"
    assert any("share no names" in each and "<http://b.example/>" in each for each in kb.warnings)


def test_a_declared_name_is_shared_unless_it_doubles_one_of_the_axioms():
    def warnings(etype):
        kb = lode.parse(f"{PREFIXES} :Port rdfs:subClassOf :Site . {etype} a owl:Class . :oslo a {etype} .")
        kb.validate()
        return " ".join(kb.warnings)

    assert "share no names" not in warnings(":Town")
    assert "share no names" in warnings("<urn:x:Port>")


def test_the_standard_report():
    validation = checked(ontology(HARBOUR + "Ship(Anonymous#1); moors(Anonymous#1, tern)"))
    report = validation.to_rdflib()
    (root,) = report.subjects(RDF.type, SH.ValidationReport)
    assert report.value(root, SH.conforms).toPython() is False
    results = list(report.objects(root, SH.result))
    assert len(results) == len(validation.violations) == 4
    assert rdflib.Literal("4", lang="en") in report.objects(None, SH.value)
    assert sum(isinstance(report.value(each, SH.focusNode), rdflib.BNode) for each in results) == 1
    shapes = shapes_graph(ontology(HARBOUR))
    assert all((report.value(each, SH.sourceShape), SH.message, None) in shapes for each in results)
    assert len(rdflib.Graph().parse(data=report_turtle(validation), format="turtle")) == len(report)


def test_the_written_shapes_are_shacl_core():
    told = ontology(HARBOUR + "Key(Quay, berths); Ship ⊑ =1 moors.Quay; moors : Tug → Ship; north = n; Tug ⊑ Ship")
    shapes = rdflib.Graph().parse(data=shapes_turtle(told, complete=True), format="turtle")
    assert (None, SH.sparql, None) not in shapes
    top_level = {*shapes.subjects(SH.targetClass), *shapes.subjects(SH.targetSubjectsOf)}
    assert len(top_level) > 10
    assert all(str(shapes.value(each, SH.message)).partition(": ")[0] in list(ShapeRule) for each in top_level)


def test_shapes_written_from_the_schema_alone_judge_later_data():
    schema = ontology("berths : Quay → Integer; Pier ⊑ Quay")
    data = ontology('Pier(p); berths(p, "4"^^xsd:short); Quay(q); berths(q, 4.5); Pier(r); Tug(r); name(r, "R")')
    assert found_by_pyshacl(schema, to_rdflib(data)) == {
        ("wrong-target", "q"),
        *((rule, "r") for rule in ("many-etypes", "unknown-etype", "unknown-property")),
    }


def test_the_derived_schema_has_the_links_in_use():
    kb = lode.parse("Tug ⊑ Ship; Tug(t); Ship(t); Quay(q); moors(t, q); berths(q, 4); near(q, sea)")
    assert set(map(str, kb.schema().statements)) == {
        "Tug ⊑ Ship",
        "moors : Tug → Quay",
        "berths : Quay → Integer",
        "near : Quay → ⊤",
    }


def test_the_counts_on_the_trento_project_are_those_of_its_files(shared):
    files = sorted((shared / "corpus/real/trento/territory").glob("*.ttl"))
    graph = rdflib.Graph()
    for file in files:
        graph.parse(file)
    attributes = set(graph.subjects(RDF.type, rdflib.OWL.DatatypeProperty))
    tagged = Counter(str(verb) for _, verb, value in graph if verb in attributes and getattr(value, "language", None))
    untyped = [
        each for each in graph.subjects(RDF.type, rdflib.OWL.NamedIndividual) if len([*graph[each : RDF.type]]) == 1
    ]

    validation = lode.load(*files).validate()
    mistyped = (each for each in validation.violations if each.rule == "wrong-target")
    assert Counter(each.statements[0].property.iri for each in mistyped) == tagged
    assert len(validation.violations) == tagged.total() + len(untyped)
    assert len(str(validation).splitlines()) < 50
