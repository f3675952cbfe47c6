"""Publishing, to real stores where they are installed."""

import base64
import re
from pathlib import Path

import pytest

import query
from kg.export import Selection
from kg.publish import PublishError, publish
from kg.shelf import Shelf
from query.sparql import run, run_remote
from tests.loopback import free_port, listener, program_listening
from tests.serving import SAMPLE
from tests.small_graph import BASE, small_snapshot

VIRTUOSO_SETTINGS = """
[Database]
DatabaseFile = virtuoso.db
TransactionFile = virtuoso.trx
[Parameters]
ServerPort = 127.0.0.1:{sql_port}
DisableUnixSocket = 1
NumberOfBuffers = 10000
[HTTPServer]
ServerPort = 127.0.0.1:{port}
ServerThreads = 4
"""
EXAMPLES = Path(query.__file__).parent / "examples"
SIZES = f"SELECT ?g (COUNT(*) AS ?n) {{ GRAPH ?g {{ ?s ?p ?o }} FILTER STRSTARTS(STR(?g), '{BASE}') }} GROUP BY ?g"


class OutsideStore:
    def __init__(self, port, graph_path, query_path, credentials=None):
        self.graph_url, self.query_url = (f"http://127.0.0.1:{port}/{path}" for path in (graph_path, query_path))
        self.credentials = credentials

    def take(self, snapshot, **selection):
        return publish(snapshot, self.graph_url, Selection(**selection), credentials=self.credentials)

    def rows(self, text):
        return comparable(run_remote(self.query_url, text))


def comparable(result):
    """Rows in a fixed order. Stores differ in how they spell a number or a truth value."""

    def plain(term):
        value = term and term.value
        value = {"true": "1", "false": "0"}.get(value, value)
        return round(float(value), 4) if value and re.fullmatch(r"-?\d+(\.\d+)?", value) else value

    return sorted((tuple(map(plain, row)) for row in result.rows()), key=str)


@pytest.fixture(scope="module")
def oxigraph(program, tmp_path_factory):
    port = free_port()
    command = [program("oxigraph"), "serve", "--bind", f"127.0.0.1:{port}", "--union-default-graph"]
    with program_listening(command, port, tmp_path_factory.mktemp("oxigraph")):
        yield OutsideStore(port, "store", "query")


@pytest.fixture(scope="module")
def virtuoso(program, tmp_path_factory):
    folder, port = tmp_path_factory.mktemp("virtuoso"), free_port()
    (folder / "virtuoso.ini").write_text(VIRTUOSO_SETTINGS.format(sql_port=free_port(), port=port))
    with program_listening([program("virtuoso-t"), "+foreground", "+configfile", "virtuoso.ini"], port, folder):
        # A database that has just been made has this one account.
        yield OutsideStore(port, "sparql-graph-crud-auth", "sparql", ("dba", "dba"))


@pytest.fixture(params=["oxigraph", "virtuoso"])
def store(request):
    return request.getfixturevalue(request.param)


@pytest.fixture(scope="module")
def sample(tmp_path_factory):
    shelf = Shelf(tmp_path_factory.mktemp("published") / "library")
    assert [report.reason for report in shelf.add(SAMPLE)] == [None, None]
    return shelf.snapshot()


def test_the_store_gets_every_graph(store):
    snapshot = small_snapshot()
    published = store.take(snapshot)
    assert sum(published.graphs.values()) == len(snapshot.store)
    asks = ("ASK { ?s rk:line 7 }", "ASK { ?s rk:line -1 }")
    for text in (SIZES, "SELECT ?s ?text { ?s rk:text ?text }", "CONSTRUCT WHERE { ?s rk:line ?o }", *asks):
        assert store.rows(text) == comparable(run(snapshot, text))


def test_publishing_again_replaces_and_withdraws(store):
    store.take(small_snapshot())
    published = store.take(small_snapshot(without="birch"), text=False)
    assert published.withdrawn == [f"{BASE}book/birch"]
    assert store.rows(SIZES) == [(f"{BASE}book/alder", 9), (f"{BASE}catalogue", 5)]


def test_publishing_one_book_leaves_the_others(store):
    store.take(small_snapshot())
    before = store.rows(SIZES)
    store.take(small_snapshot(), book="alder")
    assert store.rows(SIZES) == before


def test_a_large_graph_goes_in_parts(store, monkeypatch):
    monkeypatch.setattr("kg.publish._TRIPLES_A_REQUEST", 4)
    store.take(small_snapshot())
    assert store.rows(SIZES) == comparable(run(small_snapshot(), SIZES))


def test_the_example_queries_give_the_same_results(store, sample):
    examples = {path.name: path.read_text(encoding="utf-8") for path in EXAMPLES.glob("*.rq")}
    portable = {name: text for name, text in examples.items() if not re.search("rk:(matches|score)", text)}
    assert portable
    store.take(sample)
    differing = [name for name, text in portable.items() if store.rows(text) != comparable(run(sample, text))]
    assert not differing


def test_digest_credentials_that_are_missing_or_wrong(virtuoso):
    with pytest.raises(PublishError, match="needs a user and password"):
        publish(small_snapshot(), virtuoso.graph_url)
    with pytest.raises(PublishError, match="refused the user 'nobody'"):
        publish(small_snapshot(), virtuoso.graph_url, credentials=("nobody", "wrong"))


def test_the_query_address_is_not_a_graph_store(oxigraph):
    with pytest.raises(PublishError, match="Graph Store address"):
        publish(small_snapshot(), oxigraph.query_url)


@pytest.mark.parametrize("in_address", [False, True])
def test_basic_credentials_go_out_only_when_asked_for(in_address):
    def reply(request):
        if request.headers["authorization"] != "Basic " + base64.b64encode(b"me:secret").decode():
            return 401, {"WWW-Authenticate": 'Basic realm="store"'}, b""
        return 404 if request.method == "GET" else 201, {}, b""

    with listener(reply) as mock:
        url, credentials = (
            (mock.url.replace("//", "//me:secret@"), None) if in_address else (mock.url, ("me", "secret"))
        )
        assert len(publish(small_snapshot(), url, credentials=credentials).graphs) == 4
    assert ["authorization" in request.headers for request in mock.requests] == [False] + [True] * 5


def test_a_redirect_is_reported_and_not_followed():
    with listener(lambda _: (307, {"Location": "/elsewhere"}, b"")) as mock:
        with pytest.raises(PublishError, match="moved to /elsewhere"):
            publish(small_snapshot(), mock.url)
        assert len(mock.requests) == 1
