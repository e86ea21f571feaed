"""The regular expressions of XML Schema 1.1 (part 2, appendix G), which the pattern facet uses.

They look like Python's but differ: they match a whole text, `^` and `$` are plain characters, a class can be subtracted
from another, and `.`, `\\s` and `\\w` stand for other sets.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

from lode_rdf.logic.characters import ANY, NAME_PART, NAME_START, Characters, between, named


@dataclass(frozen=True)
class Choice:
    branches: tuple[tuple["Pattern", ...], ...]


@dataclass(frozen=True)
class Repeat:
    part: "Pattern"
    least: int
    most: int | None


Pattern = Characters | Choice | Repeat

_QUANTIFIERS = {"?": (0, 1), "*": (0, None), "+": (1, None)}
_ESCAPED = {"n": "\n", "r": "\r", "t": "\t", **{character: character for character in "\\|.?*+(){}-[]^"}}
_SHORTHANDS: dict[str, Callable[[], Characters]] = {
    "s": lambda: between(*" \t\n\r"),
    "i": lambda: NAME_START,
    "c": lambda: NAME_PART,
    "d": lambda: named("Nd"),
    "w": lambda: ~(named("P") | named("Z") | named("C")),
}
_SPELLINGS = {character: f"\\{letter}" for letter, character in _ESCAPED.items()}
_DEEPEST = 50  # brackets within brackets


@lru_cache(maxsize=1024)
def parsed(pattern: str) -> Pattern | None:
    """None if the pattern is not valid."""
    try:
        return _Parser(pattern).whole()
    except (ValueError, KeyError):
        return None


@lru_cache(maxsize=1024)
def for_python(pattern: str) -> str | None:
    """The same for `re.fullmatch`, in syntax that XPath and so SHACL read alike. None if the pattern is not valid."""
    tree = parsed(pattern)
    return None if tree is None else rendered(tree, _python_class)


def matches(pattern: str, text: str) -> bool | None:
    """None if the pattern is not valid."""
    expression = for_python(pattern)
    return None if expression is None else re.fullmatch(expression, text) is not None


def size(pattern: Pattern) -> int:
    """How many sets of characters it has, with the repeats written out."""
    match pattern:
        case Choice(branches):
            return sum(size(part) for branch in branches for part in branch)
        case Repeat(part, least, most):
            return max(size(part), 1) * (least + 1 if most is None else most)
    return 1


def rendered(pattern: Pattern, atom: Callable[[Characters], str]) -> str:
    """In the syntax that all dialects share, given how one of them writes a set of characters."""
    match pattern:
        case Choice(branches):
            return "(" + "|".join("".join(rendered(part, atom) for part in each) or "()" for each in branches) + ")"
        case Repeat(part, least, most):
            signs = (sign for sign, counts in _QUANTIFIERS.items() if counts == (least, most))
            counts = str(least) if least == most else f"{least},{'' if most is None else most}"
            return rendered(part, atom) + next(signs, f"{{{counts}}}")
    return atom(pattern)


def _python_class(characters: Characters) -> str:
    if characters in (ANY, Characters()):
        return r"[\s\S]" if characters else r"[^\s\S]"
    if len(characters) == 1:
        (character,) = characters
        return "[$]" if character == "$" else _SPELLINGS.get(character, character)
    if "\u0660" in characters and "A" not in characters and characters == named("Nd"):
        return r"\d"
    negated = "\0" in characters
    spans = (dict.fromkeys((chr(span[0]), chr(span[-1]))) for span in (~characters if negated else characters).spans)
    listed = "".join("-".join(_SPELLINGS.get(end, end) for end in ends) for ends in spans)
    return f"[^{listed}]" if negated else f"[{listed}]"


class _Parser:
    def __init__(self, text: str) -> None:
        self._text = text
        self._place = 0

    def whole(self) -> Pattern:
        pattern = self._choice(0)
        self._expect(r"\Z")
        return pattern

    def _choice(self, depth: int) -> Choice:
        branches: list[list[Pattern]] = [[]]
        while not self._take(r"(?=\)|\Z)"):
            if self._take(r"\|"):
                branches.append([])
            else:
                branches[-1].append(self._quantified(self._atom(depth)))
        return Choice(tuple(map(tuple, branches)))

    def _atom(self, depth: int) -> Pattern:
        if depth < _DEEPEST and self._take(r"\("):
            inner = self._choice(depth + 1)
            self._expect(r"\)")
            return inner
        if self._take(r"\["):
            return self._class(depth)
        if self._take(r"\."):
            return ~between("\n", "\r")
        if (characters := self._named()) is not None:
            return characters
        return between(self._character(r"[^?*+{}()\[\]]"))

    def _quantified(self, atom: Pattern) -> Pattern:
        if sign := self._take("[?*+]"):
            return Repeat(atom, *_QUANTIFIERS[sign[0]])
        if not (counts := self._take(r"\{([0-9]{1,9})(,([0-9]{1,9})?)?\}")):
            return atom
        least = int(counts[1])
        most = int(counts[3]) if counts[3] else None if counts[2] else least
        if most is not None and most < least:
            raise ValueError("the counts are in the wrong order")
        return Repeat(atom, least, most)

    def _class(self, depth: int) -> Characters:
        negated, characters = self._take(r"\^"), self._class_part()
        while not self._take(r"(?=\]|-\[)"):
            characters |= self._class_part()
        if negated:
            characters = ~characters
        if depth < _DEEPEST and self._take(r"-\["):
            characters -= self._class(depth + 1)
        self._expect(r"\]")
        return characters

    def _class_part(self) -> Characters:
        if (characters := self._named()) is not None:
            return characters
        if self._take(r"-(?!-[^\[\]])"):  # a bare hyphen is no end of a range
            return between("-")
        first = self._character(r"[^-\[\]]")
        last = self._character(r"[^-\[\]]") if self._take(r"-(?![\[\]]|-\[)") else first
        if last < first:
            raise ValueError("the ends are in the wrong order")
        return between(first + last)

    def _named(self) -> Characters | None:
        escape = self._take(r"\\([sSiIcCdDwW])|\\([pP])\{((?!Cs)[A-Z][a-z]?|Is[a-zA-Z0-9-]+)\}")
        if not escape:
            return None
        characters = _SHORTHANDS[escape[1].lower()]() if escape[1] else named(escape[3])
        return ~characters if (escape[1] or escape[2]).isupper() else characters

    def _character(self, plain: str) -> str:
        return _ESCAPED[self._expect(".")] if self._take(r"\\") else self._expect(plain)

    def _take(self, token: str) -> re.Match[str] | None:
        if match := re.compile(token).match(self._text, self._place):
            self._place = match.end()
        return match

    def _expect(self, token: str) -> str:
        if not (match := self._take(token)):
            raise ValueError(f"expected {token}")
        return match[0]
