"""Each rule on small examples, with plain pySHACL as a second opinion."""

import pytest
from shapes.plain import PREFIXES, checked, found, found_by_pyshacl
from shorthand import ontology

import lode_rdf as lode
from lode_rdf.shapes import validate

SAILS = "sails : Captain → Ship; "

IN_THE_NOTATION = {
    SAILS + "length : Ship → Real; Captain(ann); Ship(tern); sails(ann, tern); length(tern, 30)": "",
    "Captain(ann); sails(ann, tern)": "no-etype tern",
    "⊤(tern)": "no-etype tern",
    "Ship(tern); Bird(tern)": "many-etypes tern",
    "Ferry ⊑ Ship; Ferry ⊑ Transport; Ship(f); Transport(f); Ferry(f); Ship(g); Transport(g)": "many-etypes g",
    "Ship ≡ Vessel; Ship(tern); Vessel(tern)": "",
    SAILS + "Captain(ann); Raft(log); rows(ann, log)": "unknown-etype log, unknown-property ann",
    SAILS + "Ship(tern); Ship(gull); sails(tern, gull)": "wrong-source tern",
    SAILS + "Captain(ann); Captain(bo); sails(ann, bo)": "wrong-target ann",
    SAILS + "Admiral ≡ Captain ⊓ Old; Ship ≡ Tug ⊔ Ferry; Admiral(ann); Tug(t); sails(ann, t)": "",
    SAILS + "steers ⊑ sails; Ship(tern); steers(tern, tern)": "wrong-source tern",
    SAILS + 'Captain(ann); ann = skipper; Ship(tern); sails(skipper, tern); @note tern rdfs:comment "old"': "",
    SAILS + "(Captain ⊓ ¬Ship)(ann); Ship(tern); sails(ann, tern)": "",
    "tows : Tug → Ship; tows : Ship → Dinghy; Ship(s); Ship(t); tows(s, t)": "wrong-target s",
    "tows : Tug → Ship; tows : Ship → Dinghy; Tug ⊑ Ship; Tug(t); Ship(s); Dinghy(d); tows(t, s); tows(t, d)": "",
    'length : Ship → Length; Length(30m); Ship(s); Ship(t); length(s, 30m); length(t, "long")': "wrong-target t",
    "length : Ship → Length; Weight(9t); Ship(s); Ship(t); length(s, 30,5m); length(t, 9t)": "wrong-target t",
    'Date("soon")': "bad-value soon",
}
IN_TURTLE = {
    ':tern a :Ship ; :built "1901-01-01T00:00:00"^^xsd:date .': "bad-value tern",
    ':tern a :Ship ; :from :oslo . :gull a :Ship ; :from :oslo . :auk a :Ship ; :from "Oslo" . :oslo a :Port .': (
        "mixed-property auk"
    ),
    ':from a owl:ObjectProperty . :auk a :Ship ; :from "Oslo" .': "mixed-property auk",
    ':from rdfs:range :Port ; a owl:ObjectProperty . :auk a :Port ; :from "Oslo" .': "wrong-target auk",
    ":length a owl:DatatypeProperty ; rdfs:range xsd:int . :Ship a owl:Class . :auk a :Ship ; :length :auk .": (
        "wrong-target auk"
    ),
    ":has rdfs:domain :Port ; rdfs:range :Crane, :Quay . :oslo a :Port ; :has :q . :q a :Quay .": "",
    ":has rdfs:range [ owl:unionOf (:Crane :Port) ] . :Quay a owl:Class . :p a :Port ; :has :p, :q . :q a :Quay .": (
        "wrong-target p"
    ),
    ":lonely a owl:NamedIndividual .": "no-etype lonely",
    ':thirty a xsd:int, :Figure ; :unit "m" .': "link-from-value thirty",
    ':Ship a owl:Class, :Category ; rdfs:subClassOf :Vessel ; :code "S" . :code rdfs:domain :Category .': "",
    # The names of the schema, and RDF's own nodes, have the types that RDFS and OWL give them
    ":tag rdfs:domain owl:Class ; a owl:ObjectProperty . :Tag a owl:Class . :Tag :tag :t . :t a :Tag .": "",
    ":of a owl:ObjectProperty ; rdfs:domain rdf:Property ; rdfs:range rdfs:Class . :of :of :A . :A a owl:Class .": "",
    ":of a owl:ObjectProperty ; rdfs:range :Ship . :Ship a owl:Class . :t a :Ship ; :of :Ship .": "wrong-target t",
    ":of a owl:ObjectProperty ; rdfs:range owl:Class . :Ship a owl:Class . :t a :Ship ; :of :t .": "wrong-target t",
    ":Ship a owl:Class, owl:NamedIndividual ; owl:sameAs <urn:x:Boat> .": "",
    ":tern a :Ship ; :measures xsd:int ; :calls (:oslo :bergen) ; :owes () .": "",
    ':claim a rdf:Statement ; rdf:subject :tern ; :by "Kim" . :thing a rdfs:Resource ; :by "Kim" .': "no-etype thing",
    ":on rdfs:domain rdfs:Resource ; rdfs:range rdfs:Resource . :Ship a owl:Class . :tern a :Ship ; :on :tern .": "",
    ':on rdfs:domain :Ship ; rdfs:range rdfs:Resource . :tern a :Ship ; :on "sea" .': "",
    # The ETG's own conditions
    ":unit a owl:DatatypeProperty ; rdfs:domain xsd:int .": "link-from-value unit",
    ":from a owl:ObjectProperty ; rdfs:range xsd:string .": "wrong-target from",
    ":length a owl:DatatypeProperty ; rdfs:range :Ship . :Ship a owl:Class .": "wrong-target length",
    ":from rdfs:range :Port, xsd:string . :Port a owl:Class .": "mixed-property from",
    ":Length a owl:Class, rdfs:Datatype .": "many-etypes Length",
}
IF_COMPLETE = {
    "Ship ⊑ ∃flag.Country; Ship(s); Ship(t); flag(t, no); Country(no)": "missing s",
    "Ship ⊑ =2 mast.⊤; Ship(s); Mast(m); mast(s, m)": "missing s",
    "Ship ⊑ ∃home.{oslo}; Port(oslo); Port(bergen); Ship(s); Ship(t); home(s, oslo); home(t, bergen)": "missing t",
    "Ship ⊑ ∃crew.∃age.Integer[≥ 18]; Ship(s); Ship(t); P(a); P(b); crew(s, a); crew(t, b); age(a, 9); age(b, 30)": (
        "missing s"
    ),
    "Func(flag); Ship(s); Country(a); Country(b); flag(s, a); flag(s, b)": "too-many s",
    "Func(flag); Ship(s); Country(a); flag(s, a); flag(s, b); a = b": "",
    "InvFunc(mast); Ship(s); Ship(t); Mast(m); mast(s, m); mast(t, m)": "too-many m",
    "Key(Ship, code); Tug ⊑ Ship; Ship(s); Tug(t); Port(p); code(s, 1); code(t, 1); code(p, 1)": (
        "duplicate-key s, duplicate-key t"
    ),
    "Key(Ship, code, year); Ship(s); Ship(t); code(s, 1); code(t, 1); year(s, 1901); year(t, 1902)": "",
}


