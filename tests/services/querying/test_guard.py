"""SERVICE and updates are refused. Every address here is that of a server which the test itself runs."""

from contextlib import suppress
from http.server import BaseHTTPRequestHandler, HTTPServer
from random import Random
from threading import Thread

import pyoxigraph
import pytest

import lode_rdf as lode


class Endpoint(BaseHTTPRequestHandler):
    def do_POST(self):
        self.server.requests += 1
        self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.send_response(200)
        self.send_header("Content-Type", "application/sparql-results+json")
        self.send_header("Content-Length", len(body := b'{"head": {"vars": []}, "results": {"bindings": [{}]}}'))
        self.end_headers()
        self.wfile.write(body)

    do_GET = do_POST  # noqa: N815

    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def server():
    with HTTPServer(("127.0.0.1", 0), Endpoint) as running:
        running.home = f"http://127.0.0.1:{running.server_port}/"
        Thread(target=running.serve_forever, daemon=True).start()
        yield running
        running.shutdown()


@pytest.fixture
def kb(server):
    server.requests = 0
    home = server.home
    yield lode.parse(
        f'@prefix : <{home}> .\n@prefix service: <{home}> .\n:a :p true, 1, "SERVICE <x> {{}}" ; :service :a .'
    )
    assert server.requests == 0


def calls_out(text, server):
    """What pyoxigraph does with it when nothing stands in between. None if it is not a query."""
    store, home = pyoxigraph.Store(), server.home
    store.load(f"<{home}a> <{home}p> true, 1, <{home}a> .", pyoxigraph.RdfFormat.TURTLE)
    try:
        with suppress(RuntimeError, OSError):
            list(store.query(text, prefixes={"": home, "service": home}, base_iri=home))
    except SyntaxError:
        return None
    requests, server.requests = server.requests, 0
    return requests > 0


@pytest.mark.parametrize(
    "body",
    [
        "SERVICE <HOME> {}",
        "sErViCe silent :x { ?s ?p ?o }",
        "SERVICE# a comment\n<HOME># another\n{}",
        "SERVICESILENT<HOME>{}",
        "SERVICE:x{}",
        "service:x {}",
        "SERVICE <> {}",
        ":a :p 1SERVICE <HOME> {}",
        ":a :p trueSERVICE <HOME> {}",
        ":a :p ?o.SERVICE <HOME> {}",
        ":a :p ?o ; service:x {}",
        "FILTER(1<2)SERVICE:x#>\n{}",
        "BIND('#' AS ?c) SERVICE <HOME> {}",
        "BIND('''a'b''' AS ?c) SERVICE <HOME> {} BIND('''c'd''' AS ?d)",
        "# a comment\rSERVICE <HOME> {}",
        "{ { SELECT * { OPTIONAL { SERVICE <HOME> {} } } } UNION {} }",
        "FILTER EXISTS { SERVICE <HOME> {} }",
    ],
)
def test_service_is_refused_however_it_is_spelled(kb, server, body):
    text = f"SELECT * {{ {body.replace('HOME', server.home)} }}"
    assert calls_out(text, server)
    with pytest.raises(lode.InputError, match="SERVICE is refused"):
        kb.query(text, told=True)


@pytest.mark.parametrize("word", [r"\u0053ERVICE", r"ser\U00000076ice", r"SER\u0056IC\u0045"])
def test_service_in_escapes_is_refused(kb, word):
    with pytest.raises(lode.InputError, match="SERVICE is refused"):
        kb.query(f"ASK {{ {word} :x {{}} }}", told=True)


def test_a_prefix_that_is_spelled_like_the_copy_hides_nothing(kb, server):
    prologue = " ".join(f"PREFIX trueser{letter}ice: <{server.home}>" for letter in "abcdefghijklmnopqrstuwxyz")
    text = prologue + " SELECT * { :a :p trueservice:x {} }"
    assert calls_out(text, server)
    with pytest.raises(lode.InputError, match="SERVICE is refused"):
        kb.query(text, told=True)


