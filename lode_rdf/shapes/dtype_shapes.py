"""Data ranges as SHACL Core.

SHACL goes by a literal's datatype and OWL by its value, so a range lists every dtype that can write a member of it.
The few values on which a SHACL processor could still differ from `logic.dtypes` are listed one by one.
"""

from collections.abc import Iterable
from functools import cached_property
from math import isfinite

from lode_rdf.formats.interop import quietly
from lode_rdf.logic.concepts import Facet, OneOf, Restricted
from lode_rdf.logic.dtypes import LENGTH_FACETS, Dtypes, is_decidable
from lode_rdf.logic.names import DATA, LANG_STRING, OWL, RDF, STRING, XSD, Dtype, Value
from lode_rdf.logic.patterns import for_python
from lode_rdf.logic.values import (
    INTEGER_BOUNDS,
    MOMENT_PATTERNS,
    STRING_PATTERNS,
    Meaning,
    Moment,
    is_ill_typed,
    is_known,
    meaning,
)
from lode_rdf.shapes.lexical import looks_valid, written_with
from lode_rdf.shapes.shacl import Shape, Term, all_of, any_of


def _xsd(*words: str) -> list[Dtype]:
    return [Dtype(XSD + word) for word in words]


_DECIMAL, _DATE_TIME, _STAMP = _xsd("decimal", "dateTime", "dateTimeStamp")
_RATIONAL, _REAL, _PLAIN = Dtype(OWL + "rational"), Dtype(OWL + "real"), Dtype(RDF + "PlainLiteral")
_INTEGERS, _STRINGS = _xsd(*INTEGER_BOUNDS), _xsd(*STRING_PATTERNS)
_OTHERS = _xsd(*MOMENT_PATTERNS, "float", "double", "boolean", "anyURI", "hexBinary", "base64Binary", "duration")
BUILTIN_DTYPES = [*_STRINGS, LANG_STRING, *_INTEGERS, _DECIMAL, _RATIONAL, _STAMP, *_OTHERS]

_WRITTEN_WITH: dict[Dtype, list[Dtype]] = {
    **{dtype: family for family in ([*_INTEGERS, _DECIMAL], _STRINGS, [_DATE_TIME, _STAMP]) for dtype in family},
    **{dtype: [*_INTEGERS, _DECIMAL, _RATIONAL] for dtype in (_RATIONAL, _REAL)},
    _PLAIN: [*_STRINGS, LANG_STRING],
}
_FACETS = {
    **{XSD + word: [f"sh:{word}"] for word in ("minInclusive", "minExclusive", "maxInclusive", "maxExclusive")},
    **{XSD + word: [f"sh:{word}"] for word in ("minLength", "maxLength")},
    XSD + "length": ["sh:minLength", "sh:maxLength"],
}
_TEXT_FACETS = {*LENGTH_FACETS, XSD + "pattern"}


class Ranges:
    """Shapes that are exact on the given values, and fit for others of the given dtypes."""

    def __init__(self, dtypes: Dtypes, in_use: Iterable[Dtype], values: list[Value]) -> None:
        self._dtypes = dtypes
        self._in_use = dict.fromkeys(in_use)
        self._values = values

    def valid(self) -> Term:
        """Any value that is valid for its own dtype."""
        usual = any_of([*map(written_with, self._in_use)])
        return _corrected(usual, {value: not is_ill_typed(value) for value in self._misread})

    def shape(self, values: Dtype | Restricted | OneOf) -> Term:
        match values:
            case Dtype() if values == DATA:
                return self._of_dtype(values)
            case Dtype():
                usual, doubtful = self._of_dtype(values), self._doubtful(values)
            case Restricted(dtype, facets):
                usual = all_of([self._of_dtype(dtype), *(_facet(each) for each in facets if is_decidable(each))])
                compared_oddly = (value for value in self._values if not all(_is_plain(value, each) for each in facets))
                doubtful = [*self._doubtful(dtype), *self._members(dtype, compared_oddly)]
            case OneOf(members):
                return {"sh:in": [*dict.fromkeys([*members, *self._members(values, self._values)])]}
        return _corrected(usual, {value: self._verdict(values, value) for value in doubtful})

    def _of_dtype(self, dtype: Dtype) -> Term:
        if dtype == DATA:
            return {"sh:nodeKind": "sh:Literal"}
        others = [each for each in _WRITTEN_WITH.get(dtype, ()) if each in self._in_use and each != dtype]
        return any_of([written_with(dtype), *(_narrowed(each, dtype) for each in others)])

    def _doubtful(self, dtype: Dtype) -> list[Value]:
        """The values that neither their dtype nor their text is enough to place."""
        if is_known(dtype.iri) or dtype in _WRITTEN_WITH or dtype == LANG_STRING:
            kin = {dtype, *_WRITTEN_WITH.get(dtype, ())}
            return [*(value for value in self._misread if value.dtype in kin), *self._members(dtype, self._odd)]
        return self._members(dtype, (value for value in self._values if value.dtype != dtype))

    def _members(self, values: Dtype | OneOf, among: Iterable[Value]) -> list[Value]:
        return [value for value in among if self._dtypes.contains(values, value)]

    def _verdict(self, values: Dtype | Restricted, value: Value) -> bool:
        if isinstance(values, Restricted):
            values = Restricted(values.dtype, tuple(filter(is_decidable, values.facets)))
        return bool(self._dtypes.contains(values, value))

    @cached_property
    def _odd(self) -> list[Value]:
        """The values that SHACL sees no meaning in."""
        return [value for value in self._values if value.dtype in (_RATIONAL, _PLAIN) or meaning(value) is None]

    @cached_property
    def _misread(self) -> list[Value]:
        """The values that `written_with` lets pass though they are not valid, or the reverse (44 BC)."""
        from rdflib import Literal

        def is_misread(value: Value) -> bool:
            rejected = Literal(value.text, datatype=value.dtype.iri, normalize=False).ill_typed
            return (bool(rejected) or not looks_valid(value)) != is_ill_typed(value)

        with quietly():
            return [value for value in self._values if value.dtype not in (STRING, LANG_STRING) and is_misread(value)]


