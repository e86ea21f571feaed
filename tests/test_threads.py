"""Threads that share a knowledge base get the answers that one thread gets."""

import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest

import lode_rdf as lode
from lode_rdf.logic.facts import Nodes

TEXT = "; ".join(
    [
        "Stop ⊑ ∃next.Stop; Trans(next); Last ≡ ∀road.⊥; road : Stop → Stop; size : Stop → Integer",
        *(f"Stop(s{n}); Zone{n % 7}(s{n}); road(s{n}, s{n + 1}); size(s{n}, {n % 9})" for n in range(40)),
    ]
)
SMALL = "Cat ⊑ ∃eats.Fish; Cat ⊥ Fish; Cat(tom); Fish(wanda); age(tom, 3)"


def concept(n):
    return f"∃road.(Zone{n % 7} ⊓ ∃next.∃next.Stop) ⊔ ∃road⁻.∃size.{{0{n % 11}, {n + 100}}} ⊔ Last"


OPERATIONS = {
    "ask": (TEXT, lambda kb, n: kb.ask(f"({concept(n)})(s{n % 13})", engine="expansion")),
    "find": (TEXT, lambda kb, n: kb.find(concept(n), engine="expansion")),
    "closed": (TEXT, lambda kb, n: [kb.find(each, closed=True) for each in (concept(n), "Integer", "size")]),
    "why": (TEXT, lambda kb, n: kb.expansion(full=True).why(kb[f"Stop(s{40 - n % 2})"])),
    "course": (TEXT, lambda kb, n: set((kb.contract() if n % 2 else kb.expand()).assertions)),
    "interpretation": (TEXT, lambda kb, n: kb.as_model().evaluate(concept(n))),
    "models": (SMALL, lambda kb, n: str(kb.countermodel(f"age(tom, {n})"))),
    "smallest model": (SMALL, lambda kb, n: str(kb.find_model(max_size=1 + n % 3))),
    "grounds": (TEXT, lambda kb, n: [*kb.closed_world().grounds(kb[f"({concept(n)})(s{n % 13})"])]),
    "unused": (TEXT, lambda kb, n: (kb.find(concept(n), engine="expansion"), kb.expansion(full=True).unused)),
    "own shapes": (SMALL, lambda kb, n: str(kb.validate(shapes=kb.shapes(complete=n % 2 == 0)))),
    "validate": (SMALL, lambda kb, n: str(kb.validate(complete=n % 2 == 0))),
    "save": (TEXT, lambda kb, n: kb.serialize(["lode", "turtle"][n % 2])),
}


@pytest.fixture(autouse=True)
def _frequent_switches():
    usual = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    yield
    sys.setswitchinterval(usual)


@pytest.mark.parametrize(("text", "operation"), OPERATIONS.values(), ids=OPERATIONS)
def test_an_operation_gives_each_thread_what_it_gives_alone(text, operation):
    expected = [operation(lode.parse(text), n) for n in range(16)]
    kb = lode.parse(text)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda n: operation(kb, n), range(16))) == expected
    assert len(set(kb.warnings)) == len(kb.warnings)


@pytest.mark.parametrize("engine", ["hermit", "pellet"])
def test_a_reasoner_gives_each_thread_what_it_gives_alone(engine):
    def operation(kb, n):
        answer = kb.ask(f"(∃age.Integer[> {n % 6}])(tom)", engine=engine)
        others = kb.classify, kb.check, kb.compare, partial(kb.find, "¬Cat"), partial(kb.explain, "¬Cat(wanda)")
        return answer, str(others[n % len(others)](engine=engine))

    alone, shared = lode.parse(SMALL), lode.parse(SMALL)
    expected = [operation(alone, n) for n in range(12)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(partial(operation, shared), range(12))) == expected


@pytest.mark.parametrize("options", [{"engine": "expansion"}, {"closed": True}])
def test_a_question_sees_all_of_a_tell_or_none(options):
    kb = lode.parse("Left(l); Right(r); Left ⊑ Shoe; Right ⊑ Shoe")

    def work(n):
        kb.tell(f"Left(l{n})", f"Right(r{n})")
        assert kb.copy().serialize().count("Left(") >= 2
        assert kb.ask(f"Shoe(r{n})", **options)
        return len(kb.find("Shoe", **options))

    with ThreadPoolExecutor(4) as pool:
        assert all(count % 2 == 0 for count in pool.map(work, range(40)))
    assert len(kb.assertions) == 82


def test_two_knowledge_bases_can_be_told_each_other_at_once():
    pair = lode.parse("Cat(tom)"), lode.parse("Dog(rex)")
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda n: pair[n % 2].tell(pair[1 - n % 2]), range(200), timeout=60))
    assert set(pair[0]) == set(pair[1])


def test_a_vocabulary_that_was_lent_does_not_change():
    kb = lode.parse("Cat(tom)")
    lent = kb.vocabulary
    words = lent.words()
    kb.tell("Dog(rex)")
    assert lent.words() == words
    assert sorted(kb.vocabulary.words()) == ["Cat", "Dog", "rex", "tom"]


def test_shared_nodes_give_each_node_one_id():
    nodes, wanted = Nodes(), [*map(lode.Anonymous, range(3000))]
    with ThreadPoolExecutor(4) as pool:
        for ids in pool.map(lambda _: [*map(nodes.intern, wanted)], range(4)):
            assert [nodes[each] for each in ids] == wanted
    assert len(nodes) == len(wanted)
