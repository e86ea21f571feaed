"""Resolves relative IRIs, and percent-encodes what no IRI may hold, for readers and writers alike."""

import re
from collections.abc import Iterable, Sequence
from ipaddress import IPv6Address
from itertools import filterfalse
from urllib.parse import quote, urljoin

from lode_rdf.errors import InputError, LodeError, Source, Warn
from lode_rdf.formats import language_tags
from lode_rdf.logic.names import DEFAULT_NAMESPACE, Dtype, Value
from lode_rdf.support.folding import per_file
from lode_rdf.support.wording import some_of

SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:")
_PLAIN = r"!$&-;=?-Z_a-z~"  # the ASCII characters that may stand for themselves in a path, query or fragment
_ORDINARY = rf"(?:[{_PLAIN}]++|%[0-9A-Fa-f]{{2}})*+"
# Nearly every IRI has this form, which needs no closer look.
_USUAL = re.compile(rf"{SCHEME.pattern}(?://[A-Za-z0-9.-]*+(?::[0-9]*+)?(?![^/?#])|(?!//)){_ORDINARY}(?:#{_ORDINARY})?")
_AUTHORITY = r"//(?:([^/?#]*)@)?([^/?#]*?)(:[0-9]*+)?(?![^/?#])"
_PARTS = re.compile(rf"({SCHEME.pattern})?(?:{_AUTHORITY})?([^?#]*)([^#]*)#?(.*)", re.DOTALL)
_SUSPECT = re.compile(rf"%(?![0-9A-Fa-f]{{2}})|[^%{_PLAIN}]")
_NOT_CHARACTERS = (range(0xD800, 0xE000), range(0xFDD0, 0xFDF0), range(0xFFF0, 0x10000), range(0xE0000, 0xE1000))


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


def mended(iri: str) -> str:
    """With each character percent-encoded that RFC 3987 does not allow where it stands."""
    if _USUAL.fullmatch(iri) or not (parts := _PARTS.fullmatch(iri)):
        return iri
    scheme, user, host, port, path, query, fragment = parts.groups()
    authority = ""
    if host is not None:
        login = "" if user is None else _encoded(user).replace("@", "%40") + "@"
        authority = f"//{login}{host if _is_ip_literal(host) else _encoded(host).replace(':', '%3A')}{port or ''}"
    end = "#" + _encoded(fragment) if "#" in iri else ""
    return f"{scheme or ''}{authority}{_encoded(path)}{_encoded(query, in_query=True)}{end}"


def is_sound(iri: str) -> bool:
    return bool(SCHEME.match(iri)) and mended(iri) == iri


def _percent_encoded(file: str | None, iris: Iterable[str]) -> str:
    listed = some_of((f"<{each}>" for each in iris), 3)
    return per_file(file, "characters that no IRI may hold there were percent-encoded: {}", listed)


class IriEncoder:
    """For a writer of RDF: percent-encodes what no IRI may hold, and says so once at the end."""

    def __init__(self) -> None:
        self._changed: set[str] = set()

    def __call__(self, iri: str) -> str:
        if (sound := mended(iri)) != iri:
            self._changed.add(sound)
        return sound

    def report(self, warn: Warn) -> None:
        if self._changed:
            warn(_percent_encoded(None, sorted(self._changed)))


class Repairs:
    """The changes to the terms of one file."""

    def __init__(self, file: str | None, base: str | None, prefixes: dict[str, str]) -> None:
        self._file = file
        self._has_base = base is not None
        # The file's place on the disk never serves as its base.
        self._base = base or (own if is_sound(own := prefixes.get("", "")) else DEFAULT_NAMESPACE)
        self._relative: list[str] = []
        self._mended: list[str] = []
        self.prefixes = {key: mended(resolve(self._base, iri)) for key, iri in sorted(prefixes.items())}

    def are_needed(self, terms: Sequence[object]) -> bool:
        values = [term for term in terms if type(term) is Value]
        iris = [term for term in terms if type(term) is str] + [*{value.dtype.iri for value in values}]
        languages = {value.language for value in values} - {""}
        unusual = filterfalse(_USUAL.fullmatch, iris)
        return not (all(map(is_sound, unusual)) and all(map(language_tags.is_sound, languages)))

    def apply(self, term: str | Value) -> str | Value:
        if isinstance(term, str):
            return self.iri(term)
        try:
            return Value(term.text, Dtype(self.iri(term.dtype.iri)), language_tags.mended(term.language))
        except LodeError as error:
            raise InputError(str(error), Source(self._file)) from None

    def report(self, warn: Warn) -> None:
        if self._relative and not self._has_base:
            listed, base = some_of((f"<{mended(each)}>" for each in self._relative), 3), self._base.partition("#")[0]
            warn(per_file(self._file, "there is no base for relative IRIs ({}), so <{}> was used", listed, base))
        if self._mended:
            warn(_percent_encoded(self._file, self._mended))

    def iri(self, written: str) -> str:
        if not SCHEME.match(written):
            self._relative.append(written)
        if (iri := mended(resolved := resolve(self._base, written))) != resolved:
            self._mended.append(iri)
        return iri


def _encoded(part: str, *, in_query: bool = False) -> str:
    def spelled(match: re.Match[str]) -> str:
        return match[0] if _is_allowed(ord(match[0]), in_query) else quote(match[0], errors="surrogatepass")

    return _SUSPECT.sub(spelled, part)


def _is_allowed(code: int, in_query: bool) -> bool:
    """Whether it is a `ucschar` of RFC 3987 or, in a query, an `iprivate`."""
    if code < 0xA0 or code & 0xFFFF > 0xFFFD or any(code in gap for gap in _NOT_CHARACTERS):
        return False
    return in_query or not (0xE000 <= code < 0xF900 or code >= 0xF0000)


def _is_ip_literal(host: str) -> bool:
    try:
        return host.startswith("[") and host.endswith("]") and "%" not in host and bool(IPv6Address(host[1:-1]))
    except ValueError:
        return False
