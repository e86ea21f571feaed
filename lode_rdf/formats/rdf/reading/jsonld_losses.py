"""Finds what the JSON-LD algorithms drop without a word, so that a warning can name it."""

import json
import re
from collections import defaultdict
from difflib import get_close_matches
from typing import Any, TypeAlias

from lode_rdf.errors import InputError, Source, Warn
from lode_rdf.formats.decoding import line_at
from lode_rdf.formats.rdf.reading.contexts import parsed
from lode_rdf.formats.rdf.terms import NO_TRIPLE_TERMS
from lode_rdf.support.folding import per_file
from lode_rdf.support.wording import some_of

Terms: TypeAlias = dict[str, dict[str, Any]]  # each with its definition, in the long form

_KEYWORD_FORM = re.compile("@[A-Za-z]+")
_OF_NODES = frozenset(
    {"@context", "@id", "@type", "@graph", "@included", "@index", "@nest", "@reverse"}
    | {"@value", "@language", "@direction", "@list", "@set", "@none"}
)
_OF_CONTEXTS = frozenset(
    {"@base", "@direction", "@import", "@language", "@propagate", "@protected", "@type", "@version", "@vocab"}
)
_KEYWORDS = _OF_NODES | _OF_CONTEXTS | {"@container", "@json", "@prefix"}
_OF_TRIPLE_TERMS = re.compile(r'(?<!\\)"(?:@id"\s*:\s*\{\s*"|@(?:annotation|reifies|triple)"\s*:\s*[\[{])')


def refuse_triple_terms(text: str, file: str | None) -> None:
    """JSON-LD-star spells one as an object where an `@id` belongs, or with keywords that the parser would skip."""
    if found := _OF_TRIPLE_TERMS.search(text):
        raise InputError(NO_TRIPLE_TERMS, Source(file, line_at(text, found.start())))


def report(text: str, file: str | None, warn: Warn) -> None:
    """The text must be JSON that holds its contexts itself."""
    losses = _Losses()
    losses.visit(parsed(text, file), {}, is_linked=False)
    for what, found in losses.found.items():
        warn(per_file(file, f"JSON-LD ignores {what}: {{}}", some_of(found)))


class _Losses:
    def __init__(self) -> None:
        self.found: defaultdict[str, dict[str, None]] = defaultdict(dict)

    def visit(self, item: Any, terms: Terms, *, is_linked: bool = True) -> None:
        if isinstance(item, list):
            for each in item:
                self.visit(each, terms, is_linked=is_linked)
        elif isinstance(item, dict):
            self._object(item, self._extended(terms, item["@context"]) if "@context" in item else terms, is_linked)
        elif item is not None and not is_linked:
            self._unlinked(item)

    def _object(self, item: dict[str, Any], terms: Terms, is_linked: bool) -> None:
        meanings = {key: _meaning(key, terms) for key in item}
        for key in (key for key in item if meanings[key] == "@type"):
            for name in _strings(item[key]):  # a type may bring a context of its own
                if "@context" in terms.get(name, ()):
                    terms = self._extended(terms, terms[name]["@context"])
                    meanings = {key: _meaning(key, terms) for key in item}
        if "@direction" in meanings.values() and "@language" not in meanings.values():
            self.found["the direction of a text that has no language"]["@direction"] = None
        for key, value in item.items():
            meaning, definition = meanings[key], terms.get(key, {})
            if meaning is None:
                self.found["keys that the context maps to null"][key] = None
            elif meaning in ("@value", "@list") and not is_linked:
                self._unlinked(value)
            elif meaning == "@index":
                self.found["the values of @index"][str(value)] = None
            elif meaning not in ("@context", "@value") and definition.get("@type") != "@json":
                self._check(key, _OF_NODES)
                if meaning in ("@id", "@type") or definition.get("@type") in ("@id", "@vocab"):
                    for name in _strings(value):
                        self._check(name, frozenset(["@json"]))
                inner = self._extended(terms, definition["@context"]) if "@context" in definition else terms
                self.visit(value, inner, is_linked=meaning != "@graph")

    def _extended(self, terms: Terms, context: Any) -> Terms:
        terms = dict(terms)
        for part in context if isinstance(context, list) else [context]:
            if not isinstance(part, dict):
                terms.clear()
                continue
            for term, definition in part.items():
                self._check(term, _OF_CONTEXTS)
                if not term.startswith("@"):
                    terms[term] = definition if isinstance(definition, dict) else {"@id": definition}
                    self._check(str(terms[term].get("@id")), _KEYWORDS)
        return terms

    def _check(self, word: str, allowed: frozenset[str]) -> None:
        if word not in allowed and _KEYWORD_FORM.fullmatch(word):
            close = get_close_matches(word.lower(), allowed, n=1, cutoff=0.7)
            advised = f"{word} (did you mean {close[0]}?)" if close else word
            self.found["words that start with @ and are no keyword in their place"][advised] = None

    def _unlinked(self, value: Any) -> None:
        self.found["values that belong to no property"][json.dumps(value, ensure_ascii=False)[:40]] = None


def _meaning(key: str, terms: Terms) -> Any:
    return terms[key].get("@id", key) if key in terms else key


def _strings(value: Any) -> list[str]:
    return [each for each in (value if isinstance(value, list) else [value]) if isinstance(each, str)]
