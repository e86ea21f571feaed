"""Makes sure that every seed of an oracle test checks something."""

from contextlib import suppress
from functools import wraps
from random import Random

from plain_hermit import UndecidedError

_MOST_DRAWS = 2000


class VacuousError(Exception):
    """What was drawn leaves nothing to check."""


def assume(condition):
    if not condition:
        raise VacuousError


def redrawn(test):
    """Run a test on new seeds, derived from its own, until it gets to its end."""

    @wraps(test)
    def drawing(seed, **others):
        seeds = Random(seed)
        for _ in range(_MOST_DRAWS):
            with suppress(VacuousError, UndecidedError):
                return test(seeds.getrandbits(32), **others)
        raise AssertionError("no draw had anything to check")

    return drawing
