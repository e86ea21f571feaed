import pytest
from generators.ontologies import differences
from shorthand import ontology, statement

from lode_rdf.errors import InputError, LodeError
from lode_rdf.formats.owl import manchester
from lode_rdf.logic.names import DEFAULT_NAMESPACE, SWRLB, Etype
from lode_rdf.logic.vocabulary import Vocabulary

START = f"Prefix: : <{DEFAULT_NAMESPACE}>\nOntology: <urn:pets>\n"
DECLARATIONS = "\nObjectProperty: chases\nObjectProperty: owner\nDataProperty: age\n"


def read(frames, **options):
    return manchester.read(START + frames, **{"file": "pets.omn", "warn": pytest.fail} | options)


def written(notation, warn=pytest.fail):
    told = ontology(notation)
    told.header.prefixes[""] = DEFAULT_NAMESPACE
    return manchester.write(told, warn)


def without_comments(text):
    return "\n".join(line for line in text.split("\n") if not line.startswith("#"))


@pytest.mark.parametrize(
    ("frames", "notation"),
    [
        ("Class: Cat SubClassOf: Pet and not Dog or Wild, Animal", "Cat ⊑ Pet ⊓ ¬Dog ⊔ Wild; Cat ⊑ Animal"),
        ("Class: Cat EquivalentTo: Pet that chases some Mouse and Small", "Cat ≡ Pet ⊓ ∃chases.Mouse ⊓ Small"),
        ("Class: Cat SubClassOf: owner max 1 and inverse chases only Dog", "Cat ⊑ ≤1 owner ⊓ ∀chases⁻.Dog"),
        ("Class: Cat SubClassOf: chases Self, chases some Thing", "Cat ⊑ ∃chases.Self; Cat ⊑ ∃chases"),
        ("Class: Kitten SubClassOf: age some integer[>= 0, <2]", "Kitten ⊑ ∃age.Integer[≥ 0, < 2]"),
        ("Class: Kitten SubClassOf: age only xsd:int[≤ 1]", 'Kitten ⊑ ∀age.xsd:int[≤ "1"^^xsd:int]'),
        ("Class: chases some Mouse SubClassOf: Cat or Owl", "∃chases.Mouse ⊑ Cat ⊔ Owl"),
        (
            "Class: Cat HasKey: age inverse owner DisjointUnionOf: Tom, Queen",
            "Key(Cat, age, owner⁻); DisjointUnion(Cat, Tom, Queen)",
        ),
        ("ObjectProperty: chases SubPropertyChain: owner o inverse (owner)", "owner ∘ owner⁻ ⊑ chases"),
        ("ObjectProperty: owner Characteristics: Functional, Asymmetric", "Func(owner); Asym(owner)"),
        (
            "Individual: Tom Facts: not chases Rex, age 1.5 Types: {Tom}",
            "¬chases(Tom, Rex); age(Tom, 1.5); ({Tom})(Tom)",
        ),
        ("Individual: Tom Facts: age 2f # roughly", 'age(Tom, "2"^^xsd:float)'),
        ("Class: 'house cat' SubClassOf:\nClass: Cat DisjointWith: 'house cat'", "Cat ⊥ 'house cat'"),
        ("Rule: Cat(?x), chases(?x, ?y) -> Prey(?y)", "Rule(Cat(?x), chases(?x, ?y) → Prey(?y))"),
    ],
)
def test_frames_as_people_write_them(frames, notation):
    assert set(read(frames + DECLARATIONS).logical()) == set(ontology(notation).logical())


def test_a_symmetric_statement_in_two_frames_is_one_statement():
    found = read("Class: Cat DisjointWith: Dog\nClass: Dog DisjointWith: Cat")
    assert len(list(found.told(found.logical()))) == 1


def test_an_undeclared_property_is_guessed_from_its_filler_and_reported():
    warnings = []
    found = read("Class: Cat SubClassOf: lives exactly 9 xsd:integer, eats some (not Plant)", warn=warnings.append)
    assert set(found.logical()) == set(ontology("Cat ⊑ =9 lives.Integer; Cat ⊑ ∃eats.¬Plant").logical())
    assert warnings == ["pets.omn: not every property is declared; read eats as property, lives as attribute"]


