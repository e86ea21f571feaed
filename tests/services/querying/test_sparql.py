"""What SPARQL sees, and the rows that come back."""

import datetime
import pickle
from decimal import Decimal

import pandas as pd
import pytest
import rdflib

import lode_rdf as lode

PREFIXES = """@prefix : <http://example.org/t#> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
"""
ZOO = """Kitten ⊑ Cat; Cat ⊑ Pet; Cat ≡ Feline; owns ≡ ownedBy⁻; owns ⊑ likes; Func(ownedBy)
Kitten(tom); ownedBy(tom, ann); ownedBy(tom, nan); age(tom, 2); @note tom rdfs:label "Tom"@en"""
ENGINES = ["hermit", "pellet", "expansion"]


def cells(kb, text, **options):
    return [cell for row in kb.query(text, **options) for cell in row]


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    ("where", "expected"),
    [
        (":tom a ?x", "Cat Feline Kitten Pet"),
        (":Kitten rdfs:subClassOf ?x", "Cat Feline Pet"),
        ("?x owl:equivalentClass :Cat", "Feline"),
        (":Cat owl:equivalentClass ?x", "Feline"),
        ("?x :likes :tom", "ann nan"),
        (":ann owl:sameAs ?x", "nan"),
        (":ann ?x :tom", "likes owns"),
        (":owns rdfs:subPropertyOf ?x", "likes"),
        ("?x a owl:Thing", "ann nan tom"),
        (":Cat rdfs:subClassOf* ?x", "Cat Feline Pet"),
        ("?y a :Pet ; rdfs:label ?x", "Tom"),
        ("?x a owl:DatatypeProperty", "age"),
    ],
)
def test_what_follows_is_visible(where, expected, engine):
    kb = lode.parse(ZOO)
    assert cells(kb, f"SELECT ?x {{ {where} }}", engine=engine) == expected.split()


@pytest.mark.parametrize(
    "triple",
    [
        ":tom owl:sameAs :tom",
        ":Cat rdfs:subClassOf :Cat",
        ":Cat rdfs:subClassOf owl:Thing",
        "owl:Nothing rdfs:subClassOf :Cat",
    ],
)
def test_what_holds_of_everything_is_there_when_it_is_spelled_out(triple):
    kb = lode.parse(ZOO)
    assert kb.query(f"ASK {{ {triple} }}") is True
    assert kb.query(f"ASK {{ {triple} }}", told=True) is False


def test_told_sees_just_the_triples_of_a_file_and_what_was_told_since():
    kb = lode.parse(PREFIXES + ":A rdfs:subClassOf :B, [ owl:complementOf :B ] . :a a :A .")
    assert cells(kb, "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }", told=True) == [4]
    kb.tell("B(b)")
    assert cells(kb, "SELECT ?x { ?x a :B }", told=True) == ["b"]


def test_imports_are_seen_with_their_prefixes(tmp_path):
    (tmp_path / "base.ttl").write_text(
        PREFIXES.replace("@prefix : ", "@prefix b: ") + "<urn:base> a owl:Ontology . b:Cat rdfs:subClassOf b:Pet ."
    )
    (tmp_path / "main.lode").write_text("@import <urn:base>\nCat(tom)")
    assert cells(lode.load(tmp_path / "main.lode"), "SELECT ?x { ?x a b:Pet }") == ["tom"]


@pytest.mark.parametrize(("engine", "error"), [("hermit", lode.InconsistentError), ("expansion", lode.ClashError)])
@pytest.mark.parametrize("text", ["ASK {}", "SELECT * { ?x rdfs:label ?y }", "A(?x)"])
def test_an_inconsistency_is_an_error_with_its_reason(text, engine, error):
    with pytest.raises(error, match="A ⊑ ¬B"):
        lode.parse("A ⊑ ¬B; A(a); B(a)").query(text, engine=engine)


