"""The shapes agree with `logic.dtypes` on which values belong to a dtype."""

import pytest
from shapes.plain import found, found_by_pyshacl
from support import ontology

from lode_rdf.logic.dtypes import Dtypes
from lode_rdf.logic.statements import Link, Relation
from lode_rdf.logic.values import is_ill_typed

TYPED = {
    "xsd:integer": ["5", "-5", "+05", "300", "1_0", "five"],
    "xsd:byte": ["5", "300"],
    "xsd:long": ["99999999999999999999"],
    "xsd:decimal": ["5.0", "1.85", "1e3"],
    "xsd:double": ["5", "NaN", "Infinity"],
    "owl:rational": ["10/2", "1/3"],
    "xsd:boolean": ["true", "yes"],
    "xsd:string": ["ab", " a  b", "5"],
    "xsd:token": ["ab"],
    "xsd:date": ["1990-05-15", "2020-01-01Z", "-0044-03-15", "2023-02-29", "2024-03-01T08:00:00Z"],
    "xsd:dateTime": ["2020-01-01T00:00:00Z", "2020-01-01T00:00:00", "1990-01-01T24:00:00", "2020-01-01"],
    "xsd:gYear": ["1990", "90"],
    "xsd:anyURI": ["http://example.org/"],
    "xsd:hexBinary": ["0AFF"],
    "Length": ["2m"],
}
VALUES = [f'"{text}"^^{dtype}' for dtype, texts in TYPED.items() for text in texts] + ['"ab"@en-GB', '"3m"']
RANGES = [
    *("Data", "String", "Identifier", "Boolean", "Natural", "Integer", "Real", "Number", "Date", "DateTime", "URL"),
    *("xsd:byte", "xsd:double", "xsd:dateTimeStamp", "xsd:gYear", "rdf:PlainLiteral", "rdf:langString", "Length"),
    *("Real[≥ 1.85, < 300]", "Date[> 2000-01-01]", 'DateTime[≥ "2000-01-01T00:00:00Z"^^xsd:dateTime]', "{5, true}"),
    *("String[xsd:length 2]", 'String[xsd:pattern "a|ab"]', "xsd:hexBinary[xsd:length 2]", "Integer ⊔ Date", "Small"),
]


def holding_every_value(values):
    facts = [f"Box(b{index}); holds(b{index}, {value})" for index, value in enumerate(VALUES)]
    return ontology("\n".join([f"holds : Box → {values}", "Small ≡ Integer[≤ 5]", 'Length("3m")', *facts]))


def expected(boxes):
    dtypes = Dtypes(boxes.compound)
    (values,) = (each.target for each in boxes.compound if isinstance(each, Link))
    links = [each for each in boxes.assertions() if isinstance(each, Relation)]
    faulty = [each for each in links if is_ill_typed(each.object) or not dtypes.contains(values, each.object)]
    return {("bad-value" if is_ill_typed(each.object) else "wrong-target", each.subject.local) for each in faulty}


@pytest.mark.parametrize("values", RANGES)
def test_a_value_fits_just_if_it_belongs_to_the_dtype(values):
    boxes = holding_every_value(values)
    assert found(boxes) == expected(boxes)


@pytest.mark.parametrize("values", ["Natural", "Date[> 2000-01-01]", "Length"])
def test_the_written_shapes_agree_too(values):
    boxes = holding_every_value(values)
    assert found_by_pyshacl(boxes) == expected(boxes)
