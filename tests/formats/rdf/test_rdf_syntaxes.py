import json

import pytest
from rdf_shorthand import EX, PREFIXES, XMLNS, parsed, rdfxml, shown, turtle

from lode_rdf.errors import InputError
from lode_rdf.formats import loading
from lode_rdf.logic.names import RDF

PADDING = "#" * 1_000_000 + "\n"  # a text this long is read in bulk


def objects(ontology):
    return [each.object for each in ontology.facts.assertions()]


@pytest.mark.parametrize("padding", ["", PADDING], ids=["small", "big"])
class TestTurtle:
    def test_awkward_literals(self, padding):
        ontology, _ = turtle(padding + r''':a :d "x .\n", "two  spaces", """a "line" .''' + '\n"""@en-GB, "" .')
        assert [(each.text, each.language) for each in objects(ontology)] == [
            ("x .\n", ""),
            ("two  spaces", ""),
            ('a "line" .\n', "en-GB"),
            ("", ""),
        ]

    def test_a_syntax_error_has_its_file_and_line(self, padding, tmp_path):
        (path := tmp_path / "bad.ttl").write_text(PREFIXES + ":a :r :b .\n:a :r nope:b .\n" + padding)
        with pytest.raises(InputError, match=r"bad\.ttl:3:7: .*nope.*\n +:a :r nope:b"):
            loading.load([path], warn=print)

    @pytest.mark.parametrize("subject", ['"Trento"', "'x'@it", "42", "-1.5", "true"])
    def test_a_link_from_a_value_is_refused(self, padding, subject):
        with pytest.raises(InputError, match=r"line 3.*link-from-value"):
            turtle(f":a :r :b .\n{subject} :r :b .\n{padding}")

    def test_a_space_in_an_iri_is_encoded(self, padding):
        ontology, warnings = turtle(f"{padding}<{EX}New%20York> a :City . <{EX}New York> a :City .")
        assert [each.entity.iri for each in ontology.assertions()] == [EX + "New%20York"]
        assert "percent-encoded" in warnings[0]


def test_relative_iris_never_take_the_path_of_the_file(tmp_path):
    (path := tmp_path / "data.ttl").write_text("<#a> a <#A> . <b> a <#A> .")
    warnings = []
    ontology = loading.load([path], warn=warnings.append).own
    assert [each.iri for each in ontology.entities()] == ["http://example.org/lode#a", "http://example.org/b"]
    assert "no base" in warnings[0]


def test_pasted_spaces_are_spaces_except_in_a_literal():
    ontology, _ = turtle(':a\u00a0:d\u00a0"1\u00a0000 << 2" . # isn\'t\n\u00a0:b :d 2 .')
    assert [each.text for each in objects(ontology)] == ["1\u00a0000 << 2", "2"]


@pytest.mark.parametrize(
    "text",
    [
        f"{PREFIXES}:a :r <<( :a :r :b )>> .",
        f"{PREFIXES}<< :a :r :b >> :r :c .",
        f"{PREFIXES}:a :r :b {{| :r :c |}} .",
        f"{PREFIXES}:a :r :b ~ :c .",
        f"{PREFIXES}:g {{ :a :r :b {{| :r :c |}} }}",
        f"{PREFIXES}:g {{ :a :r <<( :a :r :b )>> }}",
        'VERSION "1.2"\n<urn:a> <urn:r> <<( <urn:a> <urn:r> <urn:b> )>> .',
        "\n<< <urn:a> <urn:r> <urn:b> >> <urn:r> <urn:c> .",
        "\n<urn:a> <urn:r> <<( <urn:a> <urn:r> <urn:b> )>> <urn:g> .",
        f'<rdf:RDF {XMLNS}><A>\n<r rdf:parseType="Triple"><A rdf:about="urn:a"/></r></A></rdf:RDF>',
        f'<rdf:RDF {XMLNS}><A>\n<r rdf:annotation="urn:c" rdf:resource="urn:b"/></A></rdf:RDF>',
        f'<rdf:RDF {XMLNS}><A>\n<r rdf:annotationNodeID="c">text</r></A></rdf:RDF>',
        '{"urn:r": 1,\n"@id": {"@id": "urn:a", "urn:r": {"@id": "urn:b"}}}',
        '{"@id": "urn:a",\n"urn:r": {"@id": "urn:b", "@annotation": {"urn:r": 1}}}',
        '{"@id": "urn:c",\n"@reifies": {"@id": "urn:a", "urn:r": 1}}',
    ],
)
def test_triple_terms_are_refused_by_name(text):
    with pytest.raises(InputError, match=r"^line 2.*RDF 1\.2 triple term \(RDF-star"):
        parsed(text)


