"""The one place that uses the network. It is reached only when the user asks for it."""

from lode_rdf.errors import InputError, Source, Warn
from lode_rdf.formats.decoding import decode
from lode_rdf.limits import Limit

_ONTOLOGIES = "application/rdf+xml, text/turtle;q=0.9, application/owl+xml;q=0.8, application/ld+json;q=0.7, */*;q=0.1"
_CONTEXTS = "application/ld+json, application/json;q=0.9"
_PATIENCE = 30  # seconds of silence
_CHUNK = 1 << 20


class DownloadError(InputError):
    """Nothing came from the address."""


def is_web_address(iri: str) -> bool:
    return iri.lower().startswith(("http://", "https://"))


def download_ontology(address: str, warn: Warn) -> tuple[str, str]:
    """The text, and the address that it came from after any redirection."""
    data, base = _download(address, _ONTOLOGIES)
    return decode(data, address, warn), base


def download_context(address: str) -> str:
    return _download(address, _CONTEXTS)[0].decode("utf-8-sig", "replace")


def _download(address: str, accepted: str) -> tuple[bytes, str]:
    from http.client import HTTPException
    from urllib.parse import quote
    from urllib.request import Request, urlopen

    if not is_web_address(address):
        raise DownloadError("only http and https addresses are downloaded", Source(address))
    data = bytearray()
    try:
        request = Request(quote(address, safe="%/:?#[]@!$&'()*+,;="), headers={"Accept": accepted})
        with urlopen(request, timeout=_PATIENCE) as response:
            while chunk := response.read(_CHUNK):
                data += chunk
                Limit.UNPACKED.check(len(data), address)
            if getattr(response, "length", None):
                raise DownloadError("the download was cut short", Source(address))
    except (OSError, HTTPException, ValueError) as error:
        raise DownloadError(f"the download failed: {getattr(error, 'reason', error)}", Source(address)) from None
    return bytes(data), address if response.url == request.full_url else response.url
