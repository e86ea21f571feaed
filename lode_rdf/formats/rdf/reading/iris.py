"""Resolves relative IRIs, and mends the terms that real files hold but no syntax could write back."""

import re
from collections.abc import Sequence
from urllib.parse import quote, urljoin

from lode_rdf.errors import InputError, Source, Warn
from lode_rdf.logic.names import DEFAULT_NAMESPACE, Dtype, Value
from lode_rdf.wording import about, some_of

SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:")
_FORBIDDEN_CHARACTERS = r'\x00-\x20\x7f-\x9f<>"{}|\\^`'
_FORBIDDEN = re.compile(f"[{_FORBIDDEN_CHARACTERS}]")
_SOUND = re.compile(f"{SCHEME.pattern}[^{_FORBIDDEN_CHARACTERS}]*")
_LANGUAGE = re.compile(r"([A-Za-z]+(--?[A-Za-z0-9]+)*)?")


def resolve(base: str, reference: str) -> str:
    """The IRI that a reference stands for. With no base, a relative one stays as it is."""
    if not base or SCHEME.match(reference):
        return reference
    document = base.partition("#")[0]
    path, mark, fragment = reference.partition("#")
    if not path:
        return document + reference
    scheme = match[0] if (match := SCHEME.match(document)) else ""
    rest = document.removeprefix(scheme)
    try:
        # `urljoin` joins only under the schemes that it knows, and drops an empty fragment.
        joined = urljoin("http:" + rest, path).removeprefix("http:") if rest.startswith("//") else urljoin(rest, path)
    except ValueError:
        joined = rest[: rest.rfind("/") + 1] + path
    return scheme + joined + mark + fragment


class Repairs:
    """The changes to the terms of one file. Its place on the disk never serves as a base."""

    def __init__(self, file: str | None, base: str | None, prefixes: dict[str, str]) -> None:
        self._file = file
        self._has_base = base is not None
        own = prefixes.get("", "")
        self._base = base or (own if _SOUND.fullmatch(own) else DEFAULT_NAMESPACE)
        self._relative: list[str] = []
        self._escaped: list[str] = []
        self.prefixes = {key: _escaped(resolve(self._base, iri)) for key, iri in sorted(prefixes.items())}

    def are_needed(self, terms: Sequence[object]) -> bool:
        values = [term for term in terms if type(term) is Value]
        iris = [term for term in terms if type(term) is str] + [*{value.dtype.iri for value in values}]
        languages = {value.language for value in values}
        return not (all(map(_SOUND.fullmatch, iris)) and all(map(_LANGUAGE.fullmatch, languages)))

    def apply(self, term: str | Value) -> str | Value:
        if isinstance(term, str):
            return self._iri(term)
        if not _LANGUAGE.fullmatch(language := term.language.strip().replace("_", "-")):
            raise InputError(f"{term.language!r} is not a language tag", Source(self._file))
        return Value(term.text, Dtype(self._iri(term.dtype.iri)), language)

    def report(self, warn: Warn) -> None:
        if self._relative and not self._has_base:
            base = self._base.partition("#")[0]
            message = f"there is no base for relative IRIs ({some_of(self._relative, 3)}), so <{base}> was used"
            warn(about(self._file, message))
        if self._escaped:
            message = f"characters that no IRI may hold were percent-encoded: {some_of(self._escaped, 3)}"
            warn(about(self._file, message))

    def _iri(self, written: str) -> str:
        if _SOUND.fullmatch(written):
            return written
        if not SCHEME.match(written):
            self._relative.append(f"<{_escaped(written)}>")
        iri = _escaped(resolved := resolve(self._base, written))
        if iri != resolved:
            self._escaped.append(f"<{iri}>")
        return iri


def _escaped(iri: str) -> str:
    return _FORBIDDEN.sub(lambda match: quote(match[0]), iri)
