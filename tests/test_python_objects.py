"""Statements that a program builds by hand, and pickling."""

import copy
import os
import pickle
import subprocess
import sys
from datetime import UTC, date, datetime, time, timedelta, timezone
from decimal import Decimal
from fractions import Fraction
from importlib import import_module
from pkgutil import walk_packages

import pytest
import rdflib

import lode_rdf as lode
from lode_rdf.logic.concepts import Facet, Restricted
from lode_rdf.logic.names import XSD, Variable
from lode_rdf.logic.statements import Characteristic, Domain, Same, SubProperty, Trait
from lode_rdf.support.resources import example_files

SHOP = "@attribute tag; @property near; Item(nut); Item(bolt)"
TAG, NEAR, ITEM, NUT, BOLT = map(lode.parse(SHOP).__getitem__, ["tag", "near", "Item", "nut", "bolt"])
INTEGER = lode.Dtype(XSD + "integer")


@pytest.mark.parametrize(
    ("given", "written"),
    [
        (2, "2"),
        (10**30, "1" + "0" * 30),
        (True, "true"),
        (0.1, "0.1"),
        (1e-7, "0.0000001"),
        (float("-inf"), '"-INF"^^xsd:double'),
        (Decimal("1.50"), "1.50"),
        (Decimal("NaN"), '"NaN"^^xsd:double'),
        (Fraction(4, 2), "2"),
        (Fraction(-1, 3), '"-1/3"^^owl:rational'),
        ("12", '"12"'),
        (lode.Value("dado", language="it"), '"dado"@it'),
        (date(990, 5, 15), "0990-05-15"),
        (time(8, 30), "08:30:00"),
        (datetime(2020, 1, 2, 3, 4, tzinfo=UTC), "2020-01-02T03:04:00+00:00"),
        (timedelta(hours=-25), '"-P1DT3600S"^^xsd:duration'),
        (timedelta(0), '"P0DT0S"^^xsd:duration'),
    ],
)
def test_a_python_value_is_told_as_the_value_that_it_stands_for(given, written):
    kb = lode.parse(SHOP)
    kb.tell(fact := lode.Relation(TAG, NUT, given))
    assert f"tag(nut, {written})" in kb
    assert fact in kb
    assert kb.ask(fact, engine="expansion")
    assert set(lode.parse(kb.serialize("turtle"))) == set(kb)


@pytest.mark.parametrize(
    ("given", "written"),
    [
        (lode.Inclusion(ITEM, lode.HasValue(TAG, 1)), "Item SubClassOf tag value 1"),
        (lode.Inclusion(ITEM, lode.Only(TAG, lode.OneOf([1, True, "a"]))), 'Item ⊑ ∀tag.{1, true, "a"}'),
        (lode.Inclusion(ITEM, lode.Some(TAG, lode.TOP)), "Item ⊑ ∃tag"),
        (
            lode.Instance(lode.Some(TAG, Restricted(INTEGER, [Facet(XSD + "minInclusive", 3)])), NUT),
            "(∃tag.Integer[≥ 3])(nut)",
        ),
        (lode.Instance(INTEGER, 3), "Integer(3)"),
    ],
)
def test_a_value_may_stand_anywhere_in_a_statement(given, written):
    kb = lode.parse(SHOP)
    kb.tell(given)
    assert written in kb


@pytest.mark.parametrize(
    "given",
    [
        lode.Relation(TAG, NUT, BOLT),
        lode.Relation(NEAR, NUT, 2),
        lode.Relation(NEAR, NUT, "bolt"),
        lode.Relation(TAG, 2, 2),
        lode.Relation(ITEM, NUT, BOLT),
        lode.Relation(lode.Inverse(TAG), NUT, BOLT),
        lode.Relation(TAG, NUT, None),
        lode.Relation(TAG, NUT, [1]),
        lode.Relation(TAG, NUT, 1j),
        lode.Relation(TAG, NUT, "\ud800"),
        lode.Relation(TAG, NUT, lode.Value(2)),
        lode.Relation(TAG, NUT, lode.Value("dado", language="not a tag")),
        lode.Relation(TAG, NUT, rdflib.Literal(2)),
        lode.Relation(TAG, NUT, time(1, tzinfo=timezone(timedelta(hours=20)))),
        lode.Instance("Item", NUT),
        lode.Instance(ITEM, "nut"),
        lode.Instance(ITEM, ITEM),
        lode.Instance(INTEGER, NUT),
        lode.Instance(ITEM, lode.Entity(7)),
        lode.Instance(ITEM, Variable("urn:x")),
        lode.Inclusion(ITEM, INTEGER),
        lode.Inclusion(NEAR, NEAR),
        lode.Inclusion(ITEM, lode.Some(TAG, ITEM)),
        lode.Inclusion(ITEM, lode.Some(NEAR, INTEGER)),
        lode.Inclusion(ITEM, lode.OneOf([NUT, 1])),
        lode.Inclusion(ITEM, lode.And([])),
        lode.Inclusion(ITEM, lode.HasSelf(TAG)),
        lode.Inclusion(ITEM, lode.AtLeast(-1, NEAR, ITEM)),
        lode.Inclusion(ITEM, lode.AtLeast(1.5, NEAR, ITEM)),
        lode.Equivalence([]),
        lode.Statement(),
        Same([NUT, 1]),
        Domain(TAG, INTEGER),
        SubProperty(TAG, NEAR),
        Characteristic(Trait.TRANSITIVE, TAG),
        ITEM,
        7,
        None,
    ],
    ids=lambda given: type(given).__name__,
)
def test_an_ill_formed_object_is_refused_at_once(given):
    kb = lode.parse(SHOP)
    before = kb.statements
    with pytest.raises(lode.LodeError):
        kb.tell("Item(screw)", given)
    assert kb.statements == before


