import owlready2
import pytest
import rdflib
from rdf_shorthand import EX, PREFIXES, shown, turtle

from lode_rdf.errors import InputError
from lode_rdf.formats import loading

TEXT = """:r a owl:ObjectProperty . :A rdfs:subClassOf [ owl:onProperty :r ; owl:someValuesFrom :B ] .
    :a a :A ; :r [ a :B ] ; rdfs:label "uno"@it, "1"^^xsd:int, "one" ."""


def test_an_rdflib_graph_reads_like_its_text():
    ontology = loading.from_rdflib(rdflib.Graph().parse(data=PREFIXES + TEXT), warn=print).own
    assert set(ontology.told()) == set(turtle(TEXT)[0].told())
    assert ontology.header.prefixes[""] == EX
    assert "brick" not in ontology.header.prefixes


def test_a_dataset_is_read_whole():
    dataset = rdflib.Dataset()
    for word in "AB":
        dataset.graph(rdflib.URIRef(EX + word)).add(
            (rdflib.URIRef(EX + "a"), rdflib.RDF.type, rdflib.URIRef(EX + word))
        )
    assert shown(loading.from_rdflib(dataset, warn=print).own.assertions()) == ["A(a)", "B(a)"]


def test_a_link_from_a_value_is_refused():
    graph = rdflib.Graph().add((rdflib.Literal("Trento"), rdflib.URIRef(EX + "in"), rdflib.URIRef(EX + "Italy")))
    with pytest.raises(InputError, match="link-from-value"):
        loading.from_rdflib(graph, warn=print)


def test_an_owlready_ontology_comes_with_its_imports():
    world = owlready2.World()
    base, own = world.get_ontology("http://example.org/base#"), world.get_ontology(EX)
    own.imported_ontologies.append(base)
    animal = type("Animal", (owlready2.Thing,), {"namespace": base})
    dog = type("Dog", (animal,), {"namespace": own})
    dog("argo").label = ['say "woof"\n']
    loaded = loading.from_owlready(own, warn=pytest.fail)
    assert shown(loaded.own.logical()) == ["Dog ⊑ Animal", "Dog(argo)"]
    assert shown(loaded.imported.logical()) == ["Animal ⊑ ⊤"]
    assert [node.text for node in loaded.own.facts.nodes if hasattr(node, "text")] == ['say "woof"\n']
    assert len(list(loading.from_owlready(world, warn=print).own.logical())) == 3


@pytest.mark.parametrize("read", [loading.from_rdflib, loading.from_owlready])
def test_something_else_is_refused(read):
    with pytest.raises(InputError, match="not a str"):
        read("pizza.owl", warn=print)
