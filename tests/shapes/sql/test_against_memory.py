"""The reports of DuckDB against those of memory, to the last word and in the same order."""

from random import Random

import pytest
from backends import assert_same_report, written
from generators.entity_graphs import boxes, wild
from shorthand import ontology

from lode_rdf.database import sets


@pytest.mark.oracle(seeds=4)
@pytest.mark.parametrize("generate", [wild, boxes])
def test_the_report_and_the_schema_are_those_of_memory(generate, seed, tmp_path, monkeypatch):
    if seed % 4 == 0:
        monkeypatch.setattr(sets, "_BITS", 0)  # as with a large schema
    text, _ = generate(Random(seed))
    report = assert_same_report(written(ontology(text), tmp_path, seed))
    assert any(cause.count > 1 for cause in report.causes)