def pairs(answer):
    return {tuple(each.split()) for each in answer.split(", ") if each}


@pytest.mark.parametrize(("text", "answer"), IN_THE_NOTATION.items())
def test_in_the_notation(text, answer):
    told = ontology(text.replace("; @", "\n@"))
    assert found(told) == found_by_pyshacl(told) == pairs(answer)


@pytest.mark.parametrize(("text", "answer"), IN_TURTLE.items())
def test_in_turtle(text, answer):
    told = lode.parse(PREFIXES + text).closure
    assert found(told) == found_by_pyshacl(told) == pairs(answer)


@pytest.mark.parametrize(("text", "answer"), IF_COMPLETE.items())
def test_only_a_complete_graph_is_counted(text, answer):
    told = ontology(text)
    assert checked(told).conforms
    assert found(told, complete=True) == found_by_pyshacl(told, complete=True) == pairs(answer)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Domain(sails, ∃holds.Licence); Captain(a); sails(a, a)", "Domain(sails, ∃holds.Licence)"),
        ('code : Ship → String[xsd:pattern "[A-"]; Ship(s); code(s, "AB")', "only the types"),
        ("Ship ⊑ ∃mast.Mast ⊔ ∃engine.Engine; Ship(s)", "Ship ⊑ ∃mast.Mast ⊔ ∃engine.Engine"),
    ],
)
def test_what_is_not_checked_is_named(text, words):
    warnings = []
    validation = validate(ontology(text), complete=True, warn=warnings.append)
    assert {each.rule for each in validation.violations} <= {"unknown-etype"}
    assert words in " ".join(warnings)


def test_a_deep_hierarchy_and_a_wide_union():
    deep = [f"A{level + 1} ⊑ A{level}" for level in range(5000)]
    wide = " ⊔ ".join(f"B{index}" for index in range(5000))
    told = ontology("\n".join([*deep, f"r : A0 → {wide}", "A5000(a); A7(a); B4999(b); r(a, b); r(b, a)"]))
    assert found(told) == {("wrong-source", "b")}
