"""Symmetry breaking and the samples of values lose no model: statements are picked to be true in a planted one."""

from itertools import product

import pytest
from generators.knowledge import ATTRIBUTES, ENTITIES, ETYPES, INTEGER, PROPERTIES, Knowledge, declared
from generators.redrawing import assume, redrawn

import lode_rdf as lode
from lode_rdf.logic.names import TOP, Anonymous, Value
from lode_rdf.logic.statements import Instance, Link, Relation, Same
from lode_rdf.models import as_model, countermodel, find_model, refutation

# More than the generator mentions.
POOL = [*(Value(str(number), INTEGER) for number in range(-2, 9)), *map(Value, "xyz")]


def planted(random):
    units = [*map(Anonymous, range(1, random.randint(2, 4) + 1))]
    facts = [
        *(Instance(*pair) for pair in product(ETYPES, units)),
        *(Relation(*triple) for triple in product(PROPERTIES, units, units)),
    ]
    values = (Relation(*ends, value) for ends in product(ATTRIBUTES, units) for value in random.sample(POOL, 5))
    true = [fact for fact in (*facts, *values) if random.random() < 0.4]
    names = [Same((name, random.choice(units))) for name in ENTITIES]
    return as_model(declared([*(Instance(TOP, unit) for unit in units), *names, *true]))


@pytest.mark.oracle(seeds=10)
@redrawn
def test_a_model_is_found_that_is_no_larger_than_the_planted_one(seed):
    knowledge = Knowledge(seed)
    model = planted(knowledge.random)
    statements = [each for each in knowledge.statements(80) if not isinstance(each, Link)]
    true = [each for each in statements if not refutation(model, each)]
    false = [each for each in statements if each not in true]
    assume(len(true) > 15 and false)
    case, options = "\n".join(map(str, true)), {"max_size": model.size, "warn": pytest.fail}
    assert find_model(declared(true), **options), case
    assert countermodel(declared(true), false[0], **options), f"{false[0]} of\n{case}"


@pytest.mark.parametrize(
    ("text", "size"),
    [
        ("(≥2 d.Integer[> 9] ⊓ ≥2 e.Integer[> 9])(a); Dis(d, e)", 1),
        ("⊤ ⊑ ≥3 d.Boolean ⊔ ≥3 d.Date; Key(⊤, d); AllDifferent(a, b, c)", 3),
        ("(∃d.(Integer[> 0] ⊓ ¬{1, 2, 3, 4, 5, 6, 7, 8, 9}))(a)", 1),
        ("(∃d.Integer[> 9] ⊓ ∃e.Integer[> 9] ⊓ ∃f.Integer[> 9] ⊓ ∃g.Integer[> 9])(a); Dis(d, e, f, g)", 1),
        ("(∃d.Integer ⊓ ¬A)(a); Rule(d(?x, ?v), swrlb:lessThanOrEqual(?v, 100) → A(?x))", 1),
    ],
)
def test_the_samples_have_the_values_that_a_model_needs(text, size):
    assert lode.parse(text).find_model(max_size=size).size == size
