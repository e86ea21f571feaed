"""Text to tokens. All that a slide, a PDF or LaTeX adds around a formula ends here."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass

from lode_rdf.errors import InputError, Source
from lode_rdf.logic.names import LANG_STRING, Value
from lode_rdf.notation.literals import BARE_VALUE, bare_value
from lode_rdf.notation.symbols import OPERATOR_WORDS, RESERVED, SYMBOLS
from lode_rdf.support.escapes import unescaped
from lode_rdf.support.lazy import lazy_pattern

NAME, VALUE, DIRECTIVE, END = "a name", "a value", "a directive", "the end"

# The accents and vowel signs that `\w` leaves out: Latin to Arabic, Syriac to Thaana, and the scripts of South Asia.
_MARKS = (
    r"\u0300-\u036f\u0483-\u0487\u0591-\u05bd\u05bf\u05c1\u05c2\u05c4\u05c5\u05c7\u0610-\u061a\u064b-\u065f\u0670"
    r"\u0711\u0730-\u074a\u07a6-\u07b0\u0900-\u0eff\u0f71-\u0fbc\u102b-\u103e\u1056-\u109d\u17b4-\u17d3"
)
_LETTER = rf"[\w{_MARKS}′]"
_TAIL = rf"(?:{_LETTER}|\\_|\\?#(?=\d)|-(?=[^\W_])|['’](?=[^\W\d_]))*"
WORD = lazy_pattern(rf"[^\W\d]{_TAIL}")
LOCAL = lazy_pattern(rf"\w{_TAIL}")
PREFIX = lazy_pattern(rf"[^\W\d](?:[\w{_MARKS}]|-(?=\w))*")
# Math-italic letters and ligatures, as a PDF gives them.
STYLED = lazy_pattern(r"[\U0001d400-\U0001d7ff\u210e\ufb00-\ufb06]")

_QUOTED = r"'(?:[^'\\\n]|\\.)*'|‘[^’\n]*’"
_STRING = r'"(?:[^"\\\n]|\\.)*"|[“„”][^”“\n]*[”“]|«[^»\n]*»'
_TALL_BRACE = r"\u23a7-\u23ad\u23b0\u23b1\uf8f1-\uf8f4\uf8fc-\uf8fe"  # its pieces, in Unicode and in the Symbol font
_SKIPPED = rf"""
    [^\S\n]+ | [\u200b-\u200f\u2060\ufeff\u00ad${_TALL_BRACE}]+ | [#%].* | \*\*
  | \\begin\{{array\}}\{{[lcr|]*\}} | \\(?:begin|end)\{{[^}}\n]*\}} | \\[,;:!\ ()\[\]]
  | \\(?:left|right(?!\.)|item|q?quad|[bB]igg?[lr]?|displaystyle)(?![a-zA-Z])
  | (?<=[\w}}])['’]+(?=\s*(?:=\s*\\?\{{|⊨|\|=|\\models)) | (?<=[TAK}}])['’]+(?=\s*=(?:.*[⊑≡(]|\s*(?m:$)))
  | &(?=\s*(?:\\sqsub|\\subset|\\equiv))
  | (?:(?<=[⊑≡])|(?<=seteq|equiv))_(?:[T𝑇𝒯](?=\s)|\{{(?:[T𝑇𝒯]|\\mathcal\{{T\}})\}})
"""
_SUBSCRIPT = r"_(?:\w|\{\w+\})"
_SCRIPT_I = rf"(?:[Iℐ𝓘𝐼]|\\mathcal(?:\{{I\}}| I))(?:{_SUBSCRIPT}|[0-9₀-₉])?"
# `A |=1 r` is a union, and `#1` is a comment unless it stands where a unit does.
_TURNSTILE = (
    r"(?:[⊨⊧⊢]|\|-|\?=|(?:\||\\mid ?)=(?!\s*[0-9]++\s*+[^:∈=≠])|\\(?:models|v[dD]ash)(?![a-zA-Z]))(?:_\w+|_\{\w+\})?"
)
_NUMBERED_UNIT = (
    r"(?:(?<=[(,{<⟨=])|(?<=[(,{<⟨=] ))\\?#[0-9]+(?= *(?:[,;)}>⟩$]|\\\}|(?m:$)))|\\?#[0-9]+(?= *(?:∈|\\in\b))"
)
_WRAPPER = r"\\(?:text(?:it|sf|tt|bf|rm|sc)?|math(?:it|sf|tt|bf|rm|cal)|mbox|emph|operatorname)\s*"
_PLAIN_SYMBOLS = sorted((each for each in SYMBOLS if not re.fullmatch(r"\\\w+", each)), key=len, reverse=True)
_TOKEN = lazy_pattern(
    "|".join(
        f"(?P<{kind}>{pattern})"
        for kind, pattern in {
            "punctuation": r"[(),;]",  # symbols like the others, but by far the commonest
            "newline": r"\n|\\\\",
            "unit": _NUMBERED_UNIT,
            "skipped": f"(?x:{_SKIPPED})",
            "value": BARE_VALUE,
            "name": rf"(?:(?P<prefix>{PREFIX.pattern}):(?=[\w'‘])|(?=[^\W\d]|['‘]))"
            rf"(?P<word>{LOCAL.pattern}(?:(?<=_)\{{\w+\}})?|{_QUOTED})",
            "string": rf"(?P<text>{_STRING})(?:@(?P<language>\w+(?:-\w+)*(?:--(?:ltr|rtl))?))?",
            "iri": r"<(?![=\d+-])[^\s<>]*>",
            "directive": r"@[a-zA-Z]+(?:-[a-z]+)*",
            "wrapped": _WRAPPER
            + r"\{(?P<inside>(?:[^{}\\\n]|\\.|\{\})*)\}"
            + rf"(?P<subscript>{_SUBSCRIPT}|\\#[0-9]+)?",
            "italic": r"\*(?P<emphasised>\w[^*\n]*)\*",
            "interpreted": rf"\^(?:{_SCRIPT_I}|\{{{_SCRIPT_I}\}})",
            "turnstile": _TURNSTILE,
            "symbol": "|".join([*map(re.escape, _PLAIN_SYMBOLS), r"\\[a-zA-Z]+", "~"]),
        }.items()
    )
)
_INFIX = {"⊓", "⊔", "⊑", "⊒", "≡", "⊥", "∘", "⁻", ".", ":", "≠", "×", "→"}
_NO_INFIX = "(?!{})".format(
    "|".join(
        [*(re.escape(each) for each in SYMBOLS if SYMBOLS[each] in _INFIX), *(rf"{each}\b" for each in OPERATOR_WORDS)]
    )
)
_ITEM = r"(?:[a-z]|[ivx]{2,4})"
_BULLET = lazy_pattern(
    rf"""(?x:[^\S\n]*(?:
        [•◦▪▫‣●○■□►▶➢✓\uf0b7\uf0a7&{_TALL_BRACE}]
      | (?:[-–—*·+] | \(?[0-9]{{1,3}}[.)] | (?:{_ITEM}|[A-Z])\) | (?P<dotted>{_ITEM}\.))(?=[^\S\n]+\S)
      | \({_ITEM}\)(?=[^\S\n]++{_NO_INFIX}\S)
    ))"""
)
_COUNT = lazy_pattern(r"(?P<value>[0-9]+)")
_TEX_ESCAPE = lazy_pattern(r"\\(textbackslash|textasciicircum|textasciitilde)\{\}|\\([_#&%${}])")
TEX_WORDS = {"textbackslash": "\\", "textasciicircum": "^", "textasciitilde": "~"}


@dataclass(slots=True)
class Token:
    kind: str
    text: str
    line: int
    column: int
    starts_line: bool = False
    operator: str = ""  # the symbol that it is, or that its word can stand for
    prefix: str | None = None
    word: str = ""
    iri: str | None = None
    value: Value | None = None

    @property
    def is_bare(self) -> bool:
        """Whether it is a word with no quotes and no prefix, and so may be one of the notation's own."""
        return self.kind == NAME and self.iri is None and self.prefix is None and self.text[0] not in "'‘"

    @property
    def is_numeral(self) -> bool:
        """Whether it is digits alone, which may name an entity."""
        return self.kind == VALUE and bool(self.word)

    def touches(self, following: "Token") -> bool:
        return (self.line, self.column + len(self.text)) == (following.line, following.column)


