"""How proofs read: which way is taken, and that nothing is in them but the argument."""

import pickle

import pytest

import lode_rdf as lode
from lode_rdf.proofs import GaveUpError, prove

CLUB = "Cadet ≡ Member ⊓ Junior; Senior ≡ Member ⊓ ¬Junior; Officer ≡ Senior ⊓ Elected"
AGES = "Minor ≡ ∃age.Integer[< 18]; Adult ≡ ∃age.Integer[≥ 18]; Func(age); age(ann, 7)"

# The knowledge base, the question, and the rules of the steps that were not told.
ARGUMENTS = [
    (CLUB, "Cadet ⊥ Officer", "unfold unfold clash"),
    (CLUB, "Officer ⊑ Member", "unfold comparison"),
    (CLUB, "Member ⊑ Cadet ⊔ Senior", "unfold negation distribution clash restatement"),
    ("A ≡ D ⊓ ≥0 s", "D ⊑ A", "unfold negation distribution clash restatement"),
    (CLUB + "; Officer(al)", "Junior(al)", "unfold unfold"),
    ("", "¬(A ⊓ ∃r.¬B) ≡ ¬A ⊔ ∀r.B", "negation negation negation"),
    ("", "¬∃r.C ⊑ ∀r.¬C", "let let suppose introduction clash refutation generalisation generalisation"),
    ("", "∃r.A ⊓ ∀r.B ⊑ ∃r.(A ⊓ B)", "let some only introduction generalisation"),
    ("", "≥3 r.A ⊓ ≤2 r", "let at-most generalisation"),
    ("A ⊑ B; B ⊑ C ⊓ E; C ⊑ D", "A ⊑ D", "hierarchy"),
    ("A ≡ B", "B ⊑ A", "restatement"),
    ("A(a)", "A(a)", ""),
    ("A ⊥ B; A(a)", "B(a)", "disjointness"),
    ("(A ⊔ B)(a); ¬A(a)", "B(a)", "or"),
    ("(A ⊔ B)(a); A ⊑ C; B ⊑ C", "C(a)", "case inclusion case inclusion cases"),
    ("H ≡ ∀r.D; (∀r.S)(a); S ⊑ D", "H(a)", "let only inclusion generalisation recognise"),
    (
        "P ⊑ ∃r.P; R ≡ ∃r.∃r.∃r.P; P(a)",
        "R(a)",
        "inclusion some inclusion some inclusion introduction introduction recognise",
    ),
    ("⊤ ⊑ ⊥", None, "inclusion"),
    ("⊤ ⊑ ∃r.A; A ⊑ ⊥", None, "let inclusion some inclusion generalisation inclusion"),
    ("r : A → B; r : C → B; r(a, b)", "B(b)", "range"),
    ("Trans(r); s ≡ r⁻; r(a, b); r(b, c)", "s(c, a)", "transitivity inverse"),
    ("r ∘ s ⊑ t; t ⊑ u", "r ∘ s ⊑ u", "let chain sub-property generalisation"),
    ("r ⊑ s; Func(s)", "Func(r)", "let sub-property sub-property functionality generalisation"),
    ("Asym(r)", "Irr(r)", "let asymmetry generalisation"),
    ("W ≡ {s, t}; F(s); F(t); W(d)", "F(d)", "unfold case equality case equality cases"),
    ("Func(r); r(a, b); r(a, c); P(b)", "P(c)", "functionality equality"),
    ("r(a, b); r(a, c); b ≠ c", "(≥2 r)(a)", "introduction"),
    ("r(a, b); r(a, c); A(b); B(c); A ⊥ B", "(≥2 r)(a)", "difference introduction"),
    ("V ≡ ¬∃r.M; (∀r.C)(a); C ⊥ M", "V(a)", "suppose some only disjointness refutation recognise"),
    ("a = b; @entity c", "AllDifferent(a, b, c)", "assumption clash"),
    ("Key(P, id); P(a); P(b); id(a, 1); id(b, 01)", "a = b", "values equality key"),
    ("Key(P, id); Q ⊑ P; id(a, 1)", "Key(Q, id)", "let inclusion inclusion key generalisation"),
    ("Rule(r(?p, ?q), A(?q) → B(?p)); r(a, b); A(b)", "B(a)", "rule"),
    ("(∀U.A)(a); @entity b", "A(b)", "universal only"),
    (AGES, "Minor(ann)", "values introduction recognise"),
    (AGES, "Adult(ann)", "suppose unfold some functionality equality values refutation"),
    ("Age ≡ Integer[≥ 0]; Range(age, Age); age(a, -1)", None, "range values"),
]


