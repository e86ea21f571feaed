"""Proofs that a student can read, made from the few statements of a minimal explanation.

`proving` has the `search` find numbered `steps`, and gives them out only if the `checker` accepts them. The two share
no code but what says what things mean: `atoms` and `implications` for statements, and `value_sets` for data ranges.
`wording` puts a step into words.
"""

from lode_rdf.proofs.proving import GaveUpError, prove
from lode_rdf.proofs.steps import By, Proof, Step

__all__ = ["By", "GaveUpError", "Proof", "Step", "prove"]
