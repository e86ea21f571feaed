"""Complete OWL 2 reasoning on HermiT and Pellet, with a reason for every answer."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from lode_rdf.reasoner.jvm.worker import warm_up
    from lode_rdf.reasoner.reasoner import Reasoner

__all__ = ["Reasoner", "warm_up"]

_HOMES = {"Reasoner": "reasoner", "warm_up": "jvm.worker"}


def __getattr__(name: str) -> object:
    """Loaded on first use, so that `results` is cheap to import and Java starts before the rest is."""
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
