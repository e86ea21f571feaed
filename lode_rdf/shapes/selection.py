"""Which rules a validation runs."""

from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from lode_rdf.errors import LodeError
from lode_rdf.shapes.results import ShapeRule

RuleNames: TypeAlias = str | Iterable[str]  # a text may hold several, with commas between them

CLOSED_RULES = frozenset([ShapeRule.MISSING, ShapeRule.TOO_MANY, ShapeRule.DUPLICATE_KEY])
USUAL_RULES = frozenset(ShapeRule) - CLOSED_RULES - {ShapeRule.USER_SHAPE}


class Selection(NamedTuple):
    chosen: frozenset[ShapeRule]
    skipped: tuple[ShapeRule, ...]  # those that would have run had no choice been made


def selection(
    rules: RuleNames | None = None, skip: RuleNames | None = None, *, complete: bool = False, has_shapes: bool = False
) -> Selection:
    """A closed-world rule that is named runs without `complete`. A choice that would check nothing is refused."""
    offered = USUAL_RULES.union(CLOSED_RULES if complete else (), [ShapeRule.USER_SHAPE] * has_shapes)
    chosen = (offered if rules is None else _named(rules)) - _named(skip or ())
    if ShapeRule.USER_SHAPE in chosen and not has_shapes:
        raise LodeError("the rule user-shape runs your own shapes, and none were given; name them with --shapes")
    if not chosen:
        raise LodeError("no rule is left to check")
    return Selection(chosen, tuple(rule for rule in ShapeRule if rule in offered - chosen))


def _named(names: RuleNames) -> frozenset[ShapeRule]:
    texts = names if isinstance(names, Iterable) and not isinstance(names, str) else [names]
    words = [word for text in texts for word in str(text).replace(",", " ").split()]
    if unknown := [word for word in words if word not in set(ShapeRule)]:
        raise LodeError(f"there is no rule {unknown[0]}; the rules are {', '.join(ShapeRule)}")
    return frozenset(map(ShapeRule, words))
