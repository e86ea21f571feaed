"""Every format: its name, its suffixes, its reader and its writer. A run imports only those that it uses.

A new one goes into `Format`, and mypy then asks for its reader and its writer. `detection` tells it by its content.
"""

import os
import re
from collections.abc import Callable
from enum import StrEnum
from functools import partial
from pathlib import PurePath
from typing import TYPE_CHECKING, NamedTuple, assert_never

from lode_rdf.errors import LodeError, Warn

if TYPE_CHECKING:
    from lode_rdf.formats.rdf.reading.triple_table import Graph as TripleTable
    from lode_rdf.formats.rdf.writing.graph import Graph
    from lode_rdf.logic.ontology import Header, Ontology


class Format(StrEnum):
    LODE = "lode"
    ASCII = "ascii"
    LATEX = "latex"
    FOL = "fol"
    TURTLE = "turtle"
    RDFXML = "rdfxml"
    NTRIPLES = "ntriples"
    JSONLD = "jsonld"
    OWLXML = "owlxml"
    FUNCTIONAL = "functional"
    MANCHESTER = "manchester"


SUFFIXES = {
    ".lode": Format.LODE,
    ".ttl": Format.TURTLE,
    ".owl": Format.RDFXML,
    ".rdf": Format.RDFXML,
    ".xml": Format.RDFXML,
    ".nt": Format.NTRIPLES,
    ".jsonld": Format.JSONLD,
    ".json": Format.JSONLD,
    ".owx": Format.OWLXML,
    ".ofn": Format.FUNCTIONAL,
    ".omn": Format.MANCHESTER,
    ".tex": Format.LATEX,
    ".fol": Format.FOL,
}


class ModelReader(NamedTuple):
    read_header: "Callable[[str, str | None], Header]"
    read: "Callable[..., Ontology]"


class RdfReader(NamedTuple):
    read: "Callable[[str, str | None, str | None, Warn], TripleTable]"  # of a text, its file and its base


class NotationWriter(NamedTuple):
    write: Callable[..., str]  # it also takes `labels` and `vocabulary`


class OwlWriter(NamedTuple):
    write: "Callable[[Ontology, Warn], str]"


class RdfWriter(NamedTuple):
    write: "Callable[[Graph, Warn], str]"


def reader(format: Format) -> ModelReader | RdfReader:
    match format:
        case Format.LODE | Format.ASCII | Format.LATEX:
            from lode_rdf.notation import reader as notation

            return ModelReader(notation.read_header, notation.read)
        case Format.FOL:
            raise LodeError("first-order formulas are written, and never read")
        case Format.TURTLE | Format.NTRIPLES | Format.JSONLD:
            from lode_rdf.formats.rdf.reading import parsing

            return RdfReader(parsing.read_jsonld if format is Format.JSONLD else parsing.read_turtle)
        case Format.RDFXML:
            from lode_rdf.formats.rdf.reading import rdfxml

            return RdfReader(rdfxml.read)
        case Format.OWLXML:
            from lode_rdf.formats.owl import owlxml

            return ModelReader(owlxml.read_header, owlxml.read)
        case Format.FUNCTIONAL:
            from lode_rdf.formats.owl import functional

            return ModelReader(functional.read_header, functional.read)
        case Format.MANCHESTER:
            from lode_rdf.formats.owl import manchester

            return ModelReader(manchester.read_header, manchester.read)
    assert_never(format)


def writer(format: Format) -> NotationWriter | OwlWriter | RdfWriter:
    match format:
        case Format.LODE | Format.ASCII | Format.LATEX:
            from lode_rdf.notation.writer import write

            return NotationWriter(partial(write, style="unicode" if format is Format.LODE else format.value))
        case Format.FOL:
            from lode_rdf.notation import fol

            return NotationWriter(fol.write)
        case Format.TURTLE:
            from lode_rdf.formats.rdf.writing import turtle

            return RdfWriter(turtle.write)
        case Format.RDFXML:
            from lode_rdf.formats.rdf.writing import rdfxml

            return RdfWriter(rdfxml.write)
        case Format.NTRIPLES:
            from lode_rdf.formats.rdf.writing import ntriples

            return RdfWriter(ntriples.write)
        case Format.JSONLD:
            from lode_rdf.formats.rdf.writing import jsonld

            return RdfWriter(jsonld.write)
        case Format.OWLXML:
            from lode_rdf.formats.owl import owlxml

            return OwlWriter(owlxml.write)
        case Format.FUNCTIONAL:
            from lode_rdf.formats.owl import functional

            return OwlWriter(functional.write)
        case Format.MANCHESTER:
            from lode_rdf.formats.owl import manchester

            return OwlWriter(manchester.write)
    assert_never(format)


def by_suffix(path: str | os.PathLike[str]) -> Format:
    """The format to write a file of this name in."""
    if (found := suggested_by(os.fspath(path))) is None:
        raise LodeError(f"{path}: the suffix names no format; use one of {' '.join(SUFFIXES)}, or name the format")
    return found


def named(word: str) -> Format:
    """The format that a user means by its name or its suffix."""
    known = {each.value: each for each in Format} | {suffix[1:]: each for suffix, each in SUFFIXES.items()}
    if (found := known.get(re.sub(r"[./-]", "", word.lower()))) is None:
        raise LodeError(f"there is no format called {word}; the formats are {', '.join(Format)}")
    return found


def suggested_by(file_name: str) -> Format | None:
    return SUFFIXES.get(PurePath(file_name.lower().removesuffix(".gz")).suffix)
