"""Formulas in the forms that slides and handouts give them."""

import pytest
from shorthand import ontology

from lode_rdf import InputError, parse
from lode_rdf.logic.names import Entity, Value


def statements(text):
    return set(parse(text).statements)


@pytest.mark.parametrize(
    ("pasted", "plain"),
    [
        ("T = Elm ⊑ Tree, Elm ⊑ Tall", "Elm ⊑ Tree; Elm ⊑ Tall"),
        ("A = Elm(old), near(old, well)", "Elm(old); near(old, well)"),
        ("T =\n\n- Elm ⊑ Tree\nA' =\n- Elm(old)", "Elm ⊑ Tree; Elm(old)"),
        ("TBox: Elm ⊑ Tree\n**ABOX**\n¬Elm(old)\nRBox:\nTrans(near)", "Elm ⊑ Tree; ¬Elm(old); Trans(near)"),
        (r"A = \{ Elm(\text{tree}\#1), \dots \}", "Elm(tree#1)"),
        ("K = (∅, {Elm(old)}); A = ⟨a, b⟩ ∈ r; Δ = {a}", "Elm(old); r(a, b); ⊤(a)"),
        ("T = ∅; A = {Elm(old)}", "Elm(old)"),
        ("{Elm ⊑ Tree, Elm(old)}; {old} ⊑ Elm", "Elm ⊑ Tree; Elm(old); {old} ⊑ Elm"),
        ("    ⎧ Elm ⊑ Tree ⎫\nT = ⎨ Yew ⊑ Tree ⎬\n    ⎩ a) Ash ⊑ Tree ⎭", "Elm ⊑ Tree; Yew ⊑ Tree; Ash ⊑ Tree"),
        (r"\mathcal{T}_1 = \left\{ \begin{array}{l} A ⊑ B \\ B ⊑ C \end{array} \right.", "A ⊑ B; B ⊑ C"),
        (r"T = \begin{cases} A ⊑ B \\ B ⊑ C \end{cases}", "A ⊑ B; B ⊑ C"),
        ("a) A ⊑ B\n(b) ¬B(x)\nc. C(x)\n(iv) (∃r.C)(x)\n- E) E ⊑ B", "A ⊑ B; ¬B(x); C(x); (∃r.C)(x); E ⊑ B"),
        ("(a) ⊓ b ⊑ c\nA ⊑ ∃\nr. C\n(r) some C ⊑ A", "a ⊓ b ⊑ c; A ⊑ ∃r.C; ∃r.C ⊑ A"),
        ("K = ({Elm ⊑ Tree}, {Elm(old)})", "Elm ⊑ Tree; Elm(old)"),
        ("K = ⟨T, A⟩:\nKB = <T,A>\nK = (T = {Elm ⊑ Tree}, A = {Elm(old)})", "Elm ⊑ Tree; Elm(old)"),
        ("exp(Elm(old)) = {Elm(old), Tree(old)}", "Elm(old); Tree(old)"),
        ("<a, b> ∈ r; ⟨b, c⟩ ∈ r; <c,d> ∈ r; (a, 3) ∈ n", "r(a, b); r(b, c); r(c, d); n(a, 3)"),
        ("a ∉ C; ⟨a, b⟩ ∉ r", "¬C(a); ¬r(a, b)"),
        ("says(a, ”hi”); says(a, «ciao»)", 'says(a, "hi"); says(a, "ciao")'),
        ("below = above⁻; in^- = has", "below ≡ above⁻; in⁻ ≡ has"),
        (r"A \sqsubseteq_{\mathcal{T}} B; B ≡_T C_{1}", "A ⊑ B; B ≡ C_1"),
        ("I = (Δ^I, ·^I)\nI(Elm) = {a}; I(old) = a; ℐ(r) = {<a,b>}; I(Yew) = ∅", "Elm(a); old = a; r(a, b)"),
        (r"\Delta^{\mathcal{I}_2} = Elm^{I_2} = \{a\}", "⊤(a); Elm(a)"),
        ("(Elm ⊔ Yew)^I = {a}; I(∃r.Elm) = ∅", "Elm ⊔ Yew ≡ {a}; ∃r.Elm ≡ ⊥"),
        ("I(old) = #1\n#2 ∈ Yew\nr(#1, #2) #3 is a comment", "old = '#1'; Yew('#2'); r('#1', '#2')"),
        ("I(near(old, well)) = n(#1, #2)", "near(old, well); old = '#1'; well = '#2'"),
        ("I(a); I(b); T = a; A : B; R : A → B ⊔ ⊥", "'I'(a); 'I'(b); 'T' = a; B('A'); 'R' : A → B ⊔ ⊥"),
        ("A ⊑ B |=1 r.C", "A ⊑ B ⊔ =1 r.C"),
    ],
)
def test_what_is_pasted_means_what_it_shows(pasted, plain):
    assert statements(pasted) == statements(plain) != set()


