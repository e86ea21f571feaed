"""Queries over what is told and what follows, in SPARQL or as atoms in the notation.

`running` tells the two apart. Both draw on `consequences`, which asks an engine only for what is needed, and give
`results`. `atoms` joins those facts itself. `sparql` lets the `guard` check the text and reads its `patterns`. By
these, `slicing` takes from the `graph` the triples that can matter, and pyoxigraph's `store` runs the query on them.
"""
