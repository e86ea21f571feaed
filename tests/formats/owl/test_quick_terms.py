import random
import re

import pytest
from generators.ontologies import generated

from lode_rdf.errors import InputError, ignore
from lode_rdf.formats.owl import functional, owlxml
from lode_rdf.formats.owl.quick_terms import QuickTerms
from lode_rdf.formats.plain_owl import as_plain_owl
from lode_rdf.logic.expression import leaves, walk
from lode_rdf.logic.names import Anonymous, Entity, Name

PIECES = {functional: r'[A-Za-z]+(?=\()|[\w.-]*:\w+|<[^<>\s]*>|"\w*"|\b\d\b', owlxml: r"<\w+ [^<>]*/>"}


def damaged(text, piece, chance):
    """One piece is dropped, doubled, or replaced by another."""
    spot, other = chance.choices([*re.finditer(piece, text)], k=2)
    return text[: spot.start()] + chance.choice(["", other[0], other[0], f"{spot[0]} {other[0]}"]) + text[spot.end() :]


def outcome(syntax, text):
    warnings = []
    try:
        ontology = syntax.read(text, file="zoo", warn=warnings.append)
    except InputError as error:
        return str(error)
    return [repr(told) for told in ontology.told()], ontology.header, warnings


@pytest.mark.oracle(seeds=6)
@pytest.mark.parametrize("syntax", [functional, owlxml])
def test_quick_terms_give_the_plain_statements_lines_and_errors(seed, syntax, monkeypatch):
    whole, chance = syntax.write(as_plain_owl(generated(seed, size=25), ignore), ignore), random.Random(seed)
    texts = [whole, *(damaged(whole, PIECES[syntax], chance) for _ in range(25))]
    quick = [outcome(syntax, text) for text in texts]
    assert {type(each) for each in quick} == {str, tuple}
    monkeypatch.setattr(QuickTerms, "build", lambda self, tag, arguments: self._plain(tag, arguments))
    assert quick == [outcome(syntax, text) for text in texts]


@pytest.mark.oracle(seeds=6)
def test_leaves_are_those_that_a_walk_meets(seed):
    ontology = generated(seed, size=25, triples=True)
    met = [part for statement in ontology.compound for part in walk(statement) if isinstance(part, Name | Anonymous)]
    assert leaves(ontology.compound) == list(dict.fromkeys(met))
    assert {part for part in met if isinstance(part, Entity)} <= set(ontology.individuals())


def test_a_name_is_one_object():
    first, second = functional.read("Ontology(SubClassOf(<urn:a> <urn:b>) SubClassOf(<urn:b> <urn:c>))").axioms()
    assert first.sup is second.sub


def test_a_name_in_the_header_is_read_again_under_the_ontologys_iri():
    ontology = functional.read("Ontology(:zoo Declaration(Class(:zoo)))")
    assert ontology.schema_names()[0].iri == f"{ontology.header.iri}#zoo"
