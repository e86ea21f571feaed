"""The HTTP server. A POST is answered by lines of JSON, and its work lasts only as long as its connection is open."""

import json
import os
import secrets
import select
import socketserver
import sys
from base64 import b64decode
from collections.abc import Generator
from contextlib import closing, suppress
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from typing import Any

from lode_rdf.errors import LodeError
from lode_rdf.services.drafts import Draft
from lode_rdf.workbench import guards, page
from lode_rdf.workbench.files import Files
from lode_rdf.workbench.guards import LOOPBACK, Guard, RefusalError
from lode_rdf.workbench.messages import Event, Request, Settings, failure
from lode_rdf.workbench.workers import Workers

# A browser keeps unsaved text by port, so a restart should come back to the same one.
_USUAL_PORTS = range(8417, 8437)


class Server(socketserver.ThreadingTCPServer):
    daemon_threads = True
    allow_reuse_address = os.name == "posix"  # on Windows it would let another program take the port
    request_queue_size = 64

    def __init__(self, files: Files, settings: Settings, port: int | None = None) -> None:
        super().__init__((LOOPBACK, 0), _Handler, bind_and_activate=False)
        self._listen(port)
        self.files, self.settings, self.guard = files, settings, Guard(self.server_address[1])
        self.url = f"http://{LOOPBACK}:{self.server_address[1]}/?token={self.guard.token}"
        self.workers = Workers(settings)

    def server_close(self) -> None:
        super().server_close()
        self.workers.stop()

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(error := sys.exception(), OSError):  # a browser may hang up at any time
            print(f"error: this is a bug in lode ({error!r})", file=sys.stderr)

    def _listen(self, port: int | None) -> None:
        for candidate in [*_USUAL_PORTS, 0] if port is None else [port]:
            self.server_address = LOOPBACK, candidate
            try:
                self.server_bind()
                return self.server_activate()
            except OSError as error:
                cause = error.strerror
        self.socket.close()
        raise LodeError(f"cannot listen on port {candidate}: {cause}; choose another with --port")


class _Handler(BaseHTTPRequestHandler):
    server: Server
    timeout = 30  # seconds of silence while a request is read
    disable_nagle_algorithm = True

    def parse_request(self) -> bool:
        """Every method and every path comes through here."""
        if not super().parse_request():
            return False
        try:
            self.server.guard.admit(self.path, self.headers)
        except RefusalError as refusal:
            self._refuse(refusal)
            return False
        return True

    def do_GET(self) -> None:
        server, nonce = self.server, secrets.token_urlsafe()
        with server.settings.applied():
            found = page.resource(self.path.partition("?")[0], server.files, server.guard.token, nonce)
        if found is None:
            return self._refuse(RefusalError(HTTPStatus.NOT_FOUND, "There is no such page."))
        self._begin(HTTPStatus.OK, found[0], nonce)
        self.wfile.write(found[1].encode())
        return None

    def do_POST(self) -> None:
        try:
            request, body = self._read()
        except RefusalError as refusal:
            return self._refuse(refusal)
        self._begin(HTTPStatus.OK, "application/x-ndjson")
        with self.server.settings.applied(), closing(self._events(request, body)) as events:
            for event in events:
                self.wfile.write(json.dumps(event).encode() + b"\n")
        return None

    def log_message(self, format: str, *args: Any) -> None:
        """Nothing, since each address holds the token."""

    def _events(self, request: Request, body: dict[str, Any]) -> Generator[Event, None, None]:
        try:
            if request.job == "save":
                version, accepted = body.get("version", ""), body.get("accepted", [])
                yield self.server.files.save(request.drafts, request.argument, version, accepted)
            else:
                yield from self.server.workers.run(request, self._is_connected)
        except Exception as error:
            yield failure(error)
        yield {"done": True}

    def _read(self) -> tuple[Request, dict[str, Any]]:
        data = self.rfile.read(guards.body_length(self.headers))
        with suppress(ValueError, TypeError, LookupError, AttributeError, RecursionError):
            body = json.loads(data)
            drafts = tuple(map(self._draft, body.get("sheets", [])))
            uploads = tuple((_text(each["name"]), b64decode(each["data"])) for each in body.get("uploads", []))
            if (drafts or uploads) and len({draft.name for draft in drafts}) == len(drafts):
                job, argument = self.path.partition("?")[0][1:], _text(body.get("argument", ""))
                return Request(job, drafts, argument, uploads, bool(body.get("whole"))), body
        raise RefusalError(HTTPStatus.BAD_REQUEST, "That is not a request of the workbench's page.")

    def _draft(self, sheet: dict[str, Any]) -> Draft:
        return Draft(_text(sheet["name"]), _text(sheet["text"]), path=self.server.files.by_id.get(sheet.get("id", "")))

    def _is_connected(self) -> bool:
        """After its request a browser sends nothing but the end of the connection."""
        return not select.select([self.connection], [], [], 0)[0]

    def _refuse(self, refusal: RefusalError) -> None:
        self._begin(refusal.status, "text/plain")
        self.wfile.write(f"{refusal}\n".encode())

    def _begin(self, status: HTTPStatus, media_type: str, nonce: str = "") -> None:
        self.send_response_only(status)
        self.send_header("Content-Type", f"{media_type}; charset=utf-8")
        for name, value in guards.safety_headers(nonce or secrets.token_urlsafe()).items():
            self.send_header(name, value)
        self.end_headers()


def _text(value: object) -> str:
    if not isinstance(value, str):
        raise TypeError(value)
    return value
