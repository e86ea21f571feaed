"""From core forms to the normal form, by naming the parts of concepts.

What is outside Horn-SRIQ becomes a gap: an axiom which derives INCOMPLETE of everything that could break it. The
contexts describe a least model, a tree with no entity in it. If the root of one is not INCOMPLETE, nothing in that tree
breaks any statement, so beside any model of the knowledge base it is a counterexample to all that was not derived.
A statement outside an etype's ⊥-locality module is broken by nothing in its tree, so only the module can leave a gap.
"""

from collections.abc import Sequence
from itertools import combinations
from typing import assert_never

from lode_rdf.horn.attributes import Attributes
from lode_rdf.horn.axioms import NOTHING, THING, Atom, Axioms, Limit
from lode_rdf.logic import concepts as c
from lode_rdf.logic import statements as s
from lode_rdf.logic.core import CoreForm, Provenance
from lode_rdf.logic.expression import Expression, walk
from lode_rdf.logic.names import (
    BOTTOM,
    DATA,
    TOP,
    UNIVERSAL,
    Attribute,
    Concept,
    Dtype,
    Etype,
    Node,
    ObjectProperty,
    Role,
    anything,
)
from lode_rdf.logic.normal import nnf
from lode_rdf.logic.sealed import sealed


def is_el(part: Expression) -> bool:
    """Whether an inclusion or a concept has only etypes, ⊓, and ∃ over a property other than the universal one."""
    if type(part) is s.Inclusion:
        return (type(part.sub) is Etype or is_el(part.sub)) and (type(part.sup) is Etype or is_el(part.sup))
    if type(part) is c.Some:
        return type(part.property) is ObjectProperty and part.property.iri != UNIVERSAL.iri and is_el(part.filler)
    return all(map(is_el, part.operands)) if type(part) is c.And else type(part) is Etype


