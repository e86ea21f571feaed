"""An ontology as text or as a file, in any format."""

import os

from lode_rdf.errors import Warn
from lode_rdf.formats.files import write_atomically
from lode_rdf.formats.plain_owl import as_plain_owl
from lode_rdf.formats.rdf.writing.dataset import to_dataset, warn_of_lost_graphs
from lode_rdf.formats.rdf.writing.mapping import to_graph
from lode_rdf.formats.registry import (
    DatasetWriter,
    Format,
    NotationWriter,
    OwlWriter,
    RdfWriter,
    by_suffix,
    named,
    writer,
)
from lode_rdf.formats.rule_names import rule_names, without_rule_names
from lode_rdf.logic.declarations import illegal_puns, without_unsafe_declarations
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.support.garbage import collector_paused
from lode_rdf.support.wording import some_of

# Only from RDF/XML does the OWL API read the body and the head of a rule that has an IRI. Turtle is what people open
# in Protégé, so there the IRI gives way.
_OF_NAMED_RULES = {
    Format.TURTLE: "so that Protégé reads them, these rules are blank nodes named by rdf:value",
    **dict.fromkeys(
        [Format.NTRIPLES, Format.JSONLD, Format.TRIG, Format.NQUADS],
        "Protégé reads these rules only from RDF/XML or Turtle",
    ),
}


@collector_paused()
def serialize(
    ontology: Ontology,
    format: Format | str,
    *,
    warn: Warn,
    labels: bool | str = False,
    vocabulary: Vocabulary | None = None,
) -> str:
    """`labels` and `vocabulary` choose how the notation shows names; RDF and OWL always have IRIs."""
    format, ontology = named(format), without_unsafe_declarations(ontology)
    syntax, header = writer(format), ontology.header
    if header.version and not header.iri and not isinstance(syntax, NotationWriter):
        warn(f"in OWL only an ontology with an IRI has a version, so <{header.version}> will not be read back as one")
    if not isinstance(syntax, DatasetWriter):
        warn_of_lost_graphs(ontology, warn)
    match syntax:
        case NotationWriter(write):
            return write(ontology, warn=warn, labels=labels, vocabulary=vocabulary)
        case RdfWriter() | DatasetWriter():
            if format in _OF_NAMED_RULES and (rules := rule_names(ontology)):
                warn(f"{_OF_NAMED_RULES[format]}: {some_of(rules, 3)}")
            graph = to_graph(plain := as_plain_owl(ontology, warn), warn, blank_rules=format is Format.TURTLE)
            if isinstance(syntax, DatasetWriter):
                return syntax.write(to_dataset(plain, graph), warn)
            return syntax.write(graph, warn)
        case OwlWriter():
            for what, punned in illegal_puns(ontology.schema_names()):
                warn(f"the file is not OWL 2 DL, since it uses a name as {what}: {some_of(punned)}")
            return syntax.write(without_rule_names(as_plain_owl(ontology, warn), warn), warn)


def save(
    ontology: Ontology,
    path: str | os.PathLike[str],
    format: Format | str | None = None,
    *,
    warn: Warn,
    labels: bool | str = False,
    vocabulary: Vocabulary | None = None,
) -> None:
    """Without a format, the suffix names it. A further `.gz` packs the file."""
    text = serialize(ontology, format or by_suffix(path), warn=warn, labels=labels, vocabulary=vocabulary)
    write_atomically(path, text)
