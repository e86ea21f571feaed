"""The small integers that rules are written in: a label for each concept, and a role for each property's direction."""

from enum import Enum, auto
from typing import TypeAlias

from lode_rdf.logic.expression import Expression, Unordered
from lode_rdf.logic.names import BOTTOM, TOP, Anonymous, Concept, Entity, Inverse, Node, ObjectProperty, Property

Label: TypeAlias = int
RoleId: TypeAlias = int  # even for a property, and the next odd number for its inverse

EVERYTHING: Label = 0
NOTHING: Label = 1


class Stance(Enum):
    """Why a node carries a concept. One concept has a label for each stance that it is used in."""

    HOLDS = auto()
    INSISTED = auto()  # the course's expansion is unpacking it, so each ∃ in it gets a successor of its own
    ASKED = auto()  # it is part of a question, so nothing that was told depends on it


class Symbols:
    def __init__(self) -> None:
        self.concepts: list[Concept | None] = []
        self.stances: list[Stance] = []
        self._labels: dict[tuple[Concept, Stance], Label] = {}
        self._properties: list[Property | None] = []
        self._roles: dict[Property, RoleId] = {}
        self.label(TOP)
        self.label(BOTTOM)

    def label(self, concept: Concept, stance: Stance = Stance.HOLDS) -> Label:
        label = self._labels.setdefault((concept, stance), len(self.concepts))
        if label == len(self.concepts):
            self.concepts.append(concept)
            self.stances.append(stance)
        return label

    def existing_label(self, concept: Concept) -> Label | None:
        return self._labels.get((concept, Stance.HOLDS))

    def unnamed_label(self) -> Label:
        self.concepts.append(None)
        self.stances.append(Stance.HOLDS)
        return len(self.concepts) - 1

    def role(self, prop: Property) -> RoleId:
        if isinstance(prop, Inverse):
            return flipped(self.role(prop.property))
        if prop not in self._roles:
            self._roles[prop] = self.unnamed_role()
            self._properties[-1] = prop
        return self._roles[prop]

    def unnamed_role(self) -> RoleId:
        self._properties.append(None)
        return 2 * (len(self._properties) - 1)

    def property(self, role: RoleId) -> Property | None:
        prop = self._properties[role // 2]
        return Inverse(prop) if is_inverse(role) and isinstance(prop, ObjectProperty) else prop

    def roles(self) -> dict[Property, RoleId]:
        """The role of each named property."""
        return self._roles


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
