"""The mapping between the model and RDF graphs, and the RDF syntaxes.

`reading` and `writing` mirror each other, and share the IRIs in `terms`.
"""
