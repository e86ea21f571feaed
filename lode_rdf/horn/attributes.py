"""Attributes, as far as they need no reasoning about values.

An entity is given as few values as will do. If all that it needs in a family of attributes, those that the hierarchy
connects, is of one built-in dtype, then one value serves. Where it takes more thought than that, there is a gap.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator

from lode_rdf.horn.axioms import NOTHING, Atom, Axioms
from lode_rdf.logic.dtypes import Dtypes
from lode_rdf.logic.graphs import trails
from lode_rdf.logic.names import DATA, EMPTY_ATTRIBUTE, Concept, Dtype, Property, Value
from lode_rdf.logic.values import is_known


class Family:
    """Each atom says something of an entity's values in one family."""

    def __init__(self, axioms: Axioms) -> None:
        self.several = axioms.fresh()  # it is told more than one
        self.within: dict[Dtype, Atom] = {}  # they must be in the dtype
        self.outside: dict[Dtype, Atom] = {}  # it is told one that may not be


class Attributes:
    def __init__(self, axioms: Axioms, gap: Callable[[], Atom]) -> None:
        self._axioms, self._gap = axioms, gap
        self._having: dict[Property, Atom] = {EMPTY_ATTRIBUTE: NOTHING}
        self._families: dict[Property, Family] = {}

    def having(self, attribute: Property) -> Atom:
        """∃attribute.Data"""
        if attribute not in self._having:
            hierarchy = self._axioms.rbox.hierarchy
            new = {each: self._axioms.fresh() for each in hierarchy.above(attribute) if each not in self._having}
            for each, atom in new.items():
                for parent in hierarchy.parents.get(each, ()):
                    self._axioms.add_inclusion(atom, new.get(parent) or self._having[parent])
            self._having |= new
        return self._having[attribute]

    def had(self, atoms: Iterable[Atom]) -> set[Property]:
        """The attributes in which something has a value."""
        atoms = set(atoms)
        return {attribute for attribute, atom in self._having.items() if atom in atoms}

    def add_some(self, premise: Atom, attribute: Property, values: Concept) -> None:
        self._axioms.add_inclusion(premise, self.having(attribute))
        self.add_only(premise, attribute, values)

    def add_only(self, premise: Atom, attribute: Property, values: Concept) -> None:
        if values != DATA:
            is_plain = isinstance(values, Dtype) and is_known(values.iri)
            within = self._within(attribute, values) if is_plain and isinstance(values, Dtype) else self._gap()
            self._axioms.add_conjunction((premise, self.having(attribute)), within)

    def add_limit(self, premise: Atom, attribute: Property) -> None:
        """≤n, for an n of 1 or more."""
        self._axioms.add_conjunction((premise, self._family(attribute).several), self._gap())

    def told(self, values: Iterable[tuple[Property, int, Value]]) -> Iterator[tuple[int, Atom]]:
        """What holds of each subject that has these values."""
        counts: defaultdict[Family, Counter[int]] = defaultdict(Counter)
        contains = Dtypes().contains
        for attribute, subject, value in values:
            family = self._family(attribute)
            counts[family][subject] += 1
            yield subject, self.having(attribute)
            yield from ((subject, atom) for dtype, atom in family.outside.items() if not contains(dtype, value))
        for family, subjects in counts.items():
            yield from ((subject, family.several) for subject, count in subjects.items() if count > 1)

    def _within(self, attribute: Property, dtype: Dtype) -> Atom:
        family = self._family(attribute)
        if dtype not in family.within:
            within, outside, gap = self._axioms.fresh(), self._axioms.fresh(), self._gap()
            for rival in (outside, *family.within.values()):
                self._axioms.add_conjunction((within, rival), gap)
            family.outside[dtype], family.within[dtype] = outside, within
        return family.within[dtype]

    def _family(self, attribute: Property) -> Family:
        if attribute not in self._families:
            hierarchy = self._axioms.rbox.hierarchy
            kin = trails(
                [attribute], lambda each: [*hierarchy.parents.get(each, ()), *hierarchy.children.get(each, ())]
            )
            self._families |= dict.fromkeys(kin, Family(self._axioms))
        return self._families[attribute]
