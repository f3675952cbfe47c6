"""The twenty query-side cases of the W3C SPARQL 1.1 Protocol suite, by their names there, and the rest of /sparql."""

import json
import subprocess

import pytest
import rdflib
from rdflib.plugins.stores.sparqlstore import SPARQLStore
from SPARQLWrapper import CSV, GET, JSON, JSONLD, POST, POSTDIRECTLY, RDFXML, TURTLE, XML, SPARQLWrapper

from kg.shelf import DEFAULT_BASE
from tests.loopback import listener

SD = rdflib.Namespace("http://www.w3.org/ns/sparql-service-description#")
DIRECT = {"Content-Type": "application/sparql-query"}
UNKNOWN = {"default-graph-uri": f"{DEFAULT_BASE}no-such-graph"}
CATALOGUE = f"{DEFAULT_BASE}catalogue"
BOOKS = "SELECT ?book { ?book a rk:Book }"
BOOKS_GRAPH = "CONSTRUCT WHERE { ?book a rk:Book }"


@pytest.fixture(scope="module")
def books(served):
    """The graph of each book, which is also the book's own IRI."""
    return [f"{served.base}book/{book.id}" for book in served.books]


@pytest.fixture(params=["get", "post"])
def ask(request, server):
    def send(text, **graphs):
        parameters = {f"{kind}-graph-uri": names for kind, names in graphs.items()}
        if request.param == "get":
            return server.query(text, **parameters).json()["boolean"]
        return server.post("/sparql", params=parameters, content=text, headers=DIRECT).json()["boolean"]

    return send


def media_type(response):
    return response.raise_for_status().headers["content-type"].partition(";")[0]


def test_query_get(server):
    assert server.query("ASK {}", **UNKNOWN).json()["boolean"] is True


def test_query_post_form(server):
    assert server.post("/sparql", data={"query": "ASK {}", **UNKNOWN}).json()["boolean"] is True


def test_query_post_direct(server):
    assert server.post("/sparql", content="ASK {}", headers=DIRECT).json()["boolean"] is True


def test_query_dataset_default_graphs(ask, books):
    text = f"ASK {{ <{books[0]}> a rk:Book . <{books[1]}> a rk:Book }}"
    assert (ask(text, default=books), ask(text, default=books[:1])) == (True, False)


def test_query_dataset_named_graphs(ask, books):
    text = f"ASK {{ GRAPH ?a {{ <{books[0]}> a rk:Book }} GRAPH ?b {{ <{books[1]}> a rk:Book }} }}"
    assert (ask(text, named=books), ask(text, named=books[:1]), ask(text, default=books)) == (True, False, False)


def test_query_dataset_full(ask, books):
    text = f"ASK {{ ?r a rk:Railroad GRAPH <{books[0]}> {{ ?a a rk:Book }} GRAPH <{books[1]}> {{ ?b a rk:Book }} }}"
    assert (ask(text, default=[CATALOGUE], named=books), ask(text, named=books)) == (True, False)


def test_query_multiple_dataset(ask, books):
    text = f"ASK FROM <{CATALOGUE}> {{ GRAPH ?g {{ <{books[0]}> a rk:Book }} }}"
    assert (ask(text, named=books), ask(text)) == (True, False)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        pytest.param("SELECT (1 AS ?one) {}", "application/sparql-results+json", id="select"),
        pytest.param("ASK {}", "application/sparql-results+json", id="ask"),
        pytest.param("DESCRIBE <http://example.org/>", "text/turtle", id="describe"),
        pytest.param("CONSTRUCT { <s> <p> 1 } WHERE {}", "text/turtle", id="construct"),
    ],
)
def test_query_content_type(server, text, expected):
    assert media_type(server.post("/sparql", params=UNKNOWN, content=text, headers=DIRECT)) == expected


BAD_REQUESTS = {
    "bad_query_method": (405, "PUT", {"params": {"query": "ASK {}"}}),
    "bad_multiple_queries": (400, "GET", {"params": {"query": ["ASK {}", "SELECT * {}"]}}),
    "bad_query_wrong_media_type": (415, "POST", {"content": "ASK {}", "headers": {"Content-Type": "text/plain"}}),
    "bad_query_missing_form_type": (415, "POST", {"content": "query=ASK%20%7B%7D"}),
    "bad_query_missing_direct_type": (415, "POST", {"content": "ASK {}"}),
    "bad_query_non_utf8": (
        415,
        "POST",
        {"content": "ASK {}".encode("utf-16"), "headers": {"Content-Type": "application/sparql-query; charset=UTF-16"}},
    ),
    "bad_query_syntax": (400, "GET", {"params": {"query": "ASK {"}}),
    "undeclared_utf16": (400, "POST", {"content": "ASK {}".encode("utf-16"), "headers": DIRECT}),
    "query_in_address_and_body": (400, "POST", {"params": {"query": "ASK {}"}, "content": "ASK {}", "headers": DIRECT}),
    "empty_query": (400, "GET", {"params": {"query": ""}}),
    "no_query": (400, "POST", {"data": {"other": "1"}}),
    "update_form": (400, "POST", {"data": {"update": "DROP ALL"}}),
    "update_direct": (400, "POST", {"content": "DROP ALL", "headers": {"Content-Type": "application/sparql-update"}}),
    "update_as_query": (400, "POST", {"data": {"query": "DROP ALL"}}),
    "long_query": (413, "POST", {"content": "ASK {}" + " " * 100_000, "headers": DIRECT}),
    "long_body": (413, "POST", {"content": " " * 400_000, "headers": DIRECT}),
    "deep_query": (400, "POST", {"content": "ASK " + "{" * 9000 + "}" * 9000, "headers": DIRECT}),
    "unknown_download": (406, "GET", {"params": {"query": "ASK {}", "download": 'a"\r\nb'}}),
}


