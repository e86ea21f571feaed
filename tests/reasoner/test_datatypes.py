"""Dtypes that the engines lack keep their meaning, and what is unknown never gives a false answer."""

from itertools import product

import pytest

import lode_rdf as lode
from lode_rdf.logic.concepts import Facet, OneOf, Restricted
from lode_rdf.logic.dtypes import Dtypes
from lode_rdf.logic.names import LANG_STRING, OWL, RDF, XSD, Dtype, Value
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import ValueInstance
from lode_rdf.reasoner import Reasoner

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
    reasoner = Reasoner(Ontology(), engine=engine, warn=pytest.fail)
    wrong = [
        str(question)
        for question in (ValueInstance(*pair) for pair in product(ranges, values))
        if reasoner.ask(question) != ("yes" if Dtypes().contains(question.range, question.value) else "no")
    ]
    assert wrong == []


@engines
def test_dates_keep_equality_and_order(engine):
    kb = lode.parse("""
        Func(sent); Range(sent, Date); Late ≡ ∃sent.Date[> 2020-06-30]; Later ≡ ∃sent.Date[≥ 2020-07-01]
        sent(early, 2020-06-30); sent(late, 2020-07-01)
    """)
    answers = {"Late(late)": "yes", "Late(early)": "no", "sent(late, 2020-07-02)": "no", "Later ⊑ Late": "yes"}
    assert {question: kb.ask(question, engine=engine) for question in answers} == answers
    assert [str(value) for _, value in kb.find("sent", engine=engine)] == ["2020-06-30", "2020-07-01"]
    assert kb.warnings == []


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
