"""Which values belong to a dtype. Shapes, models, expansion and the reasoners all go by this."""

import operator
import re
import tomllib
from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import chain
from typing import Generic, NamedTuple, TypeVar

from lode_rdf.logic.concepts import And, Facet, Not, OneOf, Or, Restricted, conjuncts
from lode_rdf.logic.names import DATA, OWL, RDF, XSD, Concept, Dtype, Value
from lode_rdf.logic.patterns import matches
from lode_rdf.logic.statements import DtypeDefinition, Statement, ValueInstance
from lode_rdf.logic.values import (
    INTEGER_BOUNDS,
    STRING_PATTERNS,
    Meaning,
    Moment,
    identity,
    is_decimal,
    is_ill_typed,
    is_known,
    meaning,
    order,
    same_value,
)
from lode_rdf.support.resources import MAPPINGS

T = TypeVar("T")

COURSE_DTYPES = {word: Dtype(iri) for word, iri in tomllib.loads((MAPPINGS / "dtypes.toml").read_text("utf-8")).items()}

BOUND_FACETS = {
    XSD + "minInclusive": operator.ge,
    XSD + "minExclusive": operator.gt,
    XSD + "maxInclusive": operator.le,
    XSD + "maxExclusive": operator.lt,
}
LENGTH_FACETS = {XSD + "length": operator.eq, XSD + "minLength": operator.ge, XSD + "maxLength": operator.le}
_SPACES = {
    OWL + "real": {"number"},
    OWL + "rational": {"number"},
    RDF + "PlainLiteral": {"string", "langString"},
    RDF + "langString": {"langString"},
}


class Connectives(NamedTuple, Generic[T]):
    """What a fold makes of ¬, ⊓ and ⊔. Operands come lazily, so that a connective may stop early."""

    negation: Callable[[T], T]
    conjunction: Callable[[Iterable[T]], T]
    disjunction: Callable[[Iterable[T]], T]


class Dtypes:
    """The built-in dtypes, and a knowledge base's own.

    An own dtype with no definition is open: it holds the values written with it or told to be in it, and maybe more.
    """

    def __init__(self, statements: Iterable[Statement] = ()) -> None:
        self.definitions: dict[Dtype, Concept] = {}
        self.told_values: list[Value] = []
        self._told: dict[tuple[Concept, Meaning | Value], bool] = {}
        for statement in statements:
            match statement:
                case DtypeDefinition(dtype, values):
                    self.definitions.setdefault(dtype, values)
                case ValueInstance(values, value):
                    self.told_values.append(value)
                    for part in conjuncts(values):
                        told = part.operand if isinstance(part, Not) else part
                        self._told[told, identity(value)] = told is part

    def fold(
        self,
        values: Concept,
        connectives: Connectives[T],
        of_leaf: Callable[[Concept], T],
        _opened: tuple[Dtype, ...] = (),
    ) -> T:
        """The one walk over a data range, with each definition put in place of its dtype.

        A leaf is an enumeration, a dtype that has no definition or is defined through itself, or a restricted dtype.
        That last stands for its facets alone, in a conjunction after its dtype.
        """

        def inner(part: Concept) -> T:
            return self.fold(part, connectives, of_leaf, _opened)

        match values:
            case Dtype() if values in self.definitions and values not in _opened:
                return self.fold(self.definitions[values], connectives, of_leaf, (*_opened, values))
            case Not(operand):
                return connectives.negation(inner(operand))
            case And(operands):
                return connectives.conjunction(map(inner, operands))
            case Or(operands):
                return connectives.disjunction(map(inner, operands))
            case Restricted(dtype):
                return connectives.conjunction(chain(map(inner, [dtype]), map(of_leaf, [values])))
        return of_leaf(values)

    def leaves(self, values: Concept) -> Iterable[Concept]:
        """Two values that agree on all of these agree on the data range."""
        return self.fold(values, _COLLECTING, lambda leaf: [leaf])

    def contains(self, values: Concept, value: Value) -> bool | None:
        """Whether a data range holds a value; None where that is open."""
        if isinstance(values, Dtype) and values not in self.definitions:  # by far the commonest case
            return self._in_named(values, value)
        return self.fold(values, _THREE_VALUED, lambda leaf: self._in_leaf(leaf, value))

    def _in_leaf(self, leaf: Concept, value: Value) -> bool | None:
        match leaf:
            case OneOf(members):
                return _any(same_value(value, member) for member in members if isinstance(member, Value))
            case Restricted(_, facets):
                return meets(facets, value)
        return isinstance(leaf, Dtype) and self._in_named(leaf, value)

    def _in_named(self, dtype: Dtype, value: Value) -> bool | None:
        if dtype == DATA:
            return True
        if dtype == value.dtype:
            return not is_ill_typed(value)
        point = meaning(value)
        if point is not None and (is_known(dtype.iri) or dtype.iri in _SPACES):
            return in_builtin(dtype.iri, point)
        return self._told.get((dtype, point or value))


def meets(facets: Iterable[Facet], value: Value) -> bool | None:
    return _all(_fits(facet, value) for facet in facets)


def is_decidable(facet: Facet) -> bool:
    """Whether we can tell of any value that it meets the facet."""
    return _fits(facet, facet.value) is not None


def in_builtin(iri: str, value: Meaning) -> bool:
    if iri in _SPACES:
        return value.space in _SPACES[iri]
    word = iri.removeprefix(XSD)
    match value:
        case Meaning("number", Fraction() as number) if word in INTEGER_BOUNDS:
            return number.denominator == 1 and INTEGER_BOUNDS[word][0] <= number <= INTEGER_BOUNDS[word][1]
        case Meaning("number", Fraction() as number):
            return word == "decimal" and is_decimal(number)
        case Meaning("string", str(text)):
            return word in STRING_PATTERNS and re.fullmatch(STRING_PATTERNS[word], text) is not None
        case Meaning("dateTime", Moment(_, zone)) if word == "dateTimeStamp":
            return zone is not None
    return value.space == word


def _fits(facet: Facet, value: Value) -> bool | None:
    point, bound = meaning(value), meaning(facet.value)
    if point is None or bound is None:
        return None
    if facet.iri in BOUND_FACETS:
        if point.space == "duration" or point.space != bound.space:
            return None
        sign = order(point, bound)
        return sign is not None and bool(BOUND_FACETS[facet.iri](sign, 0))
    match point:
        case Meaning("langString", (str(text), str(language))):
            content: object = text
        case _:
            content, language = point.point, ""
    if facet.iri in LENGTH_FACETS and isinstance(bound.point, Fraction):
        return isinstance(content, str | bytes) and bool(LENGTH_FACETS[facet.iri](len(content), bound.point))
    if facet.iri == XSD + "pattern" and point.space in ("string", "langString", "anyURI"):
        return matches(facet.value.text, str(content))
    if facet.iri == RDF + "langRange":
        wanted = facet.value.text.lower()
        return bool(language) and (wanted == "*" or f"{language}-".startswith(f"{wanted}-"))
    return None


def _all(verdicts: Iterable[bool | None]) -> bool | None:
    seen = set(verdicts)
    return False if False in seen else None if None in seen else True


def _any(verdicts: Iterable[bool | None]) -> bool | None:
    seen = set(verdicts)
    return True if True in seen else None if None in seen else False


_THREE_VALUED = Connectives[bool | None](lambda verdict: None if verdict is None else not verdict, _all, _any)
_COLLECTING = Connectives[Iterable[Concept]](iter, chain.from_iterable, chain.from_iterable)