class Text:
    """A text in its normal form, which can point at a place in itself."""

    def __init__(self, text: str, file: str | None = None) -> None:
        self.file = file
        self.content = unicodedata.normalize("NFC", re.sub("\r\n?", "\n", text))

    def source(self, token: Token) -> Source:
        return Source(self.file, token.line)

    def error(self, cause: str, token: Token, kind: type[InputError] = InputError) -> InputError:
        line_text = self.content.split("\n", token.line)[token.line - 1]
        return kind(cause, Source(self.file, token.line, token.column), line_text)

    def tokens(self) -> list[Token]:
        tokens = list(self.scanned())
        last = tokens[-1] if tokens else Token(END, "", 1, 1)
        return [*tokens, Token(END, "", last.line, last.column + len(last.text), starts_line=True)]

    def scanned(self) -> Iterator[Token]:
        return self._scan(self.content)

    def _scan(self, text: str, line: int = 1, line_start: int = 0, *, fresh: bool = True) -> Iterator[Token]:
        position = _after_bullet(text, 0) if fresh else 0
        depth, previous, in_facets = 0, "", False
        while position < len(text):
            # In `≥2r.C` the 2 is a count; `2r` would otherwise be a quantity.
            counting = previous in ("≥", "≤", "=") and not in_facets
            found = (counting and _COUNT.match(text, position)) or _TOKEN.match(text, position)
            column = position - line_start + 1
            if not found:
                raise self.error(_stray(text[position]), Token(END, "", line, column))
            position = found.end()
            if found.lastgroup == "newline":
                if found[0] == "\n":
                    line, line_start = line + 1, position
                fresh, position = True, position if depth else _after_bullet(text, position, previous)
            elif found.lastgroup in ("wrapped", "italic"):
                part = "inside" if found.lastgroup == "wrapped" else "emphasised"
                inside = _TEX_ESCAPE.sub(lambda escape: escape[2] or TEX_WORDS[escape[1]], found[part])
                inside += found["subscript"] or ""
                for token in self._scan(inside, line, line_start - found.start(part), fresh=False):
                    if token.is_numeral and token.text == inside:
                        token.word = ""  # the printer's LaTeX sets a value as text, and an entity's numeral as is
                    token.starts_line, fresh, previous = fresh, False, token.kind
                    yield token
            elif found.lastgroup != "skipped" and not (found[0] == "~" and _is_latex_line(text, line_start)):
                token = Token(END, found[0], line, column, fresh)
                try:
                    _classify(token, found)
                except ValueError as fault:
                    raise self.error(str(fault), token) from None
                fresh, previous = False, token.kind
                in_facets = token.kind == "[" or (in_facets and token.kind != "]")
                depth += (token.kind == "(") - (token.kind == ")" and depth > 0)
                yield token


