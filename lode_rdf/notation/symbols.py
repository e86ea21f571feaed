"""Every spelling of the notation's symbols and words. The parser sees only the first of each."""

from collections.abc import Callable
from typing import TypeAlias

from lode_rdf.logic.dtypes import COURSE_DTYPES
from lode_rdf.logic.names import (
    BOTTOM,
    EMPTY_ATTRIBUTE,
    EMPTY_PROPERTY,
    OWL,
    RDF,
    RDFS,
    STANDARD_PREFIXES,
    SWRLB,
    TOP,
    UNIVERSAL,
    UNIVERSAL_ATTRIBUTE,
    XSD,
    AnnotationProperty,
    Anonymous,
    Dtype,
    Iri,
    Name,
    Value,
)
from lode_rdf.logic.statements import (
    AnnotationDomain,
    AnnotationRange,
    Note,
    Statement,
    SubAnnotation,
    Trait,
    Triple,
)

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
; •
{ \{ \lbrace
} \} \rbrace
, ，
(
)
[
]
?
^^
@[
^I ^ℐ ^𝓘 ^{I} ^\mathcal{I} ^{\mathcal{I}}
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

TRAITS = {trait.value: trait for trait in Trait}
# With one argument these are ordinary etypes: `Range(Alps)`, `Key(k1)`.
COMMON_CALLS = {"Domain", "Range", "Key", "Dis", "Rule"}
CALLS = {*TRAITS, *COMMON_CALLS, "DisjointUnion", "AllDisjoint", "AllDifferent", "SameProperty", "Inverses"}

FACETS = {
    "≥": XSD + "minInclusive",
    ">": XSD + "minExclusive",
    "≤": XSD + "maxInclusive",
    "<": XSD + "maxExclusive",
    "langRange": RDF + "langRange",
    **{word: XSD + word for word in ("length", "minLength", "maxLength", "pattern", "totalDigits", "fractionDigits")},
}

# Protégé shows the XSD datatypes without their prefix.
_XSD_WORDS = ("integer", "int", "nonNegativeInteger", "decimal", "float", "double", "string", "boolean", "dateTime")
DTYPE_WORDS = COURSE_DTYPES | {word: Dtype(XSD + word) for word in _XSD_WORDS}

KNOWN_PREFIXES = STANDARD_PREFIXES | {"swrlb": SWRLB}

# A directive's arguments: each is a field of the statement, and the kinds of thing that may stand there.
Arguments: TypeAlias = dict[str, tuple[type, ...]]
_PROPERTY, _SUBJECT, _OBJECT = (AnnotationProperty,), (Iri, Anonymous), (Iri, Anonymous, Value)
DIRECTIVES: dict[str, tuple[Callable[..., Statement], Arguments]] = {
    "@note": (Note, {"subject": _SUBJECT, "property": _PROPERTY, "object": _OBJECT}),
    "@triple": (Triple, {"subject": _SUBJECT, "predicate": (Iri,), "object": _OBJECT}),
    "@annotation-below": (SubAnnotation, {"sub": _PROPERTY, "sup": _PROPERTY}),
    "@annotation-domain": (AnnotationDomain, {"property": _PROPERTY, "domain": (Iri,)}),
    "@annotation-range": (AnnotationRange, {"property": _PROPERTY, "range": (Iri,)}),
}

_BUILTIN_KINDS: dict[str, type[Name]] = {
    **{each.iri: type(each) for each in (TOP, BOTTOM, UNIVERSAL, EMPTY_PROPERTY, UNIVERSAL_ATTRIBUTE, EMPTY_ATTRIBUTE)},
    **dict.fromkeys([RDFS + "Literal", OWL + "real", OWL + "rational"], Dtype),
    **{RDF + word: Dtype for word in ("PlainLiteral", "XMLLiteral", "HTML", "JSON", "langString")},
}


def builtin_kind(iri: str) -> type[Name] | None:
    """The kind that the standards give an IRI, so that no file needs to declare it."""
    return Dtype if iri.startswith(XSD) else _BUILTIN_KINDS.get(iri)
