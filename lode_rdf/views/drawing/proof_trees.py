"""A proof as it is drawn on a blackboard: runs of steps in boxes, which branch into subproofs and join again."""

import textwrap
from collections.abc import Iterator
from itertools import count

from lode_rdf.proofs import By, Proof, Step, wording
from lode_rdf.proofs.steps import CLOSING, OPENING
from lode_rdf.views.drawing.diagram import Box, Show
from lode_rdf.views.drawing.picture import ALARM, FONT, INK, QUIET, Markup, Picture, attributes, stacked, text

_WIDTH = 64


def proof(*proofs: Proof, printer: Show = str) -> Picture:
    numbers = count(1)
    lines = [
        f"graph {attributes({'fontname': FONT, 'pad': 0.15, 'ranksep': 0.3, 'nodesep': 0.3})}",
        f"node {attributes({'shape': 'box', 'fontname': FONT, 'margin': '0.1,0.06'})}",
        f"edge {attributes({'color': QUIET, 'arrowsize': 0.7})}",
        *(line for each in proofs for line in _tree(each, printer, numbers)),
    ]
    return Picture("digraph lode {\n  " + "\n  ".join(lines) + "\n}\n", is_empty=not proofs)


def _tree(proof: Proof, show: Show, numbers: Iterator[int]) -> Iterator[str]:
    title = f"n{next(numbers)}"
    heading = stacked(_wrapped(wording.heading(proof, show), INK, 12, "B"))
    yield f"{title} {attributes({'label': heading, 'shape': 'plaintext'})}"
    latest = {-1: title}  # the last box at each depth
    box_of: dict[int, str] = {}
    for run in _runs(proof.steps):
        first, name = run[0], f"n{next(numbers)}"
        look = Box.EMPTY if not run[-1].statements else Box.ETYPE if run[-1] is proof.steps[-1] else Box.ENTITY
        yield f"{name} {attributes({'label': _table(run, show), **look.settings, 'style': 'rounded,filled'})}"
        if first.rule in CLOSING:
            yield from (f"{box_of[end]} -> {name}" for end in first.premises[1::2])
        else:
            above = max(depth for depth in latest if depth <= wording.indentation(first))
            yield f"{latest[above]} -> {name}"
        latest = {depth: box for depth, box in latest.items() if depth < first.depth} | {first.depth: name}
        box_of.update((step.number, name) for step in run)


def _runs(steps: tuple[Step, ...]) -> list[list[Step]]:
    runs: list[list[Step]] = []
    for step in steps:
        if not runs or step.rule in OPENING | CLOSING or (runs[-1][-1].rule is By.TOLD) != (step.rule is By.TOLD):
            runs.append([])
        runs[-1].append(step)
    return runs


def _table(steps: list[Step], show: Show) -> Markup:
    def row(step: Step) -> str:
        colour, tag = INK if step.statements else ALARM, "B" if step.rule in OPENING else ""
        cells = (
            [text(f"{step.number}.", QUIET, 10)],
            _wrapped(wording.content(step, show), colour, 11, tag),
            _wrapped(wording.justification(step, show), QUIET, 9, "I"),
        )
        return "".join(f'<TD ALIGN="LEFT" BALIGN="LEFT" VALIGN="TOP">{"<BR/>".join(cell)}</TD>' for cell in cells)

    rows = "".join(f"<TR>{row(step)}</TR>" for step in steps)
    return Markup(f'<TABLE BORDER="0" CELLSPACING="0" CELLPADDING="3">{rows}</TABLE>')


def _wrapped(words: str, colour: str, size: int, tag: str) -> list[Markup]:
    """Nothing of a step may be cut off."""
    return [text(line, colour, size, tag, longest=_WIDTH) for line in textwrap.wrap(words, _WIDTH)]
