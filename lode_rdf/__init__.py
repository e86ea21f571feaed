"""Description logic as people write it, bridged to RDF, OWL, SHACL and their reasoners.

The public names are those of `__init__.pyi`. Each is imported when first used, so that `lode --help` stays quick.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
