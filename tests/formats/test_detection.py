import pytest

from lode_rdf.errors import InputError, LodeError
from lode_rdf.formats.detection import detect
from lode_rdf.formats.registry import Format, by_suffix, named

RDF_NS = 'xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"'
TEXTS = {
    Format.LODE: [
        "Mother ⊑ Person",
        "Person(Anna)",
        "Ontology(Pizza)",
        "{a, b} ⊑ C",
        "<http://x.org/A> ⊑ <http://x.org/B>",
        "<http://x.org/A>(<http://x.org/a>)",
        "@prefix ex: <http://x.org/>\nex:A ⊑ ex:B",
        "@prefix ex: <http://x.org/> .\n# comment\nex:A(ex:a)",
        "@prefix ex: <http://x.org/>\n@ontology <http://x.org/>",
        '@note Anna rdfs:label "Anna"',
        "@prefix ex: <http://x.org/>\nex:a : ex:C\nex:b : ex:C",
        "@prefix ex: <http://x.org/>\nex:A SubClassOf ex:B",
        "@prefix ex: <http://x.org/>\n(ex:a, ex:b) : ex:r",
        "Mother SubClassOf Person",
        "A [= B",
    ],
    Format.TURTLE: [
        "@prefix : <http://x.org/> .\n:a a :B .",
        "# a ⊑ in a comment\nPREFIX ex: <http://x.org/>\nBASE <http://x.org/>\nex:a ex:r 'x' .",
        "@prefix : <http://x.org/> .\n[] a :B .",
        "@prefix : <http://x.org/> .\n[ :r :b ] :s :c .",
        "@prefix : <http://x.org/>\n:a :r :b .",
        '<http://x.org/a> <http://x.org/r> "f(x) ⊑" .',
        "<a> <b> <c> .",
        "_:b <http://x.org/r> _:c .",
        "ex:undeclared a ex:B .",
    ],
    Format.RDFXML: [
        f'<?xml version="1.0"?>\n<!-- <Ontology> -->\n<rdf:RDF {RDF_NS}/>',
        f"<!DOCTYPE rdf:RDF [<!ENTITY a '<b>'>]>\n<rdf:RDF {RDF_NS}/>",
        f'<Ontology {RDF_NS} rdf:about="http://x.org/"/>',
    ],
    Format.OWLXML: ['<?xml version="1.0"?><Ontology xmlns="http://www.w3.org/2002/07/owl#"/>'],
    Format.JSONLD: ['{"@context": {}}', '[ {\n"@id": "a"} ]'],
    Format.FUNCTIONAL: [
        "Prefix(:=<http://x.org/>)",
        "# note\nOntology(<http://x.org/>)",
        "Ontology(\nSubClassOf(:A :B))",
    ],
    Format.MANCHESTER: ["Prefix: : <http://x.org/>", "Ontology: <http://x.org/>", "Ontology:\n\nClass: A"],
}


@pytest.mark.parametrize("file", [None, "a.owl", "a.lode", "a.ttl"])
@pytest.mark.parametrize(("expected", "text"), [(key, text) for key, texts in TEXTS.items() for text in texts])
def test_the_content_decides(expected, text, file):
    assert detect(text, file) is expected


@pytest.mark.parametrize(
    ("text", "file", "expected"),
    [
        ("@prefix : <http://x.org/> .\n:a", "a.ttl", Format.TURTLE),
        ("@prefix : <http://x.org/> .\n:a", "a.lode", Format.LODE),
        ("<http://x.org/a> <http://x.org/r> <http://x.org/b> .", "a.nt.gz", Format.NTRIPLES),
        ("Class: Person", "a.omn", Format.MANCHESTER),
        ("Class: Person", "a.lode", Format.LODE),
        ("a:C\nb:D\nc:E", None, Format.LODE),
        ("", None, Format.LODE),
    ],
)
def test_the_suffix_breaks_a_tie(text, file, expected):
    assert detect(text, file) is expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("\n<!DOCTYPE html><title>404</title>", "HTML page"),
        ('<?xml version="1.0"?><html/>', "HTML page"),
        ("version https://git-lfs.github.com/spec/v1\noid sha256:00", "Git LFS"),
        ("404: Not Found", "error message"),
        ('{"graphs": [{"id": "urn:x:zoo", "nodes": [], "edges": []}]}', "OBO Graphs JSON"),
        ('{"@context": {"obo": "urn:x:"}, "graphs": [{"meta": {}}]}', "OBO Graphs JSON"),
        ('{"nodes": [], "edges": [{"sub": "Z:1", "pred": "is_a", "obj": "Z:2"}]}', "OBO Graphs JSON"),
        ('<?xml version="1.0"?><catalog/>', "neither RDF/XML nor OWL/XML"),
    ],
)
def test_what_is_no_ontology_is_refused(text, cause):
    with pytest.raises(InputError, match=f"^a.owl: .*{cause}"):
        detect(text, "a.owl")


def test_a_format_to_write_in_is_named_by_a_suffix_or_a_word():
    assert [by_suffix(name) for name in ("a.owl", "b.TTL.gz")] == [Format.RDFXML, Format.TURTLE]
    assert [named(word) for word in ("ttl", "RDF/XML", "json-ld")] == [Format.TURTLE, Format.RDFXML, Format.JSONLD]
    with pytest.raises(LodeError, match=r"\.ttl"):
        by_suffix("a.doc")
    with pytest.raises(LodeError, match="turtle"):
        named("tortoise")
