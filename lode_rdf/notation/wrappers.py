"""What a slide puts around statements: `T = { … }`, `TBox:`, `K = ⟨T, A⟩`, and `T ⊨` before a question."""

import re
import unicodedata
from itertools import islice, pairwise

from lode_rdf.notation.cursor import Cursor
from lode_rdf.notation.lexer import END, NAME, VALUE, Token
from lode_rdf.support.lazy import lazy_pattern

DOMAIN = ("Δ", "∆", r"\Delta")

_BOX = r"(?i:[tar]-?box)"
_THEORY = lazy_pattern(rf"(?:[TARKMOIΣ]|K[BG]|ET?G|{_BOX}|(?i:assertions|axioms|terminology))(?:_\w+|[0-9]*)′*")
_CLOSERS = {"{": "}", "(": ")", "<": ">"}
_BETWEEN_TERMS = {"⊑", "⊒", "≡", "∘", "≠", ":"}


class Wrappers:
    """Skips them, and knows which of their brackets are open."""

    def __init__(self, cursor: Cursor) -> None:
        self._cursor = cursor
        self.open: list[Token] = []

    @property
    def in_tuple(self) -> bool:
        return bool(self.open) and self.open[-1].kind != "{"

    def skip(self) -> bool:
        """Whether the start or the end of a wrapper came next."""
        cursor, first, second = self._cursor, self._cursor.next, self._cursor.peek(1)
        in_tuple = self.in_tuple
        if self.open and first.kind == _CLOSERS[self.open[-1].kind]:
            self.open.pop()
            cursor.take()
            return self._pass(in_tuple and cursor.at(":"))
        if first.kind == "{" and (in_tuple or self._is_statement(1)):
            return self._enter(first)
        if first.kind == NAME and second.kind == "=" and first.text not in DOMAIN and cursor.peek(2).kind == "{":
            if cursor.peek(3).kind in (NAME, VALUE) and cursor.peek(4).kind in (",", "}"):
                advice = f"for an interpretation write {first.text}^I = {{…}}, and for a definition ≡"
                raise cursor.text.error(f"these are names, not statements; {advice}", cursor.peek(3))
            return self._enter(cursor.peek(2))
        if first.kind == NAME and first.word in ("exp", "Exp"):  # `exp(C(a)) = { … }`
            outline = [*islice(cursor.ahead(), 4)]
            return [token.kind for token in outline] == [NAME, "(", "=", "{"] and self._enter(outline[-1])
        if in_tuple and (_is_part(first) or first.kind == "^I") and second.kind != "=":
            return self._pass(1)
        return first.kind == NAME and second.kind != "(" and _is_theory(first) and self._skip_title()

    def _skip_title(self) -> bool:
        """The name of a theory, where no brace follows it."""
        cursor, sign, after = self._cursor, self._cursor.peek(1), self._cursor.peek(2)
        if sign.kind not in ("=", ":"):
            is_alone = sign.starts_line and not sign.operator.strip("¬∃∀(⊤{")
            return is_alone and re.fullmatch(_BOX, cursor.next.word) is not None and self._pass(1)
        if after.kind in ("(", "<") and (cursor.peek(3).kind == "{" or _is_part(cursor.peek(3))):
            is_tuple = (
                cursor.peek(4).kind in (",", "^I", "=") if cursor.peek(3).kind != "{" else not self._is_statement(2)
            )
            if is_tuple and sign.kind == "=":
                return self._enter(after)
        if after.kind == "∅" or (after.iri and "," in after.iri and all(map(_THEORY.fullmatch, after.iri.split(",")))):
            return self._pass(3)
        is_heading = after.starts_line and (sign.kind == "=" or len(cursor.next.word) > 1 or after.kind == END)
        return (is_heading or after.kind in (";", "<") or self._is_statement(2)) and self._pass(2)

    def _is_statement(self, ahead: int) -> bool:
        """Whether a statement starts so many tokens ahead, and not a mere concept or entity."""
        for last, token in pairwise(self._cursor.ahead(ahead)):
            if token.kind == ",":
                return False
            follows_term = last.kind in ("(", "⁻") or (last.kind == NAME and not last.operator)
            if token.operator in _BETWEEN_TERMS or (token.operator in ("(", "⊥") and follows_term):
                return True
        return False

    def _enter(self, bracket: Token) -> bool:
        while self._cursor.take() is not bracket:
            pass
        self.open.append(bracket)
        return True

    def _pass(self, count: int) -> bool:
        self._cursor.index += count
        return True


def skip_turnstile(cursor: Cursor) -> None:
    """`T ⊨`, `T ∪ A |=` or `KG ?=`. Whatever the theory is called, it is the knowledge base that is asked."""
    kinds = [token.kind for token in cursor.tokens]
    if "⊨" not in kinds:
        return
    cursor.index = kinds.index("⊨") + 1
    for token in cursor.tokens[: cursor.index - 1]:
        if not (_is_theory(token) or token.kind in (",", "⊔", "(", ")", "<", ">")):
            cause = f"only the name of a theory, such as T, can stand before {cursor.last.text}; put premises in a file"
            raise cursor.text.error(cause, token)


def _is_theory(token: Token) -> bool:
    return token.is_bare and _THEORY.fullmatch(unicodedata.normalize("NFKC", token.word)) is not None


def _is_part(token: Token) -> bool:
    return token.text in DOMAIN or token.kind == "∅" or _is_theory(token)
