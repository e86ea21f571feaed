"""OBO 1.4, read as OWL by the mapping that its specification gives and the OWL API follows.

`syntax` has fastobo parse the text into frames of clauses, each with its line. `identifiers` says which IRI an id
stands for, `annotations` what a tag with no logical meaning becomes, and `mapping` makes the statements.
"""

from lode_rdf.formats.obo.mapping import read, read_header

__all__ = ["read", "read_header"]
