"""N-Triples: one triple a line, sorted."""

from functools import cache

from lode_rdf.errors import Warn
from lode_rdf.formats import language_tags
from lode_rdf.formats.iris import IriEncoder
from lode_rdf.formats.rdf.terms import ONTOLOGY, TYPE
from lode_rdf.formats.rdf.writing.graph import Atom, Graph, is_label
from lode_rdf.support.escapes import turtle_quoted


def write(graph: Graph, warn: Warn) -> str:
    encoded = IriEncoder()

    @cache
    def resource(iri: str) -> str:
        return iri if is_label(iri) else f"<{encoded(iri)}>"

    def spelled(value: Atom) -> str:
        if isinstance(value, str):
            return resource(value)
        return turtle_quoted(value.text) + language_tags.suffix(value, resource)

    lines = {
        f"{resource(subject)} {resource(verb)} {spelled(target)} .\n" for subject, verb, target in graph.flattened()
    }
    encoded.report(warn)
    ordered = sorted(lines)
    # Of several ontologies that a file describes, a reader takes the first for its own.
    is_ontology = f" <{TYPE}> <{ONTOLOGY}> .\n"
    first = next(index for index, line in enumerate(ordered) if line.endswith(is_ontology))
    ordered.insert(first, ordered.pop(ordered.index(resource(graph.ontology) + is_ontology)))
    return "".join(ordered)
