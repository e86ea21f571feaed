"""Finite interpretations: evaluating in one, the closed world, and finding models."""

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
