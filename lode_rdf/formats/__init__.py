"""Files in and out: RDF, the OWL syntaxes and the notation."""
