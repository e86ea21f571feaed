"""Compiles statements into rules: the course's few, or all that leave no choice."""

from collections.abc import Collection
from itertools import chain, combinations, pairwise

from lode_rdf.expansion.memory.clashes import Apart, Contradiction, SharedLink, SharedValue
from lode_rdf.expansion.memory.firing import Excludes, Identifies, Implies, Source
from lode_rdf.expansion.memory.inferences import Why
from lode_rdf.expansion.memory.store import Graph
from lode_rdf.expansion.results import RuleName, Unused
from lode_rdf.expansion.rules.concept_rules import ConceptRules
from lode_rdf.expansion.rules.coverage import is_of_use, obstacles_on_the_left, obstacles_on_the_right
from lode_rdf.expansion.rules.paths import RoleRules
from lode_rdf.expansion.rules.symbols import EVERYTHING, NOTHING, Label, Stance, flipped
from lode_rdf.expansion.terminology import is_proper_etype
from lode_rdf.logic.concepts import And, HasSelf, Not, OneOf, Only, Or, Some, union
from lode_rdf.logic.core import without_links
from lode_rdf.logic.names import (
    BOTTOM,
    DATA,
    EMPTY_ATTRIBUTE,
    EMPTY_PROPERTY,
    TOP,
    Attribute,
    Concept,
    Etype,
    Inverse,
    Node,
    ObjectProperty,
    Property,
    anything,
    inverse,
    names_in,
)
from lode_rdf.logic.normal import inclusions, nnf
from lode_rdf.logic.statements import (
    Chain,
    Characteristic,
    Different,
    Disjointness,
    DisjointProperties,
    DisjointUnion,
    Domain,
    DtypeDefinition,
    Equivalence,
    EquivalentProperties,
    Inclusion,
    Instance,
    InverseProperties,
    Key,
    NegativeRelation,
    Range,
    Relation,
    Rule,
    Same,
    Statement,
    SubProperty,
    Trait,
    ValueInstance,
)


