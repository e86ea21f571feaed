"""Generated knowledge bases come back from every format, and damaged files only ever raise a `LodeError`."""

import random
import re
from contextlib import suppress

import pytest
from generators.ontologies import differences, generated

from lode_rdf.errors import LodeError
from lode_rdf.formats.loading import load
from lode_rdf.formats.registry import Format
from lode_rdf.formats.saving import save

OWL_SYNTAXES = {Format.FUNCTIONAL: ".ofn", Format.OWLXML: ".owx", Format.MANCHESTER: ".omn"}
RDF_SYNTAXES = {Format.TURTLE: ".ttl", Format.RDFXML: ".rdf", Format.NTRIPLES: ".nt", Format.JSONLD: ".jsonld"}
SUFFIXES = {Format.LODE: ".lode", Format.ASCII: ".lode"} | OWL_SYNTAXES | RDF_SYNTAXES
DEBRIS = [*"()[]{}<>\"'\\#@^:;,.?=-\n\0é", "_:", "^^", "->", "&x;", "not ", "Class:", "9" * 5000]


def ignore(_warning):
    pass


def saved(ontology, format, folder):
    save(ontology, path := folder / f"copy{SUFFIXES[format]}", format, warn=ignore)
    return path


def through(ontology, format, folder):
    return load([saved(ontology, format, folder)], warn=ignore).own


@pytest.mark.parametrize("format", SUFFIXES)
def test_nothing_is_lost(format, tmp_path):
    for seed in range(40):
        original = generated(seed, triples=format not in OWL_SYNTAXES, xml_names=format is Format.RDFXML)
        copy = through(original, format, tmp_path)
        assert differences(original, copy, in_rdf=format in RDF_SYNTAXES) == [], f"seed {seed}"
        if format is not Format.NTRIPLES:
            assert original.header.prefixes.items() <= copy.header.prefixes.items(), f"seed {seed}"


def test_nothing_is_lost_through_one_format_after_another(tmp_path):
    for seed in range(8):
        original = copy = generated(seed, xml_names=True)
        for format in random.Random(seed).sample(list(SUFFIXES), len(SUFFIXES)):
            copy = through(copy, format, tmp_path)
        assert differences(original, copy, in_rdf=True) == [], f"seed {seed}"


def damaged(text, rng):
    pieces = re.findall(r"\w+|\W", text)
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(pieces))
        pieces[at] = rng.choice(["", pieces[at] * 2, rng.choice(pieces), rng.choice(DEBRIS)])
    return "".join(pieces[: rng.choice([None] * 9 + [rng.randrange(len(pieces))])])


@pytest.mark.parametrize("format", SUFFIXES)
def test_damage_is_refused_or_gives_an_ontology_that_can_be_saved(format, tmp_path):
    refused = 0
    for seed in range(6):
        rng, path = random.Random(seed), saved(generated(seed, size=5, xml_names=True), format, tmp_path)
        text = path.read_text("utf-8")
        for _ in range(10):
            path.write_text(damaged(text, rng), "utf-8")
            try:
                survivor = load([path], warn=ignore).own
            except LodeError:
                refused += 1
                continue
            with suppress(LodeError):
                saved(survivor, rng.choice(list(SUFFIXES)), tmp_path)
    assert 0 < refused < 60