def _corrected(usual: Term, verdicts: dict[Value, bool]) -> Term:
    if refused := list[Term](value for value, fits in verdicts.items() if not fits):
        usual = all_of([usual, {"sh:not": {"sh:in": refused}}])
    admitted = list[Term](value for value, fits in verdicts.items() if fits)
    return any_of([usual, {"sh:in": admitted}]) if admitted else usual


def _narrowed(written: Dtype, wanted: Dtype) -> Term:
    narrowing = _narrowing(written, wanted)
    return all_of([written_with(written), narrowing]) if narrowing else written_with(written)


def _narrowing(written: Dtype, wanted: Dtype) -> Shape:
    """What it takes for a value written with one dtype to belong to another of its family."""
    word = wanted.iri.removeprefix(XSD)
    if word in INTEGER_BOUNDS:
        bounds = zip(("sh:minInclusive", "sh:maxInclusive"), INTEGER_BOUNDS[word], strict=True)
        whole: Shape = {"sh:pattern": Value(r"^[^.]*([.]0*\s*)?$")} if written == _DECIMAL else {}
        return whole | {key: int(bound) for key, bound in bounds if isfinite(bound)}
    if word in STRING_PATTERNS and wanted != STRING:
        return _matching(STRING_PATTERNS[word])
    return {"sh:pattern": Value(r"(Z|[+-]\d\d:\d\d)\s*$")} if wanted == _STAMP else {}


def _facet(facet: Facet) -> Shape:
    if facet.iri == XSD + "pattern":
        return _matching(str(for_python(facet.value.text)))
    if facet.iri == RDF + "langRange":
        return {"sh:languageIn": [Value(facet.value.text)]}
    point = meaning(facet.value)
    bound = Value(str(point.point), Dtype(XSD + "integer")) if point and facet.iri in LENGTH_FACETS else facet.value
    return dict.fromkeys(_FACETS[facet.iri], bound)


def _matching(pattern: str) -> Shape:
    return {"sh:pattern": Value(f"^({pattern})$")}


def _is_plain(value: Value, facet: Facet) -> bool:
    """Whether SHACL, which compares as SPARQL does, applies a facet to this value just as OWL does."""
    point, bound = meaning(value), meaning(facet.value)
    if point is None or bound is None or value.text != value.text.strip():
        return False
    if facet.iri in _TEXT_FACETS:
        return point.space in ("string", "langString", "anyURI")
    match point, bound:
        case Meaning("date" | "dateTime" | "time", Moment(_, zone)), Meaning(_, Moment(_, bound_zone)):
            zones_agree = zone is bound_zone is None or (point.space == "dateTime" and None not in (zone, bound_zone))
            return point.space == bound.space and zones_agree
        case Meaning("number" | "double", number), _:
            return point.space == bound.space and number != "nan" and facet.value.dtype != _RATIONAL
    return facet.iri == RDF + "langRange"
