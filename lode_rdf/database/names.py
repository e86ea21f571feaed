"""Finds the few stored entities that bear on how a question is read, or on how an answer is spelled."""

import re
from collections.abc import Iterable
from urllib.parse import quote

from lode_rdf.database.connection import Row, among
from lode_rdf.database.facts import StoredFacts
from lode_rdf.database.spelling import spelled
from lode_rdf.database.verbs import Sort, of_sort
from lode_rdf.logic.expression import Expression, walk
from lode_rdf.logic.names import LABEL, PREFERRED_LABEL, Entity, Value, join_iri
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Declaration
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.notation.lexer import Text

# Two IRIs with one local part also agree on what follows their last / # or :
_LAST_WORD = "split_part(split_part(split_part(rtrim(text, '>'), '/', -1), '#', -1), ':', -1)"
_WORDS = f"SELECT id, CASE WHEN ends_with(text, '/>') THEN split_part(text, '/', -2) ELSE {_LAST_WORD} END AS word"


class Names:
    """Its `vocabulary` has the schema's names, and the entities that were looked up so far."""

    def __init__(self, facts: StoredFacts, known: Vocabulary) -> None:
        self._facts, self._db, self._found = facts, facts.db, Ontology()
        self.vocabulary = Vocabulary([*known.ontologies, self._found])
        self.with_labels = False  # whether answers are spelled by their labels
        verbs = facts.verbs.of(Sort.NOTE, Sort.ATTRIBUTE).items()
        self._labels = [number for number, prop in verbs if prop.iri in (LABEL.iri, PREFERRED_LABEL.iri)]
        self._db.define("words", f"{_WORDS} FROM terms WHERE starts_with(text, '<')")
        self._db.define(
            "labels",
            f"""SELECT verb, s, o, left(text, length(text) - length(split_part(text, '"', -1))) AS quoted
            FROM facts JOIN terms ON id = o WHERE {among("verb", self._labels)} AND starts_with(text, '"')""",
        )

    def look_up(self, question: str | Expression) -> None:
        """The entities that a word of the question may stand for."""
        if isinstance(question, str):
            tokens = Text(question).tokens()
            words = {token.word for token in tokens if token.word}
            iris = {token.iri for token in tokens if token.iri}
        else:
            words, iris = set(), {part.iri for part in walk(question) if isinstance(part, Entity)}
        spellings = {each for word in words for each in (word, join_iri("", word), quote(word))} | iris
        wanted = {re.split("[/#:]", each.removesuffix("/"))[-1] for each in spellings}
        self._db.put("asked_words", "word VARCHAR", ((each,) for each in wanted))
        self._db.put("asked_labels", "quoted VARCHAR", ((spelled(Value(word)),) for word in words))
        labelled = "SELECT verb, s, o FROM labels WHERE quoted IN (SELECT quoted FROM asked_labels)"
        self._learn("SELECT id FROM words WHERE word IN (SELECT word FROM asked_words)", labelled)

    def introduce(self, ids: Iterable[int]) -> None:
        """Before these are shown: the entities that share a local part with one, and the labels if they are used."""
        db = self._db
        db.put("shown", "id", ((each,) for each in set(ids)))
        db.store(
            "near_words",
            """SELECT id, word FROM words WHERE word IN (SELECT word FROM words WHERE id IN (SELECT id FROM shown))""",
        )
        namesakes = "SELECT id FROM near_words QUALIFY count(*) OVER (PARTITION BY word) > 1"
        own = "SELECT quoted FROM labels WHERE s IN (SELECT id FROM shown)"
        self._learn(namesakes, f"SELECT verb, s, o FROM labels WHERE quoted IN ({own})" if self.with_labels else None)

    def _learn(self, entities: str, labels: str | None) -> None:
        db = self._db
        found: list[Row] = db.rows(labels) if labels and self._labels else []
        if candidates := {*db.column(entities), *(subject for _, subject, _ in found)}:
            db.put("candidates", "id", ((each,) for each in candidates))
            ends = f"""SELECT s AS id FROM facts WHERE NOT {of_sort(Sort.NOTE)}
                UNION ALL SELECT o FROM facts WHERE {of_sort(Sort.LINK, Sort.SAME, Sort.DIFFERENT)}"""
            used = db.column(f"SELECT DISTINCT id FROM ({ends}) AS ends WHERE id IN (SELECT id FROM candidates)")
            nodes = self._facts.nodes(used)
            declared = (Declaration(nodes[each]) for each in used if isinstance(nodes[each], Entity))
            for statement in (*declared, *self._facts.statements(found)):
                self._found.add(statement)
            self.vocabulary.forget()
