"""`auto` on a large knowledge base: the Horn engine wherever it is complete, and HermiT on a module for the rest."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, TypeVar, cast

from lode_rdf.engine.hierarchy import Hierarchy
from lode_rdf.engine.protocol import Engine
from lode_rdf.engine.reasons import Diagnosis, Explanation, InconsistentError
from lode_rdf.engine.taxonomy import Taxonomy
from lode_rdf.horn.classifier import Classifier
from lode_rdf.horn.engine import HornEngine, hierarchy_of, is_entailment
from lode_rdf.horn.questions import decided
from lode_rdf.horn.reduction import Placement
from lode_rdf.logic.answer import Answer, Found, Query, Question
from lode_rdf.logic.core import without_links
from lode_rdf.logic.facts import Facts
from lode_rdf.logic.names import BOTTOM, EMPTY_ATTRIBUTE, EMPTY_PROPERTY, Name, anonymous_in, names_in
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Statement
from lode_rdf.services.remainder import Remainder
from lode_rdf.support.garbage import collector_paused
from lode_rdf.support.lazy import lazy

if TYPE_CHECKING:
    from lode_rdf.reasoner.reasoner import Reasoner
    from lode_rdf.services.engines import Engines

T = TypeVar("T")

_BOTTOMS = {BOTTOM, EMPTY_PROPERTY, EMPTY_ATTRIBUTE}


class Automatic(Engine):
    """Its answers, warnings and refusals are those of HermiT on the whole. Reasons are always HermiT's."""

    title = "The Horn engine with HermiT"

    def __init__(self, engines: Engines) -> None:
        self._engines = engines

    def is_consistent(self) -> bool:
        verdict = self._horn_verdict()
        return self._hermit_on(()).is_consistent() if verdict is None else self._by_horn(verdict)

    def ask(self, question: Question) -> Answer:
        answer = self._decided(question)
        return self._hermit_on(None).ask(question) if answer is None else self._by_horn(answer)

    def entails(self, other: Ontology) -> bool:
        if self._remainder.is_exact and not self.is_consistent():
            return True
        statements = (plain for plain, _ in without_links(other.logical()))
        for statement in statements:
            if (answer := None if anonymous_in(statement) else self._decided(statement)) is None:
                return self._hermit_on(None).entails(other)
            if not answer:
                return self._by_horn(False)
        return self._by_horn(True)

    def find(self, query: Query) -> list[Found]:
        return self._hermit_on(None).find(query)

    def materialize(self) -> Facts:
        if self._horn_verdict() and not self._with_horn("Reasoning", lambda found: found.abox.groups):
            return self._by_horn(Facts(self._engines.ontology.facts.nodes))
        return self._hermit_on(None).materialize()

    def classify(self) -> Taxonomy:
        self._require_no_clash()
        return Taxonomy.on_demand(
            self._engines.vocabulary, etypes=self._etypes, properties=self._properties, entities=self._entities
        )

    def explain(self, question: Question | None = None, limit: int = 1) -> list[Explanation]:
        if question is None:
            return [] if self._horn_verdict() else self._explainer(()).explain(None, limit)
        if (answer := self._decided(question)) is None or _is_told(question, self._engines.ontology):
            return self._explainer(None).explain(question, limit)
        return self._explainer(names_in(question)).explain(question, limit) if is_entailment(question, answer) else []

    def check(self) -> Diagnosis:
        if not self.is_consistent():
            return Diagnosis(self._inconsistency())
        etypes = self._with_horn("Checking", lambda found: found.etypes)
        unsatisfiable = self._credited(etypes).unsatisfiable
        if etypes.undecided:
            unsatisfiable |= self._hermit_on(etypes.undecided).unsatisfiable()
        return self._explainer(unsatisfiable).diagnose(unsatisfiable) if unsatisfiable else Diagnosis()

    # The parts of a taxonomy

    @lazy
    def _etypes(self) -> Hierarchy:
        etypes = self._credited(self._with_horn("Classifying", lambda found: found.etypes))
        if etypes.undecided or not self._horn_verdict():
            etypes = _completed(etypes, self._hermit_on(etypes.undecided).classify(), etypes.undecided)
        with collector_paused():
            return hierarchy_of([etypes])

    def _properties(self) -> Hierarchy:
        """If one property is undecided HermiT takes all of its kind, since how it goes about them depends on all."""
        placements = []
        for placement in self._with_horn("Classifying the properties", lambda found: [found.roles, found.attributes]):
            if placement.undecided:
                names = [*placement.parents, *(name for group in placement.groups for name in group)]
                asked = [name for name in dict.fromkeys(names) if name not in _BOTTOMS]
                placement = _completed(Placement(), self._hermit_on(asked).classify(), asked)
            else:
                self._credited(placement)
            placements.append(placement)
        return hierarchy_of(placements)

    def _entities(self) -> Hierarchy:
        entities = self._credited(self._with_horn("Classifying the entities", lambda found: found.entities))
        if not entities.undecided:
            return hierarchy_of([entities])
        taxonomy = self._hermit_on(()).classify()
        return Hierarchy({entity: taxonomy.etypes_of(entity) for entity in taxonomy.entities}, taxonomy.synonyms)

    # The two engines

    def _horn_verdict(self) -> bool | None:
        """On consistency. None also where HermiT has something to warn of."""
        verdict = self._with_horn("Checking consistency", lambda found: found.abox.is_consistent)
        return verdict if self._remainder.is_exact else None

    def _decided(self, question: Question) -> Answer | None:
        if not self._remainder.is_exact:
            return None
        if not self.is_consistent():
            raise InconsistentError(self._inconsistency())
        return self._with_horn("Reasoning", lambda found: decided(found, question))

    def _require_no_clash(self) -> None:
        if self._horn_verdict() is False:
            raise InconsistentError(self._by_horn(self._inconsistency()))

    def _inconsistency(self) -> Explanation:
        return self._explainer(()).explain()[0]

    def _with_horn(self, description: str, work: Callable[[Classifier], T]) -> T:
        horn = cast(HornEngine, self._engines.made("horn"))
        horn.timeout = self.timeout
        with horn.working(description) as classifier:
            return work(classifier)

    def _by_horn(self, result: T) -> T:
        self._engines.answered_by.add("horn")
        return result

    def _credited(self, placement: Placement) -> Placement:
        return self._by_horn(placement) if len(placement.undecided) < len(placement.parents) else placement

    def _hermit_on(self, names: Iterable[Name] | None) -> Reasoner:
        self._engines.answered_by.add("hermit")
        return self._explainer(names)

    def _explainer(self, names: Iterable[Name] | None) -> Reasoner:
        """HermiT on all that bears on the entities and these names, or with None on everything."""
        remainder = self._remainder

        def on_module(classifier: Classifier) -> Reasoner | None:
            remainder.deadline = classifier.deadline
            return remainder.about(names or ())

        reasoner = None if names is None else self._with_horn("Finding a module", on_module)
        reasoner = reasoner or cast("Reasoner", self._engines.made("hermit"))
        reasoner.timeout = self.timeout
        return reasoner

    @lazy
    def _remainder(self) -> Remainder:
        return Remainder(self._engines, self._with_horn("Reasoning", lambda found: found.beyond_el))


def _is_told(question: Question, ontology: Ontology) -> bool:
    """Such a statement is its own reason, even where no module has it."""
    return isinstance(question, Statement) and question in ontology


def _completed(placement: Placement, taxonomy: Taxonomy, names: list[Name]) -> Placement:
    """With these names placed as in the taxonomy. No other name is equivalent to one of them, unless both are empty."""
    replaced = set(names)
    parents = {name: above for name, above in placement.parents.items() if name not in replaced}
    groups = {frozenset(group) for group in placement.groups if replaced.isdisjoint(group)}
    for name in names:
        groups.add(group := frozenset([name, *taxonomy.equivalents(name)]))
        if group.isdisjoint(_BOTTOMS):
            parents[name] = taxonomy.parents(name)
    empty = {group for group in groups if not group.isdisjoint(_BOTTOMS)}
    merged = [*(groups - empty), frozenset[Name]().union(*empty)]
    return Placement(parents, [[*group] for group in merged if len(group) > 1])
