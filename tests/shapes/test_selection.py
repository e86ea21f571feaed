"""Choosing the rules of a validation."""

import pytest

import lode_rdf as lode

FAULTY = (
    "plate : Van → Integer; Van ⊑ ∃plate; Red ⊑ ⊤; Van(a); Red(a); near(a, b); near : Van → ⊤; Van(c); plate(c, true)"
)
SHAPES = """@prefix sh: <http://www.w3.org/ns/shacl#> . @prefix : <http://example.org/lode#> .
:S sh:targetClass :Van ; sh:property [ sh:path :plate ; sh:minCount 1 ] ."""


def broken(**options):
    return {str(cause.rule) for cause in lode.parse(FAULTY).validate(**options).causes}


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, {"many-etypes", "no-etype", "wrong-target"}),
        ({"rules": "no-etype"}, {"no-etype"}),
        ({"rules": "no-etype, wrong-target"}, {"no-etype", "wrong-target"}),
        ({"rules": ["no-etype", "wrong-target"], "skip": ["no-etype"]}, {"wrong-target"}),
        ({"skip": "many-etypes,no-etype"}, {"wrong-target"}),
        ({"rules": "missing"}, {"missing"}),
        ({"skip": "missing", "complete": True}, {"many-etypes", "no-etype", "wrong-target"}),
    ],
)
def test_only_the_chosen_rules_are_checked(options, expected):
    assert broken(**options) == expected


def test_ones_own_shapes_are_a_rule(tmp_path):
    (shapes := tmp_path / "shapes.ttl").write_text(SHAPES)
    assert broken(shapes=shapes, rules="user-shape") == {"user-shape"}
    assert broken(shapes=shapes, skip="user-shape") == broken()


def test_the_summary_admits_what_was_skipped():
    validation = lode.parse("Van(a); Red(a)").validate(skip="many-etypes")
    assert validation.summary == "Well-formed: 1 node and 0 links checked, with 1 rule skipped."


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"skip": "many-etype"}, "there is no rule many-etype; the rules are no-etype, many-etypes"),
        ({"rules": 3}, "there is no rule 3"),
        ({"rules": "user-shape"}, "none were given"),
        ({"rules": []}, "no rule is left"),
        ({"rules": "no-etype", "skip": "no-etype"}, "no rule is left"),
    ],
)
def test_a_choice_that_would_pass_unchecked_is_refused(options, message):
    with pytest.raises(lode.LodeError, match=message):
        broken(**options)