@pytest.mark.parametrize(
    "text",
    [
        'ASK { :a :p "SERVICE <x> {}" }',
        "ASK { :a :service :a {} }",
        "ASK { service:a <service> ?service . BIND(1 AS ?SERVICE) BIND(2 AS ?serVice) BIND(3 AS ?seraice) }",
        "# SERVICE <x> {}\nASK { ?load :p ?insert FILTER(?insert != 'DELETE'@service) }",
        "PREFIX load: <urn:load> PREFIX SERVICE: <urn:service> ASK { FILTER(load:x != SERVICE:x) }",
        r'ASK { :a :p "SER\u0056ICE <x> {}" }',
    ],
)
def test_the_word_alone_is_not_refused(kb, text):
    assert kb.query(text, told=True) is True


@pytest.mark.parametrize(
    "text",
    [
        "LOAD <HOME>",
        "# first\nPREFIX a: <HOME> # then\n load silent a:x",
        r"\u004cOAD <HOME>",
        "INSERT DATA { :a :p 2 }",
        "BASE <HOME> delete where { ?s ?p ?o }",
        "WITH :g DELETE { ?s ?p ?o } WHERE { SERVICE <HOME> {} }",
        *("CLEAR ALL", "DROP ALL", "CREATE GRAPH :g", "COPY :g TO :h", "MOVE :g TO :h", "ADD :g TO :h"),
    ],
)
def test_updates_are_refused(kb, server, text):
    with pytest.raises(lode.InputError, match="is refused: a query changes nothing"):
        kb.query(text.replace("HOME", server.home), told=True)


def test_an_update_cannot_follow_a_query(kb, server):
    with pytest.raises(lode.InputError):
        kb.query(f"ASK {{}} ; LOAD <{server.home}>", told=True)


def test_from_downloads_nothing(kb, server):
    assert kb.query(f"SELECT * FROM <{server.home}> {{ ?s ?p ?o }}", told=True) == []
    assert "FROM downloads nothing" in kb.warnings[-1]


@pytest.mark.oracle(seeds=2)
def test_just_the_queries_that_would_call_out_are_refused(kb, server, seed):
    random, seen = Random(seed), set()
    pieces = [
        "SERVICE",
        "service",
        "service:x",
        ":x",
        "<service>",
        "{}",
        "{}",
        " ",
        "\n",
        "#",
        "'",
        ".",
        ":a :p true",
        ":a :p ",
        "FILTER(1<2)",
        ">",
        "SILENT",
        "SERVICE:x{}",
        "?service",
        ";",
    ]
    for _ in range(800):
        text = f"SELECT * {{ {''.join(random.choices(pieces, k=random.randint(1, 5)))}\n}}"
        if (is_remote := calls_out(text, server)) is None:
            continue
        try:
            kb.query(text, told=True)
        except lode.InputError:
            # With no solution before it, or a variable for an address, the clause is there but calls nobody.
            assert is_remote or "{}" in text, text
        else:
            assert not is_remote, text
        assert server.requests == 0, text
        seen.add(is_remote)
    assert seen == {True, False}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("SELECT * {\n ?s foo:p ?o }", "line 2, column 5: there is no prefix foo:"),
        ("SELECT * { ?s ?p }", "line 1, .*not valid SPARQL"),
        ("SELECT ?o { ?s ?p ?o } GROUP BY ?s", "the SELECT contains a variable that is unbound"),
        ("SELECT * { BIND(:f(1) AS ?x) }", "cannot be run: the custom function"),
        ("SELECT * { BIND(<<(:a :p 1)>> AS ?x) }", "triple term"),
        ("SELCT ?x {}", "SPARQL, or atoms"),
        ("", "SPARQL, or atoms"),
        ("ASK { :a :p '\ud800' }", "surrogate"),
    ],
)
def test_a_faulty_query_gets_a_short_message(kb, text, message):
    with pytest.raises(lode.InputError, match=message):
        kb.query(text, told=True)


def test_a_deep_or_long_query_does_not_overflow_the_stack(kb):
    with pytest.raises(lode.LimitError, match="--max-nesting"):
        kb.query("ASK " + "{" * 100_000 + "}" * 100_000, told=True)
    assert kb.query(f"ASK {{ FILTER({' + '.join(['1'] * 600)} = 600) }}", told=True)
