"""A query, from its text to its result."""

from lode_rdf.errors import InputError, LodeError
from lode_rdf.services.engines import Engines
from lode_rdf.services.querying.consequences import consequences
from lode_rdf.services.querying.guard import is_sparql
from lode_rdf.services.querying.results import Rows
from lode_rdf.services.registry import registration
from lode_rdf.support.garbage import collector_paused


def query(engines: Engines, text: str, engine: str, *, told: bool = False, file: str | None = None) -> Rows | bool:
    """`file` is where the text was written, for messages."""
    if not isinstance(text, str):
        raise LodeError(f"a query is a text, and not a {type(text).__name__}")
    if any("\ud800" <= char <= "\udfff" for char in text):
        raise InputError("the query holds half of a surrogate pair")
    registration(engine)
    follows = consequences(engines, None if told else engine)
    with collector_paused():
        if is_sparql(text):
            from lode_rdf.services.querying.sparql import run_sparql

            return run_sparql(engines, follows, text, file)
        from lode_rdf.services.querying.atoms import run_atoms

        return run_atoms(engines, follows, text, file)
