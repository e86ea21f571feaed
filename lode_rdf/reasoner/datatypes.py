"""Rewrites values and data ranges into the few that both engines get right, keeping which value is in which range.

What cannot be rewritten becomes an unknown: a value or a set of values about which nothing is assumed. That can lose a
conclusion, but never adds one.
"""

import math
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from xml.etree import ElementTree

from lode_rdf.errors import Warn
from lode_rdf.logic.concepts import And, Facet, Not, OneOf, Or, Restricted, intersection, union
from lode_rdf.logic.dtypes import BOUND_FACETS, LENGTH_FACETS
from lode_rdf.logic.expression import Expression, walk
from lode_rdf.logic.names import DATA, LANG_STRING, OWL, RDF, STRING, XSD, Concept, Dtype, Value
from lode_rdf.logic.values import INTEGER_BOUNDS, STRING_PATTERNS, Meaning, Moment, identity, is_ill_typed, meaning
from lode_rdf.reasoner import slices
from lode_rdf.reasoner.engines import Engine
from lode_rdf.reasoner.helpers import is_helper

UNKNOWN_VALUE = Dtype("internal:anonymous-constants")  # HermiT's own name for such values
_NO_VALUE = Not(DATA)

_UNKNOWN_SET = "urn:x:unknown"
_PLAIN, _XML, _STAMP = Dtype(RDF + "PlainLiteral"), Dtype(RDF + "XMLLiteral"), Dtype(XSD + "dateTimeStamp")
_SLICED = {Dtype(XSD + space): space for space in slices.SPACES} | {_STAMP: "dateTime", _XML: "XMLLiteral"}
_NATIVE = {
    **{Dtype(XSD + word): "number" for word in (*INTEGER_BOUNDS, "decimal")},
    **{Dtype(OWL + word): "number" for word in ("real", "rational")},
    **{Dtype(XSD + word): "string" for word in STRING_PATTERNS},
    **{Dtype(XSD + word): word for word in ("float", "double", "boolean", "anyURI", "hexBinary")},
    _PLAIN: "string",
}

_LANGUAGE = re.compile(r"[a-z]{2,3}(-[a-z]{4})?(-[a-z]{2}|-[0-9]{3})?")
_URI_PART = r"(?:[\w.~!$&'()*+,;=:@/?-]|%[0-9a-fA-F]{2})*"
_URI = re.compile(
    rf"(?:[a-z]+://[\w.-]+(?::\d+)?(?:[/?]{_URI_PART})?|[a-z]+:\w{_URI_PART}|[\w.-]*)(?:#{_URI_PART})?", re.ASCII
)
# HermiT refuses control characters and counts those past U+FFFF twice, so they borrow private-use characters.
_AWKWARD = re.compile("[^\t\n\r -\ud7ff\uf900-\ufffd]")
_PRIVATE_USE = range(0xE000, 0xF900)
# What XSD's regular expressions have in common with HermiT's and Pellet's.
_LITERAL = r"(?:[\w ,:;=!%'/@]|\\[-.\\+*?()\[\]{}|d])"
_PATTERN = re.compile(rf"(?:{_LITERAL}|[-()|]|\[\^?(?:{_LITERAL}|[-.+])+\]|(?<=[^(|*+?}}])(?:[*+?]|\{{\d+,?\d*\}}))+")


def needs_slices(parts: Iterable[Expression]) -> bool:
    return any(isinstance(part, Dtype) and part in _SLICED for part in parts)


def has_unknowns(encoded: Expression) -> bool:
    dtypes = (part for part in walk(encoded) if isinstance(part, Dtype))
    return any(dtype == UNKNOWN_VALUE or dtype.iri.startswith(_UNKNOWN_SET) for dtype in dtypes)


def home_of(value: Value) -> Dtype:
    """The dtype that a value is sure to be in."""
    return DATA if is_ill_typed(value) or is_helper(value.dtype) else value.dtype


