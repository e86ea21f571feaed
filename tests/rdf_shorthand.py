"""Short ways to write the RDF that a test reads."""

from lode_rdf.formats import loading
from lode_rdf.formats.owl import functional
from lode_rdf.logic.names import STANDARD_PREFIXES

EX = "http://example.org/t#"
NAMESPACES = {"": EX, **STANDARD_PREFIXES, "swrl": "http://www.w3.org/2003/11/swrl#"}
PREFIXES = " ".join(f"@prefix {prefix}: <{iri}> ." for prefix, iri in NAMESPACES.items()) + "\n"
XMLNS = " ".join(f'xmlns{":" * bool(prefix)}{prefix}="{iri}"' for prefix, iri in NAMESPACES.items())


def parsed(text):
    """The ontology of a text, and the warnings about it."""
    warnings = []
    return loading.parse(text, warn=warnings.append).own, warnings


def turtle(body):
    return parsed(PREFIXES + body)


def rdfxml(body, base="http://example.org/t"):
    return parsed(f'<rdf:RDF {XMLNS} xml:base="{base}">\n{body}</rdf:RDF>')


def told(axioms):
    """The statements, with their annotations, of some axioms in functional syntax."""
    return set(functional.read(f"Prefix(:=<{EX}>) Ontology({axioms})", warn=lambda _doubt: None).told())


def shown(statements):
    return sorted(map(str, statements))
