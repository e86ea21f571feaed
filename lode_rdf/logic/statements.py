"""Statements: the axioms of the OWL 2 structural specification, the course's ETG links, and SWRL rules."""

from dataclasses import dataclass, field
from enum import Enum
from typing import TypeAlias

from lode_rdf.errors import Source
from lode_rdf.logic.expression import Expression, Tallied, Unordered, unorder
from lode_rdf.logic.names import (
    AnnotationProperty,
    Anonymous,
    Concept,
    Dtype,
    Etype,
    Individual,
    Iri,
    Name,
    Node,
    Property,
    Role,
    Value,
)


class Statement(Expression):
    """Something that can be told."""

    __slots__ = ()


class Axiom(Statement):
    """A statement of the TBox or the RBox, or a rule."""

    __slots__ = ()


class Assertion(Statement):
    """A statement of the ABox. As an atom of a rule it may hold a `Variable` in place of any entity or value."""

    __slots__ = ()


class Remark(Statement):
    """A statement with no logical meaning."""

    __slots__ = ()


class OverOperands(Expression):
    """Its `operands` are a set."""

    __slots__ = ()

    def __post_init__(self) -> None:
        unorder(self, "operands")


class Pairwise(OverOperands):
    """Said of each two operands, so a repeated one counts: `A ⊥ A` makes A empty, and `a ≠ a` is false."""

    __slots__ = ()

    def __post_init__(self) -> None:
        unorder(self, "operands", kind=Tallied)


# TBox


@dataclass(frozen=True, slots=True)
class Inclusion(Axiom):
    """C ⊑ D"""

    sub: Concept
    sup: Concept


@dataclass(frozen=True, slots=True)
class Equivalence(OverOperands, Axiom):
    """C ≡ D"""

    operands: tuple[Concept, ...]


@dataclass(frozen=True, slots=True)
class Disjointness(Pairwise, Axiom):
    """C ⊥ D, pairwise"""

    operands: tuple[Concept, ...]


@dataclass(frozen=True, slots=True)
class DisjointUnion(Pairwise, Axiom):
    """A ≡ C ⊔ D, with C ⊥ D"""

    etype: Etype
    operands: tuple[Concept, ...]


@dataclass(frozen=True, slots=True)
class Key(OverOperands, Axiom):
    """The properties that identify the named entities of a concept."""

    concept: Concept
    operands: tuple[Property, ...]


@dataclass(frozen=True, slots=True)
class DtypeDefinition(Axiom):
    """Age ≡ Integer[≥ 0]"""

    dtype: Dtype
    range: Concept


@dataclass(frozen=True, slots=True)
class Link(Axiom):
    """r : C → D, an edge of the ETG. Several links of one property are alternatives."""

    property: Property
    source: Concept
    target: Concept


@dataclass(frozen=True, slots=True)
class Domain(Axiom):
    property: Property
    concept: Concept


@dataclass(frozen=True, slots=True)
class Range(Axiom):
    property: Property
    concept: Concept


# RBox


@dataclass(frozen=True, slots=True)
class SubProperty(Axiom):
    """r ⊑ s"""

    sub: Property
    sup: Property


@dataclass(frozen=True, slots=True)
class Chain(Axiom):
    """r ∘ s ⊑ t"""

    steps: tuple[Role, ...]
    sup: Role


@dataclass(frozen=True, slots=True)
class EquivalentProperties(OverOperands, Axiom):
    """r ≡ s"""

    operands: tuple[Property, ...]


@dataclass(frozen=True, slots=True)
class DisjointProperties(Pairwise, Axiom):
    """Dis(r, s), pairwise"""

    operands: tuple[Property, ...]


@dataclass(frozen=True, slots=True)
class InverseProperties(OverOperands, Axiom):
    """r ≡ s⁻, for the two operands r and s"""

    operands: tuple[Role, ...]


class Trait(Enum):
    """Each value is the notation's word for it."""

    FUNCTIONAL = "Func"
    INVERSE_FUNCTIONAL = "InvFunc"
    TRANSITIVE = "Trans"
    SYMMETRIC = "Sym"
    ASYMMETRIC = "Asym"
    REFLEXIVE = "Ref"
    IRREFLEXIVE = "Irr"


