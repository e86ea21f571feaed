"""Manchester syntax, in the dialect that Protégé saves and opens."""

from lode_rdf.formats.owl.manchester.reader import read, read_header
from lode_rdf.formats.owl.manchester.writer import write

__all__ = ["read", "read_header", "write"]
