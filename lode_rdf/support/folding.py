"""Folds repeated warnings of one kind into one."""

from collections import defaultdict
from collections.abc import Iterable

from lode_rdf.support.wording import about, some_of

_SHOWN = 10


class _Recurring(str):
    kind: str
    brief: str  # what stands for it after another of its kind


def recurring(place: object, template: str, *details: object, brief: str = "{0}") -> str:
    """A warning that is of one kind with all others of its template. `brief` may use the details, and `{place}`."""
    warning = _Recurring(about(place, template.format(*details)))
    warning.kind, warning.brief = template, brief.format(*details, place=place)
    return warning


def per_file(place: object, template: str, *details: object) -> str:
    """A warning that each of several files may give."""
    return recurring(place, template, *details, brief="in {place}" if place and str(place) else "in a text")


def folded(warnings: Iterable[str]) -> list[str]:
    """The first warning of each kind, which then names the others in brief."""
    kinds: defaultdict[str, list[str]] = defaultdict(list)
    for warning in dict.fromkeys(warnings):
        kinds[warning.kind if isinstance(warning, _Recurring) else warning].append(warning)
    return [_with_others(*alike) for alike in kinds.values()]


def _with_others(first: str, *others: str) -> str:
    briefs = [each.brief for each in others if isinstance(each, _Recurring)]
    return f"{first} (likewise {some_of(briefs, _SHOWN)})" if briefs else str(first)
