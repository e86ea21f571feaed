"""What Functional syntax, OWL/XML and Manchester syntax must all do."""

import random

import pytest
from generators.ontologies import differences, generated
from shorthand import ontology

from lode_rdf.errors import InputError, LimitError, Source
from lode_rdf.formats.owl import functional, manchester, owlxml
from lode_rdf.limits import Limit, limited
from lode_rdf.logic.concepts import And, Or, Some
from lode_rdf.logic.names import DEFAULT_NAMESPACE, OWL, Anonymous, Entity, Etype, Iri, ObjectProperty
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Different, Inclusion, Instance, Triple

pytestmark = pytest.mark.parametrize(
    "syntax", [functional, owlxml, manchester], ids=["functional", "owlxml", "manchester"]
)

CAT, PET = Etype(DEFAULT_NAMESPACE + "Cat"), Etype(DEFAULT_NAMESPACE + "Pet")
CHASES = ObjectProperty(DEFAULT_NAMESPACE + "chases")


def ignore(_warning):
    pass


def nested(depth):
    concept = PET
    for _ in range(depth):
        concept = Some(CHASES, concept)
    return Ontology([Inclusion(CAT, concept)])


def test_writing_what_was_read_gives_the_same_text(syntax):
    for seed in range(25):
        once = syntax.write(syntax.read(syntax.write(generated(seed, course=False), ignore), warn=ignore), ignore)
        assert syntax.write(syntax.read(once, warn=ignore), ignore) == once


def test_the_order_of_statements_does_not_show(syntax):
    for seed in range(25):
        original, shuffled = generated(seed, course=False), Ontology()
        shuffled.header = original.header
        statements = list(original.told())
        for told in random.Random(seed).sample(statements, len(statements)):
            shuffled.add(told.statement, told.annotations)
        assert syntax.write(shuffled, ignore) == syntax.write(original, ignore)


def test_the_header_can_be_read_alone(syntax):
    original = ontology("Cat ⊑ Pet")
    original.header.iri, original.header.version = "urn:pets", "urn:pets:2"
    original.header.imports = ["urn:animals", "urn:people"]
    original.header.prefixes["spare"] = "urn:spare:"
    header = syntax.read_header(syntax.write(original, ignore), "pets.owl")
    assert (header.iri, header.version, header.imports) == ("urn:pets", "urn:pets:2", ["urn:animals", "urn:people"])
    assert header.prefixes["spare"] == "urn:spare:"


def test_a_statement_knows_its_line(syntax):
    text = syntax.write(Ontology([Inclusion(CAT, PET)]), ignore)
    line = 1 + text[: text.index("SubClassOf")].count("\n") + (syntax is manchester)  # there, under its keyword
    assert syntax.read(text, file="pets.owl", warn=ignore).sources[Inclusion(CAT, PET)] == Source("pets.owl", line)


def test_anonymous_entities_of_a_second_file_follow_those_of_the_first(syntax):
    text = syntax.write(Ontology([Instance(CAT, Anonymous(2)), Instance(PET, Anonymous(1))]), ignore)
    read = syntax.read(text.replace("anonymous1", "stray"), anonymous_after=10, warn=ignore)
    assert set(read.assertions()) == {Instance(CAT, Anonymous(12)), Instance(PET, Anonymous(13))}


@pytest.mark.parametrize(
    ("statement", "reason"),
    [
        (Triple(Iri("urn:a"), Iri(OWL + "onProperty"), Iri("urn:b")), "RDF triples that map to nothing"),
        (Different((Entity("urn:alone"),)), "too few operands"),
    ],
)
def test_what_cannot_be_held_is_named_in_a_warning(syntax, statement, reason):
    warnings = []
    read = syntax.read(syntax.write(Ontology([statement, Inclusion(CAT, PET)]), warnings.append), warn=ignore)
    assert list(read.logical()) == [Inclusion(CAT, PET)]
    assert len(warnings) == 1
    assert reason in warnings[0]
    assert "1 left out" in warnings[0]


def test_one_operand_and_thousands_both_come_back(syntax):
    many = Or(Etype(f"urn:kind{number}") for number in range(5000))
    original = Ontology([Inclusion(CAT, And([PET])), Inclusion(PET, many)])
    assert differences(original, syntax.read(syntax.write(original, ignore), warn=ignore)) == []


def test_nesting_up_to_the_limit_is_read_and_beyond_it_refused(syntax):
    Limit.NESTING.check(Limit.NESTING.bound)
    deep = nested(Limit.NESTING.bound)
    text = syntax.write(deep, ignore)
    assert list(syntax.read(text, warn=ignore).axioms()) == list(deep.axioms())
    with limited(nesting=50), pytest.raises(LimitError, match=r"deep\.owl:\d+:\d+: past the limit of 50"):
        syntax.read(text, file="deep.owl", warn=ignore)


def test_an_undeclared_prefix_is_an_error_with_its_place(syntax):
    original = Ontology([Inclusion(CAT, Etype("urn:zoo:Animal"))])
    original.header.prefixes["zoo"] = "urn:zoo:"
    text = syntax.write(original, ignore).replace("zoo:Animal", "farm:Animal")
    with pytest.raises(InputError, match="the prefix farm: is not declared") as raised:
        syntax.read(text, file="pets.owl", warn=ignore)
    assert "farm:Animal" in text.split("\n")[raised.value.source.line - 1]
    assert raised.value.source.column
