"""Well-formedness of entity graphs and ETGs: SHACL shapes made from the schema, and judged by pySHACL.

`validation` leads through three steps. Reading: the `schema`, and the `entity_graph` without its `metadata`.
Grouping: each check (`checks`, the `*_rules`) sorts nodes or links into groups that its shape cannot tell apart.
Judging: the `judge` runs pySHACL on one sample of each group, and `messages` word the `results`.
`concept_shapes`, `dtype_shapes` and `lexical` build the shapes as `shacl` data. The `user_*` files run a user's own.
A `selection` says which rules run.
"""

from lode_rdf.shapes.derived_etg import derive_schema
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
