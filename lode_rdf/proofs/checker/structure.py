"""Reads a proof from the top: what each step may cite, which witnesses are new, and what a subproof establishes."""

from collections.abc import Container, Sequence
from dataclasses import dataclass, field

from lode_rdf.logic import statements as s
from lode_rdf.logic.core import without_links
from lode_rdf.logic.expression import walk
from lode_rdf.logic.names import Node
from lode_rdf.proofs.atoms import NamedWitness, Witness, bound
from lode_rdf.proofs.checker import assertion_rules, concept_rules
from lode_rdf.proofs.checker.premises import Premises
from lode_rdf.proofs.implications import Claim, implication, obligations
from lode_rdf.proofs.steps import CLOSING, OPENING, By, Step

_OPENED_BY = {By.GENERALISATION: By.LET, By.REFUTATION: By.SUPPOSE, By.CASES: By.CASE}


@dataclass
class _Scope:
    """The whole proof, or one subproof."""

    steps: list[Step] = field(default_factory=list)
    mentioned: set[Node] = field(default_factory=set)  # witnesses
    introduced: set[Node] = field(default_factory=set)  # those that mean nothing outside it
    finished: list["_Scope"] = field(default_factory=list)  # subproofs that wait for the step that closes them


def flaw(steps: Sequence[Step], claim: Claim, told: Sequence[s.Statement], *, unique_names: bool) -> str | None:
    """What is wrong with these steps as a proof of the claim from the told statements, if anything is."""
    reader = _Reader(claim, told, unique_names)
    for number, step in enumerate(steps, 1):
        if step.number != number or not reader.accepts(step):
            return f"step {number} does not follow by the rule {step.rule.value}"
    if not steps or steps[-1].depth or not _ends_in(steps[-1], claim.conclusion):
        return "it does not end in what was to be proved"
    if unused := {*range(1, len(steps))} - {number for step in steps for number in step.premises}:
        return f"step {min(unused)} is not used"
    return None


class _Reader:
    def __init__(self, claim: Claim, told: Sequence[s.Statement], unique_names: bool) -> None:
        self._starts: dict[By, Container[object]] = {
            By.TOLD: {each for _, each in without_links(told)},
            By.ASSUMPTION: {(claim.assumption,)},
        }
        self._unique_names = unique_names
        self._scopes = [_Scope()]
        self._visible: dict[int, Step] = {}

    def accepts(self, step: Step) -> bool:
        opens = step.rule in OPENING
        if not self._leave_for(step.depth - opens):
            return False
        scope = self._scopes[-1]
        new = [each for each in _witnesses(step) if not any(each in around.mentioned for around in self._scopes)]
        if step.rule is not By.LET and any(isinstance(each, NamedWitness) for each in new):
            return False  # there may be no named entity at all
        if step.rule in CLOSING:
            is_right, scope.finished = self._closes(step, scope.finished), []
        else:
            is_cited_well = all(number in self._visible for number in step.premises)
            is_right = is_cited_well and (opens or not scope.finished) and self._follows(step, new)
        if opens:
            self._scopes.append(scope := _Scope())
        if step.rule in (By.LET, By.SOME, By.AT_LEAST):
            scope.introduced.update(new)
        scope.mentioned.update(new)
        scope.steps.append(step)
        self._visible[step.number] = step
        return is_right

    def _leave_for(self, depth: int) -> bool:
        """At most one subproof ends at a time, since each must be closed in the one around it."""
        if depth >= 0 and depth == len(self._scopes) - 2 and not self._scopes[-1].finished:
            ended = self._scopes.pop()
            self._scopes[-1].finished.append(ended)
            for step in ended.steps:
                del self._visible[step.number]
        return depth == len(self._scopes) - 1

    def _follows(self, step: Step, new: list[Node]) -> bool:
        if step.rule in self._starts:
            return step.statements in self._starts[step.rule] and not step.premises
        if step.rule in OPENING:
            return bool(step.statements) and all(isinstance(each, s.Assertion) for each in step.statements)
        if step.rule is By.UNIQUE_NAMES and not self._unique_names:
            return False
        given = self._premises(step)
        if step.rule in (By.SOME, By.AT_LEAST) and new:
            return assertion_rules.are_witnessed(given, step.statements, new)
        return all(
            concept_rules.follows_by(step.rule, given, each)
            if each is not None and (isinstance(each, s.Axiom) or step.rule is By.RESTATEMENT)
            else assertion_rules.follows_by(step.rule, given, each)
            for each in step.statements or [None]
        )

    def _closes(self, step: Step, subproofs: list[_Scope]) -> bool:
        openings, ends = [each.steps[0] for each in subproofs], [each.steps[-1] for each in subproofs]
        if (
            {each.rule for each in openings} != {_OPENED_BY[step.rule]}
            or step.premises != tuple(each.number for pair in zip(openings, ends, strict=True) for each in pair)
            or any(each.introduced.intersection(_witnesses(step)) for each in subproofs)
            or len(step.statements) > 1
        ):
            return False
        conclusion = step.statements[0] if step.statements else None
        if step.rule is By.GENERALISATION:
            return conclusion is not None and len(subproofs) == 1 and _generalises(subproofs[0], conclusion)
        supposed = [each for opening in openings for each in opening.statements]
        if len(supposed) != len(subproofs):
            return False
        if step.rule is By.CASES:
            agree = all(_ends_in(end, None) or _ends_in(end, conclusion) for end in ends)
            return agree and assertion_rules.are_exhaustive(self._premises(openings[0]), supposed)
        is_refuted = len(ends) == 1 and _ends_in(ends[0], None)
        return is_refuted and conclusion is not None and assertion_rules.are_opposites(supposed[0], conclusion)

    def _premises(self, step: Step) -> Premises:
        return Premises(self._visible[number].statements for number in step.premises)


def _generalises(subproof: _Scope, conclusion: s.Statement) -> bool:
    """Whether it supposes the body of the conclusion, of new witnesses, and ends in its head."""
    opening, end = subproof.steps[0], subproof.steps[-1]
    parts = obligations(conclusion)
    if len(parts) != 1 or (general := implication(parts[0])) is None:
        return False
    arbitrary = [each for each in _witnesses(opening) if each in subproof.introduced]
    if [*map(type, arbitrary)] != [*map(type, general.variables)]:
        return False
    binding = dict(zip(general.variables, arbitrary, strict=True))
    is_derived = bool(general.head) and all(_ends_in(end, bound(atom, binding)) for atom in general.head)
    body = tuple(bound(atom, binding) for atom in general.body)
    return opening.statements == body and (is_derived or _ends_in(end, None))


def _ends_in(step: Step, statement: s.Statement | None) -> bool:
    return not step.statements if statement is None else statement in step.statements


def _witnesses(step: Step) -> list[Node]:
    parts = (part for statement in step.statements for part in walk(statement))
    return list(dict.fromkeys(part for part in parts if isinstance(part, Witness)))
