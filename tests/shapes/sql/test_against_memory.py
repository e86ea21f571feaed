"""The reports of DuckDB against those of memory, to the last word and in the same order."""

from random import Random

import pytest
from backends import assert_same_report, written
from generators.entity_graphs import boxes, wild, with_metadata
from shorthand import ontology

import lode_rdf as lode
from lode_rdf.database import sets


@pytest.mark.oracle(seeds=4)
@pytest.mark.parametrize("generate", [wild, boxes])
def test_the_report_and_the_schema_are_those_of_memory(generate, seed, tmp_path, monkeypatch):
    if seed % 4 == 0:
        monkeypatch.setattr(sets, "_BITS", 0)  # as with a large schema
    text, _ = generate(Random(seed))
    report = assert_same_report(written(ontology(text), tmp_path, seed))
    assert any(cause.count > 1 for cause in report.causes)


@pytest.mark.oracle(seeds=3)
def test_metadata_is_left_out_as_in_memory(seed, tmp_path):
    links, described, cited = with_metadata(Random(seed))
    lines = [f"<urn:x:{one}> <urn:other:knows> <urn:x:{other}> ." for one, other in links]
    lines += [f"<urn:x:{name}> a :A ." for name in sorted(described)]
    lines += [f":A rdfs:seeAlso <urn:x:{name}> ." for name in sorted(cited)]
    header = "@prefix : <http://example.org/a#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> ."
    lode.parse("\n".join([header, ":A rdfs:subClassOf :B .", *lines])).save(tmp_path / "data.nt")
    assert_same_report([tmp_path / "data.nt"], examples=[None])


def test_properties_and_links_of_the_wrong_sort(tmp_path):
    told = lode.parse("Length ≡ Integer[≥ 0]; r : A → A; v : A → Length; A(a); A(b); r(a, b); v(a, 1); v(b, -1)")
    home, date = "http://example.org/lode#", "<http://www.w3.org/2001/XMLSchema#date>"
    more = f"""<{home}a> <{home}r> "b" .\n<{home}b> <{home}v> <{home}a> .\n<{home}Length> <{home}r> <{home}a> .
        <{home}c> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> {date} .\n<{home}c> <{home}r> _:b .\n"""
    (tmp_path / "data.nt").write_text(told.serialize("ntriples") + more, "utf-8")
    rules = {cause.rule for cause in assert_same_report([tmp_path / "data.nt"]).causes}
    assert rules >= {"mixed-property", "link-from-value"}
