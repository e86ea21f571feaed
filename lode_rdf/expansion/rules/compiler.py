"""Compiles statements into rows: for the course's few rules, or for all that leave no choice."""

from collections.abc import Collection, Sequence
from itertools import chain, combinations
from typing import assert_never

from lode_rdf.expansion.results import RuleName, Unused
from lode_rdf.expansion.rules import coverage, rows
from lode_rdf.expansion.rules.concept_rules import ConceptRules
from lode_rdf.expansion.rules.paths import Paths
from lode_rdf.expansion.rules.rows import Implies, Table, Why
from lode_rdf.expansion.rules.symbols import EVERYTHING, NOTHING, Label, Stance, flipped
from lode_rdf.expansion.terminology import is_proper_etype
from lode_rdf.logic import statements as s
from lode_rdf.logic.concepts import And, AtMost, HasSelf, Not, OneOf, Only, Or, Some
from lode_rdf.logic.core import CoreForm, Lowered, Provenance, core_forms, without_links
from lode_rdf.logic.expression import walk
from lode_rdf.logic.names import (
    BOTTOM,
    DATA,
    EMPTY_ATTRIBUTE,
    EMPTY_PROPERTY,
    TOP,
    Attribute,
    Concept,
    Etype,
    Individual,
    Inverse,
    Property,
    anything,
)
from lode_rdf.logic.normal import nnf
from lode_rdf.logic.rbox import RBox

_READ_ALIKE = s.Instance | s.ValueInstance | s.Relation | s.Rule | s.DtypeDefinition  # by both expansions


