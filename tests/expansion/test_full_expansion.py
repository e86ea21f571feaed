import pytest
from shorthand import ontology, statement

import lode_rdf as lode
from lode_rdf.expansion import expand
from lode_rdf.expansion.results import ClashError
from lode_rdf.logic.ontology import Ontology


def full(text, **options):
    return expand(ontology(text), full=True, **options)


def ask(text, question, **options):
    return lode.parse(text, **options).ask(question, engine="expansion")


@pytest.mark.parametrize(
    ("text", "fact", "rule"),
    [
        ("∃r.A ⊑ B; r(a, b); A(b)", "B(a)", "general inclusion"),
        ("C ≡ A ⊔ B; B(a)", "C(a)", "⊔"),
        ("A ⊑ ¬B ⊔ C; A(a); B(a)", "C(a)", "⊔"),
        ("A ⊥ B; B(a)", "¬A(a)", "disjointness"),
        ("A ⊓ B ⊑ ⊥; B(a)", "¬A(a)", "disjointness"),
        ("r : A → B; r(a, b)", "A(a)", "domain"),
        ("r : A → B; r(a, b)", "B(b)", "range"),
        ("Domain(size, A); age ⊑ size; (∃age.Integer)(a)", "A(a)", "domain"),
        ("r ⊑ s; r(a, b)", "s(a, b)", "sub-property"),
        ("r ≡ s⁻; s(a, b)", "r(b, a)", "inverse"),
        ("Sym(r); r(a, b)", "r(b, a)", "symmetry"),
        ("Trans(r); r(a, b); r(b, c); r(c, d)", "r(a, d)", "transitivity"),
        ("r ∘ s⁻ ∘ r ⊑ t; r(a, b); s(c, b); r(c, d)", "t(a, d)", "chain"),
        ("Ref(r); A(a)", "r(a, a)", "Self"),
        ("A ⊑ ∃r.{b}; A(a)", "r(a, b)", "{a}"),
        ("A ⊑ {b}; A(a)", "a = b", "{a}"),
        ("a = b; b = c; r(a, a)", "r(c, b)", "synonym"),
        ("Func(r); r(a, b); r(a, c)", "b = c", "functional"),
        ("A ⊑ ≤1 r.B; A(a); r(a, b); r(a, c); r(a, d); B(b); B(d)", "b = d", "functional"),
        ("Key(A, code); A(a); A(b); code(a, 7); code(b, 07)", "a = b", "key"),
    ],
)
def test_each_rule_that_the_course_lacks(text, fact, rule):
    told = ontology(text)
    fact = statement(fact, told)
    assert fact not in expand(told).ontology
    expansion = expand(told, full=True)
    assert fact in expansion.ontology
    assert expansion.why(fact).steps[-1].rule == rule


def test_a_known_successor_is_reused_and_one_new_one_may_do_for_several():
    assert full("A ⊑ ∃r.B; A(a); r(a, b); B(b)").counts.anonymous == 0
    assert full("A ⊑ ∃r.B ⊓ ∃r.C; C ⊑ B; A(a)").counts.anonymous == 1


def test_a_merged_successor_leaves_no_trace():
    expansion = full("Func(r); A ⊑ ∃r.B ⊓ ∃s.C; A(a); r(a, b)")
    assert sorted(map(str, expansion.added())) == ["B(b)", "C(Anonymous#1)", "s(a, Anonymous#1)"]
    assert expansion.synonyms == []


def test_a_key_identifies_named_entities_only():
    assert full("Key(A, code); A(a); A(Anonymous#1); code(a, 7); code(Anonymous#1, 7)").synonyms == []