@pytest.mark.parametrize(
    ("told", "text", "options", "warning"),
    [
        ("A ⊑ B ⊔ C; A(a)", "ASK { ?x a :B }", {"engine": "expansion"}, "may miss facts"),
        ("A ⊑ B ⊔ C; B ⊑ D; C ⊑ D", "ASK { :A rdfs:subClassOf :D }", {"engine": "expansion"}, "may be incomplete"),
        ("A ⊑ B; A(Anonymous#1)", "ASK { ?x a :B }", {}, "range over named things"),
        ("A ⊥ B; C ⊑ A", "ASK { :C owl:disjointWith :B }", {}, "owl:disjointWith only as told"),
        ("Woman(a)", "ASK { ?x a :Wman }", {}, "no name :Wman; did you mean :Woman?"),
        ("Woman(a)", "ASK { ?x a <urn:x:Woman> }", {}, "no name <urn:x:Woman>; did you mean :Woman?"),
        ('n(a, "1"^^xsd:int)', "ASK { ?x :n ?n FILTER(DATATYPE(?n) = xsd:int) }", {}, "DATATYPE sees values in"),
        ('n(a, "x"@pt-BR)', "ASK { ?x :n ?n FILTER(LANG(?n) = 'pt-BR') }", {}, "LANG sees values in"),
    ],
)
def test_a_doubtful_no_comes_with_a_warning(told, text, options, warning):
    kb = lode.parse(told)
    assert kb.query(text, **options) is False
    assert [each for each in kb.warnings if warning in each]


def test_a_sure_result_comes_with_none():
    kb = lode.parse("A ⊑ B; B ⊑ C; A(a); D(d)")
    for engine in ENGINES:
        assert cells(kb, "SELECT ?c { :a a ?c . ?c rdfs:subClassOf :C OPTIONAL { :d a :A } }", engine=engine) == [
            "A",
            "B",
        ]
    assert kb.warnings == []


SPELLED = [
    '"01"^^xsd:integer',
    '"1"^^xsd:int',
    "1",
    "1.50",
    "1e3",
    '"1"^^xsd:boolean',
    '"x"@pt-BR',
    '"x"@ar--rtl',
    '"2001-01-01T00:00:00.000+00:00"^^xsd:dateTime',
    '"one"^^xsd:integer',
]


@pytest.mark.parametrize("text", ["SELECT ?s ?p ?o { ?s ?p ?o FILTER isLiteral(?o) }", "CONSTRUCT WHERE { ?s :v ?o }"])
def test_values_keep_their_spelling(text):
    kb = lode.parse(PREFIXES + "".join(f":e{number} :v {value} ." for number, value in enumerate(SPELLED)))
    assert {(subject, value) for subject, _, value in kb.query(text, told=True).terms} == {
        (each.subject, each.object) for each in kb
    }


def test_values_are_compared_and_computed_by_their_meaning():
    kb = lode.parse('n(a, "01"^^xsd:int); n(b, 2.50)')
    assert cells(kb, "SELECT ?x { ?x :n 1 }") == ["a"]
    ((total, count),) = kb.query("SELECT (SUM(?n) AS ?sum) (COUNT(*) - 1 AS ?c) { ?x :n ?n FILTER(?n > 0) }").terms
    assert (str(total), str(count)) == ("3.5", "1")


def test_describe_follows_blank_nodes():
    kb = lode.parse("A ⊑ ∃r.B; C ⊑ ∃s.D")
    rows = kb.query("DESCRIBE :A", told=True)
    assert rows.columns == ["subject", "predicate", "object"] and len(rows.to_rdflib()) == len(rows) == 5
    assert {"r", "B"} < set(rows["object"])


def test_named_graphs_hold_what_was_told(tmp_path):
    (path := tmp_path / "g.trig").write_text(PREFIXES + ":g1 { :a a :Van } :g2 { :Van rdfs:subClassOf :Car }")
    kb = lode.load(path)
    assert kb.query("SELECT ?g ?c { GRAPH ?g { :a a ?c } }") == [("http://example.org/t#g1", "Van")]
    assert cells(kb, "SELECT ?c { :a a ?c }") == ["Car", "Van"]


