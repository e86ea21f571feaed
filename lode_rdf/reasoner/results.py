"""Where release 0.1 had these classes, and where its pickles look for them."""

from lode_rdf.engine.reasons import Diagnosis, Explanation, InconsistentError
from lode_rdf.engine.taxonomy import Taxonomy

__all__ = ["Diagnosis", "Explanation", "InconsistentError", "Taxonomy"]
