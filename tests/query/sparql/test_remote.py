from urllib.parse import parse_qs, urlsplit

import pytest

from kg.errors import QueryError
from query.sparql import run_remote
from tests.loopback import listener

JSON = {"Content-Type": "application/sparql-results+json"}
TRUE = b'{"head": {}, "boolean": true}'


def test_only_the_prefixes_used_and_not_declared_are_sent():
    text = "PREFIX era: <x:>\nASK { ?s a rk:Book, era:Track, 'owl:Thing' }"
    with listener(lambda _: (200, JSON, TRUE)) as endpoint:
        assert run_remote(f"{endpoint.url}?key=1", text).boolean is True
    sent = parse_qs(urlsplit(endpoint.requests[0].path).query)
    assert sent == {"key": ["1"], "query": [f"PREFIX rk: <https://w3id.org/railkg/ontology#> {text}"]}


def test_a_long_query_is_posted():
    with listener(lambda _: (200, JSON, TRUE)) as endpoint:
        run_remote(endpoint.url, "ASK {}" + " " * 5000)
    assert [request.method for request in endpoint.requests] == ["POST"]


@pytest.mark.parametrize(
    ("reply", "message"),
    [
        ((400, {}, b"Bad\n\x1b[2Jquery"), r"HTTP 400 Bad Request\. Bad \[2Jquery$"),
        ((200, {"Content-Type": "text/html"}, b"<p>Welcome"), "did not answer with a SPARQL result"),
        ((200, JSON, b'{"head": {"vars": ["a"]}, "results": {"bindings": [{'), "did not answer with a SPARQL result"),
        ((200, JSON | {"X-SPARQL-MaxRows": "10"}, TRUE), "cut the result short"),
    ],
)
def test_a_failure_gets_one_line_without_the_password(reply, message):
    with listener(lambda _: reply) as endpoint, pytest.raises(QueryError, match=message) as refusal:
        run_remote(endpoint.url.replace("//", "//me:secret@"), "ASK {}")
    assert "secret" not in str(refusal.value)


def test_an_endpoint_that_has_stopped():
    with listener() as endpoint:
        pass
    with pytest.raises(QueryError, match=r"^Cannot reach"):
        run_remote(endpoint.url, "ASK {}")


@pytest.mark.parametrize("url", ["sparql", "file:///sparql", "http://", "http://[/"])
def test_an_address_that_is_not_http(url):
    with pytest.raises(QueryError, match="address"):
        run_remote(url, "ASK {}")


def test_an_update_is_not_sent():
    with listener() as endpoint, pytest.raises(QueryError, match="Updates"):
        run_remote(endpoint.url, "DROP ALL")
    assert not endpoint.requests
