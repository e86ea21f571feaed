"""Reads one question about a knowledge base. Every name in it must be known."""

from typing import Any

from lode_rdf.errors import InputError
from lode_rdf.logic.answer import Query, Question
from lode_rdf.logic.statements import Statement
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.notation.kinds import Inference, finished
from lode_rdf.notation.lexer import END, Text
from lode_rdf.notation.reader import blamed_on
from lode_rdf.notation.readings import ENTITIES, Groups
from lode_rdf.notation.resolver import Resolver
from lode_rdf.notation.statement_parser import StatementParser


def read_question(text: str, vocabulary: Vocabulary) -> Question:
    """A statement, or a concept."""
    question: Question = _read(text, vocabulary, finding=False)
    return question


def read_query(text: str, vocabulary: Vocabulary) -> Query:
    """A concept, a dtype or a property."""
    query: Query = _read(text, vocabulary, finding=True)
    return query


def _read(text: str, vocabulary: Vocabulary, *, finding: bool) -> Any:
    resolver = Resolver(Text(text), vocabulary, lambda _message: None, only_known=True)
    parser = StatementParser(resolver)
    cursor, first = parser.cursor, parser.cursor.next
    if first.kind == END:
        raise InputError("the question is empty")
    draft = parser.statement_or_term()
    if cursor.peek(1).kind == END:
        cursor.accept("?", ".", ";")
    if cursor.next.kind != END:
        raise parser.stray("the end of the question")
    if finding and isinstance(draft, Statement):
        raise resolver.text.error("expected a concept or a property, not a statement", first)
    groups = Groups()
    with blamed_on(resolver.text, first):
        if finding:
            groups.query(draft)
        elif isinstance(draft, Statement):
            groups.statement(draft)
        else:
            groups.group([ENTITIES], concepts=[draft])
        Inference(resolver, groups).run()
        return finished(draft)
