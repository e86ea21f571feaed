"""A tableau that aims at its goal: it goes forward while it can, then by cases, and supposes only what it must.

A case whose result does not rest on it is dropped together with its siblings, so no needless split is left in a proof.
"""

from dataclasses import dataclass
from itertools import islice

from lode_rdf.logic import statements as s
from lode_rdf.logic.concepts import And, AtMost, Exactly, Not, Only, Some
from lode_rdf.logic.core import CoreForm
from lode_rdf.logic.expression import parts
from lode_rdf.proofs.atoms import Witness, bound, factors, member
from lode_rdf.proofs.implications import implication
from lode_rdf.proofs.search.blocking import blocked
from lode_rdf.proofs.search.branch import Branch, ContradictionError
from lode_rdf.proofs.search.forward import add_witnesses, advance, unfulfilled
from lode_rdf.proofs.search.inferences import Fact, Inference, Subproof, cost, derived
from lode_rdf.proofs.search.recognition import fact_of
from lode_rdf.proofs.search.splits import Split, contrary, splits
from lode_rdf.proofs.search.theory import OutOfWorkError
from lode_rdf.proofs.steps import By

_DEEPEST = 120  # subproofs within each other


@dataclass
class Tableau:
    """Each method gives its goal, or a contradiction, or None if a branch stays open."""

    splits_tried: int  # to find the one that closes most cases at once; with 0 there are no cases at all
    eager_nodes: int = 0  # until a branch has so many, witnesses come before cases
    lookalikes: int = 1  # see `blocked`
    has_blocked: bool = False

    def generalise(self, branch: Branch, piece: CoreForm, conclusion: s.Statement, depth: int = 0) -> Fact | None:
        """Let the body hold of new witnesses, and derive the head."""
        if (general := implication(piece)) is None:
            return None
        new = [branch.theory.new(type(each)) for each in general.variables if isinstance(each, Witness)]
        binding = dict(zip(general.variables, new, strict=True))
        opening = Inference(By.LET, stated=[bound(atom, {**binding}) for atom in general.body], about=new)
        inner, goal = branch.copy(), bound(general.head[0], {**binding}) if general.head else None
        if result := _entered(inner, opening) or self.establish(inner, goal, depth + 1):
            about = [] if result.is_contradiction else new
            return Inference(By.GENERALISATION, subproofs=[Subproof(opening, result)], about=about).gives(conclusion)
        return None

    def establish(self, branch: Branch, goal: s.Assertion | None, depth: int = 0) -> Fact | None:
        """As the goal's own form suggests."""
        if found := self._saturate(branch, goal):
            return found
        match goal:
            case s.Instance(And() | Exactly() as concept, node) if self.splits_tried != 1:
                facts = []
                for factor in factors(concept):
                    if not (part := self.establish(branch, member(factor, node), depth)) or part.is_contradiction:
                        return part
                    facts.append(part)
                return derived(goal, By.INTRODUCTION, *facts)
            case s.Instance(Only()):
                return self.generalise(branch, goal, goal, depth)
            case s.Instance(Not() | AtMost()) | s.Different((_, _)) | s.NegativeRelation():
                return self._refute(branch, contrary(goal), goal, depth)
            case s.Instance(Some() as concept, node) if not branch.pushes_negation:
                return self._refute(branch, member(Not(concept), node), goal, depth)
        return self._solve(branch.copy(), goal, depth)

    def _refute(self, branch: Branch, supposed: s.Assertion, goal: s.Assertion, depth: int) -> Fact | None:
        opening, inner = Inference(By.SUPPOSE, stated=[supposed]), branch.copy()
        result = _entered(inner, opening) or self._solve(inner, None, depth + 1)
        return _refuted(opening, result, goal) if result and opening in result.source.suppositions else result

    def _solve(self, branch: Branch, goal: s.Assertion | None, depth: int) -> Fact | None:
        if depth > _DEEPEST:
            raise OutOfWorkError
        try:
            while not (found := self._saturate(branch, goal)):
                if split := self._best_split(branch, goal):
                    found = self._lemma(branch, split, depth) or self._by_cases(branch, split, goal, depth)
                    if found is None or found.is_contradiction or found.statement == goal:
                        return found
                    branch.add(found)
                elif not self._grow(branch):
                    return None
        except ContradictionError as closed:
            return closed.fact
        return found

    def _by_cases(self, branch: Branch, split: Split, goal: s.Assertion | None, depth: int) -> Fact | None:
        """Where one of two opposites is refuted, the result is the other, and the search goes on from it."""
        if len(split.cases) < 2:
            return derived(next(iter(split.cases), None), split.rule, *split.premises)
        subproofs: list[Subproof] = []
        for case in split.cases:
            opening, inner = Inference(By.CASE, split.premises, stated=[case]), branch.copy()
            result = _entered(inner, opening) or self._solve(inner, goal, depth + 1)
            if result is None or opening not in result.source.suppositions:
                return result
            if result.is_contradiction and not split.premises and all(map(_is_empty, subproofs)):
                opening.rule = By.SUPPOSE
                return _refuted(opening, result, next(each for each in split.cases if each != case))
            subproofs.append(Subproof(opening, result))
        if not split.premises and isinstance(next(parts(split.cases[0])), Not):
            subproofs.reverse()  # "it holds" comes before "it does not"
        is_closed = all(each.result.is_contradiction for each in subproofs)
        return Inference(By.CASES, subproofs=subproofs).gives(None if is_closed else goal)

    def _lemma(self, branch: Branch, split: Split, depth: int) -> Fact | None:
        """A ∀ reads better proved of any successor than by refuting an ∃."""
        match split:
            case Split([_, s.Instance(Only()) as wanted], []) if self.splits_tried > 1:
                tableau = Tableau(0, self.eager_nodes) if branch.pushes_negation else Tableau(1)
                return tableau.generalise(branch, wanted, wanted, depth)
        return None

    def _best_split(self, branch: Branch, goal: s.Assertion | None) -> Split | None:
        if not self.splits_tried:
            return None
        found = islice(splits(branch, goal, blocked(branch, self.lookalikes)), 2 * self.splits_tried - 1)
        options = [*{tuple(split.cases): split for split in found}.values()][: self.splits_tried]
        if len(options) < 2:
            return next(iter(options), None)
        return min(options, key=lambda split: self._work_left(branch, split, goal))

    def _work_left(self, branch: Branch, split: Split, goal: s.Assertion | None) -> tuple[int, int]:
        """How many cases stay open with no further split and, if none does, how long they are."""
        results = []
        for case in split.cases:
            inner = branch.copy()
            results.append(_entered(inner, Inference(By.CASE, stated=[case])) or self._saturate(inner, goal))
        still_open = results.count(None)
        return still_open, 0 if still_open else sum(map(cost, [*filter(None, results), *split.premises]))

    def _saturate(self, branch: Branch, goal: s.Assertion | None) -> Fact | None:
        try:
            while not (found := goal and fact_of(branch, goal)):
                if not advance(branch) and not (len(branch.labels) < self.eager_nodes and self._grow(branch)):
                    return None
        except ContradictionError as closed:
            return closed.fact
        return found

    def _grow(self, branch: Branch) -> bool:
        """Give each unblocked node the witnesses that it lacks. Says whether there were any."""
        if not (due := [*unfulfilled(branch)]):
            return False
        stopped = blocked(branch, self.lookalikes)
        allowed = [(concept, node) for concept, node in due if node not in stopped]
        self.has_blocked |= len(allowed) < len(due)
        add_witnesses(branch, allowed)
        return bool(allowed)


def _entered(branch: Branch, opening: Inference) -> Fact | None:
    """Add what a subproof supposes. The result is the contradiction, if there is one at once."""
    try:
        branch.add(*map(opening.gives, opening.stated))
    except ContradictionError as closed:
        return closed.fact
    return None


def _is_empty(subproof: Subproof) -> bool:
    return subproof.result.source is subproof.opening


def _refuted(opening: Inference, contradiction: Fact, conclusion: s.Assertion) -> Fact:
    return Inference(By.REFUTATION, subproofs=[Subproof(opening, contradiction)]).gives(conclusion)
