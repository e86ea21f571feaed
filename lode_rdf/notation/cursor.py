"""A place in a list of tokens, which knows where a statement ends."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from lode_rdf.errors import InputError
from lode_rdf.limits import Limit
from lode_rdf.notation.lexer import END, NAME, Text, Token

T = TypeVar("T")

_CLOSERS = {"(": ")", "{": "}", "[": "]", "@[": "]"}
# No statement starts with one of these, so a line that does continues the one before.
_CONTINUING = {"⊓", "⊔", "⊑", "⊒", "≡", "→", "∘", "@["}


class Cursor:
    def __init__(self, text: Text) -> None:
        self.text = text
        self.tokens = text.tokens()
        self.index = 0
        self._open: list[Token] = []
        self._nesting = self._deepest = 0

    @property
    def next(self) -> Token:
        return self.tokens[self.index]

    @property
    def last(self) -> Token:
        return self.tokens[self.index - 1]

    def peek(self, ahead: int) -> Token:
        return self.tokens[min(self.index + ahead, len(self.tokens) - 1)]

    def take(self) -> Token:
        token = self.tokens[self.index]
        self.index += token.kind != END
        return token

    @property
    def goes_on(self) -> bool:
        """Whether the next token belongs to a statement that could end here."""
        token = self.tokens[self.index]
        return not token.starts_line or token.kind in _CONTINUING or (bool(self._open) and token.kind != END)

    def at(self, *operators: str) -> bool:
        return self.tokens[self.index].operator in operators and self.goes_on

    def accept(self, *operators: str) -> Token | None:
        if not self.at(*operators):
            return None
        token = self.take()
        if token.kind == NAME and self.next.kind == ":" and token.touches(self.next):
            self.take()  # Manchester syntax writes `SubClassOf:`
        return token

    def expect(self, kind: str, wanted: str | None = None) -> Token:
        if self.next.kind != kind:
            raise self.unexpected(wanted or kind)
        return self.take()

    def unexpected(self, wanted: str) -> InputError:
        token = self.next
        if token.kind == "⊨":
            return self.text.error(f"{token.text} starts a question, which can be asked but not told", token)
        if self._open and token.starts_line:
            return self.text.error(f"this {self._open[-1].text} is not closed: expected {wanted}", self._open[-1])
        if token.starts_line and self.index:
            return self.text.error(f"expected {wanted} after {self.last.text}", self.last)
        return self.text.error(f"expected {wanted}, not {token.text or END}", token)

    @contextmanager
    def bracket(self, opener: str) -> Iterator[None]:
        self._open.append(self.expect(opener))
        yield
        self.expect(_CLOSERS[opener])
        self._open.pop()

    def listed(self, opener: str, item: Callable[[], T]) -> list[T]:
        """Items between brackets, with commas between them and perhaps after the last."""
        items = []
        with self.bracket(opener):
            while self.next.kind != _CLOSERS[opener]:
                items.append(item())
                if not self.accept(","):
                    break
        return items

    def nested(self, parse: Callable[[], T]) -> T:
        self._nesting += 1
        if self._nesting > self._deepest:
            self._deepest = self._nesting
            Limit.NESTING.check(self._nesting, self.text.source(self.next))
        result = parse()
        self._nesting -= 1
        return result

    def ahead(self, skipped: int = 0) -> Iterator[Token]:
        """The tokens to come, without what is inside brackets, up to the end of the line or the open bracket."""
        depth, start = 0, self.index + skipped
        for index in range(start, len(self.tokens)):
            token = self.tokens[index]
            ends_line = token.starts_line and index > start and not self._open
            if not depth and (token.kind in (";", *_CLOSERS.values()) or ends_line):
                return
            if not depth:
                yield token
            depth += (token.kind in _CLOSERS) - (token.kind in _CLOSERS.values())
