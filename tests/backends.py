"""Puts the same files to a back end and to memory, and says where they differ."""

import runpy
from collections import Counter
from dataclasses import replace
from pathlib import Path
from random import Random

import lode_rdf as lode
from lode_rdf.formats.saving import serialize
from lode_rdf.logic.expression import shown_by
from lode_rdf.logic.names import anonymous_in
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Different, Instance, Same


def written(statements, folder, seed):
    """As N-Triples in a random order, maybe some twice: in one file, or apart from a schema in the notation."""
    random, ontology = Random(seed), statements if isinstance(statements, Ontology) else Ontology(statements)
    files = [folder / "data.nt"]
    if random.random() < 0.5:
        facts = [
            *ontology.facts.assertions(),
            *(each for each in ontology.compound if isinstance(each, Same | Different)),
        ]
        schema = Ontology(each.statement for each in ontology.told() if each.statement not in facts)
        files.insert(0, folder / "schema.lode")
        files[0].write_text(serialize(schema, "lode", warn=lambda _: None), "utf-8")
        ontology = Ontology(facts)
    lines = serialize(ontology, "ntriples", warn=lambda _: None).splitlines(keepends=True)
    lines = random.sample(lines, len(lines))
    files[-1].write_text("".join(lines + lines[: seed % 3 * 4]), "utf-8")
    return files


def shown(files):
    return lode.load(*files).serialize()


def about_told(kb, last_told):
    """Its assertions, with each set of synonyms as all of its pairs, and none about an entity that an ∃ made."""
    kept = (each for each in kb.assertions if all(blank.number <= last_told for blank in anonymous_in(each)))
    return set(kept)


def assert_same_expansion(files, folder, backend="duckdb", queries=(), **options):
    """Gives the expansion in memory."""
    kb = lode.load(*files, **options)
    expected, last_told = kb.expansion(full=True), kb.closure.last_anonymous()
    with lode.connect(*files, backend=backend, **options) as stored:
        assert stored.warnings == kb.warnings, shown(files)
        found = stored.expansion()
        assert bool(found.clash) == bool(expected.clash), shown(files)
        if found.clash:
            assert lode.KnowledgeBase.holding(Ontology(found.clash.statements), **options).expansion(full=True).clash
            assert all(each in kb.closure for each in found.clash.statements), shown(files)
            return expected
        found.save(folder / "out.nt")
        assert max(Counter((folder / "out.nt").read_bytes().split(b"\n")).values()) == 1, shown(files)
        saved = lode.load(folder / "out.nt")
        wanted = about_told(lode.parse(kb.expand(full=True).serialize("ntriples")), last_told)
        assert about_told(saved, last_told) == wanted, shown(files)
        assert saved.closure.last_anonymous() <= last_told
        new = {each for each in expected.added() if all(blank.number <= last_told for blank in anonymous_in(each))}
        assert set(found.added()) == new and found.counts.added == len(new), shown(files)
        assert set(found.unused) == set(expected.unused) or "past a cut" in str(expected.unused), shown(files)
        for query in queries:
            assert stored.find(query) == kb.find(query, engine="expansion"), f"{query} of\n{shown(files)}"
        assert set(stored.warnings) == set(kb.warnings) or "past a cut" in str(expected.unused), shown(files)
    return expected


def assert_same_report(files, backend="duckdb", examples=(None, 2)):
    """Also the derived schema. Gives the report in memory."""
    kb = lode.load(*files)
    with shown_by(kb.printer()):
        expected = kb.validate(complete=True)
    with lode.connect(*files, backend=backend) as stored:
        for most in examples:
            with shown_by(stored.printer()):
                found = stored.validate(complete=True, examples=most)
            cut = (
                replace(
                    cause, violations=cause.violations[:most], unlisted=len(cause.violations[most or cause.count :])
                )
                for cause in expected.causes
            )
            assert (found.summary, [*found.causes]) == (expected.summary, [*cut]), shown(files)
        assert stored.schema().serialize() == kb.schema().serialize(), shown(files)
        assert stored.warnings == kb.warnings, shown(files)
    return expected


def assert_same_reading(files, folder, backend="duckdb"):
    kb = lode.load(*files)
    with lode.connect(*files, backend=backend) as stored:
        stored.expansion().save(folder / "out.nt")
        assert bool(stored.warnings) == bool(kb.warnings)
    expected = kb.serialize("ntriples").split("\n")
    assert sorted((folder / "out.nt").read_bytes().decode().split("\n")) == sorted(expected)


def university(shared, folder, triples):
    """LUBM's ontology, and the benchmark's data for it."""
    workloads = runpy.run_path(Path(__file__).parents[1] / "scripts" / "benchmarks" / "workloads.py")
    workloads["write"]("university", triples, folder / "university.nt")
    return [next((shared / "corpus").rglob("univ-bench.owl")), folder / "university.nt"]


def assert_same_counts(files, backend="duckdb"):
    """Of the facts about named entities, for each etype and each property."""

    def counts(kb):
        facts = (each for each in kb.assertions if not anonymous_in(each))
        return Counter(each.concept if isinstance(each, Instance) else each.property for each in facts)

    with lode.connect(*files, backend=backend) as stored:
        stored.expansion().save(saved := files[-1].with_name("expanded.nt"))
    told = lode.load(*files)
    assert counts(lode.load(saved)) == counts(told.expand(full=True)) != counts(told)
