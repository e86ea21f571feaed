"""Tries the ways of proving in turn, the plainest first, each within its share of the bound."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import TypeAlias

from lode_rdf.limits import Limit
from lode_rdf.logic import statements as s
from lode_rdf.logic.concepts import Not
from lode_rdf.logic.core import CoreForm
from lode_rdf.logic.expression import walk
from lode_rdf.logic.names import BOTTOM, TOP, Concept, Name
from lode_rdf.proofs.atoms import is_value, terms
from lode_rdf.proofs.implications import Claim, obligations
from lode_rdf.proofs.search.branch import Branch, ContradictionError
from lode_rdf.proofs.search.inferences import Fact, derived
from lode_rdf.proofs.search.layout import laid_out
from lode_rdf.proofs.search.tableau import Tableau
from lode_rdf.proofs.search.theory import Budget, OutOfWorkError, Theory, opposite
from lode_rdf.proofs.search.unfolding import by_hierarchy, by_unfolding
from lode_rdf.proofs.steps import By, Step
from lode_rdf.support.deadline import Deadline

Layout: TypeAlias = Callable[[Fact], tuple[Step, ...]]

_SHORT = 8  # steps of an argument by cases, below which no shorter one is looked for
_MOST_LOOKALIKES = 8


class NotFoundError(Exception):
    """The message says why the search ended."""


def find_steps(
    claim: Claim,
    told: Sequence[s.Statement],
    *,
    unique_names: bool,
    deadline: Deadline,
    is_taken: Callable[[str], object],
) -> tuple[Step, ...]:
    theory = Theory(claim, told, unique_names=unique_names, budget=Budget(deadline))
    words = {part.local for each in (*told, *filter(None, claim)) for part in walk(each) if isinstance(part, Name)}
    layout = partial(laid_out, starts=theory.starts, is_taken=lambda word: word in words or is_taken(word))
    return layout(_Prover(theory, layout).prove(claim.conclusion))


class _Prover:
    def __init__(self, theory: Theory, layout: Layout) -> None:
        self._theory = theory
        self._layout = layout
        self._work_left = Limit.PROOF_SEARCH.bound
        self._is_cut_short = False
        self._pushes_negation = True

    def prove(self, conclusion: s.Statement | None) -> Fact:
        if conclusion is None and all(map(is_value, self._theory.constants)):
            return self._without_entities()
        if conclusion is None:
            return self._by_tableau(None, None)
        if start := next((each for each in self._theory.starts if conclusion in each.stated), None):
            return start.gives(conclusion)
        self._pushes_negation = not _is_law_of_negation(conclusion)  # a law must not be proved by itself
        is_comparable = isinstance(conclusion, s.Equivalence) and self._pushes_negation
        if is_comparable and (found := by_unfolding(self._theory, conclusion, conclusion)):
            return found
        parts = obligations(conclusion)
        facts = [self._piece(each, conclusion if len(parts) == 1 else each) for each in parts]
        is_said = len(facts) == 1 and facts[0].statement == conclusion and facts[0].source not in self._theory.starts
        return facts[0] if is_said else derived(conclusion, By.RESTATEMENT, *facts)

    def _without_entities(self) -> Fact:
        """The contradiction is in what was told of some value, or else the TBox leaves no room for anything."""
        if self._theory.assertions:
            with suppress(NotFoundError):
                return self._by_tableau(None, None)
        empty = s.Inclusion(TOP, BOTTOM)
        return derived(None, By.INCLUSION, self._piece(empty, empty))

    def _piece(self, piece: CoreForm, conclusion: s.Statement) -> Fact:
        theory = self._theory
        if piece in theory.forms:
            return theory.forms[piece]
        unfolded = by_unfolding(theory, piece, conclusion) if self._pushes_negation else None
        return unfolded or by_hierarchy(theory, piece, conclusion) or self._by_tableau(piece, conclusion)

    def _by_tableau(self, piece: CoreForm | None, conclusion: s.Statement | None) -> Fact:
        self._is_cut_short = False
        if found := self._attempt(Tableau(0, eager_nodes=10**6), 0.15, piece, conclusion):
            return found
        proofs: list[tuple[int, Fact]] = []
        for tableau, share in _ways_by_cases():
            if found := self._attempt(tableau, share / 4 if proofs else share, piece, conclusion):
                proofs.append((sum(step.rule is not By.TOLD for step in self._layout(found)), found))
            if proofs and (proofs[0][0] <= _SHORT or tableau.splits_tried == 1 or not self._pushes_negation):
                break
        if proofs:
            return min(proofs, key=lambda each: each[0])[1]
        if self._is_cut_short:
            limit = Limit.PROOF_SEARCH
            raise NotFoundError(f"the search gave up after {limit.bound:,} tries, a bound that {limit.flag} raises")
        raise NotFoundError("the search ended with none; the answer rests on something that its rules do not cover")

    def _attempt(
        self, tableau: Tableau, share: float, piece: CoreForm | None, conclusion: s.Statement | None
    ) -> Fact | None:
        budget = self._theory.budget
        budget.left = allowed = int(self._work_left * share)
        try:
            with suppress(OutOfWorkError):
                found = self._run(tableau, piece, conclusion)
                return found if found and found.is_contradiction == (piece is None) else None
            self._is_cut_short = True
            return None
        finally:
            self._work_left -= allowed - max(budget.left, 0)

    def _run(self, tableau: Tableau, piece: CoreForm | None, conclusion: s.Statement | None) -> Fact | None:
        branch = Branch(self._theory, pushes_negation=self._pushes_negation, favoured=terms(piece))
        try:
            branch.add(*self._theory.assertions)
        except ContradictionError as closed:
            return closed.fact
        if piece is None or isinstance(piece, s.Assertion):
            return tableau.establish(branch, piece)
        return tableau.generalise(branch, piece, conclusion or piece)


def _ways_by_cases() -> Iterator[tuple[Tableau, float]]:
    """Each with its share of the work that is left. Where blocking may have hidden a proof, it is put off further."""
    yield Tableau(12, eager_nodes=16), 0.4
    tableau = Tableau(1)
    yield tableau, 0.6
    while tableau.has_blocked and tableau.lookalikes < _MOST_LOOKALIKES:
        tableau = Tableau(1, lookalikes=2 * tableau.lookalikes)
        yield tableau, 0.6


def _is_law_of_negation(statement: s.Statement) -> bool:
    """Whether it says no more than how one ¬ moves inwards, as De Morgan's laws do."""
    match statement:
        case s.Equivalence((one, other)) | s.Inclusion(one, other):
            for left, right in (one, other), (other, one):
                constructs = [part for part in walk(left) if isinstance(part, Concept) and not isinstance(part, Name)]
                if isinstance(left, Not) and len(constructs) == 2 and not isinstance(left.operand, Not):
                    return left != right == opposite(left.operand)
    return False
