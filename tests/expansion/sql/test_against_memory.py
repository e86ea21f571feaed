"""DuckDB against the expansion in memory, on generated knowledge bases."""

import pytest
from backends import assert_same_expansion, written
from generators.horn import Horn, crowded
from generators.knowledge import Knowledge, declared
from generators.redrawing import assume, redrawn

from lode_rdf.database import sets
from lode_rdf.expansion import expand
from lode_rdf.logic.names import TOP, anonymous_in


def is_whole(expansion):
    """Where memory cuts a chain short, the database may cut it elsewhere."""
    return "past a cut" not in str(expansion.unused)


@pytest.mark.oracle(seeds=16)
@redrawn
def test_the_facts_and_answers_are_those_of_memory(seed, tmp_path, monkeypatch):
    horn = Horn(seed)
    told = declared(crowded(horn))
    expansion = expand(told, full=True)
    assume(not expansion.clash and is_whole(expansion) and expansion.counts.anonymous < 500)
    assume(any(not anonymous_in(fact) for fact in expansion.added()))
    if seed % 4 == 0:
        monkeypatch.setattr(sets, "_BITS", 0)  # as with a large schema
    queries = [TOP, horn.etype(), horn.role(), horn.attribute(), horn.data_range(), horn.condition(3)]
    assert_same_expansion(written(told, tmp_path, seed), tmp_path, queries=queries)


@pytest.mark.oracle(seeds=8)
@redrawn
def test_any_statements_clash_as_in_memory(seed, tmp_path):
    knowledge = Knowledge(seed)
    told = declared(crowded(Horn(seed)) if seed % 2 else knowledge.statements(12))
    options = {"unique_names": seed % 3 == 0}
    expansion = expand(told, full=True, **options)
    assume(is_whole(expansion) and (expansion.clash or seed % 4 == 0))
    assert_same_expansion(written(told, tmp_path, seed), tmp_path, queries=[knowledge.concept()], **options)
