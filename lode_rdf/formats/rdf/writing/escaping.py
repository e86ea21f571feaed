"""IRIs as a strict parser takes them. The notation and the OWL syntaxes can hold others."""

from lode_rdf.errors import Warn
from lode_rdf.formats.iris import mended, percent_encoded


class Escaping:
    """Percent-encodes what no IRI may hold, and says so once at the end."""

    def __init__(self) -> None:
        self._changed: set[str] = set()

    def __call__(self, iri: str) -> str:
        if (sound := mended(iri)) != iri:
            self._changed.add(sound)
        return sound

    def report(self, warn: Warn) -> None:
        if self._changed:
            warn(percent_encoded(None, sorted(self._changed)))
