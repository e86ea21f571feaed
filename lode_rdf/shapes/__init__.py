"""Well-formedness of entity graphs and ETGs: SHACL shapes made from the schema, and judged by pySHACL."""
