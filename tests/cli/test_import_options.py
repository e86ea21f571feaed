"""--catalog and --require-imports."""

from pathlib import Path

import pytest

import lode_rdf

CATALOG = '<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><uri name="urn:x:base" uri="{}"/></catalog>'


@pytest.fixture
def main(written):
    Path("lib").mkdir()
    written("Cat ⊑ Pet", "lib/one.lode")
    written(CATALOG.format("one.lode"), "lib/places.xml")
    return written("@import <urn:x:base>\nCat(tom)")


def test_a_given_catalog_outranks_the_one_beside_the_file(lode, written, main):
    written("Cat ⊑ ¬Pet", "lib/two.lode")
    written(CATALOG.format("lib/two.lode"), "catalog-v001.xml")
    assert lode("ask", main, "Pet(tom)", "--engine=expansion").out == "no\n"
    assert lode("ask", main, "Pet(tom)", "--engine=expansion", "--catalog", "lib/places.xml") == (0, "yes\n", "")


def test_a_catalog_from_python(main):
    for catalog in ("lib/places.xml", [Path("lib/places.xml")]):
        assert lode_rdf.load(main, catalog=catalog, require_imports=True).ask("Pet(tom)", engine="expansion")
    assert lode_rdf.parse("@import <urn:x:base>", catalog="lib/places.xml").warnings == []


@pytest.mark.parametrize(
    ("text", "cause"), [(None, "c.xml"), ("<catalog", "c.xml:1: this is not"), ("<a/>", "<catalog>")]
)
def test_a_given_catalog_must_be_one(lode, written, text, cause):
    done = lode("convert", "family.lode", "--catalog", written(text, "c.xml") if text else "c.xml")
    assert done.status == 2 and cause in done.err


def test_no_output_replaces_a_given_catalog(lode, main):
    assert lode("convert", main, "--catalog", "lib/places.xml", "-o", "lib/places.xml", "--to", "lode").status == 2


def test_every_missing_import_is_named_however_deep(lode, written, main):
    written("@import <urn:x:gone>\n@import <urn:x:lost>", "lib/one.lode")
    assert lode("convert", main, "--catalog", "lib/places.xml").status == 0
    done = lode("convert", main, "--catalog", "lib/places.xml", "--require-imports")
    assert done[:2] == (2, "")
    assert "one.lode: the import <urn:x:gone> is missing (also missing: <urn:x:lost>)" in done.err


def test_the_imports_of_shapes_are_required_too(lode, written):
    shapes = written("<urn:x:s> <http://www.w3.org/2002/07/owl#imports> <urn:x:gone> .", "shapes.ttl")
    done = lode("validate", "family.lode", "--shapes", shapes, "--require-imports")
    assert done.status == 2 and "urn:x:gone" in done.err
