import re
import shutil
import subprocess
import sys

import pytest

import lode_rdf as lode
from lode_rdf.errors import InputError, LodeError
from lode_rdf.logic.names import LABEL

OBO = "http://purl.obolibrary.org/obo/"
HEADER = "format-version: 1.4\nontology: zoo\n"


def term(*clauses, after=""):
    return lode.parse(HEADER + "\n[Term]\nid: Z:1\n" + "".join(f"{clause}\n" for clause in clauses) + after)


def logic(kb):
    return "; ".join(map(str, kb))


@pytest.mark.parametrize(
    ("clauses", "meaning"),
    [
        ("is_a: Z:2 ! animal", "Z_1 ⊑ Z_2"),
        ("equivalent_to: Z:2", "Z_1 ≡ Z_2"),
        ("disjoint_from: Z:2", "Z_1 ⊥ Z_2"),
        ("intersection_of: Z:2\nintersection_of: r Z:3", "Z_1 ≡ Z_2 ⊓ ∃r.Z_3"),
        ("union_of: Z:2\nunion_of: Z:3", "Z_1 ≡ Z_2 ⊔ Z_3"),
        ("intersection_of: Z:2\n[Term]\nid: Z:1\nintersection_of: Z:3", "Z_1 ≡ Z_2 ⊓ Z_3"),
        ("relationship: r Z:2", "Z_1 ⊑ ∃r.Z_2"),
        ('relationship: r Z:2 {gci_relation="s", gci_filler="Z:3"}', "Z_1 ⊓ ∃s.Z_3 ⊑ ∃r.Z_2"),
        ('is_a: Z:2 {gci_filler="Z:3", gci_relation="s"}', "Z_1 ⊓ ∃s.Z_3 ⊑ Z_2"),
        ("relationship: r Z:2 {cardinality=2}", "Z_1 ⊑ =2 r.Z_2"),
        ('relationship: r Z:2 {cardinality="0"}', "Z_1 ⊑ ∀r.¬Z_2"),
        ('relationship: r Z:2 {minCardinality="1", maxCardinality="3"}', "Z_1 ⊑ ≥1 r.Z_2 ⊓ ≤3 r.Z_2"),
        ('relationship: r Z:2 {all_only="true"}', "Z_1 ⊑ ∀r.Z_2"),
        ('relationship: r Z:2 {all_only="true", all_some="true"}', "Z_1 ⊑ ∃r.Z_2 ⊓ ∀r.Z_2"),
        ("relationship: r Z:2\n[Typedef]\nid: r\nis_class_level: true", "Z_1 ⊑ ∃r.{Z_2}"),
        ("relationship: r Z:2\n[Typedef]\nid: r\nis_metadata_tag: true", ""),
        ("relationship: r Z:2\n[Typedef]\nid: r\nxref: X:1\nxref: BFO:50", "Z_1 ⊑ ∃BFO_50.Z_2"),
        (
            "[Typedef]\nid: r\nis_a: s\ninverse_of: t\nis_transitive: true\nis_symmetric: false",
            "r ⊑ s; r ≡ t⁻; Trans(r)",
        ),
        ("[Typedef]\nid: r\ntransitive_over: s\nholds_over_chain: s t", "r ∘ s ⊑ r; s ∘ t ⊑ r"),
        ("[Instance]\nid: bo\ninstance_of: Z:1\nrelationship: r al", "Z_1(bo); r(bo, al)"),
    ],
)
def test_what_a_clause_means(clauses, meaning):
    kb = term(clauses)
    assert set(kb) == {kb[each] for each in meaning.split("; ") if each}
    assert kb.warnings == []


def test_the_header_names_the_ontology_and_may_hold_owl():
    kb = lode.parse(
        HEADER + "data-version: 2024-01\nidspace: ex urn:ex:\nremark: two\\nlines\n"
        "owl-axioms: Ontology(\\nSubClassOf(<urn:ex:A> <urn:ex:B>)\\n)\n[Term]\nid: ex:B\nis_a: Z:a_b"
    )
    header = kb.ontology.header
    assert (header.iri, header.version) == (f"{OBO}zoo.owl", f"{OBO}zoo/2024-01/zoo.owl")
    assert "two\nlines" in [each.value.text for each in header.annotations]
    assert kb.ask(f"ex:A ⊑ <{OBO}Z#_a_b>", engine="expansion")


