"""Description logic as people write it, bridged to RDF, OWL, SHACL and their reasoners."""

from lode_rdf import notation  # noqa: F401
