"""Makes a JSON-LD text self-contained, and safe to hand to the parser."""

import json
import re
from collections.abc import Callable
from itertools import accumulate
from typing import Any

from lode_rdf.errors import InputError, Source
from lode_rdf.formats.rdf.reading.iris import resolve
from lode_rdf.limits import Limit

Download = Callable[[str], str]

_NOT_A_BRACKET = re.compile(r'(?:[^"\[\]{}]++|"(?:[^"\\]++|\\.)*+"?)++', re.DOTALL)
_MAY_REFER = re.compile(r'"@(?:context|import)"\s*:\s*["\[]')
_LEADING_CONTEXT = re.compile(r'[\s\[]*\{\s*"@context"\s*:\s*')
_PREFIX = re.compile(r"\w[\w.-]*")
_NAMESPACE_ENDS = tuple(":/?#_-=")
_BRACKETS_PER_LEVEL = 2  # an object inside an array
_MOST_CONTEXTS = 100


def self_contained(text: str, file: str | None, base: str | None, download: Download | None) -> str:
    """The text with each remote context written into it. With no way to download, one is an error."""
    _check_nesting(text, file)
    if not _MAY_REFER.search(text):
        return text
    inliner = _Inliner(file, download)
    document = inliner.document(_parsed(text, file), base or "")
    return json.dumps(document) if inliner.uses else text


def leading_prefixes(text: str) -> dict[str, str]:
    """The prefixes of a context that opens the text, where "" is its vocabulary. The parser forgets these."""
    if not (match := _LEADING_CONTEXT.match(text)):
        return {}
    try:
        context, _ = json.JSONDecoder().raw_decode(text, match.end())
    except ValueError:
        return {}
    return {
        "" if term == "@vocab" else term: iri
        for part in (context if isinstance(context, list) else [context])
        if isinstance(part, dict)
        for term, iri in part.items()
        if isinstance(iri, str) and (term == "@vocab" or (_PREFIX.fullmatch(term) and iri.endswith(_NAMESPACE_ENDS)))
    }


class _Inliner:
    def __init__(self, file: str | None, download: Download | None) -> None:
        self._file, self._download = file, download
        self._contexts: dict[str, list[Any]] = {}
        self._open: list[str] = []
        self.uses = 0

    def document(self, value: Any, base: str) -> Any:
        if isinstance(value, list):
            return [self.document(item, base) for item in value]
        if not isinstance(value, dict) or "@value" in value:
            return value
        return {
            key: self._context(item, base) if key == "@context" else self.document(item, base)
            for key, item in value.items()
        }

    def _context(self, context: Any, base: str) -> list[Any]:
        match context:
            case str():
                return self._remote(resolve(base, context))
            case list():
                return [part for item in context for part in self._context(item, base)]
            case {"@import": str(address), **own}:
                return [*self._remote(resolve(base, address)), self.document(own, base)]
        return [self.document(context, base)]

    def _remote(self, address: str) -> list[Any]:
        if self._download is None:
            cause = f"its JSON-LD context <{address}> is not in the file, and is downloaded only with --fetch-imports"
            raise InputError(cause, Source(self._file))
        self.uses += 1
        if address in self._open or len(self._contexts) + len(self._open) > _MOST_CONTEXTS:
            raise InputError(f"the JSON-LD contexts refer to each other without end: <{address}>", Source(self._file))
        if address not in self._contexts:
            _check_nesting(text := self._download(address), address)
            if not isinstance(remote := _parsed(text, address), dict) or "@context" not in remote:
                raise InputError("this is not a JSON-LD context", Source(address))
            self._open.append(address)
            self._contexts[address] = self._context(remote["@context"], address)
            self._open.pop()
        Limit.UNFOLDED.check(self.uses + len(self._contexts[address]), self._file)
        return self._contexts[address]


def _check_nesting(text: str, file: str | None) -> None:
    depth = max(accumulate(1 if bracket in "[{" else -1 for bracket in _NOT_A_BRACKET.sub("", text)), default=0)
    Limit.NESTING.check(depth // _BRACKETS_PER_LEVEL, file)


def _parsed(text: str, file: str | None) -> Any:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(f"this is not valid JSON: {error.msg}", Source(file, error.lineno, error.colno)) from None
    except ValueError:
        raise InputError("a number has too many digits", Source(file)) from None
