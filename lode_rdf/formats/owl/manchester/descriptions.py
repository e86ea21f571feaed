"""Reads class expressions and data ranges."""

from lode_rdf.formats.owl.manchester.terminals import TerminalParser
from lode_rdf.formats.owl.manchester.words import BOUNDS, CARDINALITIES, FACETS, QUANTIFIERS, RESTRICTIONS
from lode_rdf.formats.owl.reading import count
from lode_rdf.logic.concepts import And, Facet, HasSelf, HasValue, Not, OneOf, Or, Restricted
from lode_rdf.logic.names import Attribute, Concept, Dtype, Etype, Node, Property, Value, anything
from lode_rdf.logic.values import is_ill_typed, is_known

_CONNECTIVES = ("and", "or", "that")
_FACET_SIGNS = {"≥": ">=", "≤": "<="}


class DescriptionParser(TerminalParser):
    def concept(self, *, of_values: bool = False) -> Concept:
        alternatives = []
        while True:
            operands = [self._primary(of_values)]
            while self._accept_word("and", "that"):
                operands.append(self._primary(of_values))
            alternatives.append(And(tuple(operands)) if len(operands) > 1 else operands[0])
            if not self._accept_word("or"):
                return Or(tuple(alternatives)) if len(alternatives) > 1 else alternatives[0]

    def _primary(self, of_values: bool) -> Concept:
        if self.accept("not"):
            return Not(self._operand(of_values))
        if self.accept("("):
            with self.nested():
                inner = self.concept(of_values=of_values)
            self.expect(")")
            return inner
        if self.accept("{"):
            members: tuple[Node, ...] = self.separated(self.value if of_values else self.individual)
            self.expect("}")
            return OneOf(members)
        if of_values:
            return self._restricted(self.dtype())
        if self.peek().text == "inverse" or self.peek(1).text.lower() in RESTRICTIONS:
            return self._restriction(self.property())
        return Etype(self.iri("a class expression"))

    def _operand(self, of_values: bool) -> Concept:
        """What a negation or restriction applies to: one level down, with brackets or without."""
        if self.peek().text == "(":
            return self._primary(of_values)
        with self.nested():
            return self._primary(of_values)

    def _restriction(self, prop: Property) -> Concept:
        word, of_values = self.peek().text.lower(), isinstance(prop, Attribute)
        if word not in RESTRICTIONS or (word == "self" and of_values):
            raise self.expected("some, only, value, min, max or exactly")
        self.take()
        if not isinstance(prop, Attribute) and (word == "self" or (word == "some" and self.accept("Self"))):
            return HasSelf(prop)
        if word == "value":
            return HasValue(prop, self.target(prop))
        if word in QUANTIFIERS:
            return QUANTIFIERS[word](prop, self._operand(of_values))
        with self.placed(self.peek()):
            number = count(self.take().text)
        after = self.peek()
        has_filler = after.text in ("(", "{") or (after.kind == "name" and after.text.lower() not in _CONNECTIVES)
        return CARDINALITIES[word](number, prop, self._operand(of_values) if has_filler else anything(prop))

    def _restricted(self, dtype: Dtype) -> Concept:
        if not self.accept("["):
            return dtype
        facets = self.separated(lambda: self._facet(dtype))
        self.expect("]")
        return Restricted(dtype, facets)

    def _facet(self, dtype: Dtype) -> Facet:
        word = _FACET_SIGNS.get(self.peek().text, self.peek().text)
        if word not in FACETS:
            raise self.expected("a facet, such as >= or length")
        self.take()
        is_bare, bound = self.peek().kind == "number", self.value()
        # As in Protégé, a bare number that bounds a dtype is of that dtype.
        retyped = Value(bound.text, dtype)
        fits = is_bare and word in BOUNDS and is_known(dtype.iri) and not is_ill_typed(retyped)
        return Facet(FACETS[word], retyped if fits else bound)

    def _accept_word(self, *words: str) -> bool:
        return self.peek().text.lower() in words and bool(self.take())
