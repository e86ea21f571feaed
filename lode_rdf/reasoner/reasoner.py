"""The reasoner for one state of a knowledge base."""

import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import chain, islice
from typing import Any

from lode_rdf.engine.protocol import Engine
from lode_rdf.engine.reasons import Diagnosis, Explanation, InconsistentError
from lode_rdf.engine.taxonomy import Taxonomy
from lode_rdf.errors import LodeError, Warn
from lode_rdf.logic.answer import Answer, Found, Query, Question
from lode_rdf.logic.concepts import Not, is_data_range
from lode_rdf.logic.core import without_links
from lode_rdf.logic.dtypes import Dtypes
from lode_rdf.logic.expression import Expression, walk
from lode_rdf.logic.facts import Facts
from lode_rdf.logic.names import (
    Anonymous,
    Attribute,
    Concept,
    Etype,
    Inverse,
    Name,
    ObjectProperty,
    Value,
    anonymous_in,
    by_spelling,
    named,
    names_in,
)
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Assertion, Instance, Key, Link, Relation, Remark, Rule, Statement, ValueInstance
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.reasoner.encoding.data.ranges import needs_slices
from lode_rdf.reasoner.encoding.theory import Context, Theory, setting_for, values_in
from lode_rdf.reasoner.explanation.explainer import ladder
from lode_rdf.reasoner.explanation.justification import Search, premises_of
from lode_rdf.reasoner.explanation.root_causes import root_causes
from lode_rdf.reasoner.jvm.capabilities import engine_named
from lode_rdf.reasoner.jvm.worker import POOL
from lode_rdf.reasoner.locality import Premise
from lode_rdf.reasoner.services import classification, retrieval
from lode_rdf.reasoner.services.approximation import Approximation
from lode_rdf.reasoner.services.pellet_fragment import Fragment
from lode_rdf.reasoner.services.refutation import ANY_VALUE, Hypothesis, counterexamples, example, supposing
from lode_rdf.reasoner.services.retrieval import Wanted
from lode_rdf.reasoner.services.rolling_up import absences
from lode_rdf.support import progress
from lode_rdf.support.deadline import Deadline
from lode_rdf.support.lazy import lazy
from lode_rdf.support.wording import some_of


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
        self.timeout = timeout  # in seconds, for each call
        self._ontology = ontology
        self._engine = engine_named(engine)
        self.title = self._engine.title
        self._vocabulary = vocabulary or Vocabulary([ontology])
        self._context = Context(ontology, unique_names, _once_each(warn))
        self._lock = threading.Lock()
        self._asked_outside: list[object] = []  # what the call in progress has asked outside the `Fragment`

    def is_consistent(self) -> bool:
        with self._working("Checking consistency"):
            return self._checked_consistency

    def ask(self, question: Question) -> Answer:
        with self._working("Reasoning"):
            self._require_consistency()
            return self._decide(question)[0]

    def entails(self, other: Ontology) -> bool:
        """Whether all of another ontology follows, its anonymous entities standing for something or other."""
        with self._working("Checking entailment"):
            if not self._theory.is_consistent:
                return True
            statements = [plain for plain, _ in without_links(other.logical())]
            existential = [statement for statement in statements if anonymous_in(statement)]
            ground = (each for each in statements if not self._is_told(each) and not anonymous_in(each))
            if not all(self._follows(list(counterexamples(each)), each) for each in ground):
                return False
            is_told = all(map(self._is_told, existential))
            return is_told or bool(self._follows(list(absences(existential)), "the conclusion"))

    def find(self, query: Query) -> list[Found]:
        with self._working("Retrieving"):
            self._require_consistency()
            if not isinstance(query, Concept):
                self._warn_of_gaps(f"what is found for {query}")
                return self._pairs(query)
            if is_data_range(query):
                return [*sorted(self._values(query), key=_listing_order)]
            self._context.restrictions.check(example(query)[0], query)
            self._check_fragment(example(Not(query)), query)
            found = retrieval.entailed(self._theory_for([query]), Wanted(concepts=[query]))
            self._warn_of_gaps(f"what is found for {query}", *example(Not(query)))
            entities: list[Any] = [each.entity for each in found if isinstance(each, Instance)]
            return sorted(entities, key=_listing_order)

    def classify(self) -> Taxonomy:
        with self._working("Classifying"):
            self._require_consistency()
            self._warn_of_gaps("the taxonomy")
            if self._engine.has_faults:
                unsure = (each for each in self._context.names(Attribute) if not self._fragment.has_place_of(each))
                self._asked_outside += (f"what is above {each}" for each in unsure)
            return self._taxonomy

    def materialize(self) -> Facts:
        """Every atomic assertion about named entities that follows."""
        with self._working("Deriving all facts"):
            self._require_consistency()
            self._warn_of_gaps("the list of derived facts")
            names = self._context.names
            wanted = Wanted(names(Etype), [*names(ObjectProperty), *names(Attribute)])
            facts = Facts(self._ontology.facts.nodes)
            for assertion in self._entailed_or_told(wanted):
                facts.add(assertion)
            return facts

    def explain(self, question: Question | None = None, limit: int = 1) -> list[Explanation]:
        """Reasons for the answer or, with no question, for the inconsistency; none where a model is the only reason."""
        with self._working("Explaining"):
            if question is None:
                return [] if self._theory.is_consistent else self._explanations(None, Answer.YES, [()], limit)
            self._require_consistency()
            answer, hypotheses = self._decide(question)
            return [] if hypotheses is None else self._explanations(question, answer, hypotheses, limit)

    def check(self) -> Diagnosis:
        with self._working("Checking"):
            if not self._checked_consistency:
                return Diagnosis(self._inconsistency)
            if not (unsatisfiable := self._etype_hierarchy.unsatisfiable):
                return Diagnosis()
            roots, derived = root_causes(self._theory, self._premises, unsatisfiable)
            explained = {
                etype: self._explanation(etype, Answer.NO, Search(self._theory, [example(etype)]), reason)
                for etype, reason in roots.items()
            }
            return Diagnosis(None, explained, derived)

    @contextmanager
    def _working(self, description: str) -> Iterator[None]:
        deadline = Deadline(self.timeout)
        while not self._lock.acquire(timeout=deadline.check()):
            pass
        try:
            self._context.deadline = deadline
            POOL.warm_up(self._engine)
            with progress.task(description), self._warning_of_faults():
                yield
        finally:
            self._lock.release()

    @contextmanager
    def _warning_of_faults(self) -> Iterator[None]:
        """One warning for a whole call, also where it fails."""
        told = self._told_outside if self._engine.has_faults else []
        self._asked_outside = []
        try:
            yield
        finally:
            if outside := [*self._asked_outside, *told]:
                shown = some_of(map(str, outside), 3)
                self._context.warn(f"{self._engine.title} may be wrong, as it is unreliable on {shown}; use HermiT")

    def _check_fragment(self, asked: Sequence[Statement], shown: object) -> None:
        """A question that is inside by itself may take a told statement outside."""
        if self._engine.has_faults:
            fragment = self._fragment.extended(asked)
            if any(each not in fragment for each in asked) or (
                fragment is not self._fragment and len(self._outside(fragment)) > len(self._told_outside)
            ):
                self._asked_outside.append(shown)

    def _outside(self, fragment: Fragment) -> list[Statement]:
        premises = (premise for premise in self._premises if any(each not in fragment for each in premise.plain))
        return [statement for premise in premises for statement in premise.told]

    def _require_consistency(self) -> None:
        if not self._theory.is_consistent:
            raise InconsistentError(self._inconsistency)

    def _decide(self, question: Question) -> tuple[Answer, list[Hypothesis] | None]:
        """The answer, and the refuted hypotheses that it rests on."""
        if isinstance(question, Concept):
            hypotheses = [example(question)]
            is_empty = self._follows(hypotheses, question)
            return (
                (Answer.NO, hypotheses) if is_empty else (Answer.YES if is_empty is Answer.NO else Answer.UNKNOWN, None)
            )
        if self._is_told(question):
            return Answer.YES, []
        is_existential = any(each not in self._anonymous for each in anonymous_in(question))
        hypotheses = list(absences([question]) if is_existential else counterexamples(question))
        if not isinstance(question, Assertion):
            answer = self._follows(hypotheses, question)
            return answer, hypotheses if answer else None
        if self._refutes(hypotheses, question):
            return Answer.YES, hypotheses
        hypotheses = [supposing(question)]
        return (Answer.NO, hypotheses) if self._refutes(hypotheses, question) else (Answer.UNKNOWN, None)

    def _is_told(self, statement: Statement) -> bool:
        return statement in self._ontology

    def _follows(self, hypotheses: Sequence[Hypothesis], shown: object) -> Answer:
        """Yes if every hypothesis is refuted, and no if one is admitted for certain."""
        theory, suspects = self._theory_for(chain.from_iterable(hypotheses)), []
        for hypothesis in self._admitted(hypotheses, shown):
            if not (theory.is_approximate and (weakened := Approximation(theory, self._premises).about(hypothesis))):
                return Answer.NO
            suspects += [shown if each in hypothesis else each for each in weakened]
        if not suspects:
            return Answer.YES
        self._context.warn(f"{shown} is unknown: {self._unused(suspects)}")
        return Answer.UNKNOWN

    def _refutes(self, hypotheses: Sequence[Hypothesis], shown: object) -> bool:
        return next(self._admitted(hypotheses, shown), None) is None

    def _admitted(self, hypotheses: Sequence[Hypothesis], shown: object) -> Iterator[Hypothesis]:
        statements = list(chain.from_iterable(hypotheses))
        for statement in statements:
            self._context.restrictions.check(statement, shown)
        if not self._engine.takes_unknowns and any(ANY_VALUE in walk(statement) for statement in statements):
            raise LodeError(f"{self._engine.title} cannot tell whether {shown} follows, though HermiT can")
        for hypothesis in hypotheses:
            self._check_fragment(hypothesis, shown)
        return filter(self._theory_for(statements).admits, hypotheses)

    def _warn_of_gaps(self, result: str, *asked: Statement) -> None:
        """A list has no way to say unknown of what it leaves out."""
        theory = self._theory_for(asked)
        if theory.is_approximate and (weakened := Approximation(theory, self._premises).about_consistency(asked)):
            suspects = ["the query" if each in asked else each for each in weakened]
            self._context.warn(f"{result} may be incomplete: {self._unused(suspects)}")

    def _unused(self, statements: Iterable[object]) -> str:
        return f"{self._engine.title} could not use all of {some_of(map(str, statements), 3)}"

    def _values(self, values: Concept) -> Iterator[Value]:
        """A dtype with no definition gains values from ranges and restrictions too, which takes a question each."""
        dtypes = Dtypes(self._ontology.compound)
        others = (each for each in self._ontology.compound if not isinstance(each, Remark | ValueInstance))
        wanted = {name for name in names_in(values) if not name.is_builtin}
        may_gain = bool(wanted) and any(not wanted.isdisjoint(names_in(each)) for each in others)
        for value in values_in(self._ontology):
            inside = dtypes.contains(values, value)
            if inside or (inside is None and may_gain and self._decide(ValueInstance(values, value))[0]):
                yield value

    def _pairs(self, prop: ObjectProperty | Inverse | Attribute) -> list[Found]:
        found = self._entailed_or_told(Wanted(properties=[named(prop)]))
        pairs: set[Any] = {(each.subject, each.object) for each in found if isinstance(each, Relation)}
        oriented = [pair[::-1] for pair in pairs] if isinstance(prop, Inverse) else pairs
        return sorted(oriented, key=lambda pair: tuple(map(_listing_order, pair)))

    def _entailed_or_told(self, wanted: Wanted) -> Iterator[Statement]:
        """An engine gives each value once, and Pellet none that it does not know, so the told ones are added."""
        if self._engine.has_faults:
            unsure = (prop for prop in wanted.properties if not self._fragment.has_links_of(prop))
            self._asked_outside += (f"the links of {prop}" for prop in unsure)
        yield from retrieval.entailed(self._theory, wanted)
        facts = self._ontology.facts
        nodes: list[Any] = facts.nodes
        for attribute in (prop for prop in wanted.properties if isinstance(prop, Attribute)):
            told = (
                Relation(attribute, nodes[subject], nodes[value]) for subject, value in facts.links.get(attribute, ())
            )
            yield from (link for link in told if not isinstance(link.subject, Anonymous))

    def _explanations(
        self, question: Question | None, answer: Answer, hypotheses: list[Hypothesis], limit: int
    ) -> list[Explanation]:
        if limit == 1 and (rungs := ladder(self._ontology, question)):
            return [Explanation(question, tuple(rungs), self._ontology.sources_of(rungs))]
        found = []
        if isinstance(question, Statement) and self._is_told(question):
            found.append(Explanation(question, (question,), self._ontology.sources_of([question])))
            if limit <= 1 or isinstance(question, Key | Link | Rule):
                return found
            hypotheses = list(counterexamples(question))
        search = Search(self._theory_for(chain.from_iterable(hypotheses)), hypotheses)
        reasons = (
            reason
            for reason in search.justifications(self._premises)
            if [premise.told for premise in reason] != [(question,)]
        )
        found += (
            self._explanation(question, answer, search, each) for each in islice(reasons, max(limit - len(found), 0))
        )
        return sorted(found, key=lambda explanation: len(explanation.statements))

    def _explanation(
        self, question: Question | None, answer: Answer, search: Search, reason: list[Premise]
    ) -> Explanation:
        statements = [statement for premise in reason for statement in premise.told]
        sources = self._ontology.sources_of(statements)
        if len(sources) == len(statements):
            statements.sort(key=lambda each: (sources[each].file or "", sources[each].line or 0))
        needs_unique_names = self._context.unique_names and not search.refute(reason, unique_names=False)
        return Explanation(question, tuple(statements), sources, answer, needs_unique_names)

    def _theory_for(self, expressions: Iterable[Expression]) -> Theory:
        if self._theory.setting.sliced or not needs_slices(chain.from_iterable(map(walk, expressions))):
            return self._theory
        return self._sliced_theory

    @lazy
    def _theory(self) -> Theory:
        self._context.restrictions.check_all()
        return Theory(self._context, setting_for(self._context, self._engine))

    @lazy
    def _checked_consistency(self) -> bool:
        theory = self._theory
        if (
            theory.is_consistent
            and theory.is_approximate
            and (weakened := Approximation(theory, self._premises).about_consistency())
        ):
            self._context.warn(f"no contradiction was found, but there may be one: {self._unused(weakened)}")
        return theory.is_consistent

    @lazy
    def _sliced_theory(self) -> Theory:
        """For a question about dates to a knowledge base that has none."""
        return Theory(self._context, replace(self._theory.setting, sliced=True))

    @lazy
    def _anonymous(self) -> set[Anonymous]:
        return {each for each in self._ontology.individuals() if isinstance(each, Anonymous)}

    @lazy
    def _premises(self) -> list[Premise]:
        return premises_of(self._context.deadline.watched(self._ontology.logical()))

    @lazy
    def _fragment(self) -> Fragment:
        return Fragment([each for premise in self._premises for each in premise.plain])

    @lazy
    def _told_outside(self) -> list[Statement]:
        return self._outside(self._fragment)

    @lazy
    def _inconsistency(self) -> Explanation:
        return self._explanations(None, Answer.YES, [()], 1)[0]

    @lazy
    def _etype_hierarchy(self) -> classification.Hierarchy:
        return classification.hierarchy(self._theory, Etype)

    @lazy
    def _taxonomy(self) -> Taxonomy:
        hierarchies = [self._etype_hierarchy]
        hierarchies += (classification.hierarchy(self._theory, kind) for kind in (ObjectProperty, Attribute))
        wanted = Wanted(self._context.names(Etype), synonyms=True)
        facts = retrieval.entailed(self._theory, wanted)
        return classification.taxonomy(hierarchies, self._context.entities, facts, self._vocabulary)


def _once_each(warn: Warn) -> Warn:
    said: set[str] = set()

    def once(message: str) -> None:
        if message not in said:
            said.add(message)
            warn(message)

    return once


def _listing_order(node: Name | Value) -> tuple[str, str, str]:
    return (node.text, node.language, node.dtype.iri) if isinstance(node, Value) else by_spelling(node)
