"""The small integers that rules are written in: a label for each concept, and a role for each property's direction."""

from enum import Enum, auto
from itertools import count
from typing import TypeAlias

from lode_rdf.logic.expression import Expression, Unordered
from lode_rdf.logic.names import BOTTOM, TOP, Anonymous, Attribute, Concept, Entity, Inverse, Node, Property

Label: TypeAlias = int
RoleId: TypeAlias = int  # even for a property, and the next odd number for its inverse

EVERYTHING: Label = 0
NOTHING: Label = 1


class Stance(Enum):
    """Why a node carries a concept. One concept has a label for each stance that it is used in."""

    HOLDS = auto()
    UNPACKED = auto()  # the course's expansion is unpacking it, so each ∃ in it gets a successor of its own
    ASKED = auto()  # it is part of a question, so nothing that was told depends on it


class Symbols:
    def __init__(self) -> None:
        self.concepts: dict[Label, Concept] = {}  # of the labels that have one
        self.stances: list[Stance] = []
        self._labels: dict[tuple[Concept, Stance], Label] = {}
        self.properties: dict[RoleId, Property] = {}  # of the roles that have one, inverses too
        self._role_ids = count(step=2)
        self.roles: dict[Property, RoleId] = {}  # of the named properties
        self.label(TOP)
        self.label(BOTTOM)

    def label(self, concept: Concept, stance: Stance = Stance.HOLDS) -> Label:
        label = self._labels.setdefault((concept, stance), len(self.stances))
        if label == len(self.stances):
            self.concepts[label] = concept
            self.stances.append(stance)
        return label

    def existing_label(self, concept: Concept) -> Label | None:
        return self._labels.get((concept, Stance.HOLDS))

    def unnamed_label(self) -> Label:
        self.stances.append(Stance.HOLDS)
        return len(self.stances) - 1

    def role(self, prop: Property) -> RoleId:
        if isinstance(prop, Inverse):
            return flipped(self.role(prop.property))
        if prop not in self.roles:
            role = self.roles[prop] = self.unnamed_role()
            self.properties[role] = prop
            self.properties[flipped(role)] = prop if isinstance(prop, Attribute) else Inverse(prop)
        return self.roles[prop]

    def unnamed_role(self) -> RoleId:
        return next(self._role_ids)


def flipped(role: RoleId) -> RoleId:
    return role ^ 1


def is_inverse(role: RoleId) -> bool:
    return bool(role & 1)


def canonical(part: object) -> str:
    """A text to sort by, which does not depend on the order that operands were written in."""
    if isinstance(part, Expression):
        return f"{type(part).__name__}({canonical(tuple(getattr(part, field) for field in part.__match_args__))})"
    if isinstance(part, tuple):
        texts = map(canonical, part)
        return " ".join(sorted(texts) if isinstance(part, Unordered) else texts)
    return str(part)


def names_first(node: Node) -> tuple[int, str, int]:
    """A key that sorts named entities by IRI, then anonymous ones by number, then values."""
    if isinstance(node, Entity):
        return 0, node.iri, 0
    return (1, "", node.number) if isinstance(node, Anonymous) else (2, canonical(node), 0)
