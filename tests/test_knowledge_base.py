import copy
from concurrent.futures import ThreadPoolExecutor

import pytest

import lode_rdf as lode

PETS = "Cat ⊑ Pet; Owner ≡ Person ⊓ ∃owns.Pet; Person(ada); owns(ada, tom); Cat(tom)"


def texts(items):
    return sorted(map(str, items))


def test_statements_are_the_logical_ones():
    kb = lode.parse('@etype Dog\n@note Dog rdfs:label "dog"\nDog ⊑ Pet; Dog(rex)')
    assert (texts(kb.statements), texts(kb.assertions)) == (["Dog ⊑ Pet", "Dog(rex)"], ["Dog(rex)"])


@pytest.mark.parametrize("options", [{}, {"engine": "pellet"}, {"engine": "expansion"}, {"closed": True}])
def test_an_answer_is_never_stale(options):
    kb = lode.parse(PETS + "; Person(bo)")
    assert texts(kb.find("Owner", **options)) == ["ada"]
    kb.tell("owns(bo, tom)")
    assert texts(kb.find("Owner", **options)) == ["ada", "bo"]


def test_it_is_a_collection_of_what_was_told():
    kb = lode.parse(PETS)
    assert list(copy.deepcopy(kb)) == kb.statements
    assert ("Cat(tom)" in kb, kb["Pet(tom)"] in kb) == (True, False)


def test_a_list_is_not_a_path():
    with pytest.raises(lode.LodeError, match="not a list"):
        lode.load(["pets.lode"])


def test_only_yes_is_true():
    kb = lode.parse(PETS + "; Cat ⊥ Person")
    answers = [kb.ask(question) for question in ("Owner(ada)", "Owner(tom)", "Pet(ada)")]
    assert (answers, [*map(bool, answers)]) == (["yes", "no", "unknown"], [True, False, False])


def test_objects_stand_in_for_text():
    kb = lode.parse(PETS)
    assert texts(kb.find(kb["Pet"] & (kb["Cat"] | ~kb["Person"]))) == ["tom"]
    kb.tell(lode.Instance(kb["Person"], kb["tom"]))
    assert kb.ask(kb["Person(tom)"])


@pytest.mark.parametrize(
    ("question", "words"),
    [
        ("Ownr(ada)", "did you mean Owner"),
        ("owns(ada)", "owns is an object property in the knowledge base, not an etype"),
        ("Cat(tom); Cat(ada)", "the end of the question"),
        (" ", "empty"),
        (lode.Etype("urn:elsewhere#Dog"), "no name Dog"),
    ],
)
def test_a_bad_question_is_an_error(question, words):
    with pytest.raises(lode.InputError, match=words):
        lode.parse(PETS).ask(question)


def test_the_universal_property_needs_no_mention():
    assert len(lode.parse(PETS).find("U")) == 4


def test_a_range_puts_values_into_an_open_dtype():
    kb = lode.parse('height : Person → Length; height(ada, 2m); name(ada, "Ada"); Length(3m)')
    assert texts(kb.find("Length")) == ["2m", "3m"]


def test_an_unknown_engine_is_an_error():
    with pytest.raises(lode.LodeError, match="hermit, pellet, konclude, expansion"):
        lode.parse(PETS).ask("Cat", engine="fact")


def test_a_text_with_an_error_tells_nothing():
    kb = lode.parse(PETS)
    with pytest.raises(lode.InputError):
        kb.tell("Dog(rex); Dog ⊑")
    assert kb.statements == lode.parse(PETS).statements


def test_the_order_of_telling_does_not_change_the_kinds():
    lines = ["loves ⊑ knows", "Func(age)", "Adult ⊑ ∃age", "Tall ⊑ ∃height.Length", "loves(a, b)", "age(a, 3)"]
    lines.append("height(a, 2m)")
    kb = lode.KnowledgeBase()
    kb.tell(*lines)
    assert set(kb.statements) == set(lode.parse("\n".join(lines)).statements)


def test_a_later_file_settles_a_kind(tmp_path):
    (tmp_path / "schema.lode").write_text("loves ⊑ knows", encoding="utf-8")
    (tmp_path / "data.lode").write_text("loves(a, b)", encoding="utf-8")
    assert lode.load(tmp_path / "schema.lode", tmp_path / "data.lode").ask("knows(a, b)")


def test_copies_and_results_do_not_change_with_the_original():
    kb = lode.parse(PETS)
    twin, expanded = kb.copy(), kb.expand()
    before = texts(twin.statements), texts(expanded.statements)
    kb.tell("Cat(kit)")
    assert (texts(twin.statements), texts(expanded.statements)) == before
    twin.tell("Cat(mog)")
    assert texts(kb.find("Cat")) == ["kit", "tom"]


def test_anonymous_entities_of_two_knowledge_bases_stay_apart():
    kb = lode.parse("Cat(Anonymous#1); Cat ⊥ Dog")
    kb.tell(lode.parse("Dog(Anonymous#1)"))
    assert kb.is_consistent()


def test_a_told_import_is_not_loaded_in_silence():
    kb = lode.parse(PETS)
    kb.tell("@import <urn:zoo>")
    assert kb.warnings == ["a told import is recorded but not loaded: urn:zoo"]


def test_a_declaration_settles_a_kind():
    kb = lode.parse("Func(age)")
    kb.tell("@attribute age")
    assert isinstance(kb.statements[0].property, lode.Attribute)


def test_several_domains_get_one_warning():
    kb = lode.parse("Domain(title, Book)")
    assert kb.warnings == []
    kb.tell("Domain(title, Film)", "Range(title, Work)")
    assert [warning.split(":")[0] for warning in kb.warnings] == ["title has several domains"]


def test_threads_share_one_knowledge_base():
    kb = lode.parse(PETS)

    def tell_and_ask(number):
        kb.tell(f"Cat(cat{number})")
        return kb.ask(f"Pet(cat{number})")

    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(tell_and_ask, range(12)))
