import gzip
import io

import pytest
import rdflib
from rdflib.compare import isomorphic

import lode_rdf as lode

FORMATS = {"lode": "lode", "owl-functional": "functional", "owl-xml": "owlxml", "owl-manchester": "manchester"}
TEXT = 'Mère ≡ Woman ⊓ ∃hasChild.Person; Mère(anna); age(anna, 42)\n@note Mère rdfs:label "mère"@fr'


@pytest.mark.parametrize(("plugin", "format"), FORMATS.items())
def test_rdflib_reads_and_writes_what_lode_does(plugin, format):
    kb = lode.parse(TEXT)
    graph = rdflib.Graph().parse(data=kb.serialize(format), format=plugin)
    assert isomorphic(graph, lode.parse(kb.serialize(format)).to_rdflib())
    assert set(lode.parse(graph.serialize(format=plugin))) == set(kb)


def test_every_sort_of_source_is_read(tmp_path):
    (path := tmp_path / "k é.lode").write_text(TEXT, encoding="utf-8")
    data, expected = TEXT.encode(), lode.parse(TEXT).to_rdflib()
    sources = [{"source": each} for each in (path, str(path), io.BytesIO(data), io.StringIO(TEXT))]
    with path.open(encoding="utf-8") as file:
        for source in [*sources, {"file": file}, {"data": data}, {"data": gzip.compress(data)}]:
            assert isomorphic(rdflib.Graph().parse(**source, format="lode"), expected)


def test_two_parses_share_no_blank_node():
    graph = rdflib.Graph()
    for _ in range(2):
        graph.parse(data="r(a, Anonymous#1)", format="lode")
    assert len([*graph.objects(None, rdflib.URIRef("http://example.org/lode#r"))]) == 2


def test_an_import_gives_its_names_and_not_its_triples(tmp_path):
    (tmp_path / "base.lode").write_text("@prefix : <urn:x:>\n@ontology <urn:x:base>\nYak ⊑ Ox", encoding="utf-8")
    (tmp_path / "main.lode").write_text("@import <urn:x:base>\nYak(bo)", encoding="utf-8")
    graph = rdflib.Graph().parse(tmp_path / "main.lode", format="lode")
    assert (None, rdflib.RDF.type, rdflib.URIRef("urn:x:Yak")) in graph
    assert (None, rdflib.RDFS.subClassOf, None) not in graph


def test_bad_input_adds_nothing_and_names_its_line():
    graph = rdflib.Graph()
    with pytest.raises(lode.LodeError, match="line 2"):
        graph.parse(data="Ontology(\nSubClassOf(<urn:A>))", format="text/owl-functional")
    assert not graph


def test_a_loss_is_a_python_warning():
    graph = rdflib.Graph().parse(data="<urn:a> <http://www.w3.org/2002/07/owl#onProperty> 1 .", format="turtle")
    with pytest.warns(UserWarning) as caught:
        graph.serialize(format="owl-functional")
    assert any("left out" in str(each.message) for each in caught)
    assert caught[0].filename == __file__
