"""Values that SQL puts together, beside what Python says of each one."""

from itertools import pairwise
from random import Random

import pytest
from generators.literals import RANGES, VALUES
from shorthand import ontology

import lode_rdf as lode
from lode_rdf.database.facts import drop_repeats
from lode_rdf.database.sets import components
from lode_rdf.database.values import classify, store_senses
from lode_rdf.logic import graphs
from lode_rdf.logic.dtypes import Dtypes
from lode_rdf.logic.statements import Range
from lode_rdf.logic.values import identity, is_ill_typed, meaning


@pytest.fixture(scope="module")
def facts():
    with lode.connect() as kb:
        yield kb._facts


@pytest.mark.oracle(seeds=3)
def test_the_values_of_a_class_agree_and_so_do_those_of_a_sense(seed, facts):
    random = Random(seed)
    more = [*map(str, random.sample(range(-400, 400), 30)), *(f"{random.uniform(0, 400):.2f}" for _ in range(30))]
    more += [f"{random.randint(1990, 2010)}-0{random.randint(1, 9)}-15" for _ in range(10)]
    lines = ["Small ≡ Integer[≤ 5]", *['Length("3m")'] * (seed % 2), *(f"v(a, {each})" for each in [*VALUES, *more])]
    told = ontology("\n".join([*lines, *(f"@attribute w{n}; Range(w{n}, {each})" for n, each in enumerate(RANGES))]))
    values = [node for node in told.facts.nodes if isinstance(node, lode.Value)]
    ranges = dict(enumerate([each.concept] for each in told.compound if isinstance(each, Range)))
    db, ids, dtypes = facts.db, facts.ids(values), Dtypes(told.compound)
    nodes = facts.nodes(())
    db.put("given", "verb, o", [(verb, ids[value]) for verb in ranges for value in values])
    classes = classify(db, "classes", "SELECT * FROM given", ranges, dtypes)
    rows = db.rows("SELECT verb, o, class FROM classes")
    assert len(rows) == len(ranges) * len(values) > len(classes)
    for verb, term, index in rows:
        pair = nodes[term], classes[index].sample
        assert len({(each.dtype, is_ill_typed(each), dtypes.contains(*ranges[verb], each)) for each in pair}) == 1
    store_senses(db, "senses", "SELECT o FROM given")
    senses = {(sense, identity(nodes[term])) for term, sense, _ in db.rows("SELECT * FROM senses")}
    assert len(senses) == len(dict(senses)) == len(set(map(identity, values))) < len(values)
    assert all(known == (meaning(nodes[term]) is not None) for term, _, known in db.rows("SELECT * FROM senses"))


@pytest.mark.oracle(seeds=3)
def test_components_are_those_of_a_search(seed, facts):
    random = Random(seed)
    chain = random.sample(range(1000, 1300), 300)
    pairs = [*pairwise(chain), *(random.sample(range(200), 2) for _ in range(120))]
    facts.db.put("pairs", "a, b", pairs)
    components(facts.db, "roots", "SELECT * FROM pairs")
    expected = {node: max(group) for group in graphs.components(map(list, pairs)) for node in group}
    assert dict(facts.db.rows("SELECT id, root FROM roots")) == expected


@pytest.mark.oracle(seeds=4)
def test_each_fact_stays_at_its_first_place(seed, facts, monkeypatch):
    if seed % 2:
        monkeypatch.setitem(facts.db.functions, "scrambled", "(? % 3)")  # so that different facts share a fingerprint
    random = Random(seed)
    stated = [(random.randrange(3), random.randrange(9), random.randrange(-1, 9), place) for place in range(200)]
    facts.db.put("stated", "verb INTEGER, s, o, place", random.sample(stated, len(stated)))
    facts.db.store("stated", "SELECT *, TRUE AS is_spelled FROM stated")
    drop_repeats(facts.db, "stated")
    firsts = {fact[:3]: fact for fact in reversed(stated)}
    assert sorted(facts.db.rows("SELECT verb, s, o, place FROM stated")) == sorted(firsts.values()) != sorted(stated)
