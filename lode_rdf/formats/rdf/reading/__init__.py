"""From RDF to the model, by the W3C "OWL 2 Mapping to RDF Graphs".

A parser (`parsing`, `rdfxml`) fills a `triple_table`, whose `structure` is the part in OWL's own vocabulary. `kinds`
and `guessing` say what each name is, from all the graphs together. `mapping` then stores the plain facts in `bulk`, and
matches the rest against the patterns of `axioms`, `expressions`, `annotations` and `swrl`. Of a dataset it reads the
union, and `placing` notes which graph held what.
"""
