"""Finite interpretations: evaluating in one, the closed world, and finding models."""

from lode_rdf.models.closed_world import ClosedWorld
from lode_rdf.models.finding import countermodel, find_model, size_bound
from lode_rdf.models.model import Model, as_model
from lode_rdf.models.verdict import Failure, Verdict

__all__ = ["ClosedWorld", "Failure", "Model", "Verdict", "as_model", "countermodel", "find_model", "size_bound"]
