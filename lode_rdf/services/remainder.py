"""HermiT on the part of a knowledge base that bears on what the Horn engine left undecided."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import chain
from typing import TYPE_CHECKING

from lode_rdf.logic.core import Lowered, Premise, premises_of
from lode_rdf.logic.expression import walk
from lode_rdf.logic.names import Attribute, Dtype, Entity, Etype, Name, ObjectProperty, Value, by_spelling
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Declaration, Key, Rule, Statement
from lode_rdf.services.registry import registration
from lode_rdf.support.deadline import Deadline
from lode_rdf.support.lazy import lazy

if TYPE_CHECKING:
    from lode_rdf.errors import Warn
    from lode_rdf.logic.locality import Modules
    from lode_rdf.reasoner.reasoner import Reasoner
    from lode_rdf.services.engines import Engines

_CLASSIFIED = (Etype, ObjectProperty, Attribute)
_MODULES_KEPT = 8
_NEARLY_ALL = 0.9  # such a module saves less than a second reasoner costs


class Remainder:
    """Java starts only when a reasoner is asked for."""

    def __init__(self, engines: Engines, beyond_el: Sequence[Lowered]) -> None:
        self._engines, self._ontology, self._beyond_el = engines, engines.ontology, beyond_el
        self.deadline = Deadline()  # of the call in progress
        self._on_module = lru_cache(_MODULES_KEPT)(self._on_new_module)

    def about(self, names: Iterable[Name]) -> Reasoner | None:
        """One with the ⊥-module of the names and the entities, which finds all that is above any of them.

        There is none where the module is nearly the whole.
        """
        return self._on_module(frozenset(names))

    @lazy
    def is_exact(self) -> bool:
        """Whether HermiT would take all of the knowledge base with no warning."""
        has_values = any(isinstance(prop, Attribute) for prop in self._ontology.facts.links)
        if not (self._delicate or has_values):
            return True
        return self._reasoner(self._delicate, (), warn=lambda _message: None).is_exact

    @lazy
    def _delicate(self) -> dict[Statement, None]:
        """What HermiT may have to weaken. Beside keys or rules, an anonymous entity in any concept is such a thing."""
        has_rules = any(isinstance(form, Key | Rule) for form, _ in self._beyond_el)
        return {
            statement: None
            for form, told in self._beyond_el
            if has_rules or any(isinstance(part, Attribute | Dtype | Value) for part in walk(form))
            for statement in told
        }

    @lazy
    def _premises(self) -> list[Premise]:
        return premises_of(self.deadline.watched(chain(self._ontology.axioms(), self._ontology.compound_assertions())))

    @lazy
    def _modules(self) -> Modules:
        from lode_rdf.logic.locality import Modules

        return Modules(self._premises)

    @lazy
    def _entities(self) -> list[Entity]:
        return self._ontology.entities()

    def _on_new_module(self, names: frozenset[Name]) -> Reasoner | None:
        registration("hermit").warm_up()
        facts = self._ontology.facts
        module = self._modules.of([*names, *facts.members, *facts.links])
        if len(module) > _NEARLY_ALL * len(self._premises):
            return None
        # What it would warn of goes along, so that it does.
        kept = {
            *(statement for premise in module for statement in premise.told),
            *(() if self.is_exact else self._delicate),
        }
        statements = [statement for statement in self._ontology.compound if statement in kept]
        declared = [
            *sorted((name for name in names if isinstance(name, _CLASSIFIED)), key=by_spelling),
            *self._entities,
        ]
        return self._reasoner(statements, declared, warn=self._engines.warn)

    def _reasoner(self, statements: Iterable[Statement], declared: Iterable[Name], *, warn: Warn) -> Reasoner:
        """With all the facts."""
        from lode_rdf.reasoner.reasoner import Reasoner

        part = Ontology(statements, nodes=self._ontology.facts.nodes)
        part.facts.update(self._ontology.facts)
        part.sources = self._ontology.sources
        for name in declared:
            part.add(Declaration(name))
        return Reasoner(part, unique_names=self._engines.unique_names, vocabulary=self._engines.vocabulary, warn=warn)
