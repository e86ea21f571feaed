"""Wording that the warnings about files share."""

from collections.abc import Iterable


def about(place: object, message: str) -> str:
    """The message after its file or source, if it has one."""
    return f"{place}: {message}" if place and str(place) else message


def some_of(words: Iterable[str], shown: int = 5) -> str:
    """`a, b, c and 12 more`"""
    distinct = list(dict.fromkeys(words))
    hidden = len(distinct) - shown
    return ", ".join(distinct[:shown]) + (f" and {hidden:,} more" if hidden > 0 else "")
