"""Each folder here holds what one release saved and exported. Its files are never rewritten."""

import json
from importlib import import_module
from pathlib import Path

import pytest
from releases import surface

import lode_rdf as lode
from lode_rdf.logic.statements import ValueInstance

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/names.txt"))
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)


@each_release
def test_its_public_names_still_exist(release):
    assert [name for name in (release / "names.txt").read_text().split() if not hasattr(lode, name)] == []


def pinned(part):
    rows = (json.loads((release / "surface.json").read_text("utf-8"))[part] for release in RELEASES)
    return [pytest.param(*row, id=row[0]) for each in rows for row in each.items()]


def takes_the_same_calls(old, new):
    def by_position(parameters):
        return [each.rstrip("=") for each in parameters if not each.startswith((":", "**"))]

    def named(parameters):
        return {each.strip(":="): each.endswith("=") or each.startswith("*") for each in parameters}

    before, after = named(old), named(new)
    is_none_newly_required = all(is_optional or before.get(name) is False for name, is_optional in after.items())
    is_in_order = by_position(new)[: len(by_position(old))] == by_position(old)
    return before.keys() <= after.keys() and is_none_newly_required and is_in_order


@pytest.mark.parametrize(
    ("new", "verdict"),
    [
        (["a", "b=", "d=", ":c="], True),
        (["a=", "b=", "c="], True),
        (["a", "b", ":c="], False),
        (["a", ":b=", ":c="], False),
        (["a", "b="], False),
        (["a", "b=", ":c=", ":d"], False),
    ],
)
def test_a_broken_call_is_noticed(new, verdict):
    assert takes_the_same_calls(["a", "b=", ":c="], new) is verdict


def test_each_name_is_still_in_its_module():
    rows = (row.values for row in pinned("homes"))
    assert [name for name, home in rows if getattr(import_module(home), name, None) is not getattr(lode, name)] == []


@pytest.mark.parametrize(("name", "old"), pinned("members"))
def test_members_and_parameters_stay(name, old):
    new = surface.members(getattr(lode, name))
    assert old.keys() - new.keys() == set()
    assert [each for each in old if old[each] is not None and not takes_the_same_calls(old[each], new[each])] == []


@pytest.mark.parametrize(("command", "old"), pinned("flags"))
def test_flags_stay(command, old):
    assert set(old) <= set(surface.flags()[command])


@pytest.mark.parametrize(("call", "old"), pinned("json"))
def test_json_keys_stay(call, old):
    assert set(old) <= set(surface.json_keys(call))


@each_release
@pytest.mark.parametrize("file", ["zoo.lode", "zoo-ascii.lode"])
def test_its_notation_opens_whole(release, file):
    """Functional syntax is the witness, since its meaning is fixed by the standard."""
    assert str(lode.load(release / "zoo.ofn").diff(lode.load(release / file))) == "No difference."


@each_release
def test_its_own_terms_in_rdf_are_still_read(release):
    statements = set(map(str, lode.load(release / "zoo.ttl").statements))
    assert {"owns : Person ⊔ Firm → Dog", "Length(1,85m)"} <= statements


@pytest.mark.parametrize("file", ["numbered.lode", "numbered-ascii.lode", "numbered.trig", "numbered.nq"])
def test_the_numerals_that_release_0_2_saved_as_names_stay_names(file):
    release = Path(__file__).with_name("0.2")
    assert set(lode.load(release / file).statements) == set(lode.load(release / "numbered.ofn").statements)
    assert [each.local for each in lode.load(release / file).entities] == ["1", "2", "ann"]


@pytest.mark.parametrize("file", ["numerals.lode", "numerals-ascii.lode"])
def test_the_numerals_that_release_0_1_saved_as_values_stay_values(file):
    """It took `P(1)` to be about a dtype, and always saved `@dtype P` or `P@dtype` with it."""
    saved = set(lode.load(RELEASES[0] / file).statements)
    assert saved == set(lode.load(RELEASES[0] / "numerals.ofn").statements)
    assert {"P(1)", "Length(1,85m)"} <= {str(each) for each in saved if isinstance(each, ValueInstance)}
