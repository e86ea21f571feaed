"""N-Triples and N-Quads: one triple a line, sorted."""

from collections.abc import Mapping
from functools import cache

from lode_rdf.errors import Warn
from lode_rdf.formats import language_tags
from lode_rdf.formats.iris import IriEncoder
from lode_rdf.formats.rdf.terms import ONTOLOGY, TYPE
from lode_rdf.formats.rdf.writing.graph import Atom, Graph, is_label
from lode_rdf.logic.named_graphs import DEFAULT_GRAPH
from lode_rdf.support.escapes import turtle_quoted


def write(graph: Graph, warn: Warn) -> str:
    return write_dataset({DEFAULT_GRAPH: graph}, warn)


def write_dataset(dataset: Mapping[str, Graph], warn: Warn) -> str:
    encoded = IriEncoder()

    @cache
    def resource(iri: str) -> str:
        return iri if is_label(iri) else f"<{encoded(iri)}>"

    def spelled(value: Atom) -> str:
        if isinstance(value, str):
            return resource(value)
        return turtle_quoted(value.text) + language_tags.suffix(value, resource)

    ends = {name: " .\n" if name == DEFAULT_GRAPH else f" {resource(name)} .\n" for name in dataset}
    lines = {
        f"{resource(subject)} {resource(verb)} {spelled(target)}{end}"
        for name, end in ends.items()
        for subject, verb, target in dataset[name].flattened()
    }
    encoded.report(warn)
    ordered = sorted(lines)
    # Of several ontologies that a file describes, a reader takes the first for its own.
    is_ontology = f" <{TYPE}> <{ONTOLOGY}> "
    headers = [index for index, line in enumerate(ordered) if is_ontology in line]
    start = resource(dataset[DEFAULT_GRAPH].ontology) + is_ontology
    ordered.insert(headers[0], ordered.pop(next(index for index in headers if ordered[index].startswith(start))))
    return "".join(ordered)
