"""Manchester syntax, in the dialect that Protégé saves and opens.

The parsers build on each other: `tokens`, `terminals`, `descriptions`, the `atoms` of rules, the frames in `reader`.
`writer` sorts statements into frames and `printer` spells them. What fits no frame is left to `stand_ins`.
"""

from lode_rdf.formats.owl.manchester.reader import read, read_header
from lode_rdf.formats.owl.manchester.writer import write

__all__ = ["read", "read_header", "write"]
