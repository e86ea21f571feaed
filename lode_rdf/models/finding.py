"""Model finding, the course's AskS: try each size in turn on a SAT solver."""

from collections.abc import Container, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, count

from lode_rdf.errors import InputError, LimitError, LodeError, Warn
from lode_rdf.limits import Limit
from lode_rdf.logic import statements as s
from lode_rdf.logic.answer import Question
from lode_rdf.logic.concepts import is_data_range
from lode_rdf.logic.core import lowered, without_links
from lode_rdf.logic.dtypes import Dtypes
from lode_rdf.logic.expression import walk
from lode_rdf.logic.names import BOTTOM, TOP, Anonymous, Attribute, Concept, Entity, Etype, Individual
from lode_rdf.logic.ontology import Ontology
from lode_rdf.models.circuit import Circuit, Literal
from lode_rdf.models.data_ranges import UndecidedError
from lode_rdf.models.definitions import definitions_in
from lode_rdf.models.encoding import Encoding
from lode_rdf.models.model import Model, refutation
from lode_rdf.models.value_stock import stock
from lode_rdf.models.world import World
from lode_rdf.support.deadline import Deadline
from lode_rdf.support.progress import task

_USUAL_BOUND = 10
_SPARE_UNITS = 4
_MOST_NAMES_APART = 20
_EXTRA_SLICES = 5
_CLAUSES_PER_FACT = 10  # a low guess, to refuse a large graph before any work is spent on it


def size_bound(ontology: Ontology, *, unique_names: bool = False) -> int:
    """The largest size that is tried unless another is asked for: 10, or a few more than the names must have."""
    return max(_USUAL_BOUND, len(_apart(ontology, unique_names)) + _SPARE_UNITS)


def find_model(
    ontology: Ontology,
    *,
    max_size: int | None = None,
    readable: bool = False,
    unique_names: bool = False,
    timeout: float | None = None,
    warn: Warn,
) -> Model | None:
    """A smallest model, or None if none has up to `max_size` units. A larger or an infinite one may still exist.

    In a `readable` one, each name has its own unit and no needless primitive etype.
    """
    search = _Search(ontology, None, unique_names, Deadline(timeout))
    smallest = search.smallest(max_size, warn)
    if smallest is None or not (readable and ontology.entities()):
        return smallest
    with suppress(LimitError):
        if model := replace(search, spreads_names=True).readable(smallest.size, max_size):
            return model
    warn("no model was found in which each name has a unit of its own, so this is a smallest one")
    return smallest


def countermodel(
    ontology: Ontology,
    question: Question,
    *,
    max_size: int | None = None,
    unique_names: bool = False,
    timeout: float | None = None,
    warn: Warn,
) -> Model | None:
    """A model in which the statement is false, or None if none has up to `max_size` units.

    It is made to be read: where that comes cheaply, each name has its own unit and no needless primitive etype.
    """
    if isinstance(question, Concept):
        example = s.Inclusion(question, BOTTOM)
        raise InputError(f"only a statement has a countermodel; one for {example} shows a member of {question}")
    search = _Search(ontology, question, unique_names, Deadline(timeout))
    smallest = search.smallest(max_size, warn)
    if smallest is not None and 0 < len(ontology.entities()) <= _MOST_NAMES_APART:
        with suppress(LimitError):
            return replace(search, spreads_names=True).readable(smallest.size, max_size) or smallest
    return smallest


