"""Finite interpretations: evaluating in one, the closed world, and finding models. All read core forms.

A `world` gives each concept its extension. `witnesses` and `assertions` say what breaks a statement there, `checking`
does so for a whole knowledge base, and `model` and `verdict` are what users see of it.
The `closed_world` is the `expanded_world` with the `definitions` applied; `evidence` says why it answers as it does.
`finding` tries each size: the `encoding` turns statements into a SAT `circuit` over a finite `value_stock`.
"""

from lode_rdf.models.closed_world import ClosedWorld
from lode_rdf.models.evidence import Ground
from lode_rdf.models.finding import countermodel, find_model, size_bound
from lode_rdf.models.model import Model, as_model, refutation
from lode_rdf.models.verdict import Failure, Verdict

__all__ = [
    "ClosedWorld",
    "Failure",
    "Ground",
    "Model",
    "Verdict",
    "as_model",
    "countermodel",
    "find_model",
    "refutation",
    "size_bound",
]
