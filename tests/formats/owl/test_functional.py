import pytest
from generators.ontologies import generated
from shorthand import ontology, statement

from lode_rdf.errors import InputError, LodeError
from lode_rdf.formats.owl import functional
from lode_rdf.logic.names import DEFAULT_NAMESPACE, Entity
from lode_rdf.logic.statements import Different

START = f"Prefix(:=<{DEFAULT_NAMESPACE}>)\nOntology(<urn:pets>\n"


def read(axioms):
    return functional.read(f"{START}{axioms}\n)", file="pets.ofn", warn=pytest.fail)


@pytest.mark.parametrize(
    ("notation", "axiom"),
    [
        (
            "Cat ⊑ ∃chases⁻.¬Dog",
            "SubClassOf(:Cat ObjectSomeValuesFrom(ObjectInverseOf(:chases) ObjectComplementOf(:Dog)))",
        ),
        ("Cat ⊑ ≤1 owner", "SubClassOf(:Cat ObjectMaxCardinality(1 :owner))"),
        ("Cat ⊑ =4 has.Paw", "SubClassOf(:Cat ObjectExactCardinality(4 :has :Paw))"),
        ("mother ∘ sister ⊑ aunt", "SubObjectPropertyOf(ObjectPropertyChain(:mother :sister) :aunt)"),
        ("Key(Cat, owner⁻)", "HasKey(:Cat (ObjectInverseOf(:owner)) ())"),
        ("Key(Cat, chip)", "HasKey(:Cat () (:chip))"),
        ("¬age(Tom, 3)", 'NegativeDataPropertyAssertion(:age :Tom "3"^^xsd:integer)'),
        ('name(Tom, "il \\"gatto\\""@it)', 'DataPropertyAssertion(:name :Tom "il \\"gatto\\""@it)'),
        (
            "Kitten ⊑ ∀age.Integer[≤ 1]",
            "SubClassOf(:Kitten DataAllValuesFrom(:age "
            'DatatypeRestriction(xsd:integer xsd:maxInclusive "1"^^xsd:integer)))',
        ),
        (
            "Rule(Cat(?x) → Pet(?x))",
            "DLSafeRule(Body(ClassAtom(:Cat Variable(<urn:swrl:var#x>))) "
            "Head(ClassAtom(:Pet Variable(<urn:swrl:var#x>))))",
        ),
    ],
)
def test_a_construct_is_spelled_as_the_specification_says(notation, axiom):
    told = ontology(notation)
    told.header.prefixes[""] = DEFAULT_NAMESPACE
    assert axiom in functional.write(told, pytest.fail).split("\n")
    assert list(read(axiom).logical()) == list(told.logical())


def test_comments_and_spacing_do_not_matter():
    spaced = read('# SubClassOf(:A :B)\nDataPropertyAssertion ( :tag # why\n :Tom "#1" ^^ xsd:string )')
    assert list(spaced.logical()) == [statement('tag(Tom, "#1")')]


def test_render_needs_no_prefixes():
    assert (
        functional.render(statement("<urn:Cat> ⊑ ⊤")) == "SubClassOf(<urn:Cat> <http://www.w3.org/2002/07/owl#Thing>)"
    )


def test_render_does_not_make_a_lone_entity_differ_from_itself():
    assert list(read(functional.render(Different([Entity("urn:Tom")]))).logical()) == [statement("⊥ ⊑ ⊤")]


def test_render_refuses_what_owl_lacks():
    with pytest.raises(LodeError, match="outside OWL 2"):
        functional.render(statement("owner : Cat → Person"))


@pytest.mark.parametrize(
    ("axioms", "message"),
    [
        ("SubclassOf(:Cat :Pet)", "3:1: OWL 2 has no construct SubclassOf; did you mean SubClassOf?"),
        ("SubClassOf(:Cat)", "3:1: SubClassOf lacks a class expression"),
        ("SubClassOf(:Cat :Pet :Dog)", "3:1: SubClassOf has the wrong number of arguments"),
        ('SubClassOf(:Cat\n  ObjectComplementOf("Dog"))', "4:3: ObjectComplementOf has something else"),
        ("SubClassOf(:Cat Pet)", "3:17: Pet is neither an IRI nor a name with a prefix"),
        ('AnnotationAssertion(rdfs:label :Cat "cat)', "3:37: this quote is never closed"),
        ("SubClassOf(:Cat ObjectComplementOf(:Dog", "3:1: a closing bracket is missing"),
        ("SubClassOf(:Cat :Pet))\nSubClassOf(:Dog :Pet)", "4:1: the ontology is already closed"),
        ("ObjectUnionOf(:Cat :Dog)", "3:1: expected an axiom"),
    ],
)
def test_an_error_says_where_and_why(axioms, message):
    with pytest.raises(InputError) as raised:
        read(axioms)
    assert str(raised.value).startswith(f"pets.ofn:{message}")


def test_relative_iris_with_no_base_get_one_warning():
    warnings = []
    found = functional.read("Ontology(SubClassOf(<Cat> <#Pet>))", warn=warnings.append)
    assert list(found.logical()) == [statement("Cat ⊑ Pet")]
    assert len(warnings) == 1


@pytest.mark.oracle(seeds=10)
def test_statements_between_etypes_are_written_as_their_terms_are(seed, monkeypatch):
    told = generated(seed)
    told.update(ontology(f"A{seed} ⊑ 'B c'; 'B c' ⊑ ⊤"))
    quickly = functional.write(told, warn=lambda _message: None)
    monkeypatch.setattr(functional, "_between_etypes", lambda *_: None)
    assert quickly == functional.write(told, warn=lambda _message: None)