def test_all_else_is_kept_as_annotations():
    saved = term(
        'name: yak \\{tame\\} {source="s1"} ! a comment',
        'def: "An \\"ox\\"." [http://x.org/a\\,b, PMID:1 "a paper"] {comment="c1"}',
        'synonym: "dzo" NARROW ABBR [PMID:2]',
        'exact_synonym: "grunting ox" []',
        'xref: WP:Yak "the page"',
        'property_value: weight "600" xsd:integer',
        "creation_date: last spring",
        "alt_id: Z:9",
        'property_value: coat "very long"',
        'is_a: Z:2 {is_inferred="true"}',
    ).serialize("functional")
    for part in ('"yak {tame}"', '"s1"', 'An \\"ox\\".', "x.org/a,b", "PMID:1", "a paper", '"c1"', "ABBR", "PMID:2"):
        assert part in saved
    for part in ("hasNarrowSynonym", "hasExactSynonym", "the page", '"600"^^xsd:integer', "last spring", "is_inferred"):
        assert part in saved
    assert 'Z:1 "very long"' in saved
    assert re.search(r"owl:deprecated Z:9 \"true\"", saved)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("[Typedef]\nid: r\nunion_of: s", "line 5: union_of is kept only as an annotation"),
        ("[Term]\nid: Z:1\nis-a: Z:2", "line 5: is-a is kept only as an annotation"),
        ("treat-xrefs-as-equivalent: CL", "line 3: treat-xrefs-as-equivalent is kept only"),
        ('[Term]\nid: Z:1 {a="b"}', "line 4: the qualifiers"),
    ],
)
def test_what_loses_its_meaning_is_named(text, warning):
    (given,) = lode.parse(HEADER + text).warnings
    assert given.startswith(warning)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("[Term]\nid: Z:1\n\n! note\nname: a\\\nb\nis_a: Z:2 Z:3", 9, "expected the end of the line"),
        ('[Term]\nid: Z:1\ndef: "open', 5, "not valid OBO"),
        ("[Term]\nname: yak", 4, "`id:` line"),
        ("[Term]\n[Term]\nid: Z:1", 3, "no `id:` line"),
        ("[Trem]\nid: Z:1", 3, "a frame is"),
        ("[Term]\nid: Z:1\nyak", 5, "a tag and a colon"),
        ('[Term]\nid: Z:1\nis_a: Z:2 {gci_relation="r"}', 5, "need each other"),
        ('[Term]\nid: Z:1\nrelationship: r Z:2 {cardinality="few"}', 5, "whole number"),
        ("owl-axioms: Ontology(\\nSubClassOf(", 3, "line 2 of its owl-axioms"),
        ("date: 45:13:2020 10:11", 3, "date"),
    ],
)
@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_a_fault_has_its_line(text, line, cause, end):
    with pytest.raises(InputError, match=cause) as raised:
        lode.parse((HEADER + text).replace("\n", end))
    assert raised.value.source.line == line


def test_a_reason_cites_the_line_of_its_clause():
    kb = term("! a comment", "", "is_a: Z:2")
    assert kb.ontology.sources[kb["Z:1 ⊑ Z:2"]].line == 8


def test_an_import_lends_its_shorthands(tmp_path):
    (tmp_path / "ro.obo").write_text("ontology: ro\n\n[Typedef]\nid: part_of\nxref: BFO:50\nis_transitive: true\n")
    (tmp_path / "zoo.obo").write_text(HEADER + "import: ro\n[Term]\nid: Z:1\nrelationship: part_of Z:2\n")
    kb = lode.load(tmp_path / "zoo.obo")
    assert (logic(kb), kb.warnings) == ("Z_1 ⊑ ∃BFO_50.Z_2", [])


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "fastobo", None)
    with pytest.raises(InputError, match=re.escape("pip install 'lode_rdf[obo]'")):
        term()


def test_it_is_never_written(tmp_path):
    with pytest.raises(LodeError, match="never written"):
        term().save(tmp_path / "zoo.obo")
    assert not any(tmp_path.iterdir())


@pytest.mark.skipif(not shutil.which("java"), reason="the OWL API needs Java")
def test_the_owl_api_reads_pato_alike(shared, tmp_path):
    """OWL API 5.1 ignores `idspace`, which in PATO only annotation properties use. So both read a copy without."""
    original, plain = shared / "corpus/wide/pato-base.obo", tmp_path / "pato.obo"
    plain.write_bytes(re.sub(rb"(?m)^idspace:.*\n", b"", original.read_bytes()))
    whole, ours = lode.load(original), lode.load(plain)
    ours.save(copy := tmp_path / "pato.ofn")
    judged = subprocess.run([shared / "tools/owl-same", plain, copy], capture_output=True, encoding="utf-8")
    assert judged.stdout.startswith("same"), judged.stdout + judged.stderr
    assert whole.warnings == []
    assert set(whole) == set(ours)
    labels = [
        {each for each in kb.ontology.remarks() if getattr(each, "property", None) == LABEL} for kb in (whole, ours)
    ]
    assert labels[0] == labels[1]
    assert len(labels[0]) > 2800
