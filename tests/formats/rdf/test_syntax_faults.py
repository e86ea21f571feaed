"""What every syntax must get right: IRIs, language tags, line ends and scripts, and no silent loss."""

import json
import random

import pyoxigraph
import pytest
from rdf_shorthand import EX, PREFIXES, parsed, rdfxml, shown

import lode_rdf as lode
from lode_rdf.errors import InputError, LodeError
from lode_rdf.formats.iris import mended
from lode_rdf.logic.expression import walk
from lode_rdf.logic.names import Value
from lode_rdf.support.escapes import code_point

STRICT = {
    "turtle": pyoxigraph.RdfFormat.TURTLE,
    "ntriples": pyoxigraph.RdfFormat.N_TRIPLES,
    "rdfxml": pyoxigraph.RdfFormat.RDF_XML,
    "jsonld": pyoxigraph.RdfFormat.JSON_LD,
}
FORMATS = ["lode", "ascii", "functional", "manchester", "owlxml", *STRICT]
PIECES = [*"a1/:@?#%[]. é|\x7f\x85\ue000\ufdd0\ufffd😀\U0001fffe\U000e0001\U000f0000", "//", "%41", "[::1]", ":80"]


def values(ontology):
    return {part for told in ontology.told() for part in walk(told.statement) if isinstance(part, Value)}


def reopened(kb, format, folder):
    kb.save(folder / "saved.owl", format)
    return lode.load(folder / "saved.owl")


def is_iri(text):
    try:
        return bool(pyoxigraph.NamedNode(text))
    except ValueError:
        return False


@pytest.mark.oracle(seeds=3)
def test_an_iri_is_mended_just_where_a_strict_parser_refuses_it(seed):
    rng = random.Random(seed)
    for _ in range(3000):
        iri = rng.choice(["urn:", "http://", "http://h/"]) + "".join(rng.choices(PIECES, k=rng.randrange(6)))
        assert is_iri(mended(iri)) and (mended(iri) == iri) == is_iri(iri), iri


@pytest.mark.parametrize("format", STRICT)
@pytest.mark.parametrize(("written", "sound"), [("50%", "50%25"), ("a#b", "a%23b"), ("a[1]", "a%5B1%5D")])
@pytest.mark.parametrize("text", [PREFIXES + "<{}> a :A .", "A(<{}>)", "Ontology(ClassAssertion(<urn:A> <{}>))"])
def test_a_bad_iri_is_saved_as_a_sound_one_with_a_warning(text, written, sound, format):
    kb = lode.parse(text.format(EX + written))
    assert EX + sound in {quad.subject.value for quad in pyoxigraph.parse(kb.serialize(format), STRICT[format])}
    assert any("percent-encoded" in warning for warning in kb.warnings)


@pytest.mark.parametrize(
    ("prologue", "namespace", "warning"),
    [
        ("@prefix p: <#> .", "http://example.org/lode#", "no base"),
        ("PREFIX p: <>", "http://example.org/lode", "no base"),
        ("@prefix p: <#> . @prefix : <http://example.org/t#> .", EX, "no base"),
        ("@base <a/> . @prefix p: <#> .", "http://example.org/a/#", "no base"),
        ("@prefix p: <http://example.org/my file#> .", "http://example.org/my%20file#", "percent-encoded"),
        ("@prefix p: <http://example.org/5%#> .", "http://example.org/5%25#", "percent-encoded"),
    ],
)
def test_a_namespace_may_be_relative_or_ill_formed(prologue, namespace, warning):
    ontology, [said] = parsed(f'{prologue}\np:rex a p:Dog ; <http://www.w3.org/2000/01/rdf-schema#label> "base <#>" .')
    assert ({name.iri for name in ontology.facts.members}, warning in said) == ({namespace + "Dog"}, True)
    assert values(ontology) == {Value("base <#>")}


@pytest.mark.parametrize("format", FORMATS)
def test_the_direction_of_a_text_comes_back(format, tmp_path):
    kb = lode.parse(PREFIXES + ':a rdfs:label "x"@ar-EG--rtl, "y"@en--ltr, "z"@en .')
    assert {value.language for value in values(reopened(kb, format, tmp_path).ontology)} == {
        "ar-EG--rtl",
        "en--ltr",
        "en",
    }
    if format in STRICT:
        literals = [quad.object for quad in pyoxigraph.parse(kb.serialize(format), STRICT[format])]
        assert '"x"@ar-eg--rtl' in {str(each).lower() for each in literals}


def test_a_tag_that_rdflib_would_refuse_reaches_it_and_comes_back():
    kb = lode.parse('name(a, "x"@ar--rtl); name(a, "x"@ar); name(a, "y"@en_GB)')
    assert {value.language for value in values(lode.from_rdflib(kb.to_rdflib()).ontology)} == {"ar--rtl", "ar", "en-GB"}
    assert any("knows no direction" in each for each in kb.warnings)
    assert len(kb.query("CONSTRUCT WHERE { ?who :name ?name }").to_rdflib()) == 3


