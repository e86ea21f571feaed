"""Complete OWL 2 reasoning on HermiT and Pellet, with a reason for every answer."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from lode_rdf.reasoner.reasoner import Reasoner, warm_up

__all__ = ["Reasoner", "warm_up"]


def __getattr__(name: str) -> object:
    """Loaded on first use, so that importing `results` stays cheap."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.reasoner"), name)
