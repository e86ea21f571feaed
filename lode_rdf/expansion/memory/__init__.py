"""Runs the rows on sets of integers.

`saturation` is one run. The `store` holds its facts, `links` among them, and `firing` applies each row to those that
are new. `successors` serves each ∃, `blocking` ends the cycles, and `clashes` has the last look. A finished run answers
`questions`, and `open_values` says where a value stood in the way. `tracing` reads the `inferences` of a second run.
"""
