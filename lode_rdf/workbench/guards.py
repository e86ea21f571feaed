"""Who may talk to the server, and what a browser may do with its replies."""

import secrets
from email.message import Message
from http import HTTPStatus
from urllib.parse import parse_qs

LOOPBACK = "127.0.0.1"
MOST_BYTES = 32_000_000  # of one request


class RefusalError(Exception):
    def __init__(self, status: HTTPStatus, reason: str) -> None:
        super().__init__(reason)
        self.status = status


class Guard:
    """The token is in each address and in no cookie, since a browser sends cookies to every port of a host."""

    def __init__(self, port: int) -> None:
        self.token = secrets.token_urlsafe(24)
        self._hosts = {f"{name}:{port}".removesuffix(":80") for name in (LOOPBACK, "localhost")}

    def admit(self, target: str, headers: Message) -> None:
        """Another site can point its own name at this computer, or post to it; `Host` and `Origin` give that away."""
        hosts = headers.get_all("Host", [])
        if len(hosts) != 1 or hosts[0] not in self._hosts:
            raise RefusalError(HTTPStatus.FORBIDDEN, "This server answers only under its own address.")
        if any(origin != f"http://{hosts[0]}" for origin in headers.get_all("Origin", [])):
            raise RefusalError(HTTPStatus.FORBIDDEN, "This server answers only its own page.")
        [token, *_] = parse_qs(target.partition("?")[2]).get("token", [""])
        if not secrets.compare_digest(token.encode(errors="replace"), self.token.encode()):
            raise RefusalError(
                HTTPStatus.FORBIDDEN, "Open the whole address that lode serve printed. It changes at each start."
            )


def body_length(headers: Message) -> int:
    length = headers.get("Content-Length", "")
    if not (length.isascii() and length.isdecimal()) or "Transfer-Encoding" in headers:
        raise RefusalError(HTTPStatus.LENGTH_REQUIRED, "A request must say how long it is.")
    if len(length) > len(str(MOST_BYTES)) or int(length) > MOST_BYTES:
        raise RefusalError(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, f"A request holds at most {MOST_BYTES:,} bytes.")
    return int(length)


def safety_headers(nonce: str) -> dict[str, str]:
    """The editor adds a style sheet of its own, under the nonce."""
    policy = (
        f"default-src 'none'; script-src 'self'; style-src 'self' 'nonce-{nonce}'; img-src data:; connect-src 'self'; "
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    )
    return {
        "Content-Security-Policy": policy,
        "Cache-Control": "no-store",
        "Cross-Origin-Opener-Policy": "same-origin",
        "Cross-Origin-Resource-Policy": "same-origin",
        "Referrer-Policy": "same-origin",
        "X-Content-Type-Options": "nosniff",
    }
