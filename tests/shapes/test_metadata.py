"""What only annotations lead to is no part of the entity graph, and everything else still is."""

from random import Random

import pytest
from generators.entity_graphs import with_metadata
from generators.redrawing import assume, redrawn
from shapes.plain import PREFIXES

import lode_rdf as lode
from lode_rdf.logic.graphs import adjacency, reachable
from lode_rdf.shapes.entity_graph import EntityGraph
from lode_rdf.shapes.schema import Schema

SCHEMA = (
    PREFIXES
    + """@prefix x: <http://example.org/people#> .
:Ship a owl:Class . :tows a owl:ObjectProperty ; rdfs:domain :Ship ; rdfs:range :Ship . <urn:x:o> a owl:Ontology .
"""
)
FAULTS = {
    '<urn:x:o> x:maker [ a x:Person ; x:name "Kim" ; x:page <urn:x:page> ; x:in [ x:name "Yard" ] ] .': "",
    "<urn:x:o> x:maker ([ a x:Person ] [ a x:Person ; x:wrote ([ a x:Book ]) ]) .": "",
    "<urn:x:o> x:maker x:kim . x:kim a x:Person ; x:in x:yard ; owl:sameAs x:k . x:yard a x:Firm .": "",
    "<urn:x:o> a x:Vocabulary ; :tows <urn:x:older> .": "",
    "<urn:x:o> x:maker [ :tows [] ] .": "",
    "<urn:x:o> owl:priorVersion <urn:x:old> . <urn:x:old> a owl:Ontology, x:Draft ; x:maker [ a x:Person ] .": "",
    ":Ship rdfs:seeAlso x:kim . x:kim a owl:NamedIndividual .": "",
    "[] a owl:Axiom ; owl:annotatedSource :tows ; owl:annotatedProperty rdfs:range ; owl:annotatedTarget :Ship ;"
    " rdfs:seeAlso [ a x:Book ] .": "",
    ":tern a :Ship ; rdfs:seeAlso [ a x:Book ] .": "",
    # Still data
    "<urn:x:o> rdfs:seeAlso :tern . :tern a :Shpi .": "unknown-etype tern",
    "<urn:x:o> x:maker [ x:owns :tern ] . :tern :tows :tern .": "no-etype tern, wrong-source tern",
    "<urn:x:o> x:maker x:kim . x:kim a x:Person . :t a :Ship ; :tows x:kim .": "unknown-etype kim, wrong-target t",
    ":tern a :Ship ; rdfs:seeAlso x:kim . x:kim a x:Person .": "unknown-etype kim",
    ":tern a :Ship ; :tows <urn:x:o> .": "wrong-target tern",
    "x:kim a x:Person .": "unknown-etype kim",
}


@pytest.mark.parametrize(("text", "answer"), FAULTS.items())
def test_only_the_data_has_faults(text, answer):
    violations = lode.parse(SCHEMA + text).validate().violations
    assert ", ".join(sorted(f"{each.rule} {each.focus}" for each in violations)) == answer


@pytest.mark.oracle(seeds=20)
@redrawn
def test_metadata_is_what_a_search_of_every_link_finds(seed):
    links, data, cited = with_metadata(Random(seed))
    lines = [f"x:{first} x:knows x:{second} ." for first, second in links]
    lines += [f"x:{name} a :Ship ." for name in data] + [f":Ship rdfs:seeAlso x:{name} ." for name in cited]
    graph = EntityGraph(Schema(lode.parse(SCHEMA + "x:knows a owl:ObjectProperty .\n" + "\n".join(lines)).ontology))

    entities = data.union(*links)
    served = entities & reachable(cited - data, adjacency(link for link in links if link[1] not in data))
    metadata = served - reachable(entities - served, adjacency(links))
    assume(metadata and metadata != served)
    assert {graph.nodes[node].local for node in graph.entities} == entities - metadata


def test_each_file_has_a_header(tmp_path):
    (first := tmp_path / "first.ttl").write_text(SCHEMA)
    (second := tmp_path / "second.ttl").write_text(f"{PREFIXES} <urn:x:p> a owl:Ontology, <urn:x:Vocabulary> .")
    kb = lode.load(first, second)
    assert kb.validate().summary == "Well-formed: 0 nodes and 0 links checked."
    assert not kb.schema().statements and not kb.warnings


@pytest.mark.parametrize("file", ["wide/dcat3.ttl", "wide/ecrm.owl", "real/standards/prov-o.ttl"])
def test_well_known_vocabularies_are_well_formed(shared, file):
    assert lode.load(shared / "corpus" / file).validate().conforms