class Normalizer:
    """It leaves to `abox` the assertions, other than making atoms for their concepts."""

    def __init__(self, axioms: Axioms) -> None:
        self.axioms = axioms
        self.attributes = Attributes(axioms, self._gap)
        self.etypes: dict[str, Atom] = {TOP.iri: THING, BOTTOM.iri: NOTHING}  # by IRI
        self.nominals: dict[Node, Atom] = {}
        self.entity = axioms.fresh()  # of whatever keys and rules apply to
        self.told: Provenance = ()  # what a new gap is put down to
        self._below: dict[Concept, Atom] = {}

    def add_el(self, form: s.Inclusion) -> None:
        self._include(form.sub, form.sup)

    def add(self, form: CoreForm, told: Provenance) -> None:
        self.told = told
        if UNIVERSAL in walk(form):  # no tree then stands apart from the rest of a model
            self.axioms.add_inclusion(THING, self._gap())
        match form:
            case s.Inclusion(sub, sup):
                self._include(sub, sup)
            case s.Disjointness(concepts):
                self._separate(concepts)
            case s.DisjointProperties(properties):
                self._separate_properties(properties)
            case s.Key(concept, properties):
                linked = (c.Some(prop, anything(prop)) for prop in properties)
                self._doubt(self.entity, c.Not(c.And((concept, *linked))))
            case s.Rule(body):
                self._doubt(self.entity, c.Not(next(filter(None, map(_said_of_subject, body)), TOP)))
            case s.SubProperty() | s.Chain() | s.DtypeDefinition():
                pass  # the RBox has the first two, and every use of a defined dtype is a gap
            case s.Instance() | s.ValueInstance() | s.Relation() | s.NegativeRelation() | s.Same() | s.Different():
                pass
            case _:
                assert_never(form)

    def atom(self, etype: Etype) -> Atom:
        if (atom := self.etypes.get(etype.iri)) is None:
            atom = self.etypes[etype.iri] = self.axioms.fresh()
        return atom

    def below(self, concept: Concept) -> Atom:
        """An atom that implies the concept."""
        if type(concept) is Etype:
            return self.atom(concept)
        if (atom := self._below.get(concept)) is None:
            self._require(atom := self.axioms.fresh(), concept)
            self._below[concept] = atom
        return atom

    def condition(self, concept: Concept) -> Atom | None:
        """An atom that is derived of just what is in the concept, if it may stand on the left of a Horn axiom."""
        match kind := sealed(concept):
            case Etype():
                return self.atom(kind)
            case c.Some(Attribute() as attribute, values):
                return self.attributes.having(attribute) if values == DATA else None
            case c.Some(role, filler):
                assert not isinstance(role, Attribute)
                return None if (atom := self.condition(filler)) is None else self.axioms.some(role, atom)
            case c.And(operands) | c.Or(operands):
                joined = self.axioms.all_of if isinstance(kind, c.And) else self.axioms.any_of
                return None if (atoms := self._conditions(operands)) is None else joined(atoms)
            case c.OneOf(members):
                return self.axioms.any_of([*map(self.nominal, members)])
            case c.HasSelf(role):
                return self.axioms.loop(role)
            case c.AtLeast(count, prop, filler):
                return None if count > 1 else self.condition(c.Some(prop, filler) if count else TOP)
            case c.Not() | c.HasValue():
                return None if isinstance(plainer := nnf(kind), c.Not) else self.condition(plainer)
            case c.Only() | c.AtMost() | c.Exactly() | Dtype() | c.Restricted():
                return None
        assert_never(kind)

    def nominal(self, individual: Node) -> Atom:
        if individual not in self.nominals:
            self.nominals[individual] = self.axioms.fresh()
        return self.nominals[individual]

    def _conditions(self, concepts: Sequence[Concept]) -> list[Atom] | None:
        atoms = [atom for atom in map(self.condition, concepts) if atom is not None]
        return atoms if len(atoms) == len(concepts) else None

    def _include(self, sub: Concept, sup: Concept) -> None:
        if type(sub) is Etype:
            self._require(self.atom(sub), sup)
        elif type(sub) is c.Or:
            for each in sub.operands:
                self._include(each, sup)
        elif (atoms := self._conditions(sub.operands if type(sub) is c.And else [sub])) is None:
            self._require(THING, c.Or((c.Not(sub), sup)))
        elif type(sup) is Etype and atoms:
            self.axioms.add_conjunction(atoms, self.atom(sup))
        else:
            self._require(self.axioms.all_of(atoms), sup)

    def _require(self, premise: Atom, concept: Concept) -> None:
        """premise ⊑ concept"""
        match kind := sealed(concept):
            case Etype():
                self.axioms.add_inclusion(premise, self.atom(kind))
            case c.And(operands):
                for each in operands:
                    self._require(premise, each)
            case c.Some(prop, filler):
                if isinstance(prop, Attribute):
                    self.attributes.add_some(premise, prop, filler)
                else:
                    self.axioms.add_existential(premise, prop, self.below(filler))
            case c.Only(prop, filler):
                if isinstance(prop, Attribute):
                    self.attributes.add_only(premise, prop, filler)
                else:
                    self.axioms.add_universal(premise, prop, self.below(filler))
            case c.Not(operand):
                if (atom := self.condition(operand)) is not None:
                    self.axioms.add_conjunction((premise, atom), NOTHING)
                else:
                    (self._doubt if isinstance(plainer := nnf(kind), c.Not) else self._require)(premise, plainer)
            case c.Or():
                self._require_either(premise, c.disjuncts(nnf(kind)))
            case c.AtLeast():
                self._require_at_least(premise, kind)
            case c.AtMost():
                self._require_at_most(premise, kind)
            case c.Exactly() | c.HasValue():
                self._require(premise, nnf(kind))
            case c.OneOf() | c.HasSelf():
                self._doubt(premise, kind)
                self.axioms.add_inclusion(premise, self.condition(kind) or THING)
            case Dtype() | c.Restricted():
                self._doubt(premise, kind)
            case _:
                assert_never(kind)

    def _require_either(self, premise: Atom, options: list[Concept]) -> None:
        """It is Horn if all options but one are negations of conditions."""
        denials = {option: self.condition(c.Not(option)) for option in options}
        premise = self.axioms.all_of([premise, *(atom for atom in denials.values() if atom is not None)])
        if len(rest := [option for option, atom in denials.items() if atom is None]) > 1:
            self._doubt(premise, c.Or(tuple(rest)))
        else:
            self._require(premise, rest[0] if rest else BOTTOM)

    def _require_at_least(self, premise: Atom, restriction: c.AtLeast) -> None:
        """Beside ≤1, two successors that cannot be one do all that more would."""
        count, prop, filler = restriction.count, restriction.property, restriction.filler
        if count == 0:
            return
        if count == 1 or isinstance(prop, Attribute):
            self._require(premise, c.Some(prop, filler))
            if count > 1:
                self._doubt(premise, restriction)
            return
        self.axioms.add_disjointness(marks := [self.axioms.fresh(), self.axioms.fresh()])
        for mark in marks:
            self.axioms.add_inclusion(mark, self.below(filler))
            self.axioms.add_existential(premise, prop, mark)

    def _require_at_most(self, premise: Atom, restriction: c.AtMost) -> None:
        count, prop, filler = restriction.count, restriction.property, restriction.filler
        if count == 0:
            self._require(premise, c.Not(c.Some(prop, filler)) if filler == DATA else c.Only(prop, c.Not(filler)))
        elif isinstance(prop, Attribute):
            self.attributes.add_limit(premise, prop)
        elif count > 1 or prop in self.axioms.reflexive or (counted := self.condition(filler)) is None:
            self._doubt(premise, restriction)
        else:
            self.axioms.add_limit(Limit(premise, prop, counted, self.told))

    def _separate(self, concepts: Sequence[Concept]) -> None:
        conditions = {concept: self.condition(concept) for concept in concepts}
        self.axioms.add_disjointness([atom for atom in conditions.values() if atom is not None])
        for pair in combinations(concepts, 2) if None in conditions.values() else ():
            if None in map(conditions.get, pair):
                self._include(c.And(pair), BOTTOM)

    def _separate_properties(self, properties: Sequence[Role | Attribute]) -> None:
        self.axioms.disjoint_roles.append(frozenset(properties))
        if isinstance(properties[0], Attribute):
            for pair in combinations(properties, 2):
                self.axioms.add_conjunction([*map(self.attributes.having, pair)], self._gap())
        else:
            self.axioms.add_disjointness([*map(self.axioms.loop, properties)])

    def _doubt(self, premise: Atom, concept: Concept) -> None:
        """A gap for premise ⊑ concept."""
        outside = self.condition(_widened(nnf(concept, negated=True)))
        assert outside is not None
        self.axioms.add_conjunction((premise, outside), self._gap())

    def _gap(self) -> Atom:
        return self.axioms.gap(self.told)


def _widened(concept: Concept) -> Concept:
    """A condition that includes a concept in negation normal form."""
    match concept:
        case c.And(operands) | c.Or(operands):
            return type(concept)(tuple(map(_widened, operands)))
        case c.AtLeast(0):
            return TOP
        case c.Some(prop, filler) | c.AtLeast(_, prop, filler):
            return c.Some(prop, DATA if isinstance(prop, Attribute) else _widened(filler))
    return concept if isinstance(concept, Etype | c.OneOf | c.HasSelf) else TOP


def _said_of_subject(atom: s.Assertion) -> Concept | None:
    """What some entity must be in for an atom of a rule to hold."""
    match atom:
        case s.Instance(concept):
            return concept
        case s.Relation(prop):
            return c.Some(prop, anything(prop))
    return None
