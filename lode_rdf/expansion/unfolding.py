"""Unfolding: defined etypes give way to their definitions, until only primitive ones remain."""

from typing import Any

from lode_rdf.expansion.terminology import Definition, definitions, in_order_of_use
from lode_rdf.limits import Limit
from lode_rdf.logic.concepts import And, Or, intersection, union
from lode_rdf.logic.expression import Expression, map_parts, parts
from lode_rdf.logic.names import Concept, Etype
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Disjointness, Equivalence, Inclusion, Statement


def unfold(ontology: Ontology) -> Ontology:
    """The same ontology with its TBox unfolded. An etype that has several definitions gives way to its first."""
    defining = definitions(ontology.axioms())
    chosen: dict[Etype, Definition] = {}
    for definition in defining.values():
        if isinstance(definition.statement, Equivalence):
            chosen.setdefault(definition.etype, definition)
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


class _Unfolder:
    """Unfolded concepts share their parts, so one is built and measured long before it would fill the memory."""

    def __init__(self) -> None:
        self.bodies: dict[Etype, Concept] = {}
        self._symbols = 0
        # By id. Each entry holds on to its part, so that no other object is given the same id.
        self._measures: dict[int, tuple[int, int, Expression]] = {}

    def unfold(self, concept: Concept, where: object = None) -> Concept:
        result: Concept = self._replaced(concept)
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
