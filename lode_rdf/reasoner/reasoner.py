"""The reasoner for one state of a knowledge base. It runs one call at a time, and keeps the results."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

from lode_rdf.engine.hierarchy import Hierarchy
from lode_rdf.engine.protocol import TRY_KONCLUDE, Engine
from lode_rdf.engine.reasons import Diagnosis, Explanation, InconsistentError
from lode_rdf.engine.taxonomy import Taxonomy
from lode_rdf.errors import Warn
from lode_rdf.logic.answer import Answer, Found, Query, Question
from lode_rdf.logic.concepts import Not, is_data_range
from lode_rdf.logic.facts import Facts
from lode_rdf.logic.names import Attribute, Concept, Etype, ObjectProperty, named
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.reasoner.encoding.theory import Context, Theory
from lode_rdf.reasoner.explanation.explainer import diagnosis, explanations
from lode_rdf.reasoner.explanation.justification import Search
from lode_rdf.reasoner.jvm.capabilities import engine_named
from lode_rdf.reasoner.jvm.worker import POOL
from lode_rdf.reasoner.services import classification, retrieval
from lode_rdf.reasoner.services.approximation import warn_if_approximate
from lode_rdf.reasoner.services.entailment import Entailment
from lode_rdf.reasoner.services.pellet_fragment import FragmentWatch
from lode_rdf.reasoner.services.refutation import example
from lode_rdf.support.deadline import Deadline
from lode_rdf.support.lazy import lazy


class Reasoner(Engine):
    """Nothing is done before the first question, and the ontology must not change after it."""

    def __init__(
        self,
        ontology: Ontology,
        *,
        engine: str = "hermit",
        unique_names: bool = False,
        timeout: float | None = None,
        vocabulary: Vocabulary | None = None,
        warn: Warn,
    ) -> None:
        self._context = Context(ontology, engine_named(engine), unique_names, cache(warn))  # each warning once
        self.title, self.timeout = self._context.engine.title, timeout
        self._vocabulary = vocabulary or Vocabulary([ontology])
        self._watch = FragmentWatch(self._context)

    def is_consistent(self) -> bool:
        with self._working("Checking consistency"):
            return self._checked_consistency

    def ask(self, question: Question) -> Answer:
        with self._working("Reasoning"):
            return Entailment(self._consistent_theory(), self._watch).decide(question)[0]

    def entails(self, other: Ontology) -> bool:
        with self._working("Checking entailment"):
            return not self._theory.is_consistent or Entailment(self._theory, self._watch).entails(other)

    def find(self, query: Query) -> list[Found]:
        with self._working("Retrieving"):
            theory, gaps = self._consistent_theory(), f"what is found for {query} may be incomplete"
            if not isinstance(query, Concept):
                warn_if_approximate(theory, gaps)
                self._watch.note_links([named(query)])
                return retrieval.pairs(theory, query)
            if is_data_range(query):
                return retrieval.values(theory, query, Entailment(theory, self._watch))
            self._context.restrictions.check_asked(outsider := example(Not(query)), query)
            self._watch.note_question(outsider, query)
            found = retrieval.members(theory := theory.covering(outsider), query)
            warn_if_approximate(theory, gaps, outsider)
            return found

    def classify(self) -> Taxonomy:
        with self._working("Classifying"):
            warn_if_approximate(self._consistent_theory(), "the taxonomy may be incomplete")
            etypes = self._etype_hierarchy
        return Taxonomy.on_demand(
            self._vocabulary, etypes=etypes, properties=self._classify_properties, entities=self._classify_entities
        )

    def materialize(self) -> Facts:
        with self._working("Deriving all facts"):
            warn_if_approximate(self._consistent_theory(), "the list of derived facts may be incomplete")
            names, facts = self._context.names, Facts(self._context.ontology.facts.nodes)
            self._watch.note_links(properties := [*names(ObjectProperty), *names(Attribute)])
            for assertion in retrieval.entailed_or_told(self._theory, retrieval.Wanted(names(Etype), properties)):
                facts.add(assertion)
            return facts

    def explain(self, question: Question | None = None, limit: int = 1) -> list[Explanation]:
        with self._working("Explaining"):
            if question is None:
                return [] if self._theory.is_consistent else explanations(self._theory, None, Answer.YES, [()], limit)
            answer, refuted = Entailment(self._consistent_theory(), self._watch).decide(question)
            return [] if refuted is None else explanations(self._theory, question, answer, refuted, limit)

    def check(self) -> Diagnosis:
        with self._working("Checking"):
            if not self._checked_consistency:
                return Diagnosis(self._inconsistency)
            return diagnosis(self._theory, self._etypes.unsatisfiable)

    def unsatisfiable(self) -> set[Etype]:
        with self._working("Checking"):
            self._consistent_theory()
            return self._etypes.unsatisfiable

    def unsatisfiable_among(self, suspects: set[Etype]) -> set[Etype]:
        """Each is tried on its module alone, in a consistent knowledge base."""
        with self._working("Checking"):
            return {each for each in suspects if Search(self._theory, [example(each)]).suffices(self._context.premises)}

    def diagnose(self, unsatisfiable: set[Etype]) -> Diagnosis:
        """The reasons for what another engine found, in a consistent knowledge base."""
        with self._working("Explaining"):
            return diagnosis(self._theory, unsatisfiable)

    @property
    def is_exact(self) -> bool:
        """Whether the engine can take every statement as it stands. This needs no Java."""
        return self._theory.is_exact

    @contextmanager
    def _working(self, description: str) -> Iterator[None]:
        with self._context.call(description, Deadline(self.timeout, advice=TRY_KONCLUDE)):
            POOL.warm_up(self._context.engine)
            with self._watch.one_warning():
                yield

    def _classify_properties(self) -> Hierarchy:
        with self._working("Classifying the properties"):
            self._watch.note_properties(self._theory)
            return self._property_hierarchy

    def _classify_entities(self) -> Hierarchy:
        with self._working("Classifying the entities"):
            return self._entity_hierarchy

    def _consistent_theory(self) -> Theory:
        if not self._theory.is_consistent:
            raise InconsistentError(self._inconsistency)
        return self._theory

    @lazy
    def _theory(self) -> Theory:
        self._context.restrictions.check_told(self._context.core)
        return Theory(self._context)

    @lazy
    def _checked_consistency(self) -> bool:
        if self._theory.is_consistent:
            warn_if_approximate(self._theory, "no contradiction was found, but there may be one")
        return self._theory.is_consistent

    @lazy
    def _inconsistency(self) -> Explanation:
        return explanations(self._theory, None, Answer.YES, [()], 1)[0]

    @lazy
    def _etypes(self) -> classification.Classified:
        return classification.classified(self._theory, Etype)

    @lazy
    def _etype_hierarchy(self) -> Hierarchy:
        return Hierarchy(self._etypes.parents, self._etypes.groups)

    @lazy
    def _property_hierarchy(self) -> Hierarchy:
        return classification.of_properties(self._theory)

    @lazy
    def _entity_hierarchy(self) -> Hierarchy:
        return classification.of_entities(self._theory, self._etypes)
