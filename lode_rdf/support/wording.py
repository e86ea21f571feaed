"""Wording that messages and views share."""

from collections.abc import Iterable, Sequence


def about(place: object, message: str) -> str:
    """The message after its file or source, if it has one."""
    return f"{place}: {message}" if place and str(place) else message


def some_of(words: Iterable[str], shown: int = 5) -> str:
    """`a, b, c and 12 more`"""
    distinct = list(dict.fromkeys(words))
    return enumerated(distinct[:shown], len(distinct))


def counted(number: int, noun: str) -> str:
    plural = noun[:-1] + "ies" if noun.endswith("y") and noun[-2] not in "aeou" else noun + "s"
    return f"{number:,} {noun if number == 1 else plural}"


def enumerated(words: Sequence[str], total: int) -> str:
    """`a, b, c and 4 more`, where the words are the first of `total`."""
    return ", ".join(words) + (f" and {total - len(words):,} more" if total > len(words) else "")
