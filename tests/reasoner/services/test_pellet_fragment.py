"""Pellet is right, or a warning says that it may not be."""

from contextlib import suppress
from itertools import permutations, product

import plain_hermit as plain
import pytest
from generators.knowledge import ENTITIES, ETYPES, PROPERTIES, SIMPLE, Knowledge, declared
from reasoner.comparing import NAMED, require_plain

import lode_rdf as lode
from lode_rdf.logic.core import lowered
from lode_rdf.logic.names import BOTTOM, TOP
from lode_rdf.logic.statements import Inclusion, Instance, Link, Relation, SubProperty
from lode_rdf.reasoner.reasoner import Reasoner
from lode_rdf.reasoner.services.pellet_fragment import Fragment


def about_pellet(kb):
    return [warning for warning in kb.warnings if "Pellet" in warning]


@pytest.mark.parametrize(
    ("text", "question", "answer"),
    [
        ("Rule(Cat(?x) → Pet(?x)); Cat(tom)", "Cat ⊑ Pet", "no"),
        ("Rule(Cat(?x) → Pet(?x)); Cat(tom)", "Pet(tom)", "yes"),
        ("Key(Car, plate); Car(a); Red(a); plate(a, 7)", "Car ⊓ ∃plate.{7} ⊑ Red", "no"),
        ("Trans(above); above ⊑ near; @etype Star", "∀near.Star ⊓ ∃above.∃above.¬Star", "no"),
        ("knows(ann, bob)", "≥2 knows.{bob}", "no"),
        ("Loner ≡ ≤1 knows.∃owns.{rex}", "Loner", "yes"),
        ("r ≡ s; (≤0 s.≥1 r.D)(a); r(a, a)", "D(a)", "no"),
        ("Func(age); age(ann, 3)", "age(ann, 300)", "no"),
        ("Func(age); age(ann, 3)", "age(ann, 3.5)", "no"),
        ("Func(age); (∃age.{3})(ann)", '(∃age.{"three"})(ann)', "no"),
        ("Adult ≡ ∃age.Integer[≥ 18]; age : Person → Integer; Func(age); age(ann, 17)", "Adult(ann)", "no"),
        ('Named ≡ ∃name.String; name : Person → String; name(ann, "Ann")', "Named(ann)", "yes"),
        ('Cat ⊑ Pet; Cat(tom); nickname(tom, "Micio"@it)', "Pet(tom)", "yes"),
        ("d ⊑ owl:bottomDataProperty; A(a)", "d(a, 1)", "no"),
        ("Irr(hates); Asym(owns); owns(ann, rex)", "owns(rex, ann)", "no"),
        ("Ref(likes); Dis(likes, hates); likes(ann, bob)", "hates(bob, bob)", "no"),
    ],
)
def test_inside_the_fragment_it_is_right_and_silent(text, question, answer):
    kb = lode.parse(text)
    assert (str(kb.ask(question, engine="pellet")), about_pellet(kb)) == (answer, [])


def test_self_is_the_same_on_an_inverse():
    assert lode.parse("Vain ≡ ∃loves⁻.Self; loves(nick, nick)").ask("Vain(nick)", engine="pellet")


def test_the_hierarchies_of_properties_are_not_just_the_told_ones():
    text = "r ⊑ s; Func(s); Domain(s, ∃r.⊤); Domain(never, ⊥); @property never; Range(d, Integer); Range(d, String)"
    kb = lode.parse(text)
    taxonomy = kb.classify(engine="pellet")
    equivalents = [str(each) for name in ("r", "never", "d") for each in taxonomy.equivalents(name)]
    assert equivalents == ["s", "owl:bottomObjectProperty", "owl:bottomDataProperty"]


