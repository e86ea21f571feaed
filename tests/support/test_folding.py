"""Loading gives one warning of each kind."""

import pytest
from rdf_shorthand import PREFIXES

import lode_rdf as lode


@pytest.mark.parametrize(
    ("text", "ending"),
    [
        ("Cat(a); cat(b); Dog(c); dog(d); Pig(e); pig(f)", "are two names (likewise Dog and dog, Pig and pig)"),
        ("A(p:a); A(q:b); A(r:c)", "(likewise q:, r:)"),
        ("r(a, b); r(a, 1); s(a, b); s(a, 1)", "an object property (likewise s)"),
        (PREFIXES + "<urn:o> owl:imports <urn:a>, <urn:b>, <urn:c> .", "(likewise <urn:b>, <urn:c>)"),
        ("; ".join(f"A{number}(a); a{number}(a)" for number in range(40)), "A10 and a10 and 29 more)"),
    ],
)
def test_warnings_of_one_kind_fold(text, ending):
    (warning,) = lode.parse(text).warnings
    assert warning.endswith(ending) and type(warning) is str


def test_those_of_several_files_name_the_files(tmp_path):
    files = [tmp_path / f"{stem}.ttl" for stem in "abc"]
    for file in files:
        file.write_text(f"{PREFIXES}:{file.stem} rdfs:subclassOf :B .")
    (warning,) = lode.load(*files).warnings
    assert all(str(file) in warning for file in files)


def test_other_kinds_stay_apart_and_telling_folds_too():
    kb = lode.KnowledgeBase()
    kb.tell("Cat(a); cat(b); Dog(c); dog(d); A(p:a)")
    assert len(kb.warnings) == 2
