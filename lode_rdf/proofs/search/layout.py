"""Puts the inferences that a conclusion needs in the order of reading, and gives the witnesses short names.

Told statements come first. Any other step stands in the innermost subproof that holds all its uses.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, count, takewhile
from typing import TypeAlias

from lode_rdf.logic.expression import Expression, substitute
from lode_rdf.logic.statements import Statement
from lode_rdf.proofs.atoms import ValueWitness, Witness, terms
from lode_rdf.proofs.search.inferences import Fact, Inference
from lode_rdf.proofs.steps import OPENING, By, Step

Scope: TypeAlias = tuple[Inference, ...]  # the openings of the subproofs around a step

_STARTING = (By.TOLD, By.ASSUMPTION)
_INTRODUCING = (By.LET, By.SOME, By.AT_LEAST)


def laid_out(conclusion: Fact, starts: Sequence[Inference], is_taken: Callable[[str], object]) -> tuple[Step, ...]:
    return _named(_Layout(conclusion, starts).steps, is_taken)


class _Layout:
    def __init__(self, conclusion: Fact, starts: Sequence[Inference]) -> None:
        needed = _in_order(conclusion.source, _cited)
        self._said = _statements(needed, conclusion)
        self._origins = {new: each for each in needed if each.rule in _INTRODUCING for new in each.about}
        order = _in_order(conclusion.source, self._before)
        scopes = self._scopes(order)
        self._within: defaultdict[Scope, list[Inference]] = defaultdict(list)
        self._within[()] = [each for each in starts if each in scopes]
        for each in order:
            if each.rule not in (*OPENING, *_STARTING):
                self._within[scopes[each]].append(each)
        self._numbers: dict[Inference, int] = {}
        self.steps: list[Step] = []
        self._write_scope(())

    def _before(self, inference: Inference) -> Iterator[Inference]:
        """What it cites, and the steps that bring in the witnesses that it mentions."""
        origins = (self._origins.get(node) for statement in self._said[inference] for node in terms(statement))
        yield from (origin for origin in origins if origin and origin is not inference)
        yield from _cited(inference)

    def _scopes(self, order: list[Inference]) -> dict[Inference, Scope]:
        """A step that opens a subproof counts as standing around it."""
        scopes: dict[Inference, Scope] = {order[-1]: ()}

        def use(inference: Inference, scope: Scope) -> None:
            shared = takewhile(lambda pair: pair[0] is pair[1], zip(scopes.get(inference, scope), scope, strict=False))
            scopes[inference] = tuple(opening for opening, _ in shared)

        for inference in reversed(order):
            scope = scopes[inference]
            inside = {each.result.source: each.opening for each in inference.subproofs}
            for earlier in self._before(inference):
                use(earlier, (*scope, inside[earlier]) if earlier in inside else scope)
        return scopes

    def _write_scope(self, scope: Scope) -> None:
        for inference in self._within[scope]:
            spans = []
            for opening, _ in inference.subproofs:
                spans.append(self._write(opening, len(scope) + 1))
                self._write_scope((*scope, opening))
                spans.append(len(self.steps))
            self._write(inference, len(scope), spans)

    def _write(self, inference: Inference, depth: int, spans: Sequence[int] = ()) -> int:
        number = self._numbers[inference] = len(self.steps) + 1
        premises = spans or sorted({self._numbers[each.source] for each in inference.premises})
        self.steps.append(Step(number, self._said[inference], inference.rule, tuple(premises), depth, inference.about))
        return number


def _cited(inference: Inference) -> Iterator[Inference]:
    yield from (each.source for each in inference.premises)
    yield from (each for opening, result in inference.subproofs for each in (opening, result.source))


def _in_order(last: Inference, before: Callable[[Inference], Iterator[Inference]]) -> list[Inference]:
    """Depth first, so that one line of thought is finished before the next begins."""
    order, seen, path = [], {last}, [(last, before(last))]
    while path:
        if earlier := next((each for each in path[-1][1] if each not in seen), None):
            seen.add(earlier)
            path.append((earlier, before(earlier)))
        else:
            order.append(path.pop()[0])
    return order


def _statements(inferences: list[Inference], conclusion: Fact) -> dict[Inference, tuple[Statement, ...]]:
    """What is told or supposed stands whole. Of anything else, only what is used."""
    used = {fact for each in inferences for fact in (*each.premises, *(result for _, result in each.subproofs))}
    used.add(conclusion)

    def said(inference: Inference) -> tuple[Statement, ...]:
        if inference.rule in (*OPENING, *_STARTING):
            return inference.stated
        given = (each for each in inference.given if each is not None)
        return tuple(each for each in given if each in inference.stated or (each, inference) in used)

    return {each: said(each) for each in inferences}


def _named(steps: list[Step], is_taken: Callable[[str], object]) -> tuple[Step, ...]:
    """A name is free again once the subproof that used it is over."""
    names: dict[Expression, Witness] = {}
    last_use: dict[Expression, int] = {node: step.number for step in steps for node in _witnesses(step)}
    in_sight: list[set[str]] = [set()]
    for step in steps:
        in_sight[step.depth + (step.rule not in OPENING) :] = [set()] * (step.rule in OPENING)
        for node in _witnesses(step):
            if node not in names:
                in_use = (name.local for old, name in names.items() if last_use[old] >= step.number)
                busy = set(in_use).union(*in_sight)
                names[node] = type(node).called(next(x for x in _words(node) if x not in busy and not is_taken(x)))
        in_sight[-1].update(names[node].local for each in step.statements for node in terms(each) if node in names)
    return tuple(
        replace(
            step,
            statements=tuple(substitute(each, names.get) for each in step.statements),
            about=tuple(names.get(each, each) for each in step.about),
        )
        for step in steps
    )


def _witnesses(step: Step) -> list[Witness]:
    mentioned = (node for each in step.statements for node in terms(each))
    return [each for each in (*mentioned, *step.about) if isinstance(each, Witness)]


def _words(node: Expression) -> Iterator[str]:
    letters = "vw" if isinstance(node, ValueWitness) else "xyzu"
    return chain(letters, (f"{letters[0]}{number}" for number in count(1)))