@pytest.mark.parametrize(
    ("text", "fact"),
    [
        # up again over an inverse, from far below the cut
        ("A ⊑ ∃r.A; ∃r⁻.∃r⁻.∃r⁻.∃r⁻.A ⊑ B; B ⊑ ∀r⁻.B; A(a)", "B(a)"),
        # by a transitive property, to an etype that only appears far down
        ("Trans(r); A ⊑ ∃s.A; s ⊑ r; S ⊑ ∀s.∀s.∀s.∀s.B; ∃r.B ⊑ C; A(a); S(a)", "C(a)"),
        # the successor that an anonymous entity needs is its own parent
        ("InvFunc(r); A ⊑ ∃r.A; S ⊑ ∀r.∀r.∀r.B; B ⊑ ∃r⁻.B; A(a); S(a)", "B(a)"),
        # a path past the cut ends at a named entity
        ("Trans(r); A ⊑ ∃s.A; s ⊑ r; S ⊑ ∀s.∀s.∀s.∃s.{b}; A(a); S(a)", "r(a, b)"),
        # nested chains lead down and back up
        ("A ⊑ ∃p.A; p ∘ p ⊑ g; g ∘ g⁻ ⊑ cousin; A(a)", "cousin(a, a)"),
    ],
)
def test_cutting_a_cycle_loses_no_named_fact(text, fact):
    expansion = full(text)
    assert expansion.cut
    assert statement(fact) in expansion.ontology


@pytest.mark.parametrize(
    ("text", "fact"),
    [
        # only its successor shows that an anonymous entity is a named one
        ("A ⊑ ∃r.(A ⊓ B); B ⊑ ∃r⁻.{a}; InvFunc(r); A(a)", "B(a)"),
        ("A ⊑ ∃s⁻.{b}; B ⊑ A ⊓ ∃s.{a}; r ≡ s⁻; Func(s); r(a, c); Range(s, ∃r.B)", "r(a, a)"),
        # there is only one of its kind
        ("A ⊑ ∃r.A; (A ⊓ ∀r.B)(a); B ⊑ ∃s.{n} ⊓ ∀r.∀r.D; InvFunc(s); ∃r.∃r.∃r.D ⊑ E", "E(a)"),
    ],
)
def test_a_nominal_may_merge_the_entity_at_a_cut(text, fact):
    told = ontology(text)
    fact = statement(fact, told)
    assert fact in expand(Ontology(expand(told, full=True).why(fact).statements), full=True).ontology


def test_what_one_entity_passes_down_a_cycle_does_not_reach_another():
    expansion = full("A ⊑ ∃r.A; S ⊑ ∀r.∀r.∀r.B; C ≡ ∃r.∃r.∃r.B; A(a); A(b); S(a)")
    assert statement("C(a)") in expansion.ontology
    assert statement("C(b)") not in expansion.ontology


@pytest.mark.parametrize(
    "culprits",
    [
        "A ⊥ ∃r.B; A(a); r(a, b); B(b)",
        "Func(r); r(a, b); r(a, c); b ≠ c",
        "Func(age); age(a, 1); age(a, 2)",
        "Range(age, Integer[≥ 0]); age(a, -1)",
        "Irr(r); r(a, b); a = b",
        "Asym(r); r(a, b); r(b, a)",
        "Dis(r, s); r(a, b); s(a, b)",
        "r ⊑ s; r(a, b); ¬s(a, b)",
        "owl:bottomObjectProperty(a, b)",
        "A ⊑ ∃owl:bottomObjectProperty.B; A(a)",
        "age ⊑ owl:bottomDataProperty; (∃age.Integer)(a)",
    ],
)
def test_a_clash_is_reported_with_just_its_statements(culprits):
    clash = full(f"{culprits}; X ⊑ Y; X(a)").clash
    assert set(clash.statements) == set(ontology(culprits).logical())


def test_two_spellings_of_one_value_do_not_clash():
    assert full("Func(age); age(a, 1); age(a, 1.0)").clash is None


def test_unique_names_turn_a_merge_into_a_clash():
    text = "Func(r); r(a, b); r(a, c)"
    assert full(text).clash is None
    assert [str(fact) for fact in full(text, unique_names=True).clash.facts] == ["b = c"]


