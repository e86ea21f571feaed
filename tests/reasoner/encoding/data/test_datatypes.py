"""Dtypes that the engines lack keep their meaning, and what is unknown never gives a false answer."""

from itertools import product

import pytest

import lode_rdf as lode
from lode_rdf.logic.concepts import Facet, OneOf, Restricted
from lode_rdf.logic.dtypes import Dtypes
from lode_rdf.logic.names import LANG_STRING, OWL, RDF, XSD, Dtype, Value
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import ValueInstance
from lode_rdf.reasoner.reasoner import Reasoner

engines = pytest.mark.parametrize("engine", ["hermit", "pellet"])


def xsd(word, text=None):
    return Dtype(XSD + word) if text is None else Value(text, Dtype(XSD + word))


def limited(word, facet, text, bound_word=None):
    return Restricted(xsd(word), (Facet(XSD + facet, xsd(bound_word or word, text)),))


NUMBERS = [xsd("integer", "007"), xsd("decimal", "7.0"), xsd("decimal", "-0.25"), xsd("double", "7"), xsd("byte", "-3")]
TEXTS = [Value("ab"), Value("a b"), Value("x😀"), Value("A-12"), Value("ab", LANG_STRING, "EN"), Value("a\x01")]
MOMENTS = [
    *(xsd("date", text) for text in ("2024-02-29", "2024-03-01", "2024-03-01Z", "2024-03-02+13:00", "-0044-03-15")),
    *(xsd("dateTime", "2024-03-01T" + text) for text in ("00:00:00", "00:00:00.0001Z", "01:00:00+01:00", "15:00:00Z")),
    xsd("time", "09:30:00"),
    xsd("gYear", "2024"),
    xsd("duration", "PT60M"),
]
SAMPLES = [
    (
        [*NUMBERS, Value("1/3", Dtype(OWL + "rational")), xsd("boolean", "1"), MOMENTS[0]],
        [
            *map(xsd, ["integer", "decimal", "nonNegativeInteger", "double", "boolean", "date"]),
            Dtype(OWL + "real"),
            limited("decimal", "minExclusive", "0", "integer"),
            OneOf((Value("-1/4", Dtype(OWL + "rational")), xsd("int", "7"))),
        ],
    ),
    (
        [*TEXTS, xsd("anyURI", "https://example.org/a?b#c")],
        [
            *map(xsd, ["string", "token", "anyURI"]),
            LANG_STRING,
            Dtype(RDF + "PlainLiteral"),
            limited("string", "length", "2", "integer"),
            limited("string", "pattern", r"[A-Z]-\d{2}|a.b"),
        ],
    ),
    (
        MOMENTS,
        [
            *map(xsd, ["date", "dateTime", "dateTimeStamp", "time", "gYear", "integer"]),
            *(limited("date", facet, "2024-03-01") for facet in ("minInclusive", "minExclusive", "maxExclusive")),
            limited("date", "maxInclusive", "2024-03-01Z"),
            limited("dateTime", "maxInclusive", "2024-03-01T00:00:00Z"),
            limited("dateTime", "minInclusive", "2024-03-01T00:00:00"),
            OneOf((xsd("duration", "PT1H"), xsd("dateTime", "2024-03-01T00:00:00Z"))),
        ],
    ),
]


@engines
@pytest.mark.parametrize(("values", "ranges"), SAMPLES)
def test_the_engines_agree_with_the_model_on_which_values_are_in_a_dtype(engine, values, ranges):
    if engine == "pellet":  # which takes no facets on text, and is slow
        values, ranges = values[::2], [each for each in ranges if getattr(each, "dtype", None) != xsd("string")]
    warnings = []
    reasoner = Reasoner(Ontology(), engine=engine, warn=warnings.append)
    wrong = [
        str(question)
        for question in (ValueInstance(*pair) for pair in product(ranges, values))
        if reasoner.ask(question) != ("yes" if Dtypes().contains(question.range, question.value) else "no")
    ]
    assert wrong == []
    assert all("Pellet may be wrong" in warning for warning in warnings)


