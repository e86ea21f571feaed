"""From RDF to the model, by the W3C "OWL 2 Mapping to RDF Graphs".

A parser makes a `Graph`. Its `Structure` is the part in OWL's own vocabulary. `Kinds` says, for all the graphs
together, what each name is. `mapping.to_ontology` then reads each graph into statements.
"""