def _classify(token: Token, found: re.Match[str]) -> None:
    match found.lastgroup:
        case "name":
            token.kind, token.prefix, token.word = NAME, found["prefix"], _word(found["word"])
            if token.is_bare:
                token.kind = RESERVED.get(token.word, NAME)
                token.operator = RESERVED.get(token.word) or OPERATOR_WORDS.get(token.word, "")
        case "symbol" | "punctuation":
            if token.text not in SYMBOLS and token.text != "~":
                raise ValueError(f"the LaTeX command {token.text} is not part of the notation")
            token.kind = token.operator = SYMBOLS.get(token.text, "¬")
        case "value":
            token.kind, token.value = VALUE, bare_value(token.text)
            token.word = token.text if token.text.isdecimal() else ""
        case "unit":
            token.kind, token.word = NAME, token.text.lstrip("\\")
        case "interpreted":
            token.kind, token.word = "^I", re.sub(r"\D", "", unicodedata.normalize("NFKC", token.text))
        case "turnstile":
            token.kind = "⊨"
        case "string":
            text, language = unescaped(found["text"][1:-1]), found["language"]
            token.kind, token.value = VALUE, Value(text, LANG_STRING, language) if language else Value(text)
        case "iri":
            token.kind, token.iri = NAME, unescaped(token.text[1:-1])
        case "directive":
            token.kind = DIRECTIVE


def _word(written: str) -> str:
    if not written.isascii():
        written = STYLED.sub(lambda letter: unicodedata.normalize("NFKC", letter[0]), written).replace("\xa0", " ")
    if written[0] in "'‘":
        return unescaped(written[1:-1])
    return (written[:-1].replace("{", "") if written[-1] == "}" else written).replace("\\", "")


def _after_bullet(text: str, position: int, previous: str = "") -> int:
    awaits_property = previous in ("∃", "∀", "inverse", VALUE)  # then `r. C` is not item r
    while (bullet := _BULLET.match(text, position)) and not (bullet["dotted"] and awaits_property):
        position = bullet.end()
    return position


def _is_latex_line(text: str, start: int) -> bool:
    """In LaTeX `~` is a space; elsewhere it is ¬."""
    end = text.find("\n", max(start, 0))
    return "\\" in text[max(start, 0) : end if end >= 0 else None]


def _stray(char: str) -> str:
    if char in "⊭⊬":
        return f"{char} is not part of the notation; ask with ⊨, and read the answer"
    if char in "\"'“”‘«":
        return "this quote is not closed on its line"
    return f"unexpected character {char if char.isprintable() else f'U+{ord(char):04X}'}"