@pytest.mark.parametrize(
    ("text", "question", "right", "named"),
    [
        ("∃shaves.Self ⊑ ∃owns.Razor", "Irr(shaves)", "no", "∃shaves.Self ⊑ ∃owns.Razor"),
        ("∃U.A ⊑ D; C ⊑ ∃r.{c} ⊓ A; s(a, c)", "(∃s.C)(a)", "unknown", "∃U.A ⊑ D"),
        ('Func(title); title(a, "Roma"@it)', 'title(a, "Roma"@es)', "no", 'title(a, "Roma"@it)'),
        ("(∃mark.Real[≥ 6, ≤ 6.8])(a); Range(mark, Number)", "mark(a, 6)", "unknown", "Range(mark, Number)"),
        ("(∃mark.Integer[≥ 1, ≤ 2])(a); ¬mark(a, 1)", "mark(a, 2)", "yes", "¬mark(a, 1)"),
        ("Range(name, String); (∃name.Data)(a)", "(∃name.String)(a)", "yes", "(∃name.String)(a)"),
        ("Range(size, Real); (∃size.Data)(a)", "(∃size.Number)(a)", "yes", "(∃size.Number)(a)"),
        ("Key(A, d); A(a); A(b); (∃d.Integer[≥ 1, ≤ 1])(a); d(b, 1)", "a = b", "yes", "Key(A, d)"),
        ("Rule(A(?x) → B(?x)); A(Anonymous#1); r(a, Anonymous#1)", "(∃r.B)(a)", "unknown", "A(Anonymous#1)"),
        ("owl:bottomDataProperty ⊑ d; A(a)", "d(a, 1)", "unknown", "owl:bottomDataProperty ⊑ d"),
    ],
)
def test_outside_the_fragment_one_warning_names_the_statement(text, question, right, named):
    kb = lode.parse(text)
    assert (str(kb.ask(question)), about_pellet(kb)) == (right, [])
    with suppress(lode.InconsistentError):
        kb.ask(question, engine="pellet")
    (warning,) = about_pellet(kb)
    assert named in warning


@pytest.mark.parametrize(
    "operation",
    [
        lambda reasoner: reasoner.is_consistent(),
        lambda reasoner: reasoner.find(ETYPES[0]),
        lambda reasoner: reasoner.classify().work_out(),
        lambda reasoner: reasoner.check(),
        lambda reasoner: reasoner.explain(),
        lambda reasoner: reasoner.materialize(),
        lambda reasoner: reasoner.entails(declared([])),
    ],
)
def test_every_operation_folds_the_statements_into_one_warning(operation):
    warnings = []
    kb = lode.parse("; ".join(f"{name} ⊑ ∃r.Self" for name in "ABCDE"))
    operation(Reasoner(kb.ontology, engine="pellet", warn=warnings.append))
    (warning,) = warnings
    assert all(words in warning for words in ("Pellet", "A ⊑ ∃r.Self", "and 2 more"))


def test_listing_values_that_facets_may_pin_down_gets_a_warning():
    kb = lode.parse("∃age.Integer[< 3] ⊑ Toddler; (∃age.Integer[≥ 1, ≤ 3])(ann)")
    assert not kb.find("Toddler", engine="pellet")
    assert not about_pellet(kb)
    kb.find("age", engine="pellet")
    assert "the links of age" in about_pellet(kb)[0]


@pytest.mark.parametrize(
    ("text", "follows", "named"),
    [
        ("isbn ⊑ code; Func(code); Domain(code, ∃isbn.Data)", "code ⊑ isbn", "what is above code"),
        ("Range(d, {1}); Domain(d, ∃e.{1})", "d ⊑ e", "what is above d"),
        ("Func(d); Domain(d, ∃d.{1} ⊓ ∃e.{1})", "d ⊑ e", "what is above d"),
        ("Func(d); Domain(d, {a}); d(a, 1); e(a, 1)", "d ⊑ e", "what is above d"),
        ("⊤ ⊑ {a}; r(a, a)", "U ⊑ r", "whether a property links everything"),
    ],
)
def test_a_parent_that_the_taxonomy_may_miss_gets_a_warning(text, follows, named):
    kb = lode.parse(text)
    assert kb.ask(follows)
    kb.classify(engine="pellet").work_out()
    assert named in about_pellet(kb)[0]


def test_a_nominal_alone_brings_the_taxonomy_no_warning():
    kb = lode.parse("Roman ≡ ∃born.{rome}; born(ann, rome)")
    kb.classify(engine="pellet").work_out()
    assert not about_pellet(kb)


def outside(statements):
    fragment = Fragment(forms := [form for form, _ in lowered(statements)])
    return [form for form in forms if form not in fragment]


