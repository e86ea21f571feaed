"""Syntactic locality (Cuenca Grau, Horrocks, Kazakov and Sattler): the statements that can matter to some names.

A statement is local if it holds once every other name is taken to be empty, or once every other name is taken to hold
everything. No minimal explanation has a local statement.
"""

from collections import defaultdict, deque
from collections.abc import Iterable, Sequence, Set
from dataclasses import dataclass

from lode_rdf.logic.concepts import And, AtLeast, AtMost, Exactly, HasSelf, HasValue, Not, Only, Or, Some
from lode_rdf.logic.names import BOTTOM, DATA, TOP, Concept, Entity, Etype, Name, Property, named, names_in
from lode_rdf.logic.normal import inclusions
from lode_rdf.logic.statements import (
    Chain,
    Characteristic,
    Disjointness,
    DisjointProperties,
    EquivalentProperties,
    Instance,
    InverseProperties,
    Key,
    NegativeRelation,
    Relation,
    Rule,
    Statement,
    SubProperty,
    Trait,
)
from lode_rdf.reasoner.encoding.translation import BUILT_IN
from lode_rdf.support.lazy import lazy

_TRUE_OF_EVERYTHING = (Trait.TRANSITIVE, Trait.SYMMETRIC, Trait.REFLEXIVE)


@dataclass(frozen=True, eq=False)
class Premise:
    """Told statements that count only together, as the ETG links of one property do, and what they say in OWL."""

    told: tuple[Statement, ...]
    plain: tuple[Statement, ...]

    @lazy
    def names(self) -> list[Name]:
        return signature(self.plain)

    @lazy
    def entities(self) -> list[Entity]:
        return [name for name in self.names if isinstance(name, Entity)]


def signature(statements: Iterable[Statement]) -> list[Name]:
    return list(dict.fromkeys(name for each in statements for name in names_in(each) if name not in BUILT_IN))


def module(premises: Sequence[Premise], names: Iterable[Name]) -> list[Premise]:
    """The premises that can matter, in their order."""
    names, kept = list(names), list(premises)
    while True:
        smaller = _non_local(_non_local(kept, names, full=False), names, full=True)
        if len(smaller) == len(kept):
            return kept
        kept = smaller


def _non_local(premises: list[Premise], names: list[Name], *, full: bool) -> list[Premise]:
    known = {*names, *BUILT_IN}
    others = _Others(known, full)
    waiting: defaultdict[Name, list[Premise]] = defaultdict(list)
    for premise in premises:
        for name in premise.names:
            waiting[name].append(premise)
    kept: set[Premise] = set()
    pending, queued = deque(premises), set(premises)
    while pending:
        queued.remove(premise := pending.popleft())
        if not all(map(others.satisfy, premise.plain)):
            kept.add(premise)
            for name in premise.names:
                known.add(name)
                woken = [each for each in waiting.pop(name, ()) if each not in kept and each not in queued]
                pending += woken
                queued.update(woken)
    return [premise for premise in premises if premise in kept]


@dataclass(frozen=True)
class _Others:
    """Takes every name that is not `known` to be `full`, or else empty."""

    known: Set[Name]
    full: bool

    def satisfy(self, statement: Statement) -> bool:
        match statement:
            case Disjointness(operands):
                return sum(self._size(each) is not False for each in operands) <= 1
            case Instance(concept):
                return self._size(concept) is True
            case Relation(prop):
                return self._links(prop) is True
            case NegativeRelation(prop):
                return self._links(prop) is False
            case SubProperty(sub, sup):
                return self._links(sub) is False or self._links(sup) is True
            case Chain(steps, sup):
                return False in map(self._links, steps) or self._links(sup) is True
            case EquivalentProperties(properties) | InverseProperties(properties):
                return None not in map(self._links, properties)
            case DisjointProperties(properties):
                return sum(self._links(each) is not False for each in properties) <= 1
            case Characteristic(trait, prop):
                holds = trait in _TRUE_OF_EVERYTHING if self.full else trait is not Trait.REFLEXIVE
                return holds and self._links(prop) is not None
            case Key(concept, properties):
                return self._size(concept) is False or False in map(self._links, properties)
            case Rule(body):
                return any(map(self._is_false, body))
        parts = inclusions(statement)
        return parts is not None and all(self._size(each.sub) is False or self._size(each.sup) for each in parts)

    def _is_false(self, atom: Statement) -> bool:
        match atom:
            case Instance(concept):
                return self._size(concept) is False
            case Relation(prop):
                return self._links(prop) is False
        return False

    def _links(self, prop: Property) -> bool | None:
        return None if named(prop) in self.known else self.full

    def _size(self, concept: Concept) -> bool | None:
        """True for everything, False for nothing, None where that depends on the known names."""
        match concept:
            case Etype() if concept not in self.known:
                return self.full
            case Etype():
                return {TOP: True, BOTTOM: False}.get(concept)
            case Not(operand):
                return _flipped(self._size(operand))
            case And(operands) | Or(operands):
                sizes, decisive = set(map(self._size, operands)), isinstance(concept, Or)
                return decisive if decisive in sizes else None if None in sizes else not decisive
            case Some(prop, filler):
                return self._at_least(1, prop, self._size(filler))
            case Only(prop, filler):
                return _flipped(self._at_least(1, prop, _flipped(self._size(filler))))
            case HasValue(prop) | HasSelf(prop):
                return self._links(prop)
            case AtLeast(count, prop, filler):
                return self._at_least(count, prop, self._size(filler))
            case AtMost(count, prop, filler):
                return _flipped(self._at_least(count + 1, prop, self._size(filler)))
            case Exactly(count, prop, filler):
                return self._size(And((AtLeast(count, prop, filler), AtMost(count, prop, filler))))
        return True if concept == DATA else None

    def _at_least(self, count: int, prop: Property, filler: bool | None) -> bool | None:
        if count == 0:
            return True
        if filler is False or self._links(prop) is False:
            return False
        return True if count == 1 and filler and self._links(prop) else None


def _flipped(size: bool | None) -> bool | None:
    return None if size is None else not size
