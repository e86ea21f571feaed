"""The one typed model: names, concepts, statements, and the ontology that holds them."""
