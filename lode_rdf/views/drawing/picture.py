"""A picture is DOT text, which the Graphviz inside pygraphviz turns into SVG or PNG."""

import html
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from threading import Lock

from lode_rdf.errors import LodeError
from lode_rdf.views.document import visible

FONT = "Helvetica,Arial,sans-serif"
INK, QUIET, ACCENT, ALARM = "#1f2933", "#5f6b7a", "#b4530a", "#b42318"

_STDERR = 2
_LONGEST_LINE = 48
_PNG_OPTIONS = {"dpi": "144", "size": "40,40"}  # the size, in inches, keeps a wide graph within Cairo's bounds
_NOT_IN_XML = re.compile("[\t\n\ufffe\uffff]")
_POINTS = re.compile(r'(?:width|height)="(\d+)pt"')
_graphviz = Lock()  # it keeps its state in globals


class Markup(str):
    """A Graphviz HTML label in which all of the user's text is escaped already."""


@dataclass(frozen=True, slots=True, repr=False)
class Picture:
    """`notes` say what was left out and how to read the rest. They are written on the picture too."""

    _source: str
    notes: tuple[str, ...] = ()
    is_empty: bool = False
    _engine: str = "dot"

    def dot(self) -> str:
        return self._source

    def svg(self) -> str:
        text = self._rendered("svg", {}).decode()
        return text[text.index("<svg") :]

    def size(self) -> tuple[int, ...]:
        """The width and the height, in points."""
        return size_of(self.svg())

    def turnings(self) -> list["Picture"]:
        """The picture and, if it runs from left to right and is no tree, the same from top to bottom."""
        turned = replace(self, _source=self._source.replace('rankdir="LR"', 'rankdir="TB"'))
        return [self] if turned == self or 'tailport="' in self._source else [self, turned]

    def png(self) -> bytes:
        return self._rendered("png", _PNG_OPTIONS)

    def _repr_svg_(self) -> str:
        return self.svg()

    def _rendered(self, form: str, options: Mapping[str, str]) -> bytes:
        import pygraphviz

        with _graphviz, _muted():
            try:
                graph = pygraphviz.AGraph(string=self._source)
                graph.graph_attr.update(options)
                image: bytes = graph.draw(format=form, prog=self._engine)
            except ValueError as error:
                raise LodeError(f"Graphviz could not draw this as {form.upper()}: {error}") from error
        return image


def size_of(svg: str) -> tuple[int, ...]:
    return tuple(map(int, _POINTS.findall(svg)[:2]))


@contextmanager
def _muted() -> Iterator[None]:
    """Graphviz and its font library write straight to the process's stderr, about things that a user cannot change."""
    try:
        usual = os.dup(_STDERR)
    except OSError:  # a windowed program has no stderr
        yield
        return
    try:
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), _STDERR)
        yield
    finally:
        os.dup2(usual, _STDERR)
        os.close(usual)


def text(words: str, colour: str = INK, size: int = 11, tag: str = "", longest: int = _LONGEST_LINE) -> Markup:
    """One line of a label, in which nothing of `words` is taken as markup. The tag may be B or I."""
    if len(words) > longest:
        words = words[: longest - 1] + "…"
    shown = _NOT_IN_XML.sub(lambda match: match[0].encode("unicode_escape").decode(), visible(words))
    # Graphviz reads a backslash as its own escape even here, and refuses an element with no text.
    escaped = html.escape(shown).replace("\\", "\\\\") or " "
    return Markup(
        f'<FONT COLOR="{colour}" POINT-SIZE="{size}">{f"<{tag}>{escaped}</{tag}>" if tag else escaped}</FONT>'
    )


def stacked(lines: list[Markup], align: str = "CENTER") -> Markup:
    rows = "".join(f'<TR><TD ALIGN="{align}">{line}</TD></TR>' for line in lines)
    return Markup(f'<TABLE BORDER="0" CELLSPACING="0" CELLPADDING="1">{rows}</TABLE>')


def attributes(settings: Mapping[str, object]) -> str:
    """A DOT attribute list. Only `Markup` may hold the user's text."""
    pairs = (f"{key}=<{value}>" if isinstance(value, Markup) else f'{key}="{value}"' for key, value in settings.items())
    return f"[{', '.join(pairs)}]"
