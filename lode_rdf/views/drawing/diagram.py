"""Boxes and arrows: how each kind looks, and how a large graph is cut to a part that can be read."""

import html
import re
import textwrap
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping
from enum import Enum
from itertools import islice
from operator import le
from typing import TypeAlias, TypeVar

from lode_rdf.logic.expression import Expression
from lode_rdf.logic.names import Name
from lode_rdf.support.wording import counted
from lode_rdf.support.words import worded
from lode_rdf.views.drawing.picture import ACCENT, ALARM, FONT, QUIET, Markup, Picture, attributes, stacked, text

K = TypeVar("K", bound=Hashable)
Show: TypeAlias = Callable[[Expression], str]

MOST_BOXES = 60
_MOST_ARROWS = 160
_FAN = 6  # neighbours of one box in a sample; a hub's other arrows would only say the same again
_TITLE_WIDTH = 22
_IRI_WIDTH = 34
_PAGE = 900, 860  # points; a page then shrinks the smallest letters to no less than ten pixels
_ROOMS = (MOST_BOXES, 48, 38, 30, 24, 20, 16, 12, 8)
_MOST_LABELS = 4
_NOTE_WIDTH = 90
_GRID_LETTERS = 110  # in one row of boxes that have no arrows, which would otherwise stand in one tall column
_BETWEEN_TAGS = re.compile(">([^<>]+)<")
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
        self._layout = {"rankdir": "LR", "nodesep": 0.1 if is_tree else 0.2, "ranksep": 0.35 if is_tree else 0.3}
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
        layout = self._layout if self._arrows else self._grid()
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

    def _grid(self) -> dict[str, object]:
        lines = (line for box in self._boxes.values() for line in _BETWEEN_TAGS.findall(str(box["label"])))
        widest = max((len(html.unescape(line)) for line in lines), default=1)
        return {"pack": 12, "packmode": f"array_i{max(1, min(6, _GRID_LETTERS // widest))}"}


def fitted(draw: Callable[[int], Picture]) -> Picture:
    """The picture with the most room for boxes that can still be read on a page."""
    for room in _ROOMS:
        picture = draw(room)
        for turned in picture.turnings():
            if all(map(le, turned.size(), _PAGE)):
                return turned
    return picture


def title(name: str, colour: str, size: int, tag: str = "") -> list[Markup]:
    """A label of several words goes on several lines, since a page has less width than height."""
    if len(name) > _IRI_WIDTH and name.startswith("<"):  # it is the end of an IRI that tells it from others
        name = "<…" + name[2 - _IRI_WIDTH :]
    is_long = len(name) > _TITLE_WIDTH and " " in name.strip()
    lines = (
        textwrap.wrap(name, _TITLE_WIDTH, break_long_words=False, max_lines=3, placeholder="…") if is_long else [name]
    )
    return [text(line, colour, size, tag) for line in lines]


def caption(notes: list[str], width: int = _NOTE_WIDTH) -> str:
    lines = [text(line, QUIET, 10, longest=width) for note in notes for line in textwrap.wrap(worded(note), width)]
    return stacked([text(" ", size=6), *lines]) if lines else ""


def _label(labels: list[str], colour: str) -> str:
    lines = [line for label in labels[:_MOST_LABELS] for line in title(label, colour, 10)]
    lines += [more(f"{len(labels) - _MOST_LABELS:,} more")] if labels[_MOST_LABELS:] else []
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
    fan: int | None = None,
) -> list[K]:
    """The nearest nodes first, until they weigh as much as there is room for."""
    distance = {start: 0}
    found, room = [start], room - weight(start)
    for node in found:
        if distance[node] == radius:
            break
        for neighbour in islice((each for each in neighbours.get(node, ()) if each not in distance), fan):
            if (room := room - weight(neighbour)) < 0:
                return found
            distance[neighbour] = distance[node] + 1
            found.append(neighbour)
    return found


def sample(
    ranked: Iterable[K], neighbours: Mapping[K, Iterable[K]], room: int, weight: Callable[[K], int] = lambda _: 1
) -> tuple[list[K], list[K]]:
    """The centres, and the nodes around them: first around the best one and, while there is room, around the next."""
    centres: list[K] = []
    shown: dict[K, None] = {}
    for centre in (each for each in ranked if each not in shown):
        if (spare := room - sum(map(weight, shown))) < weight(centre) and centres:
            break
        centres.append(centre)
        shown |= dict.fromkeys(neighbourhood(centre, neighbours, room=spare, weight=weight, fan=_FAN))
    return centres, [*shown]


def share(shown: Iterable[Expression], everything: Iterable[Expression], noun: str) -> str:
    """`3 of 10 etypes`. As in a census, it counts the user's own names, and not the boxes."""
    part, whole = (
        sum(isinstance(each, Name) and not each.is_builtin for each in {*some}) for some in (shown, everything)
    )
    return f"{part:,} of {counted(whole, noun)}"


def cut_note(centres: list[str], share: str) -> str:
    others = f" and {counted(len(centres) - 1, 'other')}" if centres[1:] else ""
    return f"Cut to the neighbourhood{'s' * bool(others)} of {centres[0]}{others}: {share}."
