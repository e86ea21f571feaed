"""An ontology as text or as a file, in any format."""

import os
from importlib import import_module

from lode_rdf.errors import Warn
from lode_rdf.formats.course_terms import lowered
from lode_rdf.formats.detection import Format, by_suffix, named
from lode_rdf.formats.files import write_atomically
from lode_rdf.formats.rdf.writing.mapping import to_graph
from lode_rdf.formats.rule_names import rule_names, without_rule_names
from lode_rdf.logic.declarations import illegal_puns, without_unsafe_declarations
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Declaration
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.support.garbage import collector_paused
from lode_rdf.support.wording import some_of

_STYLES = {Format.LODE: "unicode", Format.ASCII: "ascii", Format.LATEX: "latex"}
_RDF_SYNTAXES = (Format.TURTLE, Format.RDFXML, Format.NTRIPLES, Format.JSONLD)
# Only from RDF/XML does the OWL API read the body and the head of a rule that has an IRI. Turtle is what people open
# in Protégé, so there the IRI gives way.
_OF_NAMED_RULES = {
    Format.TURTLE: "so that Protégé reads them, these rules are blank nodes named by rdf:value",
    **dict.fromkeys([Format.NTRIPLES, Format.JSONLD], "Protégé reads these rules only from RDF/XML or Turtle"),
}


@collector_paused()
def serialize(
    ontology: Ontology, format: Format | str, *, warn: Warn, labels: bool = False, vocabulary: Vocabulary | None = None
) -> str:
    """`labels` and `vocabulary` choose how the notation shows names; RDF and OWL always have IRIs."""
    format, ontology = named(format), without_unsafe_declarations(ontology)
    if format in _STYLES:
        from lode_rdf.notation import writer

        if format is Format.LATEX and _has_more_than_logic(ontology):
            warn("LaTeX holds only the logical statements; annotations and imports were left out")
        return writer.write(ontology, style=_STYLES[format], labels=labels, vocabulary=vocabulary)
    if format is Format.FOL:
        from lode_rdf.notation import fol

        return fol.write(ontology, warn, labels=labels, vocabulary=vocabulary)
    # Each syntax is a module of the format's name, imported only by the run that needs it.
    if format in _RDF_SYNTAXES:
        if format in _OF_NAMED_RULES and (rules := rule_names(ontology)):
            warn(f"{_OF_NAMED_RULES[format]}: {some_of(rules, 3)}")
        graph = to_graph(lowered(ontology), warn, blank_rules=format is Format.TURTLE)
        return str(import_module(f"lode_rdf.formats.rdf.writing.{format}").write(graph, warn))
    for what, punned in illegal_puns(ontology.schema_names()):
        warn(f"the file is not OWL 2 DL, since it uses a name as {what}: {some_of(punned)}")
    plain = without_rule_names(lowered(ontology), warn)
    return str(import_module(f"lode_rdf.formats.owl.{format}").write(plain, warn))


def save(
    ontology: Ontology,
    path: str | os.PathLike[str],
    format: Format | str | None = None,
    *,
    warn: Warn,
    labels: bool = False,
    vocabulary: Vocabulary | None = None,
) -> None:
    """Without a format, the suffix names it. A further `.gz` packs the file."""
    text = serialize(ontology, format or by_suffix(path), warn=warn, labels=labels, vocabulary=vocabulary)
    write_atomically(path, text)


def _has_more_than_logic(ontology: Ontology) -> bool:
    has_notes = any(not isinstance(remark, Declaration) for remark in ontology.remarks())
    return has_notes or bool(ontology.annotations or ontology.header.annotations or ontology.header.imports)
