"""The limits of OWL 2 DL, past which no reasoner is sure to end, checked here so as to be said in the user's terms."""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator

from lode_rdf.errors import LodeError
from lode_rdf.logic.concepts import Cardinality, HasSelf
from lode_rdf.logic.expression import walk
from lode_rdf.logic.names import UNIVERSAL, UNIVERSAL_ATTRIBUTE, Name, Property, named
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import (
    Chain,
    Characteristic,
    DisjointProperties,
    Statement,
    SubProperty,
    Trait,
)
from lode_rdf.reasoner.encoding.chains import role_inclusions

_FOR_SIMPLE_ONLY = (Trait.FUNCTIONAL, Trait.INVERSE_FUNCTIONAL, Trait.ASYMMETRIC, Trait.IRREFLEXIVE)

Step = tuple[Name, Statement]  # to a property, through a statement


class Restrictions:
    def __init__(self, ontology: Ontology) -> None:
        self._ontology = ontology
        self._above: defaultdict[Name, list[Step]] = defaultdict(list)
        self._chains: list[Chain] = []
        composite: dict[Name, Statement] = {}
        for axiom in ontology.axioms():
            for sub, sup in _inclusions(axiom):
                self._above[named(sub)].append((named(sup), axiom))
            match axiom:
                case Characteristic(Trait.TRANSITIVE, role):
                    composite.setdefault(named(role), axiom)
                case Chain((_, _, *_), role) if role != UNIVERSAL:
                    composite.setdefault(named(role), axiom)
                    self._chains.append(axiom)
        self._composite = composite
        self._came_from = self._reach([UNIVERSAL, *composite])

    def is_simple(self, prop: Property) -> bool:
        """Whether no chain of links can imply a link of this property."""
        return named(prop) not in self._came_from

    def check_all(self) -> None:
        for chain in self._chains:
            self._check_regular(chain)
        for statement in (*self._ontology.axioms(), *self._ontology.compound_assertions()):
            self.check(statement)

    def check(self, statement: Statement, shown: object = None) -> None:
        """`shown` is what the user wrote, where the statement was made from it."""
        for prop in _must_be_simple(statement):
            if not self.is_simple(prop):
                start, path = _path(self._came_from, named(prop))
                causes = [self._composite[start], *path] if start in self._composite else path
                because = f"because of {self._cited(causes)}" if causes else "as it links everything"
                raise LodeError(
                    f"outside OWL 2 DL: {shown or self._cited([statement])} needs a simple property, one that no chain "
                    f"of links implies, and {named(prop)} is not simple {because}"
                )
        allowed = isinstance(statement, SubProperty) and statement.sup == UNIVERSAL_ATTRIBUTE
        if not allowed and UNIVERSAL_ATTRIBUTE in walk(statement):
            raise LodeError(
                f"outside OWL 2 DL: {shown or self._cited([statement])} uses {UNIVERSAL_ATTRIBUTE}, "
                "which may only stand above another attribute"
            )

    def _check_regular(self, chain: Chain) -> None:
        """Apart from itself at one end, a chain may use only properties that do not depend on the one it implies."""
        steps, implied = list(chain.steps), chain.sup
        if steps == [implied, implied]:
            return
        came_from = self._reach([named(implied)])
        for step in steps[1:] if steps[0] == implied else steps[:-1] if steps[-1] == implied else steps:
            if named(step) in came_from:
                _, path = _path(came_from, named(step))
                through = f", and {named(step)} depends on {named(implied)} through {self._cited(path)}"
                raise LodeError(
                    f"outside OWL 2 DL: the chain {self._cited([chain])} is not regular: it makes {named(implied)} "
                    f"depend on {step}{through if path else ', which may only be its first or its last step'}"
                )

    def _reach(self, starts: list[Name]) -> dict[Name, Step | None]:
        """The properties that depend on these, each with the one before it on a shortest way."""
        came_from: dict[Name, Step | None] = dict.fromkeys(starts)
        pending = deque(starts)
        while pending:
            for prop, statement in self._above.get(current := pending.popleft(), ()):
                if prop not in came_from:
                    came_from[prop] = current, statement
                    pending.append(prop)
        return came_from

    def _cited(self, statements: Iterable[Statement]) -> str:
        sources = self._ontology.sources
        return " and ".join(f"{each} ({sources[each]})" if each in sources else str(each) for each in statements)


def _path(came_from: dict[Name, Step | None], end: Name) -> tuple[Name, list[Statement]]:
    path = []
    while step := came_from[end]:
        end, statement = step
        path.append(statement)
    return end, path[::-1]


def _inclusions(axiom: Statement) -> Iterable[tuple[Property, Property]]:
    """Pairs of a property and one whose links may come from it."""
    pairs = [(step, axiom.sup) for step in axiom.steps] if isinstance(axiom, Chain) else role_inclusions(axiom)
    return [(sub, sup) for sub, sup in pairs if sup != UNIVERSAL]


def _must_be_simple(statement: Statement) -> Iterator[Property]:
    for part in walk(statement):
        match part:
            case Cardinality(property=prop) | HasSelf(prop):
                yield prop
            case Characteristic(trait, prop) if trait in _FOR_SIMPLE_ONLY:
                yield prop
            case DisjointProperties(operands):
                yield from operands
