"""OWL 2's own syntaxes: Functional, OWL/XML and Manchester. Each has `read`, `read_header` and `write`."""
