"""Description logic as people write it, bridged to RDF, OWL, SHACL and their reasoners.

The public names are those of `__init__.pyi`. Each is imported when first used, so that `lode --help` stays quick.
"""

from functools import cache

import lazy_loader

from lode_rdf.support.showable import Display

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)


@cache
def _printers() -> object:
    from lode_rdf.notation.printer import PLAIN

    return PLAIN


def _html(result: object) -> str:
    from lode_rdf.views.notebook import html

    return html(result)


Display.printers, Display.html = _printers, _html
