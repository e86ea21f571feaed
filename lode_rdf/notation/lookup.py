"""Reads one name, of whatever kind, as a person gives it: a word, a label, a prefixed name, an OBO id or an IRI."""

import re
import unicodedata
from contextlib import suppress

from lode_rdf.errors import InputError, UnknownNameError, ignore
from lode_rdf.logic.names import (
    BUILTIN_ANNOTATIONS,
    DECLARABLE,
    DEFAULT_NAMESPACE,
    OBO,
    PREFERRED_LABEL,
    AnnotationProperty,
    Iri,
    Name,
    join_iri,
    split_iri,
)
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.notation.concept_parser import ConceptParser
from lode_rdf.notation.lexer import END, NAME, Text, Token
from lode_rdf.notation.resolver import Resolver, described, why_unknown
from lode_rdf.notation.symbols import CUSTOMARY_PREFIXES

_FULL_IRI = re.compile(r"(?:[a-zA-Z][\w+.-]*://|urn:)[^\s<>]+")
_ABSOLUTE_IRI = re.compile(r'[a-zA-Z][a-zA-Z0-9+.-]*:[^\x00-\x20\x7f-\x9f<>"{}|\\^`\ud800-\udfff]*')
_USUAL_ANNOTATIONS = {each.local: each for each in (*BUILTIN_ANNOTATIONS, PREFERRED_LABEL)}


def read_iri(given: str | Name, vocabulary: Vocabulary) -> str:
    """The IRI of a known name. One that is written out need not be known: only annotations may mention it."""
    if isinstance(given, Name):
        return given.iri
    resolver, token = _token(given, vocabulary)
    iri = resolver.iri(token, DECLARABLE)
    if not vocabulary.names(iri) and token.iri is None and token.prefix is None and not vocabulary.label(iri):
        raise unknown(iri, given, vocabulary)
    return iri


def unknown(iri: str, given: str | Name, vocabulary: Vocabulary) -> UnknownNameError:
    return UnknownNameError(why_unknown(Iri(iri), str(given), vocabulary))


def read_new_iri(given: str | Name, vocabulary: Vocabulary, beside: str) -> str:
    """A bare word goes into the namespace of another IRI."""
    if isinstance(given, Name):
        iri = given.iri
    else:
        resolver, token = _token(given, vocabulary, is_new=True)
        if token.iri is None and token.prefix is None:
            iri = join_iri(split_iri(beside)[0], token.word)
        elif token.prefix and beside.startswith(OBO) and not resolver.knows_prefix(token.prefix):
            iri = join_iri(f"{OBO}{token.prefix}_", token.word)
        else:
            iri = resolver.iri(token, ())
    if not _ABSOLUTE_IRI.fullmatch(iri):
        raise InputError(f"<{iri}> is not a valid IRI")
    return iri


def read_annotation_property(given: str | Name, vocabulary: Vocabulary) -> AnnotationProperty:
    """The usual ones need no prefix, and the usual prefixes no declaration. Any other word is a new property."""
    if isinstance(given, Name):
        iri = given.iri
    else:
        resolver, token = _token(given, vocabulary)
        if token.prefix and not resolver.knows_prefix(token.prefix):
            resolver.prefixes = {prefix: namespace for namespace, prefix in CUSTOMARY_PREFIXES.items()}
        is_usual = token.is_bare and token.word in _USUAL_ANNOTATIONS and not resolver.knows(token, AnnotationProperty)
        iri = _USUAL_ANNOTATIONS[token.word].iri if is_usual else resolver.iri(token, (AnnotationProperty,))
    if (known := vocabulary.names(iri)) and AnnotationProperty(iri) not in known:
        raise InputError(f"{given} is {described(known[0])}, not an annotation property")
    return AnnotationProperty(iri)


def _token(given: str, vocabulary: Vocabulary, *, is_new: bool = False) -> tuple[Resolver, Token]:
    """Where a name stands alone, a label needs no quotes and an IRI no brackets."""
    if not isinstance(given, str):
        raise InputError(f"a name is a text or a Name, and not of type {type(given).__name__}")
    if not (text := unicodedata.normalize("NFC", given.strip())):
        raise InputError("the name is empty")
    namespace = vocabulary.prefixes.get("", DEFAULT_NAMESPACE)
    resolver = Resolver(Text(text), vocabulary, ignore, namespace, is_question=True, only_known=True)
    if _FULL_IRI.fullmatch(text):
        return resolver, Token(NAME, text, 1, 1, iri=text)
    with suppress(InputError):
        parser = ConceptParser(resolver)
        token = parser.name_token()
        if parser.cursor.next.kind == END and text.endswith(token.text):
            return resolver, token
    if text.isdecimal() or vocabulary.with_local(text) or vocabulary.with_label(text):
        return resolver, Token(NAME, text, 1, 1, word=text)
    if is_new:
        raise InputError(f"{text} is not a name; one with spaces or signs goes in single quotes")
    raise unknown(join_iri(namespace, text), text, vocabulary)
