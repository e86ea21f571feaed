"""From the model to an RDF graph, and from that to Turtle, RDF/XML, JSON-LD and N-Triples."""
