import base64
import http.client
import json
import threading
from contextlib import ExitStack, closing

import pytest

from lode_rdf.workbench import server as serving
from lode_rdf.workbench.files import Files
from lode_rdf.workbench.messages import Settings
from lode_rdf.workbench.workers import Workers


class Client:
    """Talks to a server of the test's own, as its page does."""

    def __init__(self, server):
        self.server, self.url = server, server.url
        self.port, self.token = server.server_address[1], server.guard.token

    def send(self, method, target, body=None, headers=()):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=180)
        with closing(connection):
            connection.request(method, target, body, dict(headers))
            response = connection.getresponse()
            return response.status, response.headers, response.read().decode()

    def sheets(self):
        return json.loads(self.send("GET", f"/start?token={self.token}")[2])["sheets"]

    def post(self, job, sheets=(), argument="", **rest):
        body = json.dumps({"sheets": sheets, "argument": argument, **rest})
        *events, end = map(json.loads, self.send("POST", f"/{job}?token={self.token}", body)[2].splitlines())
        assert end == {"done": True}
        return events

    def drop(self, files):
        uploads = [{"name": name, "data": base64.b64encode(text.encode()).decode()} for name, text in files.items()]
        return self.post("open", uploads=uploads)[0]


@pytest.fixture(scope="session")
def warm_workers():
    """Shared by the servers, which saves each test the start of Java."""
    workers = Workers(Settings())
    stop, workers.stop = workers.stop, lambda: None
    yield workers
    stop()


@pytest.fixture
def serve(tmp_path, monkeypatch, warm_workers):
    """Starts a server on files with these texts."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(serving, "Workers", lambda _settings: warm_workers)

    def start(texts=(), port=0):
        for name, text in dict(texts).items():
            if text is not None:
                (tmp_path / name).write_text(text, encoding="utf-8")
        server = stack.enter_context(serving.Server(Files([*dict(texts)]), Settings(), port))
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        stack.callback(server.shutdown)
        return Client(server)

    with ExitStack() as stack:
        yield start