def test_a_question_to_a_clash_is_an_error_that_carries_it():
    expansion = full("A(a); ¬A(a)")
    with pytest.raises(ClashError, match=r"A\(a\) and ¬A\(a\)") as error:
        expansion.ask(statement("A(a)"))
    assert error.value.clash is expansion.clash
    with pytest.raises(ClashError):
        expansion.find(statement("A(a)").concept)


def test_choices_and_rules_are_listed_as_unused():
    unused = full("A ≡ B ⊔ C; A ⊑ ≤2 r.B; ∀r.B ⊑ C; Rule(A(?x) → D(?x)); Trans(r)").unused
    assert [(each.reason, each.partly) for each in unused] == [
        ("⊔", True),
        ("counting", False),
        ("∀ on the left", True),
        ("a SWRL rule", False),
    ]


ZOO = """
Cat ⊑ Pet ⊓ ∃eats.Fish ⊓ ¬Plant; Kitten ⊑ Cat; Pet ⊥ Fish; Fern ⊑ Plant; Fish ⊑ ∃eats.Fish
eats ⊑ meets; Sym(meets); Trans(outweighs); Func(mother)
Kitten(tom); tom = tommy; Fish(wanda); eats(tom, wanda); age(tom, 2); ¬eats(wanda, tom); tom ≠ rex
"""


@pytest.mark.parametrize(
    ("question", "answer"),
    [
        ("Pet(tommy)", "yes"),
        ("(∃eats.∃eats.∃eats.∃eats.Fish)(tom)", "yes"),
        ("(Fern ⊔ ∃age.Integer[≤ 3])(tom)", "yes"),
        ("Fern(tom)", "no"),
        ("Kitten(wanda)", "no"),
        ("Pet(rex)", "unknown"),
        ("(∀eats.Fish)(tom)", "unknown"),
        ("meets(wanda, tommy)", "yes"),
        ("eats(wanda, tommy)", "no"),
        ("age(tommy, 2.0)", "yes"),
        ("tommy = rex", "no"),
        ("rex ≠ wanda", "unknown"),
        ("Kitten ⊑ ∃meets.Fish", "yes"),
        ("Kitten ⊥ Fern", "yes"),
        ("Cat ⊑ Kitten", "unknown"),
        ("eats ⊑ meets⁻", "yes"),
        ("outweighs ∘ outweighs ∘ outweighs ⊑ outweighs", "yes"),
        ("Trans(eats)", "unknown"),
        ("Key(Cat, age)", "unknown"),
        ("Cat ⊓ ∃age.Integer", "yes"),
        ("Kitten ⊓ Fish", "no"),
        ("Fern", "unknown"),
    ],
)
def test_questions_of_every_sort(question, answer):
    assert ask(ZOO, question) == answer


def test_different_names_differ_only_if_names_are_unique():
    assert (ask("A(a); A(b)", "a = b"), ask("A(a); A(b)", "a = b", unique_names=True)) == ("unknown", "no")


def test_reasoning_by_cases_is_out_of_reach():
    text = "on(top, middle); on(middle, base); Red(top); ¬Red(base); sees(eye, top); sees(eye, middle)"
    assert ask(text, "(∃sees.(Red ⊓ ∃on.¬Red))(eye)") == "unknown"


def test_find_gives_named_entities_pairs_and_values():
    kb = lode.parse(ZOO)

    def found(query):
        return [
            tuple(map(str, each)) if isinstance(each, tuple) else str(each)
            for each in kb.find(query, engine="expansion")
        ]

    assert found("∃eats.∃eats.Fish") == ["tom", "tommy", "wanda"]
    assert found("eats⁻") == [("wanda", "tom"), ("wanda", "tommy")]
    assert found("age") == [("tom", "2"), ("tommy", "2")]
    assert found("Integer") == ["2"]


def test_questions_leave_the_expansion_as_it_was():
    kb = lode.parse(ZOO)
    kb.find("∃meets.∃meets.∃eats.Fish ⊓ ¬Fern", engine="expansion")
    assert kb.expansion(full=True).added() == lode.parse(ZOO).expansion(full=True).added()