def test_an_import_gives_the_kind_of_a_property():
    imported = ontology("@attribute lives")
    found = read("Class: Cat SubClassOf: lives min 1", vocabulary=Vocabulary([imported]))
    assert list(found.logical()) == [statement("Cat ⊑ ≥1 lives", imported)]


def test_frames_are_laid_out_for_people():
    assert written("Cat ⊑ Pet ⊓ ∃chases.Mouse; Cat ⊑ Animal").endswith(
        "Ontology:\n\nObjectProperty: chases\n\nClass: Animal\n\n"
        "Class: Cat\n    SubClassOf:\n        Animal,\n        Pet and (chases some Mouse)\n\n"
        "Class: Mouse\n\nClass: Pet\n"
    )


def test_a_name_spelled_like_a_keyword_is_written_in_full():
    assert f"Class: <{DEFAULT_NAMESPACE}Domain>\n" in written("'Domain' ⊑ Area")


@pytest.mark.parametrize(
    ("notation", "for_protege"),
    [
        ("∃chases.Mouse ⊑ ¬Dog", "∃chases.Mouse ≡ ∃chases.Mouse ⊓ ¬Dog"),
        ("Domain(owner⁻, Person)", "Range(owner, Person)"),
        ("Func(owner⁻)", "InvFunc(owner)"),
        ("mother ∘ sister ⊑ niece⁻", "sister⁻ ∘ mother⁻ ⊑ niece"),
    ],
)
def test_an_axiom_with_no_frame_reaches_protege_reworded_and_us_as_it_was(notation, for_protege):
    warnings = []
    text = written(notation, warnings.append)
    assert differences(ontology(notation), manchester.read(text, warn=pytest.fail)) == []
    assert differences(ontology(for_protege), manchester.read(without_comments(text), warn=pytest.fail)) == []
    assert "reworded" in warnings[0]


def test_a_built_in_needs_no_prefix_line():
    (rule,) = read("Rule: swrlb:lessThan(?x, 2), greaterThan(?x, 0) -> xsd:integer(?x)").logical()
    assert [atom.function.iri for atom in rule.body] == [SWRLB + "lessThan", SWRLB + "greaterThan"]


def test_a_class_may_be_spelled_like_a_dtype():
    (rule,) = read("Class: integer\nRule: (not integer)(?x) -> integer(?x)").logical()
    assert rule.body[0].concept == ~rule.head[0].concept == ~Etype(DEFAULT_NAMESPACE + "integer")


@pytest.mark.parametrize(
    "text", ["(" * 100_000, "not " * 100_000, '\\"' * 100_000], ids=["brackets", "negations", "quotes"]
)
def test_runaway_input_is_refused(text):
    with pytest.raises(LodeError):
        read(f"Class: Cat SubClassOf: {text}")


@pytest.mark.parametrize(
    ("frames", "message"),
    [
        ("Class: Cat\n  SubClassOf: Pet and", "4:22: expected a class expression, but found the end of the text"),
        ("Class: Cat SubClassOf: (Pet or Wild\nClass: Pet", "4:1: expected ), but found Class:"),
        ("Class: Cat SubClassOf: Pet Wild", "3:28: expected a section of this frame"),
        ("Class: Cat Domain: Pet", "3:12: expected one of SubClassOf:"),
        ("DataProperty: age Characteristics: Transitive", "3:36: expected Functional, but found Transitive"),
        ("DataProperty: age\nIndividual: Tom Facts: age three", "4:28: expected a literal, but found three"),
        ("ObjectProperty: r\nClass: Cat SubClassOf: r min many", "4:30: a cardinality is a whole number"),
    ],
)
def test_an_error_says_where_and_why(frames, message):
    with pytest.raises(InputError) as raised:
        read(frames)
    assert str(raised.value).startswith(f"pets.omn:{message}")


def test_windows_line_ends_do_not_get_into_a_literal():
    text = 'Ontology: <urn:zoo>\nAnnotations: rdfs:comment "two\nlines"\n'
    (said,) = manchester.read(text.replace("\n", "\r\n"), warn=pytest.fail).header.annotations
    assert said.value.text == "two\nlines"
