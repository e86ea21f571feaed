"""Unfolding: defined etypes give way to their definitions, until only primitive ones remain."""

from collections.abc import Iterable
from typing import Any, TypeVar

from lode_rdf.expansion.terminology import Definition, definitions, in_order_of_use
from lode_rdf.limits import Limit
from lode_rdf.logic.concepts import And, Or, intersection, union
from lode_rdf.logic.expression import Expression, map_parts, parts
from lode_rdf.logic.graphs import trails
from lode_rdf.logic.names import Concept, Etype, names_in
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.rewriting import Rewrite, Rewriting
from lode_rdf.logic.statements import Disjointness, Equivalence, Inclusion, Statement

E = TypeVar("E", bound=Expression)


def unfold(ontology: Ontology) -> Ontology:
    """The same ontology with its TBox unfolded. An etype that has several definitions gives way to its first."""
    defining = definitions(ontology.axioms())
    chosen = _chosen(defining.values())
    unfolder = _Unfolder()
    for etype in in_order_of_use({etype: [definition.body] for etype, definition in chosen.items()}):
        unfolder.bodies[etype] = unfolder.unfold(chosen[etype].body, etype)

    def unfolded(statement: Statement) -> Statement:
        if not isinstance(statement, Inclusion | Equivalence | Disjointness):
            return statement
        if (definition := defining.get(statement)) is None:
            return map_parts(statement, unfolder.unfold)
        etype = definition.etype
        body = unfolder.bodies[etype] if chosen.get(etype) is definition else unfolder.unfold(definition.body)
        return Inclusion(etype, body) if isinstance(statement, Inclusion) else Equivalence((etype, body))

    result = ontology.copy()
    for statement in ontology.compound:  # all are replaced, so that they keep their order
        result.replace(statement, unfolded(statement))
    return result


def unfold_stepwise(ontology: Ontology, formula: Expression) -> Rewriting:
    """One etype gives way at each step, before those that its definition uses. A cycle elsewhere does not matter."""
    chosen = _chosen(definitions(ontology.axioms()).values())
    uses: dict[Any, list[Any]] = {
        etype: [name for name in names_in(each.body) if name in chosen] for etype, each in chosen.items()
    }
    reached = trails([name for name in names_in(formula) if name in chosen], uses.__getitem__)
    bodies = {etype: [each.body] for etype, each in reversed(chosen.items()) if etype in reached}
    unfolder, steps = _Unfolder(), list[Rewrite]()
    for etype in reversed(in_order_of_use(bodies)):
        unfolder.bodies = {etype: _Unfolder().unfold(chosen[etype].body)}  # flattened
        steps.append(Rewrite(unfolder.unfold(steps[-1].result if steps else formula, etype), chosen[etype].statement))
    return Rewriting(formula, tuple(steps))


def _chosen(told: Iterable[Definition]) -> dict[Etype, Definition]:
    chosen: dict[Etype, Definition] = {}
    for definition in told:
        if isinstance(definition.statement, Equivalence):
            chosen.setdefault(definition.etype, definition)
    return chosen


class _Unfolder:
    """Unfolded concepts share their parts, so one is built and measured long before it would fill the memory."""

    def __init__(self) -> None:
        self.bodies: dict[Etype, Concept] = {}
        self._symbols = 0
        # By id. Each entry holds on to its part, so that no other object is given the same id.
        self._measures: dict[int, tuple[int, int, Expression]] = {}

    def unfold(self, formula: E, where: object = None) -> E:
        result: E = self._replaced(formula)
        size, depth = self._measure(result)
        self._symbols += size
        Limit.UNFOLDED.check(self._symbols, where)
        Limit.NESTING.check(depth, where)
        return result

    def _replaced(self, part: Any) -> Any:
        match part:
            case Etype():
                return self.bodies.get(part, part)
            case And(operands):
                return intersection(map(self._replaced, operands))
            case Or(operands):
                return union(map(self._replaced, operands))
        return map_parts(part, self._replaced)

    def _measure(self, part: Expression) -> tuple[int, int]:
        """The number of symbols, and the depth of nesting."""
        if id(part) not in self._measures:
            inner = [*map(self._measure, parts(part))]
            depth = max((depth + 1 for _, depth in inner), default=0)
            self._measures[id(part)] = 1 + sum(size for size, _ in inner), depth, part
        return self._measures[id(part)][:2]
