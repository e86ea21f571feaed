"""Sets of characters, and those that Unicode and XML have a name for."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache

_END = 0x110000


@dataclass(frozen=True)
class Characters:
    spans: tuple[range, ...] = ()  # of code points, in order and with a gap after each

    @classmethod
    def of(cls, spans: Iterable[range]) -> "Characters":
        merged: list[range] = []
        for span in sorted(filter(None, spans), key=lambda span: span.start):
            if merged and span.start <= merged[-1].stop:
                merged[-1] = range(merged[-1].start, max(merged[-1].stop, span.stop))
            else:
                merged.append(span)
        return cls(tuple(merged))

    def __or__(self, other: "Characters") -> "Characters":
        return Characters.of(self.spans + other.spans)

    def __invert__(self) -> "Characters":
        starts, stops = [0, *(span.stop for span in self.spans)], [*(span.start for span in self.spans), _END]
        return Characters.of(map(range, starts, stops))

    def __sub__(self, other: "Characters") -> "Characters":
        return ~(~self | other)

    def __and__(self, other: "Characters") -> "Characters":
        return self - ~other

    def __len__(self) -> int:
        return sum(map(len, self.spans))

    def __iter__(self) -> Iterator[str]:
        return (chr(point) for span in self.spans for point in span)

    def __contains__(self, character: str) -> bool:
        return any(ord(character) in span for span in self.spans)


def between(*ends: str) -> Characters:
    """Each argument is the first and last character of a span, or one character."""
    return Characters.of(range(ord(pair[0]), ord(pair[-1]) + 1) for pair in ends)


ANY = ~Characters()
# As in XML 1.1 and the fifth edition of XML 1.0.
NAME_START = between(
    ":", "AZ", "_", "az", "\xc0\xd6", "\xd8\xf6", "\xf8\u02ff", "\u0370\u037d", "\u037f\u1fff"
) | between(
    "\u200c\u200d",
    "\u2070\u218f",
    "\u2c00\u2fef",
    "\u3001\ud7ff",
    "\uf900\ufdcf",
    "\ufdf0\ufffd",
    "\U00010000\U000effff",
)
NAME_PART = NAME_START | between("-.", "09", "\xb7", "\u0300\u036f", "\u203f\u2040")


@cache
def named(name: str) -> Characters:
    """A category such as `Lu` or a block such as `IsGreek`. Raises KeyError for any other name."""
    from elementpath.regex import unicode_block, unicode_category

    subset = unicode_block(name[2:]) if name.startswith("Is") else unicode_category(name)
    return Characters.of(range(each, each + 1) if isinstance(each, int) else range(*each) for each in subset.codepoints)
