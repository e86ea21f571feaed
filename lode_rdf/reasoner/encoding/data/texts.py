"""Values that are sequences of characters or bytes, and their lengths, patterns and language ranges.

HermiT's automata are right only for text, so a URL goes to it as text with a language tag that no real text has, and
so do the bytes of xsd:base64Binary.
"""

import re
from fractions import Fraction

from lode_rdf.logic.concepts import Facet, Restricted, intersection, union
from lode_rdf.logic.dtypes import LENGTH_FACETS
from lode_rdf.logic.names import LANG_STRING, RDF, STRING, XSD, Concept, Dtype, Value
from lode_rdf.logic.patterns import parsed, size
from lode_rdf.logic.values import STRING_DTYPES, Meaning, meaning
from lode_rdf.reasoner.encoding.data.alphabet import Alphabet, ExhaustedError
from lode_rdf.reasoner.encoding.data.slices import integer

PLAIN, URL, BASE64 = Dtype(RDF + "PlainLiteral"), Dtype(XSD + "anyURI"), Dtype(XSD + "base64Binary")

_PATTERN, _LANGUAGE_RANGE = XSD + "pattern", RDF + "langRange"
_LANGUAGE = "mul"  # real tags follow it as private subtags, since HermiT refuses some, such as `x-elvish`
_SUBTAGS = re.compile(r"[a-z0-9]{1,8}(-[a-z0-9]{1,8})*")
_URL, _BYTES = "url", "bin"  # see `jvm.repairs`
_FIRST_BYTE = 0x100
_MOST_STATES = 5000  # of an automaton

# The tags that the values of each dtype are sent with.
TAGS = {
    **{Dtype(XSD + word): ("",) for word in STRING_DTYPES},
    PLAIN: ("", _LANGUAGE),
    LANG_STRING: (_LANGUAGE,),
    URL: (_URL,),
    BASE64: (_BYTES,),
}


class Texts:
    """The methods give None for what cannot be said exactly."""

    def __init__(self) -> None:
        self._alphabet = Alphabet()

    def value(self, point: Meaning) -> Value | None:
        match point:
            case Meaning("string", str(text)):
                return self._value(text, "")
            case Meaning("langString", (str(text), str(language))) if _SUBTAGS.fullmatch(language):
                return self._value(text, f"{_LANGUAGE}-x-{language}")
            case Meaning("anyURI", str(text)):
                return self._value(text, _URL)
            case Meaning("base64Binary", bytes(content)):
                return self._value("".join(chr(_FIRST_BYTE + byte) for byte in content), _BYTES)
        return None

    def whole(self, dtype: Dtype) -> Concept | None:
        """HermiT's own xsd:Name and its kin follow an older XML, so they are given by their patterns."""
        if dtype == BASE64:
            return self._matching(dtype, f"[{chr(_FIRST_BYTE)}-{chr(_FIRST_BYTE + 255)}]*")
        if dtype != STRING and (pattern := STRING_DTYPES.get(dtype.iri.removeprefix(XSD))):
            return self._matching(dtype, pattern)
        return _having(dtype)

    def meeting(self, dtype: Dtype, facet: Facet) -> Concept | None:
        match meaning(facet.value):
            case Meaning("number", Fraction(numerator=count, denominator=1)) if facet.iri in LENGTH_FACETS:
                return _of_length(dtype, facet.iri, count)
            case Meaning("string", str(pattern)) if facet.iri == _PATTERN and dtype != BASE64:
                return self._matching(dtype, pattern)
            case Meaning("string", "*") if facet.iri == _LANGUAGE_RANGE:
                return _tagged(_LANGUAGE)
            case Meaning("string", str(language)) if facet.iri == _LANGUAGE_RANGE and _SUBTAGS.fullmatch(
                language.lower()
            ):
                return _tagged(f"{_LANGUAGE}-x-{language.lower()}")
        return None

    def _value(self, text: str, tag: str) -> Value | None:
        try:
            return Value(self._alphabet.text(text), LANG_STRING if tag else STRING, tag)
        except ExhaustedError:
            return None

    def _matching(self, dtype: Dtype, pattern: str) -> Concept | None:
        if (tree := parsed(pattern)) is None or size(tree) > _MOST_STATES:
            return None
        try:
            return _having(dtype, Facet(_PATTERN, Value(self._alphabet.pattern(tree))))
        except ExhaustedError:
            return None


def _of_length(dtype: Dtype, facet_iri: str, count: int) -> Concept | None:
    """One bound at a time: HermiT empties a set that has two intervals of lengths when it adds a pattern."""
    if not 0 <= count < (_MOST_STATES if any(TAGS[dtype]) else 2**31 - 1):
        return None
    iris = (XSD + "minLength", XSD + "maxLength") if facet_iri == XSD + "length" else (facet_iri,)
    return intersection(_having(dtype, Facet(iri, integer(count))) for iri in iris)


def _having(dtype: Dtype, *facets: Facet) -> Concept:
    return union(_tagged(tag, *facets) for tag in TAGS[dtype])


def _tagged(tag: str, *facets: Facet) -> Concept:
    if tag:
        return Restricted(PLAIN, (Facet(_LANGUAGE_RANGE, Value(tag)), *facets))
    return Restricted(STRING, facets) if facets else STRING
