"""Questions added to compiled clauses, against the plain way."""

import pytest
from generators.knowledge import (
    ATTRIBUTES,
    ENTITIES,
)
from reasoner.comparing import (
    compared_answers,
    consistent,
    has,
    until_reached,
)

from lode_rdf.logic.concepts import (
    HasSelf,
    OneOf,
    Some,
    intersection,
    union,
)
from lode_rdf.logic.expression import walk
from lode_rdf.logic.names import (
    BUILT_IN_PROPERTIES,
    Attribute,
)
from lode_rdf.logic.statements import (
    Assertion,
    Inclusion,
    Instance,
    Key,
    Rule,
)
from lode_rdf.reasoner.encoding import theory

CONSTRUCTS = {"data": Attribute, "nominals": OneOf, "self": HasSelf, "keys": Key, "rules": Rule}


def compare_questions(seed, feature, requests):
    def compare(knowledge):
        def about_values():
            ranges = dict.fromkeys(knowledge.data_range() for _ in range(2))
            return Some(ATTRIBUTES[0], knowledge.pick([intersection, union])(ranges))

        def about_entities():
            return knowledge.etype() & OneOf(knowledge.random.sample(ENTITIES, knowledge.random.randint(1, 2)))

        # The same sort of concept is told and asked about, since an engine may confuse the two.
        sort = {"data": about_values, "nominals": about_entities}.get(feature, knowledge.concept)
        etype = knowledge.etype()
        definition = [
            Inclusion(etype, concept := sort()),
            Inclusion(concept, etype),
            Instance(etype, knowledge.entity()),
        ]
        reasoner, told = consistent([*definition, *knowledge.statements(5)])
        special = {"keys": knowledge.key, "rules": knowledge.rule}.get(feature, knowledge.question)
        questions = [Inclusion(etype, sort()), Instance(sort(), knowledge.entity()), special(), special()]
        questions += [Inclusion(sort(), etype), knowledge.question(), *map(knowledge.question_near, [told] * 3)]
        requests.clear()
        answers = compared_answers(reasoner, told, questions)
        is_on_both_sides = has(CONSTRUCTS[feature], told) and has(CONSTRUCTS[feature], answers)
        return is_on_both_sides and "admits_assertions" in requests and len(set(answers.values())) > 1

    until_reached(seed, compare, focus=[feature])


@pytest.mark.oracle(seeds=2)
@pytest.mark.parametrize("feature", CONSTRUCTS)
def test_questions_on_the_warm_tableau(seed, feature, requests):
    compare_questions(seed, feature, requests)


@pytest.mark.parametrize("feature", ["data", "nominals"])
def test_the_comparison_notices_a_tableau_that_is_kept_warm_for_too_much(feature, requests, monkeypatch):
    def fits(statement):
        return isinstance(statement, Assertion) and BUILT_IN_PROPERTIES.isdisjoint(walk(statement))

    monkeypatch.setattr(theory, "_fits_warm_tableau", fits)
    with pytest.raises(AssertionError, match="⊨"):
        for seed in range(40):
            compare_questions(seed, feature, requests)
