"""What a TBox defines, and which definitions use which."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple, TypeGuard

from lode_rdf.errors import LodeError
from lode_rdf.logic.concepts import Not, Only, Some
from lode_rdf.logic.expression import Expression, parts, walk
from lode_rdf.logic.names import BOTTOM, TOP, Concept, Etype
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Equivalence, Inclusion, Instance, Statement


class Definition(NamedTuple):
    """A ≡ C, or A ⊑ C"""

    etype: Etype
    body: Concept
    statement: Statement


class DefinitionCycleError(LodeError):
    def __init__(self, etypes: list[Etype]) -> None:
        self.etypes = etypes
        self.path = cycle_path(etypes)
        super().__init__(f"the definitions form a cycle, so they cannot be unfolded: {self.path}")


def cycle_path(etypes: Sequence[Etype], show: Callable[[Etype], str] = str) -> str:
    shown = [*map(show, etypes)] if len(etypes) <= 12 else [*map(show, etypes[:6]), "…", *map(show, etypes[-5:])]
    return " → ".join([*shown, shown[0]])


def is_proper_etype(concept: object) -> TypeGuard[Etype]:
    return isinstance(concept, Etype) and concept not in (TOP, BOTTOM)


def is_literal(concept: Concept | None) -> TypeGuard[Concept]:
    """A or ¬A: the concepts that an expansion's facts are made of."""
    return is_proper_etype(concept.operand if isinstance(concept, Not) else concept)


def definitions(statements: Iterable[Statement]) -> dict[Statement, Definition]:
    """The statements that define an etype. `A ≡ B` defines A, unless only B is still free to be defined."""
    found: dict[Statement, Definition] = {}
    synonyms: list[tuple[Statement, Etype, Etype]] = []
    for statement in statements:
        match statement:
            case Equivalence((one, other)) if is_proper_etype(one) and is_proper_etype(other):
                synonyms.append((statement, one, other))
            case Inclusion(etype, body) | Equivalence((etype, body)) if is_proper_etype(etype):
                found[statement] = Definition(etype, body, statement)
            case Equivalence((body, etype)) if is_proper_etype(etype):
                found[statement] = Definition(etype, body, statement)
    taken = {definition.etype for definition in found.values()}
    for statement, one, other in synonyms:
        etype, body = (other, one) if one in taken and other not in taken else (one, other)
        found[statement] = Definition(etype, body, statement)
        taken.add(etype)
    return found


def in_order_of_use(bodies: Mapping[Etype, Iterable[Concept]]) -> list[Etype]:
    """The defined etypes, each after those that it uses. Refuses a cycle."""
    uses = {
        etype: [part for body in each for part in walk(body) if isinstance(part, Etype) and part in bodies]
        for etype, each in bodies.items()
    }
    try:
        return list(TopologicalSorter(uses).static_order())
    except CycleError as error:
        raise DefinitionCycleError(error.args[1][:0:-1]) from None


def quantifier_depth(ontology: Ontology) -> int:
    """How deep ∃ and ∀ can nest as the definitions are unpacked; 0 if those form a cycle."""
    bodies: defaultdict[Etype, list[Concept]] = defaultdict(list)
    for definition in definitions(ontology.axioms()).values():
        bodies[definition.etype].append(definition.body)
    depths: dict[Expression, int] = {}

    def depth(concept: Expression) -> int:
        if isinstance(concept, Etype):
            return depths.get(concept, 0)
        return isinstance(concept, Some | Only) + max(map(depth, parts(concept)), default=0)

    try:
        for etype in in_order_of_use(bodies):
            depths[etype] = max(map(depth, bodies[etype]))
    except DefinitionCycleError:
        return 0
    asserted = (depth(each.concept) for each in ontology.compound_assertions() if isinstance(each, Instance))
    return max([0, *depths.values(), *asserted])
