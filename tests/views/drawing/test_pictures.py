from xml.etree import ElementTree

import pytest
from shorthand import ontology

import lode_rdf as lode
from lode_rdf.kb import engines_of
from lode_rdf.logic.names import DEFAULT_NAMESPACE, Entity, Etype, ObjectProperty
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Instance, Relation
from lode_rdf.services.regions import regions
from lode_rdf.views import drawing
from lode_rdf.views.drawing.picture import ACCENT

SVG = "{http://www.w3.org/2000/svg}"
PETS = """
Owner ≡ Person ⊓ ∃owns.Pet; Dog ⊑ Pet; Hound ≡ Dog; Pet ⊥ Person; Werewolf ⊑ Dog ⊓ Person
owns : Person → Pet; age : Person → Natural
Owner(eva); age(eva, 31); owns(eva, rex); Dog(rex); rex = king; ¬owns(rex, eva)
"""


@pytest.fixture(scope="module")
def pets():
    return lode.parse(PETS)


def parts(picture, kind):
    """Each node or edge of the SVG, under the lines of its text."""
    groups = (each for each in ElementTree.fromstring(picture.svg()).iter(SVG + "g") if each.get("class") == kind)
    return [(tuple(line.text for line in group.iter(SVG + "text")), group) for group in groups]


def boxes(picture):
    return {lines for lines, _ in parts(picture, "node")}


def is_dashed(group):
    return any("stroke-dasharray" in shape.attrib for shape in group)


def test_an_entity_graph_has_entities_with_etypes_and_values_as_leaves(pets):
    picture = drawing.entity_graph(pets.closure)
    assert boxes(picture) == {("eva", "Owner"), ("rex", "= king", "Dog"), ("31",)}
    assert sorted(lines for lines, _ in parts(picture, "edge")) == [("age",), ("owns",), ("¬owns",)]
    assert not picture.notes


def test_derived_facts_and_anonymous_entities_are_set_apart(pets):
    picture = drawing.entity_graph(pets.expand().closure, told=pets.closure)
    nodes = {lines[0]: group for lines, group in parts(picture, "node")}
    assert [name for name, group in nodes.items() if is_dashed(group)] == ["Anonymous#1"]
    assert [line.text for line in nodes["eva"].iter(SVG + "text") if line.get("fill") == ACCENT] == ["Person"]
    assert sorted(is_dashed(group) for lines, group in parts(picture, "edge") if lines == ("owns",)) == [False, True]


def test_the_etg_has_links_attributes_and_the_told_hierarchy(pets):
    picture = drawing.schema_graph(pets.closure)
    assert {("Person", "age : Natural"), ("Pet",), ("Owner",)} <= boxes(picture)
    assert sorted(lines for lines, _ in parts(picture, "edge") if lines) == [("owns",), ("∃owns",)]
    assert "Owner" not in drawing.schema_graph(pets.closure, around="Hound").dot()


def test_the_taxonomy_joins_equivalents_and_sets_the_unsatisfiable_aside(pets):
    expected = {("⊤",), ("Person",), ("Owner",), ("Pet",), ("Dog", "≡ Hound"), ("⊥", "≡ Werewolf")}
    assert boxes(drawing.taxonomy(pets.classify())) == expected
    around = drawing.taxonomy(pets.classify(), around="Hound")
    assert boxes(around) == {("⊤", "… 1 more below"), ("Pet",), ("Dog", "≡ Hound")}
    assert around.notes[0] == "Cut to the neighbourhood of Dog: 3 of 6 etypes."


def test_a_model_shows_each_unit_with_its_names():
    picture = drawing.model(lode.parse("Cat(tom); Cat(kit); (∃chases.¬Cat)(tom)").find_model())
    assert boxes(picture) == {("tom", "= kit", "Cat"), ("Anonymous#1",)}


