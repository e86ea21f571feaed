from itertools import combinations
from pathlib import Path

import plain_hermit
import pytest
from generators.knowledge import ETYPES, Knowledge
from generators.redrawing import assume, redrawn

import lode_rdf as lode


def repairs(kb, **options):
    return ["; ".join(map(str, each)) for each in kb.repairs(**options)]


def test_the_smallest_comes_first_and_each_one_works():
    kb = lode.parse("Tram ⊑ Vehicle\nBus ⊑ Vehicle\nVehicle ⊥ Stop\nTram(t)\nStop(t)\nBus(b)\nStop(b)\nBus(c)")
    found = kb.repairs()
    assert [len(each) for each in found] == [1] + [2] * 9
    assert str(found[0]) == "Retract:\n  Vehicle ⊥ Stop    (line 3)"
    for each in found:
        repaired = kb.copy()
        repaired.retract(each)
        assert repaired.is_consistent() and repaired.repairs() == []
    assert kb.repairs(limit=1) == found[:1]


def test_a_repair_makes_every_etype_satisfiable():
    kb = lode.parse("Cat ⊥ Dog\nOdd ⊑ Cat ⊓ Dog\nPup ⊑ Odd\nMix ⊑ Dog ⊓ Cat\nOak ⊑ Tree")
    assert repairs(kb) == ["Cat ⊥ Dog", "Odd ⊑ Cat ⊓ Dog; Mix ⊑ Dog ⊓ Cat"]


def test_the_links_of_a_property_go_together():
    kb = lode.parse("owns : Person → Cat\nowns : Person → Dog\nowns(a, b)\n(¬Person)(a)")
    assert repairs(kb) == ["owns(a, b)", "¬Person(a)", "owns : Person → Cat; owns : Person → Dog"]


def test_unique_names():
    kb = lode.parse("Func(mum)\nmum(a, b)\nmum(a, c)", unique_names=True)
    assert repairs(kb) == ["Func(mum)", "mum(a, b)", "mum(a, c)"]


@pytest.mark.parametrize(
    ("imported", "own", "expected", "warning"),
    [
        ("A ⊥ B; A(x)", "B(x); A(x)", ["B(x)"], None),
        ("A ⊥ B; A(x); B(x)", "¬A(x)", [], "the imports contradict each other"),
        ("A ⊥ B; C ⊑ A ⊓ B", "C ⊑ ¬A; D ⊑ A ⊓ B", ["D ⊑ A ⊓ B"], "the imports alone make unsatisfiable: C"),
        ("C ⊑ ⊥", "A(x)", [], "the imports alone make unsatisfiable: C"),
        ("r : A → B", "r : C → B\nr(x, y)\n¬B(y)", ["r(x, y)", "¬B(y)"], None),
    ],
)
def test_no_imported_statement_is_offered(tmp_path, monkeypatch, imported, own, expected, warning):
    monkeypatch.chdir(tmp_path)
    Path("base.lode").write_text(f"@ontology <urn:base>\n{imported}", "utf-8")
    Path("top.lode").write_text(f"@import <urn:base>\n{own}", "utf-8")
    kb = lode.load("top.lode")
    assert repairs(kb) == expected
    assert [warning in each for each in kb.warnings] == [True] * bool(warning)


@pytest.mark.oracle(seeds=4)
@pytest.mark.parametrize("is_consistent", [False, True])
@redrawn
def test_repairs_are_what_trying_every_subset_finds(seed, is_consistent):
    told = [*dict.fromkeys(Knowledge(seed, ["inverses", "counting", "nominals", "equality"]).statements(7))]
    assume(plain_hermit.is_consistent(told) == is_consistent)
    empty = [each for each in ETYPES if is_consistent and plain_hermit.answer(told, each) == "no"]
    assume(empty or not is_consistent)

    def is_fine(rest):
        return plain_hermit.is_consistent(rest) and all(plain_hermit.answer(rest, each) == "yes" for each in empty)

    expected = []
    for size in range(1, len(told) + 1):
        for gone in map(frozenset, combinations(told, size)):
            if not any(each <= gone for each in expected) and is_fine([each for each in told if each not in gone]):
                expected.append(gone)
    assume(len(expected) > 1)
    kb = lode.KnowledgeBase()
    kb.tell(told)
    assume(not is_consistent or set(kb.check().unsatisfiable) == set(empty))  # or one is in no statement
    found = kb.repairs(limit=None)
    assert set(map(frozenset, found)) == set(expected)
    assert [*map(len, found)] == [*map(len, expected)]
