"""A statement that a format cannot hold is named in a warning, and never turns into another."""

import pytest
from shorthand import ontology

from lode_rdf.errors import ignore
from lode_rdf.formats import loading
from lode_rdf.formats.saving import serialize

OWL_SYNTAXES = ["functional", "owlxml", "manchester"]
SYNTAXES = ["turtle", "rdfxml", "ntriples", "jsonld", *OWL_SYNTAXES]


def through(text, format):
    warnings = []
    saved = serialize(ontology(text), format, warn=warnings.append)
    return list(loading.parse(saved, warn=ignore).own.logical()), " ".join(warnings)


@pytest.mark.parametrize("format", SYNTAXES)
@pytest.mark.parametrize("text", ["AllDifferent(a)", "AllDisjoint(A)", "Dis(r,)", "DisjointUnion(A, B)", "Key(A,)"])
def test_too_few_operands(text, format):
    statements, warned = through(text, format)
    assert statements == [] and text in warned


@pytest.mark.parametrize("format", SYNTAXES)
def test_a_version_with_no_ontology_iri(format):
    assert "<urn:v1>" in through("@version <urn:v1>", format)[1]


@pytest.mark.parametrize("format", OWL_SYNTAXES)
def test_an_atom_that_compares_three(format):
    statements, warned = through("Rule(?x = ?y = ?z → A(?x))", format)
    assert statements == [] and "more than two" in warned


@pytest.mark.parametrize("text", [r"a\rb\r\nc", r"\r\r\n\n\r", r"a\n\rb\nc"])
def test_line_breaks_survive_in_a_manchester_comment(text):
    told = f'Odd@dtype ≡ {{"{text}"}} @[rdfs:comment "why"]'
    assert through(told, "manchester")[0] == list(ontology(told).logical())