@pytest.mark.parametrize("file", example_files(), ids=lambda file: file.name)
def test_whatever_was_read_can_be_told(file):
    read, told = lode.load(file), lode.KnowledgeBase()
    told.tell(read.statements)
    assert set(told) == set(read)


PETS = "Cat ⊑ Pet ⊓ ∃eats.Fish; Pet ⊥ Fish; age : Pet → Integer; Cat(tom); age(tom, 3); age(rex, 2); Pet ⊑ Cat ⊔ Dog"
RESULTS = {
    "kb": lambda kb: kb,
    "statement": lambda kb: kb.statements[0],
    "answer": lambda kb: kb.ask("Pet(tom)"),
    "expansion": lambda kb: kb.expansion(full=True),
    "derivation": lambda kb: kb.expansion().why(kb["Pet(tom)"]),
    "profile": lambda kb: kb.profile(),
    "model": lambda kb: kb.find_model(),
    "verdict": lambda kb: kb.as_model().satisfies(kb),
    "validation": lambda kb: kb.validate(),
    "diagnosis": lambda kb: kb.check(),
    "taxonomy": lambda kb: kb.classify(),
    "explanation": lambda kb: kb.explain("Pet(tom)"),
    "comparison": lambda kb: kb.compare(),
    "answers": lambda kb: kb.compare_answers("Cat"),
    "difference": lambda kb: kb.diff(lode.parse("Cat ⊑ Pet")),
}


def test_results_pickle_into_a_process_with_another_hash_seed():
    kb = lode.parse(PETS, unique_names=True, timeout=60)
    results = {name: make(kb) for name, make in RESULTS.items()}
    program = """if True:
        import pickle, sys
        results = pickle.load(sys.stdin.buffer)
        kb = results["kb"]
        assert (kb.unique_names, kb.timeout) == (True, 60)
        assert "Fish ⊥ Pet" in kb and results["statement"] in kb and "Cat(tom)" in kb
        assert results["expansion"].ask(kb["Pet(tom)"]) and results["model"].satisfies(kb)
        assert kb["Pet"] in results["taxonomy"].parents(kb["Cat"])
        shown = {name: str(result) for name, result in results.items()}
        kb.tell("Cat(kit)")
        assert kb.ask("Pet(kit)", engine="expansion")
        pickle.dump(shown, sys.stdout.buffer)"""
    environment = os.environ | {"PYTHONHASHSEED": "4711"}
    child = subprocess.run(
        [sys.executable, "-c", program], input=pickle.dumps(results), env=environment, capture_output=True, check=False
    )
    assert not child.stderr.decode()
    assert pickle.loads(child.stdout) == {name: str(result) for name, result in results.items()}


def test_imports_and_warnings_are_pickled(tmp_path):
    header = "@prefix : <urn:x#> . @prefix owl: <http://www.w3.org/2002/07/owl#> . "
    (tmp_path / "lib.ttl").write_text(header + "<urn:lib> a owl:Ontology . :A owl:equivalentClass :B .")
    (tmp_path / "main.ttl").write_text(
        header + "<urn:m> a owl:Ontology ; owl:imports <urn:lib>, <urn:gone> . :x a :A ."
    )
    kb = lode.load(tmp_path / "main.ttl")
    twin = pickle.loads(pickle.dumps(kb))
    assert twin.warnings == kb.warnings != []
    assert twin.serialize() == kb.serialize()
    assert twin.ask("B(x)", engine="expansion")


def raised(action):
    with pytest.raises(lode.LodeError) as caught:
        action()
    return caught.value


@pytest.mark.parametrize(
    "action",
    [
        lambda: lode.parse("A ⊑ (B"),
        lambda: lode.parse("A(x)").ask("B(x)"),
        lambda: lode.parse("A ⊑ ¬B; A(x); B(x)").expand(),
        lambda: lode.parse("A ⊑ ¬B; A(x); B(x)").ask("A(x)"),
        lambda: lode.parse("A ≡ ∃r.A").unfold(),
    ],
)
def test_a_raised_error_pickles_with_its_details(action):
    error = raised(action)
    for twin in pickle.loads(pickle.dumps(error)), copy.copy(error):
        assert (type(twin), str(twin), vars(twin)) == (type(error), str(error), vars(error))


def test_every_error_class_pickles_whatever_its_constructor_takes():
    for module in walk_packages(lode.__path__, "lode_rdf."):
        if module.name.startswith(("lode_rdf.formats", "lode_rdf.models")):
            import_module(module.name)
    classes = [lode.LodeError]
    for each in classes:
        classes += each.__subclasses__()
        twin = pickle.loads(pickle.dumps(each.__new__(each, "what went wrong")))
        assert (type(twin), str(twin)) == (each, "what went wrong")
    assert len(classes) > 8
