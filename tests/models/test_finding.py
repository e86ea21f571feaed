import signal
import threading

import pytest
from shorthand import ontology, statement

from lode_rdf.errors import InputError, LimitError, LodeError
from lode_rdf.limits import limited
from lode_rdf.logic.names import TOP
from lode_rdf.models import countermodel, find_model, size_bound

# Its models are all infinite, and to refute each size is to prove a pigeonhole principle.
ENDLESS = "⊤ ⊑ ∃next.⊤; InvFunc(next); (∀next⁻.⊥)(zero)"


def smallest(text, **options):
    return find_model(ontology(text), warn=pytest.fail, **options)


def against(text, question, **options):
    told = ontology(text)
    return countermodel(told, statement(question, told), warn=pytest.fail, **options)


@pytest.mark.parametrize(
    ("text", "size"),
    [
        ("", 1),
        ("Cat(tom); Dog(rex); likes(tom, rex)", 1),
        ("Cat(tom); Dog(rex); Cat ⊥ Dog", 2),
        ("Person ⊑ ∃parent.Person; Person(ada); Asym(parent)", 3),
        ("(≥3 r.A ⊓ ≥2 r.¬A)(a)", 5),
        ("(≥3 r.⊤)(a); Irr(r)", 4),
        ("r(a, b); r(b, c); r(c, d); Trans(r); Irr(r)", 4),
        ("r(a, b); s(b, c); r ∘ s ⊑ t; Dis(t, r); Dis(t, s); Irr(t)", 3),
        ("⊤ ⊑ {a, b}; (∃r.A ⊓ ∃r.¬A)(a)", 2),
        ("age(a, 1); age(b, 2); age(c, 01); Func(age)", 2),
        ("(≥3 age.Integer[≥ 7, ≤ 9])(a)", 1),
        ("(≥4 weight.Real[> 0.1, < 0.2])(a)", 1),
        ("(∃born.Date[> 2001-02-03] ⊓ ∃code.String[length 4])(a)", 1),
        ("height : Person → Length; height(a, 185)", 1),
        ("Key(A, id); A ⊑ ∃id.Integer; A(a); A(b); a ≠ b", 2),
        ("Key(A, id); ⊤ ⊑ A ⊓ ∃id.{1}; (≥2 r.⊤)(a)", 2),
        ("Rule(age(?x, ?n), swrlb:lessThan(?n, 18) → Minor(?x)); age(a, 3); ¬Minor(b)", 2),
        ("A(Anonymous#1); ¬A(a); r(a, Anonymous#1)", 2),
    ],
)
def test_the_model_found_is_a_smallest_one(text, size):
    model = smallest(text)
    assert model.size == size
    assert model.satisfies(ontology(text))


@pytest.mark.parametrize(
    "text",
    [
        "A(a); ¬A(a)",
        "a ≠ a",
        "⊤ ⊑ {a, b}; (≥3 r.⊤)(a)",
        "(≥4 age.Integer[≥ 7, ≤ 9])(a)",
        "(≥3 flag.Boolean)(a)",
        "Key(A, id); A(a); A(b); id(a, 1); id(b, 1); a ≠ b",
        ENDLESS,
    ],
)
def test_none_within_the_bound(text):
    assert smallest(text, max_size=4) is None


def test_a_model_has_no_fact_that_it_could_do_without():
    model = smallest("Cat ⊑ Pet; Dog ⊑ Pet ⊓ ∃chases.Cat; Cat(tom)")
    assert str(model) == "Δ = {tom}\nCat = {tom}\nPet = {tom}"
    assert model.evaluate("Dog ⊔ ∃chases.⊤") == []


def test_unique_names_raise_the_usual_bound():
    crowd = "; ".join(f"Guest(g{number})" for number in range(15))
    assert size_bound(ontology(crowd)) == 10
    assert smallest(crowd, unique_names=True).size == 15
    warnings = []
    assert find_model(ontology(crowd), max_size=5, unique_names=True, warn=warnings.append) is None
    assert warnings[0].startswith("15 names must denote different units")


