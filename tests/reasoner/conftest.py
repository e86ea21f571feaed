"""A record of what the engine is asked."""

import pytest

from lode_rdf.reasoner.encoding import theory


@pytest.fixture
def requests(monkeypatch):
    """The methods that were asked of the engine."""
    methods, call = [], theory.Theory.call

    def recorded(self, method, *arguments, **options):
        methods.append(method)
        return call(self, method, *arguments, **options)

    monkeypatch.setattr(theory.Theory, "call", recorded)
    return methods
