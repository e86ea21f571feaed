"""Well-formedness of entity graphs and ETGs: SHACL shapes made from the schema, and judged by pySHACL."""

from lode_rdf.shapes.derivation import derive_schema
from lode_rdf.shapes.results import Cause, ShapeRule, Validation, Violation
from lode_rdf.shapes.validation import shapes_graph, shapes_turtle, validate

__all__ = [
    "Cause",
    "ShapeRule",
    "Validation",
    "Violation",
    "derive_schema",
    "shapes_graph",
    "shapes_turtle",
    "validate",
]