def test_a_countermodel_keeps_names_apart_and_shows_the_missing_case():
    told = "Vegan ≡ Person ⊓ ∀eats.Plant; Vegan(ada); Person(bo); eats(ada, kale); eats(bo, kale)"
    model = against(told, "Vegan(bo)")
    assert not model.names
    assert "bo" in map(str, model.evaluate("∃eats.¬Plant"))
    assert against(told, "Plant(kale)") is None


def test_a_countermodel_makes_up_nothing_to_keep_a_name_out_of_a_defined_etype():
    model = against("Vegan ≡ ∀eats.Plant; Plant(kale); eats(bo, kale); Cat ⊑ Pet", "Pet(bo)")
    assert model.size == 2
    assert [(str(eater), str(eaten)) for eater, eaten in model.evaluate("eats")] == [("bo", "kale")]


def test_a_countermodel_does_not_press_names_into_service():
    model = against("Town(trento); Town(bolzano); Cake ⊑ ∃has.Egg; Cake ⊥ Egg; Pie ⊑ Cake", "Cake ⊑ Pie")
    assert model.size == 4
    assert model.evaluate("Town ⊓ (Cake ⊔ Egg)") == []


@pytest.mark.parametrize(
    ("told", "follows", "does_not"),
    [
        ("A ⊑ B; B ⊑ C", "A ⊑ C", "C ⊑ A"),
        ("r ⊑ s; Func(s); r(a, b)", "Func(r)", "InvFunc(r)"),
        ("r ∘ r ⊑ s; s ⊑ r", "Trans(r)", "r ⊑ s"),
        ("Func(r); r(a, b); r(a, c)", "b = c", "a = b"),
        ("A(a); ¬A(b); ⊤(c)", "a ≠ b", "a ≠ c"),
        ("r : A → B; A ⊑ C", "r : C → B", "r : B → A"),
        ("(∃age.Integer[≥ 18])(a)", "(∃age.Integer[> 17])(a)", "(∃age.Integer[> 18])(a)"),
        ("(∃size.Real)(a)", "(∃size.Number)(a)", "(∃size.Integer)(a)"),
        ("Key(A, id); B ⊑ A; C ⊑ ⊤; id(a, 1); id(b, 1)", "Key(B, id)", "Key(C, id)"),
    ],
)
def test_a_countermodel_exists_only_for_what_does_not_follow(told, follows, does_not):
    assert against(told, follows, max_size=4) is None
    assert against(told, does_not, max_size=4).satisfies(ontology(told))


def test_questions_that_have_no_countermodel_are_refused():
    with pytest.raises(InputError, match="only a statement"):
        countermodel(ontology("A(a)"), TOP, warn=pytest.fail)
    with pytest.raises(InputError, match="at least one unit"):
        smallest("A(a)", max_size=0)
    with pytest.raises(LodeError, match="built-in add"):
        smallest("age(a, 1); Rule(age(?x, ?n), swrlb:add(?m, ?n, 1) → age(?x, ?m))")


def test_a_time_out_stops_the_solver():
    with pytest.raises(LimitError, match="time-out"):
        smallest(ENDLESS, max_size=40, timeout=0.3)


def test_ctrl_c_stops_the_solver():
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.3, signal.raise_signal, [signal.SIGINT])
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            smallest(ENDLESS, max_size=40, timeout=60)
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, usual)
    assert smallest("A(a)").size == 1


def test_a_huge_search_is_refused():
    crowd = "; ".join(f"knows(g{number}, g{number + 1})" for number in range(2000))
    with pytest.raises(LimitError, match="--max-clauses"):
        smallest(crowd, unique_names=True)
    with limited(clauses=50), pytest.raises(LimitError, match="50 clauses"):
        smallest(ENDLESS)
