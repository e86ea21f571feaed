"""Every spelling of the notation's symbols and words. The parser sees only the first of each."""

from collections.abc import Callable
from typing import TypeAlias

from lode_rdf.logic import statements as s
from lode_rdf.logic.dtypes import COURSE_DTYPES
from lode_rdf.logic.names import RDF, STANDARD_PREFIXES, SWRLB, XSD, AnnotationProperty, Anonymous, Dtype, Iri, Value

_SPELLINGS = r"""
⊤ ⟙ \top
⊥ ⟘ ⟂ \bot \perp
¬ ￢ ! \neg \lnot
⊓ ∩ ∧ & \sqcap \cap \land \wedge
⊔ ∪ ∨ | \sqcup \cup \lor \vee
∃ \exists
∀ \forall
≥ ⩾ ≧ >= \geq \ge \geqslant
≤ ⩽ ≦ <= \leq \le \leqslant
< ⟨ 〈 \lt \langle
> ⟩ 〉 \gt \rangle
=
≠ != \neq \ne \not=
⊑ ⊆ [= \sqsubseteq \subseteq
⊒ ⊇ \sqsupseteq \supseteq
≡ ⇔ ⇐⇒ ⟺ ↔ ≐ == := <=> <-> \equiv \iff \Leftrightarrow \Longleftrightarrow \doteq
→ ⟶ -> \to \rightarrow \longrightarrow
× \times
∘ ○ ◦ \circ
⁻ ⁻¹ ¯ − - ^- ^− ^-1 ^{-} ^{-1}
. · ⋅ ∙ \cdot \ldotp
: ∈ \colon \in
∉ \notin \not\in
; • … \dots \ldots
{ \{ \lbrace
} \} \rbrace \right.
, ，
(
)
[
]
?
^^
@[
∆ \Delta
∅ \emptyset \varnothing
"""
SYMBOLS = {spelling: row[0] for row in map(str.split, _SPELLINGS.strip().splitlines()) for spelling in row}

# These words are never names unless quoted …
RESERVED = {"Thing": "⊤", "Nothing": "⊥", "not": "¬", "exists": "∃", "forall": "∀", "inverse": "inverse"}
# … and these are operators only where an operator can stand, so `value(a, 3)` is an assertion.
OPERATOR_WORDS = {
    **{word: word for word in ("some", "only", "value", "min", "max", "exactly", "Self", "SubPropertyOf", "InverseOf")},
    "and": "⊓",
    "that": "⊓",
    "or": "⊔",
    "o": "∘",
    "SubClassOf": "⊑",
    "EquivalentTo": "≡",
    "DisjointWith": "⊥",
}

TRAITS = {trait.value: trait for trait in s.Trait}
# With one argument these are ordinary etypes: `Range(Alps)`, `Key(k1)`.
COMMON_CALLS = {"Domain", "Range", "Key", "Dis", "Rule"}
CALLS = {*TRAITS, *COMMON_CALLS, "DisjointUnion", "AllDisjoint", "AllDifferent", "SameProperty", "Inverses"}

FACET_WORDS = {
    "langRange": RDF + "langRange",
    **{word: XSD + word for word in ("length", "minLength", "maxLength", "pattern", "totalDigits", "fractionDigits")},
}
FACETS = {"≥": XSD + "minInclusive", ">": XSD + "minExclusive", "≤": XSD + "maxInclusive", "<": XSD + "maxExclusive"}
FACETS |= FACET_WORDS

# Protégé shows the XSD datatypes without their prefix.
_XSD_WORDS = ("integer", "int", "nonNegativeInteger", "decimal", "float", "double", "string", "boolean", "dateTime")
DTYPE_WORDS = COURSE_DTYPES | {word: Dtype(XSD + word) for word in _XSD_WORDS}

KNOWN_PREFIXES = STANDARD_PREFIXES | {"swrlb": SWRLB}
# Vocabularies that files borrow from, by the prefix that everyone knows them under.
CUSTOMARY_PREFIXES = {
    "http://purl.org/dc/elements/1.1/": "dc",
    "http://purl.org/dc/terms/": "dcterms",
    "http://www.w3.org/2004/02/skos/core#": "skos",
    "http://www.w3.org/ns/shacl#": "sh",
    "http://xmlns.com/foaf/0.1/": "foaf",
    "http://schema.org/": "schema",
    "https://schema.org/": "schema",
}

# A directive's arguments: each is a field of the statement, and the kinds of thing that may stand there.
Arguments: TypeAlias = dict[str, tuple[type, ...]]
_PROPERTY, _SUBJECT, _OBJECT = (AnnotationProperty,), (Iri, Anonymous), (Iri, Anonymous, Value)
DIRECTIVES: dict[str, tuple[Callable[..., s.Statement], Arguments]] = {
    "@note": (s.Note, {"subject": _SUBJECT, "property": _PROPERTY, "object": _OBJECT}),
    "@triple": (s.Triple, {"subject": _SUBJECT, "predicate": (Iri,), "object": _OBJECT}),
    "@annotation-below": (s.SubAnnotation, {"sub": _PROPERTY, "sup": _PROPERTY}),
    "@annotation-domain": (s.AnnotationDomain, {"property": _PROPERTY, "domain": (Iri,)}),
    "@annotation-range": (s.AnnotationRange, {"property": _PROPERTY, "range": (Iri,)}),
}
