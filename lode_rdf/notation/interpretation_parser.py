"""The grammar of an interpretation as a slide writes it. It is read as the statements that it makes true."""

import re
import unicodedata
from itertools import islice
from typing import Any

from lode_rdf.logic.concepts import OneOf
from lode_rdf.logic.names import BOTTOM, TOP, Etype, Individual, Value
from lode_rdf.logic.statements import Equivalence, Instance, Relation, Same, Statement
from lode_rdf.notation.concept_parser import Numeral, Ref
from lode_rdf.notation.lexer import NAME, VALUE, Token
from lode_rdf.notation.resolver import Resolver
from lode_rdf.notation.statement_parser import StatementParser
from lode_rdf.notation.wrappers import DOMAIN

_FUNCTION = re.compile(r"I(?:_\w+|[0-9]*)")


class InterpretationParser(StatementParser):
    def __init__(self, resolver: Resolver) -> None:
        super().__init__(resolver)
        self._subscript = ""

    def at_interpretation(self) -> bool:
        """Whether `X^I`, `(…)^I` or `I(…) =` comes next."""
        first, second = self.cursor.next, self.cursor.peek(1)
        if first.kind == "(":
            return self._outline(2) == ["(", "^I"]
        if second.kind == "(" and first.word[:1] in ("I", "ℐ") and _FUNCTION.fullmatch(_spelling(first)):
            return self._outline(3) == [NAME, "(", "="]
        return second.kind == "^I" or (second.kind == "=" and first.text in DOMAIN and self.cursor.peek(2).kind == "{")

    def interpretation(self) -> list[Statement]:
        """`Δ^I = {a, b}`, `A^I = B^I = {a}`, `r^I = {(a, b)}` or `anna^I = a`, or the same with `I(…)`."""
        cursor, first, subjects = self.cursor, self.cursor.next, []
        while self.at_interpretation():
            subjects.append(self._subject())
            cursor.expect("=")
        if isinstance(subjects[-1], Statement) and len(subjects) == 1:
            return self._fact(subjects[0], first)
        if any(isinstance(each, Statement) for each in subjects):
            raise cursor.text.error("an assertion is interpreted as one fact", first)
        if cursor.next.kind not in ("{", "∅"):
            unit = self._unit()
            return [Same((self._named(each, first), unit)) for each in subjects]
        members = [] if cursor.accept("∅") else cursor.listed("{", self._member)
        return [statement for each in subjects for statement in self._extension(each, members, first)]

    def _outline(self, length: int) -> list[str]:
        return [token.kind for token in islice(self.cursor.ahead(), length)]

    def _subject(self) -> Any:
        """The token of a name, or the draft of a concept or an assertion."""
        cursor = self.cursor
        if cursor.peek(1).kind == "=":  # Δ needs no mark
            return cursor.take()
        if cursor.next.kind == "(" or cursor.peek(1).kind == "^I":
            subject = self._bracketed() if cursor.next.kind == "(" else self._name()
            mark = cursor.expect("^I")
            self._note_subscript(mark.word, mark)
            return subject
        mark = cursor.take()
        self._note_subscript(_spelling(mark).lstrip("I_"), mark)
        return self._bracketed()

    def _bracketed(self) -> Any:
        with self.cursor.bracket("("):
            return self._name() if self.cursor.peek(1).kind == ")" else self.statement_or_term()

    def _name(self) -> Token:
        token = self.cursor.next
        return (
            self.cursor.take() if token.text in DOMAIN or token.kind == "⊤" or token.is_numeral else self.name_token()
        )

    def _note_subscript(self, subscript: str, mark: Token) -> None:
        if subscript.isdecimal() and self._subscript not in ("", subscript):
            raise self.cursor.text.error("this is a second interpretation; give each a file of its own", mark)
        self._subscript = subscript if subscript.isdecimal() else self._subscript

    def _member(self) -> Any:
        return self.pair() if self.at_pair() or self.cursor.next.kind in ("(", "<") else self._unit()

    def _extension(self, subject: Any, members: list[Any], first: Token) -> list[Statement]:
        pairs = [each for each in members if isinstance(each, list)]
        if not isinstance(subject, Token):  # a concept's extension is given whole, and assertions would not say so
            if pairs:
                raise self.cursor.text.error("only a property's name can be given pairs", first)
            return [Equivalence((subject, OneOf(tuple(members)) if members else BOTTOM))]
        units = [each for each in members if not isinstance(each, list)]
        if subject.text in DOMAIN or subject.kind == "⊤":
            if pairs:
                raise self.cursor.text.error("the domain holds units, not pairs", first)
            return [Instance(TOP, unit) for unit in units]
        links = [self.applied(Ref(subject), pair, first) for pair in pairs]
        return [*(Instance(self.resolver.name(subject, Etype), unit) for unit in units), *links]

    def _fact(self, assertion: Any, first: Token) -> list[Statement]:
        """`I(owns(Ann, Rex)) = o(u, v)` says that the assertion holds, and which unit each of its names denotes."""
        self.name_token("a fact, such as r(u, v)")
        units = self.cursor.listed("(", self.node)
        denoted: list[tuple[Any, Any]]
        match assertion, units:
            case Instance(_, entity), [unit]:
                denoted = [(entity, unit)]
            case Relation(_, subject, target), [one, other]:
                denoted = [(subject, one), (target, other)]
            case _:
                raise self.cursor.text.error("this fact does not have the form of its assertion", first)
        names = [pair for pair in denoted if not isinstance(pair[0], Value | Numeral) and pair[0] != pair[1]]
        return [assertion, *(Same(self.entities(pair, first)) for pair in names)]

    def _named(self, subject: Any, first: Token) -> Individual:
        if not isinstance(subject, Token) or subject.text in DOMAIN or subject.kind == "⊤":
            raise self.cursor.text.error("expected a set in braces after =", first)
        return self.entity(subject)

    def _unit(self) -> Individual:
        token = self.cursor.next
        if token.kind == VALUE and re.fullmatch("[0-9]+,[0-9]+", token.text):
            raise self.cursor.text.error(f"{token.text} has a decimal comma; between units, add a space", token)
        return self.entity(self.cursor.take() if token.is_numeral else self.name_token("the name of a unit"))


def _spelling(token: Token) -> str:
    return unicodedata.normalize("NFKC", token.word) if token.is_bare else ""