@engines
def test_dates_keep_equality_and_order(engine):
    kb = lode.parse("""
        Func(sent); Range(sent, Date); Late ≡ ∃sent.Date[> 2020-06-30]; Later ≡ ∃sent.Date[≥ 2020-07-01]
        sent(early, 2020-06-30); sent(late, 2020-07-01)
    """)
    answers = {"Late(late)": "yes", "Late(early)": "no", "sent(late, 2020-07-02)": "no", "Later ⊑ Late": "yes"}
    assert {question: kb.ask(question, engine=engine) for question in answers} == answers
    assert [str(value) for _, value in kb.find("sent", engine=engine)] == ["2020-06-30", "2020-07-01"]
    assert all("Pellet may be wrong" in warning for warning in kb.warnings)


def test_a_date_is_no_number_even_if_only_the_question_has_one():
    kb = lode.parse("Sized ≡ ∃size.Integer; size(box, 3)")
    assert not kb.ask("∃size.Date ⊑ Sized")


@engines
def test_two_spellings_in_an_own_dtype_may_be_one_value(engine):
    kb = lode.parse(
        'Func(tall); Range(tall, Span); tall(al, "2 m"^^Span); tall(al, "200 cm"^^Span); Domain(tall, Body)'
    )
    assert kb.ask("Body(al)", engine=engine) == "yes"
    assert kb.ask('tall(al, "2 m"^^Span)', engine=engine) == "yes"
    assert kb.ask('tall(al, "3 m"^^Span)', engine=engine) == "unknown"
    assert len(kb.find("tall", engine=engine)) == 2
    assert any("Span" in warning for warning in kb.warnings)


def test_hermit_reasons_with_an_own_dtype_as_far_as_it_is_told():
    kb = lode.parse("""
        Measured ≡ ∃tall.Span; tall ⊑ size; Key(Rod, tall); Span("long")
        Rod(a); tall(a, "2 m"^^Span); Rod(b); tall(b, "2 m"^^Span); tall(c, "long"); tall(d, "short")
    """)
    assert list(map(str, kb.find("Measured"))) == ["a", "b", "c"]
    assert kb.ask("a = b")
    assert kb.ask('size(a, "2 m"^^Span)')
    assert kb.ask('∃tall.{"long"} ⊑ Measured')
    assert kb.ask("Measured(d)") == "unknown"


@engines
def test_a_defined_dtype_takes_part_in_explanations(engine):
    kb = lode.parse("Grade ≡ Integer[≥ 18, ≤ 30]; Range(mark, Grade); mark(ugo, 31); mark(ada, 30)")
    assert len(kb.explain(engine=engine).statements) == 3


@engines
def test_an_ill_typed_value_is_no_inconsistency(engine):
    kb = lode.parse('Range(age, Integer); age(tom, "old"^^xsd:integer)')
    assert kb.is_consistent(engine=engine)
    assert any("not valid" in warning for warning in kb.warnings)


def test_built_ins_work_on_pellet_and_are_named_when_left_out():
    kb = lode.parse(
        "Rule(age(?x, ?n), swrlb:greaterThan(?n, 17) → Adult(?x)); age(a, 40); age(b, 7); age(c, 2001-01-01)"
    )
    assert list(map(str, kb.find("Adult", engine="pellet"))) == ["a"]
    assert kb.ask("Adult(a)") == "unknown"
    assert any("HermiT reasons without" in warning and "greaterThan" in warning for warning in kb.warnings)


@pytest.mark.parametrize(
    ("values", "value", "inside"),
    [
        ('String[pattern "(|-)[0-9]+"]', '"5"', True),
        (r'String[pattern "\\d"]', '"٣"', True),
        (r'String[pattern "\\d"]', '"𝟘"', True),
        (r'String[pattern "\\S+"]', '"10\u00a0kg"', True),
        (r'String[pattern "\\w"]', '"_"', False),
        (r'String[pattern "[\\p{L}-[aeiou]]"]', '"e"', False),
        ('String[pattern "[😀-🙏]", length 1]', '"😁"', True),
        ('String[pattern "[😀-🙏]"]', '"🚀"', False),
        ('String[pattern "."]', r'"\r"', False),
        ("xsd:NCName", '"a·é"', True),
        ('URL[pattern "https://.*à"]', '"https://example.org/città"^^URL', True),
        ('{"http://EXAMPLE.org"^^URL}', '"http://example.org"^^URL', False),
        ('rdf:PlainLiteral[langRange "x"]', '"mae"@x-elvish', True),
        ("xsd:base64Binary[length 2]", '"AAA="^^xsd:base64Binary', True),
        ("owl:rational[> 0.33]", '"1/3"^^owl:rational', True),
        ('Real[< "1/3"^^owl:rational]', "0.3333", True),
        ("Integer[> 3000000000.5]", "3000000000", False),
        ("Integer[< -2147483648]", "-2147483649", True),
        ('xsd:double[> "INF"^^xsd:double]', '"INF"^^xsd:double', False),
    ],
)
def test_a_value_in_a_range(values, value, inside):
    kb = lode.parse(f"Range(has, {values}); has(a, {value})")
    assert (kb.is_consistent(), kb.warnings) == (inside, [])


