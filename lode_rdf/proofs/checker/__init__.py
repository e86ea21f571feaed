"""Verifies a proof from its steps alone. It imports nothing from the search, and import-linter holds that.

`structure` follows the subproofs and the witnesses, and hands each step to its rule: one of `assertion_rules`, or of
`concept_rules`. Both ask what the `premises` of that step show.
"""

from lode_rdf.proofs.checker.structure import flaw

__all__ = ["flaw"]
