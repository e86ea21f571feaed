"""Engines side by side, and knowledge bases side by side."""

from lode_rdf.comparison.engines import Answers, Comparison, Derived, compare, compare_answers
from lode_rdf.comparison.versions import Change, Difference, diff

__all__ = ["Answers", "Change", "Comparison", "Derived", "Difference", "compare", "compare_answers", "diff"]
