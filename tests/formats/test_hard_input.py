"""Long input is read, runaway input is refused, and damaged input is one or the other."""

import random
from contextlib import suppress

import pytest
from generators.ontologies import generated
from rdf_shorthand import EX, parsed, rdfxml, turtle

from lode_rdf.errors import LimitError, LodeError
from lode_rdf.formats import loading
from lode_rdf.formats.saving import serialize
from lode_rdf.limits import limited

FORMATS = ["lode", "turtle", "ntriples", "rdfxml", "jsonld", "owlxml", "functional", "manchester"]
SPLINTERS = [*(bytes([byte]) for byte in b"<>\"'\\()[]{}:;,.#@^&%=_ \n\0\xff\xc3"), b"\\u", b"&#0;", b"9" * 5000]


def nested(depth):
    return ":A rdfs:subClassOf " + "[ owl:complementOf " * depth + ":B" + " ]" * depth + " ."


def test_a_union_of_many_names():
    ontology, _ = turtle(f":A owl:unionOf ({' '.join(f':B{n}' for n in range(5000))}) .")
    (definition,) = ontology.axioms()
    assert len(definition.operands[1].operands) == 5000


def test_a_long_chain_of_anonymous_entities_is_no_nesting():
    ontology, _ = turtle(":a :r " + "[ :r " * 5000 + ":b" + " ]" * 5000 + " .")
    assert len(ontology.facts) == 5001
    ontology, _ = rdfxml("<A><r>" * 5000 + "<A/>" + "</r></A>" * 5000)
    assert len(ontology.facts) == 10001


def test_a_big_graph_makes_no_statement_objects():
    ontology, _ = turtle("\n".join(f':p{n} a :P ; :next :p{n + 1} ; :name "{n:020}" .' for n in range(20_000)))
    assert (len(ontology.facts), len(ontology.compound), len(ontology.sources)) == (60_000, 0, 0)


def test_nesting_has_a_limit_that_can_be_raised():
    assert len(turtle(nested(256))[0].compound) == 1
    with pytest.raises(LimitError, match="--max-nesting"):
        turtle(nested(300))
    with limited(nesting=400):
        assert len(turtle(nested(300))[0].compound) == 1


def test_deep_json_is_refused_before_it_is_parsed():
    with pytest.raises(LimitError, match="--max-nesting"):
        parsed(f'{{"{EX}r": ' * 100_000 + "1" + "}" * 100_000)


def test_blank_nodes_that_share_their_parts_cannot_explode():
    doubling = " ".join(f"_:n{n} owl:unionOf (_:n{n + 1} _:n{n + 1}) ." for n in range(60))
    with limited(unfolded=10_000), pytest.raises(LimitError, match="--max-unfolded"):
        turtle(f":A rdfs:subClassOf _:n0 . {doubling} _:n60 owl:complementOf :B .")


def damaged(data, rng):
    for _ in range(rng.randint(1, 3)):
        start = rng.randrange(len(data) + 1)
        end, other = start + rng.choice([0, 1, 1, 5, 40]), rng.randrange(len(data) + 1)
        words = data.split(b" ")
        words[rng.randrange(len(words))] = rng.choice(words)
        pieces = [b"", rng.choice(SPLINTERS), data[other : other + rng.randint(1, 60)]]
        data = rng.choice([*(data[:start] + each + data[end:] for each in pieces), b" ".join(words), data[:start]])
    return data


@pytest.mark.parametrize("syntax", FORMATS)
def test_damaged_input_only_ever_raises_our_error(syntax, tmp_path):
    rng, path, outcomes = random.Random(syntax), tmp_path / "damaged", []
    for seed in range(12):
        with suppress(LodeError):  # RDF/XML cannot hold every name
            data = serialize(generated(seed, size=5), syntax, warn=len).encode()
        for _ in range(15):
            path.write_bytes(damaged(data, rng))
            try:
                outcomes.append(bool(loading.load([path], warn=len)))
            except LodeError:
                outcomes.append(False)
    assert set(outcomes) == {True, False}


def test_rewired_graphs_are_always_read_and_can_be_saved():
    """Damage that leaves the syntax whole reaches the mapping, which must find a place for every triple."""
    rng = random.Random(0)
    for seed in range(60):
        lines = serialize(generated(seed, size=6), "ntriples", warn=len).split(" .\n")[:-1]
        rows = [line.split(" ", 2) for line in lines]
        for _ in range(6):
            column = rng.randrange(3)
            rng.choice(rows)[column] = rng.choice(rows)[rng.choice([0, 2]) if column == 2 else column]
        ontology, _ = parsed("".join(f"{' '.join(row)} .\n" for row in rows))
        assert serialize(ontology, "turtle", warn=len), seed