def test_pizza_is_inside_the_fragment(shared):
    assert outside(lode.load(shared / "corpus/real/classic/pizza.owl")) == []


def test_most_generated_knowledge_is_inside_the_fragment():
    assert sum(not outside(Knowledge(seed).statements()) for seed in range(300)) > 180


# Each comparison gives what to ask of a reasoner, and what the plain way answers.


def asking(knowledge, told):
    question = knowledge.pick([knowledge.question(), knowledge.question_near(told)])
    require_plain([*told, question])
    return lambda reasoner: str(reasoner.ask(question)), plain.answer(told, question)


def finding_entities(knowledge, told):
    concept = knowledge.concept()
    members = {each for each in ENTITIES if plain.entails(told, Instance(concept, each))}
    return lambda reasoner: set(reasoner.find(concept)), members


def finding_links(knowledge, told):
    prop = knowledge.pick(PROPERTIES)
    pairs = {pair for pair in product(ENTITIES, repeat=2) if plain.entails(told, Relation(prop, *pair))}
    return lambda reasoner: set(reasoner.find(prop)), pairs


def classifying(knowledge, told):
    names, below = knowledge.pick([(ETYPES, Inclusion), (SIMPLE, SubProperty)])

    def inclusions(reasoner):
        taxonomy = reasoner.classify()

        def above(name):
            alike = taxonomy.equivalents(name)
            if any(str(each) in ("⊥", "owl:bottomObjectProperty") for each in alike):
                return set(names)
            highest = TOP, *taxonomy.equivalents(TOP)
            return {name, *alike, *highest}.union(*(above(each) for each in taxonomy.parents(name)))

        return {(sub, sup) for sub, sup in permutations(names, 2) if sup in above(sub)}

    return inclusions, {pair for pair in permutations(names, 2) if plain.entails(told, below(*pair))}


def checking(_knowledge, told):
    empty = {each for each in ETYPES if plain.entails(told, Inclusion(each, BOTTOM))}
    return lambda reasoner: set(reasoner.check().unsatisfiable), empty


def explaining_a_contradiction(_knowledge, _told):
    def is_minimal(reasoner):
        reason = reasoner.explain()[0].statements
        parts = ([each for each in reason if each != left_out] for left_out in reason)
        has_links = any(isinstance(each, Link) for each in reason)  # which count only together
        return not plain.is_consistent([*reason, *NAMED]) and (
            has_links or all(plain.is_consistent([*part, *NAMED]) for part in parts)
        )

    return is_minimal, True


def outcomes(knowledge):
    """For each operation that Pellet answers: whether it warns, whether it is right, and a label."""
    told = [*knowledge.statements(), *NAMED]
    require_plain(told)
    is_consistent = plain.is_consistent(told)
    in_bulk = knowledge.pick([finding_entities, finding_links, classifying, checking])
    comparisons = [asking, asking, asking, in_bulk] if is_consistent else [explaining_a_contradiction]
    operations = [("consistency", Reasoner.is_consistent, is_consistent)]
    for compare in comparisons:
        with suppress(plain.UndecidedError):
            operations.append((compare.__name__, *compare(knowledge, told)))
    for name, operation, expected in operations:
        warnings = []
        try:
            found = operation(Reasoner(declared(told), engine="pellet", timeout=20, warn=warnings.append))
        except lode.InconsistentError:
            found = "inconsistent"
        except IndexError:
            found = "no explanation"
        except lode.LodeError as error:
            assert "Exception" not in str(error)
            continue
        label = f"{name} gave {found}, not {expected}, for {'; '.join(map(str, told))}"
        yield any("Pellet" in each for each in warnings), found == expected, label


@pytest.mark.oracle(seeds=15)
def test_an_answer_with_no_warning_is_hermits(seed):
    for attempt in range(50):
        with suppress(plain.UndecidedError):
            results = outcomes(Knowledge(f"pellet {seed}/{attempt}"))
            if unwarned := [(is_right, label) for is_warned, is_right, label in results if not is_warned]:
                assert [label for is_right, label in unwarned if not is_right] == []
                return
    pytest.fail("every answer came with a warning")
