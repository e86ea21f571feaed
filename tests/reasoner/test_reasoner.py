"""Answers that need no new call to an engine, against the plain way."""

import plain_hermit as plain
import pytest
from generators.knowledge import (
    ENTITIES,
    ETYPES,
    declared,
)
from reasoner.comparing import (
    NAMED,
    compared_answers,
    compared_hierarchy,
    consistent,
    shown,
    until_reached,
)

import lode_rdf as lode
from lode_rdf.logic.statements import (
    Disjointness,
    Instance,
)


@pytest.mark.oracle(seeds=2)
def test_told_statements(seed, requests):
    def compare(knowledge):
        first, second = knowledge.random.sample(ETYPES, 2)
        reasoner, told = consistent(statements := [*knowledge.statements(5), Disjointness((first, second))])
        requests.clear()
        compared_answers(reasoner, told, [*statements, Disjointness((second, first))])
        assert not requests
        # With a repeated operand it compares equal to the told one, and says more.
        return compared_answers(reasoner, told, [Disjointness((first, second, first))])

    until_reached(seed, compare)


@pytest.mark.oracle(seeds=2)
def test_answers_across_tell(seed):
    def compare(knowledge):
        _, statements = consistent(knowledge.statements(9))
        kb = lode.KnowledgeBase.holding(declared([]))
        questions, history = [*statements[3:9:2], *(knowledge.question_near(statements) for _ in range(2))], []
        for end in (3, 6, 9):
            earlier = kb.copy()
            kb.tell(statements[end - 3 : end])
            history.append(compared_answers(kb, told := [*statements[:end], *NAMED], questions))
            members = [each for each in ENTITIES if plain.entails(told, Instance(ETYPES[0], each))]
            assert kb.find(ETYPES[0]) == members, shown(told, ETYPES[0])
            compared_answers(earlier, [*statements[: end - 3], *NAMED], questions[:2])
        compared_hierarchy(kb.classify(), statements, ETYPES)
        return history[0] != history[-1]

    until_reached(seed, compare)
