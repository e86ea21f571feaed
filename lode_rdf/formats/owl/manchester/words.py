"""The keywords of Manchester syntax, for reading and writing alike."""

from lode_rdf.formats.owl.constructs import KIND_ORDER, NAME_TAGS
from lode_rdf.logic import statements as s
from lode_rdf.logic.concepts import And, AtLeast, AtMost, Exactly, Only, Or, Some
from lode_rdf.logic.names import XSD
from lode_rdf.notation.symbols import FACET_WORDS

FRAMES = {NAME_TAGS[kind].removeprefix("Named") + ":": kind for kind in KIND_ORDER}  # `Class:`, `Individual:`, …
# A statement over a set of operands is a frame of its own or, for two operands, a section in the frame of one.
SETS: dict[type, tuple[str, str]] = {
    s.Equivalence: ("EquivalentClasses:", "EquivalentTo:"),
    s.Disjointness: ("DisjointClasses:", "DisjointWith:"),
    s.EquivalentProperties: ("EquivalentProperties:", "EquivalentTo:"),
    s.DisjointProperties: ("DisjointProperties:", "DisjointWith:"),
    s.Same: ("SameIndividual:", "SameAs:"),
    s.Different: ("DifferentIndividuals:", "DifferentFrom:"),
}
SECTIONS = (
    "Annotations:",
    "EquivalentTo:",
    "SubClassOf:",
    "SuperClassOf:",
    "SubPropertyOf:",
    "SuperPropertyOf:",
    "SubPropertyChain:",
    "InverseOf:",
    "DisjointWith:",
    "DisjointUnionOf:",
    "HasKey:",
    "Characteristics:",
    "Domain:",
    "Range:",
    "Types:",
    "Facts:",
    "SameAs:",
    "DifferentFrom:",
    "Individuals:",
)
KEYWORDS = {"Prefix:", "Ontology:", "Import:", "Rule:", *FRAMES, *SECTIONS, *(frame for frame, _ in SETS.values())}

JUNCTIONS = {"or": Or, "and": And}
QUANTIFIERS = {"some": Some, "only": Only}
CARDINALITIES = {"min": AtLeast, "max": AtMost, "exactly": Exactly}
RESTRICTIONS = {*QUANTIFIERS, *CARDINALITIES, "value", "self"}
BOUNDS = {">=": XSD + "minInclusive", ">": XSD + "minExclusive", "<=": XSD + "maxInclusive", "<": XSD + "maxExclusive"}
FACETS = BOUNDS | FACET_WORDS
