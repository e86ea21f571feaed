"""Description logic as people write it, bridged to RDF, OWL, SHACL and their reasoners."""

from lode_rdf.errors import InputError, LimitError, LodeError, UnknownNameError
from lode_rdf.kb import KnowledgeBase
from lode_rdf.limits import limited
from lode_rdf.logic.answer import Answer

__all__ = ["Answer", "InputError", "KnowledgeBase", "LimitError", "LodeError", "UnknownNameError", "limited"]


def __getattr__(name: str) -> object:
    if name in ("load", "parse", "from_rdflib", "from_owlready", "example"):
        import lode_rdf.opening

        return getattr(lode_rdf.opening, name)
    raise AttributeError(name)
