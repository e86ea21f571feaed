"""What the calculus decides about one knowledge base, and what it leaves open."""

from collections.abc import Collection, Iterable, Sequence
from itertools import chain
from typing import Any

from lode_rdf.horn.abox import ABox
from lode_rdf.horn.axioms import INCOMPLETE, NOTHING, THING, Atom, Axioms
from lode_rdf.horn.normalization import Normalizer, is_el
from lode_rdf.horn.reduction import Placement, Reduction
from lode_rdf.horn.saturation import Saturation
from lode_rdf.logic.core import CoreForm, Lowered, lowered
from lode_rdf.logic.expression import walk
from lode_rdf.logic.global_restrictions import GlobalRestrictions
from lode_rdf.logic.names import (
    BOTTOM,
    BUILT_IN,
    EMPTY_ATTRIBUTE,
    EMPTY_PROPERTY,
    LODE,
    Attribute,
    Concept,
    Entity,
    Etype,
    Individual,
    Name,
    ObjectProperty,
)
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.rbox import RBox
from lode_rdf.logic.statements import Assertion, Chain
from lode_rdf.support.deadline import Deadline
from lode_rdf.support.lazy import lazy

MARK = Etype(LODE + "marked")  # of which nothing is told


class Classifier:
    """Each result is kept. All but `abox` take the knowledge base to be consistent. It is for one thread at a time."""

    def __init__(self, ontology: Ontology, *, unique_names: bool, deadline: Deadline) -> None:
        """It refuses what is outside OWL 2 DL. The deadline is that of the call in progress."""
        self.ontology, self.unique_names, self.deadline = ontology, unique_names, deadline
        self.beyond_el: list[Lowered] = []
        inclusions: list[Any] = []
        for each in lowered(deadline.watched(chain(ontology.axioms(), ontology.compound_assertions()))):
            if is_el(each.form):
                inclusions.append(each.form)
            else:
                self.beyond_el.append(each)
        rbox = RBox(self.beyond_el)
        self.restrictions = GlobalRestrictions(rbox, ontology.sources)
        self.restrictions.check_told(self.beyond_el)

        reflexive = [form.sup for form, _ in self.beyond_el if isinstance(form, Chain) and not form.steps]
        self._normalizer = Normalizer(Axioms(rbox, reflexive))
        for inclusion in deadline.watched(inclusions):
            self._normalizer.add_el(inclusion)
        for form, told in deadline.watched(self.beyond_el):
            self._normalizer.add(form, told)

    @lazy
    def abox(self) -> ABox:
        return self.abox_with([])

    def abox_with(self, supposed: Sequence[CoreForm]) -> ABox:
        assertions = [each for each in self.beyond_el if isinstance(each.form, Assertion)]
        mentioned = (part for each in supposed for part in walk(each) if isinstance(part, Entity))
        return ABox(
            self._normalizer,
            [*dict.fromkeys([*self._individuals, *mentioned])],
            self.ontology.facts,
            [*assertions, *lowered(supposed)],
            unique_names=self.unique_names,
            deadline=self.deadline,
        )

    def is_satisfiable(self, concept: Concept) -> bool | None:
        self._normalizer.told = ()
        atom = self._normalizer.below(concept)
        subsumers = self._saturated([atom])[0][atom]
        return False if NOTHING in subsumers else None if INCOMPLETE in subsumers else True

    @property
    def etypes(self) -> Placement:
        return self._etypes[0]

    @lazy
    def roles(self) -> Placement:
        """r is below s just if ∃r.A is below ∃s.A, for an A of which nothing is told."""
        axioms, mark = self._normalizer.axioms, self._normalizer.atom(MARK)
        names = {axioms.some(role, mark): role for role in self.names(ObjectProperty)}
        for atom, role in names.items():
            axioms.add_existential(atom, role, mark)
        subsumers, saturation = self._saturated(names)
        return _with_gaps(Reduction(names, subsumers).placement(EMPTY_PROPERTY), saturation)

    @lazy
    def attributes(self) -> Placement:
        """Only the told ones are above an attribute, unless a value in it calls for a value in another."""
        having, above = self._normalizer.attributes.having, self._normalizer.axioms.rbox.hierarchy.above
        names = {having(attribute): attribute for attribute in self.names(Attribute)}
        derived, saturation = self._saturated(names)
        subsumers: dict[Atom, Collection[Atom]] = {
            atom: (NOTHING,) if NOTHING in derived[atom] else {*map(having, above(name))}
            for atom, name in names.items()
        }
        placement = Reduction(names, subsumers).placement(EMPTY_ATTRIBUTE)
        telling = {*names, INCOMPLETE}
        placement.undecided = [
            name
            for atom, name in names.items()
            if name in placement.parents and telling.intersection(derived[atom]) != subsumers[atom]
        ]
        return _with_gaps(placement, saturation)

    @lazy
    def entities(self) -> Placement:
        abox, reduction = self.abox, self._etypes[1]
        etypes = {context: reduction.most_specific(context.subsumers) for context in set(abox.contexts)}
        places = zip(abox.groups, abox.contexts, strict=True)
        parents: dict[Name, list[Name]] = {
            each: etypes[context] for group, context in places for each in group if isinstance(each, Entity)
        }
        placement = Placement(parents, [[*group] for group in abox.synonyms])
        if not abox.is_consistent:
            placement.undecided, placement.gaps = [*parents], abox.gaps()
        return placement

    def names(self, kind: type[Name]) -> list[Any]:
        return [name for name in self._schema_names if type(name) is kind and name not in BUILT_IN]

    @lazy
    def _etypes(self) -> tuple[Placement, Reduction]:
        names = {self._normalizer.atom(etype): etype for etype in self.names(Etype)}
        subsumers, saturation = self._saturated([THING, *names])
        reduction = Reduction(names, subsumers)
        return _with_gaps(reduction.placement(BOTTOM, subsumers[THING]), saturation), reduction

    @lazy
    def _schema_names(self) -> list[Name]:
        return self.ontology.schema_names()

    @lazy
    def _individuals(self) -> list[Individual]:
        return self.ontology.individuals()

    def _saturated(self, atoms: Iterable[Atom]) -> tuple[dict[Atom, Collection[Atom]], Saturation]:
        saturation, listed = Saturation(self._normalizer.axioms, self.deadline), list(atoms)
        contexts = saturation.of_atoms(listed)
        return {atom: context.subsumers for atom, context in zip(listed, contexts, strict=True)}, saturation


def _with_gaps(placement: Placement, saturation: Saturation) -> Placement:
    if placement.undecided:
        placement.gaps = saturation.gaps()
    return placement
