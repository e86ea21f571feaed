"""Venn diagrams, in which the knowledge base says which regions must be empty."""

import cmath
import math
from collections.abc import Mapping, Sequence
from itertools import permutations
from typing import TypeAlias

from lode_rdf.services.regions import Region, Regions, every_region
from lode_rdf.views.drawing.diagram import Show, caption, more
from lode_rdf.views.drawing.picture import FONT, INK, QUIET, Markup, Picture, attributes, stacked, text

Point: TypeAlias = complex  # in points, from the lower left corner

_RADIUS = 100
_WIDTH = 440
_FOOT = 56  # room for the caption
_HEIGHTS = {2: 270, 3: 400}
_CENTRES: dict[int, list[Point]] = {2: [165 + 176j, 275 + 176j], 3: [165 + 302j, 275 + 302j, 220 + 207j]}
_OUTLINES = ("#3b6cb0", "#3d8455", "#b4530a")
_SHADE, _CLEAR = "#aab2bd", "#ffffff"
_MOST_NAMES = 3


def venn(regions: Regions, *, printer: Show = str) -> Picture:
    """Two or three concepts as circles, with the regions that no model can fill shaded."""
    count = len(regions.circles)
    notes = ["Shaded regions are empty in every model." if regions.empty else "No region has to be empty."]
    notes += ["An entity is shown only if its region is certain."] if regions.members else []
    labels = dict(_titles([*map(printer, regions.circles)]))
    labels |= {_middle(region): _listed([*map(printer, found)]) for region, found in regions.members.items()}
    labels[complex(_WIDTH / 2, _FOOT / 2)] = Markup(caption(notes))
    return Picture(_source(count, every_region(count), regions.empty, labels), tuple(notes), _engine="nop")


def _titles(names: list[str]) -> list[tuple[Point, Markup]]:
    top = _CENTRES[len(names)][0].imag + _RADIUS + 16
    places = [complex(115, top), complex(_WIDTH - 115, top), complex(_WIDTH / 2, _FOOT + 30)]
    return [(at, text(name, colour, 13, "B", 24)) for at, name, colour in zip(places, names, _OUTLINES, strict=False)]


def _listed(names: list[str]) -> Markup:
    shown = names if len(names) <= _MOST_NAMES else names[: _MOST_NAMES - 1]
    rest = [more(f"{len(names) - len(shown):,} more")] if len(shown) < len(names) else []
    return stacked([*(text(name, INK, 9, longest=13) for name in shown), *rest])


def _middle(region: Region) -> Point:
    """A place well inside a region: out from the middle of the diagram, towards the circles that hold it."""
    centres = _CENTRES[len(region)]
    hub = sum(centres) / len(centres)
    if not any(region):
        return complex(44, _FOOT + 34)
    towards = sum(centre - hub for centre, inside in zip(centres, region, strict=True) if inside)
    return hub if all(region) else hub + towards / abs(towards) * (100 if sum(region) == 1 else 64)


def _outline(region: Region) -> list[Point]:
    """What the region's circles have in common, which is convex. Regions in more circles are painted over it."""
    centres = [centre for centre, inside in zip(_CENTRES[len(region)], region, strict=True) if inside]
    if not centres:
        top = _FOOT + _HEIGHTS[len(region)]
        return [complex(0, _FOOT), complex(_WIDTH, _FOOT), complex(_WIDTH, top), complex(0, top)]
    rims = (centre + cmath.rect(_RADIUS, math.radians(angle)) for centre in centres for angle in range(0, 360, 5))
    corners = (_crossing(*pair) for pair in permutations(centres, 2))
    points = [point for point in (*rims, *corners) if all(abs(point - centre) <= _RADIUS + 0.01 for centre in centres)]
    hub = sum(points) / len(points)
    return sorted(points, key=lambda point: cmath.phase(point - hub))


def _crossing(first: Point, second: Point) -> Point:
    """Where the circles around two centres cross, on the left of the way from the first to the second."""
    half = (second - first) / 2
    return first + half + 1j * half / abs(half) * math.sqrt(_RADIUS**2 - abs(half) ** 2)


def _source(count: int, regions: Sequence[Region], empty: Sequence[Region], labels: dict[Point, Markup]) -> str:
    """Graphviz cannot fill part of a node, so the regions are polygons in the background, in its xdot language."""
    background = []
    for region in regions:
        colour, points = _SHADE if region in empty else _CLEAR, _outline(region)
        corners = " ".join(f"{point.real:.1f} {point.imag:.1f}" for point in points)
        background.append(f"c 7 -{colour if any(region) else QUIET} C 7 -{colour} P {len(points)} {corners}")
    height = _FOOT + _HEIGHTS[count]
    ring = {"shape": "circle", "width": 2 * _RADIUS / 72, "penwidth": 2, "label": ""}
    nodes: list[tuple[Point, Mapping[str, object]]] = [
        (complex(_WIDTH, height) / 2, {"shape": "none", "width": _WIDTH / 72, "height": height / 72, "label": ""}),
        *((centre, {**ring, "color": colour}) for centre, colour in zip(_CENTRES[count], _OUTLINES, strict=False)),
        *((place, {"shape": "plain", "label": label}) for place, label in labels.items()),
    ]
    settings = {"layout": "nop", "notranslate": "true", "pad": 0.15}
    lines = [
        f"graph {attributes({**settings, '_background': ' '.join(background)})}",
        f"node {attributes({'fontname': FONT})}",
        *(
            f"n{number} {attributes({'pos': f'{place.real:.1f},{place.imag:.1f}', **node})}"
            for number, (place, node) in enumerate(nodes, 1)
        ),
    ]
    return "digraph lode {\n  " + "\n  ".join(lines) + "\n}\n"
