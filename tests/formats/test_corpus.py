from collections import Counter

import pyoxigraph
import pytest

import lode_rdf as lode
from lode_rdf.errors import InputError
from lode_rdf.formats import loading, xml_guard
from lode_rdf.formats.decoding import read_text
from lode_rdf.formats.rdf.reading import parsing, rdfxml
from lode_rdf.formats.rdf.reading.triple_table import Blank
from lode_rdf.logic.statements import Triple


def load(shared, name):
    warnings = []
    return loading.load([shared / "corpus/real" / name], warn=warnings.append), warnings


@pytest.mark.parametrize("name", ["classic/pizza.owl", "classic/galen.owl", "classic/koala.owl", "obo/ro.owl"])
def test_a_clean_ontology_leaves_no_triple_over(shared, name):
    loaded, warnings = load(shared, name)
    assert not any(isinstance(each, Triple) for each in loaded.own.compound)
    assert warnings == []


@pytest.mark.parametrize("name", ["classic/wine-food/wine.rdf", "standards/ssn/ssn.ttl", "classic/University0_0.owl"])
def test_imports_are_found_on_the_disk(shared, name):
    loaded, warnings = load(shared, name)
    assert loaded.missing_imports == []
    assert list(loaded.imported.axioms())
    assert not any("undeclared" in warning for warning in warnings)


@pytest.mark.parametrize("name", ["schemaorg.ttl", "dcat3.ttl"])
def test_an_untidy_vocabulary_comes_back_from_the_notation(shared, name):
    kb = lode.load(shared / "corpus/wide" / name)
    assert set(lode.parse(kb.serialize()).ontology.logical()) == set(kb.ontology.logical())


def test_the_primer_in_turtle_has_a_real_error(shared):
    with pytest.raises(InputError, match=r"primer\.turtle\.rdf:84:"):
        load(shared, "primer/primer.turtle.rdf")


@pytest.mark.parametrize("name", ["classic/pizza.owl", "classic/wine-food/wine.rdf", "spanish/Ejercicio2.owl"])
def test_our_rdfxml_parser_agrees_with_oxigraph(shared, name):
    def triples(graph):
        rows = (graph.row(number, iri) for iri, numbers in graph.by_predicate.items() for number in numbers)
        return Counter(tuple("_" if isinstance(term, Blank) else term for term in row.triple) for row in rows)

    text = read_text(shared / "corpus/real" / name, print)
    theirs = pyoxigraph.parse(xml_guard.prepared(text, None, print), pyoxigraph.RdfFormat.RDF_XML)
    lines = pyoxigraph.serialize(theirs, format=pyoxigraph.RdfFormat.N_TRIPLES).decode()
    assert triples(rdfxml.read(text, None, None, print)) == triples(parsing.read_turtle(lines, None, None, print))