def test_the_answer_counts_of_lubm(shared):
    classic = shared / "corpus" / "real" / "classic"
    kb = lode.load(classic / "univ-bench.owl", classic / "University0_0.owl")
    department = "http://www.Department0.University0.edu"
    queries = {
        f"GraduateStudent ⊓ ∃takesCourse.{{<{department}/GraduateCourse0>}}": 4,
        f"Publication ⊓ ∃publicationAuthor.{{<{department}/AssistantProfessor0>}}": 6,
        f"Professor ⊓ ∃worksFor.{{<{department}>}} ⊓ ∃name ⊓ ∃emailAddress ⊓ ∃telephone": 34,
        f"Person ⊓ ∃memberOf.{{<{department}>}}": 719,
        f"Student ⊓ ∃takesCourse.{{<{department}/GraduateCourse0>}}": 4,
    }
    assert {query: len(kb.find(query, engine="expansion")) for query in queries} == queries


@pytest.mark.parametrize("link", ["likes(ada, bo)", "likes⁻(ada, bo)", "age(ada, 41)"])
def test_a_clash_with_a_denied_link_names_the_link(link):
    assert [*map(str, full(f"{link}; ¬{link}").clash.facts)] == [link, f"¬{link}"]


ILL_TYPED = '"old"^^xsd:integer'
OPEN_VALUE, PAST_A_CUT = "a value whose meaning is not known", "a path past a cut cycle"


@pytest.mark.parametrize(
    ("skipped", "others", "reason"),
    [
        ("A ≡ ∀r.B", "Range(r, B); r(a, b)", "∀ on the left"),
        ("A ≡ ¬B", "A ⊑ C; B ⊑ C; ⊤(a)", "¬ on the left"),
        ("A ≡ ≤1 r", "Func(r); r(a, b)", "counting"),
        ("¬A ⊥ ¬B", "A ⊑ C; B ⊑ C; ⊤(a)", "¬ on the left"),
        ("Key(∀r.B, code)", "Range(r, B); code(a, 1); code(b, 1)", "∀ on the left"),
        ("owl:bottomObjectProperty(a, b)", "A(a)", "the universal or the empty property"),
        ("Range(age, Integer)", f"age(a, {ILL_TYPED})", OPEN_VALUE),
        ("age : A → Integer", f"age(a, {ILL_TYPED})", OPEN_VALUE),
        ("∃age.String ⊑ A", f"age(a, {ILL_TYPED})", OPEN_VALUE),
        ("Func(age)", f"age(a, {ILL_TYPED}); age(a, 1)", OPEN_VALUE),
        ("¬age(a, 1)", f"age(a, {ILL_TYPED})", OPEN_VALUE),
        ("p ∘ p ∘ p ∘ p ∘ p ∘ p⁻ ∘ p⁻ ∘ p⁻ ∘ p⁻ ∘ p⁻ ⊑ t", "A ⊑ ∃p.A; A(a)", PAST_A_CUT),
        ("p ∘ p⁻ ⊑ t", "Trans(p); A ⊑ ∃p.A; A(a)", PAST_A_CUT),
        ("p ∘ t ⊑ t", "A ⊑ ∃p.A; S ⊑ ∀p.∀p.∀p.∃p.{n}; A(a); S(a); t(n, b)", PAST_A_CUT),
    ],
)
def test_a_statement_that_may_give_more_is_listed(skipped, others, reason):
    (unused,) = full(f"{others}; {skipped}").unused
    assert (unused.statement, unused.reason) == (statement(skipped, ontology(others)), reason)


@pytest.mark.parametrize(
    "text",
    [
        "A ⊥ ¬B; A(a)",
        "Range(age, Integer); Func(age); age(a, 1); age(a, 01)",
        "@dtype Length; Range(height, Length); height(a, 2)",
        "Trans(p); Sym(p); A ⊑ ∃p.(B ⊓ ∃p.{n}); B ⊑ ∃p.A; A(a)",
        "Trans(p); p ∘ p⁻ ⊑ t; A ⊑ ∃p.B; A(a)",
    ],
)
def test_a_statement_that_gave_all_it_can_is_not_listed(text):
    assert full(text).unused == []


