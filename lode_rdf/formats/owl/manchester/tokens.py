"""Manchester text as tokens, and a cursor over them."""

import re
from collections.abc import Callable
from typing import NamedTuple, TypeVar

from lode_rdf.errors import InputError
from lode_rdf.formats.iris import SCHEME
from lode_rdf.formats.language_tags import LANGUAGE
from lode_rdf.formats.owl.manchester.stand_ins import MARK, uncommented
from lode_rdf.formats.owl.manchester.words import KEYWORDS
from lode_rdf.formats.owl.reading import OwlDocument
from lode_rdf.support.escapes import OWL_STRING

T = TypeVar("T")

_IN_NAME = r'[^\s()\[\]{},<>"=^@?≤≥]'
_TOKEN = re.compile(
    rf"""\s*+(?:
        (?P<exact>(?:{re.escape(MARK)}[^\n\r]*+\r?)++)
      | (?P<comment>\#[^\n\r]*)
      | (?P<string>{OWL_STRING})
      | (?P<language>@{LANGUAGE})
      | (?P<number>[+-]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]+)?[fF]?(?!{_IN_NAME}))
      | (?P<symbol>->|\^\^|<=|>=|<(?=[+-]?[0-9.][0-9.eE+-]*+[fF]?[,\]]))
      | (?P<name><[^\s<>"]*>|<{SCHEME.pattern}[^<>\n\r]*>|'(?:[^'\\\n\r]|\\.)++'|{_IN_NAME}++)
      | (?P<unclosed>")[\s\S]*
      | (?P<other>.)
      | (?P<end>\Z)
    )""",
    re.VERBOSE,
)


class Token(NamedTuple):
    kind: str  # a group of the pattern, or "keyword"
    text: str
    offset: int


class Cursor:
    """Tokens are cut as they are asked for, so that reading only the header is cheap."""

    def __init__(self, document: OwlDocument) -> None:
        self.document = document
        self.position = 0
        self.exact_comments: list[Token] = []
        self._tokens: list[Token] = []
        self._matches = _TOKEN.finditer(document.text)

    def peek(self, ahead: int = 0) -> Token:
        while self.position + ahead >= len(self._tokens):
            self._cut()
        return self._tokens[self.position + ahead]

    def take(self) -> Token:
        token = self.peek()
        self.position += 1
        return token

    def accept(self, *texts: str) -> bool:
        """Step over the next token if it is one of these."""
        found = self.peek().text in texts
        self.position += found
        return found

    def expect(self, text: str) -> None:
        if not self.accept(text):
            raise self.expected(text)

    def separated(self, item: Callable[[], T], *separators: str) -> tuple[T, ...]:
        items = [item()]
        while self.accept(*separators or ","):
            items.append(item())
        return tuple(items)

    def expected(self, wanted: str) -> InputError:
        token = self.peek()
        found = {"": "the end of the text", '"': "a quote that is never closed"}.get(token.text, token.text[:40])
        return self.document.error(f"expected {wanted}, but found {found}", token.offset)

    def _cut(self) -> None:
        match = next(self._matches, None)
        kind = (match and match.lastgroup) or "end"
        if match is None or kind == "end":
            self._tokens.append(Token("end", "", len(self.document.text.rstrip())))
        elif kind == "exact":
            self.exact_comments.append(Token(kind, uncommented(match[kind]), match.start(kind)))
        elif kind != "comment":
            self._tokens.append(Token("keyword" if match[kind] in KEYWORDS else kind, match[kind], match.start(kind)))
