"""Each folder here holds what one release saved and exported. Its files are never rewritten."""

from pathlib import Path

import pytest

import lode_rdf as lode

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/names.txt"))
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)


@each_release
def test_its_public_names_still_exist(release):
    assert [name for name in (release / "names.txt").read_text().split() if not hasattr(lode, name)] == []


@each_release
@pytest.mark.parametrize("file", ["zoo.lode", "zoo-ascii.lode"])
def test_its_notation_opens_whole(release, file):
    """Functional syntax is the witness, since its meaning is fixed by the standard."""
    assert str(lode.load(release / "zoo.ofn").diff(lode.load(release / file))) == "No difference."


@each_release
def test_its_own_terms_in_rdf_are_still_read(release):
    statements = set(map(str, lode.load(release / "zoo.ttl").statements))
    assert {"owns : Person ⊔ Firm → Dog", "Length(1,85m)"} <= statements
