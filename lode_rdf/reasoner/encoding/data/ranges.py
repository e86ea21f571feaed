"""Rewrites values and data ranges into the few that both engines get right, keeping which value is in which range.

What cannot be rewritten becomes an unknown: a value or a set of values about which nothing is assumed. That can lose a
conclusion, but never adds one.
"""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from fractions import Fraction
from typing import Any, assert_never
from xml.etree import ElementTree

from lode_rdf.errors import Warn
from lode_rdf.logic import concepts as c
from lode_rdf.logic.concepts import (
    And,
    Facet,
    Not,
    OneOf,
    Or,
    Restricted,
    intersection,
    union,
)
from lode_rdf.logic.dtypes import BOUND_FACETS, LENGTH_FACETS, Dtypes
from lode_rdf.logic.expression import Expression, walk
from lode_rdf.logic.names import DATA, LANG_STRING, RDF, STRING, XSD, Concept, Dtype, Etype, Value
from lode_rdf.logic.sealed import sealed
from lode_rdf.logic.values import INTEGER_BOUNDS, MOMENT_PATTERNS, Meaning, identity, is_ill_typed, meaning
from lode_rdf.reasoner.encoding.data import numbers, slices, texts
from lode_rdf.reasoner.encoding.data.alphabet import has_borrowed
from lode_rdf.reasoner.encoding.fresh import is_fresh
from lode_rdf.reasoner.jvm.capabilities import Capabilities

UNKNOWN_VALUE = Dtype("internal:anonymous-constants")  # HermiT's own name for such values
_NO_VALUE = Not(DATA)

_UNKNOWN_SET = "urn:x:unknown"
_XML, _STAMP = Dtype(RDF + "XMLLiteral"), Dtype(XSD + "dateTimeStamp")
_HEX, _BOOLEAN = Dtype(XSD + "hexBinary"), Dtype(XSD + "boolean")
_SLICED = {Dtype(XSD + space): space for space in slices.SPACES} | {_STAMP: "dateTime", _XML: "XMLLiteral"}
_ORDERED = {
    **{Dtype(XSD + word): "number" for word in INTEGER_BOUNDS},
    **dict.fromkeys((numbers.DECIMAL, numbers.RATIONAL, numbers.REAL), "number"),
    **{Dtype(XSD + word): word for word in ("float", "double", *MOMENT_PATTERNS)},
    _STAMP: "dateTime",
}
# Java refuses some URLs, and takes others for one if they differ only in the case of the host or of an escape.
_PLAIN_URL = re.compile(r"[a-z]+://[a-z0-9.-]+([/?][\w.~!$&'()*+,;=:@/?-]*)?(#[\w.~/-]*)?", re.ASCII)


def needs_slices(parts: Iterable[Expression]) -> bool:
    return any(isinstance(part, Dtype) and (part in _SLICED or part == numbers.RATIONAL) for part in parts)


def has_unknowns(encoded: Expression) -> bool:
    dtypes = (part for part in walk(encoded) if isinstance(part, Dtype))
    return any(dtype == UNKNOWN_VALUE or dtype.iri.startswith(_UNKNOWN_SET) for dtype in dtypes)


def home_of(value: Value) -> Dtype:
    """The dtype that a value is sure to be in."""
    return DATA if is_ill_typed(value) or is_fresh(value.dtype) else value.dtype