@pytest.mark.parametrize(("told", "question", "rules"), ARGUMENTS, ids=lambda each: str(each)[:30])
def test_the_argument(told, question, rules):
    proof = lode.parse(told, timeout=10).prove(question)
    assert [step.rule for step in proof.steps if step.rule != "told"] == rules.split(), str(proof)


@pytest.mark.parametrize(
    ("told", "question"),
    [
        ("", "≥3 r ⊓ ≤1 r.A ⊓ ≤1 r.¬A"),
        ("", "≥3 r.{a, b}"),
        ("@attribute d", "≥3 d.Integer[≥ 1, ≤ 2]"),
        ("@attribute d", "≥3 d.Boolean"),
        ("@attribute d", "∃d.Integer[≥ 1, ≤ 2] ⊑ ∃d.{1} ⊔ ∃d.{2}"),
        ("@attribute d", "∃d.Integer[> 1] ⊑ ∃d.Real[≥ 2]"),
        ("Trans(r); A ⊑ ∃r.B; B ⊑ ∃r.A", "A ⊓ ∀r.(¬A ⊔ ∀r.¬A)"),
        ("A ⊑ ∃r.A; ⊤ ⊑ ∃s.{o}; (≤2 s⁻)(o); InvFunc(r); B ≡ A ⊓ ∀r⁻.⊥", "B"),
        ("⊤ ⊑ (A ⊔ B) ⊓ ∃r.⊤; A ⊑ ∀r.B; B ⊑ ∀r.A; A ⊥ B", "A ⊑ ∃r.∃r.∃r.∃r.A"),
    ],
)
def test_a_harder_one_is_found(told, question):
    assert lode.parse(told, timeout=10).prove(question).steps[-1].rule == "generalisation"


def test_an_inconsistent_tbox_is_about_anything():
    proof = lode.parse("A ≡ ∀r.B; A ⊥ ∀r.C; r ⊑ s; Dis(r, s)").prove()
    assert "let x be anything" in str(proof) and "a world is never empty" in str(proof.steps[-1])


def test_unique_names_are_a_step():
    proof = lode.parse("Func(r); r(a, b); r(a, c)", unique_names=True).prove()
    assert proof.unique_names and str(proof.steps[-1]) == "5. contradiction    names are unique (4)"


def test_a_comparison_in_a_rule():
    kb = lode.parse("Rule(age(?p, ?n), swrlb:greaterThan(?n, 17) → Adult(?p)); age(ann, 40)")
    assert [step.rule for step in kb.prove("Adult(ann)", engine="pellet").steps[2:]] == ["values", "rule"]


def test_a_witness_is_never_called_as_an_entity_is():
    proof = lode.parse("A ⊑ ∃r.B; Domain(r, C); Other(x); Other(y)").prove("A ⊑ C")
    assert "r(z, u)" in str(proof)


def test_large_numbers_clash_with_no_witness():
    crowd = lode.parse("@property r")["≥1000 r ⊓ ≤99 r"]
    assert len(prove(lode.Explanation(crowd, (), answer=lode.Answer.NO)).steps) == 3


def test_a_long_argument_needs_no_deep_stack():
    told = lode.parse("; ".join(f"A{n} ⊑ A{n + 1}" for n in range(1500)) + "; A0(a)")
    explanation = lode.Explanation(told["A1500(a)"], tuple(told.statements))
    assert len(prove(explanation).steps) == 3001


@pytest.mark.parametrize("question", [None, "B(a)", "B ⊑ A", "A"])
def test_what_has_no_proof_is_an_error(question):
    with pytest.raises(lode.LodeError, match=r"nothing to prove|no proof"):
        lode.parse("A ⊑ B; @entity a").prove(question)


def test_giving_up_is_a_limit_with_the_explanation():
    with lode.limited(proof_search=1), pytest.raises(GaveUpError, match="gave up") as caught:
        lode.parse("A ⊑ B; A(a)").prove("B(a)")
    assert isinstance(caught.value, lode.LimitError) and len(caught.value.explanation.statements) == 2


def test_a_question_may_bring_new_names_if_allowed():
    assert lode.parse("A(a)").prove("(A ⊔ Other)(a)", new_names=True).steps[-1].rule == "introduction"


def test_a_proof_can_be_pickled():
    proof = lode.parse("").prove("∃r.A ⊑ ∃r.⊤")
    assert pickle.loads(pickle.dumps(proof)) == proof


def test_none_at_all_clashes_with_one_of_a_kind():
    assert lode.parse("B ≡ ≤0 r.⊤ ⊓ C").prove("B ⊥ ≥1 r.A", new_names=True).steps
