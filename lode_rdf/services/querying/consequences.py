"""What follows about named things. An engine is asked only for the part that a query needs, and only once."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import partial
from typing import Any

from lode_rdf.engine.protocol import BeyondEngineError
from lode_rdf.engine.reasons import InconsistentError
from lode_rdf.expansion import Expansion
from lode_rdf.expansion.results import ClashError
from lode_rdf.logic import names as n
from lode_rdf.logic import statements as s
from lode_rdf.logic.answer import Answer, Found
from lode_rdf.logic.core import lowered
from lode_rdf.logic.expression import walk
from lode_rdf.logic.facts import Facts
from lode_rdf.logic.hierarchy import Hierarchy
from lode_rdf.logic.names import Attribute, Concept, Entity, Etype, Name, ObjectProperty
from lode_rdf.logic.ontology import Ontology
from lode_rdf.services.engines import Engines
from lode_rdf.services.registry import registration
from lode_rdf.support.lazy import lazy

Predicate = Etype | ObjectProperty | Attribute

_MOST_ONE_BY_ONE = 8  # for more names than this, it is quicker to have all facts derived at once


class Consequences:
    """With no engine, nothing follows but what was told."""

    is_told = True

    def __init__(self, engines: Engines) -> None:
        self._engines = engines
        self._ontology = engines.ontology

    def require_consistency(self) -> None:
        """Raises an error that carries the reason."""

    def facts(self, names: Collection[Predicate]) -> Mapping[Predicate, Facts]:
        """For each name, a store with all its facts about named entities. It may hold other facts too."""
        return dict.fromkeys(names, self._told_facts)

    def members(self, concept: Concept) -> Iterable[Found]:
        told = (each for each in self._ontology.compound if isinstance(each, s.Instance) and each.concept == concept)
        return (each.entity for each in told if isinstance(each.entity, Entity))

    def synonyms(self) -> Iterable[Sequence[Entity]]:
        return (_named(each.operands) for each in self._ontology.compound if isinstance(each, s.Same))

    def hierarchy(self, kind: type[Name]) -> Hierarchy[Any]:
        """Of the etypes for `Etype`, and else of the properties. What is empty is below ⊥ or an empty property."""
        return Hierarchy(())

    def ask(self, assertion: s.Assertion) -> Answer:
        if isinstance(assertion, s.Different):
            pair = set(assertion.operands)
            groups = (each.operands for each in self._ontology.compound if isinstance(each, s.Different))
            return Answer.YES if len(pair) > 1 and any(map(pair.issubset, groups)) else Answer.UNKNOWN
        return Answer.YES if assertion in self._ontology else Answer.UNKNOWN

    @lazy
    def _told_facts(self) -> Facts:
        backwards = (each for each in self._ontology.compound if isinstance(each, s.Relation))
        return self._ontology.facts.including(form for form, _ in lowered(backwards))


class _ByEngine(Consequences):
    is_told = False

    def __init__(self, engines: Engines, name: str) -> None:
        super().__init__(engines)
        self._engine = partial(engines.named, name)
        self._kept: dict[Predicate, Facts] = {}

    def members(self, concept: Concept) -> Iterable[Found]:
        self._warn_of_anonymous()
        return self._engine().find(concept)

    def ask(self, assertion: s.Assertion) -> Answer:
        return self._engine().ask(assertion)

    def _warn_of_anonymous(self) -> None:
        if self._has_anonymous:
            self._engines.warn(
                "a query's variables range over named things, so what follows about anonymous entities is left out"
            )

    @lazy
    def _has_anonymous(self) -> bool:
        ontology = self._ontology
        return bool(ontology.last_anonymous()) and any(isinstance(each, n.Anonymous) for each in ontology.individuals())

    def _found(self, name: Predicate) -> Facts:
        if name in self._kept:
            return self._kept[name]
        facts = Facts()
        found: list[Any] = self._engine().find(name)
        for each in found:
            facts.add(s.Instance(name, each) if isinstance(name, Etype) else s.Relation(name, *each))
        return self._kept.setdefault(name, facts)


class _ByReasoner(_ByEngine):
    def require_consistency(self) -> None:
        if not self._engine().is_consistent():
            raise InconsistentError(self._engine().explain()[0])

    def facts(self, names: Collection[Predicate]) -> Mapping[Predicate, Facts]:
        self._warn_of_anonymous()
        if not self._has_entities:
            return dict.fromkeys(names, self._ontology.facts)
        missing = [name for name in names if name not in self._kept and name not in n.BUILT_IN]
        try:
            if len(missing) > _MOST_ONE_BY_ONE:
                self._kept |= dict.fromkeys(missing, self._all_facts)
            return {name: self._found(name) for name in names}
        except BeyondEngineError:
            return self._stand_in.facts(names)

    def members(self, concept: Concept) -> Iterable[Found]:
        try:
            return super().members(concept)
        except BeyondEngineError:
            return self._stand_in.members(concept)

    def synonyms(self) -> Iterable[Sequence[Entity]]:
        return self._engine().classify().synonyms if self._has_entities else ()

    def hierarchy(self, kind: type[Name]) -> Hierarchy[Any]:
        taxonomy = self._engine().classify()
        names: list[Name] = (
            [*taxonomy.etypes, *taxonomy.unsatisfiable]
            if kind is Etype
            else [*taxonomy.properties, *taxonomy.empty_properties]
        )
        above = ((name, [*taxonomy.parents(name), *taxonomy.equivalents(name)]) for name in names)
        edges = [(name, other) for name, others in above for other in others]
        edges += [(constant, name) for name, constant in edges if constant in n.BUILT_IN]
        return Hierarchy((sub, sup, ()) for sub, sup in edges)

    @property
    def _stand_in(self) -> Consequences:
        """For an engine that only classifies. The expansion warns of what it may miss."""
        (stand_in := consequences(self._engines, "expansion")).require_consistency()
        return stand_in

    @lazy
    def _has_entities(self) -> bool:
        return bool(self._ontology.entities())

    @lazy
    def _all_facts(self) -> Facts:
        return self._engine().materialize()


class _ByExpansion(_ByEngine):
    def require_consistency(self) -> None:
        if clash := self._expansion.clash:
            raise ClashError(clash)

    def facts(self, names: Collection[Predicate]) -> Mapping[Predicate, Facts]:
        self._warn_of_unused()
        self._warn_of_anonymous()
        return {name: self._found(name) if name in n.BUILT_IN else self._expansion.facts for name in names}

    def synonyms(self) -> Iterable[Sequence[Entity]]:
        self._warn_of_unused()
        return map(_named, self._expansion.synonyms)

    def hierarchy(self, kind: type[Name]) -> Hierarchy[Any]:
        """The expansion does not classify, so the other engine that needs no Java does."""
        self._classifying.timeout = self._engines.timeout
        return consequences(self._classifying, "horn").hierarchy(kind)

    @lazy
    def _classifying(self) -> Engines:
        """Without the ABox, which bears on an inclusion only through a nominal or the universal property."""
        whole, ontology = self._engines, self._ontology
        has_nominal = any(isinstance(part, n.Individual) for axiom in ontology.axioms() for part in walk(axiom))
        if has_nominal or n.UNIVERSAL in (names := ontology.schema_names()):
            return whole
        kept = (each for each in ontology.compound if isinstance(each, s.Axiom | s.ValueInstance))
        tbox = Ontology([*kept, *map(s.Declaration, names)])
        tbox.sources = ontology.sources
        return Engines(tbox, tbox, whole.origin, whole.vocabulary, whole.unique_names, whole.warn)

    def _warn_of_unused(self) -> None:
        if self._expansion.caveat:
            self._engines.warn(self._expansion.caveat)

    @property
    def _expansion(self) -> Expansion:
        return self._engines.expansion(full=True)


def _named(entities: Iterable[n.Individual]) -> list[Entity]:
    return [each for each in entities if isinstance(each, Entity)]


def consequences(engines: Engines, engine: str | None) -> Consequences:
    if engine is None:
        return engines.kept(Consequences, lambda: Consequences(engines))
    kind = _ByReasoner if registration(engine).is_reasoner else _ByExpansion
    return engines.kept((Consequences, engine), lambda: kind(engines, engine))
