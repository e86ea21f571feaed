"""Every kind of statement and concept reaches every format. A failure here names the kind that is missing."""

from dataclasses import dataclass
from functools import cache
from typing import get_args

import pytest
from generators.ontologies import differences, generated

from lode_rdf.errors import ignore
from lode_rdf.formats import loading, plain_owl
from lode_rdf.formats.course_terms import CourseKind
from lode_rdf.formats.saving import serialize
from lode_rdf.logic import names as n
from lode_rdf.logic import statements as s
from lode_rdf.logic.concepts import ConceptKind
from lode_rdf.logic.conformance import conformed
from lode_rdf.logic.expression import walk
from lode_rdf.logic.ontology import Ontology

KINDS = get_args(s.StatementKind | ConceptKind)
RDF_SYNTAXES = ["turtle", "rdfxml", "ntriples", "jsonld"]
OWL_SYNTAXES = ["functional", "owlxml", "manchester"]


@cache
def examples():
    """For each kind, the statements that hold it in one generated ontology, so that no name is of two kinds."""
    found = {}
    for seed in range(20):
        here = {}
        for told in generated(seed, size=30, triples=True, xml_names=True, every_kind=True).told():
            for kind in {*map(type, walk(told.statement))}:
                here.setdefault(kind, []).append(told.statement)
        found = here | found
    return found


def through(ontology, format, warn=ignore):
    return loading.parse(serialize(ontology, format, warn=warn), warn=ignore).own


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.__name__)
def test_the_kind_is_generated_and_read_back(kind):
    assert kind in examples(), f"tests/generators/ontologies.py makes no {kind.__name__}"
    original = Ontology(map(conformed, examples()[kind][:3]))
    for format in ["lode", "ascii"]:
        assert differences(original, through(original, format)) == [], format
    statements = [told.statement for told in original.told()]
    is_exact = all(isinstance(each, plain_owl.OwlKind | CourseKind | s.Triple) for each in statements)
    expected = original if is_exact else through(original, "functional")
    has_triples = any(isinstance(each, s.Triple) for each in statements)
    for format in RDF_SYNTAXES + ([] if has_triples else OWL_SYNTAXES):
        assert differences(expected, through(original, format), in_rdf=format in RDF_SYNTAXES) == [], format


@dataclass(frozen=True, slots=True)
class Preorder(s.Axiom):
    role: n.Role

    def __str__(self):
        return f"Preorder({self.role})"


@pytest.mark.parametrize("format", RDF_SYNTAXES + OWL_SYNTAXES)
def test_a_kind_that_owl_lacks_is_written_as_its_core_forms(format, monkeypatch):
    role, said = n.ObjectProperty("urn:example:r"), [s.Annotation(n.LABEL, n.Value("why"))]
    monkeypatch.setattr(plain_owl, "core_forms", lambda _: [s.Chain((), role), s.Chain((role, role), role)])
    original, expected, warnings = Ontology(), Ontology(), []
    original.add(Preorder(role), said)
    expected.add(s.Characteristic(s.Trait.REFLEXIVE, role), said)
    expected.add(s.Chain((role, role), role), said)
    assert differences(expected, through(original, format, warnings.append)) == []
    assert warnings == ["OWL has no construct for Preorder(r), so only the logical meaning was written"]
    assert list(original.compound) == [Preorder(role)]
