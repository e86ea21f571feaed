import pytest

import lode_rdf as lode
from lode_rdf.support.resources import EXAMPLES


def example(name):
    return lode.load(EXAMPLES / f"{name}.lode")


def names(found):
    return sorted(map(str, found))


@pytest.mark.parametrize("name", sorted(path.stem for path in EXAMPLES.glob("*.lode")))
def test_an_example_loads_cleanly_is_consistent_and_survives_turtle(name, tmp_path):
    kb = example(name)
    assert not kb.warnings
    assert kb.is_consistent()
    kb.save(path := tmp_path / "copy.ttl")
    assert set(lode.load(path).statements) == set(kb.statements)


def test_the_family_in_turtle_is_current(tmp_path):
    example("family").save(path := tmp_path / "family.ttl")
    advice = "run: lode convert ontologies/family.lode -o ontologies/family.ttl"
    assert (EXAMPLES / "family.ttl").read_text("utf-8") == path.read_text("utf-8"), advice


@pytest.mark.parametrize("name", ["family", "paolo"])
def test_an_example_with_an_etg_is_well_formed(name):
    assert example(name).validate().conforms


@pytest.mark.parametrize(
    ("name", "question", "by_expansion", "by_hermit"),
    [
        ("family", "Man(Luca)", "yes", "yes"),
        ("family", "Parent(Andrea)", "unknown", "yes"),
        ("family", "Mother(Andrea)", "unknown", "unknown"),
        ("students", "Master(Rui)", "yes", "yes"),
        ("students", "Assistant(Rui)", "unknown", "unknown"),
        ("daughters", "Female(Mary)", "yes", "yes"),
        ("oedipus", "(∃hasChild.(Patricide ⊓ ∃hasChild.¬Patricide))(JOCASTA)", "unknown", "yes"),
        ("spanish-family", "Abuela(maria)", "yes", "yes"),
    ],
)
def test_the_comments_of_the_examples_are_true(name, question, by_expansion, by_hermit):
    kb = example(name)
    assert (kb.ask(question, engine="expansion"), kb.ask(question)) == (by_expansion, by_hermit)


def test_the_described_vehicles_fall_under_the_defined_ones():
    taxonomy = example("vehicles").classify()
    assert names(taxonomy.parents("Car")) == ["Landbound", "MotorVehicle"]
    assert names(taxonomy.parents("Boat")) == ["WaterVehicle", "Wheelless"]
    assert names(taxonomy.parents("CarDriver")) == ["Driver", "VehicleOperator"]


def test_the_interpretations_are_what_their_names_say():
    assert example("parents-model").as_model().satisfies(example("parents"))
    assert not example("parents-non-model").as_model().satisfies(example("parents"))


def test_one_unit_is_enough_for_a_grandparent():
    assert example("grandparent").find_model().size == 1
