"""Compiles concepts, in negation normal form, into rules that take them apart and rules that recognise them."""

from collections import defaultdict
from collections.abc import Collection

from lode_rdf.expansion.memory.clashes import Contradiction, TwoValues, ValueOutside
from lode_rdf.expansion.memory.firing import (
    AtMostOne,
    Conjunction,
    Existential,
    Implies,
    LinksTo,
    Loop,
    Nominal,
    Source,
    Universal,
    ValueTest,
    implied,
)
from lode_rdf.expansion.memory.inferences import Why
from lode_rdf.expansion.memory.store import Graph
from lode_rdf.expansion.results import RuleName
from lode_rdf.expansion.rules.coverage import as_implication, obstacle_at_top
from lode_rdf.expansion.rules.symbols import EVERYTHING, Label, Stance, flipped
from lode_rdf.logic.concepts import And, AtLeast, AtMost, HasSelf, Not, OneOf, Only, Or, Some, is_data_range
from lode_rdf.logic.dtypes import Dtypes
from lode_rdf.logic.names import DATA, TOP, Attribute, Concept, Etype, Name, Property, anything, names_in
from lode_rdf.logic.normal import nnf
from lode_rdf.logic.statements import DtypeDefinition, Statement, ValueInstance

_UNNAMED = Why()
_RECOGNITION = Why(RuleName.RECOGNITION)


