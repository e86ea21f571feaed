"""Lets objects show themselves, by code that stands far above them. The package's `__init__` plugs that code in."""

from collections.abc import Callable, Mapping
from typing import Any


class Display:
    printers: Callable[[], Mapping[str, Callable[[Any], str]]]  # of the notation, by style
    html: Callable[[object], str]


class Showable:
    """A result that a notebook shows as tables and pictures."""

    __slots__ = ()

    def _repr_html_(self) -> str:
        return Display.html(self)
