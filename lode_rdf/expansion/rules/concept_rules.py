"""Compiles concepts, in negation normal form, into rules that take them apart and rules that recognise them."""

from collections import defaultdict

from lode_rdf.expansion.results import RuleName
from lode_rdf.expansion.rules import rows
from lode_rdf.expansion.rules.coverage import as_implication, obstacle_at_top
from lode_rdf.expansion.rules.rows import Conjunction, Implies, LinksTo, Table, Universal, Why
from lode_rdf.expansion.rules.symbols import EVERYTHING, Label, Stance, flipped
from lode_rdf.logic.concepts import And, AtLeast, AtMost, HasSelf, Not, OneOf, Only, Or, Some, is_data_range
from lode_rdf.logic.core import Lowered
from lode_rdf.logic.dtypes import Dtypes
from lode_rdf.logic.graphs import trails
from lode_rdf.logic.names import DATA, TOP, Attribute, Concept, Dtype, Etype, Name, Property, anything, names_in
from lode_rdf.logic.normal import nnf
from lode_rdf.logic.statements import DtypeDefinition, ValueInstance

_UNNAMED = Why()
_RECOGNITION = Why(RuleName.RECOGNITION)


class ConceptRules:
    """Each method returns the concept's label, and adds its rows the first time. `coverage` names what gets none."""

    def __init__(self, table: Table, core: list[Lowered], defined: set[Etype], *, full: bool) -> None:
        self.table, self.full, self.defined = table, full, defined
        self.dtypes = Dtypes(form for form, _ in core)
        self._about_dtype = _by_own_dtype(core)
        self._symbols = table.symbols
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
            if stance is Stance.UNPACKED:
                self.table.add(Implies(_UNNAMED, label, self.require(concept)))
            if is_data_range(concept):
                self.table.add(rows.ValueOutside(self._about(concept), label))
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
                self._reuse_known(concept, label)
            if self.full or stance is Stance.ASKED or obstacle_at_top(concept, full=False) is None:
                self._put_together(concept, label, stance)
        return label

    def limit_to_one(self, label: Label, prop: Property, filler: Concept, why: Why) -> None:
        role = self._symbols.role(prop)
        if not isinstance(prop, Attribute):
            self.table.add(rows.AtMostOne(why, label, role, self.recognise(filler)))
        elif filler == DATA:
            self.table.add(rows.TwoValues(why, label, role))

    def _take_apart(self, concept: Concept, label: Label, stance: Stance) -> None:
        add, role_of = self.table.add, self._symbols.role
        if not self.full and obstacle_at_top(concept, full=False):
            return
        match concept:
            case And(operands):
                for operand in operands:
                    add(Implies(Why(RuleName.AND), label, self.require(operand, stance)))
            case Only(prop, filler):
                add(Universal(Why(RuleName.ONLY), label, role_of(prop), self.require(filler, stance)))
            case Some(prop, OneOf((target,))):
                add(LinksTo(Why(RuleName.NOMINAL), label, role_of(prop), target))
            case Some(Attribute() as attribute, _):
                add(Implies(_UNNAMED, label, self._symbols.label(Some(attribute, DATA))))
            case Some(prop, filler):
                self.recognise(filler)  # so that a known successor can be seen to do
                add(rows.Existential(Why(RuleName.SOME), label, role_of(prop), self.require(filler, stance)))
            case Not(operand):
                add(rows.Contradiction(_UNNAMED, (self.recognise(operand), label)))
            case Or() if implication := as_implication(concept):
                conditions, conclusion = implication
                add(Conjunction(Why(RuleName.OR), (label, *map(self.recognise, conditions)), self.require(conclusion)))
            case OneOf((entity,)):
                add(rows.Nominal(Why(RuleName.NOMINAL), label, entity))
            case HasSelf(prop):
                add(LinksTo(Why(RuleName.SELF), label, role_of(prop), None))
            case AtLeast(count, prop, filler) if count:
                add(Implies(_UNNAMED, label, self.require(Some(prop, filler))))
            case AtMost(0, prop, filler):
                add(Implies(_UNNAMED, label, self.require(Only(prop, nnf(filler, negated=True)))))
            case AtMost(1, prop, filler):
                self.limit_to_one(label, prop, filler, Why(RuleName.FUNCTIONAL))

    def _put_together(self, concept: Concept, label: Label, stance: Stance) -> None:
        add, role_of = self.table.add, self._symbols.role
        match concept:
            case And(operands):
                add(Conjunction(_RECOGNITION, tuple(self.recognise(each, stance) for each in operands), label))
            case Or(operands):
                for operand in operands:
                    add(Implies(Why(RuleName.OR), self.recognise(operand, stance), label))
            case Some(prop, filler) if filler == anything(prop):
                add(rows.Source(_RECOGNITION, role_of(prop), label))
            case Some(Attribute() as attribute, values):
                add(Universal(_RECOGNITION, self._test(attribute, values), flipped(role_of(attribute)), label))
            case Some(prop, filler):
                add(Universal(_RECOGNITION, self.recognise(filler, stance), flipped(role_of(prop)), label))
            case OneOf(entities):
                add(rows.Members(_UNNAMED, label, tuple(entities)))
            case HasSelf(prop):
                add(rows.Loop(_RECOGNITION, role_of(prop), label))
            case AtLeast(1, prop, filler):
                add(Implies(_UNNAMED, self.recognise(Some(prop, filler), stance), label))
            case AtLeast(0) | Only(_, Etype(TOP.iri) | Dtype(DATA.iri)):
                add(Implies(_UNNAMED, EVERYTHING, label))

    def _test(self, attribute: Attribute, values: Concept) -> Label:
        label = self._symbols.label(values)
        if (attribute, label) not in self._tested:
            self._tested.add((attribute, label))
            self.table.add(rows.ValueTest(self._about(values), self._symbols.role(attribute), label))
        return label

    def _reuse_known(self, concept: Concept, asked: Label) -> None:
        """A question's C holds wherever C is known already, and wherever ¬D is known for a D that ¬C implies."""
        known, stances = [concept], self._symbols.stances
        if (negation := self._symbols.existing_label(nnf(concept, negated=True))) is not None:
            consequences = (each for each in self.table.implied(negation) if stances[each] is not Stance.ASKED)
            known += [nnf(each, negated=True) for label in consequences if (each := self._symbols.concepts.get(label))]
        for label in map(self._symbols.existing_label, known):
            if label is not None:
                self.table.add(Implies(_UNNAMED, label, asked))

    def _about(self, values: Concept) -> Why:
        """The statements that say what the user's own dtypes in a data range hold."""
        about = self._about_dtype

        def defining(name: Name) -> list[Name]:
            return [each for form, _ in about.get(name, ()) if type(form) is DtypeDefinition for each in names_in(form)]

        told = (each for name in trails(names_in(values), defining) for _, told in about.get(name, ()) for each in told)
        return Why(None, tuple(dict.fromkeys(told)))


def _by_own_dtype(core: list[Lowered]) -> dict[Name, list[Lowered]]:
    found: defaultdict[Name, list[Lowered]] = defaultdict(list)
    for each in core:
        match each.form:
            case DtypeDefinition(values, _) | ValueInstance(values, _):
                for name in names_in(values):
                    if not name.is_builtin:
                        found[name].append(each)
    return found
