"""Things side by side: `engines` has the results of `services.comparing`, and `versions` compares two ontologies.

`anonymous` lets statements compare equal however their anonymous entities are numbered.
"""

from lode_rdf.comparison.engines import Answers, Comparison, Derived
from lode_rdf.comparison.versions import Change, Difference, diff

__all__ = ["Answers", "Change", "Comparison", "Derived", "Difference", "diff"]
