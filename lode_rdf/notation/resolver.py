"""From a name as written to its IRI."""

import difflib
from dataclasses import dataclass, field
from typing import TypeVar, cast

from lode_rdf.errors import UnknownNameError, Warn
from lode_rdf.logic.declarations import builtin_kind
from lode_rdf.logic.names import DEFAULT_NAMESPACE, UNIVERSAL, Dtype, Entity, Iri, Name, ObjectProperty, join_iri
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.notation.lexer import Text, Token
from lode_rdf.notation.naming import Naming
from lode_rdf.notation.symbols import DTYPE_WORDS, KNOWN_PREFIXES
from lode_rdf.support.folding import recurring
from lode_rdf.support.lazy import lazy

N = TypeVar("N", bound=Name)

_UNDECLARED_NAMESPACE = "http://example.org/lode/{}#"


@dataclass
class Resolver:
    """Under its own `@prefix :` a text means exactly what it says. Without one, it borrows the known names."""

    text: Text
    vocabulary: Vocabulary
    warn: Warn
    namespace: str = DEFAULT_NAMESPACE
    is_question: bool = False
    only_known: bool = False  # whether a new name is an error
    anonymous_after: int = 0
    prefixes: dict[str, str] = field(default_factory=dict)
    aliases: dict[str, str] = field(default_factory=dict)
    numerals: frozenset[str] = frozenset()  # that an earlier pass over the text found to name entities
    numerals_as_names: set[str] = field(default_factory=set)
    numerals_as_values: set[str] = field(default_factory=set)
    first_use: dict[Name, Token] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._inherited = KNOWN_PREFIXES | self.vocabulary.prefixes
        self._resolved: dict[tuple[type, str | None, str], Name] = {}

    def knows_prefix(self, prefix: str) -> bool:
        return prefix in self.prefixes or prefix in self._inherited or prefix in self._obo_prefixes

    @lazy
    def _obo_prefixes(self) -> dict[str, str]:
        return self.vocabulary.obo_prefixes

    def name(self, token: Token, kind: type[N]) -> N:
        """The name at a place that allows only one kind."""
        if kind is Dtype and token.is_bare and token.word in DTYPE_WORDS:
            return kind(DTYPE_WORDS[token.word].iri)
        if kind is ObjectProperty and token.is_bare and token.word == "U":
            return kind(UNIVERSAL.iri)
        key = kind, token.prefix, token.text
        if (name := self._resolved.get(key)) is None:
            name = self._resolved[key] = self.used(kind(self.iri(token, (kind,))), token)
        return cast(N, name)

    def numbered(self, numeral: Token) -> Entity:
        self.numerals_as_names.add(numeral.word)
        return self.name(numeral, Entity)

    def knows(self, token: Token, kind: type[Name]) -> bool:
        """Whether the vocabulary has a name of this spelling and kind."""
        return any(kind(iri) in self.vocabulary.names(iri) for iri in self.vocabulary.with_local(token.word))

    def used(self, name: N, token: Token) -> N:
        if name not in self.first_use:
            if self.is_question and type(name) is not Iri and is_stray(name, self.vocabulary, self.only_known):
                raise self.text.error(why_unknown(name, token.text, self.vocabulary), token, UnknownNameError)
            self.first_use[name] = token
        return name

    def iri(self, token: Token, kinds: tuple[type[Name], ...]) -> str:
        """The kinds that the place allows choose between known names of one spelling."""
        if token.iri is not None:
            return token.iri
        if token.prefix is not None:
            return join_iri(self._namespace_of(token.prefix, token), token.word)
        if token.word in self.aliases:
            return self.aliases[token.word]
        if "" in self.prefixes:
            return join_iri(self.prefixes[""], token.word)
        return self._borrowed(token, kinds) or join_iri(self.namespace, token.word)

    def _borrowed(self, token: Token, kinds: tuple[type[Name], ...]) -> str | None:
        def fitting(iris: list[str]) -> list[str]:
            return [iri for iri in iris if any(isinstance(name, kinds) for name in self.vocabulary.names(iri))]

        by_local = self.vocabulary.with_local(token.word)
        candidates = fitting(by_local) or fitting(self.vocabulary.with_label(token.word)) or by_local
        if len(candidates) > 1:
            choices = " or ".join(Naming.of(self.vocabulary).qualified(iri) for iri in sorted(candidates))
            raise self.text.error(f"{token.text} is ambiguous: it could be {choices}", token)
        return candidates[0] if candidates else None

    def _namespace_of(self, prefix: str, token: Token) -> str:
        if prefix in self.prefixes:
            return self.prefixes[prefix]
        if prefix in self._inherited or not prefix:
            return self._inherited.get(prefix, self.namespace)
        if prefix in self._obo_prefixes:
            return self._obo_prefixes[prefix]
        if self.only_known:
            raise self.text.error(f"there is no prefix {prefix}:", token, UnknownNameError)
        namespace = self.prefixes[prefix] = _UNDECLARED_NAMESPACE.format(prefix)
        message = "no @prefix line declares {}:, so it stands for <{}>"
        self.warn(recurring(self.text.source(token), message, prefix, namespace, brief="{}:"))
        return namespace


def is_known(name: Name, vocabulary: Vocabulary) -> bool:
    return builtin_kind(name.iri) is type(name) or name in vocabulary.names(name.iri)


def is_stray(name: Name, vocabulary: Vocabulary, only_known: bool) -> bool:
    """Whether a question may not use it. Even where new names are fine, a known one keeps its kind."""
    return not is_known(name, vocabulary) and (only_known or bool(vocabulary.names(name.iri)))


def why_unknown(name: Name, written: str, vocabulary: Vocabulary) -> str:
    if others := vocabulary.names(name.iri):
        return f"{written} is {described(others[0])} in the knowledge base, not {described(name)}"
    if written in DTYPE_WORDS:
        return f"{written} is a dtype, not {described(name)}"
    words = {known.casefold(): known for known in sorted(vocabulary.words())}
    close = difflib.get_close_matches(name.local.casefold(), words, n=3)
    suggestion = f"; did you mean {' or '.join(Naming().word(words[each]) for each in close)}?" if close else ""
    return f"the knowledge base has no name {written}{suggestion}"


def described(name: Name) -> str:
    noun = {"property": "object property", "annotation": "annotation property"}.get(name.kind, name.kind)
    return f"{'an' if noun[0] in 'aeo' else 'a'} {noun}"
