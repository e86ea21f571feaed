import pickle

import plain_hermit
import pytest
from generators.knowledge import ETYPES, Knowledge, declared
from generators.redrawing import assume, redrawn

import lode_rdf as lode

ZOO = """Kitten ⊑ Cat; Cat ⊑ Pet ⊓ ∃eats.Fish; Feline ≡ Cat; Pet ⊑ Animal; Fisher ≡ ∃eats.Fish; Odd ⊑ Cat ⊓ ¬Pet
gnaws ⊑ eats; eats ⊑ uses; age(tom, 3)"""


@pytest.fixture(scope="module")
def zoo():
    return lode.parse(ZOO).classify()


def words(names):
    return " ".join(map(str, names))


def test_ancestors_and_descendants_of_a_name(zoo):
    assert words(zoo.ancestors("Kitten")) == "Animal Cat Feline Fisher Pet"
    assert words(zoo.ancestors("Cat")) == "Animal Fisher Pet"
    assert words(zoo.descendants("Animal")) == "Cat Feline Kitten Pet"
    assert (words(zoo.ancestors("gnaws")), words(zoo.descendants("uses"))) == ("eats uses", "eats gnaws")


def test_the_top_and_the_bottom(zoo):
    assert zoo.descendants("⊤") == zoo.ancestors("Odd") == zoo.ancestors("Cat ⊓ ¬Animal") == zoo.etypes
    assert zoo.ancestors("⊤") == zoo.descendants("Odd") == []
    assert zoo.descendants("Cat ⊔ ¬Cat") == zoo.etypes


def test_a_concept_is_placed_also_after_pickling(zoo):
    for taxonomy in zoo, pickle.loads(pickle.dumps(zoo)):
        assert words(taxonomy.ancestors("Pet ⊓ ∃gnaws.Fish")) == "Animal Fisher Pet"
        assert words(taxonomy.descendants("∃uses.Fish")) == "Cat Feline Fisher Kitten"
        assert words(taxonomy.equivalents("∃eats.Fish")) == "Fisher"


def test_a_range_of_values_has_no_place(zoo):
    with pytest.raises(lode.LodeError, match="only names"):
        zoo.ancestors("Integer[≥ 3]")


@pytest.mark.oracle(seeds=4)
@redrawn
def test_a_concept_is_placed_as_one_question_for_each_etype_would(seed):
    knowledge = Knowledge(seed, ["inverses", "counting", "nominals"])
    told, concept = knowledge.statements(6), knowledge.concept()
    assume(not isinstance(concept, lode.Name) and plain_hermit.is_consistent(told))
    etypes = [each for each in ETYPES if plain_hermit.answer(told, each) == "yes"]
    above = {each for each in etypes if plain_hermit.entails(told, lode.Inclusion(concept, each))}
    below = {each for each in etypes if plain_hermit.entails(told, lode.Inclusion(each, concept))}
    assume(above != below)
    taxonomy = lode.KnowledgeBase.holding(declared(told)).classify()
    assert (set(taxonomy.ancestors(concept)), set(taxonomy.descendants(concept))) == (above - below, below - above)
