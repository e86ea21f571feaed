"""Questions to the closed world: the full expansion, taken as all that there is."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice

from lode_rdf import expansion
from lode_rdf.collector import collector_paused
from lode_rdf.errors import Warn
from lode_rdf.expansion.results import ClashError
from lode_rdf.logic.answer import Answer, Found, Query, Question
from lode_rdf.logic.concepts import is_data_range
from lode_rdf.logic.names import Attribute, Concept, Entity, Etype, Property, names_in
from lode_rdf.logic.normal import without_links
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Statement
from lode_rdf.models.data import UndecidedError
from lode_rdf.models.definitions import definitions_in, recognise
from lode_rdf.models.evidence import Evidence, Ground
from lode_rdf.models.verdict import Failure
from lode_rdf.models.witnesses import failure_of, holds, witnesses
from lode_rdf.models.world import World


class ClosedWorld:
    """Different names are different things unless the expansion makes them synonyms, and no answer is unknown."""

    @collector_paused()
    def __init__(self, ontology: Ontology, *, unique_names: bool = False, warn: Warn) -> None:
        full = expansion.expand(ontology, full=True, unique_names=unique_names)
        if full.clash is not None:
            raise ClashError(full.clash)
        expanded = Ontology()
        expanded.facts, expanded.compound = full.facts, ontology.compound
        self._world = World(expanded, full.synonyms)
        self._names: defaultdict[int, list[Entity]] = defaultdict(list)
        for index in sorted(self._world.individuals):
            if isinstance(name := self._world.nodes[index], Entity):
                self._names[self._world.unit_of(index)].append(name)
        definitions = definitions_in(ontology.axioms())
        self._evidence = Evidence(self._world, definitions, dict(self._world.members))
        grown = recognise(self._world, definitions, warn)
        if not self._world.units:
            warn("there are no entities, so the closed world is empty")
        elif full.cut:
            warn("the expansion of a cycle was cut short, and in the closed world its last entities have no successors")
        elif failure := next(self._failures(ontology, {each.statement for each in full.unused}, grown), None):
            warn(f"the closed world is not a model of the knowledge base: {failure}")

    def ask(self, question: Question) -> Answer:
        """Whether a statement is true in this world, or a concept has a member."""
        world = self._world
        if isinstance(question, Concept):
            return Answer.YES if world.extension(question, world.scope(question)) else Answer.NO
        return Answer.YES if holds(world, question) else Answer.NO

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
        return self._evidence.grounds(question)

    def failure(self, statement: Statement) -> Failure | None:
        """Where a statement is false, if it is."""
        return failure_of(self._world, statement)

    def _pairs(self, prop: Property) -> Iterator[Found]:
        for unit, target in sorted(self._world.pairs(prop)):
            targets = [self._world.values[target]] if isinstance(prop, Attribute) else self._names.get(target, ())
            yield from ((name, each) for name in self._names.get(unit, ()) for each in targets)

    def _failures(self, ontology: Ontology, unused: set[Statement], grown: set[Etype]) -> Iterator[Failure]:
        """What this world leaves untrue: only what the expansion could not use, or what grew since, can be."""
        for statement, told in without_links([*ontology.axioms(), *ontology.compound_assertions()]):
            if unused.isdisjoint(told) and grown.isdisjoint(names_in(statement)):
                continue
            try:
                if found := tuple(islice(witnesses(self._world, statement), 1)):
                    yield Failure(statement, tuple(filter(None, found)), source=ontology.sources.get(told[0]))
            except UndecidedError:
                continue