class Compiler:
    """Fills a `table` with the rows for some statements, and lists those that it could not use as `unused`.

    The full expansion takes its meaning from the core forms alone. How a statement was written only chooses the name
    of its rule in a trace, and sometimes a more direct row that says the same.
    """

    def __init__(self, statements: Collection[s.Statement], *, full: bool) -> None:
        sources = [(written, told, core_forms(written)) for written, told in without_links(statements)]
        self.full = full
        self.core = [Lowered(form, told) for _, told, forms in sources for form in forms]
        self.table = Table()
        self.concepts = ConceptRules(self.table, self.core, set() if full else _defined(statements), full=full)
        self.paths = Paths(self.concepts, RBox(self.core if full else ()))
        self.unused: list[Unused] = []
        self.entities: list[Individual] = []  # that the statements mention
        self._add, self._role = self.table.add, self.table.symbols.role
        self._add(rows.Contradiction(Why(), (NOTHING,)))
        for source in sources:
            self._compile_statement(*source)
        for prop in [each for each in self.table.symbols.roles if full and each in (EMPTY_PROPERTY, EMPTY_ATTRIBUTE)]:
            self._add(Implies(Why(), self.concepts.recognise(Some(prop, anything(prop))), NOTHING))

    def _compile_statement(self, written: s.Statement, told: Provenance, forms: list[CoreForm]) -> None:
        self._told, self._is_of_use = told, False
        self._obstacles: list[str] = []
        if self.full or isinstance(written, _READ_ALIKE):
            for form in forms:
                self._compile(form, written)
        else:
            self._compile_as_the_course(written)
        read: Sequence[s.Statement] = forms or [written]  # `a = a` has no form, but names an entity
        parts = [part for each in read for part in walk(each)]
        self.entities += (part for part in parts if isinstance(part, Individual))
        self._obstacles.extend(coverage.built_in_properties(parts if forms else ()))
        if reason := ", ".join(dict.fromkeys(self._obstacles)):
            self.unused.extend(Unused(statement, reason, self._is_of_use) for statement in told)

    def _compile_as_the_course(self, written: s.Statement) -> None:
        """Only axioms that were written with a named etype on the left count."""
        match written:
            case s.Inclusion(sub, sup) if is_proper_etype(sub):
                self._imply(sub, sup, RuleName.INCLUSION)
            case s.Equivalence(operands) if any(map(is_proper_etype, operands)):
                for etype in filter(is_proper_etype, operands):
                    for body in (each for each in operands if each != etype):
                        self._define(etype, body)
            case s.Disjointness(operands) if all(map(is_proper_etype, operands)):
                for pair in combinations(map(self.concepts.recognise, operands), 2):
                    self._add(rows.Contradiction(self._why(), pair))
                self._is_of_use = True  # it can clash, though only the full expansion adds ¬B(a)
                self._obstacles.append("needs the full expansion")
            case _:
                self._obstacles.append("needs the full expansion")

    def _define(self, etype: Concept, body: Concept) -> None:
        """An etype that is merely recognised makes do with known successors; one that is unpacked gets new ones."""
        concepts, why = self.concepts, self._why(RuleName.DEFINITION)
        self._add(Implies(why, concepts.require(etype, Stance.UNPACKED), self._require(body)))
        self._add(Implies(why, concepts.require(etype), concepts.require(nnf(body))))
        if not isinstance(body, Etype) or body == TOP:
            self._add(Implies(self._why(RuleName.RECOGNITION), concepts.recognise(nnf(body)), concepts.require(etype)))

    def _compile(self, form: CoreForm, written: s.Statement) -> None:
        match form:
            case s.Inclusion(sub, sup):
                self._include(sub, sup, written)
            case s.Disjointness(operands):
                self._keep_disjoint(operands)
            case s.SubProperty(narrower, wider):
                self._include_property(narrower, wider, written)
            case s.Chain(steps, role) if steps:
                self._compose(steps, role)
            case s.Chain(_, role):
                self._imply(TOP, HasSelf(role), RuleName.SELF)
            case s.DisjointProperties(properties):
                for pair in combinations(map(self._role, properties), 2):
                    self._add(rows.SharedLink(self._why(), *pair))
            case s.Key(concept, key):
                label = self._recognise(concept)
                self._add(rows.Identifies(self._why(RuleName.KEY), label, tuple(map(self._role, key))))
            case s.Instance(concept, node) | s.ValueInstance(concept, node):
                self._add(rows.Members(self._why(RuleName.AND), self._require(concept), (node,)))
            case s.Relation(prop, subject, target):
                self._add(rows.Linked(self._why(RuleName.INVERSE), self._role(prop), subject, target))
            case s.NegativeRelation(prop, subject, target):
                self._compile(s.Instance(Only(prop, Not(OneOf((target,)))), subject), written)
            case s.Same(entities):
                self._add(rows.Synonyms(self._why(RuleName.SYNONYM), tuple(entities)))
            case s.Different(entities):
                self._add(rows.Apart(self._why(), tuple(entities)))
            case s.Rule():
                self._obstacles.append("a SWRL rule")
            case s.DtypeDefinition():
                pass  # `Dtypes` has read it
            case _:
                assert_never(form)

    def _include(self, sub: Concept, sup: Concept, written: s.Statement) -> None:
        match written, sub, sup:
            case s.Inclusion(), And((Etype(), Etype()) as operands), Etype(BOTTOM.iri):
                self._keep_disjoint(operands)
            case s.Inclusion(), _, Not(other) if is_proper_etype(sub) and is_proper_etype(other):
                self._keep_disjoint((sub, other))
            case s.Domain(), Some(prop), _ if not isinstance(prop, Attribute):
                self._add(rows.Source(self._why(RuleName.DOMAIN), self._role(prop), self._require(sup)))
            case s.Range(), _, Only(prop, filler):
                self._add(rows.Source(self._why(RuleName.RANGE), flipped(self._role(prop)), self._require(filler)))
            case s.Characteristic(), _, AtMost(1, prop, filler):
                self.concepts.limit_to_one(EVERYTHING, prop, filler, self._why(RuleName.FUNCTIONAL))
            case s.Characteristic(), HasSelf(), Etype(BOTTOM.iri):
                self._add(rows.Contradiction(self._why(), (self._recognise(sub),)))
            case _:
                self._imply(sub, sup, _name_of_inclusion(sub, sup, written))

    def _imply(self, sub: Concept, sup: Concept, name: RuleName) -> None:
        self._add(Implies(self._why(name), self._recognise(sub), self._require(sup)))

    def _keep_disjoint(self, operands: tuple[Concept, ...]) -> None:
        negations = tuple(self._require(Not(operand)) for operand in operands)
        unseen = [words for operand in operands if (words := [*coverage.obstacles_on_the_left(nnf(operand))])]
        self._obstacles.extend(chain(*unseen[1:]))  # of each pair, it is enough to recognise one
        for position, operand in enumerate(operands):
            label = self.concepts.recognise(nnf(operand))
            self._add(rows.Excludes(self._why(RuleName.DISJOINTNESS), label, position, negations))

    def _include_property(self, sub: Property, sup: Property, written: s.Statement) -> None:
        name = RuleName.INVERSE if isinstance(sub, Inverse) != isinstance(sup, Inverse) else RuleName.SUB_PROPERTY
        why = self._why({s.Characteristic: RuleName.SYMMETRY, s.Chain: RuleName.CHAIN}.get(type(written), name))
        self._add(rows.SubRole(why, self._role(sub), self._role(sup)))
        if isinstance(sub, Attribute):  # for the values that are only known to exist
            self._add(Implies(why, *(self.table.symbols.label(Some(each, DATA)) for each in (sub, sup))))

    def _compose(self, steps: tuple[Property, ...], sup: Property) -> None:
        why = self._why(RuleName.TRANSITIVITY if steps == (sup, sup) else RuleName.CHAIN)
        so_far = self._role(steps[0])
        for position, step in enumerate(steps[1:], start=2):
            result = self._role(sup) if position == len(steps) else self.table.symbols.unnamed_role()
            self._add(rows.Composition(why, so_far, self._role(step), result))
            so_far = result

    def _recognise(self, concept: Concept) -> Label:
        concept = nnf(concept)
        self._obstacles.extend(coverage.obstacles_on_the_left(concept))
        return self.concepts.recognise(concept)

    def _require(self, concept: Concept) -> Label:
        concept = nnf(concept)
        self._obstacles.extend(coverage.obstacles_on_the_right(concept, full=self.full))
        self._is_of_use |= coverage.is_of_use(concept, full=self.full)
        return self.concepts.require(concept, Stance.HOLDS if self.full else Stance.UNPACKED)

    def _why(self, name: RuleName | None = None) -> Why:
        return Why(name, self._told)


def _defined(statements: Collection[s.Statement]) -> set[Etype]:
    operands = (operand for each in statements if isinstance(each, s.Equivalence) for operand in each.operands)
    return set(filter(is_proper_etype, operands))


def _name_of_inclusion(sub: Concept, sup: Concept, written: s.Statement) -> RuleName:
    match written, sub, sup:
        case s.Domain(), _, _:
            return RuleName.DOMAIN
        case s.Equivalence() | s.DisjointUnion(), Etype(), _:
            return RuleName.DEFINITION
        case s.Equivalence() | s.DisjointUnion(), Or(), _:
            return RuleName.OR
        case s.Equivalence() | s.DisjointUnion(), _, Etype():
            return RuleName.RECOGNITION
    return RuleName.INCLUSION if is_proper_etype(sub) else RuleName.GENERAL_INCLUSION