@pytest.mark.parametrize("tag", ["ar--rtl", "ar_EG"])
def test_a_tag_that_rdflib_would_refuse_is_validated(tag, tmp_path):
    kb = lode.parse(f'Range(age, Integer); Domain(age, A); A(a); age(a, "x"@{tag}); age(a, "x"@ar)')
    (shapes := tmp_path / "shapes.ttl").write_text(
        """@prefix sh: <http://www.w3.org/ns/shacl#> . @prefix : <http://example.org/lode#> .
        :Ages sh:targetNode :a ; sh:path :age ; sh:minCount 2 ; sh:languageIn ("ar") ; sh:pattern "y" ."""
    )
    own, users = kb.validate(), kb.validate(shapes=shapes, rules="user-shape")
    assert len(own.violations) == len(users.violations) == 2
    assert f"@{tag}" in str(own) and f"@{tag.replace('_', '-')}" in str(users)


@pytest.mark.parametrize("format", FORMATS[2:])
def test_a_language_tag_that_could_not_be_read_back_is_mended_or_refused(format, tmp_path):
    [value] = values(reopened(lode.parse('name(a, "x"@en_GB)'), format, tmp_path).ontology)
    assert value.language == "en-GB"
    with pytest.raises(LodeError, match="not a language tag"):
        lode.parse('name(a, "x"@français)').serialize(format)


@pytest.mark.parametrize("format", ["lode", "functional", "manchester", "turtle", "jsonld"])
def test_control_characters_come_back(format, tmp_path):
    kb = lode.parse(r'name(a, "\u0000 \r \r\n \u001a")')
    assert values(reopened(kb, format, tmp_path).ontology) == values(kb.ontology)


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("ends", [["\r"], ["\r\n"], ["\r", "\n"]])
def test_lines_may_end_in_any_way(format, ends):
    kb = lode.parse("A ⊑ B; ∃r.A ⊑ ∃r.B; A(a)")
    comment = [] if format in ("owlxml", "rdfxml", "jsonld") else ["# remark"]
    lines = [each for line in kb.serialize(format).splitlines() if line for each in (*comment, line)]
    plain, _ = parsed("\n".join(lines))
    other, _ = parsed("".join(line + ends[number % len(ends)] for number, line in enumerate(lines)))
    assert shown(other.logical()) == shown(kb.ontology.logical())
    assert other.sources == plain.sources


@pytest.mark.parametrize(
    "text",
    [
        "@prefix : <urn:x:> .\r\r:a a :b :c .",
        "Ontology(\r\rSubClassOf())",
        "Ontology:\r\rClass: ,",
        '{"@id": "urn:a",\r\r,}',
    ],
)
def test_an_error_counts_bare_carriage_returns(text):
    with pytest.raises(InputError) as caught:
        parsed(text)
    assert caught.value.source.line == 3


@pytest.mark.parametrize("word", ["कुत्ता", "நாய்", "สุนัขป่า", "ខ្មែរ", "မြန်မာ", "كَلْب", "כֶּלֶב", "ཁྱི", "Cafe\u0301", "犬"])
def test_any_script_is_detected_and_comes_back(word, tmp_path):
    kb = lode.parse(f"@prefix {word}: <{EX}> .\n{word}:{word} a {word}:A{word} .")
    assert [name.iri for name in kb.ontology.facts.members] == [f"{EX}A{word}"]
    for format in FORMATS:
        assert [*reopened(kb, format, tmp_path).ontology.logical()] == [*kb.ontology.logical()], format
    assert len([*lode.parse(f"A{word} ⊑ {word}; {word}(a)").ontology.logical()]) == 2
    with pytest.raises(InputError, match="dot"):
        parsed(f"@prefix : <{EX}> .\n:{word} a :A :B")


@pytest.mark.parametrize("triples", [":s : :o .", ':s : "x", 2 ; a :A .', ": : : .", "( :a ) :p :o . :s : :o ."])
def test_the_empty_name_is_a_predicate_where_the_text_is_turtle(triples):
    assert f" <{EX}> " in lode.parse(PREFIXES + triples).serialize("ntriples")
    assert shown(parsed(f"@prefix p: <{EX}> .\np:s : p:A  # Done.")[0].logical()) == ["A(s)"]


def manchester(frames):
    return shown(parsed(f"Prefix: : <{EX}> Ontology: {frames}")[0].logical())


def test_a_label_stands_for_its_name_wherever_it_is_given():
    assert manchester(r"""
        Class: A SubClassOf: 'has size' some 'whole', Annotations: rdfs:label "it's" 'it\'s'
        DataProperty: p Annotations: Annotations: rdfs:label "it's" rdfs:comment "c", rdfs:label "has size"@en
        Datatype: D Annotations: rdfs:label "whole"
        Class: B SubClassOf: Annotations: rdfs:label "whole" C Annotations: rdfs:label "it's"
    """) == ["A ⊑ B", "A ⊑ ∃p.D", "B ⊑ C"]
    with pytest.raises(InputError, match="label of several names"):
        manchester("""Class: A Annotations: rdfs:label "x" Class: B Annotations: rdfs:label "x" SubClassOf: 'x'""")


