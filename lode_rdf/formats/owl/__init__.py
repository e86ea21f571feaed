"""OWL 2's own syntaxes: Functional, OWL/XML and Manchester. Each has `read`, `read_header` and `write`.

The first two spell the same `syntax_tree`, which the table of `constructs` maps to the model and back.
`reading` and `writing` hold what all three share, and `quick_terms` builds the usual terms in fewer steps.
"""
