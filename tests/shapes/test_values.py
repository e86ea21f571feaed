"""The shapes agree with `logic.dtypes` on which values belong to a dtype."""

import re

import pytest
import rdflib
from generators.literals import RANGES, VALUES
from shapes.plain import checked, found, found_by_pyshacl
from shorthand import ontology, statement

from lode_rdf.formats.interop import quietly, to_rdflib
from lode_rdf.logic.dtypes import Dtypes
from lode_rdf.logic.statements import Link, Relation
from lode_rdf.logic.values import is_ill_typed
from lode_rdf.shapes import shapes_turtle

# The rarer dtypes are left out of most tests.
RARE = re.compile(
    r"\^\^(xsd:(unsigned|non|posi|nega|short|int$|long|float|norm|lang|N|time|gYearM|g[MD]|base|dur)|rdf:)"
)
COMMON = [each for each in VALUES if not RARE.search(each)]


def holding_every_value(values, written, *axioms):
    facts = [f"Box(b{index}); holds(b{index}, {value})" for index, value in enumerate(written)]
    return ontology("\n".join([f"holds : Box → {values}", "Small ≡ Integer[≤ 5]", 'Length("3m")', *axioms, *facts]))


def in_batches(values, written):
    """pySHACL's time grows with the values times their dtypes, so a few at a time are much quicker than all at once."""
    return [holding_every_value(values, written[start : start + 14]) for start in range(0, len(written), 14)]


def expected(boxes):
    dtypes = Dtypes(boxes.compound)
    (values,) = (each.target for each in boxes.compound if isinstance(each, Link))
    links = [each for each in boxes.assertions() if isinstance(each, Relation)]
    faulty = [each for each in links if is_ill_typed(each.object) or not dtypes.contains(values, each.object)]
    return {("bad-value" if is_ill_typed(each.object) else "wrong-target", each.subject.local) for each in faulty}


@pytest.fixture(scope="module")
def demanding_every_range():
    """Most of pySHACL's time goes on whether a value is valid. With one property, it asks that once for all ranges."""
    valid = [each for each in COMMON if not is_ill_typed(statement(f"holds(b, {each})").object)]
    boxes = holding_every_value("Data", valid, *(f"Box ⊑ ∃holds.({values})" for values in RANGES))
    return boxes, checked(boxes, complete=True).causes


@pytest.mark.parametrize("values", RANGES)
def test_a_value_fits_just_if_it_belongs_to_the_dtype(values, demanding_every_range):
    boxes, causes = demanding_every_range
    demand, dtypes = statement(f"Box ⊑ ∃holds.({values})", boxes), Dtypes(boxes.compound)
    links = [each for each in boxes.assertions() if isinstance(each, Relation)]
    outside = {each.subject for each in links if not dtypes.contains(demand.sup.filler, each.object)}
    lacking = {each.focus for cause in causes if cause.message.endswith(str(demand)) for each in cause.violations}
    assert lacking == outside
    assert 0 < len(outside) < len(links) or values == "Data"

    one_of_each = {each.subject in outside: str(each.object) for each in links}
    at_a_link = holding_every_value(values, [*one_of_each.values(), '"five"^^xsd:integer'])
    assert found(at_a_link) == expected(at_a_link)


@pytest.mark.parametrize("values", ["Natural", "Date[> 2000-01-01]", "Length", 'String[xsd:pattern "^a"]'])
def test_the_written_shapes_agree_too(values):
    for boxes in in_batches(values, COMMON):
        assert found_by_pyshacl(boxes) == expected(boxes)


def test_a_complement_refuses_only_what_is_known_to_be_outside_it():
    boxes = holding_every_value("¬Integer", ["5.0", "5.5", '"2m"^^Length'])
    assert found(boxes) == found_by_pyshacl(boxes) == {("wrong-target", "b0")}


def test_every_dtype_has_its_bad_values():
    for boxes in in_batches("Integer", VALUES):
        assert found(boxes) == expected(boxes)


def test_shapes_from_the_schema_alone_know_the_form_of_every_dtype():
    beyond_rdflib = ("-0044-03-15", "24:00:00", "PlainLiteral", '"inf"', "Length")
    boxes = holding_every_value("Data", [each for each in VALUES if not any(part in each for part in beyond_rdflib)])
    assert len(expected(boxes)) > 40
    assert found_by_pyshacl(ontology("@attribute holds"), to_rdflib(boxes)) == expected(boxes)


def test_the_written_shapes_refuse_no_valid_value_that_rdflib_has_respelled():
    count = 0
    for boxes in in_batches("Data", [*VALUES, '"2024-03-01"^^xsd:date']):
        with quietly():
            data = rdflib.Graph().parse(data=to_rdflib(boxes).serialize(format="nt"), format="nt")
            shapes = rdflib.Graph().parse(data=shapes_turtle(boxes), format="turtle")
        refused = found_by_pyshacl(boxes, data, shapes)
        assert refused <= expected(boxes)
        count += len(refused)
    assert count > 30