def test_a_chain_may_come_back_over_links_that_were_merged():
    text = "A ⊑ ∃p.A ⊓ ∃q⁻.⊤; p ⊑ f; q⁻ ⊑ f; Func(f); p ∘ p ∘ p ∘ q ∘ q ∘ q ⊑ t; A(a)"
    assert statement("t(a, a)") in full(text).ontology


def test_disjoint_attributes_clash_on_two_spellings_of_one_value():
    assert len(full("age(a, 1); size(a, 01); Dis(age, size)").clash.statements) == 3
    assert full("age(a, 1); size(a, 2); size(b, 1); Dis(age, size)").clash is None


def test_a_told_member_of_nothing_is_named_for_its_clash():
    assert full("⊥(a); A(a)").clash.statements == (statement("⊥(a)"),)


@pytest.mark.parametrize(
    ("told", "question", "answer"),
    [
        ("A ⊥ B", "AllDisjoint(A, B, A)", "unknown"),
        ("DisjointUnion(C, A, B)", "DisjointUnion(C, A, B, A)", "unknown"),
        ("Dis(r, s)", "Dis(r, s, r)", "unknown"),
        ("a ≠ b", "AllDifferent(a, b, a)", "no"),
        ("A ⊑ ⊥", "A ⊥ A", "yes"),
    ],
)
def test_a_repeated_operand_counts_in_a_question(told, question, answer):
    assert ask(told, question) == answer


def test_a_link_that_a_loop_seems_to_imply_still_lengthens_a_transitive_path():
    text = "r ∘ t ⊑ t; Trans(t); s ⊑ t; r(c, a); t(a, a); q ⊑ s; q(b, c)"
    assert statement("t(b, a)") in full(text).ontology


@pytest.mark.parametrize(
    ("query", "reason"),
    [
        ("∀r.B", "∀"),
        ("A ⊓ ∃r.¬B", "¬"),
        ("≥2 r", "counting"),
        ("∃owl:topObjectProperty.A", "the universal or the empty property"),
        ("owl:topObjectProperty", "the universal or the empty property"),
        ("∃age.Integer", OPEN_VALUE),
        ("Integer", OPEN_VALUE),
        ("A ⊔ ∃r.{b} ⊔ ∃size.Integer ⊔ ∃age", None),
        ("r⁻", None),
    ],
)
def test_find_warns_of_a_query_that_is_beyond_the_rules(query, reason):
    kb = lode.parse(f"Range(r, B); r(a, b); A(a); size(a, 1); age(a, {ILL_TYPED})")
    assert kb.expansion(full=True).unused == []
    kb.find(query, engine="expansion")
    warned = [str(each).partition("beyond its rules ")[2] for each in kb.warnings if "expansion" in str(each)]
    assert warned == [f"({reason})"] * bool(reason)


@pytest.mark.parametrize("text", ["⊤ ⊑ ⊥", "⊤ ⊑ A; A ⊑ ¬A", "⊤ ⊑ ∃r.∃r.A; A ⊑ ⊥", "Ref(r); Irr(r)", "Ref(r); Asym(r)"])
def test_the_domain_is_never_empty(text):
    assert set(full(f"{text}; X ⊑ Y").clash.statements) == set(ontology(text).logical())


def test_the_member_of_the_domain_is_never_shown():
    expansion = full("⊤ ⊑ A ⊓ ∃r.A")
    assert (expansion.clash, expansion.added(), expansion.cut, expansion.counts.nodes) == (None, [], [], 0)
    assert expansion.find(statement("A(a)").concept) == []


def test_what_always_holds_is_not_listed_but_its_entities_exist():
    expansion = full("c = c; r ⊑ owl:topObjectProperty; r(a, b)")
    assert (expansion.unused, expansion.added(), expansion.counts.nodes) == ([], [], 3)
