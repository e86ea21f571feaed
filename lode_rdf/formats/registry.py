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
    from lode_rdf.formats.rdf.writing.dataset import Dataset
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
    TRIG = "trig"
    NQUADS = "nquads"
    OWLXML = "owlxml"
    FUNCTIONAL = "functional"
    MANCHESTER = "manchester"
    OBO = "obo"


WRITTEN = [each for each in Format if each is not Format.OBO]
_NO_OBO = "OBO is read, and never written; save it as OWL, such as .owl or .ofn"

SUFFIXES = {
    ".lode": Format.LODE,
    ".ttl": Format.TURTLE,
    ".owl": Format.RDFXML,
    ".rdf": Format.RDFXML,
    ".xml": Format.RDFXML,
    ".nt": Format.NTRIPLES,
    ".jsonld": Format.JSONLD,
    ".json": Format.JSONLD,
    ".trig": Format.TRIG,
    ".nq": Format.NQUADS,
    ".owx": Format.OWLXML,
    ".ofn": Format.FUNCTIONAL,
    ".omn": Format.MANCHESTER,
    ".obo": Format.OBO,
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


class DatasetWriter(NamedTuple):
    write: "Callable[[Dataset, Warn], str]"


def reader(format: Format) -> ModelReader | RdfReader:
    match format:
        case Format.LODE | Format.ASCII | Format.LATEX:
            from lode_rdf.notation import reader as notation

            return ModelReader(notation.read_header, notation.read)
        case Format.FOL:
            raise LodeError("first-order formulas are written, and never read")
        case Format.TURTLE | Format.NTRIPLES | Format.TRIG | Format.NQUADS | Format.JSONLD:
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
        case Format.OBO:
            from lode_rdf.formats import obo

            return ModelReader(obo.read_header, obo.read)
    assert_never(format)


def writer(format: Format) -> NotationWriter | OwlWriter | RdfWriter | DatasetWriter:
    match format:
        case Format.LODE | Format.ASCII | Format.LATEX:
            from lode_rdf.notation.writer import write

            return NotationWriter(partial(write, style="unicode" if format is Format.LODE else format.value))
        case Format.FOL:
            from lode_rdf.notation import fol

            return NotationWriter(fol.write)
        case Format.TURTLE | Format.TRIG:
            from lode_rdf.formats.rdf.writing import turtle

            return RdfWriter(turtle.write) if format is Format.TURTLE else DatasetWriter(turtle.write_dataset)
        case Format.RDFXML:
            from lode_rdf.formats.rdf.writing import rdfxml

            return RdfWriter(rdfxml.write)
        case Format.NTRIPLES | Format.NQUADS:
            from lode_rdf.formats.rdf.writing import ntriples

            return RdfWriter(ntriples.write) if format is Format.NTRIPLES else DatasetWriter(ntriples.write_dataset)
        case Format.JSONLD:
            from lode_rdf.formats.rdf.writing import jsonld

            return DatasetWriter(jsonld.write_dataset)
        case Format.OWLXML:
            from lode_rdf.formats.owl import owlxml

            return OwlWriter(owlxml.write)
        case Format.FUNCTIONAL:
            from lode_rdf.formats.owl import functional

            return OwlWriter(functional.write)
        case Format.MANCHESTER:
            from lode_rdf.formats.owl import manchester

            return OwlWriter(manchester.write)
        case Format.OBO:
            raise LodeError(_NO_OBO)
    assert_never(format)


def by_suffix(path: str | os.PathLike[str]) -> Format:
    """The format to write a file of this name in."""
    if (found := suggested_by(os.fspath(path))) is None:
        usable = " ".join(suffix for suffix, each in SUFFIXES.items() if each in WRITTEN)
        raise LodeError(f"{path}: the suffix names no format; use one of {usable}, or name the format")
    return named(found)


def named(word: str) -> Format:
    """The format that a user wants written, by its name or its suffix."""
    known = {each.value: each for each in Format} | {suffix[1:]: each for suffix, each in SUFFIXES.items()}
    if (found := known.get(re.sub(r"[./-]", "", word.lower()))) is None:
        raise LodeError(f"there is no format called {word}; the formats are {', '.join(WRITTEN)}")
    if found not in WRITTEN:
        raise LodeError(_NO_OBO)
    return found


def suggested_by(file_name: str) -> Format | None:
    return SUFFIXES.get(PurePath(file_name.lower().removesuffix(".gz")).suffix)
