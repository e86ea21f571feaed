"""From the model to Turtle, RDF/XML, JSON-LD and N-Triples.

`mapping` and `expressions` make a `Graph`. `ntriples` flattens it. The other syntaxes extend `Layout`, which nests
anonymous entities (`nesting`) and orders the subjects.
"""