@pytest.mark.parametrize(
    "facets", ["[<=18,>=0]", "[<18,>0]", "[<-1.5,>=-3]", "[<18],p some xsd:decimal[>0]", "[>0,<9]"]
)
def test_facets_need_no_spaces(facets):
    frame = "DataProperty: p Class: A SubClassOf: p some xsd:decimal"
    spaced = facets.replace(",", " , ").replace("]", " ] ")
    assert manchester(frame + facets) == manchester(frame + spaced) != []


@pytest.mark.parametrize("format", ["rdfxml", "turtle"])
@pytest.mark.parametrize(
    ("declared", "markup", "text"),
    [
        ('xmlns:owl="urn:x:inner"', "<owl:b/>", '<owl:b xmlns:owl="urn:x:inner"></owl:b>'),
        ('xmlns="urn:x:inner"', "<b><i/></b>", '<b xmlns="urn:x:inner"><i></i></b>'),
        ("", '<b xmlns:owl="urn:x:b"/><owl:i/>', '<b xmlns:owl="urn:x:b"></b><owl:i xmlns:owl="{owl}"></owl:i>'),
        ("", "<b>x<!-- y --></b>", "<b>x<!-- y --></b>"),
    ],
)
def test_an_xml_literal_has_the_namespaces_in_force(declared, markup, text, format):
    comment = f'<rdfs:comment rdf:parseType="Literal">{markup}</rdfs:comment>'
    ontology, _ = rdfxml(f'<rdf:Description rdf:about="urn:x:a" {declared}>{comment}</rdf:Description>')
    again = lode.parse(lode.KnowledgeBase.holding(ontology).serialize(format)).ontology
    [value] = values(ontology) | values(again)
    assert value.text == text.format(owl="http://www.w3.org/2002/07/owl#")


def test_an_xml_literal_takes_no_namespace_from_the_saved_file():
    kb = lode.parse(PREFIXES + '@prefix : <urn:x:> . :a rdfs:comment "<b>x</b>"^^rdf:XMLLiteral .')
    assert values(parsed(kb.serialize("rdfxml"))[0]) == values(kb.ontology)


LABEL = "http://www.w3.org/2000/01/rdf-schema#label"


@pytest.mark.parametrize(
    ("keys", "named"),
    [
        ({"@Type": "urn:x:A"}, "@Type (did you mean @type?)"),
        ({"@type": "@Thing"}, "@Thing"),
        ({"@vocab": EX}, "@vocab"),
        ({LABEL: {"@value": "x", "@langauge": "en"}}, "@langauge (did you mean @language?)"),
        ({LABEL: {"@value": "x", "@direction": "rtl"}}, "direction"),
        ({LABEL: {"@id": "@kim"}}, "@kim"),
        ({"@context": {"@Vocab": EX}}, "@Vocab"),
        ({"@context": {"note": None}, "note": 1}, "null: note"),
        ({"@context": {"in": {"@id": LABEL, "@context": {"n": {"@id": None}}}}, "in": {"n": 1}}, "null: n"),
        ({"@context": {"by": {"@id": LABEL, "@type": "@id"}}, "by": "@kim"}, "@kim"),
        ({"@graph": [{"@value": "adrift"}]}, "adrift"),
        ({"@index": "third"}, "third"),
    ],
)
def test_what_jsonld_ignores_is_named(keys, named):
    _, warnings = parsed(json.dumps({"@id": "urn:x:a", LABEL: "a", **keys}))
    assert any("JSON-LD ignores" in each and named in each for each in warnings)


def test_sound_jsonld_gives_no_warning():
    context = {"id": "@id", "unused": None, "raw": {"@id": LABEL, "@type": "@json"}, "@version": 1.1}
    node = {"id": "urn:x:a", LABEL: ["@kim", {"@value": "@kim"}], "raw": {"@any": 1}}
    assert parsed(json.dumps({"@context": context, "@graph": [node]}))[1] == []


@pytest.mark.oracle(seeds=4)
@pytest.mark.parametrize("format", FORMATS)
def test_what_is_saved_opens_again_and_is_the_same_unless_a_warning_says_otherwise(seed, format, tmp_path):
    rng = random.Random(seed)
    pieces = [*PIECES, *"'\"\\_-,;(){}^=≤犬\u093f\u0301\u200c\u1680\u2028\xa0\t\ufeff", "some", "Class:", "#lode: "]
    for odd in range(6):
        words = ["".join(rng.choices(pieces, k=2)) if place == odd else f"n{place}" for place in range(6)]
        prefix, own, etype, entity, role, text = ("".join(map(code_point, word)) for word in words)
        kb = lode.parse(f"""@prefix '{prefix}': <urn:x:>\n@ontology <urn:o:{own}>
            (∃<urn:x:r{role}>.<urn:x:{etype}>)(<urn:x:e{entity}>); name(a, "{text}")""")
        again = reopened(kb, format, tmp_path).ontology
        assert kb.warnings or ({*again.logical()}, again.header.iri) == (
            {*kb.ontology.logical()},
            kb.ontology.header.iri,
        )
