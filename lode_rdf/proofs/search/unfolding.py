"""The course's way with a terminology: unfold, push ¬ inwards, and find a name beside its negation in every branch."""

from functools import partial
from typing import Any

from lode_rdf.logic import statements as s
from lode_rdf.logic.concepts import (
    And,
    Exactly,
    Not,
    Only,
    Or,
    Some,
    conjuncts,
    disjuncts,
    intersection,
    is_data_range,
    union,
)
from lode_rdf.logic.core import CoreForm
from lode_rdf.logic.expression import map_parts, walk
from lode_rdf.logic.graphs import trails
from lode_rdf.logic.names import BOTTOM, TOP, Concept, Etype
from lode_rdf.proofs.search.inferences import Fact, derived
from lode_rdf.proofs.search.theory import Theory, opposite
from lode_rdf.proofs.steps import By

# Past these, steps about one entity are easier to follow than whole concepts.
_MOST_DEFINITIONS = 12
_MOST_SYMBOLS = 30
_MOST_BRANCHES = 4


class _TooLargeError(Exception):
    """The unfolded concept is too long to read, or would never end."""


def by_unfolding(theory: Theory, piece: s.Statement, conclusion: s.Statement) -> Fact | None:
    """For told statements that are all definitions. A name inside an ∃ or a ∀ is unfolded only if it must be."""
    definitions = dict(filter(None, (_definition(each.gives(each.stated[0])) for each in theory.starts)))
    if len(definitions) < len(theory.starts) or len(definitions) > _MOST_DEFINITIONS:
        return None
    for is_deep in (False, True):
        try:
            if found := _Unfolding(definitions, is_deep).prove(piece, conclusion):
                return found
        except _TooLargeError:
            return None
    return None


def by_hierarchy(theory: Theory, piece: CoreForm, conclusion: s.Statement) -> Fact | None:
    """A path of told inclusions, which may pick a conjunct on the way."""
    if not isinstance(piece, s.Inclusion):
        return None
    above: dict[Concept, dict[Concept, Fact]] = {}
    for form, fact in theory.forms.items():
        if isinstance(form, s.Inclusion):
            above.setdefault(form.sub, {}).update(dict.fromkeys([form.sup, *conjuncts(form.sup)], fact))
    before = trails([piece.sub], lambda concept: above.get(concept, ()))
    if piece.sup not in before or piece.sup == piece.sub:
        return None
    path = [piece.sup]
    while path[0] != piece.sub:
        path.insert(0, before[path[0]])
    told = (above[before[each]][each] for each in path[1:])
    return derived(conclusion, By.HIERARCHY, *told, about=path[1:-1])


class _Unfolding:
    """A fact here says that some concept is equivalent to another, which is its last operand."""

    def __init__(self, definitions: dict[Concept, tuple[Concept, Fact]], is_deep: bool) -> None:
        self._definitions = definitions
        self._is_deep = is_deep
        self._unfolded: dict[Concept, tuple[Concept, list[Fact]]] = {}
        self._opened: set[Concept] = set()

    def prove(self, piece: s.Statement, conclusion: s.Statement) -> Fact | None:
        match piece:
            case s.Equivalence((left, right)) if not is_data_range(left):
                return self._compared(left, right, conclusion, both_ways=True)
            case s.Disjointness(concepts) if not is_data_range(concepts[0]):
                return self._emptied(intersection(concepts), conclusion)
            case s.Inclusion(sub, sup) if sup == BOTTOM:
                return self._emptied(sub, conclusion)
            case s.Inclusion(sub, sup) if not is_data_range(sub):
                if found := self._compared(sub, sup, conclusion, both_ways=False):
                    return found
                denied = sup.operand if isinstance(sup, Not) else Not(sup)
                outside = denied if sub == TOP else intersection([sub, denied])
                empty = self._emptied(outside, s.Inclusion(outside, BOTTOM))
                return empty and derived(conclusion, By.RESTATEMENT, empty)
        return None

    def _compared(self, left: Concept, right: Concept, conclusion: s.Statement, *, both_ways: bool) -> Fact | None:
        sides = [self._unfold(left), self._unfold(right)]
        for _ in range(2):
            (one, first), (other, second) = sides
            lacking = {*conjuncts(other)} - {TOP, *conjuncts(one)}
            if _flat(one) == _flat(other) if both_ways else not lacking:
                said = next((each for each in first + second if each.statement == conclusion), None)
                return said or derived(conclusion, By.COMPARISON, *first, *second)
            sides = [
                _pushed(start, *side, is_gradual=both_ways) for start, side in zip((left, right), sides, strict=True)
            ]
        return None

    def _emptied(self, start: Concept, conclusion: s.Statement) -> Fact | None:
        concept, facts = self._unfold(start)
        if not _clash(conjuncts(concept)):
            concept, facts = _pushed(start, concept, facts)
        if not (branches := _closed_branches(conjuncts(concept), _MOST_BRANCHES)):
            return None
        if len(branches) > 1 and (spread := union(map(intersection, branches))) != concept:
            if _size(spread) > _MOST_SYMBOLS:
                raise _TooLargeError
            facts = [derived(s.Equivalence((start, spread)), By.DISTRIBUTION, *facts)]
        clashes = dict.fromkeys(map(_clash, branches))
        return derived(conclusion, By.CLASH, *facts, about=map(And, clashes))

    def _unfold(self, concept: Concept) -> tuple[Concept, list[Fact]]:
        """The unfolded concept and, unless it is the same, the fact that says so."""
        if concept not in self._unfolded:
            if concept in self._opened:
                raise _TooLargeError
            self._opened.add(concept)
            body, *told = self._definitions.get(concept, (concept,))
            used: list[Fact] = []
            result = self._replaced(used, body)
            if _size(result) > _MOST_SYMBOLS:
                raise _TooLargeError
            facts = [derived(s.Equivalence((concept, result)), By.UNFOLD, *told, *used)] if used else told
            self._unfolded[concept] = result, facts
        return self._unfolded[concept]

    def _replaced(self, used: list[Fact], part: Any) -> Any:
        if part in self._definitions:
            body, facts = self._unfold(part)
            used += facts
            return body
        is_entered = self._is_deep or isinstance(part, And | Or | Not)
        return _flat(map_parts(part, partial(self._replaced, used))) if is_entered else part


