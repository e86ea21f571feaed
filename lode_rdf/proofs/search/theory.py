"""The told statements, sorted for the search, and the bound on its work."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from typing import Any, NamedTuple

from lode_rdf.logic import statements as s
from lode_rdf.logic.concepts import (
    And,
    AtLeast,
    AtMost,
    Exactly,
    HasValue,
    Not,
    Only,
    Or,
    Some,
    intersection,
    is_data_range,
    union,
)
from lode_rdf.logic.core import CoreForm, premises_of
from lode_rdf.logic.expression import Expression, walk
from lode_rdf.logic.names import BOTTOM, TOP, UNIVERSAL, Anonymous, Concept, Entity, Etype, Name, Node, Value
from lode_rdf.proofs.atoms import Witness, factors, link
from lode_rdf.proofs.implications import Claim, Implication, implication, pieces
from lode_rdf.proofs.search.inferences import Fact, Inference
from lode_rdf.proofs.steps import By
from lode_rdf.support.deadline import Deadline

_SPARE_NAMES = 8  # of an AllDifferent, kept though nothing else mentions them, for ≤ and {…} to count
_WORK_BETWEEN_CHECKS = 1024


class OutOfWorkError(Exception):
    """One attempt has used its share of the bound."""


class Budget:
    """Counts work and not time, so that a question gets the same proof on every machine."""

    def __init__(self, deadline: Deadline) -> None:
        self.left = 0
        self._deadline = deadline

    def spend(self, work: int = 1) -> None:
        self.left -= work
        if self.left < 0:
            raise OutOfWorkError
        if self.left % _WORK_BETWEEN_CHECKS < work:
            self._deadline.check()


class Axiom(NamedTuple):
    implication: Implication  # with its body in the order in which to match it
    told: tuple[Fact, ...]


class Theory:
    def __init__(self, claim: Claim, told: Sequence[s.Statement], *, unique_names: bool, budget: Budget) -> None:
        self.unique_names = unique_names
        self.budget = budget
        self.starts: list[Inference] = []
        self.forms: dict[CoreForm, Fact] = {}
        self.assertions: list[Fact] = []
        self.definitions: list[Fact] = []  # of dtypes
        self.axioms: list[Axiom] = []
        self.by_name: defaultdict[Concept, list[Axiom]] = defaultdict(list)  # those whose whole body is that name
        self.disjoint: defaultdict[Concept, list[tuple[Concept, Fact]]] = defaultdict(list)
        self.possible_values: dict[object, list[Value] | None] = {}
        # One step says all that is different for one of these reasons.
        self.by_names, self.by_values = Inference(By.UNIQUE_NAMES), Inference(By.VALUES)
        self._numbers = count()
        asked = [each for each in claim if each]
        mentions = Counter(part for each in (*told, *asked) for part in walk(each) if isinstance(part, Name))
        for rule, statements in (By.TOLD, told), (By.ASSUMPTION, [claim.assumption] if claim.assumption else []):
            for premise in premises_of(statements):
                self.starts.append(source := Inference(rule, stated=premise.told))
                for form in premise.forms:
                    self._take(source.gives(_trimmed(form, mentions)))
        parts = dict.fromkeys(part for each in (*self.forms, *asked) for part in walk(each))
        self.constants: list[Node] = [part for part in parts if isinstance(part, Entity | Anonymous | Value)]
        self.existentials = [*_existentials(parts)]
        if UNIVERSAL in parts:
            pair = Witness.called("?x"), Witness.called("?y")
            everything = tuple(s.Instance(TOP, each) for each in pair)
            self.axioms.append(Axiom(Implication(everything, (link(UNIVERSAL, *pair),), pair, By.UNIVERSAL), ()))

    def new(self, kind: type[Witness]) -> Witness:
        return kind.called(next(self._numbers))

    def _take(self, fact: Fact) -> None:
        form = fact.statement
        self.forms.update(dict.fromkeys(pieces(form), fact))
        if isinstance(form, s.Assertion):
            self.assertions.append(fact)
        elif isinstance(form, s.DtypeDefinition):
            self.definitions.append(fact)
        else:
            for piece in pieces(form):
                if general := implication(piece, fact.source.stated[0]):
                    self._index(Axiom(general._replace(body=tuple(sorted(general.body, key=_matching_order))), (fact,)))
                if isinstance(piece, s.Disjointness):
                    for one, other in piece.operands, piece.operands[::-1]:
                        self.disjoint[one].append((other, fact))

    def _index(self, axiom: Axiom) -> None:
        match axiom.implication.body:
            case (s.Instance(Etype() as name, variable),) if name != TOP and type(variable) is Witness:
                self.by_name[name].append(axiom)
            case _:
                self.axioms.append(axiom)


def opposite(concept: Concept) -> Concept:
    """Its negation, with the ¬ pushed inwards."""
    match concept:
        case Not(operand):
            return operand
        case _ if is_data_range(concept):
            return Not(concept)
        case And(operands):
            return union(map(opposite, operands))
        case Or(operands):
            return intersection(map(opposite, operands))
        case Some(prop, filler):
            return Only(prop, opposite(filler))
        case Only(prop, filler):
            return Some(prop, opposite(filler))
        case AtLeast(number, prop, filler):
            return AtMost(number - 1, prop, filler) if number else BOTTOM
        case AtMost(number, prop, filler):
            return AtLeast(number + 1, prop, filler)
        case Exactly():
            return union(each for each in map(opposite, factors(concept)) if each != BOTTOM)
    return BOTTOM if concept == TOP else TOP if concept == BOTTOM else Not(concept)


def _existentials(parts: Iterable[Expression]) -> Iterator[Concept]:
    """Whatever a node can be seen to be by looking at its successors."""
    for part in parts:
        if isinstance(part, Some | HasValue | AtLeast):
            yield part
        elif isinstance(part, Only | AtMost):
            yield opposite(part)


def _trimmed(form: CoreForm, mentions: Counter[Name]) -> CoreForm:
    """A long list of disjoint etypes or different entities, without those that nothing else mentions."""
    if not isinstance(form, s.Disjointness | s.Different):
        return form
    idle = [each for each in form.operands if isinstance(each, Name) and not each.is_builtin and mentions[each] == 1]
    dropped = set(idle[_SPARE_NAMES:] if isinstance(form, s.Different) else idle)
    kept: Any = [each for each in form.operands if each not in dropped]
    return type(form)(kept)


def _matching_order(atom: s.Assertion) -> int:
    return 0 if isinstance(atom, s.Relation) else 1 if isinstance(atom, s.Instance) else 2
