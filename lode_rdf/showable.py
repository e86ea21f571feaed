"""Lets a result show itself in a notebook."""

from importlib import import_module


class Showable:
    __slots__ = ()

    def _repr_html_(self) -> str:
        # Looked up by name, because the views stand above everything that they show.
        html: str = import_module("lode_rdf.views.notebook").html(self)
        return html
