"""What the premises of one step show outright, with concepts compared in one normal form."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import Any

from lode_rdf.logic import statements as s
from lode_rdf.logic.concepts import (
    And,
    AtLeast,
    AtMost,
    HasSelf,
    Not,
    OneOf,
    Only,
    Or,
    Some,
    conjuncts,
    intersection,
    union,
)
from lode_rdf.logic.core import lowered
from lode_rdf.logic.names import BOTTOM, DATA, TOP, Concept, Node, Property
from lode_rdf.logic.normal import nnf
from lode_rdf.proofs.atoms import different, link, same, terms


def normal(concept: Concept) -> Concept:
    """Negation normal form with flat ⊓ and ⊔, in which ≥1 is ∃ and ≤0 is ∀."""
    match concept := nnf(concept):
        case And(operands):
            return intersection(each for each in map(normal, operands) if each != TOP)
        case Or(operands):
            return union(each for each in map(normal, operands) if each != BOTTOM)
        case AtLeast(0):
            return TOP
        case Some(prop, filler) | AtLeast(1, prop, filler):
            return Some(prop, normal(filler))
        case Only(prop, filler):
            return Only(prop, normal(filler))
        case AtMost(0, prop, filler):
            return Only(prop, normal(Not(filler)))
        case AtLeast(count, prop, filler) | AtMost(count, prop, filler):
            return type(concept)(count, prop, normal(filler))
    return concept


class Premises:
    def __init__(self, lines: Iterable[Sequence[s.Statement]]) -> None:
        """Each line is lowered by itself, since the links of a property mean something only when told together."""
        self.lines = [*lines]
        self.forms = [each for line in self.lines for each in lowered(_without_built_ins(line))]
        self.atoms: set[s.Statement] = {each for line in self.lines for each in line if isinstance(each, s.BuiltIn)}
        self.concepts: defaultdict[Node, set[Concept]] = defaultdict(set)
        for form, _ in self.forms:
            match form:
                case s.Instance(concept, node) | s.ValueInstance(concept, node):
                    self.concepts[node].update([normal(concept), *conjuncts(normal(concept))])
                case s.Assertion():
                    self.atoms.add(form)
        self.nodes: set[Node] = {*self.concepts, *(node for atom in self.atoms for node in terms(atom))}

    def members(self) -> list[tuple[Concept, Node]]:
        return [(concept, node) for node, concepts in self.concepts.items() for concept in concepts]

    def show(self, atom: s.Statement) -> bool:
        match atom:
            case s.Instance(concept, node) | s.ValueInstance(concept, node):
                return self.put_in(normal(concept), node)
            case s.Same(nodes) | s.Different(nodes):
                if len(set(nodes)) < len(nodes):
                    return isinstance(atom, s.Same) and len(set(nodes)) == 1
                groups = [set(terms(each)) for each in self.atoms if type(each) is type(atom)]
                return all(any(group.issuperset(pair) for group in groups) for pair in combinations(nodes, 2))
        return atom in self.atoms

    def put_in(self, concept: Concept, node: Any) -> bool:
        """For a concept in normal form."""
        if concept in (TOP, DATA) or concept in self.concepts.get(node, ()):
            return True
        match concept:
            case And(operands):
                return all(self.put_in(each, node) for each in operands)
            case Or(operands):
                return any(self.put_in(each, node) for each in operands)
            case OneOf(members):
                return any(self.show(same(node, each)) for each in members)
            case HasSelf(role):
                return link(role, node, node) in self.atoms
            case Some(prop, filler) | AtLeast(_, prop, filler):
                count = concept.count if isinstance(concept, AtLeast) else 1
                groups = combinations(self.successors(node, prop, filler), count)
                return any(self.show(different(*group)) for group in groups) or self._counted(count, prop, filler, node)
        return False

    def rule_out(self, concept: Concept, node: Node) -> bool:
        return self.put_in(normal(Not(concept)), node)

    def successors(self, node: Node, prop: Property, filler: Concept) -> list[Node]:
        return [each for each in self.nodes if link(prop, node, each) in self.atoms and self.put_in(filler, each)]

    def _counted(self, count: int, prop: Property, filler: Concept, node: Node) -> bool:
        """Whether at least so many are promised already."""
        return any(
            isinstance(each, AtLeast) and each.count >= count and each.property == prop and follows(filler, each.filler)
            for each in self.concepts.get(node, ())
        )


def follows(weaker: Concept, stronger: Concept) -> bool:
    """Whether each conjunct of the first is one of the second."""
    return {*conjuncts(normal(weaker))} <= {TOP, DATA, *conjuncts(normal(stronger))}


def _without_built_ins(line: Sequence[s.Statement]) -> Iterator[s.Statement]:
    return (each for each in line if not isinstance(each, s.BuiltIn))
