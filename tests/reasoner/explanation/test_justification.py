"""Reasons suffice and are minimal, as the plain way judges."""

from itertools import combinations, permutations

import plain_hermit as plain
import pytest
from generators.knowledge import (
    ATOMS,
    ENTITIES,
    ETYPES,
    declared,
)
from reasoner.comparing import (
    NAMED,
    assert_minimal_reason,
    consistent,
    has,
    require_plain,
    shown,
    until_reached,
)

from lode_rdf.logic.concepts import (
    Not,
    Some,
)
from lode_rdf.logic.core import premises_of, signature
from lode_rdf.logic.locality import module
from lode_rdf.logic.names import (
    BOTTOM,
)
from lode_rdf.logic.statements import (
    Different,
    Disjointness,
    Inclusion,
    Instance,
    Link,
)
from lode_rdf.reasoner.explanation import justification
from lode_rdf.reasoner.reasoner import Reasoner


@pytest.mark.oracle(seeds=2)
def test_told_paths(seed, requests):
    def compare(knowledge):
        steps = [Inclusion(*knowledge.random.sample(ETYPES, 2)) for _ in range(4)]
        reasoner, told = consistent([*steps, *knowledge.statements(3)])
        reached = False
        for question in (Inclusion(*pair) for pair in permutations(ETYPES, 2)):
            if plain.entails(steps, question):
                requests.clear()
                (reason,) = reasoner.explain(question)
                assert "is_consistent" not in requests
                assert set(reason.statements) <= set(told)
                assert_minimal_reason(reason.statements, question)
                reached |= len(reason.statements) > 1
        return reached

    until_reached(seed, compare)


@pytest.mark.oracle(seeds=4)
def test_locality_modules(seed):
    def compare(knowledge):
        reasoner, told = consistent(statements := knowledge.statements(9))
        reached = False
        for question in [knowledge.question_near(told) for _ in range(5)] + knowledge.random.sample(ATOMS[:12], 3):
            if isinstance(question, Inclusion | Instance) and plain.entails(told, question):
                kept = [
                    each for premise in module(premises_of(statements), signature([question])) for each in premise.told
                ]
                assert plain.entails([*kept, *NAMED], question), shown(told, question)
                (reason,) = reasoner.explain(question)
                if question not in told:
                    assert_minimal_reason(reason.statements, question)
                    reached |= bool(reason.statements) and len(kept) < len(set(statements))
        return reached

    until_reached(seed, compare)


@pytest.mark.oracle(seeds=4)
def test_reasons_for_an_inconsistency(seed, monkeypatch):
    monkeypatch.setattr(justification, "_AT_ONCE", 1)  # so that the search starts from neighbourhoods

    def compare(knowledge):
        require_plain(told := knowledge.statements(10))
        if plain.is_consistent([*told, Different(ENTITIES)]):
            return False
        (reason,) = Reasoner(declared(told), unique_names=True, timeout=60, warn=pytest.fail).explain()
        names = [Different(ENTITIES)] if reason.unique_names else NAMED
        assert not plain.is_consistent([*reason.statements, *names]), shown(told)
        for fewer in combinations(reason.statements, len(reason.statements) - 1):
            assert has(Link, reason.statements) or plain.is_consistent(fewer), shown(told)
        return len(reason.statements) > 1

    until_reached(seed, compare, focus=["nominals", "rules"])


@pytest.mark.oracle(seeds=2)
def test_root_causes(seed):
    def compare(knowledge):
        first, second, third = knowledge.random.sample(ETYPES, 3)
        filler = knowledge.concept(1)
        trouble = [Inclusion(first, filler), Inclusion(first, Not(filler) | third), Disjointness((first, third))]
        needing = Inclusion(second, knowledge.pick([first, Some(knowledge.role(), first)]))
        reasoner, told = consistent([*trouble, needing, *knowledge.statements(4)])
        diagnosis = reasoner.check()
        assert diagnosis.unsatisfiable == [each for each in ETYPES if plain.answer(told, each) == "no"], shown(told)
        for root, reason in diagnosis.roots.items():
            assert_minimal_reason(reason.statements, Inclusion(root, BOTTOM))
        for etype, roots in diagnosis.derived.items():
            assert roots and set(roots) <= set(diagnosis.roots), shown(told, etype)
        return diagnosis.derived

    until_reached(seed, compare)