@pytest.mark.parametrize(
    ("question", "answer"),
    [
        ('∃has.xsd:gYear[> "2000"^^xsd:gYear, < "2001"^^xsd:gYear]', "no"),
        ('∃has.xsd:gYear[> "2000Z"^^xsd:gYear, < "2001Z"^^xsd:gYear]', "yes"),  # 2000-01:00 starts an hour later
        ('≥3 has.xsd:gYear[≥ "2000Z"^^xsd:gYear, ≤ "2000-00:01"^^xsd:gYear]', "no"),
        ('∃has.xsd:gMonth[> "--12"^^xsd:gMonth]', "no"),
        ("∃has.(Integer[≥ 5, ≤ 5] ⊓ ¬Integer[≥ 5])", "no"),
        ("∃has.(Real[≥ 0, ≤ 0] ⊓ Real[> 0])", "no"),
        ("∃has.Integer[≥ -2147483649, ≤ 0] ⊑ ∃has.xsd:int", "no"),
        ("∃has.Integer[≥ 0] ⊑ ∃has.Integer[≥ 65536]", "no"),
        ("∃has.(Integer[≥ 0] ⊓ ¬Integer[≥ 65536] ⊓ (Integer[≥ 65536] ⊔ Integer[≥ 131072]))", "no"),
        ("∃has.xsd:double[≥ 1e5] ⊑ ∃has.(xsd:double[≥ 1e6] ⊔ xsd:double[≥ 1e5])", "yes"),
        ("∃has.xsd:double[≥ 1e5, ≥ 1e6, ≤ 2e5]", "no"),
        ("≥2 has.{0e0, -0e0}", "yes"),
        ('≥3 has.URL[pattern "a|b"]', "no"),
        ('∃has.(String ⊓ ¬String[length 1] ⊓ ¬String[pattern "a"])', "yes"),
        ("(≤1 has.(Integer[≥ 7] ⊔ String))(a)", "no"),
        ("(≤1 has.(Integer[≥ 8] ⊔ String))(a)", "unknown"),
    ],
)
def test_ranges_at_their_edges(question, answer):
    kb = lode.parse("has(a, 1); has(a, 7); has(a, 8)")
    assert (kb.ask(question), kb.warnings) == (answer, [])


@pytest.mark.parametrize(
    "values",
    [
        'String[pattern "("]',
        'String[pattern "a{9999}"]',
        r'String[pattern "\\p{IsCJKUnifiedIdeographsExtensionB}"]',
        'xsd:duration[> "P1D"^^xsd:duration]',
        "xsd:double[> 0]",
        'Integer[pattern "1"]',
        "Span[length 1, length 2]",
    ],
)
def test_what_cannot_be_encoded_is_unknown_and_named(values):
    kb = lode.parse(f"Odd ≡ ∃has.{values}; Odd(a)")
    assert kb.is_consistent()
    assert any("there may be one" in warning for warning in kb.warnings)
    assert kb.ask("Odd ⊑ ∃has.Boolean") == "unknown"


@engines
def test_bounds_that_hash_alike_stay_apart(engine):
    kb = lode.parse("Big ⊑ ∃size.Integer[≥ 0]; Big ⊑ ∃size.Integer[≥ 65536]; Range(size, Integer[≤ 9])")
    assert kb.ask("Big", engine=engine) == "no"


def test_find_shows_no_borrowed_character():
    kb = lode.parse("""(∃has.String[pattern "[😀]"])(a); (∃has.String[pattern "x"])(b)""")
    assert [value.text for _, value in kb.find("has")] == ["x"]
    assert kb.warnings


def test_an_engine_that_fails_is_not_quoted():
    with pytest.raises(lode.LodeError, match=r"^HermiT failed on this knowledge base; the other engine may cope$"):
        lode.parse("has(a, 1)").ask("≥3000000000 has.Integer")
