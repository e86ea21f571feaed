"""The engines of one state of a knowledge base."""

from __future__ import annotations

import threading
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, TypeVar

from lode_rdf.errors import Warn
from lode_rdf.formats.verbatim import NO_DOCUMENTS, SourceDocuments
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.services.registry import DEFAULT, chosen, registration, require_reasoner

if TYPE_CHECKING:
    from lode_rdf.engine.protocol import Engine
    from lode_rdf.expansion import Expansion
    from lode_rdf.models import ClosedWorld

T = TypeVar("T")


@dataclass(eq=False)
class Engines:
    """Each is made when it is first needed, and then kept. Neither ontology may change any more."""

    own: Ontology
    ontology: Ontology  # with the imports
    origin: SourceDocuments
    vocabulary: Vocabulary
    unique_names: bool
    warn: Warn
    timeout: float | None = None
    answered_by: set[str] = field(default_factory=set)  # the names of the engines that have been asked anything
    _made: dict[object, Any] = field(default_factory=dict)
    _lock: threading.RLock = field(default_factory=threading.RLock)

    def named(self, name: str, *, closed: bool = False) -> Engine:
        """The closed world stands in for any engine."""
        registration(name := self.chosen(name))
        engine = self.closed_world() if closed else self.made(name)
        engine.timeout = self.timeout
        if not closed and name != DEFAULT:  # which says for itself whom it asks
            self.answered_by.add(name)
        return engine

    def chosen(self, name: str) -> str:
        return self.kept((chosen, name), lambda: chosen(name, self.ontology))

    def made(self, name: str) -> Engine:
        """For one engine to call on another, which is not thereby one that answers."""
        engine = self.kept(name, lambda: registration(name).make(self))
        engine.timeout = self.timeout
        return engine

    def over(self, ontology: Ontology, warn: Warn) -> Engines:
        """New engines with the same options, for other statements."""
        fresh = replace(self, warn=warn, answered_by=set(), _made={}, _lock=threading.RLock())
        return replace(fresh, own=ontology, ontology=ontology, origin=NO_DOCUMENTS, vocabulary=Vocabulary([ontology]))

    def reasoner(self, name: str) -> Engine:
        require_reasoner(name)
        return self.named(name)

    def expansion(self, *, full: bool = False) -> Expansion:
        from lode_rdf.expansion import expand

        return self.kept((expand, full), lambda: expand(self.ontology, full=full, unique_names=self.unique_names))

    def closed_world(self) -> ClosedWorld:
        from lode_rdf.models import ClosedWorld

        return self.kept(ClosedWorld, lambda: ClosedWorld(self.expansion(full=True), warn=self.warn))

    def search_options(self, max_size: int | None = None, *, seconds: float | None = None) -> dict[str, Any]:
        """For the model finder, which gets `seconds` unless there is a time-out."""
        timeout = seconds if self.timeout is None else self.timeout
        return {"max_size": max_size, "unique_names": self.unique_names, "timeout": timeout, "warn": self.warn}

    def kept(self, key: object, make: Callable[[], T]) -> T:
        """What was made under this key, for this state of the knowledge base."""
        with self._lock:
            if key not in self._made:
                self._made[key] = make()
            made: T = self._made[key]
            return made
