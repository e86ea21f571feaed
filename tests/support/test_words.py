import pytest

import lode_rdf as lode
from lode_rdf.support.words import Words, heading, own_words, speaking, worded


@pytest.fixture(autouse=True)
def owl():
    lode.parse("A(a)").validate()  # whose modules hold the sentences below
    with speaking(Words.OWL, ["my files/an entity list.ttl"]):
        yield


@pytest.mark.parametrize(
    ("course", "expected"),
    [
        ("1 etype, 2 attributes, 1,000 entities", "1 class, 2 data properties, 1,000 individuals"),
        (
            "entity is an attribute, which can only be functional",
            "entity is a data property, which can only be functional",
        ),
        ("an entity of etype etype", "an individual of class etype"),
        ("Entity is the etype of 1 entity", "Entity is the class of 1 individual"),
        (
            "correct the subjects' etype, or add this link to the ETG",
            "correct the subjects' class, or add this link to the schema",
        ),
    ],
)
def test_our_words_change_and_the_users_do_not(course, expected):
    assert worded(course) == expected


@pytest.mark.parametrize(
    "text",
    [
        "entity",
        "Entities ⊑ ≥2 attributes.⊤ ⊓ =1 attribute.dtype",
        "etype(entity); concept, entity and attribute",
        """'an entity' ⊑ ∃r.{"an etype"}""",
        "no-etype",
        "add a link for entities to it, for entity",
        "<urn:x:an/entity> an entity.lode",
        "my files/an entity list.ttl:2",
        "expected a dot\n    an entity ⊑",
        "past the limit of 5 characters from XML entities",
    ],
)
def test_what_is_not_our_prose_stays(text):
    assert worded(text) == text


def test_headings_and_help_are_wholly_ours():
    assert [heading(each) for each in ("Etypes", "Entities (3)", "Entity")] == ["Classes", "Individuals (3)", "Entity"]
    assert own_words("An etype's ETG; see --entities") == "A class's schema; see --entities"


def test_the_environment_chooses_unless_the_flag_does(monkeypatch):
    monkeypatch.setenv("LODE_WORDS", "owl")
    with speaking(None):
        assert "1 class" in lode.parse("A(a)")._repr_html_()
    with speaking(Words.COURSE):
        assert worded("1 etype") == "1 etype"
