import gzip
import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from rdf_shorthand import EX, PREFIXES, shown

from lode_rdf import limited
from lode_rdf.errors import InputError, LimitError
from lode_rdf.formats import loading
from lode_rdf.formats.import_options import ImportOptions

HTML = {"Content-Type": "text/html"}
CONTEXT = json.dumps({"@context": {"@vocab": EX, "@base": "urn:x:ignored/"}}).encode()
PART = f"{PREFIXES}:a a :A .".encode()


@pytest.fixture
def serve(monkeypatch):
    """Serves a body and headers under each path, and gives the address of `/start`."""
    pages = {}

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            body, headers = pages.get(self.path, (b"", {}))
            self.send_response(404 if self.path not in pages else 302 if "Location" in headers else 200)
            for key, value in headers.items():
                self.send_header(key, value)
            self.end_headers()
            self.wfile.write(body)

    def with_pages(given):
        pages.update(given)
        return f"http://127.0.0.1:{server.server_port}/start"

    monkeypatch.setenv("no_proxy", "*")
    server = HTTPServer(("127.0.0.1", 0), Handler)
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    yield with_pages
    server.shutdown()
    server.server_close()


def etypes_under(context):
    text = json.dumps({"@context": context, "@id": EX + "a", "@type": "A"})
    return [
        name.iri for name in loading.parse(text, imports=ImportOptions(fetch=True), warn=pytest.fail).own.schema_names()
    ]


def imported_from(address):
    return shown(
        loading.parse(f"@import <{address}>", imports=ImportOptions(fetch=True), warn=pytest.fail).imported.logical()
    )


def linking_to(target):
    others = '<a,b>; rel=next; title="x, <y>", <n.xml>; rel=alternate'
    links = f'{others}, <{target}>; type="application/ld+json"; REL=alternate'
    return b"<html></html>", HTML | {"Link": links}


@pytest.mark.parametrize(
    "page",
    [
        (CONTEXT, {}),
        (b'{"@context": "real"}', {}),
        (gzip.compress(CONTEXT), {}),
        (gzip.compress(CONTEXT), {"Content-Encoding": "gzip"}),
        (gzip.compress(gzip.compress(CONTEXT)), {"Content-Encoding": "gzip"}),
        linking_to("real"),
        (CONTEXT, linking_to("absent")[1] | {"Content-Type": "application/json; charset=utf-8"}),
    ],
)
def test_a_context_is_found_behind_redirects_gzip_and_links(serve, page):
    pages = {"/start": (b"", {"Location": "/v2/moved"}), "/v2/moved": page, "/v2/real": (CONTEXT, {})}
    assert etypes_under(serve(pages)) == [EX + "A"]


@pytest.mark.parametrize(
    "page",
    [
        (gzip.compress(PART), {"Content-Encoding": "gzip"}),
        linking_to("part.json"),
        (PREFIXES.encode() + b"<> a owl:Ontology ; owl:imports <part> .", {}),
        (
            PREFIXES.encode() + b"@prefix here: <#> . here:o a owl:Ontology ; owl:imports <part> .",
            {},
        ),
        (b"Ontology(<urn:x:o> Import(<part>))", {}),
        (b"Ontology: <urn:x:o> Import: <part>", {}),
        (b'<Ontology xmlns="http://www.w3.org/2002/07/owl#"><Import>part</Import></Ontology>', {}),
        (b"@import <part>", {}),
    ],
)
def test_an_import_is_found_behind_redirects_gzip_and_links(serve, page):
    pages = {
        "/start": (b"", {"Location": "/v2/moved"}),
        "/v2/moved": page,
        "/v2/part": (PART, {}),
        "/v2/part.json": (json.dumps({"@id": EX + "a", "@type": EX + "A"}).encode(), {}),
    }
    assert imported_from(serve(pages)) == ["A(a)"]


@pytest.mark.parametrize(("target", "cause"), [("start", "no end"), ("file:context.json", "only http")])
def test_links_lead_neither_in_a_circle_nor_to_the_disk(serve, target, cause):
    with pytest.raises(InputError, match=cause):
        etypes_under(serve({"/start": linking_to("other"), "/other": linking_to(target)}))


@pytest.mark.parametrize("read", [etypes_under, imported_from])
def test_unpacking_is_bounded(serve, read):
    address = serve({"/start": (gzip.compress(b" " * 10_000), {"Content-Encoding": "gzip"})})
    with limited(unpacked=1000), pytest.raises(LimitError):
        read(address)
