"""DuckDB against the expansion in memory, on generated knowledge bases."""

import pytest
from backends import assert_same_counts, assert_same_expansion, university, written
from generators.horn import Horn, crowded
from generators.knowledge import Knowledge, declared
from generators.redrawing import assume, redrawn
from shorthand import ontology

import lode_rdf as lode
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


FOUND_ONLY_THROUGH_ANONYMOUS_ENTITIES = {
    "a nominal on the left": "∃r.{b} ⊑ ∃s.B; ∃s.B ⊑ A; r(a, b)",
    "a cycle": "Day ⊑ ∃next.Day; Early ≡ ∃next.∃next.∃next.Day; Day(today)",
    "a path that leaves the links": "Trans(t); A ⊑ ∃t.B; ∃t.B ⊓ D ⊑ C; D(a); t(a, b); A(b)",
    "a successor that is a told one": "A ⊑ ∃r.B; r ⊑ s; Func(s); A(a); s(a, b); A(c)",
    "out and back": "C ⊑ ∃p.⊤; k ∘ p ∘ p⁻ ∘ k⁻ ⊑ v; k(a, c); k(b, c); C(c)",
    "a nominal": "A ⊑ ∃r.({o} ⊓ B); B ⊓ ∃s.⊤ ⊑ ∀s.C; A(a); s(o, c)",
    "a shared successor": "A ⊑ ∃s.∃r.{o}; InvFunc(r); A(a); A(c); r(b, o)",
    "two that share it": "A ⊑ ∃s.∃r.{o}; InvFunc(r); InvFunc(s); A(a); A(b)",
    "a key after a merge": "Key(A, r); Func(s); B ⊑ ∃s.A; B(x); s(x, a); A(b); r(a, c); r(b, d); c = d",
    "a value": 'A ⊑ ∃r.∃v.{1}; ∃r.∃v.Integer ⊑ B; B ⊑ ∃w.{"x"}; Key(B, w); A(a); A(b)',
}


@pytest.mark.parametrize("case", FOUND_ONLY_THROUGH_ANONYMOUS_ENTITIES)
def test_what_follows_through_anonymous_entities(case, tmp_path):
    files = written(ontology(FOUND_ONLY_THROUGH_ANONYMOUS_ENTITIES[case]), tmp_path, seed=0)
    expansion = assert_same_expansion(files, tmp_path)
    assert not expansion.clash and any(not anonymous_in(fact) for fact in expansion.added())


@pytest.mark.parametrize(
    "text",
    [
        "A ⊑ ∃r.(B ⊓ C); B ⊥ C; D ⊑ ∀s.A; D(a); s(a, b)",
        "Func(v); v(a, 1); v(b, 2); a = b",
        'Range(v, Integer); v(a, 1); v(b, "one")',
        "Dis(v, w); v(a, 1); w(a, 1.0)",
        "Asym(r); r(a, b); r(c, a); b = c",
        "Func(r); r(a, b); r(a, c); b ≠ c",
    ],
)
def test_each_sort_of_clash_is_explained(text, tmp_path):
    assert assert_same_expansion(written(ontology(text), tmp_path, seed=0), tmp_path).clash


def test_a_complement_that_only_a_made_entity_has_is_not_written(tmp_path):
    told = ontology("A ⊑ ∃p.C; C ⊥ B; k ∘ p ∘ p⁻ ∘ k⁻ ⊑ v; C ⊑ ¬D; k(a, c); k(b, c); A(c)")
    assert_same_expansion(written(told, tmp_path, seed=0), tmp_path)
    assert (tmp_path / "out.nt").read_text("utf-8").count("complementOf") == 1  # the schema's


def test_a_value_that_only_a_made_entity_has_is_found(tmp_path):
    files = written(ontology('A ⊑ ∃r.∃v.{"x"}; B ⊑ ∃r.∃v.{"never"}; A(a); v(a, 1); v(a, "y")'), tmp_path, seed=0)
    with lode.connect(*files) as stored:
        assert [each.text for each in stored.find("String")] == ["x", "y"]


def test_the_counts_of_lubm_are_those_of_memory(shared, tmp_path):
    assert_same_counts(university(shared, tmp_path, 8000))
