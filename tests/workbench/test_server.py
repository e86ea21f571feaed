"""The guards, tried on a server that the test has started on the loopback address."""

import hashlib
import json
from pathlib import Path

import pytest

from lode_rdf.workbench.guards import MOST_BYTES

ROOT = Path(__file__).parents[2]
ROUTES = [
    *(("GET", path) for path in ("/", "/workbench.js", "/workbench.css", "/start", "/nothing")),
    *(("POST", path) for path in ("/panels", "/ask", "/open", "/save", "/download")),
    *((method, "/") for method in ("HEAD", "OPTIONS", "PUT")),
]


def test_every_route_needs_the_token_the_host_and_the_origin(serve):
    client = serve({"kb.lode": "Secret ⊑ Thing"})
    assert client.server.server_address[0] == "127.0.0.1"
    right = f"?token={client.token}"
    wrong = [(query, {}) for query in ("", "?token=", right[:-1], right + "x", "?token=%C3%A9")]
    wrong += [(right, {"Host": host}) for host in (f"other.example:{client.port}", "127.0.0.1", "")]
    wrong += [(right, {"Origin": origin}) for origin in ("http://other.example", "null", "http://127.0.0.1")]
    for method, path in ROUTES:
        for query, headers in wrong:
            status, _, text = client.send(method, path + query, None, headers)
            assert (status, "Secret" in text, client.token in text) == (403, False, False), (method, path, headers)
    own = {"Host": f"localhost:{client.port}", "Origin": f"http://localhost:{client.port}"}
    assert client.send("GET", "/start" + right, None, own)[0] == 200


def test_the_page_has_a_strict_policy(serve):
    client = serve()
    status, headers, _ = client.send("GET", f"/?token={client.token}")
    policy = headers["Content-Security-Policy"]
    assert status == 200
    assert "default-src 'none'; script-src 'self';" in policy
    assert "frame-ancestors 'none'" in policy
    assert "unsafe" not in policy


def test_no_path_leads_to_a_file(serve):
    client = serve({"kb.lode": "A ⊑ B"})
    for path in "/kb.lode", "/../files.py", "/static/index.html":
        assert client.send("GET", f"{path}?token={client.token}")[0] == 404


@pytest.mark.parametrize(
    ("length", "status"),
    [(MOST_BYTES + 1, 413), ("9" * 5000, 413), (-1, 411), ("x", 411)],
    ids=lambda each: str(each)[:9],
)
def test_a_request_is_measured_before_it_is_read(serve, length, status):
    client = serve()
    assert client.send("POST", f"/panels?token={client.token}", None, {"Content-Length": str(length)})[0] == status


def test_a_malformed_request_is_refused(serve):
    client = serve()
    for body in "", "[]", "{}", '{"sheets": [{"name": 1, "text": ""}]}', '{"sheets": 3}', "[" * 10_000:
        assert client.send("POST", f"/panels?token={client.token}", body)[0] == 400


def test_only_started_files_are_written(serve, tmp_path):
    client = serve({"kb.lode": "A ⊑ B"})
    [sheet] = client.sheets()
    for stray in {"name": "other.lode"}, {"name": "../other.lode"}, {"id": "other.lode"}:
        sent = sheet | {"text": "C ⊑ D"} | stray
        [reply] = client.post("save", [sent], sent["name"], version=sheet["version"])
        assert reply == {"error": "only the files that the workbench was started with can be saved"}
    assert {path.name: path.read_text("utf-8") for path in tmp_path.iterdir()} == {"kb.lode": "A ⊑ B"}


def test_a_dropped_file_reads_no_other(serve, tmp_path):
    (secret := tmp_path / "secret.lode").write_text("Hidden ⊑ Secret", encoding="utf-8")
    dropped = f"""<!DOCTYPE r [<!ENTITY leak SYSTEM "{secret.as_uri()}">]>
    <r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:o="http://www.w3.org/2002/07/owl#">
    <o:Ontology r:about="urn:x"><o:imports r:resource="{secret.as_uri()}"/><o:versionInfo>&leak;</o:versionInfo>
    </o:Ontology></r:RDF>"""
    client = serve()
    sheets = client.drop({str(tmp_path / "dropped.owl"): dropped})["sheets"]
    shown = json.dumps([sheets, client.post("panels", sheets)])
    assert "Hidden" not in shown
    assert "is missing" in shown
    assert "was left out" in shown


def test_files_that_are_dropped_together_import_each_other(serve):
    client = serve()
    sheets = client.drop({"a.lode": "@import <b.lode>\nA(x)", "b.lode": "A ⊑ B"})["sheets"]
    assert ">yes<" in client.post("ask", sheets, "B(x)")[0]["html"]
    assert "missing" not in json.dumps(client.post("panels", sheets))


def test_the_script_is_built_from_its_sources_and_names_no_registry():
    sources = [ROOT / "web" / "package.json", *sorted((ROOT / "web" / "src").iterdir())]
    digest = hashlib.sha256("".join(each.read_text("utf-8") for each in sources).encode()).hexdigest()[:16]
    static = ROOT / "lode_rdf" / "workbench" / "static"
    script = (static / "workbench.js").read_text("utf-8")
    assert digest in script.partition("\n")[0], "run scripts/bundle"
    assert "registry." not in script
    assert "@codemirror/view" in (static / "LICENCES.txt").read_text("utf-8")