class DataEncoding:
    """With `sliced`, numbers end where the slices begin; without it, no value or dtype may need a slice."""

    def __init__(self, engine: Capabilities, definitions: Mapping[Dtype, Concept], *, sliced: bool, warn: Warn) -> None:
        self._engine = engine
        self._definitions = definitions
        self._sliced = sliced
        self._warn = warn
        self._largest = numbers.LARGEST if sliced else 10**4000
        self._slices = slices.Slices()
        self._unknowns: dict[object, int] = {}
        self._texts = texts.Texts()

    def value(self, value: Value) -> Value:
        if (known := self._known(value)) is not None:
            return known
        if is_ill_typed(value):
            self._warn(f"some values are not valid for {value.dtype}; the reasoner assumes nothing about them")
        elif not is_fresh(value.dtype):
            self._warn(f"the reasoner cannot tell whether two spellings of some {value.dtype} values are one value")
        return Value(str(self._number(identity(value))), UNKNOWN_VALUE)

    def range(self, values: Concept, _within: tuple[Dtype, ...] = ()) -> Concept:
        match kind := sealed(values):
            case Not(operand):
                return Not(self.range(operand, _within))
            case And(operands):
                return intersection(self.range(each, _within) for each in operands)
            case Or(operands):
                return union(self.range(each, _within) for each in operands)
            case OneOf(members):
                return self._enumeration({each: self.value(each) for each in members if isinstance(each, Value)})
            case Restricted(dtype, facets):
                return self._restricted(dtype, facets, _within)
            case Dtype():
                return self._restricted(kind, (), _within)
            case Etype() | c.Some() | c.Only() | c.HasValue() | c.HasSelf() | c.AtLeast() | c.AtMost() | c.Exactly():
                return kind  # no data range
        assert_never(kind)

    def is_stand_in(self, literal: Value) -> bool:
        """Whether a literal that an engine gives means something other than it says."""
        is_sliced = self._sliced and Dtypes().contains(slices.ALL, literal)
        return bool(is_sliced) or has_borrowed(literal.text)

    def _known(self, value: Value) -> Value | None:
        match _meaning(value):
            case Meaning("anyURI", str(text)) if not self._engine.takes_text_facets:
                is_plain = _PLAIN_URL.fullmatch(text)
                return value if is_plain else Value(f"urn:x:{text.encode(errors='surrogatepass').hex()}", texts.URL)
            case Meaning("base64Binary") as point if self._engine.takes_text_facets:
                return self._texts.value(point)
            case Meaning(space) as point if space in slices.SPACES:
                return self._slices.value(point)
            case Meaning("number", Fraction() as number) if max(abs(int(number)), number.denominator) < self._largest:
                return numbers.value(number)
            case Meaning("float" | "double", str(text)):
                return Value(text.replace("inf", "INF").replace("nan", "NaN"), value.dtype)
            case Meaning("boolean", truth):
                return Value(str(truth).lower(), value.dtype)
            case Meaning("hexBinary", bytes(content)):
                return Value(content.hex().upper(), value.dtype)
            case Meaning() as point:
                return self._texts.value(point)
        return None

    def _enumeration(self, members: dict[Value, Value]) -> Concept:
        known = tuple(dict.fromkeys(each for each in members.values() if each.dtype != UNKNOWN_VALUE))
        options: list[Concept] = [OneOf(known)] if known else []
        for told, encoded in members.items():
            if encoded.dtype == UNKNOWN_VALUE:
                options.append(And((Dtype(_UNKNOWN_SET + encoded.text), self.range(home_of(told)))))
        return union(options) if options else _NO_VALUE

    def _restricted(self, dtype: Dtype, facets: tuple[Facet, ...], within: tuple[Dtype, ...]) -> Concept:
        match None if dtype in within or dtype.is_builtin else self._definitions.get(dtype):
            case Dtype() as base:
                return self._restricted(base, facets, (*within, dtype))
            case Restricted(base, inherited):
                return self._restricted(base, (*inherited, *facets), (*within, dtype))
            case Concept() as definition:
                limits = (self._meeting(dtype, facet) for facet in facets)
                return intersection([self.range(definition, (*within, dtype)), *limits])
        bounds = {facet: bound for facet in facets if (bound := self._bound(dtype, facet)) is not None}
        base_range = self._ordered(dtype, bounds) if dtype in _ORDERED else self._named(dtype)
        return intersection([base_range, *(self._meeting(dtype, facet) for facet in facets if facet not in bounds)])

    def _bound(self, dtype: Dtype, facet: Facet) -> object:
        """Where a bound such as xsd:minInclusive lies, if it is in the dtype's own value space."""
        bound = meaning(facet.value)
        if facet.iri in BOUND_FACETS and bound and bound.space == _ORDERED.get(dtype) and self._known(facet.value):
            return bound.point
        return None

    def _ordered(self, dtype: Dtype, bounds: Mapping[Facet, Any]) -> Concept:
        space = _ORDERED[dtype]
        if space == "number":
            return numbers.bounded(dtype, bounds, sliced=self._sliced)
        if space in MOMENT_PATTERNS:
            limits = (slices.bounded(space, facet.iri, bound) for facet, bound in bounds.items())
            return intersection([slices.whole(space, only_zoned=dtype == _STAMP), *limits])
        if not bounds:  # HermiT takes any value to be in the plain xsd:float
            from_least = Restricted(dtype, (Facet(XSD + "minInclusive", Value("-INF", dtype)),))
            return Or((from_least, OneOf((Value("NaN", dtype),))))
        beyond = ((XSD + "minExclusive", "inf"), (XSD + "maxExclusive", "-inf"))  # where HermiT would find a value
        if any(bound == "nan" or (facet.iri, bound) in beyond for facet, bound in bounds.items()):
            return _NO_VALUE
        # One at a time, since the OWL API would drop one of two facets that hash alike.
        return intersection(Restricted(dtype, (Facet(facet.iri, self.value(facet.value)),)) for facet in bounds)

    def _named(self, dtype: Dtype) -> Concept:
        if dtype in texts.TAGS and self._engine.takes_text_facets:
            if (values := self._texts.whole(dtype)) is not None:
                return values
        elif dtype in _SLICED:
            return slices.whole(_SLICED[dtype])
        elif dtype == LANG_STRING:
            return And((texts.PLAIN, Not(STRING)))
        elif dtype in texts.TAGS or dtype in (DATA, _BOOLEAN, _HEX):
            return dtype
        self._warn(f"{dtype} has no definition, so the reasoner knows only the values that are told to be in it")
        return self._unknown_set(dtype)

    def _meeting(self, dtype: Dtype, facet: Facet) -> Concept:
        """The values that meet a facet other than a bound."""
        if self._engine.takes_text_facets:
            if dtype in texts.TAGS and (values := self._texts.meeting(dtype, facet)) is not None:
                return values
            match meaning(facet.value):
                case Meaning("number", Fraction(numerator=count, denominator=1)) if dtype == _HEX:
                    if facet.iri in LENGTH_FACETS and 0 <= count < 2**31 - 1:
                        return Restricted(dtype, (Facet(facet.iri, slices.integer(count)),))
        self._warn(f"{self._engine.title} cannot tell which values are in {Restricted(dtype, (facet,))}")
        return self._unknown_set((dtype, facet))

    def _unknown_set(self, key: object) -> Dtype:
        return Dtype(f"{_UNKNOWN_SET}{self._number(key)}")

    def _number(self, unknown: object) -> int:
        return self._unknowns.setdefault(unknown, len(self._unknowns))


def _meaning(value: Value) -> Meaning | None:
    if value.dtype != _XML:
        return meaning(value)
    with suppress(ElementTree.ParseError, ValueError):
        return Meaning("XMLLiteral", ElementTree.canonicalize(f"<x>{value.text}</x>", with_comments=True))
    return None