@pytest.mark.parametrize(
    ("xml", "same"),
    [
        ('<A rdf:ID="1.0"/><B rdf:ID="1.0"/>', f"<{EX}1.0> a :A, :B ."),
        ('<A about="#a" rdfs:label="x"><r resource="#b"/></A>', ':a a :A ; rdfs:label "x" ; :r :b .'),
        ('<A rdf:about="#a"><d>x <![CDATA[<&>]]><!-- no -->y</d><d/><d> </d></A>', ':a a :A ; :d "x <&>y", "", " " .'),
        ('<A rdf:ID="a" xml:lang="it"><d>x</d><d xml:lang="">y</d></A>', ':a a :A ; :d "x"@it, "y" .'),
        ('<A rdf:ID="a" xml:lang="en_GB"><d>x</d></A>', ':a a :A ; :d "x"@en-GB .'),
        (f'<A rdf:ID="a"><d rdf:datatype="{EX}T">01</d></A>', ':a a :A ; :d "01"^^:T .'),
        ('<A rdf:ID="a"><r rdf:parseType="Resource"><d>x</d></r></A>', ':a a :A ; :r [ :d "x" ] .'),
        ('<A rdf:ID="a"><r rdf:nodeID="1"/></A><B rdf:nodeID="1"/>', ":a a :A ; :r [ a :B ] ."),
        ('<A rdf:ID="a"><r rdf:type="#B" rdfs:label="x"/></A>', ':a a :A ; :r [ a :B ; rdfs:label "x" ] .'),
        ('<A xml:base="urn:x:y" rdf:about=""><r rdf:resource="#b"/></A>', "<urn:x:y> a :A ; :r <urn:x:y#b> ."),
        ('<A xml:base="a/b/" rdf:about="../c#"/>', "<http://example.org/a/c#> a :A ."),
        (
            '<rdf:Seq rdf:ID="a"><rdf:li>x</rdf:li><rdf:li>y</rdf:li></rdf:Seq>',
            ':a a rdf:Seq; rdf:_1 "x"; rdf:_2 "y" .',
        ),
        (
            '<owl:Class rdf:ID="A"><owl:oneOf rdf:parseType="Collection"><B rdf:ID="b"/><B rdf:ID="c"/></owl:oneOf>'
            "</owl:Class>",
            ":A a owl:Class ; owl:oneOf (:b :c) . :b a :B . :c a :B .",
        ),
        (
            '<A rdf:ID="a"><d rdf:ID="s">x</d></A>',
            ':a a :A ; :d "x" . :s a rdf:Statement ; rdf:subject :a ; rdf:predicate :d ; rdf:object "x" .',
        ),
    ],
)
def test_rdfxml_says_what_the_turtle_says(xml, same):
    assert set(rdfxml(xml)[0].told()) == set(turtle(same)[0].told())


def test_an_xml_literal_stands_on_its_own():
    ontology, _ = rdfxml("""<A rdf:ID="a"><d rdf:parseType="Literal">1 &lt; <owl:b z='2'/></d></A>""")
    (value,) = (node for node in ontology.facts.nodes if hasattr(node, "text"))
    assert value.text == '1 &lt; <owl:b xmlns:owl="http://www.w3.org/2002/07/owl#" z="2"></owl:b>'
    assert value.dtype.iri == RDF + "XMLLiteral"


def test_rdfxml_with_entities_keeps_its_lines_and_prefixes():
    ontology, _ = parsed(f"""<!DOCTYPE rdf:RDF [
        <!ENTITY t '{EX}'> ]>
        <rdf:RDF {XMLNS} xmlns:unused="urn:u:">
        <A rdf:about="&t;a"/></rdf:RDF>""")
    assert [(str(statement), source.line) for statement, source in ontology.sources.items()] == [("A(a)", 4)]
    assert ontology.header.prefixes["unused"] == "urn:u:"


@pytest.mark.parametrize(
    ("xml", "cause"),
    [
        ('<A rdf:ID="a">\n<d>x</e></A>', "mismatched tag"),
        ('<A rdf:ID="a">\nloose</A>', "'loose'"),
        ('<A rdf:ID="a"><r><B/>\n<B/></r></A>', "already has its value"),
        ('\n<A rdf:resource="#a"/>', "rdf:resource is not allowed"),
        ("\n<nope:A/>", "unbound prefix"),
    ],
)
def test_bad_rdfxml_is_refused_with_its_line(xml, cause):
    with pytest.raises(InputError, match=f"line 3.*{cause}"):
        rdfxml(xml)


def test_rdfxml_that_is_cut_short_is_refused():
    with pytest.raises(InputError, match="cut short"):
        parsed(f'<rdf:RDF {XMLNS}><A rdf:about="{EX}a"/>')


def test_jsonld_drops_no_key_and_keeps_its_prefixes():
    ontology, warnings = parsed(json.dumps({"@context": {"t": EX}, "@id": "t:a", "@type": "t:A", "age": 3}))
    assert shown(ontology.assertions()) == ["A(a)", "age(a, 3)"]
    assert ontology.header.prefixes == {"t": EX}
    assert "<age>" in warnings[0]


def test_bad_json_is_refused_with_its_line():
    with pytest.raises(InputError, match="line 2"):
        parsed('{"@id": "urn:a",\n "urn:p": oops}')
