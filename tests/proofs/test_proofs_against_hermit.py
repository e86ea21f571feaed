"""The search and the checker on whole generated knowledge bases, with an unmodified HermiT as the judge."""

import plain_hermit
import pytest
from generators.knowledge import ENTITIES, FEATURES, Knowledge
from generators.redrawing import assume, redrawn
from generators.terminology import Terminology

from lode_rdf import limited
from lode_rdf.engine.reasons import Explanation
from lode_rdf.logic.answer import Answer
from lode_rdf.logic.core import lowered
from lode_rdf.logic.names import Concept
from lode_rdf.logic.statements import Assertion, Chain, Different, Equivalence
from lode_rdf.proofs import GaveUpError, prove


def has_proof(told, question, answer, *, unique_names, is_expected):
    """A search for what does not follow may go on to its bound, so that is kept low."""
    try:
        with limited(**{} if is_expected else {"proof_search": 10_000}):
            return bool(prove(Explanation(question, tuple(told), answer=answer, unique_names=unique_names)))
    except GaveUpError as error:
        assert "checker" not in error.cause, str(error)
        return False


def is_provable(told, question, answer):
    if isinstance(question, Concept):
        return plain_hermit.answer(told, question) == "no"
    if answer is Answer.YES:
        return plain_hermit.entails(told, question)
    return not plain_hermit.is_consistent([*told, question])


def drawn(knowledge, count):
    """The plain HermiT does not show keys and rules the links that chains imply, so these are never drawn together."""
    told = list(dict.fromkeys(knowledge.statements(count)))
    forms = [form for form, _ in lowered(told)]
    assume(not any(isinstance(each, Chain) for each in forms) or not {"keys", "rules"} & knowledge.features)
    return told


def claims(knowledge, told):
    for question in (each for _ in range(3) for each in (knowledge.question(), knowledge.question_near(told))):
        if not isinstance(question, Concept):
            yield question, Answer.YES
        if isinstance(question, Concept | Assertion):
            yield question, Answer.NO


@pytest.mark.oracle(seeds=8)
@pytest.mark.parametrize("features", [(), FEATURES], ids=["ALC", "all"])
@redrawn
def test_a_proof_is_found_exactly_where_hermit_says_yes(seed, features):
    knowledge, unique_names = Knowledge(seed, features), seed % 4 == 0
    told = drawn(knowledge, 8)
    judged = [*told, *[Different(ENTITIES)] * unique_names]
    assume(plain_hermit.is_consistent(judged))
    assert not has_proof(told, None, Answer.YES, unique_names=unique_names, is_expected=False)
    verdicts = {claim: is_provable(judged, *claim) for claim in claims(knowledge, told)}
    assume(len({*verdicts.values()}) == 2)
    for (question, answer), expected in verdicts.items():
        found = has_proof(told, question, answer, unique_names=unique_names, is_expected=expected)
        assert found == expected, "\n".join(map(str, [f"{question}: {answer}, of", *judged]))


@pytest.mark.oracle(seeds=6)
@pytest.mark.parametrize("features", [(), FEATURES], ids=["ALC", "all"])
@redrawn
def test_an_inconsistency_is_proved_from_the_statement_that_brings_it(seed, features):
    told = drawn(Knowledge(seed, features), 16)
    assume(not plain_hermit.is_consistent(told))
    while not plain_hermit.is_consistent(told[:-1]):
        told.pop()
    assert has_proof(told, None, Answer.YES, unique_names=False, is_expected=True), "\n".join(map(str, told))
    assert not has_proof(told[:-1], None, Answer.YES, unique_names=False, is_expected=False)


@pytest.mark.oracle(seeds=6)
@redrawn
def test_unfolding_proves_only_what_hermit_does(seed):
    terminology = Terminology(seed, ["counting"])
    told = [each for each in terminology.definitions() if isinstance(each, Equivalence)]
    unfolded = 0
    for question in dict.fromkeys(terminology.class_axiom() for _ in range(4)):
        expected = plain_hermit.entails(told, question)
        assert has_proof(told, question, Answer.YES, unique_names=False, is_expected=expected) == expected, question
        steps = prove(Explanation(question, tuple(told))).steps if expected else ()
        unfolded += any(step.rule == "unfold" and isinstance(step.statements[0], Equivalence) for step in steps)
    assume(unfolded)
