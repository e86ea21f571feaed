"""Takes chains and transitivity out of a knowledge base, and puts what they do into its concepts.

Both engines get about one in a hundred sets of such axioms wrong, so they never see any. The method is Simančík's:
where ∀r.C must hold, a fresh etype stands for each state of r's automaton, and plain ∀s make its transitions.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import assert_never

from lode_rdf.logic import concepts as c
from lode_rdf.logic import statements as s
from lode_rdf.logic.core import CoreForm
from lode_rdf.logic.names import BOTTOM, TOP, Attribute, Concept, Dtype, Etype, Property, Role, Value, inverse, names_in
from lode_rdf.logic.rbox import RBox, State
from lode_rdf.logic.sealed import sealed
from lode_rdf.reasoner.encoding.fresh import FreshNames


class Chains:
    """For a regular RBox, which `global_restrictions` has made sure of."""

    def __init__(self, rbox: RBox) -> None:
        self._rbox = rbox
        self._etypes = FreshNames(Etype, "path")
        self._needed: list[tuple[Role, Concept]] = []

    def eliminated(self, form: CoreForm, defined: set[object]) -> Iterator[CoreForm]:
        """`defined` collects the ∀s whose states have their axioms, for the forms that are sent together."""
        if not self._rbox.composite or self._rbox.composite.isdisjoint(names_in(form)):
            yield form
            return
        yield from self._form(form)
        while self._needed:
            if (universal := self._needed.pop()) not in defined:
                defined.add(universal)
                yield from self._definition(*universal)

    def _form(self, form: CoreForm) -> list[CoreForm]:
        match form:
            case s.Chain(steps):
                return [] if steps else [form]
            case s.Inclusion(sub, c.Only(role, filler)) if sub == TOP and not isinstance(role, Attribute):
                return self._form(s.Inclusion(c.Some(inverse(role), TOP), filler))  # all ranges then share their states
            case s.Inclusion(sub, sup):
                return [s.Inclusion(self._concept(sub, False), self._concept(sup, True))]
            case s.Disjointness(concepts):
                return [s.Disjointness(tuple(self._concept(each, False) for each in concepts))]
            case s.Instance(concept) | s.Key(concept):
                return [replace(form, concept=self._concept(concept, isinstance(form, s.Instance)))]
            case s.Rule(body, head):
                return [s.Rule(self._atoms(body, False), self._atoms(head, True))]
            case s.NegativeRelation(role, subject, target) if not isinstance(target, Value):
                mark = self._etypes[target]
                return [s.Instance(mark, target), s.Instance(self._only(role, c.Not(mark)), subject)]
            case s.SubProperty() | s.DisjointProperties() | s.Relation() | s.NegativeRelation():
                return [form]
            case s.DtypeDefinition() | s.ValueInstance() | s.Same() | s.Different():
                return [form]
        assert_never(form)

    def _atoms(self, atoms: tuple[s.Assertion, ...], positive: bool) -> tuple[s.Assertion, ...]:
        return tuple(
            s.Instance(self._concept(atom.concept, positive), atom.entity) if isinstance(atom, s.Instance) else atom
            for atom in atoms
        )

    def _concept(self, concept: Concept, positive: bool) -> Concept:
        """A concept is in a positive place where it must hold, and in a negative one where it is a condition."""
        match kind := sealed(concept):
            case c.Not(operand):
                return c.Not(self._concept(operand, not positive))
            case c.And(operands) | c.Or(operands):
                return type(kind)(tuple(self._concept(each, positive) for each in operands))
            case c.Only(role, filler) if positive:
                return self._only(role, self._concept(filler, True))
            case c.Some(role, filler) if not positive and role in self._rbox.composite:
                return _negated(self._only(role, _negated(self._concept(filler, False))))
            case c.HasValue(role, target) if not positive and role in self._rbox.composite:
                return self._concept(c.Some(role, c.OneOf((target,))), False)
            case c.Exactly(count, prop, filler):
                return self._concept(c.And((c.AtLeast(count, prop, filler), c.AtMost(count, prop, filler))), positive)
            case c.Some() | c.Only() | c.AtLeast() | c.AtMost():
                return replace(kind, filler=self._concept(kind.filler, positive != isinstance(kind, c.AtMost)))
            case Etype() | Dtype() | c.Restricted() | c.OneOf() | c.HasValue() | c.HasSelf():
                return kind
        assert_never(kind)

    def _only(self, role: Property, filler: Concept) -> Concept:
        if isinstance(role, Attribute) or role not in self._rbox.composite or filler == TOP:
            return c.Only(role, filler)
        self._needed.append((role, filler))
        return self._states(role, filler)[State.START]

    def _states(self, role: Role, filler: Concept) -> dict[State, Concept]:
        """Negated like the filler, which keeps the engines from having to guess where they hold."""
        states: dict[State, Concept] = {state: self._etypes[role, filler, state] for state in State}
        if isinstance(filler, c.Not) or filler == BOTTOM:
            states = {state: c.Not(etype) for state, etype in states.items()}
        goes_on = filler != BOTTOM and any(each.source is State.END for each in self._rbox.automaton(role))
        return states if goes_on else states | {State.END: filler}  # with one etype fewer, more paths share the rest

    def _definition(self, role: Role, filler: Concept) -> Iterator[CoreForm]:
        states = self._states(role, filler)
        moves = [(states[State.START], (), c.Only(role, states[State.END])), (states[State.END], (), filler)]
        transitions = ((states[each.source], each.path, states[each.target]) for each in self._rbox.automaton(role))
        for here, path, there in (*moves, *transitions):
            if here != BOTTOM and (path or here != there):
                for step in reversed(path):
                    there = self._only(step, there)
                yield s.Inclusion(here, there)


def _negated(concept: Concept) -> Concept:
    return concept.operand if isinstance(concept, c.Not) else BOTTOM if concept == TOP else c.Not(concept)
