"""The grammar of concepts, properties and values, by recursive descent.

What `∃r.C` is made of depends on the rest of the text, so names of concepts and properties stay `Ref`s for now.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from lode_rdf.logic import concepts as c
from lode_rdf.logic.expression import Expression
from lode_rdf.logic.names import (
    VARIABLE_NAMESPACE,
    Anonymous,
    Concept,
    Dtype,
    Entity,
    Iri,
    Value,
    Variable,
    inverse,
    join_iri,
)
from lode_rdf.notation.cursor import Cursor
from lode_rdf.notation.lexer import DIRECTIVE, NAME, VALUE, Token
from lode_rdf.notation.resolver import Resolver
from lode_rdf.notation.symbols import FACETS

_COUNTING = {"≥": c.AtLeast, "min": c.AtLeast, "≤": c.AtMost, "max": c.AtMost, "=": c.Exactly, "exactly": c.Exactly}
_CASTS = {"@etype", "@dtype", "@property", "@attribute", "@builtin"}
_STARTS_CONCEPT = {NAME, "⊤", "¬", "∃", "∀", "(", "{", "inverse"}
_ANONYMOUS = re.compile(r"Anonymous#([0-9]{1,18})")


@dataclass(eq=False, repr=False)
class Ref(Concept):
    """One use of a name, of ⊤ or of ⊥, whose kind is still open."""

    __match_args__ = ()

    token: Token
    cast: str = ""
    meaning: Any = field(default=None, init=False)


@dataclass(eq=False, repr=False)
class Numeral(Expression):
    """Digits at a place where an entity or a value may stand."""

    __match_args__ = ()

    token: Token
    value: Value
    suggests_entity: bool = False  # as in `P(1)` and `r(1, 2)`, but not in `age(ann, 2)`
    meaning: Any = field(default=None, init=False)


class ConceptParser:
    def __init__(self, resolver: Resolver) -> None:
        self.resolver = resolver
        self.cursor = Cursor(resolver.text)
        self.in_rule = False

    def term(self) -> Any:
        """A concept or a property."""
        operands = self.chained(self._intersection(), "⊔", self._intersection)
        return c.Or(operands) if len(operands) > 1 else operands[0]

    def chained(self, first: Any, operator: str, operand: Callable[[], Any]) -> tuple[Any, ...]:
        operands = [first]
        while self.cursor.accept(operator):
            operands.append(operand())
        return tuple(operands)

    def _intersection(self) -> Any:
        operands = self.chained(self._unary(), "⊓", self._unary)
        return c.And(operands) if len(operands) > 1 else operands[0]

    def _unary(self) -> Any:
        cursor = self.cursor
        match cursor.next.kind:
            case "¬":
                cursor.take()
                return c.Not(cursor.nested(self._unary))
            case "∃" | "∀":
                quantifier, prop = cursor.take(), self.property()
                if not cursor.accept("."):
                    if quantifier.kind == "∀":
                        raise cursor.unexpected("a dot and a concept")
                    return c.Some(prop, self._anything())
                return self._existential(prop) if quantifier.kind == "∃" else c.Only(prop, cursor.nested(self._unary))
            case "≥" | "≤" | "=":
                counting, count, prop = _COUNTING[cursor.take().kind], self._count(), self.property()
                return counting(count, prop, cursor.nested(self._unary) if cursor.accept(".") else self._anything())
        return self._worded_restriction(self._atom())

    def _worded_restriction(self, prop: Any) -> Any:
        """Protégé's `r some C` and the like, if one follows."""
        cursor = self.cursor
        if not (word := cursor.accept("some", "only", "value", "Self", "min", "max", "exactly")):
            return prop
        match word.operator:
            case "some":
                return self._existential(prop)
            case "only":
                return c.Only(prop, cursor.nested(self._unary))
            case "value":
                return c.HasValue(prop, self.node())
            case "Self":
                return c.HasSelf(prop)
        count = self._count()
        qualified = cursor.goes_on and cursor.next.kind in _STARTS_CONCEPT and not _is_operator_word(cursor.next)
        return _COUNTING[word.operator](count, prop, cursor.nested(self._unary) if qualified else self._anything())

    def _existential(self, prop: Any) -> Concept:
        if self.cursor.next.operator == "Self":
            self.cursor.take()
            return c.HasSelf(prop)
        braced = self.cursor.next.kind == "{"
        match filler := self.cursor.nested(self._unary):
            case c.OneOf((member,)) if braced:
                return c.HasValue(prop, member)
        return c.Some(prop, filler)

    def _atom(self) -> Any:
        cursor = self.cursor
        match cursor.next.kind:
            case "⊤" | "⊥":
                return Ref(cursor.take())
            case "{":
                return c.OneOf(tuple(cursor.listed("{", self.node)))
            case "(":
                with cursor.bracket("("):
                    inner = cursor.nested(self.term)
                return self._inverted(inner)
            case "inverse":
                return self.property()
        ref = self._ref("a concept")
        if cursor.at("["):
            return c.Restricted(self.resolver.name(ref.token, Dtype), tuple(cursor.listed("[", self._facet)))
        return self._inverted(ref)

    def property(self) -> Any:
        cursor = self.cursor
        if cursor.next.kind == "inverse":
            cursor.take()
            return inverse(cursor.nested(self.property))
        if cursor.next.kind == "(":
            with cursor.bracket("("):
                inner = cursor.nested(self.property)
            return self._inverted(inner)
        return self._inverted(self._ref("a property"))

    def _inverted(self, term: Any) -> Any:
        while self.cursor.accept("⁻"):
            term = inverse(term)
        return term

    def _ref(self, wanted: str) -> Ref:
        token, following = self.name_token(wanted), self.cursor.next
        has_cast = following.kind == DIRECTIVE and following.text in _CASTS and not following.starts_line
        return Ref(token, self.cursor.take().text[1:] if has_cast else "")

    def _anything(self) -> Ref:
        last = self.cursor.last
        return Ref(Token("⊤", "⊤", last.line, last.column))

    def _count(self) -> int:
        text = self.cursor.next.text
        if not (self.cursor.next.kind == VALUE and text.isdecimal() and len(text) < 100):
            raise self.cursor.unexpected("a whole number")
        return int(self.cursor.take().text)

    def _facet(self) -> c.Facet:
        token = self.cursor.next
        if (iri := FACETS.get(token.word if token.is_bare else token.kind)) is not None:
            self.cursor.take()
        elif token.kind == NAME and not token.is_bare:
            iri = self.resolver.name(self.cursor.take(), Iri).iri
        else:
            raise self.cursor.unexpected(f"a facet ({', '.join(FACETS)})")
        return c.Facet(iri, self.value())

    def name_token(self, wanted: str = NAME) -> Token:
        """A name, where Turtle's `:Anna` is read too."""
        cursor = self.cursor
        if cursor.next.kind == ":" and cursor.peek(1).kind == NAME and cursor.next.touches(cursor.peek(1)):
            cursor.take()
            cursor.next.prefix = cursor.next.prefix or ""
        return cursor.expect(NAME, wanted)

    def node(self) -> Any:
        """An entity or a value; in a rule, a variable too."""
        if (token := self.cursor.next).kind == VALUE:
            value = self.value()
            return Numeral(token, value) if token.word and self.cursor.last is token and not self.in_rule else value
        if self.in_rule and self.cursor.next.kind == "?":
            self.cursor.take()
            token = self.name_token()
            qualified = token.iri is not None or token.prefix is not None
            return Variable(self.resolver.iri(token, ()) if qualified else join_iri(VARIABLE_NAMESPACE, token.word))
        return self.entity(self.name_token("an entity or a value"))

    def entity(self, token: Token) -> Entity | Anonymous:
        if token.kind == VALUE:
            return self.resolver.numbered(token)
        return self.anonymous(token) or self.resolver.name(token, Entity)

    def anonymous(self, token: Token) -> Anonymous | None:
        numbered = _ANONYMOUS.fullmatch(token.word) if token.is_bare else None
        return Anonymous(int(numbered[1]) + self.resolver.anonymous_after) if numbered else None

    def value(self) -> Value:
        value = self.cursor.expect(VALUE).value
        assert value is not None
        if not value.language and self.cursor.accept("^^"):
            return Value(value.text, self.resolver.name(self.name_token("a dtype"), Dtype))
        return value


def _is_operator_word(token: Token) -> bool:
    return token.kind == NAME and bool(token.operator)
