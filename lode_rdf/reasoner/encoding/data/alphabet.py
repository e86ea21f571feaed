"""Texts and patterns in the characters that the engines take.

HermiT refuses control characters and counts those past U+FFFF twice, so each of them borrows a private-use character.
It borrows from a block that is set aside for its Unicode category, so that a pattern such as `\\d` covers those that
turn up only later.
"""

import re
from dataclasses import dataclass, field
from functools import cache, cached_property

from lode_rdf.logic.characters import Characters, between, named
from lode_rdf.logic.patterns import Pattern, rendered

_PLAIN = between("\t\n", " \x7f", "\xa0\ud7ff", "\uf900\ufffd")
_AWKWARD = re.compile("[^\t\n -\x7f\xa0-\ud7ff\uf900-\ufffd]")
_PRIVATE_USE = range(0xE000, 0xF900)
_CATEGORIES = "Cc Cf Cn Co Cs Ll Lm Lo Lt Lu Mc Me Mn Nd Nl No Pc Pd Pe Pf Pi Po Ps Sc Sk Sm Zl Zp Zs So"
_BLOCK = 256  # the last category, which has the emoji, gets all that is left
_SPARE = 64  # of a block are never lent, and stand for the rest of its category


class ExhaustedError(Exception):
    """There are no more characters to borrow."""


@dataclass
class _Block:
    members: Characters
    places: range
    lent: dict[str, str] = field(default_factory=dict)

    def borrowed(self, characters: Characters) -> list[str]:
        room = len(self.places) - (_SPARE if len(self.members) > len(self.places) else 0)
        if len(characters) > room or len(self.lent) + sum(each not in self.lent for each in characters) > room:
            raise ExhaustedError
        return [
            self.lent.get(each) or self.lent.setdefault(each, chr(self.places[len(self.lent)])) for each in characters
        ]

    def standing_for(self, characters: Characters) -> Characters:
        inside, outside = self.members & characters, self.members - characters
        if len(inside) <= len(outside):
            return between(*self.borrowed(inside))
        return Characters((self.places,)) - between(*self.borrowed(outside))


class Alphabet:
    """Both methods may raise `ExhaustedError`."""

    def __init__(self) -> None:
        self._borrowed = cache(self._borrow)
        self._atom = cache(self._written)

    def text(self, text: str) -> str:
        return _AWKWARD.sub(lambda match: self._borrowed(match[0]), text)

    def pattern(self, pattern: Pattern) -> str:
        """In the syntax of dk.brics.automaton, which HermiT uses."""
        return rendered(pattern, self._atom)

    def _borrow(self, character: str) -> str:
        return next(block for block in self._blocks if character in block.members).borrowed(between(character))[0]

    def _written(self, characters: Characters) -> str:
        sent = characters & _PLAIN
        if awkward := characters - _PLAIN:
            for block in self._blocks:
                sent |= block.standing_for(awkward)
        listed = "".join(f"\\{chr(span[0])}-\\{chr(span[-1])}" for span in sent.spans)
        return f"[{listed}]" if listed else "#"

    @cached_property
    def _blocks(self) -> list[_Block]:
        return [_Block(*each) for each in _layout()]


def has_borrowed(text: str) -> bool:
    return any(ord(character) in _PRIVATE_USE for character in text)


@cache
def _layout() -> list[tuple[Characters, range]]:
    """A category is split at U+FFFF, where patterns often draw a line."""
    basic, layout, free = between("\0\uffff"), [], _PRIVATE_USE
    groups = [
        each for name in _CATEGORIES.split() for plane in (basic, ~basic) if (each := named(name) & plane - _PLAIN)
    ]
    for members in groups:
        size = len(free) if members is groups[-1] else min(len(members), _BLOCK)
        layout.append((members, free[:size]))
        free = free[size:]
    return layout
