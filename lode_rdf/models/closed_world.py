"""Questions to the closed world: the full expansion, taken as all that there is."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from lode_rdf.engine.protocol import Engine
from lode_rdf.errors import Warn
from lode_rdf.expansion import Expansion
from lode_rdf.expansion.results import ClashError
from lode_rdf.logic.answer import Answer, Found, Query, Question
from lode_rdf.logic.concepts import AtMost, HasSelf, Only, is_data_range
from lode_rdf.logic.core import CoreForm, core_forms, without_links
from lode_rdf.logic.expression import walk
from lode_rdf.logic.names import BOTTOM, TOP, Attribute, Concept, Entity, Property, names_in
from lode_rdf.logic.normal import negation
from lode_rdf.logic.statements import Inclusion, Statement
from lode_rdf.models.data_ranges import UndecidedError
from lode_rdf.models.definitions import definitions_in, recognise
from lode_rdf.models.evidence import BY_THE_RULES, Evidence, Ground
from lode_rdf.models.expanded_world import ExpandedWorld
from lode_rdf.models.verdict import Failure
from lode_rdf.models.witnesses import failure_of, holds, witnesses
from lode_rdf.support.garbage import collector_paused
from lode_rdf.support.wording import counted

_MOST_NAMED = 20


class ClosedWorld(Engine):
    """The full expansion's yes and no stand, and its facts, taken as all that there is, decide the rest.

    Different names are different things unless the expansion makes them synonyms.
    """

    title = "The closed world"

    @collector_paused()
    def __init__(self, full: Expansion, *, warn: Warn) -> None:
        if full.clash is not None:
            raise ClashError(full.clash)
        self._full = full
        self._world = ExpandedWorld(full)
        self._names: defaultdict[int, list[Entity]] = defaultdict(list)
        for index in sorted(self._world.individuals):
            if isinstance(name := self._world.nodes[index], Entity):
                self._names[self._world.unit_of(index)].append(name)
        definitions = definitions_in(full.told.axioms())
        self._evidence = Evidence(self._world, definitions, dict(self._world.members))
        recognise(self._world, definitions, warn)
        if not self._world.units:
            warn("there are no entities, so the closed world is empty")
        if full.cut:
            warn("the expansion of a cycle was cut short, and in the closed world its last entities have no successors")
        doubts = self._doubts()
        for doubt in islice(doubts, _MOST_NAMED):
            warn(doubt)
        if rest := sum(1 for _ in doubts):
            warn(f"the closed world breaks, or cannot check, {counted(rest, 'more statement')}")

    def ask(self, question: Question) -> Answer:
        """Whether a statement is true in this world, or a concept has a member."""
        known = self._full.ask(question)
        return self._by_the_facts(question) if known is Answer.UNKNOWN else known

    def find(self, query: Query) -> list[Found]:
        """The named entities in a concept, the values in a dtype, or the pairs in a property."""
        world = self._world
        if not isinstance(query, Concept):
            return list(self._pairs(query))
        found = sorted(world.extension(query, world.scope(query)))
        if is_data_range(query):
            return [world.values[number] for number in found]
        return [name for unit in found for name in self._names.get(unit, ())]

    def grounds(self, question: Question) -> Iterator[Ground]:
        """What is true here that settles the question, as a tree."""
        known = self._full.ask(question)
        with suppress(UndecidedError):
            if known in (Answer.UNKNOWN, self._by_the_facts(question)):
                return self._evidence.grounds(question)
        true_form: Statement | None
        if isinstance(question, Concept):
            true_form = None if known else Inclusion(question, BOTTOM)
        else:
            true_form = question if known else negation(question)
        return iter([Ground(0, true_form, BY_THE_RULES)] if true_form else [])

    def failure(self, statement: Statement) -> Failure | None:
        """Where a statement is false, if it is."""
        return None if self._full.ask(statement) else failure_of(self._world, statement)

    def _pairs(self, prop: Property) -> Iterator[Found]:
        for unit, target in sorted(self._world.pairs(prop)):
            targets = [self._world.values[target]] if isinstance(prop, Attribute) else self._names.get(target, ())
            yield from ((name, each) for name in self._names.get(unit, ()) for each in targets)

    def _by_the_facts(self, question: Question) -> Answer:
        world = self._world
        if isinstance(question, Concept):
            return Answer.YES if world.extension(question, world.scope(question)) else Answer.NO
        return Answer.YES if holds(world, question) else Answer.NO

    def _doubts(self) -> Iterator[str]:
        """A warning for each statement that the facts of this world break, or that cannot be checked."""
        ontology, unused = self._full.told, {each.statement for each in self._full.unused}
        for statement, told in without_links([*ontology.axioms(), *ontology.compound_assertions()]):
            about_links = all(_is_about_links_alone(form, statement) for form in core_forms(statement))
            if about_links and unused.isdisjoint(told):
                continue  # the expansion has seen to it, and closing adds no link
            try:
                if found := tuple(islice(witnesses(self._world.plain, statement), 1)):
                    failure = Failure(statement, tuple(filter(None, found)), source=ontology.sources.get(told[0]))
                    yield f"the closed world is not a model of the knowledge base: {failure}"
            except UndecidedError as error:
                yield f"the closed world may not be a model of the knowledge base: {statement} was skipped: {error}"


def _is_about_links_alone(form: CoreForm, told: Statement) -> bool:
    """Closing decides nothing about the RBox, the traits of a property, or a range that is a built-in dtype."""
    match form:
        case Inclusion(sub, Only(Attribute(), values)) if sub == TOP and form != told:
            return all(name.is_builtin for name in names_in(values))
        case Inclusion(_, AtMost()) | Inclusion(HasSelf(), _):
            return not any(isinstance(part, Concept) for part in walk(told))
    return not any(isinstance(part, Concept) for part in walk(form))
