"""The ways to get a knowledge base with something in it."""

from __future__ import annotations

import os
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

from lode_rdf.errors import LodeError
from lode_rdf.formats import loading
from lode_rdf.formats.import_options import CatalogFiles, ImportOptions
from lode_rdf.formats.verbatim import SourceDocuments
from lode_rdf.kb import KnowledgeBase
from lode_rdf.logic.ontology import Ontology
from lode_rdf.support.folding import folded
from lode_rdf.support.resources import example_files

if TYPE_CHECKING:
    from pathlib import Path

    from rdflib import Graph


def load(
    *paths: str | os.PathLike[str],
    unique_names: bool = False,
    timeout: float | None = None,
    fetch_imports: bool = False,
    catalog: CatalogFiles = None,
    require_imports: bool = False,
) -> KnowledgeBase:
    """Read files of any format as one knowledge base. Nothing is downloaded unless `fetch_imports` is set.

    An XML `catalog`, or several, says where imports are. With `require_imports`, a missing one is an error.
    """
    if strays := [path for path in paths if not isinstance(path, str | os.PathLike)]:
        raise LodeError(f"load takes paths, as in load(a, b) or load(*files), and not a {type(strays[0]).__name__}")
    imports = ImportOptions.of(fetch_imports, catalog, require_imports)
    if not paths:
        return KnowledgeBase.holding(
            Ontology(), origin=SourceDocuments((), imports), unique_names=unique_names, timeout=timeout
        )
    return _opened(partial(loading.load, paths, imports=imports), unique_names, timeout)


def parse(
    text: str,
    *,
    unique_names: bool = False,
    timeout: float | None = None,
    fetch_imports: bool = False,
    catalog: CatalogFiles = None,
    require_imports: bool = False,
) -> KnowledgeBase:
    """Read a text in the notation, or in any other format."""
    imports = ImportOptions.of(fetch_imports, catalog, require_imports)
    return _opened(partial(loading.parse, text, imports=imports), unique_names, timeout)


def from_rdflib(graph: Graph, *, unique_names: bool = False, timeout: float | None = None) -> KnowledgeBase:
    return _opened(partial(loading.from_rdflib, graph), unique_names, timeout)


def from_owlready(ontology: Any, *, unique_names: bool = False, timeout: float | None = None) -> KnowledgeBase:
    return _opened(partial(loading.from_owlready, ontology), unique_names, timeout)


def example(name: str) -> Path:
    """The file of a bundled knowledge base: `load(example("family"))`."""
    files = example_files()
    if found := [file for file in files if name in (file.name, file.stem)]:
        return found[0]
    raise LodeError(f"there is no example {name}; there are {', '.join(dict.fromkeys(file.stem for file in files))}")


def _opened(read: Callable[..., loading.Loaded], unique_names: bool, timeout: float | None) -> KnowledgeBase:
    warnings: list[str] = []
    loaded = read(warn=warnings.append)
    return KnowledgeBase.holding(
        loaded.own, loaded.imported, folded(warnings), loaded.origin, unique_names=unique_names, timeout=timeout
    )
