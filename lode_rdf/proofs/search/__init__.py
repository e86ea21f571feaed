"""Finds the steps of a proof. Nothing here is trusted: the checker has the last word.

`methods` tries the plainest way first: `unfolding` whole concepts, then the `tableau` with no cases, then with them.
The tableau holds its facts in a `branch`, for the axioms of a `theory`. `recognition` says what a branch shows already,
`forward` what follows with no choice, `splits` where the cases are, and `blocking` when to stop making witnesses.
Every fact keeps its `inferences`, and `layout` numbers those that the conclusion needs.
"""

from lode_rdf.proofs.search.methods import NotFoundError, find_steps

__all__ = ["NotFoundError", "find_steps"]