class ConceptRules:
    """Each method returns the concept's label, and installs its rules the first time."""

    def __init__(self, graph: Graph, statements: Collection[Statement], defined: set[Etype], *, full: bool) -> None:
        self.graph = graph
        self.full = full
        self.defined = defined
        self.dtypes = Dtypes(statements)
        self._about_dtype = _by_own_dtype(statements)
        self._symbols = graph.symbols
        self._required: set[Label] = set()
        self._recognised: set[Label] = set()
        self._tested: set[tuple[Property, Label]] = set()

    def require(self, concept: Concept, stance: Stance = Stance.HOLDS) -> Label:
        """Whatever has this label gets all that the concept says."""
        if not (isinstance(concept, And | Some | Only) or concept in self.defined) or is_data_range(concept):
            stance = Stance.HOLDS
        label = self._symbols.label(concept, stance)
        if label not in self._required:
            self._required.add(label)
            if stance is Stance.INSISTED:
                self.graph.install(Implies(_UNNAMED, label, self.require(concept)))
            if is_data_range(concept):
                self.graph.install(ValueOutside(self._about(concept), label, concept, self.dtypes))
            else:
                self._take_apart(concept, label, stance)
        return label

    def recognise(self, concept: Concept, stance: Stance = Stance.HOLDS) -> Label:
        """Whatever is known to meet the concept gets this label."""
        if isinstance(concept, Etype):
            return self._symbols.label(concept)
        label = self._symbols.label(concept, stance)
        if label not in self._recognised:
            self._recognised.add(label)
            if stance is Stance.ASKED:
                self._borrow(concept, label)
            if self.full or stance is Stance.ASKED or obstacle_at_top(concept, full=False) is None:
                self._put_together(concept, label, stance)
        return label

    def limit_to_one(self, label: Label, prop: Property, filler: Concept, why: Why) -> None:
        role = self._symbols.role(prop)
        if not isinstance(prop, Attribute):
            self.graph.install(AtMostOne(why, label, role, self.recognise(filler)))
        elif filler == DATA:
            self.graph.install(TwoValues(why, label, role))

    def _take_apart(self, concept: Concept, label: Label, stance: Stance) -> None:
        install, role_of = self.graph.install, self._symbols.role
        if not self.full and obstacle_at_top(concept, full=False):
            return
        match concept:
            case And(operands):
                for operand in operands:
                    install(Implies(Why(RuleName.AND), label, self.require(operand, stance)))
            case Only(prop, filler):
                install(Universal(Why(RuleName.ONLY), label, role_of(prop), self.require(filler, stance)))
            case Some(prop, OneOf((target,))):
                install(LinksTo(Why(RuleName.NOMINAL), label, role_of(prop), self.graph.nodes.intern(target)))
            case Some(Attribute() as attribute, _):
                install(Implies(_UNNAMED, label, self._symbols.label(Some(attribute, DATA))))
            case Some(prop, filler):
                self.recognise(filler)  # so that a known successor can be seen to do
                install(Existential(Why(RuleName.SOME), label, role_of(prop), self.require(filler, stance)))
            case Not(operand):
                install(Contradiction(_UNNAMED, (self.recognise(operand), label)))
            case Or() if implication := as_implication(concept):
                conditions, conclusion = implication
                install(
                    Conjunction(Why(RuleName.OR), (label, *map(self.recognise, conditions)), self.require(conclusion))
                )
            case OneOf((entity,)):
                install(Nominal(Why(RuleName.NOMINAL), label, self.graph.nodes.intern(entity)))
            case HasSelf(prop):
                install(LinksTo(Why(RuleName.SELF), label, role_of(prop), None))
            case AtLeast(count, prop, filler) if count:
                install(Implies(_UNNAMED, label, self.require(Some(prop, filler))))
            case AtMost(0, prop, filler):
                install(Implies(_UNNAMED, label, self.require(Only(prop, nnf(filler, negated=True)))))
            case AtMost(1, prop, filler):
                self.limit_to_one(label, prop, filler, Why(RuleName.FUNCTIONAL))

    def _put_together(self, concept: Concept, label: Label, stance: Stance) -> None:
        install, role_of = self.graph.install, self._symbols.role
        match concept:
            case And(operands):
                install(Conjunction(_RECOGNITION, tuple(self.recognise(each, stance) for each in operands), label))
            case Or(operands):
                for operand in operands:
                    install(Implies(Why(RuleName.OR), self.recognise(operand, stance), label))
            case Some(prop, filler) if filler == anything(prop):
                install(Source(_RECOGNITION, role_of(prop), label))
            case Some(Attribute() as attribute, values):
                install(Universal(_RECOGNITION, self._test(attribute, values), flipped(role_of(attribute)), label))
            case Some(prop, filler):
                install(Universal(_RECOGNITION, self.recognise(filler, stance), flipped(role_of(prop)), label))
            case OneOf(entities):
                self.graph.add(label, set(map(self.graph.nodes.intern, entities)), _UNNAMED)
            case HasSelf(prop):
                install(Loop(_RECOGNITION, role_of(prop), label))
            case AtLeast(1, prop, filler):
                install(Implies(_UNNAMED, self.recognise(Some(prop, filler), stance), label))
            case AtLeast(0, _, _):
                install(Implies(_UNNAMED, EVERYTHING, label))
            case Only(_, filler) if filler in (TOP, DATA):
                install(Implies(_UNNAMED, EVERYTHING, label))

    def _test(self, attribute: Attribute, values: Concept) -> Label:
        label = self._symbols.label(values)
        if (attribute, label) not in self._tested:
            self._tested.add((attribute, label))
            self.graph.install(
                ValueTest(self._about(values), self._symbols.role(attribute), values, self.dtypes, label)
            )
        return label

    def _borrow(self, concept: Concept, asked: Label) -> None:
        """A question's concept holds where it is already known to, or where something its negation implies fails."""
        known = [concept]
        if (negation := self._symbols.existing_label(nnf(concept, negated=True))) is not None:
            consequences = (label for label in implied(self.graph, negation) if self._is_told(label))
            known += [nnf(each, negated=True) for label in consequences if (each := self._symbols.concepts[label])]
        for label in map(self._symbols.existing_label, known):
            if label is not None:
                self.graph.install(Implies(_UNNAMED, label, asked))

    def _is_told(self, label: Label) -> bool:
        return self._symbols.stances[label] is not Stance.ASKED

    def _about(self, values: Concept) -> Why:
        """The statements that say what the user's own dtypes in a data range hold."""
        found: dict[Statement, None] = {}
        pending = [*names_in(values)]
        while pending:
            for statement in self._about_dtype.get(pending.pop(), ()):
                if statement not in found:
                    found[statement] = None
                    pending.extend(names_in(statement) if isinstance(statement, DtypeDefinition) else ())
        return Why(None, tuple(found))


def _by_own_dtype(statements: Collection[Statement]) -> dict[Name, list[Statement]]:
    found: defaultdict[Name, list[Statement]] = defaultdict(list)
    for statement in statements:
        match statement:
            case DtypeDefinition(values, _) | ValueInstance(values, _):
                for name in names_in(values):
                    if not name.is_builtin:
                        found[name].append(statement)
    return found
