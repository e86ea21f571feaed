"""OWL's words in place of the course's, put into finished text on its way to a person.

The code writes each message once, in the course's words, and mixes the user's names into it. Those must not change,
and a class may well be called `entity`. So a word is replaced only where the text around it is one of the package's
own string constants, or where it is counted. As with gettext, the constants are the catalogue. They are taken from the
compiled modules, so a new message needs no mark.
"""

import os
import re
import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from enum import StrEnum
from functools import cache, lru_cache
from types import CodeType

VARIABLE = "LODE_WORDS"

_NOUNS = {  # singular and plural
    ("etype", "etypes"): ("class", "classes"),
    ("entity", "entities"): ("individual", "individuals"),
    ("attribute", "attributes"): ("data property", "data properties"),
    ("dtype", "dtypes"): ("datatype", "datatypes"),
    ("concept", "concepts"): ("class expression", "class expressions"),
    ("entity graph", "entity graphs"): ("data graph", "data graphs"),
    ("etype graph", "etype graphs"): ("schema", "schemas"),
    ("course rule", "course rules"): ("basic rule", "basic rules"),
    ("course's rule", "course's rules"): ("basic rule", "basic rules"),
}
_IN_OWL = {word: other for words, others in _NOUNS.items() for word, other in zip(words, others, strict=True)} | {
    "etype graph (ETG)": "schema",
    "ETG": "schema",
    "are synonyms": "are the same",
    "them synonyms": "them the same",
    "synonyms": "same individuals",
}
_SINGULAR = {plural: singular for singular, plural in _NOUNS}
_SPELLINGS = {spelling: word for word in _IN_OWL for spelling in (word, word[0].upper() + word[1:])}

# Not in a rule's id, a flag, a path, an IRI, a variable or an assertion; nor an entity or an attribute of XML.
_WORD = (
    r"(?P<article>\b[Aa]n? )?(?<![\w/\\.#:@?∃∀¬-])(?<!XML )"
    rf"(?P<word>{'|'.join(map(re.escape, sorted(_SPELLINGS, key=len, reverse=True)))})(?![\w/\\#(-]|[.:]\w)"
)
# A value, a quoted name, an IRI, a command, and the user's line below an error.
_QUOTED = r""""(?:[^"\\\n]|\\.)*"|(?<!\w)'(?:[^'\\\n]|\\.)*'(?!\w)|<[^<>\s]*>|`[^`\n]*`|\n    .*"""
_ANY_WORD = re.compile("(?i)etype|entit|attribute|dtype|concept|course|synonyms|ETG")
_COUNT = re.compile(r"(?:^|[\s(])(?P<number>\d[\d,]*) (?P<adjective>[a-z]+ )?$")
_HEADING = re.compile(rf"(?:{'|'.join(map(str.capitalize, _SINGULAR))})(?: \(\d.*)?")
_BREAK = re.compile(r"\{[^{}]*\}|\n|: ")  # where a constant is filled in, or may be cut


class Words(StrEnum):
    COURSE = "course"
    OWL = "owl"


class UsersText(str):
    """Prose that the user wrote, which may sound just like ours."""


_chosen: ContextVar[Words | None] = ContextVar("words", default=None)
_typed: ContextVar[tuple[str, ...]] = ContextVar("typed", default=())


@contextmanager
def speaking(words: Words | None, typed: Iterable[str] = ()) -> Iterator[None]:
    """None leaves the choice to the environment. `typed` are texts that no quotes will set off, such as paths."""
    tokens = _chosen.set(words), _typed.set(tuple(each for each in typed if " " in each and _ANY_WORD.search(each)))
    try:
        yield
    finally:
        _chosen.reset(tokens[0])
        _typed.reset(tokens[1])


def speaks_owl() -> bool:
    return (_chosen.get() or os.environ.get(VARIABLE, "").lower()) == Words.OWL


def worded(text: str) -> str:
    """Text that may hold the user's names, in the chosen words."""
    return text if isinstance(text, UsersText) else _replaced(text, _is_ours)


def own_words(text: str) -> str:
    """Text that holds nothing of the user's, such as a line of help or the kind of a name, in the chosen words."""
    return _replaced(text, lambda _match: True)


def heading(text: str) -> str:
    """As `worded`, for a title that may be a plural alone."""
    return own_words(text) if _HEADING.fullmatch(text) and not isinstance(text, UsersText) else worded(text)


def _replaced(text: str, is_ours: Callable[[re.Match[str]], bool]) -> str:
    def replacement(match: re.Match[str]) -> str:
        if not match["word"] or not is_ours(match):
            return match[0]
        written, article = match["word"], match["article"] or ""
        word = _IN_OWL[_SPELLINGS[written]]
        if written not in _IN_OWL or (written.isupper() and match.start("word") == 0):
            word = word[0].upper() + word[1:]
        return (article and article[0] + ("n " if word[0] in "aeiou" else " ")) + word

    return _scanner(_typed.get()).sub(replacement, text) if _ANY_WORD.search(text) and speaks_owl() else text


@lru_cache(maxsize=4)
def _scanner(typed: tuple[str, ...]) -> re.Pattern[str]:
    return re.compile("|".join([*map(re.escape, typed), _QUOTED, _WORD]))


def _is_ours(match: re.Match[str]) -> bool:
    word, before, after = _in_context(match)
    known = _catalogue(len(sys.modules))
    if (count := _COUNT.search(before)) and match["word"].islower():
        is_noun = not count["adjective"] or (count["adjective"], "") in known.get(_SINGULAR.get(word, word), ())
        if is_noun and (count["number"] == "1") == (word not in _SINGULAR):
            return True
    return any(before.endswith(start) and after.startswith(end) for start, end in known.get(word, ()))


def _in_context(match: re.Match[str]) -> tuple[str, str, str]:
    """The word, and what stands before and after it."""
    word, (start, end) = _SPELLINGS[match["word"]], match.span("word")
    return word, match.string[:start].lower(), match.string[end:].lower()


@lru_cache(maxsize=1)
def _catalogue(_modules_loaded: int) -> dict[str, set[tuple[str, str]]]:
    """By word, what stands before and after it in our constants. Only a loaded module can have said anything."""
    contexts = defaultdict(set)
    for module in [name for name in [*sys.modules] if name.startswith("lode_rdf.") and name != __name__]:
        for word, before, after in _uses(module):
            contexts[word].add((before, after))
    return contexts


@cache
def _uses(module: str) -> list[tuple[str, str, str]]:
    get_code = getattr(sys.modules[module].__loader__, "get_code", lambda _name: None)
    # The ends of a long docstring's lines would make phrases by chance.
    texts = (text for text in _constants(get_code(module)) if _ANY_WORD.search(text) and text.rstrip(" ")[-1] != "\n")
    phrases = (phrase.strip(" .,;:") for text in texts for phrase in _BREAK.split(text))
    # A word alone is as likely to be a name, so it is no phrase.
    sentences = (phrase for phrase in phrases if re.search(r"\w'? \w", phrase))
    return [_in_context(match) for phrase in sentences for match in _scanner(()).finditer(phrase) if match["word"]]


def _constants(constant: object) -> Iterator[str]:
    if isinstance(constant, str):
        yield constant
    elif isinstance(constant, CodeType | tuple | frozenset):
        for each in constant.co_consts if isinstance(constant, CodeType) else constant:
            yield from _constants(each)