class DataEncoding:
    """With `sliced`, numbers end where the slices begin; without it, no value or dtype may need a slice."""

    def __init__(self, engine: Engine, definitions: Mapping[Dtype, Concept], *, sliced: bool, warn: Warn) -> None:
        self._engine = engine
        self._definitions = definitions
        self._sliced = sliced
        self._warn = warn
        self._largest = 10**50 if sliced else 10**4000
        self._slices = slices.Slices()
        self._unknowns: dict[object, int] = {}
        self._borrowed: dict[str, int] = {}

    def value(self, value: Value) -> Value:
        if (known := self._known(value)) is not None:
            return known
        if is_ill_typed(value):
            self._warn(f"some values are not valid for {value.dtype}; the reasoner assumes nothing about them")
        elif not is_helper(value.dtype):
            self._warn(f"the reasoner cannot tell whether two spellings of some {value.dtype} values are one value")
        return Value(str(self._number(identity(value))), UNKNOWN_VALUE)

    def range(self, values: Concept, _within: tuple[Dtype, ...] = ()) -> Concept:
        match values:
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
                return self._restricted(values, (), _within)
        return values

    def _known(self, value: Value) -> Value | None:
        match _meaning(value):
            case Meaning(space) as point if space in slices.SPACES:
                return self._slices.value(point)
            case Meaning("number", Fraction() as number) if max(abs(int(number)), number.denominator) < self._largest:
                return _number_value(number)
            case Meaning("float" | "double", str(text)):
                return Value(text.replace("inf", "INF").replace("nan", "NaN"), value.dtype)
            case Meaning("string", str(text)):
                return self._text(text, "")
            case Meaning("langString", (str(text), str(language))) if _LANGUAGE.fullmatch(language):
                return self._text(text, language)
            case Meaning("boolean", truth):
                return Value(str(truth).lower(), value.dtype)
            case Meaning("hexBinary", bytes(content)):
                return Value(content.hex().upper(), value.dtype)
            case Meaning("anyURI", str(text)) if _URI.fullmatch(text):
                return value
        return None

    def _text(self, text: str, language: str) -> Value | None:
        def borrowed(match: re.Match[str]) -> str:
            return chr(_PRIVATE_USE[self._borrowed.setdefault(match[0], len(self._borrowed))])

        with suppress(IndexError):
            return Value(_AWKWARD.sub(borrowed, text), LANG_STRING if language else STRING, language)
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
                return intersection([self.range(definition, (*within, dtype)), *self._apart(dtype, facets)])
        native = {facet: fitted for facet in facets if (fitted := self._native_facet(dtype, facet))}
        others = [facet for facet in facets if facet not in native]
        return intersection([self._named(dtype, list(native.values())), *self._apart(dtype, others)])

    def _named(self, dtype: Dtype, facets: list[Facet]) -> Concept:
        if dtype in _SLICED:
            return slices.whole(_SLICED[dtype], only_zoned=dtype == _STAMP)
        if dtype == LANG_STRING:
            return And((_PLAIN, Not(STRING)))
        if dtype != DATA and dtype not in _NATIVE:
            self._warn(f"{dtype} has no definition, so the reasoner knows only the values that are told to be in it")
            return self._unknown_set(dtype)
        if _NATIVE.get(dtype) in ("float", "double") and not facets:  # HermiT takes any value to be in the plain dtype
            numbers = Restricted(dtype, (Facet(XSD + "minInclusive", Value("-INF", dtype)),))
            return Or((numbers, OneOf((Value("NaN", dtype),))))
        if self._sliced and _NATIVE.get(dtype) == "number" and _is_unbounded(dtype):
            facets = [*facets, Facet(XSD + "maxExclusive", slices.integer(slices.FLOOR))]
        return Restricted(dtype, tuple(facets)) if facets else dtype

    def _native_facet(self, dtype: Dtype, facet: Facet) -> Facet | None:
        space, bound = _NATIVE.get(dtype), meaning(facet.value)
        if space is None or bound is None or (known := self._known(facet.value)) is None:
            return None
        if facet.iri in BOUND_FACETS:
            fits = bound.space == space and space in ("number", "float", "double") and bound.point != "nan"
        elif not self._engine.takes_text_facets:
            fits = False
        elif facet.iri in LENGTH_FACETS:
            is_count = known.dtype == slices.INTEGER and 0 <= int(known.text) < 2**31 - 1
            fits = is_count and space in ("string", "anyURI", "hexBinary")
        elif facet.iri == XSD + "pattern":
            fits = bound.space == "string" and space in ("string", "anyURI") and _is_portable(known.text)
            known = Value(_portable(known.text))
        else:
            fits = facet.iri == RDF + "langRange" and dtype == _PLAIN and bool(_LANGUAGE.fullmatch(known.text))
        return Facet(facet.iri, known) if fits else None

    def _apart(self, dtype: Dtype, facets: Iterable[Facet]) -> Iterable[Concept]:
        """Facets that the engines do not take, each as a set of its own."""
        for facet in facets:
            match meaning(facet.value):
                case Meaning(space, Moment() as bound) if facet.iri in BOUND_FACETS and _SLICED.get(dtype) == space:
                    yield slices.bounded(space, facet.iri, bound)
                case _:
                    self._warn(f"{self._engine.title} cannot tell which values are in {Restricted(dtype, (facet,))}")
                    yield self._unknown_set((dtype, facet))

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


def _number_value(number: Fraction) -> Value:
    """One spelling for each number: HermiT would count 0.5 and 1/2 as two."""
    if number.denominator == 1:
        return slices.integer(number.numerator)
    places = number.denominator.bit_length()
    if (scaled := number * 10**places).denominator != 1:
        return Value(str(number), Dtype(OWL + "rational"))
    sign, digits, _ = Decimal(scaled.numerator).as_tuple()
    return Value(f"{Decimal((sign, digits, -places)):f}".rstrip("0"), Dtype(XSD + "decimal"))


def _is_unbounded(dtype: Dtype) -> bool:
    return INTEGER_BOUNDS.get(dtype.iri.removeprefix(XSD), (0, math.inf))[1] == math.inf


def _is_portable(pattern: str) -> bool:
    with suppress(re.error, OverflowError):
        return bool(re.compile(pattern) and _PATTERN.fullmatch(pattern.replace(".", "a").replace("\\a", "\\.")))
    return False


def _portable(pattern: str) -> str:
    """HermiT has no `\\d`, gives `@` a meaning, and lets `.` match a line break."""
    outside = {"\\d": "[0-9]", "@": "\\@", ".": "[^\n\r]"}

    def token(match: re.Match[str]) -> str:
        if match[0].startswith("["):
            return re.sub(r"\\.", lambda escape: "0-9" if escape[0] == "\\d" else escape[0], match[0])
        return outside.get(match[0], match[0])

    return re.sub(r"\[(?:\\.|[^\]\\])+\]|\\.|.", token, pattern)
