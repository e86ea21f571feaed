import gzip
import os
import stat

import pytest
from shorthand import ontology

from lode_rdf.errors import LodeError
from lode_rdf.formats.detection import detect
from lode_rdf.formats.files import write_atomically
from lode_rdf.formats.registry import SUFFIXES, WRITTEN, Format
from lode_rdf.formats.saving import save, serialize

KB = ontology("hasDog : Person → Dog\nPuppy ⊑ Dog\nPerson(Paolo)")


@pytest.mark.parametrize(("suffix", "format"), [each for each in SUFFIXES.items() if each[1] in WRITTEN])
def test_the_suffix_names_the_format(tmp_path, suffix, format):
    save(KB, path := tmp_path / f"dogs{suffix}", warn=pytest.fail)
    text = path.read_text("utf-8")
    assert "Puppy" in text
    assert format in (Format.LATEX, Format.FOL) or detect(text, path.name) is format


def test_a_packed_file_is_the_same_whenever_it_is_written(tmp_path):
    save(KB, path := tmp_path / "dogs.ttl.gz", warn=pytest.fail)
    assert gzip.decompress(path.read_bytes()).decode() == serialize(KB, "turtle", warn=pytest.fail)
    assert path.read_bytes()[4:8] == bytes(4)  # no time stamp


def test_latex_says_what_it_leaves_out():
    warnings = []
    serialize(ontology('Dog(Argo)\n@note Argo rdfs:label "Argo"'), "latex", warn=warnings.append)
    assert "annotations" in warnings[0]


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def full_disk(_descriptor):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "dogs.ttl").write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(LodeError, match=r"cannot write .*dogs\.ttl: No space left"):
        save(KB, path, warn=pytest.fail)
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("dogs.ttl", "old")]


@pytest.mark.skipif(os.name == "nt", reason="needs symbolic links and Unix permissions")
def test_replacing_keeps_permissions_and_links(tmp_path):
    (real := tmp_path / "real.ttl").touch(0o600)
    (link := tmp_path / "link.ttl").symlink_to(real)
    write_atomically(link, "new ⊑\n")
    assert link.is_symlink() and real.read_bytes() == "new ⊑\n".encode()
    assert stat.S_IMODE(real.stat().st_mode) == 0o600


@pytest.mark.skipif(os.name == "nt", reason="needs symbolic links")
def test_a_link_to_itself_is_refused_and_left_alone(tmp_path):
    (link := tmp_path / "loop.ttl").symlink_to(link)
    with pytest.raises(LodeError, match="leads back to itself"):
        write_atomically(link, "")
    assert link.is_symlink() and list(tmp_path.iterdir()) == [link]


def test_a_place_that_cannot_hold_a_file_is_named(tmp_path):
    with pytest.raises(LodeError, match="there is no folder"):
        write_atomically(tmp_path / "missing" / "a.ttl", "")
    with pytest.raises(LodeError, match="it is a folder"):
        write_atomically(tmp_path, "")
