"""The mapping between the model and RDF graphs, in both directions, and the RDF syntaxes."""
