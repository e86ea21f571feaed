from pathlib import Path

import plain_hermit
import pytest
from generators.knowledge import ENTITIES, ETYPES, PROPERTIES, Knowledge, declared
from generators.redrawing import assume, redrawn

import lode_rdf as lode
from lode_rdf.logic.core import signature

ZOO = """@ontology <urn:zoo>
@prefix skos: <http://www.w3.org/2004/02/skos/core#>
Kitten ⊑ Cat; Cat ⊑ Pet @[source Anonymous#1]; Pet ⊑ ∃eats.Food; Oak ⊑ Tree; Oak(old); @etype Lonely
@note Pet skos:definition "kept at home" @[rdfs:comment "roughly"]; @note Pet rdfs:seeAlso Tree
@note skos:definition rdfs:label "definition"; @note Anonymous#1 rdfs:label "a book"; @note Tree rdfs:label "tree"
"""


def lines(kb):
    return [line for line in kb.serialize().splitlines() if line and not line.startswith(("#", "@prefix"))]


def test_a_module_has_its_annotations_and_no_others():
    assert lines(lode.parse(ZOO).extract("Cat", "Lonely", assertions=False)) == [
        "Cat ⊑ Pet @[source Anonymous#1]",
        "@etype Lonely",
        "Pet ⊑ ∃eats.Food",
        '@note Anonymous#1 rdfs:label "a book"',
        "@note Pet rdfs:seeAlso Tree",
        '@note Pet skos:definition "kept at home" @[rdfs:comment "roughly"]',
        '@note skos:definition rdfs:label "definition"',
    ]


@pytest.mark.parametrize(
    ("method", "expected"),
    [
        ("bottom", "Cat ⊑ Pet; Pet ⊑ ∃eats.Food; Oak ⊑ Tree; Oak(old)"),
        ("top", "Kitten ⊑ Cat; Cat ⊑ Pet"),
        ("star", "Cat ⊑ Pet"),
    ],
)
def test_the_methods(method, expected):
    assert "; ".join(map(str, lode.parse(ZOO).extract("Cat", "Pet", method=method))) == expected


def test_a_name_that_no_statement_needs_is_declared():
    assert lines(lode.parse(ZOO).extract("Food", assertions=False)) == ["@etype Food"]


@pytest.mark.parametrize(
    ("names", "method", "message"),
    [([], "bottom", "at least one"), (["Cta"], "bottom", "did you mean Cat"), (["Cat"], "BOT", "no method")],
)
def test_refusals(names, method, message):
    with pytest.raises(lode.LodeError, match=message):
        lode.parse(ZOO).extract(*names, method=method)


@pytest.mark.oracle(seeds=3)
@pytest.mark.parametrize("method", ["bottom", "top", "star"])
@redrawn
def test_a_module_answers_as_the_whole_does(seed, method):
    knowledge = Knowledge(seed, ["inverses", "counting", "nominals", "traits", "equality"])
    told = knowledge.statements(8)
    names = [*knowledge.random.sample(ETYPES, 2), knowledge.pick(PROPERTIES), *ENTITIES]
    module = lode.KnowledgeBase.holding(declared(told)).extract(*names, method=method).statements
    assume(len(module) < len(set(told)) and plain_hermit.is_consistent(told))
    drawn = (knowledge.statement() for _ in range(300))
    questions = [each for each in drawn if set(signature([each])) <= set(names) and each not in told][:12]
    answers = [plain_hermit.answer(told, each) for each in questions]
    assume(answers != [plain_hermit.answer([], each) for each in questions])
    assert [plain_hermit.answer(module, each) for each in questions] == answers


def test_imports_are_merged_and_extracted_from(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    base = '@ontology <urn:base>\n@import <urn:gone>\n@about rdfs:label "base"\nPet ⊑ Animal; Pet(Anonymous#1)\n'
    Path("base.lode").write_text(base, "utf-8")
    top = '@ontology <urn:top>\n@import <urn:base>\n@about rdfs:label "top"\nCat ⊑ Pet; Cat(Anonymous#1)\n'
    Path("top.lode").write_text(top, "utf-8")
    kb = lode.load("top.lode")
    assert lines(kb.merge_imports()) == [
        *("@ontology <urn:top>", "@import <urn:gone>", '@about rdfs:label "top"'),
        *("Cat ⊑ Pet", "Pet ⊑ Animal", "Cat(Anonymous#1)", "Pet(Anonymous#2)"),
    ]
    assert lines(kb.extract("Cat", assertions=False)) == ["Cat ⊑ Pet", "Pet ⊑ Animal"]
