"""Takes chains and transitivity out of a knowledge base, and puts what they do into its concepts.

Both engines get about one in a hundred sets of such axioms wrong, so they never see any. The method is Simančík's:
where ∀r.C must hold, two new etypes mark the start and the end of an r-link, and plain ∀s carry the marks along every
path that implies one.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from lode_rdf.logic.concepts import And, AtLeast, AtMost, Exactly, HasValue, Junction, Not, OneOf, Only, Some
from lode_rdf.logic.expression import walk
from lode_rdf.logic.graphs import reachable
from lode_rdf.logic.names import (
    BOTTOM,
    TOP,
    UNIVERSAL,
    Attribute,
    Concept,
    Etype,
    Inverse,
    ObjectProperty,
    Role,
    Value,
    inverse,
)
from lode_rdf.logic.normal import inclusions
from lode_rdf.logic.statements import (
    Assertion,
    Chain,
    Characteristic,
    Domain,
    EquivalentProperties,
    Inclusion,
    Instance,
    InverseProperties,
    Key,
    NegativeRelation,
    Range,
    Rule,
    Statement,
    SubProperty,
    Trait,
)
from lode_rdf.reasoner.encoding.fresh import fresh

Path = tuple[Role, ...]


def as_chain(statement: Statement) -> Chain | None:
    match statement:
        case Characteristic(Trait.TRANSITIVE, ObjectProperty() | Inverse() as role):
            return Chain((role, role), role)
        case Chain():
            return statement
    return None


def role_inclusions(statement: Statement) -> list[tuple[Role, Role]]:
    """What a statement says of one object property being below another."""
    match statement:
        case SubProperty(sub, sup):
            pairs = [(sub, sup)]
        case EquivalentProperties(operands):
            pairs = [*zip(operands, (*operands[1:], *operands[:1]), strict=True)]
        case InverseProperties(roles):
            pairs = [(roles[0], inverse(roles[-1])), (inverse(roles[-1]), roles[0])]
        case Characteristic(Trait.SYMMETRIC, ObjectProperty() | Inverse() as role):
            pairs = [(role, inverse(role))]
        case _:
            pairs = []
    return [(sub, sup) for sub, sup in pairs if not isinstance(sub, Attribute) and not isinstance(sup, Attribute)]


class Chains:
    """For a regular set of axioms about properties, which `restrictions` has made sure of."""

    def __init__(self, axioms: Iterable[Statement]) -> None:
        self._paths: defaultdict[Role, list[Path]] = defaultdict(list)
        self._above: defaultdict[Role, list[Role]] = defaultdict(list)
        self._below: defaultdict[Role, list[Role]] = defaultdict(list)
        for axiom in axioms:
            if (chain := as_chain(axiom)) and chain.sup != UNIVERSAL:
                self._paths[chain.sup].append(chain.steps)
                self._paths[inverse(chain.sup)].append(tuple(map(inverse, reversed(chain.steps))))
            for sub, sup in role_inclusions(axiom):
                for lower, upper in ((sub, sup), (inverse(sub), inverse(sup))) if sup != UNIVERSAL else ():
                    self._above[lower].append(upper)
                    self._below[upper].append(lower)
        self._composite = reachable(self._paths, self._above)
        self._all_paths: dict[Role, tuple[set[Role], list[Path]]] = {}
        self._numbers: dict[object, int] = {}
        self._needed: list[tuple[Role, Concept]] = []

    def eliminated(self, statement: Statement, defined: set[object]) -> Iterator[Statement]:
        """`defined` collects the new etypes that have their axioms, for the statements that are sent together."""
        if (chain := as_chain(statement)) and (chain.sup in self._paths or chain.sup == UNIVERSAL):
            return
        if not (
            self._composite
            and any(isinstance(part, ObjectProperty) and part in self._composite for part in walk(statement))
        ):
            yield statement
            return
        yield from self._statement(statement)
        while self._needed:
            if (universal := self._needed.pop()) not in defined:
                defined.add(universal)
                yield from self._definition(*universal)

    def _statement(self, statement: Statement) -> Iterator[Statement]:
        match statement:
            case Instance(concept, entity):
                yield Instance(self._concept(concept, True), entity)
            case NegativeRelation(ObjectProperty() | Inverse() as role, subject, target) if not isinstance(
                target, Value
            ):
                mark = self._etype(target)
                yield from (Instance(mark, target), Instance(self._only(role, Not(mark)), subject))
            case Range(ObjectProperty() | Inverse() as role, concept):
                yield from self._statement(Domain(inverse(role), concept))  # so that all ranges share their marks
            case Key(concept):
                yield replace(statement, concept=self._concept(concept, False))
            case Rule(body, head):
                yield Rule(self._atoms(body, False), self._atoms(head, True))
            case _ if (parts := inclusions(statement)) is not None:
                yield from (Inclusion(self._concept(each.sub, False), self._concept(each.sup, True)) for each in parts)
            case _:
                yield statement

    def _atoms(self, atoms: tuple[Assertion, ...], positive: bool) -> tuple[Assertion, ...]:
        return tuple(
            Instance(self._concept(atom.concept, positive), atom.entity) if isinstance(atom, Instance) else atom
            for atom in atoms
        )

    def _concept(self, concept: Concept, positive: bool) -> Concept:
        """A concept is in a positive place where it must hold, and in a negative one where it is a condition."""
        match concept:
            case Not(operand):
                return Not(self._concept(operand, not positive))
            case Junction(operands):
                return type(concept)(tuple(self._concept(each, positive) for each in operands))
            case Only(ObjectProperty() | Inverse() as role, filler) if positive:
                return self._only(role, self._concept(filler, True))
            case Some(ObjectProperty() | Inverse() as role, filler) if not positive and role in self._composite:
                return _negated(self._only(role, _negated(self._concept(filler, False))))
            case HasValue(role, target) if not positive and role in self._composite:
                return self._concept(Some(role, OneOf((target,))), False)
            case Exactly(count, prop, filler):
                return self._concept(And((AtLeast(count, prop, filler), AtMost(count, prop, filler))), positive)
            case Some() | Only() | AtLeast() | AtMost():
                return replace(concept, filler=self._concept(concept.filler, positive != isinstance(concept, AtMost)))
        return concept

    def _only(self, role: Role, filler: Concept) -> Concept:
        if role not in self._composite or filler == TOP:
            return Only(role, filler)
        self._needed.append((role, filler))
        return self._marks(role, filler)[0]

    def _marks(self, role: Role, filler: Concept) -> tuple[Concept, Concept]:
        """Negated like the filler, which keeps the engines from having to guess where they hold."""
        start, end = (self._etype((role, filler, place)) for place in ("start", "end"))
        marks = (Not(start), Not(end)) if isinstance(filler, Not) or filler == BOTTOM else (start, end)
        alike, paths = self._implying(role)
        goes_on = filler != BOTTOM and any(path[0] in alike for path in paths)
        return marks if goes_on else (marks[0], filler)  # with one mark fewer, more paths share the rest

    def _definition(self, role: Role, filler: Concept) -> Iterator[Statement]:
        start, end = self._marks(role, filler)
        alike, paths = self._implying(role)
        steps: list[tuple[Concept, Path, Concept]] = [(start, (), Only(role, end)), (end, (), filler)]
        for path in paths:
            if len(path) == 2 and alike.issuperset(path):
                steps.append((end, (), start))
            elif path[0] in alike:
                steps.append((end, path[1:], end))
            elif path[-1] in alike:
                steps.append((start, path[:-1], start))
            else:
                steps.append((start, path, end))
        for here, path, there in steps:
            if here != BOTTOM and (path or here != there):
                for step in reversed(path):
                    there = self._only(step, there)
                yield Inclusion(here, there)

    def _implying(self, role: Role) -> tuple[set[Role], list[Path]]:
        """Its equivalents, and the paths that imply it: its chains, and the nearest roles below that have some."""
        if role not in self._all_paths:
            alike = reachable([role], self._above) & reachable([role], self._below)
            passable = {each: lower for each, lower in self._below.items() if each in alike or each not in self._paths}
            lower = reachable(alike, passable) - alike
            paths = [path for each in self._paths if each in alike for path in self._paths[each]]
            paths += ((each,) for each in self._paths if each in lower)
            self._all_paths[role] = alike, list(dict.fromkeys(paths))
        return self._all_paths[role]

    def _etype(self, key: object) -> Etype:
        return fresh(Etype, f"path{self._numbers.setdefault(key, len(self._numbers))}")


def _negated(concept: Concept) -> Concept:
    return concept.operand if isinstance(concept, Not) else BOTTOM if concept == TOP else Not(concept)
