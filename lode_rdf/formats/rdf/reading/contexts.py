"""Makes a JSON-LD text self-contained, and safe to hand to the parser."""

import json
import re
from collections import Counter
from collections.abc import Callable
from itertools import accumulate
from typing import Any

from lode_rdf.errors import InputError, Source, Warn
from lode_rdf.formats.decoding import line_at
from lode_rdf.formats.iris import resolve
from lode_rdf.limits import Limit
from lode_rdf.support.folding import per_file
from lode_rdf.support.wording import some_of

Download = Callable[[str], tuple[str, str]]  # gives the text, and the address that it came from in the end

_NOT_A_BRACKET = re.compile(r'(?:[^"\[\]{}]++|"(?:[^"\\]++|\\.)*+"?)++', re.DOTALL)
_MAY_REFER = re.compile(r'"@(?:context|import)"\s*:\s*["\[]')
_LEADING_CONTEXT = re.compile(r'[\s\[]*\{\s*"@context"\s*:\s*')
_PREFIX = re.compile(r"\w[\w.-]*")
_NAMESPACE_ENDS = tuple(":/?#_-=")
_BRACKETS_PER_LEVEL = 2  # an object inside an array
_MOST_CONTEXTS = 100


def self_contained(text: str, file: str | None, base: str | None, download: Download | None, warn: Warn) -> str:
    """The text with each remote context written into it. With no way to download, one is an error."""
    _check_nesting(text, file)
    if not _MAY_REFER.search(text):
        return text
    inliner = _Inliner(file, download)
    repeated: list[str] = []

    def as_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(result := dict(pairs)) < len(pairs):
            repeated.extend(key for key, uses in Counter(key for key, _ in pairs).items() if uses > 1)
        return result

    document = inliner.document(parsed(text, file, as_object), base or "")
    if not inliner.uses:
        return text
    if repeated:
        warn(per_file(file, "of a key that stands twice in one object, only the last was read: {}", some_of(repeated)))
    return json.dumps(document)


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
            text, final = self._download(address)
            _check_nesting(text, address)
            if not isinstance(remote := parsed(text, address), dict) or "@context" not in remote:
                raise InputError("this is not a JSON-LD context", Source(address))
            self._open.append(address)
            self._contexts[address] = [*map(_without_base, self._context(remote["@context"], final))]
            self._open.pop()
        Limit.UNFOLDED.check(self.uses + len(self._contexts[address]), self._file)
        return self._contexts[address]


def _without_base(context: Any) -> Any:
    """JSON-LD lets no remote context set the base of the document."""
    return {key: item for key, item in context.items() if key != "@base"} if isinstance(context, dict) else context


def _check_nesting(text: str, file: str | None) -> None:
    depth = max(accumulate(1 if bracket in "[{" else -1 for bracket in _NOT_A_BRACKET.sub("", text)), default=0)
    Limit.NESTING.check(depth // _BRACKETS_PER_LEVEL, file)


def parsed(text: str, file: str | None, hook: Callable[[list[tuple[str, Any]]], Any] | None = None) -> Any:
    try:
        return json.loads(text, object_pairs_hook=hook)
    except json.JSONDecodeError as error:
        line, start = line_at(text, error.pos), max(text.rfind(end, 0, error.pos) for end in "\r\n")
        raise InputError(f"this is not valid JSON: {error.msg}", Source(file, line, error.pos - start)) from None
    except ValueError:
        raise InputError("a number has too many digits", Source(file)) from None
