"""`StoredKnowledgeBase`: a knowledge base whose facts are in DuckDB or Spark."""

from __future__ import annotations

import os
import threading
import weakref
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Self

from lode_rdf.database.backends import database
from lode_rdf.database.facts import StoredFacts
from lode_rdf.database.names import Names
from lode_rdf.database.pitfalls import warn_of_merges
from lode_rdf.errors import LodeError
from lode_rdf.formats.import_options import CatalogFiles, ImportOptions
from lode_rdf.kb import KnowledgeBase
from lode_rdf.logic.answer import Found, Query
from lode_rdf.logic.concepts import is_data_range
from lode_rdf.logic.conformance import conformed
from lode_rdf.logic.names import TOP, Concept, Etype
from lode_rdf.notation.naming import Naming
from lode_rdf.notation.printer import Printer
from lode_rdf.notation.questions import read_query
from lode_rdf.support.folding import folded

if TYPE_CHECKING:
    from lode_rdf.expansion.sql.expansion import StoredExpansion
    from lode_rdf.shapes.results import Validation
    from lode_rdf.shapes.sql.graph import StoredGraph


def connect(
    *paths: str | os.PathLike[str],
    backend: Any = "duckdb",
    memory: str | int | None = None,
    unique_names: bool = False,
    fetch_imports: bool = False,
    catalog: CatalogFiles = None,
    require_imports: bool = False,
) -> StoredKnowledgeBase:
    """Read files as `load` does, but keep the facts in a database. Close the result, or use it in a `with` block.

    `backend` is "duckdb" or "spark", or a connection or session of your own. `memory` bounds DuckDB, as in "4GB".
    """
    if strays := [path for path in paths if not isinstance(path, str | os.PathLike)]:
        raise LodeError(f"connect takes paths, as in connect(a, b), and not a {type(strays[0]).__name__}")
    imports, warnings = ImportOptions.of(fetch_imports, catalog, require_imports), list[str]()
    db = database(backend, memory)
    try:
        return StoredKnowledgeBase(StoredFacts(db, paths, imports, warnings.append), folded(warnings), unique_names)
    except BaseException:
        db.close()
        raise


class StoredKnowledgeBase:
    """It offers what can be done without the facts in memory, with the results that a `KnowledgeBase` gives."""

    def __init__(self, facts: StoredFacts, warnings: list[str], unique_names: bool) -> None:
        self._facts, self._unique_names, loaded = facts, unique_names, facts.loaded
        self._lock = threading.RLock()
        self._close = weakref.finalize(self, facts.db.close)
        # The warning about merges is left to the database: here it would count only the samples.
        self._schema = KnowledgeBase.holding(loaded.own, loaded.imported, warnings, loaded.origin, unique_names=True)
        self.warnings = self._schema.warnings
        self._names = Names(facts, self._schema.vocabulary)
        facts.introduce = self._names.introduce
        self._expansion: StoredExpansion | None = None
        if not unique_names:
            warn_of_merges(facts, self._schema.closure, self._warn)

    def expansion(self) -> StoredExpansion:
        """The full expansion: its `.counts`, `.unused` and `.clash`, and `.save(path)`."""
        with self._lock:
            self._expansion = self._expansion or self._expanded(TOP)
            return self._expansion

    def find(self, query: str | Query) -> list[Found]:
        """As with `engine="expansion"`."""
        with self._lock:
            self._names.look_up(given := query if isinstance(query, str) else conformed(query))
            wanted = read_query(given, self._names.vocabulary)
            if isinstance(wanted, Concept) and not (isinstance(wanted, Etype) or is_data_range(wanted)):
                return self._expanded(wanted).find(wanted)  # it needs rules of its own
            return self.expansion().find(wanted)

    def validate(
        self,
        *,
        complete: bool = False,
        rules: str | Iterable[str] | None = None,
        skip: str | Iterable[str] | None = None,
        examples: int | None = None,
    ) -> Validation:
        """With `examples`, each cause lists only so many violations, and still counts them all."""
        from lode_rdf.shapes.sql.validation import StoredValidation

        if examples is not None and examples < 1:
            raise LodeError("a cause needs at least one example")
        with self._lock:
            validation = StoredValidation(self._graph(), self._warn)
            return validation.run(complete=complete, rules=rules, skip=skip, examples=examples)

    def schema(self) -> KnowledgeBase:
        """The ETG that the entity graph actually uses."""
        from lode_rdf.shapes.derived_etg import schema_of

        with self._lock:
            return KnowledgeBase.holding(schema_of(self._graph()))

    def printer(self, labels: bool | str = False, style: str = "unicode") -> Printer:
        """It spells the entities of the results that are asked for after it."""
        self._names.with_labels |= bool(labels)
        return Printer(style, Naming.of(self._names.vocabulary, labels))

    def close(self) -> None:
        """Remove its tables and temporary files. A connection or session of your own stays open."""
        self._close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_failure: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<StoredKnowledgeBase in {self._facts.db.title}{'' if self._close.alive else ', closed'}>"

    def _expanded(self, question: Concept) -> StoredExpansion:
        from lode_rdf.expansion.sql.expansion import StoredExpansion

        ontology = self._schema._standalone(self._schema.closure)
        return StoredExpansion(self._facts, ontology, question, unique_names=self._unique_names, warn=self._warn)

    def _graph(self) -> StoredGraph:
        from lode_rdf.shapes.schema import Schema
        from lode_rdf.shapes.sql.graph import StoredGraph

        self._facts.last_run = None  # the two plans may use the same names for their tables
        with self._facts.db.working("Grouping"):
            return StoredGraph(Schema(self._schema.closure, self._schema.origin.ontology_iris), self._facts)

    def _warn(self, warning: str) -> None:
        if warning not in self.warnings:
            self.warnings.append(warning)
