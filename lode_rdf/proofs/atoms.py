"""Assertions as a proof uses them: about entities, values, and the witnesses that stand for either."""

from collections.abc import Iterable
from typing import Any

from lode_rdf.logic import statements as s
from lode_rdf.logic.concepts import AtLeast, AtMost, Exactly, conjuncts
from lode_rdf.logic.names import Attribute, Concept, Entity, Inverse, Node, Property, Value

_NAMESPACE = "urn:lode-rdf:proof#"


class Witness(Entity):
    """The x of a proof: some entity, which may have no name, and may be any of those that have one."""

    __slots__ = ()

    @classmethod
    def called(cls, word: object) -> "Witness":
        return cls(f"{_NAMESPACE}{word}")


class NamedWitness(Witness):
    """Some entity that has a name, so that keys and rules apply to it."""

    __slots__ = ()


class ValueWitness(Witness):
    """Some value."""

    __slots__ = ()


def is_value(node: Node) -> bool:
    return isinstance(node, Value | ValueWitness)


def is_name(node: Node) -> bool:
    """Whether it is one of the knowledge base's own names, which may be taken to be unique."""
    return isinstance(node, Entity) and not isinstance(node, Witness)


def can_stand_for(variable: Node, node: Node) -> bool:
    if isinstance(variable, NamedWitness):
        return is_name(node) or isinstance(node, NamedWitness)
    return is_value(variable) == is_value(node)


def successor_kind(prop: Property) -> type[Witness]:
    return ValueWitness if isinstance(prop, Attribute) else Witness


def member(concept: Concept, node: Any) -> s.Assertion:
    return s.ValueInstance(concept, node) if is_value(node) else s.Instance(concept, node)


def link(prop: Property, subject: Any, target: Any) -> s.Relation:
    """Always over a named property."""
    return (
        s.Relation(prop.property, target, subject) if isinstance(prop, Inverse) else s.Relation(prop, subject, target)
    )


def same(*nodes: Any) -> s.Same:
    return s.Same(nodes)


def different(*nodes: Any) -> s.Different:
    return s.Different(nodes)


def factors(concept: Concept) -> list[Concept]:
    """Its conjuncts, where `=n` counts as `≥n ⊓ ≤n`."""
    if isinstance(concept, Exactly):
        return [kind(concept.count, concept.property, concept.filler) for kind in (AtLeast, AtMost)]
    return conjuncts(concept)


def terms(atom: s.Statement | None) -> tuple[Any, ...]:
    """What an assertion is about. The nominals inside a concept do not count."""
    match atom:
        case s.Instance(_, node) | s.ValueInstance(_, node):
            return (node,)
        case s.Relation(_, subject, target) | s.NegativeRelation(_, subject, target):
            return subject, target
        case s.Same(nodes) | s.Different(nodes) | s.BuiltIn(_, nodes):
            return tuple(nodes)
    return ()


def with_terms(atom: s.Assertion, nodes: Iterable[Any]) -> s.Assertion:
    """The same thing, said of others."""
    match atom:
        case s.Instance(concept) | s.ValueInstance(concept):
            return type(atom)(concept, *nodes)
        case s.Relation(prop) | s.NegativeRelation(prop):
            return type(atom)(prop, *nodes)
        case s.BuiltIn(function):
            return s.BuiltIn(function, tuple(nodes))
    return same(*nodes) if isinstance(atom, s.Same) else different(*nodes)


def bound(atom: s.Assertion, binding: dict[Node, Node]) -> s.Assertion:
    return with_terms(atom, [binding.get(term, term) for term in terms(atom)])
