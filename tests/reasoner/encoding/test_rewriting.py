"""What is sent in other forms and under other names, against the plain way."""

from itertools import product

import pytest
from generators.knowledge import (
    ATOMS,
    COMPOSITE,
    ENTITIES,
    ETYPES,
    FEATURES,
    PROPERTIES,
)
from reasoner.comparing import (
    NAMED,
    TRANSITIVE,
    compared_answers,
    consistent,
    expected_answer,
    until_reached,
)

import lode_rdf as lode
from lode_rdf.logic.concepts import (
    AtMost,
    HasValue,
    OneOf,
    Some,
)
from lode_rdf.logic.names import (
    TOP,
    UNIVERSAL,
    Anonymous,
    Inverse,
)
from lode_rdf.logic.statements import (
    DisjointUnion,
    Inclusion,
    Instance,
    Link,
    NegativeRelation,
    Relation,
    SubProperty,
)
from lode_rdf.reasoner.encoding import translation


@pytest.mark.oracle(seeds=3)
def test_rewritings(seed):
    def compare(knowledge):
        entity, other = knowledge.entity(), knowledge.entity()
        rewritten = [
            DisjointUnion(knowledge.etype(), knowledge.random.sample(ETYPES, 2)),
            knowledge.pick([Relation, NegativeRelation])(Inverse(knowledge.pick(PROPERTIES)), entity, other),
            NegativeRelation(knowledge.attribute(), entity, knowledge.value()),
            Inclusion(knowledge.etype(), HasValue(knowledge.attribute(), knowledge.value())),
            SubProperty(knowledge.role(), UNIVERSAL),
            Link(knowledge.pick(PROPERTIES), knowledge.etype(), knowledge.etype()),
        ]
        chosen = knowledge.random.sample(rewritten, 3)
        reasoner, told = consistent([*(others := knowledge.statements(5)), *chosen])
        questions = [*knowledge.random.sample(ATOMS, 4), *(knowledge.question_near(told) for _ in range(4))]
        answers = compared_answers(reasoner, told, questions)
        return any(answer != expected_answer([*others, *NAMED], question) for question, answer in answers.items())

    until_reached(seed, compare)


@pytest.mark.oracle(seeds=2)
def test_anonymous_entities_under_names(seed):
    def compare(knowledge):
        def unnamed():
            return knowledge.pick([Anonymous(1), Anonymous(2)])

        links = [Relation(knowledge.role(), knowledge.entity(), unnamed()) for _ in range(3)]
        members = [Instance(knowledge.concept(1), unnamed()) for _ in range(2)]
        reasoner, told = consistent([*(others := knowledge.statements(5)), *links, *members], unique_names=True)
        questions = [
            Instance(Some(link.property, each.concept), link.subject) for link, each in product(links, members)
        ]
        answers = compared_answers(reasoner, told, [*questions, knowledge.question_near(others)])
        return "yes" in answers.values() and "unknown" in answers.values()

    until_reached(seed, compare)


@pytest.mark.oracle(seeds=3)
def test_chains_in_concepts(seed):
    def compare(knowledge):
        reasoner, told = consistent([*(others := knowledge.statements()), TRANSITIVE])
        far = Some(COMPOSITE, Some(COMPOSITE, filler := knowledge.concept(1)))
        questions = [Inclusion(far, Some(COMPOSITE, filler)), *(knowledge.question_near(told) for _ in range(5))]
        answers = compared_answers(reasoner, told, questions)
        return any(answer != expected_answer(others, question) for question, answer in answers.items())

    until_reached(seed, compare, FEATURES - {"keys", "rules"}, ["chains"])


@pytest.mark.oracle(seeds=3)
def test_unique_names_by_serial_numbers(seed, monkeypatch):
    monkeypatch.setattr(translation, "_MOST_PAIRWISE", 0)

    def compare(knowledge):
        reasoner, told = consistent(statements := knowledge.statements(), unique_names=True)
        counts = (Instance(AtMost(1, knowledge.simple_role(), TOP), each) for each in ENTITIES)
        questions = [*counts, Instance(OneOf(ENTITIES[:2]), ENTITIES[2]), knowledge.question_near(told)]
        answers = compared_answers(reasoner, told, questions)
        return any(answer != expected_answer(statements, question) for question, answer in answers.items())

    until_reached(seed, compare, focus=["counting", "nominals"])


@pytest.mark.parametrize("engine", ["hermit", "pellet"])
def test_operands_that_rewriting_makes_equal_are_still_disjoint(engine):
    assert not lode.parse("∃size.{1} ⊥ ∃size.{01}; size(box, 1)").is_consistent(engine=engine)
