"""Why an answer is what it is in the closed world: a tree of what is true there, down to single facts."""

from collections.abc import Iterator, Mapping
from collections.abc import Set as Ids
from dataclasses import dataclass
from typing import NamedTuple

from lode_rdf.logic import statements as s
from lode_rdf.logic.answer import Question
from lode_rdf.logic.concepts import And, Cardinality, HasSelf, HasValue, Junction, Not, Only, Some, is_data_range
from lode_rdf.logic.core import core_forms
from lode_rdf.logic.names import BOTTOM, TOP, Concept, Etype, Node, Property, Value
from lode_rdf.models.definitions import Definitions
from lode_rdf.models.expanded_world import ExpandedWorld
from lode_rdf.models.verdict import AboutOneStatement
from lode_rdf.models.witnesses import witnesses
from lode_rdf.models.world import NONE

BY_THE_RULES = "follows by the rules of the full expansion"
_IN_EXPANSION = {True: "in the full expansion", False: "not in the full expansion"}
_MEETS_DEFINITION = {True: "meets its definition", False: "does not meet its definition"}


class _GroundFields(NamedTuple):
    depth: int
    statement: s.Statement
    note: str = ""


class Ground(_GroundFields, AboutOneStatement):
    """A statement that is true in the world. It supports the nearest one before it that is less deep."""

    __slots__ = ()

    def __str__(self) -> str:
        return f"{self.statement}    ({self.note})" if self.note else str(self.statement)


class _Claim(NamedTuple):
    concept: Concept
    node: Node


@dataclass(frozen=True)
class Evidence:
    """`expanded` has the members that each etype had before the definitions were applied."""

    world: ExpandedWorld
    definitions: Definitions
    expanded: Mapping[Etype, Ids[int]]

    def grounds(self, question: Question) -> Iterator[Ground]:
        """There are none where the answer is about every unit, and no single one shows it."""
        pending = [(0, self._starts(question))]
        seen: set[_Claim] = set()
        while pending:
            depth, siblings = pending[-1]
            match next(siblings, None):
                case None:
                    pending.pop()
                case _Claim(concept, node) as claim:
                    note, supports = ("as above", []) if claim in seen else self._supports(concept, node)
                    if supports:
                        seen.add(claim)
                    yield Ground(depth, self._true_form(concept, node), note)
                    pending.append((depth + 1, iter(supports)))
                case s.Relation(prop, subject, target) as link:
                    is_there = self.world.linked(prop, self.world.denoted(subject), self.world.denoted(target))
                    true_form = link if is_there else s.NegativeRelation(prop, subject, target)
                    yield Ground(depth, true_form, _IN_EXPANSION[is_there])

    def _starts(self, question: Question) -> Iterator[_Claim | s.Relation]:
        world = self.world
        if isinstance(question, Concept):
            if not is_data_range(question) and (members := world.extension(question, world.units)):
                yield _claim(question, world.nodes[min(members)])
            return
        for form in core_forms(question):
            match form:
                case s.Instance(concept, entity):
                    yield _claim(concept, entity)
                case s.Relation(prop, subject, target) | s.NegativeRelation(prop, subject, target):
                    yield s.Relation(prop, subject, target)
                case s.Inclusion(sub, sup) if witness := next(witnesses(world, form), None):
                    yield from (_claim(end, *witness) for end in (sub, sup) if end not in (TOP, BOTTOM))
                    return
                case s.Disjointness(concepts) if witness := next(witnesses(world, form), None):
                    overlapping = [each for each in concepts if self._holds(each, *witness)]
                    yield _claim(And(tuple(overlapping[:2])), *witness)
                    return

    def _supports(self, concept: Concept, node: Node) -> tuple[str, list[_Claim | s.Relation]]:
        """A note on the claim, and what settles it."""
        if isinstance(node, Value):
            return "", []
        is_true = self._holds(concept, node)
        if self._is_overruled(concept, node):
            return BY_THE_RULES, []
        match concept:
            case Etype() if concept not in (TOP, BOTTOM):
                bodies = [body for body in self.definitions.get(concept, ()) if self._holds(body, node) == is_true]
                if not bodies or self.world.denoted(node) in self.expanded.get(concept, NONE):
                    return _IN_EXPANSION[is_true], []
                deciding = bodies[:1] if is_true else bodies
                return _MEETS_DEFINITION[is_true], [claim for body in deciding for claim in self._parts(body, node)]
            case Junction():
                return "", [*self._parts(concept, node)]
            case HasValue(prop, value):
                return "", [s.Relation(prop, node, value)]
            case HasSelf(prop):
                return "", [s.Relation(prop, node, node)]
            case Some(prop, filler) | Only(prop, filler) | Cardinality(_, prop, filler):
                targets = self._targets(prop, node)
                note = {0: "no such link", 1: "1 link in all"}.get(len(targets), f"{len(targets):,} links in all")
                if isinstance(concept, Some if is_true else Only):
                    note, targets = "", [next(each for each in targets if self._holds(filler, each) == is_true)]
                return note, [part for each in targets for part in _step(s.Relation(prop, node, each), filler)]
        return "", []

    def _parts(self, concept: Concept, node: Node) -> Iterator[_Claim]:
        """The operands that settle a ⊓ or a ⊔: one if one will do. Any other concept stands for itself."""
        if not isinstance(concept, Junction) or self._is_overruled(concept, node):
            yield _claim(concept, node)
            return
        is_true = self._holds(concept, node)
        agreeing = [_claim(each, node) for each in concept.operands if self._holds(each, node) == is_true]
        yield from agreeing if isinstance(concept, And) == is_true else agreeing[:1]

    def _is_overruled(self, concept: Concept, node: Node) -> bool:
        """Whether the expansion decides it, against what the facts here suggest."""
        unit = self.world.denoted(node)
        if isinstance(concept, Etype):
            bodies = self.definitions.get(concept, ())
            met = (world.extension(body, {unit}) for body in bodies for world in (self.world.plain, self.world))
            return unit in self.world.excluded(concept) and any(met)
        return self.world.is_overruled(concept, unit)

    def _targets(self, prop: Property, node: Node) -> list[Node]:
        numbers = self.world.successors(prop).get(self.world.denoted(node), NONE)
        return [self.world.target(prop, number) for number in sorted(numbers)]

    def _holds(self, concept: Concept, node: Node) -> bool:
        return bool(self.world.extension(concept, {self.world.denoted(node)}))

    def _true_form(self, concept: Concept, node: Node) -> s.Statement:
        concept = concept if self._holds(concept, node) else Not(concept)
        return s.ValueInstance(concept, node) if isinstance(node, Value) else s.Instance(concept, node)


def _claim(concept: Concept, node: Node) -> _Claim:
    """A concept and its negation have the same grounds."""
    while isinstance(concept, Not):
        concept = concept.operand
    return _Claim(concept, node)


def _step(link: s.Relation, filler: Concept) -> list[_Claim | s.Relation]:
    return [link] if filler == TOP else [link, _claim(filler, link.object)]
