"""Boxes and arrows: how each kind looks, and how a large graph is cut to a part that can be read."""

import textwrap
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping
from enum import Enum
from typing import TypeAlias, TypeVar

from lode_rdf.logic.expression import Expression
from lode_rdf.support.wording import counted
from lode_rdf.support.words import worded
from lode_rdf.views.drawing.picture import ACCENT, ALARM, FONT, QUIET, Markup, Picture, attributes, stacked, text

K = TypeVar("K", bound=Hashable)
Show: TypeAlias = Callable[[Expression], str]

MOST_BOXES = 60
_MOST_ARROWS = 160
_MOST_LABELS = 6
_NOTE_WIDTH = 90
_GRID = {"pack": 12, "packmode": "array_i6"}  # without arrows, the boxes would stand in one tall column
_EVERY_BOX = {"shape": "box", "fontname": FONT, "margin": "0.1,0.04", "height": 0.25, "width": 0.4}


class Box(Enum):
    ENTITY = "rounded,filled", "#e8f0fb", "#3b6cb0"
    ANONYMOUS = "rounded,filled,dashed", "#ffffff", QUIET
    VALUE = "filled", "#f3f4f6", "#f3f4f6"
    ETYPE = "filled", "#e9f5ec", "#3d8455"
    EMPTY = "filled", "#fdecea", ALARM

    def __init__(self, style: str, fill: str, outline: str) -> None:
        self.settings = {"style": style, "fillcolor": fill, "color": outline}


class Arrow(Enum):
    TOLD = QUIET, "solid", "normal"
    DERIVED = ACCENT, "dashed", "normal"
    DENIED = ALARM, "dotted", "tee"
    REQUIRED = "#3b6cb0", "solid", "vee"
    BELOW = "#3d8455", "solid", "empty"

    def __init__(self, colour: str, style: str, tip: str) -> None:
        self.colour = colour
        self.settings = {"color": colour, "style": style, "arrowhead": tip, "arrowtail": tip}


class Diagram:
    """Collects boxes and arrows. Arrows of one kind between the same two boxes are drawn as one."""

    def __init__(self, *, is_tree: bool = False) -> None:
        self.notes: list[str] = []
        self._layout = {"rankdir": "LR", "nodesep": 0.1 if is_tree else 0.3, "ranksep": 0.5}
        self._ports = {"tailport": "e", "headport": "w"} if is_tree else {}
        self._boxes: dict[Hashable, dict[str, object]] = {}
        self._arrows: defaultdict[tuple[Hashable, Hashable, Arrow], dict[str, None]] = defaultdict(dict)

    def box(self, key: Hashable, look: Box, lines: list[Markup], *, chosen: bool = False) -> None:
        self._boxes[key] = {"label": stacked(lines), **look.settings, **({"penwidth": 2.5} if chosen else {})}

    def arrow(self, tail: Hashable, head: Hashable, look: Arrow, label: str = "") -> None:
        self._arrows[tail, head, look][label] = None

    def picture(self, if_empty: str) -> Picture:
        notes = [*self.notes] if self._boxes else [if_empty]
        if (hidden := len(self._arrows) - _MOST_ARROWS) > 0:
            notes.append(f"Left out: {counted(hidden, 'more arrow')}.")
        names = {key: f"n{number}" for number, key in enumerate(self._boxes, 1)}
        layout = self._layout if self._arrows else _GRID
        lines = [
            f"graph {attributes({**layout, 'fontname': FONT, 'pad': 0.15, 'label': caption(notes)})}",
            f"node {attributes(_EVERY_BOX)}",
            f"edge {attributes({'fontname': FONT, 'arrowsize': 0.7, **self._ports})}",
            *(f"{names[key]} {attributes(settings)}" for key, settings in self._boxes.items()),
        ]
        for (tail, head, look), labels in [*self._arrows.items()][:_MOST_ARROWS]:
            settings = {**look.settings, "label": _label([*filter(None, labels)], look.colour)}
            if look is Arrow.BELOW:  # written backwards, so that the more general etype comes first
                tail, head, settings = head, tail, {**settings, "dir": "back", "weight": "3"}
            lines.append(f"{names[tail]} -> {names[head]} {attributes(settings)}")
        return Picture("digraph lode {\n  " + "\n  ".join(lines) + "\n}\n", tuple(notes), not self._boxes)


def caption(notes: list[str], width: int = _NOTE_WIDTH) -> str:
    lines = [text(line, QUIET, 10, longest=width) for note in notes for line in textwrap.wrap(worded(note), width)]
    return stacked([text(" ", size=6), *lines]) if lines else ""


def _label(labels: list[str], colour: str) -> str:
    lines = shortened([text(label, colour, 10) for label in labels], _MOST_LABELS)
    return stacked(lines) if lines else ""


def shortened(lines: list[Markup], most: int) -> list[Markup]:
    return lines if len(lines) <= most else [*lines[: most - 1], more(counted(len(lines) - most + 1, "more line"))]


def more(what: str) -> Markup:
    return text(f"… {what}", QUIET, 9, "I")


def neighbourhood(
    start: K,
    neighbours: Mapping[K, Iterable[K]],
    *,
    radius: int | None = None,
    room: int = MOST_BOXES,
    weight: Callable[[K], int] = lambda _: 1,
) -> list[K]:
    """The nearest nodes first, until they weigh as much as there is room for."""
    distance = {start: 0}
    found, room = [start], room - weight(start)
    for node in found:
        if distance[node] == radius:
            break
        for neighbour in neighbours.get(node, ()):
            if neighbour not in distance:
                if (room := room - weight(neighbour)) < 0:
                    return found
                distance[neighbour] = distance[node] + 1
                found.append(neighbour)
    return found


def cut_note(centre: str, shown: int, total: int, noun: str) -> list[str]:
    return [f"Cut to the neighbourhood of {centre}: {shown:,} of {counted(total, noun)}."] if shown < total else []