def test_an_iri_that_rdf_cannot_hold_is_mended():
    kb = lode.parse(r"A ⊑ B; A(<urn:x:a\u0020b>)")
    assert kb.query("ASK { <urn:x:a%20b> a :B }", engine="expansion")
    graph = rdflib.Graph().add((rdflib.URIRef("urn:x:a b"), rdflib.RDF.type, rdflib.URIRef("A")))
    assert lode.from_rdflib(graph).query("ASK { <urn:x:a%20b> a ?etype }", engine="expansion")


def test_the_horn_engine_leaves_the_facts_to_the_expansion():
    kb = lode.parse("A ⊑ ∃r.B; ∃r.B ⊑ C; r ⊑ s; A(a); r(a, b)")
    assert kb.query("SELECT * { :a ?p ?o }", engine="horn") == kb.query("SELECT * { :a ?p ?o }", engine="hermit")
    assert kb.query("(∃s.B)(?x)", engine="horn") == [("a",)]


def test_a_star_gives_the_variables_as_they_are_written():
    assert lode.parse("r(a, b)").query("SELECT * { ?who ?verb :b }", told=True)[0]._asdict() == {
        "who": "a",
        "verb": "r",
    }
    assert lode.parse("r(a, b)").query("SELECT * { ?s ?p ?o }", told=True).columns == ["s", "p", "o"]


def test_a_query_sees_edits():
    kb = lode.parse(PREFIXES + ":a a :A ; :p :b . :A rdfs:subClassOf :B .")
    kb.retract("p(a, b)")
    kb.rename("A", "Z")
    assert kb.query("SELECT * { :a ?p ?o }", told=True) == [("rdf:type", "Z")]


def test_order_by_is_kept():
    assert cells(lode.parse("n(a, 10); n(b, 9); n(c, 11)"), "SELECT ?x { ?x :n ?n } ORDER BY DESC(?n)") == [*"cab"]


def test_a_query_sees_what_is_told_after_an_earlier_one():
    kb = lode.parse("A ⊑ B; A(a)")
    assert cells(kb, "SELECT * { ?x a :B }") == ["a"]
    kb.tell("A(b)")
    assert cells(kb, "SELECT * { ?x a :B }") == ["a", "b"]


def test_pandas_gets_named_columns_and_plain_values():
    kb = lode.parse('Cat(tom); Cat(kit); age(tom, 2); weight(tom, 4.5); born(tom, 2020-01-31); name(tom, "Tom"@en)')
    text = """SELECT ?class ?count ?_w ?born ?name { ?class a :Cat
        OPTIONAL { ?class :age ?count ; :weight ?_w ; :born ?born ; :name ?name } }"""
    rows = kb.query(text, told=True)
    assert rows == [("kit", None, None, None, None), ("tom", 2, 4.5, datetime.date(2020, 1, 31), "Tom")]
    assert [type(cell) for cell in rows[1]] == [str, int, float, datetime.date, str]
    assert (rows[1].count, rows[1]["class"], rows["class"]) == (2, "tom", ["kit", "tom"])
    frame = pd.DataFrame(rows)
    assert [*frame.columns] == ["class", "count", "_w", "born", "name"] and frame["_w"].sum() == 4.5
    assert pickle.loads(pickle.dumps([*rows]))[1].name == "Tom"
    assert "<td" in rows._repr_html_()


def test_no_rows_still_have_their_columns():
    rows = lode.parse("r(a, b)").query("r(?x, ?y), r(?y, ?x)", told=True)
    assert not rows and rows == [] and [*rows] == [] and pickle.loads(pickle.dumps(rows)).columns == ["x", "y"]
    assert pd.DataFrame(rows).to_dict("list") == {"x": [], "y": []}


def test_a_decimal_that_no_float_can_hold_stays_one():
    assert cells(lode.parse("n(a, 0.12345678901234567891)"), "n(a, ?n)", told=True) == [
        Decimal("0.12345678901234567891")
    ]


def test_a_runaway_query_heeds_the_time_out():
    kb = lode.parse("; ".join(f"A(e{number})" for number in range(200)), timeout=0.2)
    with pytest.raises(lode.LimitError, match="the query was stopped"):
        kb.query("SELECT * { ?a a :A . ?b a :A . ?c a :A . ?d a :A }", told=True)
