"""A taxonomy that can also place a concept."""

from functools import partial

from lode_rdf.engine.taxonomy import Taxonomy
from lode_rdf.errors import Warn
from lode_rdf.formats.verbatim import NO_DOCUMENTS
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Statement
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.services.engines import Engines


def classify(engines: Engines, engine: str) -> Taxonomy:
    taxonomy = engines.reasoner(engine).classify()
    # It gets no engine to hold, so that it can be pickled.
    taxonomy._extended = partial(
        _extended, engines.ontology, engine, engines.unique_names, engines.timeout, engines.warn
    )
    return taxonomy


def _extended(
    ontology: Ontology, engine: str, unique_names: bool, timeout: float | None, warn: Warn, definition: Statement
) -> Taxonomy:
    ontology = ontology.copy()
    ontology.add(definition)
    engines = Engines(ontology, ontology, NO_DOCUMENTS, Vocabulary([ontology]), unique_names, warn, timeout)
    return engines.reasoner(engine).classify()
