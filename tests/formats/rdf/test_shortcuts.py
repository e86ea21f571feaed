"""The fast paths of reading and writing RDF, each against the plain way."""

from random import Random

import pytest
from generators.ontologies import contents, differences, generated
from generators.redrawing import assume, redrawn

from lode_rdf.errors import ignore
from lode_rdf.formats import iris, loading
from lode_rdf.formats.rdf.reading import parsing
from lode_rdf.formats.rdf.reading.structure import Structure
from lode_rdf.formats.saving import serialize
from lode_rdf.logic.ontology import Ontology


def drawn(seed):
    ontology = generated(seed, size=30, triples=True, xml_names=True)
    assume(len(ontology.facts) > 2)
    return ontology


def read(text):
    return loading.parse(text, warn=ignore).own


@pytest.mark.oracle(seeds=6)
@redrawn
def test_turtle_parsed_in_batches(seed, monkeypatch):
    text = serialize(drawn(seed), "turtle", warn=ignore)
    line_by_line = read(text)
    monkeypatch.setattr(parsing, "LINES_UP_TO", 0)
    monkeypatch.setattr(parsing, "_BATCH", 7)
    assert not parsing.read_turtle(text, None, None, ignore).lines  # the batches know no lines
    assert differences(line_by_line, read(text)) == []


@pytest.mark.oracle(seeds=6)
@redrawn
def test_facts_stored_by_the_column(seed, monkeypatch):
    text = serialize(drawn(seed), "ntriples", warn=ignore)
    in_bulk, sort_triples = read(text), Structure._sort_triples

    def one_by_one(structure):
        """Hand the plain triples about names to the reader of axioms, which takes one at a time."""
        yield from sort_triples(structure)
        graph, own = structure.graph, in_bulk.header.iri
        for predicate, numbers in graph.by_predicate.items():
            for table in (*structure.members.values(), *structure.links.values()):
                rows = [graph.row(number, predicate) for number in numbers if number in table]
                moved.extend(rows := [row for row in rows if isinstance(row.subject, str) and row.subject != own])
                table[:] = sorted({*table} - {row.number for row in rows})
                yield from rows

    moved = []
    monkeypatch.setattr(Structure, "_sort_triples", one_by_one)
    plain = read(text)
    monkeypatch.undo()
    assume(moved)
    assert differences(in_bulk, plain) == []


@pytest.mark.oracle(seeds=6)
@pytest.mark.parametrize("format", ["turtle", "rdfxml", "ntriples", "jsonld"])
@redrawn
def test_facts_written_from_their_tables(seed, format):
    original = drawn(seed)
    as_objects = Ontology()
    as_objects.header, as_objects.annotations = original.header, original.annotations
    as_objects.compound = {told.statement: told.statement for told in original.told()}
    fast, plain = (read(serialize(each, format, warn=ignore)) for each in (original, as_objects))
    assert contents(fast) and differences(plain, fast, in_rdf=True) == []


@pytest.mark.oracle(seeds=3)
def test_usual_iris_need_no_mending(seed, monkeypatch):
    rng, pieces = Random(seed), [*"ab/:?#@%.[] é1", "%20", "//", ":80"]
    drawn_iris = [rng.choice(["http://", "urn:"]) + "".join(rng.choices(pieces, k=5)) for _ in range(2000)]
    usual = list(filter(iris._USUAL.fullmatch, drawn_iris))
    monkeypatch.setattr(iris, "_USUAL", iris.re.compile("(?!)"))
    assert usual and list(map(iris.mended, usual)) == usual
