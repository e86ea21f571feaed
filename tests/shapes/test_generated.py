"""On generated graphs, `validate` finds exactly the planted faults, as plain pySHACL does."""

from random import Random

import pytest
from shapes.plain import found, found_by_pyshacl
from shorthand import ontology

from lode_rdf.logic.names import DEFAULT_NAMESPACE, XSD, Attribute, Entity, Etype, Value
from lode_rdf.logic.statements import Instance, Relation
from lode_rdf.shapes import ShapeRule

ZOO = """
Keeper ⊑ Person; Vet ≡ Person ⊓ Licensed; Lion ⊑ Animal; Goat ⊑ Animal
Animal ⊑ ∃livesIn.Cage ⊓ ≤1 livesIn.⊤; Key(Cage, wing, number); Key(Person, badge)
feeds : Keeper → Animal
eats : Lion → Goat; eats : Goat → Hay
livesIn : Animal → Cage
wing : Cage → String; number : Cage → Natural; badge : Person → Integer
@attribute seen
knows ⊑ U
"""
GOOD = ["Keeper", "Vet", "Lion", "Goat", "Hay", "Cage"]

# Each fault is about a new entity {x}, and may use the sound ones Keeper0, Lion0 and so on.
FAULTS = [
    ("knows(Vet0, {x})", ["no-etype"]),
    ("Keeper({x}); Vet({x}); Person({x})", ["many-etypes"]),
    ("Robot({x})", ["unknown-etype"]),
    ("Vet({x}); treats({x}, Lion0)", ["unknown-property"]),
    ("Vet({x}); feeds({x}, Lion0)", ["wrong-source"]),
    ("Keeper({x}); feeds({x}, Goat0); feeds({x}, Hay0)", ["wrong-target"]),
    ("Goat({x}); livesIn({x}, Cage0); eats({x}, Goat0)", ["wrong-target"]),
    ("Cage({x}); number({x}, -1)", ["wrong-target"]),
    ('Vet({x}); seen({x}, "2023-02-29"^^xsd:date)', ["bad-value"]),
    ("Lion({x})", ["missing"]),
    ("Lion({x}); livesIn({x}, Cage0); livesIn({x}, Cage1)", ["too-many"]),
    ("Vet({x}); badge({x}, -{n}); Keeper({x}twin); badge({x}twin, -{n})", ["duplicate-key"]),
    (
        'Cage({x}); Cage({x}twin); wing({x}, "{x}"); wing({x}twin, "{x}"); number({x}, 1); number({x}twin, 1)',
        ["duplicate-key"],
    ),
    ("Vet({x})", ["mixed-property"]),
    ("knows({x}, Vet0)", ["link-from-value", "no-etype"]),
]


def sound_zoo(random):
    def any_of(*etypes):
        return f"{random.choice(etypes)}{random.randrange(2)}"

    lines = [ZOO, "knows(Vet0, Vet1)"]
    for index in range(2):
        lines += [f"{etype}({etype}{index})" for etype in GOOD]
        lines += [f"livesIn({etype}{index}, {any_of('Cage')})" for etype in ("Lion", "Goat")]
        lines += [f"eats(Lion{index}, {any_of('Goat')}); eats(Goat{index}, {any_of('Hay')})"]
        lines += [f"feeds(Keeper{index}, {any_of('Lion', 'Goat')}); badge(Keeper{index}, {index})"]
        lines += [f'wing(Cage{index}, "east"); number(Cage{index}, {index}); Person({any_of("Vet", "Keeper")})']
    return lines


def planted_zoo(random, faults):
    lines, expected, unwritable = sound_zoo(random), set(), []
    for number, (text, rules) in enumerate(faults, 1):
        lines.append(text.format(x=(name := f"x{number}"), n=number))
        expected |= {(rule, each) for rule in rules for each in [name] + [f"{name}twin"] * ("twin" in text)}
        entity = Entity(DEFAULT_NAMESPACE + name)
        if "mixed-property" in rules:
            unwritable.append(Relation(Attribute(DEFAULT_NAMESPACE + "knows"), entity, Value("Bo")))
        if "link-from-value" in rules:
            unwritable.append(Instance(Etype(XSD + "string"), entity))
    random.shuffle(lines)
    zoo = ontology("\n".join(lines))
    for statement in unwritable:
        zoo.add(statement)
    return zoo, expected


def test_every_rule_has_a_planted_fault():
    assert {rule for _text, rules in FAULTS for rule in rules} == set(ShapeRule) - {ShapeRule.USER_SHAPE}


@pytest.mark.parametrize("seed", range(3))
def test_planted_faults_are_found_and_nothing_else(seed):
    random = Random(seed)
    zoo, expected = planted_zoo(random, [[], FAULTS][seed] if seed < 2 else random.choices(FAULTS, k=10))
    assert found(zoo, complete=True) == expected
    assert found_by_pyshacl(zoo, complete=True) == expected
    assert found(zoo) == {each for each in expected if each[0] not in ("missing", "too-many", "duplicate-key")}
