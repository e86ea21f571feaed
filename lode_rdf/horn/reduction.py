"""The transitive reduction: from all that is above each name to what is directly above it."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from lode_rdf.horn.axioms import INCOMPLETE, NOTHING, Atom
from lode_rdf.logic.core import Provenance
from lode_rdf.logic.names import BOTTOM, TOP, Etype, Name


@dataclass
class Placement:
    """What an `engine.hierarchy.Hierarchy` is made of. More may be above the `undecided` names, through the `gaps`."""

    parents: dict[Name, list[Name]] = field(default_factory=dict)
    groups: list[list[Name]] = field(default_factory=list)
    undecided: list[Name] = field(default_factory=list)
    gaps: list[Provenance] = field(default_factory=list)

    @property
    def unsatisfiable(self) -> set[Etype]:
        names = (name for group in self.groups if BOTTOM in group for name in group)
        return {name for name in names if isinstance(name, Etype) and name != BOTTOM}


class Reduction:
    """An atom has all the subsumers of those above it, so among any atoms one with the most subsumers is lowest."""

    def __init__(self, names: Mapping[Atom, Name], subsumers: Mapping[Atom, Collection[Atom]]) -> None:
        self._names, self._subsumers = names, subsumers
        self._telling = {*names, NOTHING, INCOMPLETE}
        sizes = [0] * (max(subsumers, default=0) + 1)
        for atom, each in subsumers.items():
            sizes[atom] = len(each)
        self._size = sizes.__getitem__
        self._groups: dict[Atom, list[Name]] = {}

    def placement(self, bottom: Name, everywhere: Collection[Atom] = ()) -> Placement:
        """The empty names are grouped with `bottom`, and those that hold `everywhere` with ⊤."""
        placement, empty = Placement(), [bottom]
        lowest: list[tuple[Name, list[Atom]]] = []
        for atom, name in self._names.items():
            above = self._telling.intersection(self._subsumers[atom])
            if NOTHING in above:
                empty.append(name)
                continue
            if INCOMPLETE in above:
                above.remove(INCOMPLETE)
                placement.undecided.append(name)
            above.remove(atom)
            found = self._lowest(above)
            if found and self._size(found[0]) == self._size(atom):
                above = self._names.keys() & self._subsumers[atom]
                alike = {each for each in above if self._size(each) == self._size(atom)}
                found = self._lowest(above - alike)
                if atom not in self._groups:
                    self._groups |= dict.fromkeys(alike, group := [*map(self._names.__getitem__, alike)])
                    placement.groups += [group] * (atom not in everywhere)
            lowest.append((name, found))
        universal = [TOP, *(self._names[atom] for atom in everywhere if atom in self._names)]
        placement.groups += (group for group in (empty, universal) if len(group) > 1)
        placement.parents = {name: self._named(atoms) for name, atoms in lowest}
        return placement

    def most_specific(self, atoms: Collection[Atom]) -> list[Name]:
        """Of the subsumers of some context, after `placement`."""
        return self._named(self._lowest(self._names.keys() & atoms))

    def _lowest(self, atoms: set[Atom]) -> list[Atom]:
        """One of each group of equivalents. It uses the set up."""
        found = []
        while atoms:
            found.append(lowest := max(atoms, key=self._size))
            atoms.difference_update(self._subsumers[lowest])
        return found

    def _named(self, atoms: list[Atom]) -> list[Name]:
        return [name for atom in atoms for name in self._groups.get(atom) or [self._names[atom]]]
