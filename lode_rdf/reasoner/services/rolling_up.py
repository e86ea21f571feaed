"""In a conclusion, an anonymous entity says that something exists. Rolling up turns such assertions into concepts."""

from collections import defaultdict
from collections.abc import Iterable

from lode_rdf.errors import LodeError
from lode_rdf.limits import Limit
from lode_rdf.logic.concepts import HasValue, Some, intersection
from lode_rdf.logic.core import core_forms
from lode_rdf.logic.names import BOTTOM, Anonymous, Attribute, Concept, Entity, Role, anonymous_in, inverse
from lode_rdf.logic.statements import Inclusion, Instance, Relation, Statement
from lode_rdf.reasoner.encoding.theory import Hypothesis


def absences(assertions: Iterable[Statement]) -> list[Hypothesis]:
    """For each connected group of anonymous entities, the hypothesis that there is no such thing."""
    forest = _Forest(form for assertion in assertions for form in core_forms(assertion))
    return [(Inclusion(forest.rolled_up(root), BOTTOM),) for root in list(forest.concepts) if root not in forest.seen]


class _Forest:
    def __init__(self, assertions: Iterable[Statement]) -> None:
        self.concepts: defaultdict[Anonymous, list[Concept]] = defaultdict(list)
        self.seen: set[Anonymous] = set()
        self._edges: defaultdict[Anonymous, list[tuple[Role, Anonymous, Statement]]] = defaultdict(list)
        for assertion in assertions:
            self._add(assertion)

    def rolled_up(self, node: Anonymous, entered_by: Statement | None = None, depth: int = 0) -> Concept:
        Limit.NESTING.check(depth, "anonymous entities in the conclusion")
        if node in self.seen:
            raise _outside(entered_by)
        self.seen.add(node)
        branches = [
            Some(role, self.rolled_up(target, link, depth + 1))
            for role, target, link in self._edges[node]
            if link is not entered_by
        ]
        return intersection([*self.concepts[node], *branches])

    def _add(self, assertion: Statement) -> None:
        match assertion:
            case Instance(concept, Anonymous() as node) if len(anonymous_in(assertion)) == 1:
                self.concepts[node].append(concept)
            case Relation(role, Anonymous() as node, Anonymous() as target) if not isinstance(role, Attribute):
                self.concepts.setdefault(node, [])
                self._edges[node].append((role, target, assertion))
                self._edges[target].append((inverse(role), node, assertion))
            case Relation(prop, Anonymous() as node, target):
                self.concepts[node].append(HasValue(prop, target))
            case Relation(role, Entity() as subject, Anonymous() as node) if not isinstance(role, Attribute):
                self.concepts[node].append(HasValue(inverse(role), subject))
            case _:
                raise _outside(assertion)


def _outside(assertion: Statement | None) -> LodeError:
    return LodeError(
        f"outside OWL 2 DL: the reasoner cannot tell whether {assertion} follows, because anonymous entities may only "
        "have etypes and links, and the links among them may form no cycle"
    )
