"""Composite concepts. ¬, ⊓, ⊔ and {…} serve data ranges too; their leaves tell which is meant."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypeAlias

from lode_rdf.logic.expression import Expression, unorder
from lode_rdf.logic.names import BOTTOM, TOP, Concept, Dtype, Etype, Node, Property, Role, Value


@dataclass(frozen=True, slots=True)
class Not(Concept):
    """¬C"""

    operand: Concept


@dataclass(frozen=True, slots=True)
class Junction(Concept):
    operands: tuple[Concept, ...]

    def __post_init__(self) -> None:
        unorder(self, "operands")


class And(Junction):
    """C ⊓ D"""

    __slots__ = ()


class Or(Junction):
    """C ⊔ D"""

    __slots__ = ()


@dataclass(frozen=True, slots=True)
class OneOf(Concept):
    """{a, b}"""

    members: tuple[Node, ...]

    def __post_init__(self) -> None:
        unorder(self, "members")


@dataclass(frozen=True, slots=True)
class Some(Concept):
    """∃r.C"""

    property: Property
    filler: Concept


@dataclass(frozen=True, slots=True)
class Only(Concept):
    """∀r.C"""

    property: Property
    filler: Concept


@dataclass(frozen=True, slots=True)
class HasValue(Concept):
    """∃r.{a}, which OWL has a construct of its own for."""

    property: Property
    value: Node


@dataclass(frozen=True, slots=True)
class HasSelf(Concept):
    """∃r.Self"""

    property: Role


@dataclass(frozen=True, slots=True)
class Cardinality(Concept):
    """Counts successors. Where OWL's is unqualified, the filler is `TOP` or, for an attribute, `DATA`."""

    count: int
    property: Property
    filler: Concept


class AtLeast(Cardinality):
    """≥n r.C"""

    __slots__ = ()


class AtMost(Cardinality):
    """≤n r.C"""

    __slots__ = ()


class Exactly(Cardinality):
    """=n r.C"""

    __slots__ = ()


@dataclass(frozen=True, slots=True)
class Facet(Expression):
    """One bound on a dtype, such as xsd:minInclusive 18."""

    iri: str
    value: Value


@dataclass(frozen=True, slots=True)
class Restricted(Concept):
    """Integer[≥ 18]"""

    dtype: Dtype
    facets: tuple[Facet, ...]

    def __post_init__(self) -> None:
        unorder(self, "facets")


Restriction: TypeAlias = Some | Only | HasValue | HasSelf | AtLeast | AtMost | Exactly
ConceptKind: TypeAlias = Etype | Dtype | Not | And | Or | OneOf | Restriction | Restricted  # see `sealed`


def is_data_range(concept: Concept) -> bool:
    match concept:
        case Not(operand):
            return is_data_range(operand)
        case Junction(operands):
            return any(map(is_data_range, operands[:1]))
        case OneOf(members):
            return any(isinstance(member, Value) for member in members)
    return isinstance(concept, Dtype | Restricted)


def conjuncts(concept: Concept) -> list[Concept]:
    """The operands of nested ⊓, flattened."""
    return _flattened(And, [concept])


def disjuncts(concept: Concept) -> list[Concept]:
    """The operands of nested ⊔, flattened."""
    return _flattened(Or, [concept])


def intersection(concepts: Iterable[Concept]) -> Concept:
    """A flat ⊓ without repeats; ⊤ for no concept, and the concept itself for one."""
    operands = _flattened(And, concepts)
    return And(tuple(operands)) if len(operands) > 1 else operands[0] if operands else TOP


def union(concepts: Iterable[Concept]) -> Concept:
    """A flat ⊔ without repeats; ⊥ for no concept, and the concept itself for one."""
    operands = _flattened(Or, concepts)
    return Or(tuple(operands)) if len(operands) > 1 else operands[0] if operands else BOTTOM


def _flattened(junction: type[Junction], concepts: Iterable[Concept]) -> list[Concept]:
    nested = (_flattened(junction, each.operands) if isinstance(each, junction) else [each] for each in concepts)
    return list(dict.fromkeys(operand for operands in nested for operand in operands))
