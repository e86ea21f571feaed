import pytest
import rdflib
from generators.ontologies import differences
from shorthand import ontology, statement

from lode_rdf.formats import course_terms
from lode_rdf.formats.course_terms import encoded
from lode_rdf.formats.loading import parse
from lode_rdf.formats.saving import serialize
from lode_rdf.logic.names import AnnotationProperty
from lode_rdf.logic.statements import Link
from lode_rdf.support.resources import MAPPINGS

OWNS = "owns : Person → Dog\nowns : Firm → Car"


def test_the_links_of_a_property_become_one_domain_and_one_range():
    told = ontology(OWNS)
    assert set(encoded(told).logical()) == {
        statement("Domain(owns, Person ⊔ Firm)"),
        statement("Range(owns, Dog ⊔ Car)"),
    }
    assert [type(each) for each in told.compound] == [Link, Link]
    assert 'lode:link ":Person → :Dog"' in serialize(told, "turtle", warn=pytest.fail)


def test_the_facts_are_shared_and_not_copied():
    plain, linked = ontology("Dog(Argo)"), ontology(f"{OWNS}\nDog(Argo)")
    assert encoded(plain) is plain and course_terms.decoded(plain, pytest.fail) is plain
    assert encoded(linked).facts.members is linked.facts.members


@pytest.mark.parametrize("format", ["turtle", "rdfxml", "functional", "owlxml"])
@pytest.mark.parametrize(
    "text",
    [
        OWNS,
        "owns : Person ⊓ ∃drives.(Car ⊔ Van) → Car ⊔ Van\nowns : ⊤ → {Argo}",
        'says : ∃motto.{"a → <b> {}"} → {"x → y", 1}\nsays : Person → Integer[≥ 0]',
        "owns : Person → Dog\nowns⁻ : Cat → Person",
        "owns : Person → Dog\nDomain(owns, Person)\nRange(owns, Animal)",
        "height : Person → Length\nLength(1,85m)\n¬Length(120W)\nInteger(3)",
    ],
)
def test_links_and_value_statements_come_back(text, format):
    told = ontology(text)
    assert differences(told, parse(serialize(told, format, warn=pytest.fail), warn=pytest.fail).own) == []


@pytest.mark.parametrize(("old", "new"), [("( :Dog :Car )", "( :Dog :Car :Firm )"), (":Person → :Dog", "no pair")])
def test_after_an_edit_the_domain_and_range_win(old, new):
    warnings = []
    edited = serialize(ontology(OWNS), "turtle", warn=pytest.fail).replace(old, new)
    read = parse(edited, warn=warnings.append).own
    assert statement("Domain(owns, Person ⊔ Firm)") in read
    assert not any(isinstance(each, Link) for each in read.compound)
    assert "links of owns no longer match" in warnings[0]


def test_a_union_in_another_order_is_no_edit():
    reordered = serialize(ontology(OWNS), "turtle", warn=pytest.fail).replace("( :Dog :Car )", "( :Car :Dog )")
    assert set(parse(reordered, warn=pytest.fail).own.logical()) == set(ontology(OWNS).logical())


def test_the_vocabulary_describes_every_term():
    graph = rdflib.Graph().parse(MAPPINGS / "lode.ttl")
    used = {each.iri for each in vars(course_terms).values() if isinstance(each, AnnotationProperty)}
    assert set(map(str, graph.subjects(rdflib.RDF.type, rdflib.OWL.AnnotationProperty))) == used