@dataclass(frozen=True)
class _Search:
    ontology: Ontology
    denied: s.Statement | None
    unique_names: bool
    deadline: Deadline
    spreads_names: bool = False  # whether names get different units, unless they are told to be synonyms

    def smallest(self, max_size: int | None, warn: Warn) -> Model | None:
        if max_size is not None and max_size < 1:
            raise InputError(f"a model has at least one unit, so the largest size cannot be {max_size}")
        if self.denied is not None and _is_about_values(self.denied):
            raise UndecidedError(f"{self.denied} is about dtypes alone, so no choice of units could refute it")
        bound = max_size or size_bound(self.ontology, unique_names=self.unique_names)
        least = max(len(self._pinned), 1)
        if least > bound:
            warn(f"{least:,} names must denote different units, which a model of up to {bound:,} cannot give them")
        Limit.CLAUSES.check(len(self.ontology.facts) * _CLAUSES_PER_FACT, "looking for a model")
        with task("Looking for a model", max(bound - least + 1, 0)) as advance:
            for size in range(least, bound + 1):
                if model := self.of_size(size):
                    return model
                advance(1)
        return None

    def readable(self, least: int, max_size: int | None) -> Model | None:
        """First find how few etypes the names need when units are plentiful, then the smallest model with no more."""
        names = len(self._pinned)
        room = min(names + least, max_size or names + least)
        if room < names or (roomy := self.of_size(room, _EXTRA_SLICES)) is None:
            return None
        with suppress(LimitError):
            for size in range(max(names, least), room):
                if model := self.of_size(size, _EXTRA_SLICES, like=roomy):
                    return model
        return roomy

    def of_size(self, size: int, slices: int | None = None, like: Model | None = None) -> Model | None:
        """With `like`, no pinned name has a primitive etype that it lacks there."""
        with Circuit(self.deadline, f"looking for a model of size {size:,}") as circuit:
            encoding = self._encoded(circuit, size)
            of_names = {
                literal: (etype, name)
                for etype, row in encoding.etypes.items()
                if etype not in self._defined
                for name, literal in zip(self._pinned, row, strict=False)
            }
            for literal, (etype, name) in of_names.items():
                if like is not None and name not in like.etypes.get(etype, ()):
                    circuit.require([-literal])
            if (solution := circuit.solve(slices)) is None:
                return None
            # Defined etypes come last: else a link would be made up only to keep a unit out of one.
            for literals in (of_names, _fact_literals(encoding, self._defined), _fact_literals(encoding)):
                solution = circuit.thinned(solution, literals)
        return self._verified(Model(self._decoded(encoding, solution), self.ontology))

    @cached_property
    def _pinned(self) -> Sequence[Individual]:
        if self.spreads_names and not self.unique_names:
            world = World(self.ontology)
            return [*{world.denoted(name): name for name in reversed(self.ontology.entities())}.values()][::-1]
        return _apart(self.ontology, self.unique_names)

    @cached_property
    def _defined(self) -> set[Etype]:
        definitions = definitions_in(self.ontology.axioms())
        return {etype for etype, bodies in definitions.items() if not all(isinstance(each, Etype) for each in bodies)}

    @cached_property
    def _told(self) -> list[s.Statement]:
        return [statement for statement, _ in without_links(self.ontology.logical())]

    @cached_property
    def _names(self) -> list[Individual]:
        asked = (part for part in walk(self.denied) if isinstance(part, Entity | Anonymous)) if self.denied else ()
        return list(dict.fromkeys([*self.ontology.individuals(), *asked]))

    def _encoded(self, circuit: Circuit, size: int) -> Encoding:
        denied = [self.denied] if self.denied else []
        pinned = set(self._pinned)
        others = [name for name in self._names if name not in pinned]
        circuit.reserve(len(others) * size * size // 2)
        values = stock([*self._told, *denied], size)
        encoding = Encoding(circuit, size, self._pinned, others, values, Dtypes(self.ontology.compound))
        steps = [(each, encoding.tell) for each in self._told] + [(each, encoding.deny) for each in denied]
        for statement, encode in steps:
            try:
                encode(statement)
            except UndecidedError as error:
                raise UndecidedError(f"cannot look for a model with {statement}: {error}") from None
        return encoding

    def _decoded(self, encoding: Encoding, solution: set[Literal]) -> Ontology:
        """The ABox of a solution. A unit is called by the first of its names."""
        denoted = {
            name: next(unit for unit, denotes in encoding.names[name].items() if denotes in solution)
            for name in sorted(self._names, key=lambda each: isinstance(each, Anonymous))
        }
        called: dict[int, Individual] = {}
        for name, unit in denoted.items():
            called.setdefault(unit, name)
        taken = [self.ontology.last_anonymous(), *(name.number for name in denoted if isinstance(name, Anonymous))]
        numbers = count(max(taken) + 1)
        for unit in encoding.units:
            if unit not in called:
                called[unit] = Anonymous(next(numbers))
        present = (s.Instance(TOP, name) for name in called.values())
        synonyms = (s.Same((name, called[unit])) for name, unit in denoted.items() if name != called[unit])
        told_values = (form for form, _ in lowered(self.ontology.compound) if isinstance(form, s.ValueInstance))
        return Ontology(chain(present, _true_facts(encoding, solution, called), synonyms, told_values))

    def _verified(self, model: Model) -> Model:
        """The evaluator shares no clause with the search, so a slip in either is caught here."""
        verdict = model.satisfies(self.ontology)
        if not verdict or (self.denied is not None and not refutation(model, self.denied)):
            cause = verdict.failures[0] if verdict.failures else f"{self.denied} holds in it"
            raise LodeError(f"the model that was found failed its check, which is a fault of lode_rdf: {cause}")
        return model


def _apart(ontology: Ontology, unique_names: bool) -> Sequence[Individual]:
    """Names that are known to denote different units."""
    if unique_names:
        return ontology.entities()
    forms = (form for form, _ in lowered(ontology.compound_assertions()))
    return max((form.operands for form in forms if isinstance(form, s.Different)), key=len, default=())


def _is_about_values(statement: s.Statement) -> bool:
    concept = next((part for part in walk(statement) if isinstance(part, Concept)), TOP)
    on_links = any(isinstance(part, Attribute) for part in walk(statement))
    return isinstance(statement, s.DtypeDefinition) or (
        is_data_range(concept) and not on_links and not isinstance(statement, s.ValueInstance)
    )


def _fact_literals(encoding: Encoding, but: Container[Etype] = ()) -> Iterator[Literal]:
    rows = [row for etype, row in encoding.etypes.items() if etype not in but]
    rows += (row for matrix in encoding.links.values() for row in matrix)
    yield from (literal for row in rows for literal in row)
    yield from encoding.open_values.values()


def _true_facts(encoding: Encoding, solution: set[Literal], called: dict[int, Individual]) -> Iterator[s.Statement]:
    for etype, row in encoding.etypes.items():
        yield from (s.Instance(etype, called[unit]) for unit, literal in enumerate(row) if literal in solution)
    for prop, matrix in encoding.links.items():
        targets = encoding.values if isinstance(prop, Attribute) else [called[unit] for unit in encoding.units]
        for unit, row in enumerate(matrix):
            linked = (target for target, literal in zip(targets, row, strict=True) if literal in solution)
            yield from (s.Relation(prop, called[unit], target) for target in linked)
    yield from (s.ValueInstance(*pair) for pair, literal in encoding.open_values.items() if literal in solution)
