"""Short ways to write the statements that a test is about."""

from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.notation.reader import read


def ontology(text, within=None):
    vocabulary = Vocabulary([within] if within else [])
    return read(text, vocabulary=vocabulary, warn=lambda _message: None)


def statement(text, within=None):
    (told,) = ontology(text, within).told()
    return told.statement
