"""The one place that uses the network. It is reached only when the user asks for it."""

import re
from collections.abc import Iterable
from typing import TYPE_CHECKING
from urllib.parse import quote, urldefrag

from lode_rdf.errors import InputError, Source, Warn
from lode_rdf.formats.decoding import decode, unpacked
from lode_rdf.formats.iris import resolve
from lode_rdf.limits import Limit

if TYPE_CHECKING:
    from email.message import Message

RESERVED = "/:?#[]@!$&'()*+,;="  # the characters that structure an address

_ONTOLOGIES = "application/rdf+xml, text/turtle;q=0.9, application/owl+xml;q=0.8, application/ld+json;q=0.7, */*;q=0.1"
_CONTEXTS = "application/ld+json, application/json;q=0.9"
_JSON_TYPE = re.compile(r"application/json|.*\+json")
_LINK = re.compile(r'<([^<>]*+)>((?:[^,"]++|"(?:[^"\\]|\\.)*+")*+)')
_PARAMETER = re.compile(r';\s*+([\w*-]++)\s*+=\s*+(?:"((?:[^"\\]|\\.)*+)"|([^;\s]*+))')
_MOST_ALTERNATES = 5
_PATIENCE = 30  # seconds of silence
_CHUNK = 1 << 20


class DownloadError(InputError):
    """Nothing came from the address."""


def is_web_address(iri: str) -> bool:
    return iri.lower().startswith(("http://", "https://"))


def download_ontology(address: str, warn: Warn) -> tuple[str, str]:
    """The text, and the address that it came from in the end."""
    data, final = _download(address, _ONTOLOGIES)
    return decode(data, address, warn), final


def download_context(address: str) -> tuple[str, str]:
    """The text, and the address that it came from in the end."""
    data, final = _download(address, _CONTEXTS)
    return unpacked(data, address).decode("utf-8-sig", "replace"), final


def _download(address: str, accepted: str) -> tuple[bytes, str]:
    """A page that is not what was asked for may link to its JSON-LD form, as that of schema.org does."""
    wanted, place = [each.partition(";")[0] for each in accepted.split(", ")], address
    for _ in range(_MOST_ALTERNATES):
        data, final, headers = _response(place, accepted)
        is_wanted = headers.get_content_type() in wanted or _JSON_TYPE.fullmatch(headers.get_content_type())
        alternate = None if is_wanted else _alternate(headers.get_all("Link", ()))
        if alternate is None or (place := resolve(final, alternate)) == final:
            is_packed = "gzip" in headers.get("Content-Encoding", "").lower()
            return unpacked(data, address) if is_packed else data, final
    raise DownloadError("the download failed: its links to an alternate form have no end", Source(address))


def _alternate(link_headers: Iterable[str]) -> str | None:
    for target, text in _LINK.findall(", ".join(link_headers)):
        said = {key.lower(): (quoted or bare).lower() for key, quoted, bare in _PARAMETER.findall(text)}
        if "alternate" in said.get("rel", "").split() and said.get("type", "").startswith("application/ld+json"):
            return str(target)
    return None


def _response(address: str, accepted: str) -> tuple[bytes, str, "Message"]:
    """The body, its address after any redirection, and the headers."""
    from http.client import HTTPException
    from urllib.request import Request, urlopen

    if not is_web_address(address):
        raise DownloadError("only http and https addresses are downloaded", Source(address))
    data = bytearray()
    try:
        request = Request(quote(address, safe="%" + RESERVED), headers={"Accept": accepted, "Accept-Encoding": "gzip"})
        with urlopen(request, timeout=_PATIENCE) as response:
            while chunk := response.read(_CHUNK):
                data += chunk
                Limit.UNPACKED.check(len(data), address)
            if getattr(response, "length", None):
                raise DownloadError("the download was cut short", Source(address))
    except (OSError, HTTPException, ValueError) as error:
        raise DownloadError(f"the download failed: {getattr(error, 'reason', error)}", Source(address)) from None
    return bytes(data), urldefrag(address if response.url == request.full_url else response.url).url, response.headers
