"""Compiles statements to rows of rules. Nothing here reads or adds a fact, so any back end can run the rows.

`compiler` goes through the core forms. It leaves their concepts to `concept_rules` and their chains to `paths`, and
asks `coverage` what must be listed as unused. `rows` has the kinds of row, which are written in `symbols`.
"""
