import pickle

import pytest

import lode_rdf as lode
from lode_rdf.engine.hierarchy import Hierarchy
from lode_rdf.engine.taxonomy import Taxonomy
from lode_rdf.logic.vocabulary import Vocabulary

CAT, PET, TOM, EATS, USES = (
    kind(f"urn:zoo:{word}")
    for kind, word in [
        (lode.Etype, "Cat"),
        (lode.Etype, "Pet"),
        (lode.Entity, "tom"),
        (lode.ObjectProperty, "eats"),
        (lode.ObjectProperty, "uses"),
    ]
)
ZOO = "Cat ⊑ Pet; eats ⊑ uses; Domain(uses, Pet); eats(tom, fish); tom = thomas"


@pytest.fixture
def asked():
    return []


@pytest.fixture
def taxonomy(asked):
    parts = {"etypes": {CAT: [PET], PET: []}, "properties": {EATS: [USES], USES: []}, "entities": {TOM: [CAT]}}
    makers = {part: lambda part=part: asked.append(part) or Hierarchy(parts[part]) for part in parts}
    return Taxonomy.on_demand(Vocabulary(), **makers)


@pytest.mark.parametrize(
    ("read", "expected", "part"),
    [
        (lambda taxonomy: taxonomy.ancestors(CAT) + taxonomy.unsatisfiable, [PET], "etypes"),
        (lambda taxonomy: taxonomy.children(USES) + taxonomy.empty_properties, [EATS], "properties"),
        (lambda taxonomy: taxonomy.entities_of(CAT) + taxonomy.synonyms, [TOM], "entities"),
    ],
)
def test_only_the_part_that_is_read_is_worked_out_and_only_once(taxonomy, asked, read, expected, part):
    assert (read(taxonomy), read(taxonomy), asked) == (expected, expected, [part])


def test_a_pickle_holds_every_part(taxonomy):
    again = pickle.loads(pickle.dumps(taxonomy))
    assert (again.parents(CAT), again.parents(EATS), again.etypes_of(TOM)) == ([PET], [USES], [CAT])


def test_a_late_part_is_of_the_knowledge_base_as_it_was():
    kb = lode.parse(ZOO)
    taxonomy = kb.classify()
    kb.tell("Cat(tom); uses ⊑ eats")
    assert (taxonomy.etypes_of("tom"), taxonomy.parents("eats")) == ([kb["Pet"]], [kb["uses"]])


def test_a_part_that_timed_out_can_be_read_again():
    kb = lode.parse(ZOO)
    taxonomy, reasoner = kb.classify(), kb.reasoner()
    reasoner.timeout = 1e-9
    with pytest.raises(lode.LimitError):
        taxonomy.etypes_of("tom")
    assert taxonomy.parents("Cat") == [kb["Pet"]]
    reasoner.timeout = None
    assert taxonomy.etypes_of("thomas") == [kb["Pet"]]
