"""Konclude for one state of a knowledge base. It runs one call at a time, and keeps the results."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cache
from typing import Any
from xml.etree.ElementTree import Element

from lode_rdf.engine.hierarchy import Hierarchy
from lode_rdf.engine.protocol import Engine
from lode_rdf.engine.reasons import Diagnosis, Explanation, InconsistentError
from lode_rdf.engine.taxonomy import Taxonomy
from lode_rdf.errors import LodeError, Warn
from lode_rdf.logic.graphs import components, reachable
from lode_rdf.logic.names import BUILT_IN, Attribute, Etype, Name, ObjectProperty
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.reasoner.encoding.fresh import is_fresh
from lode_rdf.reasoner.encoding.theory import Context
from lode_rdf.reasoner.jvm.capabilities import KONCLUDE
from lode_rdf.reasoner.konclude import owllink, process
from lode_rdf.reasoner.konclude.submission import Submission
from lode_rdf.reasoner.reasoner import Reasoner
from lode_rdf.reasoner.services.classification import Classified, without_shortcuts
from lode_rdf.support.deadline import Deadline
from lode_rdf.support.lazy import lazy
from lode_rdf.support.wording import some_of


class Konclude(Engine):
    """It cannot say why, so the reasons for a fault come from the `explainer`, which thereby checks the fault."""

    title = KONCLUDE.title

    def __init__(
        self,
        ontology: Ontology,
        explainer: Callable[[], Reasoner],
        *,
        unique_names: bool = False,
        vocabulary: Vocabulary | None = None,
        warn: Warn,
    ) -> None:
        process.program()  # its absence is said before any work
        self._context = Context(ontology, KONCLUDE, unique_names, cache(warn))  # each warning once
        self._explainer = explainer
        self._vocabulary = vocabulary or Vocabulary([ontology])
        self._verdict: bool | None = None  # on consistency, which comes with every reply
        self._property_replies: list[Element] = []

    def is_consistent(self) -> bool:
        with self._context.call("Checking consistency", self._deadline()):
            if self._verdict is None:
                self._replies([])
            if self._verdict:
                self._warn_of_losses("no contradiction was found, but there may be one")
            return bool(self._verdict)

    def classify(self) -> Taxonomy:
        if (etypes := self._classify_etypes()) is None:
            raise InconsistentError(self._inconsistency())
        self._warn_of_losses("the taxonomy may be incomplete")
        return Taxonomy.on_demand(
            self._vocabulary,
            etypes=Hierarchy(etypes.parents, etypes.groups),
            properties=self._classify_properties,
            entities=self._classify_entities,
        )

    def check(self) -> Diagnosis:
        if (etypes := self._classify_etypes()) is None:
            return Diagnosis(self._inconsistency())
        self._warn_of_losses("a contradiction or an unsatisfiable etype may have been missed")
        if not etypes.unsatisfiable:
            return Diagnosis()
        confirmed = self._explainer().unsatisfiable_among(etypes.unsatisfiable)
        if doubted := sorted(map(str, etypes.unsatisfiable - confirmed)):
            self._context.warn(f"Konclude takes {some_of(doubted)} to be unsatisfiable, but HermiT does not")
        return self._explainer().diagnose(confirmed)

    def _inconsistency(self) -> Explanation:
        for explanation in self._explainer().explain():
            return explanation
        raise LodeError("Konclude finds the knowledge base inconsistent, but HermiT finds a model; use HermiT")

    def _classify_etypes(self) -> Classified | None:
        with self._context.call("Classifying", self._deadline()):
            return self._etypes

    def _classify_properties(self) -> Hierarchy:
        with self._context.call("Classifying the properties", self._deadline()):
            return self._properties

    def _classify_entities(self) -> Hierarchy:
        with self._context.call("Classifying the entities", self._deadline()):
            return self._entities

    @lazy
    def _submission(self) -> Submission:
        return Submission(self._context)

    @lazy
    def _etypes(self) -> Classified | None:
        """None if the knowledge base is inconsistent."""
        replies = self._replies([owllink.ETYPES])
        return None if replies is None else self._classified(Etype, replies[0])

    @lazy
    def _properties(self) -> Hierarchy:
        self._property_replies = self._property_replies or self._answers([*self._property_requests.values()])
        found = [*map(self._classified, self._property_requests, self._property_replies)]
        parents = {name: above for each in found for name, above in each.parents.items()}
        return Hierarchy(parents, (group for each in found for group in each.groups))

    @lazy
    def _property_requests(self) -> dict[type[Name], str]:
        requests = {ObjectProperty: owllink.ROLES, Attribute: owllink.ATTRIBUTES}
        return {kind: request for kind, request in requests.items() if self._context.names(kind)}

    @lazy
    def _entities(self) -> Hierarchy:
        """Konclude has to classify the properties for this, so their hierarchies are fetched too."""
        if not (entities := self._context.entities):
            return Hierarchy({})
        iris = [self._submission.translator.stand_in(entity).iri for entity in entities]
        questions = [*map(owllink.etypes_of, iris)]
        questions += map(owllink.synonyms_of, iris) if self._submission.may_merge_entities else ()
        replies = self._answers([*questions, *self._property_requests.values()])
        self._property_replies = replies[len(questions) :]
        found = [self._names(owllink.iris(reply)) - BUILT_IN for reply in replies[: len(questions)]]
        above = self._etypes.parents if self._etypes else {}
        types = {entity: without_shortcuts(etypes, above) for entity, etypes in zip(entities, found, strict=False)}
        alike = ([entity, *others] for entity, others in zip(entities, found[len(entities) :], strict=False))
        return Hierarchy(types, (group for group in components(alike) if len(group) > 1))

    def _classified(self, kind: type[Name], hierarchy: Element) -> Classified:
        above: defaultdict[owllink.Synset, list[owllink.Synset]] = defaultdict(list)
        for child, parent in owllink.edges(hierarchy):
            above[child].append(parent)
            above.setdefault(parent, [])
        members = {synset: self._names(synset) for synset in above}
        past_fresh = {synset: above[synset] for synset in above if not members[synset]}
        empty = self._names(owllink.bottom(hierarchy))
        parents: dict[Name, set[Name]] = {name: set() for name in self._context.names(kind) if name not in empty}
        for synset, names in members.items():
            nearest = (members[each] for each in reachable(above[synset], past_fresh))
            parents |= dict.fromkeys(names - BUILT_IN - empty, set().union(*nearest) - BUILT_IN)
        if past_fresh:
            parents = {name: without_shortcuts(higher, parents) for name, higher in parents.items()}
        return Classified(parents, {frozenset(names) for names in (empty, *members.values()) if len(names) > 1})

    def _names(self, iris: Iterable[str]) -> set[Any]:
        """The knowledge base's own, of those that the IRIs stand for."""
        originals = map(self._submission.translator.originals.get, iris)
        return {each for each in originals if isinstance(each, Name) and not is_fresh(each)}

    def _answers(self, questions: list[str]) -> list[Element]:
        """For a knowledge base that it has found consistent."""
        if (replies := self._replies(questions) if questions else []) is None:
            raise process.failure("it changed its mind on consistency")
        return replies

    def _replies(self, questions: list[str]) -> list[Element] | None:
        replies = owllink.replies(self._submission.text, questions, self._context.deadline)
        self._verdict = replies is not None
        return replies

    def _warn_of_losses(self, consequence: str) -> None:
        if self._submission.is_approximate:
            self._context.warn(f"{consequence}: Konclude could not use every statement")

    def _deadline(self) -> Deadline:
        return Deadline(self.timeout, self.title)
