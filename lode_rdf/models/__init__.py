"""Finite interpretations: evaluating in one, the closed world, and finding models."""

from lode_rdf.models.model import Model, as_model
from lode_rdf.models.verdict import Failure, Verdict

__all__ = ["Failure", "Model", "Verdict", "as_model"]
