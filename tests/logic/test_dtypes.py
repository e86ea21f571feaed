import pytest
from shorthand import ontology, statement

from lode_rdf.logic.dtypes import Dtypes
from lode_rdf.logic.values import is_ill_typed, same_value


def value(text):
    return statement(f"p(a, {text})").object


@pytest.mark.parametrize(
    ("assertion", "holds"),
    [
        ("Real(2)", True),
        ("Integer(2.0)", True),
        ("Integer(2.5)", False),
        ("Natural(-1)", False),
        ("Real(1e0)", False),
        ('Integer("12"@en)', False),
        ('String("12"@en)', False),
        ('Identifier("a b")', True),
        ('Identifier(" a")', False),
        ("Data(true)", True),
        ("(Integer[≥ 18])(18)", True),
        ("(Integer[> 18])(18)", False),
        ("(Date[< 2000-01-01])(1999-12-31)", True),
        ('(String[pattern "a+", maxLength 2])("aaa")', False),
        ("(¬{1, 2})(01)", False),
        ("Age(200)", False),
        ("Length(2m)", True),
        ("Length(3m)", None),
    ],
)
def test_which_values_a_dtype_holds(assertion, holds):
    told = ontology("Age ≡ Integer[≥ 0, ≤ 150]; Length(2m)")
    asked = statement(assertion, told)
    assert Dtypes(told.logical()).contains(asked.range, asked.value) is holds


@pytest.mark.parametrize(
    ("first", "second", "same"),
    [
        ("01", "1.0", True),
        ("1", "1e0", False),
        ('"a"@en', '"a"@EN', True),
        ('"a"@en', '"a"', False),
        ("true", '"1"^^xsd:boolean', True),
        ('"1"^^Metre', '"1.0"^^Metre', None),
    ],
)
def test_spellings_of_one_value(first, second, same):
    assert same_value(value(first), value(second)) is same


@pytest.mark.parametrize("text", ["2023-02-29", '"2024-03-01T08:00:00Z"^^xsd:date', '"300"^^xsd:byte', '"x"^^Real'])
def test_ill_typed_values(text):
    assert is_ill_typed(value(text))