@pytest.mark.parametrize(
    ("pasted", "plain"),
    [
        ("P(1)", "P('1')"),
        ("P ≡ Q ⊓ R; P(1); ¬Q(2); 3 : R", "P ≡ Q ⊓ R; P('1'); ¬Q('2'); R('3')"),
        ("r(1, 2); A ⊑ ∀r.B", "r('1', '2'); A ⊑ ∀r.B"),
        ("r(a, 1); P(1); P ⊑ Q", "r(a, '1'); P('1'); P ⊑ Q"),
        ("Δ^I = {1, 2}; r^I = {(1, 2), <2,1>}; a^I = 1", "⊤('1'); ⊤('2'); r('1', '2'); r('2', '1'); a = '1'"),
        ("A ⊑ {1, 2}; 1 ≠ 2; B ⊑ ∃r.{2}", "A ⊑ {'1', '2'}; '1' ≠ '2'; B ⊑ ∃r.{'2'}"),
        ("A ≡ {1, 2}; A ⊑ B", "A ≡ {'1', '2'}; A ⊑ B"),
        ("age(1, 2); age : P → Integer", "age('1', \"2\"^^xsd:integer); age : P → Integer"),
    ],
)
def test_a_numeral_names_an_entity(pasted, plain):
    kb = parse(pasted)
    assert set(kb.statements) == statements(plain)
    assert kb.warnings == []
    assert statements(str(kb)) == set(kb.statements)
    for format in "lode", "ascii", "turtle":
        assert statements(kb.serialize(format)) == set(kb.statements)


@pytest.mark.parametrize(
    "text",
    [
        "Integer(1)",
        "P(1); @dtype P",
        "P(1); P ≡ Integer[≥ 0]",
        "P(1); P(1.5)",
        "Age(1); age(ann, 1)",
        "age(ann, 1); Cat('1')",
        "Length(1m)",
        "({1})(1)",
        r"\text{P}(\text{1})",
    ],
)
def test_a_numeral_is_a_value_where_the_text_suggests_one(text):
    assert any(isinstance(getattr(each, field), Value) for each in statements(text) for field in each.__match_args__)


def test_numerals_are_asked_and_told_and_printed_as_they_were_written():
    kb = parse("P ⊑ ∀r.Q; P(1); r(1, 2); age(1, 2); @attribute age; Dog(rex)")
    kb.tell("r(rex, 2); age(rex, 1)")
    assert {"r(1, 2)", "r(rex, '2')", "age(rex, 1)"} <= set(map(str, kb.statements))
    assert kb.warnings == []
    assert all(kb.ask(each, engine="expansion") for each in ("Q(2)", "r(rex, 2)", "age(1, 2)", "(∃r.{2})(1)"))
    assert isinstance(kb["2"], Entity)
    assert statements(kb.serialize()) == set(kb.statements)
    assert "\nP(1)\n" in parse("P(1)").serialize()
    assert statements(parse("P(1)").serialize("latex")) == statements("P('1')")


@pytest.mark.parametrize("text", ["age(ann, 1)", "A ⊑ ∃age.{1}", "¬age(ann, 1)", "Integer(1)", "@dtype P; P(1)"])
def test_another_file_does_not_turn_numbers_into_entities(text):
    earlier = ontology("age(a, b); P(a); Integer(a)")
    assert set(ontology(text, earlier).logical()) == set(ontology(text).logical())


@pytest.mark.parametrize(
    "start",
    ["T |=", "𝑇 ⊨", "M ⊧", "KG ?=", "M?=", "⊨", "T ∪ A ⊢", "⟨T, A⟩ |=", "T' |=", r"\mathcal{K} \models", "M |=_LoE"],
)
def test_a_question_may_start_with_a_turnstile(start):
    kb = parse("Elm(old)")
    assert kb[f"{start} Elm(old)"] == kb["Elm(old)"]
    assert kb[f"{start} Elm"] == kb["Elm"]


@pytest.mark.parametrize("question", ["Elm ⊨ Tree", "{Elm ⊑ Yew} |= Elm ⊑ Tree", "∅ ⊨ Elm ⊑ Tree", "T ⊭ Elm", "T ⊨"])
def test_nothing_before_a_turnstile_is_dropped_in_silence(question):
    with pytest.raises(InputError):
        parse("Elm ⊑ Tree; Yew ⊑ Tree").ask(question)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("T ⊨ A ⊑ B", "asked but not told"),
        ("A = B ⊓ (C ⊔ D)", "write ≡"),
        ("A^{I_1} = {a}; A^{I_2} = {b}", "second interpretation"),
        ("K = ({A ⊑ B}, {A(a)}", "not closed"),
        ("A^I = {1,2}", "add a space"),
        ("Elm = {old, tall}", "names, not statements"),
        ("Δ^I = a", "a set in braces"),
        ("I(r(a, b)) = P(u)", "form of its assertion"),
    ],
)
def test_what_cannot_be_meant_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        parse(text)


@pytest.mark.parametrize(
    ("first", "second", "words"),
    [
        ("", "A ⊑ ∃owns.B; owns(a)", "owns takes one argument as an etype, and two as an object property"),
        ("owns(a, b)", "owns(a)", "owns takes one argument"),
        ("Cat(a)", "Cat(a, b)", "Cat takes one argument"),
        ("Elm ⊑ Tree", "Wych = Elm", "Elm is also an etype; between etypes or properties write ≡"),
        ("", "P(1); r(1,2)", "1,2 is read as one number"),
    ],
)
def test_a_likely_slip_gets_a_warning(first, second, words):
    kb = parse(first)
    kb.tell(second)
    assert words in " ".join(kb.warnings)


def test_a_revised_guess_or_a_meant_pun_gets_no_warning():
    kb = parse("r ⊑ s; x@etype(a); x@property(a, b)")
    kb.tell("r(a, b)")
    assert kb.warnings == []
