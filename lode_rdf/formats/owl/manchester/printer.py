"""Spells what stands inside the frames, in the forms that Protégé reads."""

import re
from collections import Counter
from collections.abc import Collection, Iterable
from typing import Any, assert_never

from lode_rdf.formats.anonymous_labels import node_id
from lode_rdf.formats.owl.manchester import words
from lode_rdf.formats.owl.syntax_tree import InexpressibleError, padded
from lode_rdf.formats.owl.writing import ShortNames, bracketed
from lode_rdf.formats.rdf.terms import TRAIT_WORDS
from lode_rdf.logic import concepts as c
from lode_rdf.logic.declarations import builtin_kind, counterpart
from lode_rdf.logic.names import (
    VARIABLE_NAMESPACE,
    XSD,
    Anonymous,
    Concept,
    Dtype,
    Entity,
    Etype,
    Inverse,
    Iri,
    Name,
    Value,
    Variable,
    anything,
)
from lode_rdf.logic.sealed import sealed
from lode_rdf.logic.statements import Annotation, BuiltIn, Different, Instance, Relation, Same, ValueInstance

_WORDS = {kind: word for word, kind in (words.JUNCTIONS | words.QUANTIFIERS | words.CARDINALITIES).items()}
_FACETS = {iri: word for word, iri in words.FACETS.items()}
# Protégé takes these for keywords in any case, and with no colon.
_RESERVED = {
    word.lower().rstrip(":")
    for group in (words.KEYWORDS, words.JUNCTIONS, words.RESTRICTIONS, words.FACETS, TRAIT_WORDS.values())
    for word in group
} | {
    *("not", "that", "inverse", "inv", "o", "onlysome", "xor", "true", "false", "thing", "nothing", "type"),
    *("inverses", "antisymmetric", "valuepartition", "instances", "in"),
}
_BARE_VALUES = {
    XSD + "integer": re.compile("0|-?[1-9][0-9]{0,8}"),
    XSD + "decimal": re.compile(r"-?(0|[1-9][0-9]*)\.[0-9]+"),
    XSD + "boolean": re.compile("true|false"),
}
_PLAIN_WORD = re.compile(r"[A-Za-z]\w*", re.ASCII)
_ENDS_AN_IRI = re.compile(r'[\s"]')


class Printer(ShortNames):
    def __init__(self, prefixes: dict[str, str], names: Collection[Name]) -> None:
        super().__init__(prefixes)
        standard = {kind(name.iri) for name in names if (kind := builtin_kind(name.iri))}
        self._meanings = Counter(name.iri for name in standard.union(names) if not isinstance(name, Entity))
        self._ambiguous = {name for name in names if counterpart(name) in names}

    def abbreviated(self, iri: str) -> str | None:
        """Names in the default namespace go bare, unless they could be taken for a keyword or a number."""
        short = super().abbreviated(iri)
        if short is None or not short.startswith(":"):
            return short or _full(iri)
        return short[1:] if short[1].isalpha() and short[1:].lower() not in _RESERVED else None

    def __call__(self, part: Any) -> str:
        match part:
            case Iri(iri):
                return _full(iri)
            case Variable(iri):
                word = iri.removeprefix(VARIABLE_NAMESPACE)
                return "?" + (word if _PLAIN_WORD.fullmatch(word) else _full(iri))
            case Name(iri):
                if part in self._ambiguous:
                    raise InexpressibleError("names used both for entities and for values")
                return self.iri(iri)
            case Anonymous():
                return node_id(part)
            case Value(text, dtype):
                bare = _BARE_VALUES.get(dtype.iri)
                return text if bare and bare.fullmatch(text) else self.value(part)
            case Inverse(role):
                return f"inverse ({self(role)})"
            case Annotation(prop, said, annotations):
                return f"{self.annotations(annotations)}{self(prop)} {self(said)}"
        return self._concept(part)

    def listed(self, parts: Iterable[Any], separator: str = ", ") -> str:
        return separator.join(map(self, parts))

    def annotations(self, annotations: tuple[Annotation, ...]) -> str:
        """What goes in front of an annotated item."""
        return f"Annotations: {self.listed(annotations)} " if annotations else ""

    def atom(self, atom: Any) -> str:
        match atom:
            case Instance(Name(iri)) | ValueInstance(Name(iri)) | Relation(Name(iri)) if self._meanings[iri] > 1:
                raise InexpressibleError("rules over a name of two kinds")
            case Instance(concept, entity):
                return f"{self._operand(concept, bare=(Etype,))}({self(entity)})"
            case ValueInstance(Dtype() | c.Restricted() as values, Variable() as value):
                return f"{self(values)}({self(value)})"
            case Relation(prop, subject, target):
                return f"{self(prop)}({self(subject)}, {self(target)})"
            case Same(operands) | Different(operands):
                word = "SameAs" if isinstance(atom, Same) else "DifferentFrom"
                return f"{word}({self.listed(padded(atom, operands))})"
            case BuiltIn(function, arguments):
                return f"{self(function)}({self.listed(arguments)})"
        raise InexpressibleError("rules that test a literal or use a compound data range")

    def _concept(self, given: Concept) -> str:
        match concept := sealed(given):
            case Name():
                return self(concept)
            case c.Not(operand):
                return f"not {self._operand(operand)}"
            case c.Junction(operands):
                return f" {_WORDS[type(concept)]} ".join(map(self._operand, padded(concept, operands)))
            case c.OneOf(members):
                return f"{{{self.listed(padded(concept, members, 1))}}}"
            case c.Some(prop, filler) | c.Only(prop, filler):
                return f"{self(prop)} {_WORDS[type(concept)]} {self._operand(filler)}"
            case c.HasValue(prop, value):
                return f"{self(prop)} value {self(value)}"
            case c.HasSelf(prop):
                return f"{self(prop)} Self"
            case c.Cardinality(count, prop, filler):
                counted = f"{self(prop)} {_WORDS[type(concept)]} {count}"
                return counted if filler == anything(prop) else f"{counted} {self._operand(filler)}"
            case c.Restricted(dtype, facets):
                return f"{self(dtype)}[{', '.join(self._facet(facet, dtype) for facet in facets)}]"
        assert_never(concept)

    def _operand(self, concept: Any, bare: tuple[type, ...] = (Name, c.OneOf, c.Restricted)) -> str:
        return self(concept) if isinstance(concept, bare) else f"({self(concept)})"

    def _facet(self, facet: c.Facet, dtype: Dtype) -> str:
        """A bare number would be read as one of the restricted dtype."""
        if facet.iri not in _FACETS:
            raise InexpressibleError("facets that are not XML Schema's")
        return f"{_FACETS[facet.iri]} {self(facet.value) if facet.value.dtype == dtype else self.value(facet.value)}"


def _full(iri: str) -> str:
    if _ENDS_AN_IRI.search(iri):
        raise InexpressibleError("IRIs with a space or a quote")
    return bracketed(iri)
