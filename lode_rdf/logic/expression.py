"""What names, concepts and statements share, and the one generic way to walk their parts."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, ClassVar, TypeVar

from lode_rdf.support.lazy import lazy
from lode_rdf.support.showable import Display

T_co = TypeVar("T_co", covariant=True)
E = TypeVar("E", bound="Expression")

_chosen_printer: "ContextVar[Callable[[Expression], str] | None]" = ContextVar("printer", default=None)


class Expression:
    """A frozen dataclass whose fields are plain data, expressions, or tuples of expressions."""

    __slots__ = ()
    __match_args__: ClassVar[tuple[str, ...]] = ()
    _has_parts: ClassVar[bool] = True

    def __str__(self) -> str:
        return (_chosen_printer.get() or Display.printers()["unicode"])(self)

    def __format__(self, spec: str) -> str:
        """`f"{concept:ascii}"` and `f"{concept:latex}"` choose a style; other specs pad the text."""
        return Display.printers()[spec](self) if spec in Display.printers() else format(str(self), spec)

    def _repr_latex_(self) -> str:
        return f"${self:latex}$"


@contextmanager
def shown_by(printer: Callable[[Expression], str]) -> Iterator[None]:
    """Within it, `str()` uses this printer, so that the sentences an engine writes spell names as the user asked."""
    token = _chosen_printer.set(printer)
    try:
        yield
    finally:
        _chosen_printer.reset(token)


class Unordered(tuple[T_co, ...]):
    """Operands that compare as a set, and keep the author's order for printing."""

    @lazy
    def _members(self) -> frozenset[object]:
        return frozenset(self)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Unordered) and self._members == other._members

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self._members)


class Tallied(Unordered[T_co]):
    """Operands among which a repeated one counts."""

    @lazy
    def _members(self) -> frozenset[object]:
        return frozenset(each if count == 1 else (each,) for each, count in Counter(self).items())


def unorder(expression: Expression, *fields: str, kind: type[Unordered[Any]] = Unordered) -> None:
    """For `__post_init__`: let callers pass any iterable where a set of operands is meant."""
    for field in fields:
        object.__setattr__(expression, field, kind(getattr(expression, field)))


def parts(expression: Expression) -> Iterator[Expression]:
    """The direct parts, in the order they are written."""
    for field in expression.__match_args__:
        value = getattr(expression, field)
        if isinstance(value, Expression):
            yield value
        elif isinstance(value, tuple):
            yield from value


def walk(expression: Expression) -> Iterator[Expression]:
    """The expression and everything inside it, outermost first."""
    pending = [expression]
    while pending:
        yield (current := pending.pop())
        if current._has_parts:
            for field in current.__match_args__[::-1]:
                value = getattr(current, field)
                if isinstance(value, Expression):
                    pending.append(value)
                elif isinstance(value, tuple):
                    pending += value[::-1]


def leaves(expressions: Iterable[Expression]) -> list[Any]:
    """The names and anonymous entities inside, each once, in the order of `walk`. It is for a whole ontology."""
    found: dict[int, Expression] = {}  # readers share their names, and `id` is far quicker than `hash`

    def gather(compounds: Iterable[Expression]) -> None:
        for compound in compounds:
            if not compound._has_parts:
                found[id(compound)] = compound
                continue
            for field in compound.__match_args__:
                value = getattr(compound, field)
                if isinstance(value, Expression):
                    if value._has_parts:
                        gather((value,))
                    else:
                        found[id(value)] = value
                elif isinstance(value, tuple):
                    gather(value)

    gather(expressions)
    return list(dict.fromkeys(found.values()))


def map_parts(expression: E, change: Callable[[Any], Expression]) -> E:
    """The same construct over changed parts."""

    def changed(value: object) -> object:
        if isinstance(value, Expression):
            return change(value)
        return tuple(map(change, value)) if isinstance(value, tuple) else value

    return type(expression)(*[changed(getattr(expression, field)) for field in expression.__match_args__])


def substitute(expression: E, replacement: Callable[[Any], Expression | None]) -> E:
    """Replace every part for which `replacement` has an answer, and look inside the others."""

    def visit(part: Any) -> Any:
        return replacement(part) or map_parts(part, visit)

    result: E = visit(expression)
    return result
