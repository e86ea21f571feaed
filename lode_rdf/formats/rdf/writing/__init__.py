"""From the model to Turtle, TriG, RDF/XML, JSON-LD, N-Triples and N-Quads.

`mapping` and `expressions` make a `Graph`, which `dataset` splits where there are named graphs. `ntriples` flattens
it. The other syntaxes extend `Layout`, which nests anonymous entities (`nesting`) and orders the subjects.
"""
