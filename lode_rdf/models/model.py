"""A finite interpretation, as users see it."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from itertools import chain
from typing import Protocol

from lode_rdf.errors import InputError
from lode_rdf.logic.answer import Query
from lode_rdf.logic.concepts import Not, conjuncts
from lode_rdf.logic.core import core_forms
from lode_rdf.logic.names import TOP, Attribute, Concept, Etype, Individual, Node, ObjectProperty, Property
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Assertion, DtypeDefinition, Instance, Relation, Same, Statement
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.models.checking import check
from lode_rdf.models.verdict import Failure, Verdict
from lode_rdf.models.witnesses import failure_of
from lode_rdf.models.world import World
from lode_rdf.support.showable import Showable


class HasClosure(Protocol):
    @property
    def closure(self) -> Ontology: ...


class Model(Showable):
    """A finite set of units, with an extension for each etype and property and a unit for each name.

    A unit is shown as one of its names, or as an anonymous entity if it has none.
    """

    def __init__(self, abox: Ontology, about: Ontology | None = None) -> None:
        """`about` is the knowledge base that this is a model of, whose other names have empty extensions here."""
        self._world = World(abox)
        self._abox = abox
        self._about = about
        if about is not None:
            self._world = self._world.with_definitions(about.axioms())

    @property
    def size(self) -> int:
        return len(self._world.units)

    @cached_property
    def units(self) -> list[Individual]:
        return self._individuals(self._world.units)

    @cached_property
    def names(self) -> dict[Individual, Individual]:
        """The unit of each name that is not how that unit is shown."""
        world = self._world
        others = sorted(world.individuals - world.units)
        return {world.individual(index): world.individual(world.unit_of(index)) for index in others}

    @cached_property
    def etypes(self) -> dict[Etype, list[Individual]]:
        """The extension of each etype that has members."""
        return {etype: self._individuals(units) for etype, units in self._world.members.items()}

    @cached_property
    def links(self) -> dict[ObjectProperty | Attribute, list[tuple[Individual, Node]]]:
        """The extension of each property and attribute that has pairs."""
        return {prop: self._pairs(prop) for prop, pairs in self._world.facts.links.items() if pairs}

    def evaluate(self, query: Query | str) -> list[Node] | list[tuple[Individual, Node]]:
        """The units in a concept, the values in a dtype, or the pairs in a property."""
        if isinstance(query, str):
            from lode_rdf.notation.questions import read_query

            query = read_query(query, self._vocabulary)
        if not isinstance(query, Concept):
            return self._pairs(query)
        return self._world.listed(query, self._world.extension(query, self._world.scope(query)))

    def satisfies(self, knowledge: Ontology | HasClosure) -> Verdict:
        """Whether every statement is true here, with the units at which the others fail."""
        ontology = knowledge if isinstance(knowledge, Ontology) else knowledge.closure
        verdict = check(
            self._world,
            ontology,
            own_names=[*self._abox.schema_names(), *self._abox.entities()],
            unique_names=getattr(knowledge, "unique_names", False),
        )
        ignored = [each for each in self._abox.compound if not (each in ontology or _fixes_extensions(each))]
        notes = [f"the interpretation is made of atomic facts, and does not use {each}" for each in ignored[:3]]
        return replace(verdict, notes=(*verdict.notes, *notes))

    def as_ontology(self) -> Ontology:
        """The ABox that stands for this interpretation."""
        members = (Instance(etype, unit) for etype, units in self.etypes.items() for unit in units)
        links = (Relation(prop, *pair) for prop, pairs in self.links.items() for pair in pairs)
        abox = Ontology(chain(members, links, self._world.told_values, map(Same, self.names.items())))
        abox.header.prefixes = Vocabulary(self._ontologies).prefixes
        mentioned = set(abox.individuals())
        for unit in self.units:
            if unit not in mentioned:
                abox.add(Instance(TOP, unit))
        return abox

    def __str__(self) -> str:
        def listed(items: Iterable[object]) -> str:
            return "{" + ", ".join(map(str, items)) + "}"

        lines = [
            f"Δ = {listed(self.units)}",
            *(f"{name} = {unit}" for name, unit in self.names.items()),
            *(f"{etype} = {listed(units)}" for etype, units in self.etypes.items()),
            *(f"{prop} = {listed(f'({a}, {b})' for a, b in pairs)}" for prop, pairs in self.links.items()),
        ]
        return "\n".join(lines)

    def __repr__(self) -> str:
        return f"<Model of size {self.size}>"

    @property
    def _ontologies(self) -> list[Ontology]:
        return [self._abox] if self._about is None else [self._about, self._abox]

    @cached_property
    def _vocabulary(self) -> Vocabulary:
        return Vocabulary(self._ontologies)

    def _individuals(self, units: Iterable[int]) -> list[Individual]:
        return [self._world.individual(unit) for unit in sorted(units)]

    def _pairs(self, prop: Property) -> list[tuple[Individual, Node]]:
        world = self._world
        return [(world.individual(unit), world.target(prop, target)) for unit, target in sorted(world.pairs(prop))]


def as_model(ontology: Ontology) -> Model:
    """An ABox as an interpretation: its atomic facts are all that is true, and `maria = a` gives a name its unit."""
    model = Model(ontology.copy())
    if not model.size:
        raise InputError("an interpretation needs at least one unit, and there is no assertion to take one from")
    return model


def refutation(model: Model, statement: Statement) -> Failure | None:
    """Where a statement is false in a model, if it is."""
    return failure_of(model._world, statement)


def _fixes_extensions(statement: Statement) -> bool:
    """Whether a statement can be part of an interpretation, where what is negated or left unsaid is false."""
    forms = core_forms(statement)
    parts = (part for form in forms if isinstance(form, Instance) for part in conjuncts(form.concept))
    is_atomic = all(isinstance(part.operand if isinstance(part, Not) else part, Etype) for part in parts)
    return is_atomic and all(isinstance(form, Assertion | DtypeDefinition) for form in forms)
