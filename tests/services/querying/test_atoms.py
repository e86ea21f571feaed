"""Queries in the notation."""

import pytest

import lode_rdf as lode

FAMILY = """Wife ⊑ Woman; Woman ⊥ Man; Sym(spouse); Mother ⊑ ∃child; Func(age); Move ⊑ ⊤
spouse(tom, ann); Wife(ann); Mother(ann); Man(tom); spouse(eva, max); age(tom, 40); age(ann, "040"^^xsd:int)
age(eva, 17); max = maximus; ¬spouse(eva, tom); likes(tom, tom); Move(m)"""


@pytest.mark.parametrize("engine", ["hermit", "expansion"])
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("spouse(?x, ?y), Woman(?y)", [("tom", "ann")]),
        ("Woman(?y) ∧ spouse⁻(?y, ?x)", [("ann", "tom")]),
        ("?x : Man\nspouse(?x, ?y)", [("tom", "ann")]),
        ("(∃spouse.∃child)(?x)", [("tom",)]),
        ("child(?x, ?y)", []),
        ("spouse(?x, eva)", [("max",), ("maximus",)]),
        ("?x = max", [("max",), ("maximus",)]),
        ("likes(?x, ?x)", [("tom",)]),
        ("age(?x, 40)", [("ann",), ("tom",)]),
        ("age(tom, ?n), age(?x, ?n), Woman(?x)", [(40, "ann")]),
        ("age(?x, ?n), Integer[< 18](?n)", [("eva", 17)]),
        ("age(?x, ?n), swrlb:lessThan(?n, 18)", [("eva", 17)]),
        ("Integer[< 18](?n)", [(17,)]),
        ("¬spouse(eva, ?x), Man(?x)", [("tom",)]),
        ("Move(?x)", [("m",)]),
        ("Woman(ann), Man(tom)", True),
        ("Woman(eva)", False),
    ],
)
def test_atoms(text, expected, engine):
    assert lode.parse(FAMILY).query(text, engine=engine) == expected


def test_names_differ_only_where_that_is_known():
    kb = lode.parse("child(m, a); child(m, b)")
    siblings = "child(m, ?x), child(m, ?y), ?x ≠ ?y"
    assert kb.query(siblings) == [] and "--unique-names" in kb.warnings[0]
    kb.unique_names = True
    assert kb.query(siblings) == [("a", "b"), ("b", "a")]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("B(?x)", []),
        ("A(?x)", [("a",)]),
        ("(∃r.B)(?x)", [("c",)]),
        ("r(?x, ?y)", [("b", "a")]),
        ("?x ≠ a", [("b",), ("c",)]),
    ],
)
def test_told_atoms(text, expected):
    kb = lode.parse("A ⊑ B; A(a); (∃r.B)(c); r⁻(a, b); AllDifferent(a, b, c); A(Anonymous#1)")
    assert kb.query(text, told=True) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Wman(?x)", "did you mean Woman"),
        ("Woman ⊑ Man", "SPARQL, or atoms"),
        ("Woman(?x) Man(?y)", "expected a comma"),
        ("spouse(Anonymous#1, ?x)", "write a variable"),
        ("age(?x, ?n), Woman(?n)", "both an entity and a value"),
        ("age(?x, ?n), swrlb:add(?n, 1, 2)", "six comparisons"),
    ],
)
def test_faulty_atoms(text, message):
    with pytest.raises(lode.LodeError, match=message):
        lode.parse(FAMILY).query(text, engine="expansion")
