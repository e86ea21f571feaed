"""Attributes, tables and patterns that are worked out on first use."""

import re
from collections.abc import Callable
from typing import Any, Generic, TypeVar, cast

K = TypeVar("K")
T = TypeVar("T")


class lazy(Generic[T]):  # noqa: N801 (a decorator)
    """Like `cached_property`, which up to Python 3.11 has one lock for all instances: one reasoner would stop all."""

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self._compute = compute

    def __get__(self, instance: object, _owner: type) -> T:
        if instance is None:
            return self  # type: ignore[return-value]
        value = instance.__dict__[self._compute.__name__] = self._compute(instance)
        return value


class Memo(dict[K, T]):
    """A function's results so far. A known one costs a look-up and no call."""

    def __init__(self, compute: Callable[[K], T]) -> None:
        self._compute = compute

    def __missing__(self, key: K) -> T:
        value = self[key] = self._compute(key)
        return value


def lazy_pattern(pattern: str, flags: int = 0) -> re.Pattern[str]:
    """Like `re.compile`, which takes milliseconds for each wide range of characters, on every start."""
    return cast(re.Pattern[str], _LazyPattern(pattern, flags))


class _LazyPattern:
    def __init__(self, pattern: str, flags: int) -> None:
        self.pattern, self._flags = pattern, flags

    def __getattr__(self, name: str) -> object:
        value = self.__dict__[name] = getattr(re.compile(self.pattern, self._flags), name)
        return value
