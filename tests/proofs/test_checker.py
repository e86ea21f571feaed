"""The checker refuses what is not a proof: real proofs that were damaged, and the classic fallacies."""

from dataclasses import replace
from random import Random

import plain_hermit
import pytest
from generators.knowledge import ENTITIES, ETYPES, PROPERTIES, Knowledge
from generators.redrawing import VacuousError, assume, redrawn
from shorthand import ontology, statement

from lode_rdf import limited
from lode_rdf.engine.reasons import Explanation
from lode_rdf.logic.concepts import And, AtLeast, AtMost, Not, Only, Or, Some
from lode_rdf.logic.expression import substitute, walk
from lode_rdf.logic.names import Entity, Etype
from lode_rdf.logic.normal import negation
from lode_rdf.logic.statements import Statement
from lode_rdf.proofs import By, GaveUpError, Step, prove
from lode_rdf.proofs.atoms import NamedWitness, Witness
from lode_rdf.proofs.checker import flaw
from lode_rdf.proofs.implications import Claim
from lode_rdf.proofs.steps import CLOSING, OPENING

DUALS = {And: Or, Or: And, Some: Only, Only: Some, AtLeast: AtMost, AtMost: AtLeast}


def drawn_proof(seed):
    """One with some steps of its own, from statements that are consistent."""
    knowledge = Knowledge(seed)
    told = tuple(dict.fromkeys(knowledge.statements(8)))
    question = knowledge.question_near(told)
    assume(isinstance(question, Statement))
    try:
        with limited(proof_search=5000):
            proof = prove(Explanation(question, told))
    except GaveUpError:
        raise VacuousError from None
    assume(proof.statements and len(proof.steps) >= len(proof.statements) + 3)
    return proof


def is_accepted(proof, steps):
    return flaw(steps, Claim(proof.question), proof.statements, unique_names=False) is None


def swapped(steps, step, **changes):
    return [replace(each, **changes) if each is step else each for each in steps]


def without(steps, gone):
    def renumbered(number):
        return number - (number > gone.number)

    return [
        replace(
            each,
            number=renumbered(each.number),
            premises=tuple(renumbered(x) for x in each.premises if x != gone.number),
        )
        for each in steps
        if each is not gone
    ]


def damaged(steps):
    yield steps[:-1]
    for step in steps:
        if step.rule is By.TOLD:
            continue
        yield swapped(steps, step, rule=By.TOLD, premises=())
        yield swapped(steps, step, rule=By.KEY if step.rule is not By.KEY else By.CHAIN)
        yield swapped(steps, step, premises=(*step.premises, step.number))
        yield swapped(steps, step, depth=step.depth + 1)
        if step.rule in OPENING | CLOSING:
            yield without(steps, step)
        if step.rule in CLOSING:
            yield swapped(steps, step, premises=step.premises[:-2])
        if step is steps[-1] and (denial := negation(step.statements[0])):
            yield swapped(steps, step, statements=(denial,))


@pytest.mark.oracle(seeds=15)
@redrawn
def test_a_damaged_proof_is_rejected(seed):
    proof = drawn_proof(seed)
    assert is_accepted(proof, proof.steps)
    for steps in damaged(proof.steps):
        assert not is_accepted(proof, steps), "\n".join(map(str, [proof, *steps]))
    for left_out in proof.statements:
        fewer = tuple(each for each in proof.statements if each != left_out)
        assert not is_accepted(replace(proof, statements=fewer), proof.steps)


def changed_part(random, part):
    if type(part) in DUALS:
        return DUALS[type(part)](*(getattr(part, field) for field in part.__match_args__))
    if isinstance(part, Not):
        return part.operand
    choices = ETYPES if isinstance(part, Etype) else ENTITIES if isinstance(part, Entity) else PROPERTIES
    return random.choice([*choices, Not(part)] if isinstance(part, Etype) else choices) if part in choices else part


@pytest.mark.oracle(seeds=10)
@redrawn
def test_a_proof_that_was_bent_to_a_false_claim_is_rejected(seed):
    """One statement changes wherever it stands, so that the proof keeps its shape, and HermiT judges the claim."""
    proof, random, false_claims = drawn_proof(seed), Random(seed), 0
    for _ in range(6):
        old = random.choice([proof.question, *proof.statements])
        part = random.choice([*walk(old)])
        new = substitute(old, {part: changed_part(random, part)}.get)
        bend = {old: new}
        told, question = [bend.get(each, each) for each in proof.statements], bend.get(proof.question, proof.question)
        if not plain_hermit.entails(told, question):
            false_claims += 1
            steps = [replace(step, statements=tuple(bend.get(x, x) for x in step.statements)) for step in proof.steps]
            assert flaw(steps, Claim(question), told, unique_names=False), "\n".join(map(str, steps))
    assume(false_claims)


