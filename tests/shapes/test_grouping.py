"""`validate` has pySHACL judge one sample of each group. The oracle is pySHACL on the whole graph."""

from random import Random

import pytest
from generators.entity_graphs import boxes, wild
from shapes.plain import checked, found, found_by_pyshacl
from shorthand import ontology

from lode_rdf.logic.ontology import merged
from lode_rdf.shapes import ShapeRule, derive_schema, judge
from lode_rdf.shapes.entity_graph import EntityGraph


def disagreements(text, synonyms):
    def merging(results):
        return {(rule, "a" if focus in synonyms else focus) for rule, focus in results}

    return merging(found(ontology(text), complete=True)) ^ merging(found_by_pyshacl(ontology(text), complete=True))


@pytest.mark.oracle(seeds=3)
@pytest.mark.parametrize("generate", [wild, boxes])
def test_grouping_changes_no_verdict(generate, seed, monkeypatch):
    samples = []
    add = judge.Sample.add
    monkeypatch.setattr(judge.Sample, "add", lambda sample, group: samples.append(group) or add(sample, group))
    text, synonyms = generate(Random(seed))
    assert not disagreements(text, synonyms), text

    asked = len(samples)
    causes = checked(ontology(text), complete=True).causes
    assert any(cause.count > 1 for cause in causes), "no verdict was given to several nodes or links"
    assert any(len(group.members) > 1 for group in samples), "nothing was grouped"
    assert len({cause.shape for cause in causes}) < asked, "nothing passed"


def test_the_generators_reach_the_rules():
    texts = (generate(Random(seed))[0] for generate in (wild, boxes) for seed in range(4))
    reached = {rule for text in texts for rule, _focus in found(ontology(text), complete=True)}
    assert reached >= set(ShapeRule) - {"link-from-value", "mixed-property", "user-shape"}


def test_the_oracle_notices_groups_that_are_too_coarse(monkeypatch):
    monkeypatch.setattr(EntityGraph, "classifier", lambda graph, _concepts: graph.kind.get)
    assert any(disagreements(*boxes(Random(seed))) for seed in range(3))


@pytest.mark.parametrize("seed", range(5))
def test_the_links_conform_to_the_derived_schema(seed):
    told = ontology(wild(Random(seed))[0])
    data = type(told)(told.assertions())
    rules = {each.rule for each in checked(merged([derive_schema(told), data])).violations}
    assert rules <= {"no-etype", "many-etypes"}
