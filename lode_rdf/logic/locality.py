"""Syntactic locality (Cuenca Grau, Horrocks, Kazakov and Sattler, 2008): the statements that can matter to some names.

A statement is ⊥-local if it holds once every other name is taken to be empty, and ⊤-local if it holds once every other
name is taken to hold everything. A module is what is not local. It has every justification of what follows about
those names.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence, Set
from dataclasses import dataclass
from typing import assert_never

from lode_rdf.logic import concepts as c
from lode_rdf.logic import statements as s
from lode_rdf.logic.core import CoreForm, Premise
from lode_rdf.logic.names import BOTTOM, BUILT_IN, DATA, TOP, Concept, Dtype, Etype, Name, Property, named
from lode_rdf.logic.sealed import sealed


def module(premises: Sequence[Premise], names: Iterable[Name]) -> list[Premise]:
    """The ⊤⊥*-module, which is the smallest kind: the other two in turn, until neither drops anything."""
    names, kept = list(names), list(premises)
    while len(smaller := Modules(Modules(kept).of(names), top=True).of(names)) < len(kept):
        kept = smaller
    return kept


class Modules:
    """⊥-modules, which keep all that is above their names, or with `top` ⊤-modules, which keep all that is below.

    The index takes linear time to build. After that a module costs only a look at the premises that share its names.
    """

    def __init__(self, premises: Sequence[Premise], *, top: bool = False) -> None:
        self._premises, self._top = premises, top
        self._using: defaultdict[Name, list[int]] = defaultdict(list)
        for index, premise in enumerate(premises):
            for name in premise.names:
                self._using[name].append(index)
        is_local = _Locality(BUILT_IN, top).is_local
        self._never_local = {index for index, each in enumerate(premises) if not all(map(is_local, each.forms))}

    def of(self, names: Iterable[Name]) -> list[Premise]:
        """In the order of the premises."""
        kept, known = set(self._never_local), set[Name](BUILT_IN)
        is_local = _Locality(known, self._top).is_local
        new = {*names, *(name for index in kept for name in self._premises[index].names)}
        while new := new - known:
            known |= new
            touched = {index for name in new for index in self._using.get(name, ()) if index not in kept}
            added = [index for index in touched if not all(map(is_local, self._premises[index].forms))]
            kept.update(added)
            new = {name for index in added for name in self._premises[index].names}
        return [self._premises[index] for index in sorted(kept)]


@dataclass(frozen=True)
class _Locality:
    """Takes every name that is not `known` to be `full`, or else empty.

    An extent is True for everything, False for nothing, and None where it depends on the known names.
    """

    known: Set[Name]
    full: bool

    def is_local(self, form: CoreForm) -> bool:
        match form:
            case s.Inclusion(sub, sup):
                return self._extent(sub) is False or self._extent(sup) is True
            case s.Disjointness(concepts):
                return sum(self._extent(each) is not False for each in concepts) <= 1
            case s.SubProperty(sub, sup):
                return self._links(sub) is False or self._links(sup) is True
            case s.Chain(steps, sup):
                return False in map(self._links, steps) or self._links(sup) is True
            case s.DisjointProperties(properties):
                return sum(self._links(each) is not False for each in properties) <= 1
            case s.Key(concept, properties):
                return self._extent(concept) is False or False in map(self._links, properties)
            case s.Rule(body):
                return False in map(self._truth, body)
            case s.Instance() | s.Relation():
                return self._truth(form) is True
            case s.NegativeRelation(prop):
                return self._links(prop) is False
            case s.DtypeDefinition() | s.ValueInstance() | s.Same() | s.Different():
                return False
        assert_never(form)

    def _truth(self, atom: s.Assertion) -> bool | None:
        if isinstance(atom, s.Instance):
            return self._extent(atom.concept)
        return self._links(atom.property) if isinstance(atom, s.Relation) else None

    def _links(self, prop: Property) -> bool | None:
        return None if named(prop) in self.known else self.full

    def _extent(self, concept: Concept) -> bool | None:
        match kind := sealed(concept):
            case Etype():
                return {TOP: True, BOTTOM: False}.get(kind) if kind in self.known else self.full
            case Dtype() | c.Restricted() | c.OneOf():
                return True if kind == DATA else None
            case c.Not(operand):
                return _flipped(self._extent(operand))
            case c.And(operands) | c.Or(operands):
                extents, decisive = set(map(self._extent, operands)), isinstance(kind, c.Or)
                return decisive if decisive in extents else None if None in extents else not decisive
            case c.Some(prop, filler):
                return self._at_least(1, prop, self._extent(filler))
            case c.Only(prop, filler):
                return _flipped(self._at_least(1, prop, _flipped(self._extent(filler))))
            case c.HasValue(prop) | c.HasSelf(prop):
                return self._links(prop)
            case c.AtLeast(count, prop, filler):
                return self._at_least(count, prop, self._extent(filler))
            case c.AtMost(count, prop, filler):
                return _flipped(self._at_least(count + 1, prop, self._extent(filler)))
            case c.Exactly(count, prop, filler):
                return self._extent(c.And((c.AtLeast(count, prop, filler), c.AtMost(count, prop, filler))))
        assert_never(kind)

    def _at_least(self, count: int, prop: Property, filler: bool | None) -> bool | None:
        if count == 0:
            return True
        if filler is False or self._links(prop) is False:
            return False
        return True if count == 1 and filler and self._links(prop) else None


def _flipped(extent: bool | None) -> bool | None:
    return None if extent is None else not extent