@dataclass(frozen=True, slots=True)
class Characteristic(Axiom):
    """Trans(r), Func(r), …"""

    trait: Trait
    property: Property


# ABox


@dataclass(frozen=True, slots=True)
class Instance(Assertion):
    """C(a)"""

    concept: Concept
    entity: Individual


@dataclass(frozen=True, slots=True)
class ValueInstance(Assertion):
    """Length(1,85m): the value belongs to the dtype."""

    range: Concept
    value: Value


@dataclass(frozen=True, slots=True)
class Relation(Assertion):
    """r(a, b), or age(a, 42)"""

    property: Property
    subject: Individual
    object: Node


@dataclass(frozen=True, slots=True)
class NegativeRelation(Assertion):
    """¬r(a, b)"""

    property: Property
    subject: Individual
    object: Node


@dataclass(frozen=True, slots=True)
class Same(OverOperands, Assertion):
    """a = b"""

    operands: tuple[Individual, ...]


@dataclass(frozen=True, slots=True)
class Different(Pairwise, Assertion):
    """a ≠ b, pairwise"""

    operands: tuple[Individual, ...]


# SWRL


@dataclass(frozen=True, slots=True)
class BuiltIn(Assertion):
    """An atom such as swrlb:greaterThan(?age, 17); it stands only in rules."""

    function: Iri
    arguments: tuple[Expression, ...]


@dataclass(frozen=True, slots=True)
class Rule(Axiom):
    body: tuple[Assertion, ...]
    head: tuple[Assertion, ...]

    def __post_init__(self) -> None:
        unorder(self, "body", "head")


# No logical meaning

Resource: TypeAlias = Iri | Anonymous


@dataclass(frozen=True, slots=True)
class Declaration(Remark):
    name: Name


@dataclass(frozen=True, slots=True)
class Note(Remark):
    """An OWL annotation assertion."""

    property: AnnotationProperty
    subject: Resource
    object: Resource | Value


@dataclass(frozen=True, slots=True)
class SubAnnotation(Remark):
    sub: AnnotationProperty
    sup: AnnotationProperty


@dataclass(frozen=True, slots=True)
class AnnotationDomain(Remark):
    property: AnnotationProperty
    domain: Iri


@dataclass(frozen=True, slots=True)
class AnnotationRange(Remark):
    property: AnnotationProperty
    range: Iri


@dataclass(frozen=True, slots=True)
class Triple(Remark):
    """An RDF triple that maps to nothing in OWL, carried along as it is."""

    subject: Resource
    predicate: Iri
    object: Resource | Value


@dataclass(frozen=True, slots=True)
class Annotation(Expression):
    """Said about a statement, an ontology or another annotation."""

    property: AnnotationProperty
    value: Resource | Value
    annotations: tuple["Annotation", ...] = ()

    def __post_init__(self) -> None:
        unorder(self, "annotations")


@dataclass(slots=True, unsafe_hash=True)  # never changed, but a frozen one takes thrice as long to make
class Told:
    """A statement with what travels beside it."""

    statement: Statement
    annotations: tuple[Annotation, ...] = Unordered()
    source: Source | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        if type(self.annotations) is not Unordered:
            self.annotations = Unordered(self.annotations)


# Every kind of statement. A new one is added here, and mypy then points at each `match` that lacks it (see `sealed`).

AxiomKind: TypeAlias = (
    Inclusion
    | Equivalence
    | Disjointness
    | DisjointUnion
    | Key
    | DtypeDefinition
    | Link
    | Domain
    | Range
    | SubProperty
    | Chain
    | EquivalentProperties
    | DisjointProperties
    | InverseProperties
    | Characteristic
    | Rule
)
AssertionKind: TypeAlias = Instance | ValueInstance | Relation | NegativeRelation | Same | Different | BuiltIn
RemarkKind: TypeAlias = Declaration | Note | SubAnnotation | AnnotationDomain | AnnotationRange | Triple
StatementKind: TypeAlias = AxiomKind | AssertionKind | RemarkKind