@pytest.mark.parametrize(
    ("etypes", "shaded"),
    [
        (["Dog", "Pet"], [False, False, True, False]),  # outside, only the second, only the first, both
        (["Pet", "Person"], [False, False, False, True]),
        (["Pet", "¬Dog"], [True, False, False, False]),
        (["Dog", "Pet", "Person"], [False, False, False, True, True, True, False, True]),
    ],
)
def test_a_venn_diagram_shades_the_regions_that_must_be_empty(pets, etypes, shaded):
    page = ElementTree.fromstring(drawing.venn(regions(engines_of(pets), etypes)).svg())
    _, *fills = (polygon.get("fill") for polygon in page.iter(SVG + "polygon"))
    assert [fill != "#ffffff" for fill in fills] == shaded


@pytest.mark.parametrize("etypes", [["Dog"], ["Dog", "owns"], ["Dog", "Natural"], ["Dog", "Dgo"]])
def test_a_venn_diagram_needs_two_or_three_etypes(pets, etypes):
    with pytest.raises(lode.LodeError):
        drawing.venn(regions(engines_of(pets), etypes))


def test_a_large_graph_is_cut_and_says_so():
    chain = ontology("; ".join(f"next(n{number}, n{number + 1})" for number in range(200)))
    picture = drawing.entity_graph(chain, around="n100")
    assert {lines[0] for lines in boxes(picture)} == {"n98", "n99", "n100", "n101", "n102"}
    assert "Cut to the neighbourhood of n100: 5 of 201 entities." in picture.svg()
    assert "30 of 201" in drawing.entity_graph(chain).notes[0]
    with pytest.raises(lode.LodeError, match="n999"):
        drawing.entity_graph(chain, around="n999")


@pytest.mark.parametrize(
    "words", ["<script>alert(1)</script>", '"] n9 [label="x', r"a\N\G\l\\", "&lt; &#38; &", "]]> -->", "> <B>", "é 猫"]
)
def test_text_stays_text(words):
    name = DEFAULT_NAMESPACE + "x"
    told = Ontology([Instance(Etype(name), Entity(name)), Relation(ObjectProperty(name), Entity(name), Entity(name))])
    picture = drawing.entity_graph(told, printer=lambda _: words)
    assert [lines for lines, _ in parts(picture, "node") + parts(picture, "edge")] == [(words, words), (words,)]


def test_characters_that_xml_cannot_hold_are_spelled_out():
    picture = drawing.entity_graph(ontology("⊤(a)"), printer=lambda _: "a\x00\n\ud800\uffff")
    assert boxes(picture) == {(r"a\x00\n\ud800\uffff",)}


def test_every_format_is_written_in_silence(pets, capfd):
    for picture in (drawing.entity_graph(pets.closure), drawing.venn(regions(engines_of(pets), ["Dog", "Pet"]))):
        assert picture.png().startswith(b"\x89PNG")
        assert picture.svg().startswith("<svg")
        assert picture.dot().startswith("digraph")
    assert capfd.readouterr() == ("", "")


def test_nothing_to_draw_is_said():
    picture = drawing.entity_graph(ontology("A ⊑ B"))
    assert picture.is_empty
    assert "no entities" in picture.svg()


def test_entities_with_no_links_stand_side_by_side():
    picture = drawing.entity_graph(ontology("; ".join(f"Town(t{number})" for number in range(12))))
    heights = {next(group.iter(SVG + "text")).get("y") for _, group in parts(picture, "node")}
    assert len(heights) == 2


def test_the_etg_has_the_properties_in_definitions():
    kb = lode.parse("Host ≡ Tree ⊓ ∃bears.(Moss ⊓ ≥2 in.{bog}) ⊓ ¬∃near.Fire ⊓ ∀age.Integer; Odd ⊑ Tree ⊔ ∃eats.Fly")
    picture = drawing.schema_graph(kb.closure)
    assert sorted(lines[0] for lines, _ in parts(picture, "edge") if lines) == ["∀near", "∃bears", "≥2 in"]
    assert {("Host", "∀age : Integer"), ("¬Fire",), ("{bog}",), ("Tree ⊔ ∃eats.Fly",)} <= boxes(picture)
