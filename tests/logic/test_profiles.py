"""The OWL 2 profiles. scripts/profiles compares them with the OWL API's checker too."""

import pytest
from generators.ontologies import generated
from generators.profiles import near_the_profiles
from generators.redrawing import assume, redrawn

import lode_rdf as lode
from lode_rdf.logic.profiles import checking

ALL = "DL EL QL RL"
TURTLE = """@prefix : <urn:x:> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
"""


@pytest.mark.parametrize(
    ("text", "within"),
    [
        ("", ALL),
        ('A ⊑ B; A ⊥ C; r ⊑ s; r : A → B; A(a); r(a, b); n(a, 1); t(a, "x"@en); a ≠ b', ALL),
        ("A(a); @note A owl:deprecated true\n@note A rdfs:comment 2020-01-01\n@dtype Date\nLength(1,85m)", ALL),
        ("A ⊑ ∃r.B", "DL EL QL"),
        ("A ⊑ ∃r.(B ⊓ C)", "DL EL"),
        ("∃r.B ⊑ A", "DL EL RL"),
        ("∃r⁻ ⊑ A", "DL QL RL"),
        ("A ⊑ ¬B", "DL QL RL"),
        ("A ⊔ B ⊑ ∀r.C ⊓ ≤1 s.D", "DL RL"),
        ("A ⊑ ≤2 r", "DL"),
        ("A ⊑ ⊤", "DL EL QL"),
        ("⊤(a)", "DL EL QL"),
        ("A ≡ B ⊓ ∃r.{a}", "DL EL RL"),
        ("A ⊑ {a}", "DL EL"),
        ("{a, b} ⊥ ∃r.A", "DL RL"),
        ("(∃r.A)(a)", "DL EL"),
        ("r : A → B; r : C → B", "DL"),
        ("Trans(r); r ∘ s ⊑ t; a = b; Key(A, s)", "DL EL RL"),
        ("Ref(r)", "DL EL QL"),
        ("Irr(r); Sym(s); Dis(r, s)", "DL QL RL"),
        ("Func(r); r(a, b)", "DL RL"),
        ("Func(n); n(a, 1)", "DL EL RL"),
        ("n(a, true)", "DL RL"),
        ("Range(n, owl:real)", "DL EL QL"),
        ("r ⊑ U; r(a, b)", "DL EL QL"),
        ("Age ≡ Integer", ALL),
        ("Age ≡ Integer; Range(n, Age)", "DL"),
        ("r(a, Anonymous#1); r(Anonymous#1, Anonymous#2); r(Anonymous#1, b)", "DL RL"),
        ("r ∘ s ⊑ t; Range(t, A)", "DL RL"),
        ("r ∘ s ⊑ t; Range(t, A); s ⊑ u; Range(u, A)", "DL EL RL"),
        ("Trans(r); Range(r, A)", "DL EL RL"),
        (
            TURTLE
            + ":A a rdfs:Class ; owl:complementOf :B . :p a rdf:Property . [ a owl:Class ; owl:unionOf (:A :B) ] .",
            "DL",
        ),
        (TURTLE + ":A rdfs:subClassOf [ owl:unionOf (:B) ] .", ALL),
    ],
)
def test_the_grammars(text, within):
    assert lode.parse(text).owl_profiles().within == within.split()


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("Trans(r); r ⊑ s; A ⊑ ≤1 s⁻", "s is not simple"),
        ("r ∘ s ⊑ t; Asym(t)", "t is not simple"),
        ("Trans(r); Dis(r, s)", "r is not simple"),
        ("A ⊑ ∃U.Self", "U is not simple"),
        ("Func(owl:bottomObjectProperty)", "is not simple"),
        ("r ∘ s ⊑ t; t ∘ u ⊑ s", "not regular"),
        ("r ∘ s ∘ r ⊑ s", "only be its first or its last step"),
        ("A ⊑ ∃owl:topDataProperty", "only stand above"),
        ("born(a, 2020-01-01)", "Date is not one of OWL 2's datatypes"),
        ('n(a, "x"^^xsd:integer)', "is not a valid Integer"),
        ('n(a, "1"^^Length)', "has no definition"),
        ('Age ≡ Integer; n(a, "1"^^Age)', "no value can be written with Age"),
        ("Age ≡ Integer; Age ≡ String", "more than one definition"),
        ("Age ≡ Integer ⊔ Old; Old ≡ Age ⊓ Integer", "defined through itself"),
        ("Range(n, String[≥ 1])", "has no facet"),
        ("Age ≡ Integer; Range(n, Age[≥ 1])", "has no facet"),
        ("r(a, b); r(a, 1)", "r is both"),
        ("A ⊑ rdf:List", "reserved"),
        ("rdf:nil : A", "reserved"),
        ("@ontology <http://www.w3.org/2002/07/owl#mine>", "cannot name an ontology"),
        ("a = Anonymous#1", "is anonymous"),
        ("r(Anonymous#1, Anonymous#2); s(Anonymous#2, Anonymous#1)", "do not form a tree"),
        ("r(a, Anonymous#1); r(b, Anonymous#1)", "needs a root"),
        ("Rule(A(?x) → B(?x))", "SWRL"),
        (TURTLE + ":A rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :r ] .", "no meaning"),
        (TURTLE + ":a :p (1 2) .", "no meaning"),
    ],
)
def test_what_is_outside_dl_is_outside_every_profile(text, reason):
    profiles = lode.parse(text).owl_profiles()
    assert profiles.within == []
    assert reason in profiles.outside("DL")[0].reason


def test_a_breach_cites_its_line_and_what_it_rests_on():
    (breach,) = lode.parse("Trans(r)\nr ⊑ s\nFunc(s)").owl_profiles().outside("dl")
    assert str(breach) == "Func(s) (line 3): it needs a simple property, and s is not simple"
    assert [*map(str, breach.because)] == ["Trans(r)", "r ⊑ s"]


def test_imports_count(tmp_path):
    (tmp_path / "base.lode").write_text("A ⊑ B ⊔ C", encoding="utf-8")
    (tmp_path / "main.lode").write_text("@import <base.lode>\nA(a)")
    assert "EL" not in lode.load(tmp_path / "main.lode").owl_profiles()


@pytest.mark.oracle(seeds=10)
@redrawn
def test_only_doubtful_facts_need_checking(seed, monkeypatch):
    ontology = generated(seed, size=60)
    ontology.update(near_the_profiles(seed, size=200))

    def cited():
        return {profile: set(map(str, each)) for profile, each in checking.owl_profiles(ontology).breaches.items()}

    quick = cited()
    assume(any(each.statements[0] in ontology.facts for each in checking.owl_profiles(ontology).outside("EL")))
    monkeypatch.setattr(checking._Checker, "_is_doubtful", lambda *_: True)
    assert quick == cited()
