"""How names are spelled in print: as short as the reader of the text can still tell them apart."""

import re
import unicodedata
from collections.abc import Iterable
from urllib.parse import unquote

from lode_rdf.logic.dtypes import COURSE_DTYPES
from lode_rdf.logic.names import UNIVERSAL, VARIABLE_NAMESPACE, Dtype, Entity, Name, join_iri
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.notation.lexer import LOCAL, PREFIX, STYLED, WORD
from lode_rdf.notation.literals import BARE_VALUE
from lode_rdf.notation.symbols import CALLS, COMMON_CALLS, DTYPE_WORDS, KNOWN_PREFIXES, OPERATOR_WORDS, RESERVED
from lode_rdf.support.escapes import code_point, escaped
from lode_rdf.support.lazy import lazy_pattern

_KEYWORDS = {*RESERVED, *OPERATOR_WORDS, *CALLS - COMMON_CALLS, "U"}
_NOT_A_NAME = lazy_pattern(rf"Anonymous#[0-9]+$|{BARE_VALUE}")
_WORD_OF_DTYPE = {dtype: word for word, dtype in COURSE_DTYPES.items()}
_NOT_IN_BRACKETS = lazy_pattern(r"^[=\d+-]|[\s<>]")


class Naming:
    """Local parts alone, for a name with no knowledge base around it."""

    bare_numerals = True  # `P(1)` for `P('1')`

    def __init__(self, prefixes: dict[str, str] | None = None, *, ascii_only: bool = False) -> None:
        self.ascii_only = ascii_only
        self._default = (prefixes or {}).get("", "")
        usable = [item for item in (KNOWN_PREFIXES | (prefixes or {})).items() if self._is_usable(item[0])]
        self._prefixes = sorted(usable, key=lambda item: (-len(item[1]), len(item[0]), item[0]))

    @staticmethod
    def of(vocabulary: Vocabulary, labels: bool | str = False) -> "Naming":
        """Spellings that a question to this vocabulary reads back. `labels` may name the language to prefer."""
        return _NamingWithin(vocabulary, labels)

    def __call__(self, name: Name) -> str:
        if name.iri == UNIVERSAL.iri and name == UNIVERSAL:
            return "U"
        if type(name) is Dtype and name in _WORD_OF_DTYPE and not self._is_taken(word := _WORD_OF_DTYPE[name]):
            return word
        if (short := self._short(name)) is None:
            return self.qualified(name.iri)
        if self.bare_numerals and isinstance(name, Entity) and short.isascii() and short.isdecimal():
            return short
        return self.quoted(short) if isinstance(name, Dtype) and short in DTYPE_WORDS else self.word(short)

    def cast(self, name: Name) -> str:
        """What must follow a name whose place does not tell its kind."""
        return ""

    def qualified(self, iri: str) -> str:
        """With a prefix if there is one, else in full."""
        for prefix, namespace in self._prefixes:
            if (local := local_part(iri, namespace)) is not None:
                return f"{prefix}:{local if self._is_plain(local, LOCAL) else self.quoted(local)}"
        return self.bracketed(iri)

    def variable(self, iri: str) -> str:
        """Protégé puts the variables of its rules in the ontology's own namespace: `?:x`."""
        for start, namespace in ("", VARIABLE_NAMESPACE), (":", self._default):
            if namespace and (word := local_part(iri, namespace)) is not None:
                return start + self.word(word)
        return self.qualified(iri)

    def bracketed(self, iri: str) -> str:
        inside = escaped(iri, "", ascii_only=self.ascii_only)
        return f"<{_NOT_IN_BRACKETS.sub(lambda char: code_point(char[0]), inside)}>"

    def word(self, word: str) -> str:
        is_bare = self._is_plain(word, WORD) and word not in _KEYWORDS and not _NOT_A_NAME.match(word)
        return word if is_bare else self.quoted(word)

    def prefix(self, prefix: str) -> str:
        return prefix if self._is_usable(prefix) else self.quoted(prefix)

    def quoted(self, word: str) -> str:
        return f"""'{STYLED.sub(lambda char: code_point(char[0]), escaped(word, "'", ascii_only=self.ascii_only))}'"""

    def _short(self, name: Name) -> str | None:
        """The word that stands for a name with no prefix, if one does."""
        return None if name.is_builtin else unicodedata.normalize("NFC", name.local) or None

    def _is_taken(self, word: str) -> bool:
        """Whether a dtype's word is also the name of something else."""
        return False

    def _is_plain(self, word: str, pattern: re.Pattern[str]) -> bool:
        if not pattern.fullmatch(word) or "\\" in word:
            return False
        return word.isascii() or not (
            self.ascii_only or STYLED.search(word) or unicodedata.normalize("NFC", word) != word
        )

    def _is_usable(self, prefix: str) -> bool:
        return self._is_plain(prefix, PREFIX) and not _NOT_A_NAME.match(prefix + ":")


class _NamingWithin(Naming):
    def __init__(self, vocabulary: Vocabulary, labels: bool | str) -> None:
        super().__init__(vocabulary.prefixes)
        self._vocabulary = vocabulary
        self._labels = labels

    def _short(self, name: Name) -> str | None:
        vocabulary = self._vocabulary
        if self._labels and (label := unique_label(name.iri, vocabulary, self._labels)):
            return label
        word = super()._short(name)
        for iri in vocabulary.with_local(word or ""):
            if iri != name.iri and type(name)(iri) in vocabulary.names(iri):
                return None
        return word


class FileNaming(Naming):
    """Spellings that mean the same in a file with these prefixes and `@name` lines, whatever else is loaded."""

    def __init__(
        self,
        prefixes: dict[str, str],
        aliases: dict[str, str],
        names: Iterable[Name],
        punned: set[str],
        *,
        ascii_only: bool,
        bare_numerals: bool = False,
    ) -> None:
        super().__init__(prefixes, ascii_only=ascii_only)
        self.bare_numerals = bare_numerals
        self._aliases = aliases
        self._alias_words = set(aliases.values())
        self._punned = punned
        self._words = {self._short(name) for name in names}

    def cast(self, name: Name) -> str:
        return f"@{name.kind}" if name.iri in self._punned else ""

    def _short(self, name: Name) -> str | None:
        if name.iri in self._aliases:
            return self._aliases[name.iri]
        word = local_part(name.iri, self._default)
        return None if word is None or word in self._alias_words or "/" in word else word

    def _is_taken(self, word: str) -> bool:
        return word in self._words


def local_part(iri: str, namespace: str) -> str | None:
    """The word that gives the IRI back when it is joined to the namespace."""
    if not iri.startswith(namespace) or iri == namespace:
        return None
    word = unquote(iri[len(namespace) :])
    return word if join_iri(namespace, word) == iri else None


def unique_label(iri: str, vocabulary: Vocabulary, language: bool | str = True) -> str | None:
    """The label of an IRI, unless it could be taken for another name."""
    label = (isinstance(language, str) and vocabulary.label(iri, language)) or vocabulary.label(iri)
    if not label or vocabulary.with_label(label) != [iri] or set(vocabulary.with_local(label)) - {iri}:
        return None
    return label