class Compiler:
    """Installs the rules for some statements in a graph, and lists the statements that it could not use."""

    def __init__(self, graph: Graph, statements: Collection[Statement], *, full: bool) -> None:
        self.graph = graph
        self.statements = statements
        self.full = full
        self.concepts = ConceptRules(graph, statements, set() if full else _defined(statements), full=full)
        self.roles = RoleRules(graph)
        self.unused: list[Unused] = []
        self._role = graph.symbols.role
        self._stance = Stance.HOLDS if full else Stance.INSISTED
        self._told: tuple[Statement, ...] = ()  # what the statement at hand stands for
        self._obstacles: list[str] = []
        self._of_use = False
        graph.install(Contradiction(Why(), (NOTHING,)))
        for statement, self._told in without_links(statements):
            self._compile(statement)
        for empty in (EMPTY_PROPERTY, EMPTY_ATTRIBUTE):
            if full and empty in graph.symbols.roles():
                graph.install(Implies(Why(), self.concepts.recognise(Some(empty, anything(empty))), NOTHING))

    def _compile(self, statement: Statement) -> None:
        self._obstacles, self._of_use = [], False
        match statement:
            case Instance(concept, node) | ValueInstance(concept, node):
                self._assert(concept, node)
            case Relation(prop, subject, target):
                pair = self.graph.nodes.intern(subject), self.graph.nodes.intern(target)
                self.graph.link(self._role(prop), [pair], self._why(RuleName.INVERSE), lambda _x, _y: ())
            case Rule():
                self._obstacles.append("a SWRL rule")
            case DtypeDefinition():
                pass  # `Dtypes` has read it
            case _:
                (self._compile_fully if self.full else self._compile_as_the_course)(statement)
        if any(name.is_builtin for name in names_in(statement) if isinstance(name, ObjectProperty | Attribute)):
            self._obstacles.append("the universal or the empty property")
        if reason := ", ".join(dict.fromkeys(self._obstacles)):
            self.unused.extend(Unused(statement, reason, self._of_use) for statement in self._told)

    def _compile_as_the_course(self, statement: Statement) -> None:
        """Only axioms with a named etype on the left count."""
        match statement:
            case Inclusion(sub, sup) if is_proper_etype(sub):
                self._include(sub, sup, RuleName.INCLUSION)
            case Equivalence(operands) if any(map(is_proper_etype, operands)):
                for etype in filter(is_proper_etype, operands):
                    for body in operands:
                        if body != etype:
                            self._define(etype, body)
            case _:
                self._obstacles.append("needs the full expansion")

    def _define(self, etype: Concept, body: Concept) -> None:
        """An etype that is merely recognised makes do with known successors; one that is insisted on gets new ones."""
        concepts, why = self.concepts, self._why(RuleName.DEFINITION)
        self.graph.install(Implies(why, concepts.require(etype, Stance.INSISTED), self._require(body)))
        self.graph.install(Implies(why, concepts.require(etype), concepts.require(nnf(body))))
        if not isinstance(body, Etype) or body == TOP:
            self.graph.install(
                Implies(self._why(RuleName.RECOGNITION), concepts.recognise(nnf(body)), concepts.require(etype))
            )

    def _compile_fully(self, statement: Statement) -> None:
        match statement:
            case Disjointness(operands) | Inclusion(And((Etype(), Etype()) as operands), Etype(BOTTOM.iri)):
                self._keep_disjoint(operands)
            case Inclusion(Etype() as sub, Not(Etype() as other)) if is_proper_etype(sub) and is_proper_etype(other):
                self._keep_disjoint((sub, other))
            case Inclusion(sub, sup):
                self._include(sub, sup, RuleName.INCLUSION if is_proper_etype(sub) else RuleName.GENERAL_INCLUSION)
            case Equivalence():
                for each in inclusions(statement) or ():
                    self._include(each.sub, each.sup, _name_in_a_definition(each))
            case DisjointUnion(etype, operands):
                self._compile_fully(Equivalence((etype, union(operands))))
                self._keep_disjoint(operands)
            case Domain(prop, concept):
                self._type_sources(prop, concept)
            case Range(prop, concept):
                self.graph.install(Source(self._why(RuleName.RANGE), flipped(self._role(prop)), self._require(concept)))
            case Key(concept, key):
                label = self._recognise(concept)
                self.graph.install(Identifies(self._why(RuleName.KEY), label, tuple(map(self._role, key))))
            case Same(entities):
                for pair in pairwise(map(self.graph.nodes.intern, entities)):
                    self.graph.equate(*pair, self._why(RuleName.SYNONYM))
            case Different(entities):
                self.graph.install(Apart(self._why(None), tuple(map(self.graph.nodes.intern, entities))))
            case NegativeRelation(prop, subject, target):
                self._assert(Only(prop, Not(OneOf((target,)))), subject)
            case Characteristic(trait, prop):
                self._characterise(trait, prop)
            case _:
                self._relate_properties(statement)

    def _relate_properties(self, statement: Statement) -> None:
        match statement:
            case SubProperty(sub, sup):
                self._include_property(sub, sup)
            case EquivalentProperties(operands):
                for one, other in pairwise(operands):
                    self._include_property(one, other)
                    self._include_property(other, one)
            case InverseProperties(roles):
                self._include_property(roles[0], inverse(roles[-1]))
                self._include_property(roles[-1], inverse(roles[0]))
            case Chain(steps, sup):
                self.roles.chain(tuple(map(self._role, steps)), self._role(sup), self._told)
            case DisjointProperties(operands):
                check = SharedValue if isinstance(operands[0], Attribute) else SharedLink
                for pair in combinations(map(self._role, operands), 2):
                    self.graph.install(check(self._why(None), *pair))

    def _characterise(self, trait: Trait, prop: Property) -> None:
        role = self._role(prop)
        if trait is Trait.FUNCTIONAL:
            self.concepts.limit_to_one(EVERYTHING, prop, anything(prop), self._why(RuleName.FUNCTIONAL))
        if isinstance(prop, Attribute):
            return
        match trait:
            case Trait.INVERSE_FUNCTIONAL:
                self.concepts.limit_to_one(EVERYTHING, inverse(prop), TOP, self._why(RuleName.FUNCTIONAL))
            case Trait.TRANSITIVE:
                self.roles.chain((role, role), role, self._told)
            case Trait.SYMMETRIC:
                self.roles.include(role, flipped(role), self._why(RuleName.SYMMETRY))
            case Trait.ASYMMETRIC:
                self.graph.install(SharedLink(self._why(None), role, flipped(role)))
            case Trait.REFLEXIVE:
                self._include(TOP, HasSelf(prop), RuleName.SELF)
            case Trait.IRREFLEXIVE:
                self.graph.install(Contradiction(self._why(None), (self.concepts.recognise(HasSelf(prop)),)))

    def _include(self, sub: Concept, sup: Concept, name: RuleName) -> None:
        self.graph.install(Implies(self._why(name), self._recognise(sub), self._require(sup)))

    def _include_property(self, sub: Property, sup: Property) -> None:
        name = RuleName.INVERSE if isinstance(sub, Inverse) != isinstance(sup, Inverse) else RuleName.SUB_PROPERTY
        self.roles.include(self._role(sub), self._role(sup), self._why(name))
        if isinstance(sub, Attribute):  # for the values that are only known to exist
            has_sub, has_sup = (self.graph.symbols.label(Some(each, DATA)) for each in (sub, sup))
            self.graph.install(Implies(self._why(name), has_sub, has_sup))

    def _type_sources(self, prop: Property, concept: Concept) -> None:
        if isinstance(prop, Attribute):
            self._include(Some(prop, DATA), concept, RuleName.DOMAIN)
        else:
            self.graph.install(Source(self._why(RuleName.DOMAIN), self._role(prop), self._require(concept)))

    def _keep_disjoint(self, operands: tuple[Concept, ...]) -> None:
        negations = tuple(self._require(Not(operand)) for operand in operands)
        unseen = [words for operand in operands if (words := [*obstacles_on_the_left(nnf(operand))])]
        self._obstacles.extend(chain(*unseen[1:]))  # of each pair, it is enough to recognise one
        for position, operand in enumerate(operands):
            label = self.concepts.recognise(nnf(operand))
            self.graph.install(Excludes(self._why(RuleName.DISJOINTNESS), label, position, negations))

    def _assert(self, concept: Concept, node: Node) -> None:
        self.graph.add(self._require(concept), {self.graph.nodes.intern(node)}, self._why(RuleName.AND))

    def _recognise(self, concept: Concept) -> Label:
        concept = nnf(concept)
        self._obstacles.extend(obstacles_on_the_left(concept))
        return self.concepts.recognise(concept)

    def _require(self, concept: Concept) -> Label:
        concept = nnf(concept)
        self._obstacles.extend(obstacles_on_the_right(concept, full=self.full))
        self._of_use |= is_of_use(concept, full=self.full)
        return self.concepts.require(concept, self._stance)

    def _why(self, name: RuleName | None) -> Why:
        return Why(name, self._told)


def _defined(statements: Collection[Statement]) -> set[Etype]:
    operands = (operand for each in statements if isinstance(each, Equivalence) for operand in each.operands)
    return set(filter(is_proper_etype, operands))


def _name_in_a_definition(half: Inclusion) -> RuleName:
    if isinstance(half.sub, Etype):
        return RuleName.DEFINITION
    if isinstance(half.sub, Or):
        return RuleName.OR
    return RuleName.RECOGNITION if isinstance(half.sup, Etype) else RuleName.GENERAL_INCLUSION