def _definition(told: Fact) -> tuple[Concept, tuple[Concept, Fact]] | None:
    match told.statement:
        case s.Equivalence((Etype() as name, body)) | s.Equivalence((body, Etype() as name)) if not name.is_builtin:
            return name, (body, told)
    return None


def _pushed(
    start: Concept, concept: Concept, facts: list[Fact], *, is_gradual: bool = False
) -> tuple[Concept, list[Fact]]:
    """Where moving the ¬s is the whole argument, it is shown one level at a time."""
    while (result := _one_level(concept) if is_gradual else _all_levels(concept)) != concept:
        concept, facts = result, [derived(s.Equivalence((start, result)), By.NEGATION, *facts)]
    return concept, facts


def _all_levels(concept: Concept) -> Concept:
    return concept if (moved := _one_level(concept)) == concept else _all_levels(moved)


def _one_level(part: Any) -> Any:
    match part:
        case Not(And(operands) | Or(operands) as inner) if not is_data_range(inner):
            return (union if isinstance(inner, And) else intersection)(map(Not, operands))
        case Not(Some(prop, filler) | Only(prop, filler) as inner):
            return (Only if isinstance(inner, Some) else Some)(prop, Not(filler))
        case Not(operand) if opposite(operand) != part:
            return opposite(operand)
    return _flat(map_parts(part, _one_level))


def _closed_branches(parts: list[Concept], room: int) -> list[list[Concept]] | None:
    """The fewest branches, if no more than there is room for, into which the ⊔s split these conjuncts with a clash."""
    if _clash(parts):
        return [parts]
    best: list[list[Concept]] | None = None
    for index, part in enumerate(parts):
        if isinstance(part, Or) and 1 < len(options := disjuncts(part)) <= room:
            cases = ([*parts[:index], *conjuncts(each), *parts[index + 1 :]] for each in options)
            closed = [_closed_branches(case, room - len(options) + 1) for case in cases]
            branches = [branch for each in closed for branch in each or ()]
            if all(closed) and len(branches) <= room:
                best, room = branches, len(branches) - 1
    return best


def _clash(parts: list[Concept]) -> tuple[Concept, ...]:
    """A conjunct and its negation, or ⊥ alone."""
    positive = (each for each in parts if not isinstance(each, Not | Or | Exactly))
    pairs = ((each, denial) for each in positive for denial in (opposite(each), Not(each)))
    return (BOTTOM,) if BOTTOM in parts else next((pair for pair in pairs if pair[1] in parts), ())


def _size(concept: Concept) -> int:
    return sum(1 for _ in walk(concept))


def _flat(part: Any) -> Any:
    return intersection([part]) if isinstance(part, And) else union([part]) if isinstance(part, Or) else part