def written(*lines):
    """Each line is its statements, its rule, its premises and its depth. x and y are witnesses, and n a named one."""
    known = ontology("@property r; @attribute age")

    def witness(part):
        is_witness = isinstance(part, Entity) and part.local in "xyn"
        return (NamedWitness if part.local == "n" else Witness).called(part.local) if is_witness else None

    def read(text):
        return tuple(substitute(statement(each, known), witness) for each in text.split("; ") if each)

    return [Step(number, read(text), *rest) for number, (text, *rest) in enumerate(lines, 1)]


FALLACIES = {
    "a witness that is not new": (
        4,
        [
            ("(∃r.A)(a)", By.TOLD),
            ("(∃r.B)(a)", By.TOLD),
            ("r(a, x); A(x)", By.SOME, (1,)),
            ("r(a, x); B(x)", By.SOME, (2,)),
            ("(∃r.(A ⊓ B))(a)", By.INTRODUCTION, (3, 4)),
        ],
    ),
    "a name as a witness": (2, [("(∃r.A)(a)", By.TOLD), ("r(a, b)", By.SOME, (1,))]),
    "two witnesses for one ∃": (2, [("(∃r.A)(a)", By.TOLD), ("r(a, x); r(a, y); x ≠ y", By.SOME, (1,))]),
    "generalising from a witness that is not arbitrary": (
        4,
        [
            ("(∃r.A)(a)", By.TOLD),
            ("r(a, x); A(x)", By.SOME, (1,)),
            ("r(a, x)", By.LET, (), 1),
            ("(∀r.A)(a)", By.GENERALISATION, (3, 3)),
        ],
    ),
    "generalising from a name": (
        4,
        [("B(a)", By.TOLD), ("A(a)", By.LET, (), 1), ("B(a)", By.AND, (1,), 1), ("A ⊑ B", By.GENERALISATION, (2, 3))],
    ),
    "a missing case": (
        4,
        [
            ("(A ⊔ B)(a)", By.TOLD),
            ("A(a)", By.CASE, (1,), 1),
            ("A(a)", By.CASE, (1,), 1),
            ("A(a)", By.CASES, (2, 2, 3, 3)),
        ],
    ),
    "citing another case": (
        4,
        [("(A ⊔ B)(a)", By.TOLD), ("A(a)", By.CASE, (1,), 1), ("B(a)", By.CASE, (1,), 1), ("A(a)", By.AND, (2,), 1)],
    ),
    "the converse": (3, [("A ⊑ B", By.TOLD), ("B(a)", By.TOLD), ("A(a)", By.INCLUSION, (1, 2))]),
    "a ∀ from the listed successors": (
        3,
        [("r(a, b)", By.TOLD), ("A(b)", By.TOLD), ("(∀r.A)(a)", By.INTRODUCTION, (1, 2))],
    ),
    "counting names as different": (
        3,
        [("r(a, b)", By.TOLD), ("r(a, c)", By.TOLD), ("(≥2 r)(a)", By.INTRODUCTION, (1, 2))],
    ),
    "a difference from etypes that may overlap": (
        3,
        [("A(a)", By.TOLD), ("B(b)", By.TOLD), ("a ≠ b", By.DIFFERENCE, (1, 2))],
    ),
    "unique names that were not asked for": (1, [("a ≠ b", By.UNIQUE_NAMES)]),
    "a rule applied to what has no name": (
        4,
        [
            ("Rule(A(?p) → B(?p))", By.TOLD),
            ("(∃r.A)(a)", By.TOLD),
            ("r(a, x); A(x)", By.SOME, (2,)),
            ("B(x)", By.RULE, (1, 3)),
        ],
    ),
    "a value outside its range": (1, [("(Integer[≥ 18])(7)", By.VALUES)]),
    "a clash in one branch only": (1, [("(A ⊓ ¬A) ⊔ B ⊑ ⊥", By.CLASH)]),
    "half of De Morgan": (1, [("¬(A ⊓ B) ≡ ¬A ⊓ ¬B", By.NEGATION)]),
}


@pytest.mark.parametrize("fallacy", FALLACIES)
def test_a_fallacy_is_caught_at_its_step(fallacy):
    wrong, lines = FALLACIES[fallacy]
    steps = written(*lines)
    told = [step.statements[0] for step in steps if step.rule is By.TOLD]
    assert flaw(steps, Claim(steps[-1].statements[0]), told, unique_names=False).startswith(f"step {wrong} does not")


def test_one_of_two_links_says_nothing_alone():
    told = [*ontology("r : A → B; r : C → D; r(a, b)").logical()]
    steps = written(("r : A → B", By.TOLD), ("r(a, b)", By.TOLD), ("B(b)", By.RANGE, (1, 2)))
    claim = Claim(steps[-1].statements[0])
    assert flaw(steps, claim, [told[0], told[2]], unique_names=False) is None
    assert flaw(steps, claim, told, unique_names=False).startswith("step 1")


def test_an_unused_step_is_a_flaw():
    steps = written(("A(a)", By.TOLD), ("B(a)", By.TOLD))
    told = [step.statements[0] for step in steps]
    assert flaw(steps, Claim(told[1]), told, unique_names=False) == "step 1 is not used"