@pytest.mark.parametrize("case", BAD_REQUESTS)
def test_a_bad_request_gets_one_line(server, case):
    status, method, request = BAD_REQUESTS[case]
    response = server.request(method, "/sparql", **request)
    assert (response.status_code, response.text.count("\n")) == (status, 1)
    assert response.headers["content-type"].startswith("text/plain")
    assert response.headers["access-control-allow-origin"] == "*"


def test_no_query_makes_a_request(server):
    with listener() as trap:
        assert server.query(f"SELECT * {{ service<{trap.url}>{{}} }}").status_code == 400
        assert server.query(f"LOAD <{trap.url}>").status_code == 400
        assert server.query("ASK { ?s ?p ?o }", **{"default-graph-uri": trap.url}).json()["boolean"] is False
    assert not trap.requests


@pytest.mark.parametrize(
    ("text", "accept", "expected"),
    [
        (BOOKS, "", "application/sparql-results+json"),
        (BOOKS, "text/turtle, text/csv;q=0.5, application/sparql-results+xml;q=0.4", "text/csv"),
        (BOOKS, "text/*, text/csv;q=0", "text/tab-separated-values"),
        (BOOKS, "*/*, Text/CSV; charset=utf-8", "text/csv"),
        (BOOKS, "text/html, *; q=.2", "application/sparql-results+json"),
        (BOOKS, "text/csv;q=nonsense", "text/csv"),
        (BOOKS_GRAPH, "application/sparql-results+json, application/n-triples;q=0.1", "application/n-triples"),
        (BOOKS_GRAPH, "text/turtle;q=0.2, application/ld+json;q=0.9", "application/ld+json"),
    ],
)
def test_negotiation(server, text, accept, expected):
    response = server.query(text, accept)
    assert (media_type(response), response.headers["vary"]) == (expected, "Accept")


def test_nothing_acceptable(server):
    assert server.query(BOOKS, "text/turtle").status_code == 406
    assert server.query(BOOKS_GRAPH, "application/sparql-results+json").status_code == 406


def test_a_download_is_safe_for_spreadsheets_and_protocol_csv_is_exact(server):
    text = "SELECT ('=1+1' AS ?cell) {}"
    download = server.query(text, download="csv")
    assert (download.text, server.query(text, "text/csv").text) == ("cell\r\n'=1+1\r\n", "cell\r\n=1+1\r\n")
    assert download.headers["content-disposition"] == 'attachment; filename="results.csv"'


def test_service_description(server, books):
    graph = rdflib.Graph().parse(data=server.get("/sparql").text, format="turtle")
    service = graph.value(predicate=rdflib.RDF.type, object=SD.Service)
    assert str(graph.value(service, SD.endpoint)) == server.endpoint
    assert set(books) < {str(name) for name in graph.objects(None, SD.name)}


def test_cors_preflight(server):
    asked = {"Access-Control-Request-Method": "POST", "Access-Control-Request-Headers": "content-type"}
    allowed = server.options("/sparql", headers={"Origin": "https://example.org", **asked}).raise_for_status().headers
    assert (allowed["access-control-allow-origin"], allowed["access-control-allow-headers"]) == ("*", "content-type")
    assert "POST" in allowed["access-control-allow-methods"]


@pytest.mark.parametrize("way", [GET, POST, POSTDIRECTLY])
def test_sparqlwrapper(server, books, way):
    def converted(text, format):
        client = SPARQLWrapper(server.endpoint, returnFormat=format)
        client.setMethod(GET if way == GET else POST)
        client.setRequestMethod(way if way == POSTDIRECTLY else "urlencoded")
        client.setQuery(text)
        return client.queryAndConvert()

    assert sorted(row["book"]["value"] for row in converted(BOOKS, JSON)["results"]["bindings"]) == books
    assert len(converted(BOOKS, XML).getElementsByTagName("result")) == 2
    assert books[0].encode() in converted(BOOKS, CSV)
    assert books[0].encode() in converted(BOOKS_GRAPH, TURTLE)
    assert [len(converted(BOOKS_GRAPH, format)) for format in (RDFXML, JSONLD)] == [2, 2]


@pytest.mark.parametrize("method", ["GET", "POST", "POST_FORM"])
def test_rdflib_sparqlstore(server, books, method):
    graph = rdflib.Graph(SPARQLStore(server.endpoint, method=method), identifier=rdflib.URIRef(books[0]))
    assert (rdflib.URIRef(books[0]), rdflib.RDFS.label, None) in graph
    assert [str(row.book) for row in graph.query(BOOKS)] == books[:1]
    assert len(graph.query(BOOKS_GRAPH).graph) == 1


def test_curl(server, program):
    command = [program("curl"), "--silent", "--noproxy", "*", "--data-urlencode", f"query={BOOKS}", server.endpoint]
    assert len(json.loads(subprocess.check_output(command))["results"]["bindings"]) == 2
