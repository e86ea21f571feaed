"""Reads one question about a knowledge base. Its names must be known, unless nothing is or new ones are allowed."""

from collections.abc import Callable
from typing import Any

from lode_rdf.errors import InputError, UnknownNameError, Warn, ignore
from lode_rdf.logic.answer import Query, Question
from lode_rdf.logic.expression import Expression
from lode_rdf.logic.names import DEFAULT_NAMESPACE, Attribute, Concept, Entity, Inverse, ObjectProperty, names_in
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Assertion, Axiom, Rule, Statement
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.notation.concept_parser import Ref
from lode_rdf.notation.kind_inference import Inference, finished
from lode_rdf.notation.lexer import END, NAME, Text
from lode_rdf.notation.reader import blamed_on, warn_of_arities, warn_of_spellings
from lode_rdf.notation.readings import ENTITIES, Groups
from lode_rdf.notation.resolver import Resolver, is_known, is_stray, why_unknown
from lode_rdf.notation.statement_parser import StatementParser
from lode_rdf.notation.wrappers import skip_turnstile


def read_question(
    question: str | Question, vocabulary: Vocabulary, *, new_names: bool = False, warn: Warn = ignore
) -> Question:
    """A statement, or a concept."""

    def enter_concept(groups: Groups, term: Any) -> None:
        groups.group([ENTITIES], concepts=[term])

    found = _read(question, vocabulary, enter_concept, only_known=not (new_names or vocabulary.is_empty), warn=warn)
    if not isinstance(found, Axiom | Assertion | Concept):
        raise InputError(f"a question is a statement or a concept, and {found} is neither")
    return found


def read_formula(text: str, warn: Warn) -> Question:
    """A statement, a concept or a dtype, with no knowledge base."""
    found = _read(text, Vocabulary(), Groups.query, only_known=False, warn=warn)
    if not isinstance(found, Axiom | Assertion | Concept):
        raise InputError(f"{found} is a property, which alone is no formula")
    return found


def read_query(query: str | Query, vocabulary: Vocabulary) -> Query:
    """A concept, a dtype or a property."""
    found = _read(query, vocabulary, Groups.query, only_known=not vocabulary.is_empty)
    if not isinstance(found, Concept | ObjectProperty | Attribute | Inverse):
        raise InputError(f"expected a concept or a property, and {found} is neither")
    return found


def read_term(text: str, vocabulary: Vocabulary) -> Expression:
    """Anything that a question or a query can be, or an entity."""
    if text.isascii() and text.isdecimal():
        text = f"'{text}'"
    try:
        term: Expression = _read(text, vocabulary, Groups.query)
    except UnknownNameError:
        parser = _parser(text, vocabulary)
        if not (parser.cursor.peek(1).kind == END and isinstance(ref := parser.term(), Ref) and ref.token.kind == NAME):
            raise
        entity = Entity(parser.resolver.iri(ref.token, (Entity,)))
        if not is_known(entity, vocabulary):
            raise
        return entity
    return term


def read_atoms(text: str, vocabulary: Vocabulary, file: str | None = None) -> list[Assertion]:
    """A query such as `spouse(?x, ?y), Woman(?y)`, which is read like the body of a rule."""
    parser = _parser(text, vocabulary, not vocabulary.is_empty, file=file)
    parser.in_rule = True
    cursor, first = parser.cursor, parser.cursor.next
    atoms: list[Assertion] = []
    while not atoms or cursor.next.kind != END:
        start = cursor.next
        if start.kind == END or not isinstance(atom := parser.statement_or_term(), Assertion):
            raise cursor.text.error("a query is SPARQL, or atoms such as spouse(?x, ?y), Woman(?y)", start)
        atoms.append(atom)
        if not cursor.accept(",", "⊓", ";", ".") and not cursor.next.starts_line and cursor.next.kind != END:
            raise parser.stray("a comma, or the end of the query")
    groups, draft = Groups(), Rule(tuple(atoms), ())
    with blamed_on(cursor.text, first):
        groups.statement(draft)
        Inference(parser.resolver, groups).run()
        return [*finished(draft).body]


def _parser(
    text: str, vocabulary: Vocabulary, only_known: bool = True, warn: Warn = ignore, file: str | None = None
) -> StatementParser:
    namespace = DEFAULT_NAMESPACE if only_known else vocabulary.prefixes.get("", DEFAULT_NAMESPACE)
    return StatementParser(
        Resolver(Text(text, file), vocabulary, warn, namespace, is_question=True, only_known=only_known)
    )


def _read(
    given: object,
    vocabulary: Vocabulary,
    enter_term: Callable[[Groups, Any], object],
    *,
    only_known: bool = True,
    warn: Warn = ignore,
) -> Any:
    if not isinstance(given, str):
        for name in names_in(given) if isinstance(given, Expression) else ():
            if is_stray(name, vocabulary, only_known):
                raise UnknownNameError(why_unknown(name, str(name), vocabulary))
        return given
    parser = _parser(given, vocabulary, only_known, warn)
    skip_turnstile(cursor := parser.cursor)
    if (first := cursor.next).kind == END:
        raise InputError("the question is empty")
    draft = parser.statement_or_term()
    if cursor.peek(1).kind == END:
        cursor.accept("?", ".", ";")
    if cursor.next.kind != END:
        raise parser.stray("the end of the question")
    groups = Groups()
    with blamed_on(cursor.text, first):
        if isinstance(draft, Statement):
            groups.statement(draft)
        else:
            enter_term(groups, draft)
        Inference(parser.resolver, groups).run()
        found = finished(draft)
    if not only_known:
        warn_of_arities(parser.resolver, Ontology(), set())
        warn_of_spellings(parser.resolver, Ontology())
    return found
